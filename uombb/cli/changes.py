"""`uombb changes`."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

import click

from uombb.cli import _revision

if TYPE_CHECKING:
    from uombb.standards.revision import Revision


@click.command("changes")
@click.argument("old")
@click.argument("new")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="How to list them.")
@_revision.supplied
def command(old: str, new: str, form: str, revisions: Sequence["Revision"]) -> None:
    """List what differs between two revisions or layouts.

    OLD and NEW are each a revision (276, 282 or a .toml file), a regulatory table (a .csv file), a layout (such as
    calculations:1), or a workbook, which stands for its template. The list is by block and clause.
    """
    from uombb.revisions.differences import changes

    found = changes(old, new, revisions=revisions)
    click.echo(json.dumps(asdict(found), indent=1) if form == "json" else "\n".join(found.lines()))
