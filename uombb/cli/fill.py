"""`uombb fill`."""

from pathlib import Path

import click

from uombb.cli import _options, _revision


@click.command("fill")
@click.argument("data", type=_options.PATH, metavar="DATA.json")
@_options.workbook_out
@_revision.chosen("A revision of the Blue Book, or a revision file, in place of the document's.")
@_options.password
@_options.force
def command(data: Path, out: Path, revision: str | None, limits: Path | None, password: str, force: bool) -> None:
    """Write a workbook filled from a data document."""
    from uombb.generation.filling import fill
    from uombb.standards.load import load_revision

    chosen = load_revision(revision or _own_rules(data), limits) if revision or limits else None
    click.echo(fill(data, out, revision=chosen, password=password, force=force))


def _own_rules(data: Path) -> str:
    """The shipped revision whose rules a document asks for, whatever table it had."""
    from uombb.document.read import read_document
    from uombb.standards.load import CURRENT_REVISION, shipped_revision
    from uombb.standards.naming import RevisionName

    document = read_document(data)
    if isinstance(document, dict) and "kind" not in document:
        document = document.get("data")
    named = document.get("revision") if isinstance(document, dict) else None
    return shipped_revision(str(RevisionName.parse(str(named or CURRENT_REVISION))._replace(limits=""))).name
