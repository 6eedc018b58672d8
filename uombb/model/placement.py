"""From a definition to a layout."""

from dataclasses import replace

from uombb.common.errors import DefinitionError
from uombb.model.canvas import (
    FIRST_FORM_ROW,
    FORM_COLUMNS,
    FORM_WIDTHS,
    GUARD_HEIGHT,
    SUMMARY_WIDTHS,
    Canvas,
    source_of,
)
from uombb.model.definition import Block, Book, Check, Sheet
from uombb.model.layout import Area, Layout, PlacedBlock, PlacedSheet, defined_name
from uombb.model.place_form import place_block
from uombb.model.place_lists import (
    LINK_ROW,
    STAMP_ROW,
    START,
    TITLE_HEIGHT,
    TITLE_ROW,
    Listed,
    has_form,
    list_sheet_name,
    long_tables,
    place_lists,
)
from uombb.model.place_lists import STAMP_PARAMETER as STAMP_PARAMETER
from uombb.model.place_steps import place_steps
from uombb.model.printing import form_pages
from uombb.model.resolve import Resolver

_INTRODUCTION_ROW = 4
_TOP = "top of the opening sheet"
_GAP_HEIGHT = 8.0


def place(book: Book) -> Layout:
    """Return the layout of a workbook: every part in its cells, with its formulas written over them.

    The sheets of the definition come first, and then a sheet for each long table.
    """
    canvases = [Canvas(sheet.name) for sheet in book.sheets]
    top = Area(canvases[0].sheet, _INTRODUCTION_ROW, 1, _INTRODUCTION_ROW, 1)
    canvases[0].anchors |= {_TOP: top, START: top}  # The steps take over the second, once they are placed.
    sheets: list[PlacedSheet] = []
    blocks: list[PlacedBlock] = []
    for canvas, sheet in zip(canvases, book.sheets, strict=True):
        if has_form(sheet):
            form = _place_form(canvas, sheet, book)
            sheets.append(_form_sheet(canvas, sheet, form))
            blocks += form
        else:
            sheets.append(place_lists(canvas, book, long_tables(sheet), sheet))
            blocks += [_placed_block(block, sheet, None) for block in sheet.blocks]
    for name, (home, lists) in _list_sheets(book).items():
        canvases.append(Canvas(name))
        sheets.append(place_lists(canvases[-1], book, lists, home))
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
        sheets=tuple(sheets),
        blocks=tuple(blocks),
        cells=cells,
        tables=tuple(table for canvas in canvases for table in canvas.tables),
        charts=tuple(chart for canvas in canvases for chart in canvas.charts),
        checks=tuple(check for canvas in canvases for check in canvas.checks),
        names={defined_name(placed.key): guarded[placed.key] for placed in cells if placed.input},
        headline=book.headline,
        guided=True,
    )
    _check_keys(layout)
    return layout


def _list_sheets(book: Book) -> dict[str, tuple[Sheet, list[Listed]]]:
    """Return the long tables by the name of their sheet, with the sheet of the first one's block."""
    found: dict[str, tuple[Sheet, list[Listed]]] = {}
    for sheet in filter(has_form, book.sheets):
        for block, table in long_tables(sheet):
            found.setdefault(list_sheet_name(block, table), (sheet, []))[1].append((block, table))
    if taken := found.keys() & {sheet.name for sheet in book.sheets}:
        raise DefinitionError(f"A list cannot share the sheet '{min(taken)}' with a form.")
    return found


def _placed_block(block: Block, sheet: Sheet, area: Area | None) -> PlacedBlock:
    state = f"{block.key}.step_state" if block.has_inputs else ""
    return PlacedBlock(block.key, block.name, sheet.name, source_of(block), area, state, block.printed)


def _place_form(canvas: Canvas, sheet: Sheet, book: Book) -> list[PlacedBlock]:
    """Place a sheet's heading and its blocks. On the opening sheet, the steps follow the first block."""
    opening = sheet is book.sheets[0]
    canvas.widths += SUMMARY_WIDTHS if sheet.one_page else FORM_WIDTHS
    _place_heading(canvas, sheet, book)
    placed: list[PlacedBlock] = []
    row = FIRST_FORM_ROW
    for block in sheet.blocks:
        area = place_block(canvas, block, row, summary=sheet.one_page)
        placed.append(_placed_block(block, sheet, area))
        row = _after(canvas, area)
        if opening and block is sheet.blocks[0]:
            placed.append(steps := place_steps(canvas, book, row))
            row = _after(canvas, steps.area or area)
    return placed


def _after(canvas: Canvas, area: Area) -> int:
    """Leave a gap under an area, and return the next free row."""
    canvas.heights[area.bottom + 1] = _GAP_HEIGHT
    return area.bottom + 2


def _place_heading(canvas: Canvas, sheet: Sheet, book: Book) -> None:
    canvas.write(TITLE_ROW, 1, "title", sheet.title, width=FORM_COLUMNS)
    canvas.put(STAMP_ROW, 1, "stamp", parameter=STAMP_PARAMETER, width=FORM_COLUMNS, label="Template stamp")
    links = {f"← {book.sheets[0].name}": START}
    if sheet is book.sheets[0]:
        checks = [block.key for block in sheet.blocks if any(isinstance(item, Check) for item in block.items)]
        links = dict(zip(("Answer", "Steps", "Checks"), (_TOP, START, *checks), strict=False))
    canvas.put(LINK_ROW, 1, "heading", formula=book.heading, width=FORM_COLUMNS - len(links))
    for column, (words, anchor) in enumerate(links.items(), FORM_COLUMNS - len(links) + 1):
        canvas.write(LINK_ROW, column, "link", words, link=anchor)
    canvas.write_wrapped(_INTRODUCTION_ROW, 1, "introduction", sheet.introduction, FORM_COLUMNS)
    canvas.heights |= {TITLE_ROW: TITLE_HEIGHT, FIRST_FORM_ROW - 1: GUARD_HEIGHT}


def _form_sheet(canvas: Canvas, sheet: Sheet, blocks: list[PlacedBlock]) -> PlacedSheet:
    placed = PlacedSheet(
        name=sheet.name,
        widths=tuple(canvas.widths),
        heights=dict(sorted(canvas.heights.items())),
        frozen_rows=LINK_ROW,
        frozen_columns=0,
        print_areas=(),
        landscape=sheet.landscape,
        greyed=tuple(canvas.greyed),
        one_page=sheet.one_page,
        tab=sheet.blocks[0].tint,
    )
    pages = form_pages(placed, [block for block in blocks if block.printed and sheet.printed])
    return replace(placed, print_areas=pages.areas, page_breaks=pages.breaks)


def _check_keys(layout: Layout) -> None:
    headline = layout.headline
    wanted = [*headline.results.values(), *headline.details, headline.compliance, headline.review]
    wanted += [
        key for placed in layout.charts for each in placed.chart.series for key in (each.x, each.y, each.end_label)
    ]
    wanted += [placed.input.options_from for placed in layout.cells if placed.input]
    if unknown := [key for key in wanted if key and key not in layout.fields]:
        raise DefinitionError(f"The {layout.kind} workbook has no field named {', '.join(unknown)}.")
    if len({name.casefold() for name in layout.names}) < len(layout.inputs):
        raise DefinitionError(f"Two inputs of the {layout.kind} workbook would share a defined name.")
