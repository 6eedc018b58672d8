"""`uombb statement`."""

import re
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from uombb.cli import _options, _revision
from uombb.common.errors import UombbError

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_MOST_FAULTS_SHOWN = 10


@click.command("statement")
@click.argument("workbook", type=_options.PATH, metavar="FILE.xlsx")
@click.argument("result", metavar="VALUE|RESULTS.csv")
@click.option("--determinand", default="", help="Its name in the register, if that has several.")
@click.option("--matrix", default="", help="The matrix, if the determinand has several.")
@click.option("--range", default="", help="The range, if the value does not show which applies.")
@click.option("--units", default="", help="The result's units. By default, those of the estimate.")
@click.option("--on", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="Its date. By default, today.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="How to print one value.")
@click.option("--out", type=_options.PATH, metavar="FILE.csv", help="For a table: the file to write.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="For a table: its decimal mark.")
@click.option("--dates", type=click.Choice(["dmy", "mdy", "ymd"]), help="For a table: how it writes dates.")
@click.option("--encoding", metavar="NAME", help="For a table: its code page, such as cp1250.")
@_options.force
@_revision.supplied
def command(workbook: Path, result: str, on: datetime | None, form: str, force: bool, **options: Any) -> None:
    """Give a result, or a table of them, with its uncertainty.

    FILE.xlsx is a determinands or calculations workbook. A table has a column 'result', and may have 'determinand',
    'matrix', 'range', 'units' and 'date'. The exit status is 1 if one of its rows could not be stated. Put -- before
    a negative value.
    """
    options["on"] = on.date() if on else None
    for_table = {name: options.pop(name) for name in ("out", "decimal", "dates", "encoding")}
    if _NUMBER.fullmatch(result.strip()):
        if misplaced := next((name for name, given in for_table.items() if given), None):
            raise UombbError(f"--{misplaced} is for a table of results. Leave it out for one value.")
        _one(workbook, float(result), form, options)
    elif not Path(result).suffix[1:].isalpha() and not Path(result).exists():
        raise UombbError(f"{result!r} is neither a file nor a number. Write a number as 7.3, and its units in --units.")
    elif form == "json":
        raise UombbError("A table of results is written as CSV. Leave out --format.")
    else:
        _table(workbook, Path(result), force=force, **for_table, **options)


def _one(workbook: Path, value: float, form: str, options: dict[str, Any]) -> None:
    import json

    from uombb.report.text import printable
    from uombb.statements.stating import statement

    said = statement(workbook, value, **options)
    if form == "json":
        click.echo(json.dumps({"text": said.text, **asdict(said)}, indent=2))
    else:
        click.echo("\n".join(map(printable, str(said).splitlines())))


def _table(workbook: Path, results: Path, *, out: Path | None, force: bool, **options: Any) -> None:
    from uombb.common.files import check_destination, write_whole
    from uombb.report.text import printable
    from uombb.statements.results import state_results

    if out:
        check_destination(out, force=force, inputs=[workbook, results])
    table = state_results(workbook, results, **options)
    if out:
        click.echo(write_whole(out, table.csv(), force=force))
    else:
        click.echo("\n".join(table.csv().decode("utf-8-sig").splitlines()))
    faults = [f"{row.place}: {row.remark}" for row in table.rows if row.failed]
    total = [f"{len(faults):,} of {len(table.rows):,} results could not be stated."] if faults else []
    for line in (*table.notes, *faults[:_MOST_FAULTS_SHOWN], *total):
        click.echo(printable(line), err=True)
    raise click.exceptions.Exit(1 if faults else 0)
