"""Placing a table: a short one within the form, and a long one on a sheet of lists."""

from dataclasses import replace
from typing import Any

from uombb.common.errors import DefinitionError
from uombb.model.canvas import COLUMN_WIDTH, FORM_COLUMNS, GUARD_HEIGHT, Canvas, describe, lines_needed, role_of
from uombb.model.definition import Block, Column, Constant, Input, Output, Table
from uombb.model.guidance import input_runs, list_fault
from uombb.model.layout import Area, PlacedTable

LIST_HEADER_ROW = 5
_NUMBER_WIDTH = 5.0
_LONGEST_INLINE_LIST = 15


def is_inline(table: Table) -> bool:
    """Return whether a table stands in the form. A list of entries does only if it is short and needs no merging."""
    if not (table.inline and table.has_inputs):
        return table.inline
    wide_text = any(isinstance(each, Input) and each.type == "text" and each.span > 1 for each in table.columns[1:])
    return table.capacity <= _LONGEST_INLINE_LIST and not wide_text


def place_inline(canvas: Canvas, block: Block, table: Table, row: int) -> int:
    """Place a table from `row` of the form, and return the next free row."""
    spans = [int(column.span) if column and not table.has_inputs else 1 for column in _slots(table)]
    if sum(spans) > FORM_COLUMNS or 0 in spans:
        raise DefinitionError(f"The spans of {block.key}.{table.key} do not fit {FORM_COLUMNS} columns.")
    has_units = any(column.unit for column in table.columns)
    return _place_rows(canvas, block, table, row, 1, spans, has_units=has_units, ruled=table.guarded) + 1


def place_list(canvas: Canvas, block: Block, table: Table) -> int:
    """Place a table in new columns, to the right of all that is on the sheet, and return its last row."""
    left, slots = len(canvas.widths) + 1, _slots(table)
    canvas.widths += [column.span * COLUMN_WIDTH if column else _NUMBER_WIDTH for column in slots]
    return _place_rows(canvas, block, table, LIST_HEADER_ROW, left, [1] * len(slots), has_units=True, ruled=True)


def fault_cell(block: Block, table: Table) -> dict[str, Any]:
    """Return the details of the cell that names a row of a list to correct."""
    key = f"{block.key}.{table.key}"
    label = f"{table.title}: row to correct"
    return {"key": f"{key}_fault", "formula": list_fault(key, table), "label": label, "block": block.key}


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
    if table.has_inputs:
        _name_entries(canvas, key, table)
    names = tuple(column.key for column in table.columns)
    canvas.tables.append(
        PlacedTable(key, table.title, area, names, table.shorthand, table.positional, table.exclusion, table.spelt_out)
    )
    return area.bottom + ruled


def _name_entries(canvas: Canvas, key: str, table: Table) -> None:
    """Name each run of neighbouring input columns, the row numbers beside them, and the first white cell."""
    runs = [[canvas.guarded[f"{key}.{column.key}"] for column in run] for run in input_runs(table)]
    for place, run in enumerate(runs):
        canvas.ranges[f"{key}.entries_{place}"] = replace(run[0], right=run[-1].right)
    first, numbers = runs[0][0], canvas.row_numbers[key]
    canvas.ranges[f"{key}.row_numbers"] = replace(first, left=numbers, right=numbers)
    canvas.anchors[key] = replace(first, top=first.top + 1, bottom=first.top + 1)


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
