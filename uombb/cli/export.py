"""`uombb export`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from uombb.cli import _options, _revision

if TYPE_CHECKING:
    from uombb.standards.revision import Revision


@click.command("export")
@click.argument("path", type=_options.PATH, metavar="FILE.xlsx")
@click.option("--out", type=_options.PATH, metavar="FILE.csv", help="The file to write, in place of standard output.")
@_options.force
@_revision.supplied
def command(path: Path, out: Path | None, force: bool, revisions: list["Revision"]) -> None:
    """Write the register in a determinands workbook as CSV."""
    from uombb.register.export import export_register, register_csv
    from uombb.report.text import printable

    if out:
        click.echo(export_register(path, out, revisions=revisions, force=force))
    else:
        for line in register_csv(path, revisions=revisions).decode("utf-8-sig").splitlines():
            click.echo(printable(line))
