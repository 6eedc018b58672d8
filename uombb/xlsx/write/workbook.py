"""Writing a template, with its inputs and saved values, as an .xlsx file."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from typing import Any

import xlsxwriter

from uombb.common.cells import CellError, Value, quote_sheet
from uombb.common.errors import DefinitionError
from uombb.model.canvas import LINE_HEIGHT, ROW_HEIGHT
from uombb.model.layout import Area, Placed, PlacedSheet
from uombb.model.template import SheetValues, Template
from uombb.xlsx.write import theme
from uombb.xlsx.write.charts import add_chart
from uombb.xlsx.write.rules import add_highlights, add_validation
from uombb.xlsx.write.worksheet import SavingWorksheet

_CREATED = datetime(2023, 11, 1, tzinfo=UTC)  # Fixed, so that the same definitions give the same bytes.
_A4 = 9
_STRING_OR_MOVING_ROW = re.compile(r"""("(?:[^"]|"")*"|'[^']*')|(?<![\w$])(\$?[A-Z]{1,3})(\d+)(?![\w(])""")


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
    def format_for(properties: tuple[tuple[str, Any], ...]) -> Any:
        return book.add_format(dict(properties))

    for sheet in layout.sheets:
        page = book.add_worksheet(sheet.name, SavingWorksheet)
        cells = [placed for placed in layout.cells if placed.sheet == sheet.name]
        _set_up(page, sheet, str(template.stamp), password)
        _set_print_areas(book, page, sheet, [_as_filled(area, cells, values) for area in sheet.print_areas])
        for placed in cells:
            rows = range(placed.row, placed.row + placed.rows)
            tall = placed.input is not None and placed.input.lines > 1
            if placed.rows == 1 or placed.values:
                tall |= any(sheet.heights.get(row, ROW_HEIGHT) >= 2 * LINE_HEIGHT for row in rows)
            style = format_for(tuple(theme.style_of(placed, one_line=not tall).items()))
            _write_run(page, placed, values, style)
            if placed.input:
                add_validation(page, placed, placed.input, template)
        add_highlights(book, page, cells)
        if first := next((placed for placed in cells if placed.input), None):
            _start_at(page, sheet, first)
    for chart in layout.charts:
        add_chart(book, chart, layout)
    for name, area in layout.names.items():
        book.define_name(name, f"={area}")
    book.close()


def _set_up(page: Any, sheet: PlacedSheet, stamp: str, password: str) -> None:
    for column, width in enumerate(sheet.widths):
        page.set_column(column, column, width)
    page.set_default_row(ROW_HEIGHT + 0.25)  # Any height but the usual one stops rows from resizing themselves.
    for row, height in sheet.heights.items():
        page.set_row(row - 1, height)
    page.hide_gridlines(2)
    page.freeze_panes(sheet.frozen_rows, sheet.frozen_columns)
    page.protect(password, {"format_columns": True, "format_rows": True})
    page.set_paper(_A4)
    if sheet.landscape:
        page.set_landscape()
    page.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
    page.fit_to_pages(1, 0)
    page.repeat_rows(0, sheet.frozen_rows - 1)
    page.set_footer(f'&L&"{theme.FONT}"&8{stamp}&R&"{theme.FONT}"&8&A, page &P of &N')


def _set_print_areas(book: Any, page: Any, sheet: PlacedSheet, areas: list[Area]) -> None:
    book.define_name(f"{quote_sheet(sheet.name)}!_xlnm.Print_Area", "=" + ",".join(map(str, areas)))
    # The form's breaks would cut across the lists beside it too.
    page.set_h_pagebreaks([row for row in sheet.page_breaks if all(area.bottom <= row for area in areas[1:])])


def _as_filled(area: Area, cells: list[Placed], values: SheetValues) -> Area:
    """A print area, made long enough for what its lists hold: their entries, or else what they calculate."""
    columns = [placed for placed in cells if placed.key and area.left <= placed.column <= area.right]
    filled = values[area.sheet]
    rows = (
        row
        for placed in [placed for placed in columns if placed.input] or columns
        for row in range(area.bottom, placed.row + placed.rows)
        if filled.get((row, placed.column)) not in (None, "")
    )
    return replace(area, bottom=max(rows, default=area.bottom))


def _start_at(page: Any, sheet: PlacedSheet, first: Placed) -> None:
    """Put the cursor on the sheet's first white cell, where that is in view."""
    if first.column <= sheet.print_areas[0].right:
        page.set_selection(first.row - 1, first.column - 1, first.row - 1, first.column - 1)


def _write_run(page: Any, placed: Placed, values: SheetValues, style: Any) -> None:
    cells, column = values[placed.sheet], placed.column - 1
    formulas = _filled_down(placed)
    for row in range(placed.row - 1, placed.row - 1 + placed.rows):
        value = cells.get((row + 1, placed.column))
        if placed.width > 1 or placed.height > 1:
            page.merge_range(row, column, row + placed.height - 1, column + placed.width - 1, "", style)
        if placed.formula:
            page.write_calculated(row, column, next(formulas), style, value)
        elif placed.link:
            page.write_url(row, column, f"internal:{placed.link}", style, value)
        else:
            _write_value(page, row, column, value, style)


def _filled_down(placed: Placed) -> Iterator[str]:
    """The run's formula as it reads in each of its rows."""
    rows: list[int] = []

    def hole(match: re.Match[str]) -> str:
        if match[1]:
            return match[0]
        rows.append(int(match[3]))
        return match[2] + "%d"

    pattern = _STRING_OR_MOVING_ROW.sub(hole, placed.formula.replace("%", "%%"))
    return (pattern % tuple([row + step for row in rows]) for step in range(placed.rows))


def _write_value(page: Any, row: int, column: int, value: Value, style: Any) -> None:
    if value is None:
        page.write_blank(row, column, None, style)
    elif isinstance(value, bool):
        page.write_boolean(row, column, value, style)
    elif isinstance(value, str | CellError):
        page.write_string(row, column, str(value), style)
    else:
        page.write_number(row, column, value, style)
