"""`uombb repair`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from uombb.cli import _options, _revision

if TYPE_CHECKING:
    from uombb.standards.revision import Revision


@click.command("repair")
@click.argument("file", type=_options.PATH, metavar="FILE.xlsx")
@click.option("--out", type=_options.PATH, required=True, metavar="NEW.xlsx", help="The workbook to write.")
@_options.password
@_options.force
@_revision.supplied
def command(file: Path, out: Path, password: str, force: bool, revisions: "list[Revision]") -> None:
    """Put a workbook's inputs into a clean template, and list the results that change."""
    from uombb.recovery import repair

    done = repair(file, out, force=force, password=password, revisions=revisions)
    click.echo("\n".join([f"Wrote {done.path}.", *done.lines()]))
