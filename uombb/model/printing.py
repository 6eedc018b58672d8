"""What a sheet prints: in a blank template all that is marked as printed, and in a filled one only what is used."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from uombb.common.cells import Position, Value
from uombb.model.canvas import FIRST_FORM_ROW, GUIDED_ROW_HEIGHT
from uombb.model.guidance import DONE, TO_DO
from uombb.model.layout import Area, Layout, Placed, PlacedBlock, PlacedSheet

_PAGE_HEIGHT = 1020.0  # Points of an upright A4 page, once the form is shrunk to its width.

_Values = Mapping[str, Mapping[Position, Value]]


class Pages(NamedTuple):
    """Each area starts a new page, and so does the row after each break. With no areas, nothing is printed."""

    areas: tuple[Area, ...]
    breaks: tuple[int, ...] = ()


def form_pages(sheet: PlacedSheet, blocks: Sequence[PlacedBlock]) -> Pages:
    """Return the pages that hold these blocks of a form. A page ends between blocks wherever it can."""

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
        if height(page_top, area.bottom) > room and height(area.top, area.bottom) <= room and not sheet.one_page:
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
    entered = {placed.key for placed in layout.inputs.values() if _last_filled_row(placed, values)}
    if not (layout.guided and entered and sheet.print_areas):
        areas = [_as_filled(layout, area, values) for area in sheet.print_areas]
        # The form's breaks would cut across any lists beside it.
        beside = [area for area in areas if area.left > 1]
        return Pages(tuple(areas), tuple(row for row in sheet.page_breaks if all(a.bottom <= row for a in beside)))
    used = _used_blocks(layout, values, entered)
    form = [block for block in layout.blocks if block.area and block.sheet == sheet.name]
    if not form:
        lists = (area for area in sheet.print_areas if _list_is_used(layout, area, entered, used))
        return Pages(tuple(_as_filled(layout, area, values) for area in lists))
    steps = [block for block in form if block.state]
    if steps and not any(block.key in used for block in steps):
        return Pages(())
    return form_pages(sheet, [block for block in form if block.printed and block.key in used])


def _used_blocks(layout: Layout, values: _Values, entered: set[str]) -> set[str]:
    """Return the keys of the blocks that take no entries, or have some, or are steps of the chosen routes."""

    def state(block: PlacedBlock) -> Value:
        sheet, row, column = layout.field(block.state).address
        return values[sheet].get((row, column))

    taken = {block.key for block in layout.blocks if not block.state or state(block) in (DONE, TO_DO)}
    return taken | {layout.inputs[key].block for key in entered}


def _columns_in(layout: Layout, area: Area) -> list[Placed]:
    fields = (placed for placed in layout.cells if placed.key and placed.sheet == area.sheet)
    return [placed for placed in fields if placed.index is not None and area.left <= placed.column <= area.right]


def _list_is_used(layout: Layout, area: Area, entered: set[str], used: set[str]) -> bool:
    columns = _columns_in(layout, area)
    inputs = {placed.key for placed in columns if placed.input}
    return bool(inputs & entered) if inputs else columns[0].block in used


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
