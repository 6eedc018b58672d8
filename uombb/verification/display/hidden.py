"""Sheets, rows and columns that are hidden, or out of reach behind frozen panes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from uombb.common.cells import column_letters
from uombb.common.wording import clipped, counted, listed
from uombb.verification.display.remarks import CELLS, Remark
from uombb.verification.display.view import SheetView, ShownCell

LEAST_HEIGHT, LEAST_WIDTH = 5.0, 1.0
"""In points and in characters. Nothing can be read in less."""

_MOST_FROZEN_ROWS = 25
_VIEW = "sheetViews/sheetView"


def hidden_remarks(view: SheetView) -> Iterator[Remark]:
    if view.sheet.visibility != "visible":
        yield view.remark("sheet-hidden", "", f"The sheet '{clipped(view.sheet.name)}' is hidden.")
    yield from _hidden_lines(view, view.sheet.hidden_rows, 0)
    yield from _hidden_lines(view, view.sheet.hidden_columns, 1)
    yield from _frozen_panes(view)


def _runs_of(lines: Iterable[int]) -> list[range]:
    """Rows or columns as runs of neighbours."""
    runs: list[range] = []
    for line in sorted(lines):
        start = runs.pop().start if runs and runs[-1].stop == line else line
        runs.append(range(start, line + 1))
    return runs


def _hidden_lines(view: SheetView, lines: set[int], way: int) -> Iterator[Remark]:
    """`way` is 0 for rows and 1 for columns."""
    sheet, aligned = view.sheet, view.aligned
    size, least = ((sheet.row_height, LEAST_HEIGHT), (sheet.column_width, LEAST_WIDTH))[way]
    used = view.file_values.matched.diff.pattern.lines[view.name][way]
    if aligned.straight:
        hidden = {line for line in used if line in lines or size(line) < least}
    else:
        # A script that moves cells leaves the heights and widths behind.
        hidden = lines.intersection(map((aligned.rows, aligned.columns)[way].forward, used))
    held: dict[int, list[ShownCell]] = defaultdict(list)
    for cell in view.shown.values() if hidden else ():
        # A unit or a label that is hidden beside its value leaves the value to be misread.
        if cell.is_data or (way and cell.placed.role == "unit"):
            held[cell.at[way]].append(cell)
    word, spell = (("row", str), ("column", column_letters))[way]

    def span(runs: Sequence[range]) -> str:
        return f"{spell(runs[0][0])}:{spell(runs[-1][-1])}"

    def named(runs: Sequence[range]) -> str:
        names = (spell(run[0]) + (f" to {spell(run[-1])}" if len(run) > 1 else "") for run in runs)
        return f"{word}{'s' * (sum(map(len, runs)) > 1)} {listed(names)}"

    if with_data := [run for run in _runs_of(hidden) if any(line in held for line in run)]:
        cells = [cell for run in with_data for line in run for cell in held.get(line, ())]
        words = f"Hidden, or too small to see: {named(with_data)}, with {counted(len(cells), 'value')} of {CELLS}."
        yield view.remark("data-hidden", word, words, cells, where=span(with_data))
    if empty := [run for run in _runs_of(hidden) if not any(line in held for line in run)]:
        yield view.remark(
            "empty-lines-hidden", word, f"Hidden, with no input or result: {named(empty)}.", where=span(empty)
        )


def _frozen_panes(view: SheetView) -> Iterator[Remark]:
    settings = view.sheet.settings
    if settings.get(f"{_VIEW}/pane@state", set()).isdisjoint(("frozen", "frozenSplit")):
        return
    rows = max((int(each) for each in settings.get(f"{_VIEW}/pane@ySplit", ()) if each.isdecimal()), default=0)
    first = {each.lstrip("$ABCDEFGHIJKLMNOPQRSTUVWXYZ") for each in settings.get(f"{_VIEW}@topLeftCell", ())}
    if rows and first - {"1"}:
        words = (
            "The panes were frozen after scrolling down, so the first rows of the sheet cannot be brought into view."
        )
        yield view.remark("setting-changed", "panes", words)
    elif rows > _MOST_FROZEN_ROWS:
        yield view.remark("setting-changed", "panes", f"{rows:,} rows are frozen, so the rest may be out of reach.")
