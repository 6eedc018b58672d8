"""Writing a template, with its inputs and saved values, as an .xlsx file."""

import io
import re
import warnings
from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import Any, TypeAlias
from xml.sax.saxutils import escape

import xlsxwriter

from uombb.common.cells import CellError, Position, Value
from uombb.common.errors import DefinitionError
from uombb.model.layout import Placed
from uombb.model.template import SheetValues, Template
from uombb.xlsx.write import theme
from uombb.xlsx.write.furnish import furnish
from uombb.xlsx.write.worksheet import KeptRow, SavingWorksheet

_CREATED = datetime(2023, 11, 1, tzinfo=UTC)  # Fixed, so that the same definitions give the same bytes.
_STRING_OR_MOVING_ROW = re.compile(r"""("(?:[^"]|"")*"|'[^']*')|(?<![\w$])(\$?[A-Z]{1,3})(\d+)(?![\w(])""")

_Style: TypeAlias = tuple[tuple[str, Any], ...]


def write_workbook(template: Template, values: SheetValues, password: str = "") -> bytes:
    """The file's bytes. `values` holds every input, constant and calculated value."""
    output = io.BytesIO()
    with warnings.catch_warnings():
        # XlsxWriter warns and carries on where it drops a name or a validation.
        warnings.filterwarnings("error", module="xlsxwriter")
        try:
            _write(xlsxwriter.Workbook(output, {"in_memory": True}), template, values, password)
        except UserWarning as warning:
            raise DefinitionError(f"The {template.layout.kind} workbook cannot be written: {warning}") from None
    return output.getvalue()


def _write(book: Any, template: Template, values: SheetValues, password: str) -> None:
    layout = template.layout
    book.set_properties({"title": layout.title, "subject": str(template.stamp), "created": _CREATED})
    book.set_size(2200, 1300)

    @cache
    def format_for(properties: _Style) -> Any:
        return book.add_format(dict(properties))

    for sheet in layout.sheets:
        page = book.add_worksheet(sheet.name, SavingWorksheet)
        cells, (list_rows, kept) = values[sheet.name], _list_rows(template)[sheet.name]
        reused = page.reuse_rows(kept, {row: repr([*map(cells.get, at)]) for row, at in list_rows.items()})
        for placed, style in _styled_runs(template)[sheet.name]:
            _write_run(page, placed, cells, format_for(style), reused)
        furnish(book, page, sheet, template, values, password)
    for name, area in layout.names.items():
        book.define_name(name, f"={area}")
    book.close()


@lru_cache(maxsize=4)
def _styled_runs(template: Template) -> Mapping[str, list[tuple[Placed, _Style]]]:
    """Return each sheet's runs of cells, with the properties of their formats."""
    layout = template.layout
    return {
        sheet.name: [
            (run, tuple(theme.style_for(run, sheet).items())) for run in layout.cells if run.sheet == sheet.name
        ]
        for sheet in layout.sheets
    }


@lru_cache(maxsize=4)
def _list_rows(template: Template) -> Mapping[str, tuple[Mapping[int, list[Position]], dict[int, KeptRow]]]:
    """Return each sheet's rows that lie wholly inside lists, from 0 and with their cells, and a place to keep them.

    The first and last rows of a run are left out: writing those numbers its format and sizes the sheet.
    """
    inside: dict[str, dict[int, list[Position]]] = {sheet.name: {} for sheet in template.layout.sheets}
    others = set()
    for placed in template.layout.cells:
        last = placed.row + placed.rows + placed.height - 2
        for row in range(placed.row, last + 1):
            if placed.row < row < last and placed.width == placed.height == 1:
                inside[placed.sheet].setdefault(row - 1, []).append((row, placed.column))
            else:
                others.add((placed.sheet, row - 1))
    return {
        name: ({row: cells for row, cells in rows.items() if (name, row) not in others}, {})
        for name, rows in inside.items()
    }


def _write_run(page: Any, placed: Placed, cells: Mapping[Position, Value], style: Any, reused: Container[int]) -> None:
    top, column = placed.row - 1, placed.column - 1
    rows = [row for row in range(top, top + placed.rows) if row not in reused]
    held = [cells.get((row + 1, placed.column)) for row in rows]
    for row in rows if placed.width > 1 or placed.height > 1 else ():
        page.merge_blanks(row, column, placed.height, placed.width, style)
    if placed.formula:
        page.write_calculated(rows, column, _filled_down(placed, [row - top for row in rows]), held, style)
    elif placed.link:
        page.write_url(top, column, f"internal:{placed.link}", style, held[0])
    else:
        page.write_blanks(rows, column, style)
        for row, value in zip(rows, held, strict=True):
            if value is not None:
                _write_value(page, row, column, value, style)


def _filled_down(placed: Placed, steps: Sequence[int]) -> Iterator[str]:
    """Yield the run's formula as it reads so many rows below its first, escaped for XML."""
    rows: list[int] = []

    def hole(match: re.Match[str]) -> str:
        if match[1]:
            return match[0]
        rows.append(int(match[3]))
        return match[2] + "%d"

    if placed.rows == 1:
        return iter([escape(placed.formula)])
    pattern = escape(_STRING_OR_MOVING_ROW.sub(hole, placed.formula.replace("%", "%%")))
    return (pattern % tuple([row + step for row in rows]) for step in steps)


def _write_value(page: Any, row: int, column: int, value: Value, style: Any) -> None:
    if isinstance(value, bool):
        page.write_boolean(row, column, value, style)
    elif isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter 3.2 takes such text for its own markup. In pieces it is escaped like any other.
        page.write_rich_string(row, column, value[:1], value[1:2], value[2:], style)
    elif isinstance(value, str | CellError):
        page.write_string(row, column, str(value), style)
    else:
        page.write_number(row, column, value, style)
