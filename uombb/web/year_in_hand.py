"""What the page holds of one laboratory's year, and the grid in which its gaps are filled."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from uombb.model.template import Template
from uombb.tabular.table import DataTable
from uombb.tabular.text import tidy
from uombb.tracing.export import Export
from uombb.year.applying import EVERY
from uombb.year.columns import CERTIFICATE, Column, columns_of
from uombb.year.previous import Previous
from uombb.year.reading import MethodsTable, parse_methods
from uombb.year.sheet import SheetRow, shown
from uombb.year.writing import Written

_NAMING = ("determinand", "control", "material", "lot")
_ONE_LOT = ("certified", "half_width")
_SPARE_SUITES = 1
_COMPANIONS = {"half_width": "divisor", "level_of_interest": "parameter", "stage": "precision_route"}
"""Columns that are never gaps, but that whoever fills one of these gaps should see."""


class GridCell(NamedTuple):
    """`known` is what the workbook takes while nothing is `typed`."""

    column: Column
    typed: str
    known: str
    is_gap: bool


class GridRow(NamedTuple):
    """`key` tells the row when it comes back. A cell is None where the row can have none."""

    key: str
    title: str
    detail: str
    cells: Sequence[GridCell | None]
    suite: str | None = None
    """What was typed as its name, in a row that the user names."""

    units: str = ""


@dataclass
class YearInHand:
    """The export as it was read with `settings`, and what has been added to it.

    `typed` holds the grid's text by row and column. `written` and its zip are dropped when anything changes.
    """

    settings: Mapping[str, Any] | None = None
    export: Export | None = None
    previous: Previous | None = None
    uploaded: MethodsTable | None = None
    typed: dict[str, dict[str, str]] = field(default_factory=dict)
    written: tuple[Written, Path] | None = None

    def take(self, form: Mapping[str, str], template: Template) -> None:
        """Keep what the grid sent. Cells that it did not show stay as they were."""
        columns = columns_of(template)
        for name, text in form.items():
            number, _, column = name.partition("-")
            if column in columns and _is_row_key(key := form.get(f"row-{number}", "")):
                cells = self.typed.setdefault(key, {})
                cells[column] = tidy(text)
                self.typed[key] = {each: typed for each, typed in cells.items() if typed}
        self.typed = {key: cells for key, cells in self.typed.items() if cells}
        self.written = None

    def methods(self, template: Template) -> MethodsTable:
        """Return the uploaded table with the grid laid over it."""
        header = tuple(columns_of(template))
        rows = [{**json.loads(key), **cells} for key, cells in self.typed.items() if cells.keys() - {"determinand"}]
        lines = [[str(row.get(column, "")) for column in header] for row in rows]
        grid = _Grid("The grid", "", "", ",", header, lines, range(1, len(lines) + 1), ())
        uploaded, typed = self.uploaded or MethodsTable(), parse_methods(grid, template)
        return MethodsTable((*uploaded.rows, *(row._replace(outranks=True) for row in typed.rows)), uploaded.remarks)

    def grid(self, rows: Sequence[SheetRow], template: Template, *, whole: bool) -> tuple[list[Column], list[GridRow]]:
        """Return the grid's columns and rows: unless `whole`, only those with a gap or with something typed."""
        wanted = {key for row in rows for key in row.gaps} | {key for cells in self.typed.values() for key in cells}
        wanted |= {_COMPANIONS[key] for key in wanted & _COMPANIONS.keys()}
        columns = [each for key, each in columns_of(template).items() if each.field and (whole or key in wanted)]
        return columns, [*self._shared_rows(columns), *self._own_rows(rows, columns, template, whole)]

    def _shared_rows(self, columns: Sequence[Column]) -> Iterator[GridRow]:
        def cells(key: str) -> list[GridCell | None]:
            typed = self.typed.get(key, {})
            return [
                None if each.key in _ONE_LOT else GridCell(each, typed.get(each.key, ""), "", False) for each in columns
            ]

        every = json.dumps({"determinand": EVERY})
        yield GridRow(every, "Every determinand", "", cells(every))
        used = max((json.loads(key).get("suite_row", 0) for key in self.typed), default=0)
        for number in range(1, used + 1 + _SPARE_SUITES):
            key = json.dumps({"suite_row": number})
            yield GridRow(key, f"Suite {number}", "", cells(key), self.typed.get(key, {}).get("determinand", ""))

    def _own_rows(
        self, rows: Sequence[SheetRow], columns: Sequence[Column], template: Template, whole: bool
    ) -> Iterator[GridRow]:
        seen = set()
        units = {row.cells["determinand"]: row.cells["units"] for row in rows if "units" in row.cells}
        for row in rows:
            names = {key: row.cells[key] for key in _NAMING if row.cells.get(key)}
            is_further_lot = (whose := (names["determinand"], names.get("control"))) in seen
            seen.add(whose)
            key = json.dumps({**names, **row.telling})
            typed = self.typed.get(key, {})
            if whole or row.gaps or typed:
                cells = [
                    GridCell(each, typed.get(each.key, ""), _known(row, each, template), each.key in row.gaps)
                    if (row.has_material if each.key in CERTIFICATE else not is_further_lot)
                    else None
                    for each in columns
                ]
                name, *details = names.values()
                yield GridRow(key, name, ", ".join(details), cells, units=units.get(name, ""))


class _Grid(DataTable):
    """Its rows have no numbers that the user can see, so a place is given by its determinand."""

    def place(self, index: int, column: int | None = None) -> str:
        if column is None:
            return f"The grid's row for {self.rows[index][0] or 'a suite'}"
        return f"The grid, {self.header[column]}"


def _is_row_key(key: str) -> bool:
    try:
        names = json.loads(key)
    except (ValueError, RecursionError):
        return False
    return isinstance(names, dict) and names.get("suite_row", 0) in range(1000)


def _known(row: SheetRow, column: Column, template: Template) -> str:
    entry = shown(column, row.cells[column.key], template) if column.key in row.cells else ""
    return f"{entry:.10g}" if isinstance(entry, float) else entry
