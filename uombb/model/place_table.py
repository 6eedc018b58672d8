"""Placing a table: within the form, or in a panel of its own beside it."""

from dataclasses import replace

from uombb.common.errors import DefinitionError
from uombb.model.canvas import (
    COLUMN_WIDTH,
    FORM_COLUMNS,
    GUARD_HEIGHT,
    Canvas,
    describe,
    lines_needed,
    role_of,
)
from uombb.model.definition import Block, Column, Constant, Input, Output, Table
from uombb.model.layout import Area, PlacedTable

PANEL_TITLE_ROW = 3
PANEL_HEADER_ROW = 4
FROZEN_ROWS = 5
_NUMBER_WIDTH = 5.0
_GAP_WIDTH = 2.0
_PRINTING = "To print all rows, use Print Selection."


def place_inline(canvas: Canvas, block: Block, table: Table, row: int) -> int:
    """Place a table from `row` of the form, and return the next free row."""
    spans = [int(column.span) if column else 1 for column in _slots(table)]
    if sum(spans) > FORM_COLUMNS or 0 in spans:
        raise DefinitionError(f"The spans of {block.key}.{table.key} do not fit {FORM_COLUMNS} columns.")
    has_units = any(column.unit for column in table.columns)
    return _place_rows(canvas, block, table, row, 1, spans, has_units=has_units, ruled=table.guarded) + 1


def place_panel(canvas: Canvas, block: Block, table: Table) -> Area:
    """Place a table to the right of all that is on the sheet, and return the area to print."""
    if canvas.widths:
        canvas.widths.append(_GAP_WIDTH)
    left = len(canvas.widths) + 1
    slots = _slots(table)
    canvas.widths += [column.span * COLUMN_WIDTH if column else _NUMBER_WIDTH for column in slots]
    printed = table.printed_columns or len(slots)
    title = f"{block.letter}. {table.title}" if block.letter else table.title
    canvas.write(PANEL_TITLE_ROW, left, "block", title, width=printed, block=block.key, tint=block.tint)
    bottom = _place_rows(canvas, block, table, PANEL_HEADER_ROW, left, [1] * len(slots), has_units=True, ruled=True)
    if table.printed_rows < table.capacity:
        if left > 1:
            canvas.write(1, left, "source", _PRINTING, width=printed, block=block.key)
        bottom -= table.capacity - table.printed_rows + 1
    return Area(canvas.sheet, 1, left, bottom, left + printed - 1)


def _slots(table: Table) -> list[Column | None]:
    """The columns in order, with None for the row number."""
    slots: list[Column | None] = list(table.columns)
    if table.guarded:
        slots.insert(table.number_after, None)
    return slots


def _place_rows(
    canvas: Canvas,
    block: Block,
    table: Table,
    header: int,
    left: int,
    spans: list[int],
    *,
    has_units: bool,
    ruled: bool,
) -> int:
    """Place the header and the rows, between guard rows if `ruled`, and return the last row."""
    key = f"{block.key}.{table.key}"
    top = header + 1 + has_units + ruled
    area = Area(canvas.sheet, top, left, top + table.capacity - 1, left + sum(spans) - 1)
    guards = (area.top - 1, area.bottom + 1) if ruled else ()
    position = left
    for column, span in zip(_slots(table), spans, strict=True):
        tint = column.tint if column and isinstance(column.tint, str) else block.tint
        frame = {"block": block.key, "tint": tint}
        label = f"{column.label} {column.symbol}".strip() if column else "No."
        canvas.write_wrapped(header, position, "header", label, span, **frame)
        if has_units:
            canvas.write(header + 1, position, "header_unit", column.unit if column else "", width=span, **frame)
        for guard in guards:
            canvas.put(guard, position, "guard", width=span, block=block.key, tint=block.tint)
        if column:
            _place_column(canvas, block, table, column, replace(area, left=position, right=position + span - 1))
        else:
            canvas.put(top, position, "row_number", rows=table.capacity, block=block.key, shows="count")
            canvas.row_numbers[key] = position
        position += span
    if guards:
        canvas.heights.setdefault(guards[0], GUARD_HEIGHT)
    names = tuple(column.key for column in table.columns)
    canvas.tables.append(
        PlacedTable(key, table.title, area, names, table.shorthand, table.positional, table.exclusion, table.spelt_out)
    )
    return area.bottom + ruled


def _place_column(canvas: Canvas, block: Block, table: Table, column: Column, area: Area) -> None:
    key = f"{block.key}.{table.key}.{column.key}"
    width = area.right - area.left + 1
    details = {**describe(block, key, column), "width": width}
    if table.guarded:
        canvas.guarded[key] = Area(canvas.sheet, area.top - 1, area.left, area.bottom + 1, area.left)
    runs = _runs(table, column)
    if len(runs) not in (1, table.capacity):
        raise DefinitionError(f"{key} has {len(runs)} rows, and its table has {table.capacity}.")
    for index, run in enumerate(runs):
        rows = table.capacity // len(runs)
        canvas.put(area.top + index, area.left, role_of(column), rows=rows, index=index, **{**details, **run})
        canvas.scopes[area.top + index, area.left] = f"{block.key}.{table.key}"
    if isinstance(column, Constant):
        for row, value in enumerate(column.values, area.top):
            canvas.make_room(row, lines_needed(str(value), canvas.span_width(area.left, width)))
    elif column.lines > 1:
        for row in range(area.top, area.bottom + 1):
            canvas.make_room(row, column.lines)


def _runs(table: Table, column: Column) -> list[dict[str, object]]:
    """One run for the whole column where its cells are alike, or else one for each row."""
    if isinstance(column, Input):
        return [{}]
    if isinstance(column, Output):
        formulas = (column.formula,) if isinstance(column.formula, str) else column.formula
        return [{"formula": formula} for formula in formulas]
    if isinstance(column.tint, tuple):
        return [{"values": (value,), "tint": tint} for value, tint in zip(column.values, column.tint, strict=True)]
    if len(column.values) > table.capacity:
        raise DefinitionError(f"{table.key}.{column.key} has more values than its table has rows.")
    return [{"values": column.values, "parameter": column.parameter}]
