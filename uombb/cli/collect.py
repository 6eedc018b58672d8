"""`uombb collect`."""

from datetime import datetime
from pathlib import Path
from typing import Any

import click

from uombb.cli import _options, _revision
from uombb.cli._progress import progress


@click.command("collect")
@click.argument("paths", type=click.Path(path_type=Path, readable=False), nargs=-1, required=True, metavar="PATH...")
@_options.workbook_out
@click.option("--previous", type=_options.PATH, metavar="FILE.xlsx", help="An earlier table, whose rows are kept.")
@click.option(
    "--applies-from",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="The first day of estimates that give none. By default, today.",
)
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Files at a time. By default, one for each core.")
@_options.password
@_options.force
@_revision.supplied
def command(paths: tuple[Path, ...], out: Path, applies_from: datetime | None, **options: Any) -> None:
    """Write a determinands workbook from calculations workbooks.

    A PATH is a workbook, a folder or a zip. Each workbook is verified first. One that fails is left out, and the
    exit status is then 1.
    """
    from uombb.register.collecting import collect
    from uombb.report.text import printable

    with progress("Verifying") as tell:
        done = collect(paths, out, applies_from=applies_from.date() if applies_from else None, progress=tell, **options)
    for line in done.lines():
        click.echo(printable(line), err=True)
    if done.path:
        click.echo(done.path)
    raise click.exceptions.Exit(1 if done.left_out else 0)
