"""`uombb import`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from uombb.cli import _options, _revision
from uombb.cli._progress import progress


def _pairs(_: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for pair in given:
        key, equals, value = pair.partition("=")
        if not equals:
            raise click.BadParameter(f"Write {pair!r} as {option.metavar}.")
        found.setdefault(key, []).append(value)
    return found


def _paired(*names: str, metavar: str, help: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(*names, multiple=True, callback=_pairs, metavar=metavar, help=f"{help} May be repeated.")


@click.command("import")
@click.argument("exports", type=_options.PATH, nargs=-1, required=True, metavar="EXPORT...")
@click.option("--out", type=_options.PATH, metavar="DIR", help="The folder to write the workbooks into.")
@click.option("--dry-run", is_flag=True, help="Show the mapping and the counts, and write nothing.")
@click.option("--write-methods", type=_options.PATH, metavar="FILE", help="Write the methods table, .xlsx or .csv.")
@click.option("--methods", type=_options.PATH, metavar="FILE", help="Take what the export lacks from this table.")
@click.option("--previous", type=_options.PATH, multiple=True, metavar="PATH", help="Or from last year's workbooks.")
@click.option("--submission", is_flag=True, help="Also verify the workbooks, and write the register and the report.")
@click.option("--profile", type=_options.PATH, metavar="FILE.toml", help="Saved settings. Options outrank them.")
@click.option("--from", "since", metavar="DATE", help="The first day to take, such as 2026-01-01.")
@click.option("--to", "until", metavar="DATE", help="The last day to take.")
@click.option("--latest", is_flag=True, help="Where there are more results than a block holds, take the newest.")
@click.option("--only", multiple=True, metavar="DETERMINAND", help="Take only this one. May be repeated.")
@_paired("--column", "columns", metavar="ROLE=COLUMN", help="Give a heading or letter its role, as in result=Reading.")
@click.option("--series", multiple=True, metavar="COLUMN[=NAME]", help="One determinand's results. May be repeated.")
@click.option("--ignore", multiple=True, metavar="COLUMN", help="Give this column no role. May be repeated.")
@click.option(
    "--heading-row", metavar="N", help="The row of the headings, or several as in 1-4. 0 says there are none."
)
@click.option("--transpose", is_flag=True, help="Each row is a determinand, and each column a sample or a date.")
@click.option("--default-type", "type", metavar="TYPE", help="The type of QC of rows that show none, such as control.")
@_paired("--type", "types", metavar="TYPE=LABEL", help="Send a type of QC to its block, as in spike=MS.")
@_paired("--keep", metavar="HEADING=VALUE", help="Take only the rows that have this value.")
@_paired("--drop", metavar="HEADING=VALUE", help="Leave out the rows that have this value.")
@click.option("--pool", is_flag=True, help="Join the control levels or lots of each determinand.")
@click.option("--name", help="The determinand, where the table is of one and does not name it.")
@click.option("--units", help="The units of results that have none.")
@click.option("--decimal", metavar="point|comma", help="The decimal mark, where the export leaves it in doubt.")
@click.option("--dates", metavar="dmy|mdy|ymd", help="The order of dates such as 02/03/26.")
@click.option("--sheet", "sheets", multiple=True, metavar="NAME", help="Read this sheet. May be repeated.")
@click.option("--encoding", help="The code page, such as cp1250, where it is not Unicode or Windows-1252.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="The summary's form.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="How many workbooks to make at once.")
@_revision.chosen("The revision of the Blue Book, in place of the current one.")
@_options.password
@_options.force
def command(
    exports: tuple[Path, ...],
    out: Path | None,
    form: str,
    columns: dict[str, list[str]],
    revision: str | None,
    limits: Path | None,
    **options: Any,
) -> None:
    """Fill a workbook for each determinand from a QC export.

    An EXPORT is a CSV, TSV, .xlsx or .xls file. A plain table of control results needs no option but --out.
    For whole workbooks, first write the methods table with --write-methods, fill its gaps, and give it with --methods.
    """
    from uombb.report.text import printable
    from uombb.standards.load import CURRENT_REVISION, load_revision
    from uombb.year.importing import import_results

    given = {name: value for name, value in options.items() if value}
    with progress("Reading and writing workbooks" if given.get("previous") else "Writing workbooks") as tell:
        summary = import_results(
            exports,
            out,
            columns={role: headings[-1] for role, headings in columns.items()},
            revision=load_revision(revision or CURRENT_REVISION, limits),
            progress=tell,
            **given,
        )
    click.echo(
        json.dumps(summary.as_json(), indent=1) if form == "json" else "\n".join(map(printable, summary.lines()))
    )
    raise click.exceptions.Exit(0 if all(each.sound for each in summary.verifications) else 1)
