"""From a definition to a layout."""

from dataclasses import replace
from itertools import pairwise

from uombb.common.errors import DefinitionError
from uombb.model.canvas import COLUMN_WIDTH, FORM_COLUMNS, ROW_HEIGHT, Canvas, lines_needed, source_of
from uombb.model.definition import Book, Sheet, Table
from uombb.model.layout import Area, Layout, PlacedBlock, PlacedSheet, defined_name
from uombb.model.place_form import place_block
from uombb.model.place_table import FROZEN_ROWS, PANEL_HEADER_ROW, place_panel
from uombb.model.resolve import Resolver

STAMP_PARAMETER = "stamp"
_TITLE_ROW, _STAMP_ROW, _HEADING_ROW, _FIRST_FORM_ROW = 1, 2, 3, 7
_TITLE_HEIGHT, _GAP_HEIGHT = 24.0, 3.0
_PAGE_HEIGHT = 1000.0  # Points of an upright A4 page, once the form is shrunk to its width.


def place(book: Book) -> Layout:
    """Give every part of a workbook its cells, and write its formulas over them."""
    canvases = [Canvas(sheet.name) for sheet in book.sheets]
    sheets = tuple(_place_sheet(canvas, sheet, book) for canvas, sheet in zip(canvases, book.sheets, strict=True))
    resolver = Resolver(canvases)
    cells = tuple(
        resolver.resolve(placed, canvas.scopes.get((placed.row, placed.column), ""))
        for canvas in canvases
        for placed in canvas.cells
    )
    guarded = {key: area for canvas in canvases for key, area in canvas.guarded.items()}
    layout = Layout(
        kind=book.kind,
        title=book.title,
        version=book.version,
        sheets=sheets,
        blocks=tuple(
            PlacedBlock(block.key, block.name, sheet.name, source_of(block))
            for sheet in book.sheets
            for block in sheet.blocks
        ),
        cells=cells,
        tables=tuple(table for canvas in canvases for table in canvas.tables),
        charts=tuple(chart for canvas in canvases for chart in canvas.charts),
        checks=tuple(check for canvas in canvases for check in canvas.checks),
        names={defined_name(placed.key): guarded[placed.key] for placed in cells if placed.input},
        headline=book.headline,
    )
    _check_keys(layout)
    return layout


def _place_sheet(canvas: Canvas, sheet: Sheet, book: Book) -> PlacedSheet:
    beside = [
        (block, item) for block in sheet.blocks for item in block.items if isinstance(item, Table) and not item.inline
    ]
    has_form = len(beside) < sum(len(block.items) for block in sheet.blocks)
    if has_form:
        canvas.widths += [COLUMN_WIDTH] * FORM_COLUMNS
    panels = {f"{block.key}.{table.key}": place_panel(canvas, block, table) for block, table in beside}
    areas = [area for area, (_, table) in zip(panels.values(), beside, strict=True) if table.printed_rows]
    breaks: tuple[int, ...] = ()
    if has_form:
        block_ends = _place_form(canvas, sheet, book, panels)
        breaks = _page_breaks(canvas, block_ends)
        areas.insert(0, Area(canvas.sheet, 1, 1, block_ends[-1] - 1, FORM_COLUMNS))
    canvas.write(_TITLE_ROW, 1, "title", sheet.title, width=areas[0].right)
    stamp_width = areas[0].right if has_form else areas[0].right // 2
    canvas.put(_STAMP_ROW, 1, "stamp", parameter=STAMP_PARAMETER, width=stamp_width, label="Template stamp")
    if not has_form:
        canvas.put(_STAMP_ROW, stamp_width + 1, "heading", formula=book.heading, width=areas[0].right - stamp_width)
    canvas.heights[_TITLE_ROW] = _TITLE_HEIGHT
    pages = _share_pages(canvas, areas, has_form=has_form)
    for page in pages[1:]:
        canvas.put(_STAMP_ROW, page.left, "heading", formula=book.heading, width=page.right - page.left + 1)
    return PlacedSheet(
        name=sheet.name,
        widths=tuple(canvas.widths),
        heights=dict(sorted(canvas.heights.items())),
        frozen_rows=FROZEN_ROWS if panels else _HEADING_ROW,
        frozen_columns=0 if has_form else beside[0][1].frozen_columns,
        print_areas=tuple(pages),
        landscape=sheet.landscape,
        page_breaks=() if sheet.landscape else breaks,
    )


def _place_form(canvas: Canvas, sheet: Sheet, book: Book, panels: dict[str, Area]) -> list[int]:
    """Place the blocks, and return the empty row after each."""
    canvas.put(_HEADING_ROW, 1, "heading", formula=book.heading, width=FORM_COLUMNS)
    canvas.write(PANEL_HEADER_ROW, 1, "introduction", sheet.introduction, width=FORM_COLUMNS, height=2)
    canvas.make_room(PANEL_HEADER_ROW, lines_needed(sheet.introduction, FORM_COLUMNS * COLUMN_WIDTH) - 1)
    canvas.heights.setdefault(_FIRST_FORM_ROW - 1, _GAP_HEIGHT)
    ends = [_FIRST_FORM_ROW - 1]
    for block in sheet.blocks:
        ends.append(place_block(canvas, block, ends[-1] + 1, panels) - 1)
    # A row is as tall for the lists beside the form as for the form, so only the frozen guard may be thin.
    if panels:
        for thin in [row for row, height in canvas.heights.items() if height < ROW_HEIGHT]:
            if thin >= _FIRST_FORM_ROW:
                del canvas.heights[thin]
    return ends[1:]


def _page_breaks(canvas: Canvas, block_ends: list[int]) -> tuple[int, ...]:
    """End pages between blocks."""

    def height(first: int, last: int) -> float:
        return sum(canvas.heights.get(row, ROW_HEIGHT) for row in range(first, last + 1))

    room = _PAGE_HEIGHT - height(1, FROZEN_ROWS)
    breaks = [FROZEN_ROWS]
    for end, next_end in pairwise(block_ends):
        if height(breaks[-1] + 1, next_end) > room:
            breaks.append(end)
    return tuple(breaks[1:])


def _share_pages(canvas: Canvas, areas: list[Area], *, has_form: bool) -> list[Area]:
    """Print neighbouring lists together where they are no wider than the widest area."""

    def width(left: int, right: int) -> float:
        return canvas.span_width(left, right - left + 1)

    room = max(width(area.left, area.right) for area in areas)
    pages = areas[:1]
    for area in areas[1:]:
        last = pages[-1]
        if len(pages) > has_form and width(last.left, area.right) <= room:
            pages[-1] = replace(last, right=area.right, bottom=max(last.bottom, area.bottom))
        else:
            pages.append(area)
    return pages


def _check_keys(layout: Layout) -> None:
    headline = layout.headline
    wanted = [*headline.results.values(), *headline.details, headline.compliance]
    wanted += [key for placed in layout.charts for each in placed.chart.series for key in (each.x, each.y)]
    wanted += [placed.input.options_from for placed in layout.cells if placed.input]
    if unknown := [key for key in wanted if key and key not in layout.fields]:
        raise DefinitionError(f"The {layout.kind} workbook has no field named {', '.join(unknown)}.")
    if len({name.casefold() for name in layout.names}) < len(layout.inputs):
        raise DefinitionError(f"Two inputs of the {layout.kind} workbook would share a defined name.")
