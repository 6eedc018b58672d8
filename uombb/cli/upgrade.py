"""`uombb upgrade`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from uombb.cli import _options, _revision
from uombb.cli._progress import progress

if TYPE_CHECKING:
    from uombb.standards.revision import Revision


@click.command("upgrade")
@click.argument("path", type=_options.PATH, metavar="FILE.xlsx|FOLDER")
@click.option("--out", type=_options.PATH, required=True, metavar="NEW.xlsx|FOLDER", help="What to write.")
@click.option("--to", metavar="NAME|FILE", help="The revision to move to, in place of the current one.")
@click.option("--to-limits", type=_options.PATH, metavar="FILE.csv", help="The regulatory table to move to.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Files at a time. By default, one for each core.")
@_options.password
@_options.force
@_revision.supplied
def command(
    path: Path, out: Path, to: str | None, to_limits: Path | None, revisions: list["Revision"], **options: Any
) -> None:
    """Move a workbook, or a folder of them, to the current template.

    It lists the results and verdicts before and after, and names whatever was not carried over. The originals are
    never changed. The exit status is 2 if a file could not be upgraded.
    """
    from uombb.revisions.upgrading import upgrade
    from uombb.standards.load import CURRENT_REVISION, load_revision
    from uombb.standards.naming import RevisionName

    target = load_revision(to or CURRENT_REVISION, to_limits) if to or to_limits else None
    with progress("Upgrading") as tell:
        done = upgrade(path, out, revisions=revisions, to=target, progress=tell, **options)
    click.echo("\n\n".join("\n".join(each.lines()) for each in done))
    moved = [each for each in done if each.after]
    if path.is_dir():
        changed = sum(any(figure.before != figure.after for figure in each.figures) for each in moved)
        click.echo(f"\nUpgraded {len(moved):,} of {len(done):,}. Results or verdicts changed in {changed:,}.")
    if (
        revisions
        and not target
        and not any(RevisionName.parse(each.after.revision).supplied for each in moved if each.after)
    ):
        click.echo("No workbook was made with the files given. To move to them, use --to and --to-limits.", err=True)
    raise click.exceptions.Exit(0 if len(moved) == len(done) else 2)
