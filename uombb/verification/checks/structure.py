"""Sheets, rows and columns that were added, deleted or renamed, and defined names that were redirected."""

from collections import defaultdict
from collections.abc import Container, Iterator
from typing import Any

from uombb.common.cells import Address, column_letters
from uombb.common.wording import clipped, counted, listed
from uombb.model.layout import Area, Layout, defined_name
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.verification.match.diff import TemplateDiff
from uombb.verification.match.leftovers import extra_sheets, inserted_cells, quoted_cells
from uombb.verification.match.mapping import SheetAlignment
from uombb.verification.match.shifts import Axis, Shift
from uombb.verification.recomputing import added_formulas, sheets_read
from uombb.verification.wording import citation, subject
from uombb.xlsx.read.returned import ReturnedWorkbook

_UNADJUSTED = " The formulas were not adjusted, so they now read the wrong cells."


def sheet_findings(
    workbook: ReturnedWorkbook, diff: TemplateDiff, reported: Container[str | None] = ()
) -> Iterator[Finding]:
    """Yield a finding for each sheet that was deleted, renamed or added, but for added ones already `reported`."""
    sheets = diff.alignment.sheets
    for name in diff.pattern.grids:
        if name not in sheets:
            yield finding("sheet-deleted", f"The sheet '{name}' is gone, with all that it held.", sheet=name)
        elif (found := sheets[name].name) != name:
            message = f"The sheet '{name}' was renamed '{clipped(found)}'. Its cells were read under that name."
            yield finding("sheet-renamed", message, sheet=found, expected=name, found=found)
    ours = [sheet.name for sheet in sheets.values()]
    if ours != (order := [name for name in workbook.sheets if name in ours]):
        yield finding("sheets-reordered", f"The sheets stand in another order: {listed(map(clipped, order))}.")
    extra = [name for name in extra_sheets(workbook, diff) if name not in reported]
    read = sheets_read(added_formulas(diff), workbook) if extra else set()
    for name in extra:
        use = "A formula that was added or changed reads it." if name.lower() in read else "Nothing depends on it."
        message = f"The sheet '{clipped(name)}' was added, and is not verified. {use}"
        if workbook.sheets[name].visibility == "visible":
            yield finding("extra-sheet", message, sheet=name)
        else:
            yield finding("sheet-hidden", f"{message} It is hidden.", severity="warning", sheet=name)


def line_findings(
    workbook: ReturnedWorkbook, diff: TemplateDiff, layout: Layout | None = None, carried: Container[Address] = ()
) -> Iterator[Finding]:
    """One for each insertion or deletion. `carried` are the file's cells that were read as inputs."""
    inserted = inserted_cells(workbook, diff)
    for name, sheet in diff.alignment.sheets.items():
        for lines in _moved_lines(name, sheet, diff):
            if lines.shift.lines > 0:
                typed = [cell for cell in inserted if cell.sheet == sheet.name and lines.holds(cell)]
                kept, left = ([cell for cell in typed if (cell in carried) == wanted] for wanted in (True, False))
                code, words = "lines-inserted", ""
                if kept:
                    words += f" Entered there, and read as part of the list: {quoted_cells(workbook, kept, 5)}."
                if left:
                    words += f" Entered there, and not read: {quoted_cells(workbook, left, 5)}."
            else:
                code, words = "lines-deleted", _what_went(layout, name, lines, diff) if layout else ""
            message = f"{lines}.{words}{_UNADJUSTED * diff.unadjusted}"
            yield finding(code, message, sheet=sheet.name, cell=lines.cells)


class _Lines:
    """One shift. `first` is its line in the file, and `band` the template's columns, if it did not take whole rows."""

    def __init__(self, sheet: SheetAlignment, shift: Shift, first: int, *, rows: bool, band: range | None) -> None:
        self.sheet, self.shift, self.first, self.rows, self.band = sheet, shift, first, rows, band
        self.last = first + abs(shift.lines) - 1

    @property
    def cells(self) -> str:
        if self.band:
            left, right = self.sheet.columns.span(self.band[0], self.band[-1]) or (1, 1)
            return Area("", self.first, left, self.last, right).cells
        return ":".join(map(str if self.rows else column_letters, (self.first, self.last)))

    def holds(self, cell: Address) -> bool:
        within = self.band is None or self.sheet.columns.backward(cell.column) in self.band
        return within and self.first <= (cell.row if self.rows else cell.column) <= self.last

    def __str__(self) -> str:
        done = "inserted" if self.shift.lines > 0 else "deleted"
        if self.band:
            return f"Cells were {done} at {self.cells}, which moved those below them"
        line, (first, last) = "Row" if self.rows else "Column", self.cells.split(":")
        return f"{line} {first} was {done}" if first == last else f"{line}s {first} to {last} were {done}"


def _moved_lines(name: str, sheet: SheetAlignment, diff: TemplateDiff) -> Iterator[_Lines]:
    for shift, first in sheet.columns.in_file():
        yield _Lines(sheet, shift, first, rows=False, band=None)
    bands: dict[Axis, list[range]] = defaultdict(list)
    for band in diff.pattern.bands[name] if sheet.bands else ():
        bands[sheet.rows_at(band.start)].append(band)
    for axis, own in bands.items() or [(sheet.rows, [])]:
        for shift, first in axis.in_file():
            yield _Lines(sheet, shift, first, rows=True, band=range(own[0].start, own[-1].stop) if own else None)


def _what_went(layout: Layout, sheet: str, lines: _Lines, diff: TemplateDiff) -> str:
    """What the template has in deleted lines. The rows of a list below its last entry were presumably empty."""
    start, stop = lines.shift.at, lines.shift.at - lines.shift.lines
    tables, values = {table.key: table for table in layout.tables}, diff.grids[sheet].values
    lost: dict[str, str] = {}
    spare: dict[str, str] = {}
    formulas = 0
    for placed in layout.cells:
        if placed.sheet == sheet and (lines.band is None or placed.column in lines.band):
            count = min(stop, placed.row + placed.rows) - max(start, placed.row)
            if not lines.rows:
                count = placed.rows * (start <= placed.column < stop)
            formulas += max(0, count) * bool(placed.formula)
            if not (placed.input and count > 0):
                continue
            if table := tables.get(placed.key.rpartition(".")[0]) if lines.rows else None:
                last_above = range(max(placed.row, start - 1), placed.row + placed.rows)
                in_use = start <= placed.row or any((row, placed.column) in values for row in last_above)
                (lost if in_use else spare)[table.key] = f"{counted(count, 'row')} of '{table.title}'"
            else:
                lost[placed.key] = subject(layout, placed.address)
    unused = [f"'{tables[key].title}'" for key in spare if key not in lost]
    words = [
        f"Whatever was entered there is lost: {listed(lost.values())}." * bool(lost),
        f"The entries of {listed(unused)} end further up, so nothing suggests that any was lost." * bool(unused),
        f"The template has {counted(formulas, 'formula')} there." * bool(formulas),
    ]
    return "".join(f" {sentence}" for sentence in words if sentence)


def name_findings(diff: TemplateDiff, layout: Layout | None = None) -> Iterator[Finding]:
    names = diff.names
    if len(names) == len(diff.pattern.names) > 1 and not any(names.values()):
        message = "The defined names are all gone. The program that saved the file may have dropped them."
        yield finding("name-redirected", message, severity="warning")
        return
    inputs = {defined_name(key): placed for key, placed in layout.inputs.items()} if layout else {}
    for name, found in list(names.items())[:12]:
        expected, placed = diff.pattern.names[name], inputs.get(name)
        fault = f"refers to {clipped(found)}" if found else "is gone"
        message = f"The defined name {name} {fault}. It should refer to {clipped(expected)}."
        if len(names) > 12:
            message += f" It is one of {len(names):,} names that are wrong."
        details: dict[str, Any] = {"expected": expected, "found": found}
        if layout and placed:
            details |= diff.alignment.place(placed.area)._asdict() | citation(layout, placed.address)
        yield finding("name-redirected", message, **details)
