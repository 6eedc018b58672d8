"""All that a sheet has besides its cells: its sizes, protection, printing, validation, highlights and charts.

These are ordinary calls on an XlsxWriter workbook and worksheet, so the verifier can record them with stand-ins.
"""

from collections.abc import Sequence
from typing import Any

from uombb.common.cells import quote_sheet
from uombb.model.canvas import GUIDED_ROW_HEIGHT
from uombb.model.layout import Area, Placed, PlacedSheet
from uombb.model.printing import Pages, pages_of
from uombb.model.template import SheetValues, Template
from uombb.xlsx.write import theme
from uombb.xlsx.write.charts import add_chart, whole_pixels
from uombb.xlsx.write.rules import add_highlights, add_validation

_A4 = 9


def furnish(book: Any, page: Any, sheet: PlacedSheet, template: Template, values: SheetValues, password: str) -> None:
    """Give a worksheet everything but its cells. Only its printing and a fitted chart depend on `values`."""
    layout = template.layout
    cells = layout.by_sheet[sheet.name]
    _set_view(page, sheet, cells, guided=layout.guided)
    page.protect(password, {"format_columns": True, "format_rows": True})
    _set_printing(book, page, sheet, pages_of(layout, sheet, values), str(template.stamp))
    for placed in cells:
        if placed.input:
            add_validation(page, placed, placed.input, template)
    add_highlights(book, page, template, sheet.name)
    for chart in layout.charts:
        if chart.area.sheet == sheet.name:
            add_chart(book, page, chart, layout, values)


def _set_view(page: Any, sheet: PlacedSheet, cells: Sequence[Placed], *, guided: bool) -> None:
    for column, width in enumerate(sheet.widths):
        page.set_column(column, column, width)
    if guided:
        page.set_default_row(GUIDED_ROW_HEIGHT)
    for row, height in sheet.heights.items():
        page.set_row(row - 1, whole_pixels(height))
    if sheet.tab:
        page.set_tab_color(theme.TINTS[sheet.tab][0])
    page.hide_gridlines(2)
    page.freeze_panes(sheet.frozen_rows, sheet.frozen_columns)
    # The cursor starts on the first white cell of a list, or of a form that has no steps to read first.
    first = next((placed for placed in cells if placed.input), None)
    if first and (first.row <= sheet.frozen_rows + 2 if guided else first.column <= sheet.print_areas[0].right):
        page.set_selection(first.row - 1, first.column - 1, first.row - 1, first.column - 1)


def _set_printing(book: Any, page: Any, sheet: PlacedSheet, pages: Pages, stamp: str) -> None:
    page.set_paper(_A4)
    if sheet.landscape:
        page.set_landscape()
    page.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
    page.fit_to_pages(1, int(sheet.one_page))
    place = "&A" if sheet.one_page else "&A, page &P of &N"
    page.set_footer(f'&L&"{theme.FONT}"&8{stamp}&R&"{theme.FONT}"&8{place}')
    page.set_h_pagebreaks(list(pages.breaks))
    if pages.areas:
        page.repeat_rows(0, sheet.frozen_rows - 1)
    # A sheet with no print area prints whole, so one that is not to be printed is given an empty cell.
    beyond = len(sheet.widths) + 2
    areas = pages.areas or (Area(sheet.name, 1, beyond, 1, beyond),)
    book.define_name(f"{quote_sheet(sheet.name)}!_xlnm.Print_Area", "=" + ",".join(map(str, areas)))
