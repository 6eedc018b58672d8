"""`uombb repair`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from uombb.cli import _options, _revision

if TYPE_CHECKING:
    from uombb.standards.revision import Revision


@click.command("repair")
@click.argument("file", type=_options.PATH, metavar="FILE.xlsx")
@_options.workbook_out
@_options.password
@_options.force
@_revision.supplied
def command(file: Path, out: Path, password: str, force: bool, revisions: "list[Revision]") -> None:
    """Put a workbook's inputs into a clean template.

    It lists the results that change, and names whatever was not carried over. The original is never changed.
    """
    from uombb.report.text import printable
    from uombb.verification.repair import repair

    done = repair(file, out, force=force, password=password, revisions=revisions)
    click.echo("\n".join(map(printable, [f"Wrote {done.path}.", *done.lines()])))
