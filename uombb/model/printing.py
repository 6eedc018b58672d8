"""What a sheet prints: in a blank template all that is marked as printed, and in a filled one only what is used."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from uombb.common.cells import Position, Value
from uombb.model.canvas import FIRST_FORM_ROW, GUIDED_ROW_HEIGHT
from uombb.model.guidance import DONE, TO_DO
from uombb.model.layout import Area, Layout, Placed, PlacedBlock, PlacedSheet

_PAGE_HEIGHT = 1020.0  # Points of an upright A4 page, once the form is shrunk to its width.
_WELL_FILLED = 0.8

_Values = Mapping[str, Mapping[Position, Value]]


class Pages(NamedTuple):
    """Each area starts a new page, and so does the row after each break. With no areas, nothing is printed."""

    areas: tuple[Area, ...]
    breaks: tuple[int, ...] = ()


def form_pages(sheet: PlacedSheet, blocks: Sequence[PlacedBlock]) -> Pages:
    """Return the pages that hold these blocks of a form. A well-filled page ends between blocks."""

    def height(first: int, last: int) -> float:
        return sum(sheet.heights.get(row, GUIDED_ROW_HEIGHT) for row in range(first, last + 1))

    room = _PAGE_HEIGHT - height(1, sheet.frozen_rows)
    areas: list[Area] = []
    breaks, page_top = [], 1
    for area in (replace(block.area, right=len(sheet.widths)) for block in blocks if block.area):
        if not areas or area.top > areas[-1].bottom + 2:
            areas.append(area)
            page_top = area.top
            continue
        areas[-1] = replace(areas[-1], bottom=area.bottom)
        overflows, well_filled = height(page_top, area.bottom) > room, height(page_top, area.top) > _WELL_FILLED * room
        if overflows and well_filled and not sheet.one_page:
            breaks.append(area.top - 1)
            page_top = area.top
        while height(page_top, area.bottom) > room:
            page_top = next(row for row in range(page_top, area.bottom + 1) if height(page_top, row) > room)
    # The introduction is printed with the first block.
    if areas and areas[0].top == FIRST_FORM_ROW:
        areas[0] = replace(areas[0], top=1)
    return Pages(tuple(areas), () if sheet.landscape else tuple(breaks))


def pages_of(layout: Layout, sheet: PlacedSheet, values: _Values) -> Pages:
    """Return what a sheet prints when the workbook holds these values."""
    if not (layout.guided and sheet.print_areas and _is_filled(layout, values)):
        areas = [_as_filled(layout, area, values) for area in sheet.print_areas]
        # The form's breaks would cut across any lists beside it.
        beside = [area for area in areas if area.left > 1]
        return Pages(tuple(areas), tuple(row for row in sheet.page_breaks if all(a.bottom <= row for a in beside)))
    form = [block for block in layout.blocks if block.area and block.sheet == sheet.name]
    if not form:
        lists = (area for area in sheet.print_areas if _list_is_used(layout, area, values))
        return Pages(tuple(_as_filled(layout, area, values) for area in lists))
    used = [block for block in form if _is_used(layout, block, values)]
    unused = any(block.state for block in form) and not any(block.state for block in used)
    if unused and sheet.name != layout.sheets[0].name:
        return Pages(())
    return form_pages(sheet, [block for block in used if block.printed])


def _is_filled(layout: Layout, values: _Values) -> bool:
    """Return whether any single input, or the first row of any list, has an entry."""
    return any((placed.row, placed.column) in values.get(placed.sheet, ()) for placed in layout.inputs.values())


def _is_used(layout: Layout, block: PlacedBlock, values: _Values) -> bool:
    """Return whether a block takes no entries, or is a step of the chosen routes, or has some entries."""
    if not block.state:
        return True
    sheet, row, column = layout.field(block.state).address
    inputs = (placed for placed in layout.inputs.values() if placed.block == block.key)
    return values[sheet].get((row, column)) in (DONE, TO_DO) or any(_last_filled_row(each, values) for each in inputs)


def _columns_in(layout: Layout, area: Area) -> list[Placed]:
    fields = (placed for placed in layout.by_sheet[area.sheet] if placed.key)
    return [placed for placed in fields if placed.index is not None and area.left <= placed.column <= area.right]


def _list_is_used(layout: Layout, area: Area, values: _Values) -> bool:
    columns = _columns_in(layout, area)
    if inputs := [placed for placed in columns if placed.input]:
        return any(_last_filled_row(placed, values) for placed in inputs)
    return _is_used(layout, next(block for block in layout.blocks if block.key == columns[0].block), values)


def _as_filled(layout: Layout, area: Area, values: _Values) -> Area:
    """Return a list's print area, made long enough for its entries, or else for what it calculates."""
    if any(block.area and block.sheet == area.sheet for block in layout.blocks):
        return area
    columns = _columns_in(layout, area)
    rows = (_last_filled_row(placed, values) for placed in [each for each in columns if each.input] or columns)
    return replace(area, bottom=max([area.bottom, *rows]))


def _last_filled_row(placed: Placed, values: _Values) -> int:
    """Return the last row of a run that shows anything, or 0."""
    cells = values.get(placed.sheet, {})
    rows = reversed(range(placed.row, placed.row + placed.rows))
    return next((row for row in rows if cells.get((row, placed.column)) not in (None, "")), 0)
