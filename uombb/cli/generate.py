"""`uombb generate`."""

from pathlib import Path

import click

import uombb
from uombb.cli import _options


@click.command("generate")
@click.argument("kinds", nargs=-1, metavar="[KIND]...")
@click.option("--out", type=_options.PATH, required=True, metavar="DIR", help="The folder to write to.")
@click.option("--revision", default="282", show_default=True, help="The revision of the Blue Book.")
@_options.password
@_options.force
def command(kinds: tuple[str, ...], out: Path, revision: str, password: str, force: bool) -> None:
    """Write blank, protected templates.

    KIND is calculations, determinands, target, ospar or nested. All are written unless some are named.
    """
    for path in uombb.generate(out, kinds, revision=revision, password=password, force=force):
        click.echo(path)
