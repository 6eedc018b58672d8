"""A verified workbook's entries: what they are, where they stand, and what U would be with others."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cached_property
from itertools import zip_longest
from typing import Any, TypeAlias

from uombb.catalogue.history import later_key
from uombb.catalogue.kinds import template_for
from uombb.catalogue.migration import migrate_inputs
from uombb.common.cells import Address, Value, date_to_serial, serial_to_date
from uombb.common.wording import clipped
from uombb.model.entries import FIRST_DAY, LAST_DAY
from uombb.model.template import FieldValue, Template, as_column
from uombb.tracing.export import KIND
from uombb.tracing.matching import Line
from uombb.tracing.tables import LABELS
from uombb.verification.codes import finding
from uombb.verification.findings import Effect, Finding, Verification
from uombb.verification.values import Expected
from uombb.verification.wording import around, citation

InputCells: TypeAlias = Callable[[], Mapping[str, Mapping[int, Address]]]
"""Returns where each entry stands in the file. It is called only if there is something to report."""

Place: TypeAlias = tuple[str, int]
"""An input's key, and the place in its column from 0."""

Change: TypeAlias = dict[Place, Value]


class WorkbookEntries:
    """The entries go by the keys of today's layout, whichever the file has."""

    def __init__(self, verification: Verification, issued: Template, cells: InputCells | None) -> None:
        self._verification, self._issued, self._find_cells = verification, issued.layout, cells
        self.template = template_for(KIND, issued.revision)
        self._inputs, versions = verification.inputs, (issued.layout.version, self.template.layout.version)
        if versions[0] != versions[1]:
            self._inputs = migrate_inputs(issued, self.template, self._inputs, capped=False).inputs
        self._issued_keys = {later_key(KIND, *versions, key): key for key in issued.layout.inputs}

    def keys_of(self, table: str) -> list[str]:
        return [key for key in self.template.layout.inputs if key.startswith(f"{table}.")]

    def column(self, key: str) -> list[Value]:
        return as_column(self._inputs.get(key, []))

    def at(self, key: str, place: int = 0) -> Value:
        column = self.column(key)
        return column[place] if place < len(column) else None

    def text(self, key: str) -> str:
        return _text(self.at(key))

    def day(self, key: str) -> date | None:
        return _day(self.at(key))

    def label(self, key: str, code: object) -> str:
        """Return what a drop-down's cell reads for the option with this code."""
        item = self.template.layout.inputs[key].input
        return next(option.label for option in (item.options if item else ()) if option.code == code)

    def is_chosen(self, key: str, code: str) -> bool:
        return self.text(key).lower() == self.label(key, code).lower()

    def units_of(self, block: str) -> str:
        limit = self.template.revision.limit(self.text("method.parameter"))
        return self.text(f"{block}.units") or self.text("method.units") or (limit.unit if limit else "")

    def is_full(self, table: str) -> bool:
        keys = [key for key in self.keys_of(table) if key in self._issued_keys]
        return any(len(self.column(key)) >= self._issued.inputs[self._issued_keys[key]].rows for key in keys)

    def lines(self, table: str) -> list[Line]:
        """Return the rows of a table that hold a number."""
        names = [key.removeprefix(f"{table}.") for key in self.keys_of(table)]
        lines = []
        for place, cells in enumerate(zip_longest(*(self.column(f"{table}.{name}") for name in names))):
            row = {name: cell for name, cell in zip(names, cells, strict=True) if cell is not None}
            day, reason = _day(row.pop("date", None)), _text(row.pop("excluded", None))
            labels = {key: _text(row.pop(key)) for key in LABELS if key in row}
            if figures := {key: cell for key, cell in row.items() if isinstance(cell, float) and key != "sample"}:
                lines.append(Line(place, figures, day, labels, bool(reason)))
        return lines

    def effect(self, change: Change) -> Effect:
        """Return U and the verdict as they are, and as the reference gives them after this change."""
        inputs: dict[str, FieldValue] = {key: [*v] if isinstance(v, list) else v for key, v in self._inputs.items()}
        for (key, place), value in change.items():
            if self.template.layout.inputs[key].index is None:
                inputs[key] = value
            else:
                column = inputs[key] = as_column(inputs.get(key, []))
                column += [None] * (place + 1 - len(column))
                column[place] = value
        was, changed = self._verification, Expected(self.template, inputs)
        unit = clipped(self.units_of("method")) if self.is_chosen("method.basis", "absolute") else "%"
        return Effect("U", unit, was.results.get("U"), changed.results["U"], was.compliance, changed.compliance)

    def finding(self, name: str, message: str, places: Sequence[Place], **details: Any) -> Finding:
        """Return a finding on the cells of these entries, as the file has them."""
        area = around(self._cell(self._issued_keys[key], place) for key, place in places)
        cited = citation(self._issued, self._issued.inputs[self._issued_keys[places[0][0]]].address)
        return finding(name, message, sheet=area.sheet, cell=area.cells, **cited, **details)

    @cached_property
    def _cells(self) -> Mapping[str, Mapping[int, Address]]:
        return self._find_cells() if self._find_cells else {}

    def _cell(self, key: str, place: int) -> Address:
        placed = self._issued.inputs[key]
        return self._cells.get(key, {}).get(place, Address(placed.sheet, placed.row + place, placed.column))


def _text(cell: Value) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def _day(cell: Value) -> date | None:
    if isinstance(cell, float) and date_to_serial(FIRST_DAY) <= cell < date_to_serial(LAST_DAY) + 1:
        return serial_to_date(cell)
    return None
