"""`uombb extract`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from uombb.cli import _options, _revision

if TYPE_CHECKING:
    from uombb.standards.revision import Revision


@click.command("extract")
@click.argument("file", type=_options.PATH, metavar="FILE.xlsx")
@_revision.supplied
def command(file: Path, revisions: "list[Revision]") -> None:
    """Print a workbook's inputs as a data document."""
    from uombb.report.text import printable
    from uombb.verification.match.matched import open_workbook
    from uombb.verification.repair import document_of, not_carried, to_correct

    opened = open_workbook(file, revisions=revisions)
    # Windows PowerShell reads redirected output in its own code page, which would garble µ.
    click.echo(json.dumps(document_of(opened), indent=2, ensure_ascii=not sys.stdout.isatty()))
    for heading, lines in (("Does not fit", to_correct(opened)), ("Not extracted", not_carried(opened))):
        for line in lines:
            click.echo(f"{heading}: {printable(line)}", err=True)
