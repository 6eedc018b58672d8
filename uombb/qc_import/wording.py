"""An import's summary as plain text."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from uombb.common.wording import counted
from uombb.qc_import.summary import Assumed, ImportedTable, ImportedWorkbook, ImportSummary, SkippedRow

_MOST_ROWS_SHOWN = 10
_MOST_RUNS_SHOWN = 30


def summary_lines(summary: ImportSummary) -> Iterator[str]:
    if summary.assumed:
        yield "Assumed without proof: check each of these"
        yield from (f"  {sentence}" for sentence in summary.assumed)
        yield ""
    if len(summary.sheets) > 1:
        yield from (f"{each.name}: {'read' if each.read else 'not read'}. {each.why}" for each in summary.sheets)
        yield ""
    for table in summary.tables:
        yield from _table(table)
    for workbook in summary.workbooks:
        yield from _workbook(workbook)
    if summary.listed:
        yield "Listed, and in no workbook"
        for reason, rows in summary.reasons().items():
            yield f"  {reason}: {len(rows):,}"
            for name, group in groupby(rows, lambda each: each.table):
                yield from _listed(list(group), f"{name}, " if len(summary.tables) > 1 else "")
        yield ""
    yield from _plain(summary.notes)
    yield f"{summary.rows}."
    yield f"{summary.balance}."
    made = counted(len(summary.workbooks), "workbook")
    yield f"Wrote {made} to {summary.files[0].parent}." if summary.files else f"Dry run: {made} would be written."


def _plain(notes: Sequence[str]) -> list[str]:
    """The notes that do not already stand at the top."""
    return [note for note in notes if not isinstance(note, Assumed)]


def _table(table: ImportedTable) -> Iterator[str]:
    yield f"{table.name}: a {table.layout} table of {counted(table.rows, 'row')}, from {table.form}"
    used = [(heading, use) for heading, use in table.columns if use != "not used"]
    width = min(max(len(heading) for heading, _ in used), 40)
    yield from (f"  {heading:{width}} -> {use}" for heading, use in used)
    if unused := [heading for heading, use in table.columns if use == "not used"]:
        yield f"  Not used: {', '.join(unused)}."
    yield from (f"  {note}" for note in _plain(table.notes))
    yield ""


def _workbook(workbook: ImportedWorkbook) -> Iterator[str]:
    match = f"matched to {workbook.parameter}" if workbook.parameter else "not matched to a regulated parameter"
    yield f"{workbook.file}: {workbook.determinand}{f' in {workbook.units}' if workbook.units else ''}, {match}"
    yield from (f"  {line}" for line in (*workbook.blocks, workbook.routes, *_plain(workbook.notes)))
    yield ""


def _listed(rows: Sequence[SkippedRow], table: str) -> Iterator[str]:
    if len(rows) <= _MOST_ROWS_SHOWN:
        for each in rows:
            named = each.determinand and each.determinand not in each.text
            yield f"    {table}row {each.row}: {f'{each.determinand}, ' if named else ''}{each.text}"
        return
    numbers = sorted({each.row for each in rows})
    runs = [[row for _, row in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    shown = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RUNS_SHOWN])
    yield f"    {table}rows {shown}" + (" and more (--format json lists all)" if len(runs) > _MOST_RUNS_SHOWN else "")
