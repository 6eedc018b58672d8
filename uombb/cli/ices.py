"""`uombb ices`."""

from pathlib import Path
from typing import Any

import click

from uombb.cli import _options, _revision


@click.command("ices")
@click.argument("results", type=_options.PATH, metavar="RESULTS")
@click.argument("workbooks", type=_options.PATH, nargs=-1, required=True, metavar="WORKBOOK...")
@click.option("--out", type=_options.PATH, required=True, metavar="FILE", help="The copy to write.")
@click.option("--replace", is_flag=True, help="Replace uncertainties that the file already has.")
@click.option("--convert", is_flag=True, help="Convert d where a row has other units, such as ng/l for µg/l.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, where it is in doubt.")
@_options.force
@_revision.supplied
def command(results: Path, workbooks: tuple[Path, ...], out: Path, **options: Any) -> None:
    """Add uncertainties to a file of results for ICES.

    RESULTS is a text file with the columns param, value and munit. Each WORKBOOK is an ospar workbook, or a folder
    of them, and is verified first. The copy has uncrt and metcu filled in, and all else as it was.
    """
    from uombb.ices.uncertainties import add_uncertainties
    from uombb.report.text import printable

    for line in add_uncertainties(results, workbooks, out, **options).lines():
        click.echo(printable(line))
