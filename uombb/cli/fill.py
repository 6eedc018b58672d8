"""`uombb fill`."""

from pathlib import Path

import click

import uombb
from uombb.cli import _options


@click.command("fill")
@click.argument("data", type=_options.PATH, metavar="DATA.json")
@click.option("--out", type=_options.PATH, required=True, metavar="FILE.xlsx", help="The workbook to write.")
@click.option("--revision", help="The revision of the Blue Book, in place of the document's.")
@_options.password
@_options.force
def command(data: Path, out: Path, revision: str | None, password: str, force: bool) -> None:
    """Write a workbook filled from a data document."""
    click.echo(uombb.fill(data, out, revision=revision, password=password, force=force))
