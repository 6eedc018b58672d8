"""Inputs that are not what they seem."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from uombb.common.cells import Address, CellError, Value
from uombb.common.spelling import nearest
from uombb.engine import Reference, references
from uombb.model.definition import Input
from uombb.model.entries import LARGEST_NUMBER, expectation, fault_in
from uombb.model.layout import Placed
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.verification.match.leftovers import content_at
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.wording import (
    CIRCULAR,
    around,
    citation,
    group_prefix,
    grouped,
    spelt,
    spelt_content,
    subject,
    why_not_evaluated,
)

_CODES = {
    "error_value": "error-in-input",
    "boolean": "boolean-for-number",
    "text": "text-for-number",
    "out_of_range": "input-out-of-range",
    "not_a_date": "not-a-date",
    "not_listed": "choice-not-listed",
}
MISREAD = ("date-for-number", "per-cent-for-number")
"""The codes of numbers that only their format shows to be wrong."""


class OddEntry(NamedTuple):
    """An input cell that calls for a finding of the kind `code`. `cell` is the file's."""

    code: str
    placed: Placed
    place: int
    cell: Address
    value: Value

    @property
    def address(self) -> Address:
        return Address(self.placed.sheet, self.placed.row + self.place, self.placed.column)


def remarkable_entries(matched: MatchedWorkbook) -> Iterator[OddEntry]:
    for key, cells in matched.input_cells.items():
        placed = matched.template.layout.inputs[key]
        excluded = excluded_rows(matched, key.rpartition(".")[0])
        for index, cell in cells.items():
            value = matched.entry_at(cell)
            if placed.input and (code := _code(matched, placed.input, cell, value, excluded=index in excluded)):
                yield OddEntry(code, placed, index, cell, value)


def excluded_rows(matched: MatchedWorkbook, table_key: str) -> dict[int, Value]:
    """The reason for each row of a list that is left out, by its place from 0."""
    table = next((table for table in matched.template.layout.tables if table.key == table_key), None)
    reasons = table and matched.inputs.get(f"{table.key}.{table.exclusion}")
    if not isinstance(reasons, list):
        return {}
    return {index: reason for index, reason in enumerate(reasons) if reason is not None and str(reason).strip(" ")}


def _code(matched: MatchedWorkbook, item: Input, cell: Address, value: Value, *, excluded: bool) -> str | None:
    sheet, position = matched.workbook.sheets[cell.sheet], (cell.row, cell.column)
    calculated = position in sheet.grid.formulas
    if calculated and _why_it_fails(matched, cell):
        return "input-formula-fails"
    numeric = item.type in ("number", "count")
    if not (excluded and numeric and not isinstance(value, CellError)):
        style = sheet.style_at(position)
        if numeric and isinstance(value, float) and (style.is_date or style.is_percent):
            return MISREAD[not style.is_date]
        if fault := fault_in(item, matched.template, value):
            return _CODES[fault]
    return "formula-in-input" if calculated else None


def _why_it_fails(matched: MatchedWorkbook, cell: Address) -> str | None:
    formula = matched.workbook.sheets[cell.sheet].grid.formulas[cell.row, cell.column]
    read = references(formula, cell.sheet)
    if any(reference.book for reference in read):
        return "it links to another workbook"
    if failure := matched.recalculation.failures.get(cell):
        return why_not_evaluated(failure)
    # The engine reports a loop at one of its cells, and COUNT or IFERROR may hide that from the others.
    if any(_covers(reference, each) for reference in read for each in matched.looping):
        return CIRCULAR
    value = matched.recalculation.values[cell.sheet][cell.row, cell.column]
    return f"it gives {value}" if isinstance(value, CellError) else None


def _covers(reference: Reference, cell: Address) -> bool:
    return (
        reference.first_column <= cell.column <= reference.last_column
        and reference.first_row <= cell.row <= reference.last_row
        and reference.sheet.lower() == cell.sheet.lower()
    )


def input_findings(matched: MatchedWorkbook, entries: Sequence[OddEntry], on_verdict: str = "") -> Iterator[Finding]:
    """Yield a finding for each group of like entries. `on_verdict` is a sentence for those on error values."""
    kinds: dict[tuple[str, str], dict[Address, OddEntry]] = defaultdict(dict)
    for entry in entries:
        kinds[entry.code, entry.placed.key][entry.cell] = entry
    layout = matched.template.layout
    for by_cell in kinds.values():
        for cells in grouped(by_cell, lambda _: None):
            first = by_cell[cells[0]]
            found = spelt_content(content_at(matched.workbook, first.cell), first.cell)
            row = "" if first.placed.index is None else f", row {first.place + 1} of its list,"
            yield finding(
                first.code,
                f"{group_prefix(cells)}The input {subject(layout, first.placed.address)}{row} "
                f"{_fault(matched, first, found)} {on_verdict * isinstance(first.value, CellError)}".rstrip(),
                sheet=first.cell.sheet,
                cell=around(cells).cells,
                expected=first.placed.input and expectation(first.placed.input),
                found=found,
                **citation(layout, first.placed.address),
            )


def _fault(matched: MatchedWorkbook, entry: OddEntry, found: str) -> str:
    value, item = entry.value, entry.placed.input
    if entry.code == "formula-in-input":
        return f"is the formula {found}, which gives {spelt(value)}. That value was used."
    if entry.code == "input-formula-fails":
        return (
            f"is the formula {found}, which cannot be confirmed: {_why_it_fails(matched, entry.cell)}. Type the value."
        )
    if entry.code in MISREAD:
        return f"holds {as_shown(entry)}. Clear the cell's format, and type the plain number that was meant."
    held = f"{spelt(value)}, from the formula {found}" if found.startswith("=") else found
    if isinstance(value, str) and not value.strip():
        return "looks empty, but holds a space. Select the cell and press Delete."
    if entry.code == "input-out-of-range" and isinstance(value, float) and abs(value) > LARGEST_NUMBER:
        return f"holds {held}, which is too large to calculate with."
    if entry.code == "text-for-number" and isinstance(value, str):
        stored = re.fullmatch(r"\s*[-+]?\d*\.?\d+\s*", value[:50])
        held = f"{held}, {'a number stored as text' if stored else 'which is text'}"
    hint = ""
    if item and item.options_from and isinstance(value, str):
        hint = f" The nearest is '{nearest(value, matched.template.listed(item.options_from) or [''])}'."
    return f"holds {held}. It must be {item and expectation(item)}.{hint}"


def as_shown(entry: OddEntry) -> str:
    """A number that its format makes something else, in words that lose neither reading."""
    if entry.code == "per-cent-for-number" and isinstance(entry.value, float):
        return f"{spelt(entry.value, 15)} (shown as {spelt(100 * entry.value)}%)"
    return f"{spelt(entry.value, 15)} (shown as a date or time)"
