"""Turns of phrase that many findings share, and the grouping of cells that were damaged alike."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

from uombb.common.cells import Address, CellError, Formula, Value, serial_to_date
from uombb.common.wording import clipped
from uombb.engine import Failure, text_at
from uombb.model.definition import Input
from uombb.model.entries import FIRST_DAY, LAST_DAY
from uombb.model.layout import Area, Layout

LONGEST_QUOTATION = 500
CIRCULAR = "it rests on a circular reference"
_MOST_APART_IN_A_COLUMN = 4
_MOST_ON_A_SHEET = 12


def spelt(value: Value, figures: int = 10) -> str:
    if value is None or value == "":
        return "nothing"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, CellError):
        return clipped(value.text)
    return f'"{clipped(value, 200)}"' if isinstance(value, str) else f"{value:.{figures}g}"


def spelt_content(content: Formula | Value, at: Address) -> str:
    if isinstance(content, Formula):
        return "=" + clipped(text_at(content, at.row, at.column), LONGEST_QUOTATION)
    return spelt(content, 15)


def format_pair(one: Value, other: Value) -> tuple[str, str]:
    """Two values, with as few figures as show their difference."""
    figures = next((figures for figures in range(5, 17) if spelt(one, figures) != spelt(other, figures)), 5)
    return spelt(one, figures), spelt(other, figures)


def spelt_date(value: Value) -> str:
    if isinstance(value, float) and 0 < value < 10**6:
        day = serial_to_date(value)
        return day.isoformat() if FIRST_DAY <= day <= LAST_DAY else spelt(value)
    return spelt(value)


def spelt_entry(value: Value, item: Input) -> str:
    return spelt_date(value) if item.type == "date" else spelt(value)


def why_not_evaluated(failure: Failure) -> str:
    """In words that can follow "because"."""
    detail = clipped(failure.detail, 200)
    return {
        "external": "it links to another workbook",
        "circular": CIRCULAR,
        "unknown_function": f"uombb does not evaluate {detail}",
    }.get(failure.reason, detail)


def around(cells: Iterable[Address]) -> Area:
    """The smallest area that holds these cells of one sheet."""
    sheets, rows, columns = zip(*cells, strict=True)
    return Area(sheets[0], min(rows), min(columns), max(rows), max(columns))


def grouped(cells: Iterable[Address], field: Callable[[Address], Hashable]) -> list[list[Address]]:
    """Cells that one act may have damaged: neighbours in a field, rectangles of those, or very many on a sheet."""
    columns: dict[tuple[str, int, Hashable], list[list[Address]]] = defaultdict(list)
    for cell in sorted(cells):
        runs = columns[cell.sheet, cell.column, field(cell)]
        if not runs or runs[-1][-1].row != cell.row - 1:
            runs.append([])
        runs[-1].append(cell)
    sheets: dict[str, dict[tuple[int, int, int], list[Address]]] = defaultdict(dict)
    for (sheet, column, _), runs in sorted(columns.items(), key=lambda item: item[0][:2]):
        for run in runs if len(runs) <= _MOST_APART_IN_A_COLUMN else [[*chain(*runs)]]:
            rows = run[0].row, run[-1].row
            sheets[sheet][*rows, column] = sheets[sheet].pop((*rows, column - 1), []) + run
    found = []
    for groups in sheets.values():
        ordered = sorted(groups.values())
        found += ordered if len(ordered) <= _MOST_ON_A_SHEET else [[*chain(*ordered)]]
    return found


def field_at(layout: Layout) -> Callable[[Address], Hashable]:
    """For `grouped`: the field that a cell belongs to. A cell that is in none stands alone."""

    def field(address: Address) -> Hashable:
        placed = layout.at(address)
        return placed and (placed.key or placed.address)

    return field


def subject(layout: Layout, address: Address) -> str:
    """What a cell is, such as "'Mean' in block A"."""
    placed = layout.at(address)
    if placed is None:
        return "an empty cell"
    what = f"'{placed.label}'" if placed.label else "the " + _ROLES.get(placed.role, placed.role.replace("_", " "))
    block = block_name(layout, placed.block)
    if block is None:
        return what
    letter = re.match(r"([A-Z]\d?(?:\W+[A-Z]\d)*)\. ", block)
    return f"{what} in block {letter[1]}" if letter else f"{what} under '{block}'"


_ROLES = {"block": "title", "header_unit": "unit", "key_input": "key", "key_output": "key", "guard": "guard row"}


def block_name(layout: Layout, key: str) -> str | None:
    return next((block.name for block in layout.blocks if block.key == key), None)


def citation(layout: Layout, address: Address) -> dict[str, Any]:
    """The block and clause of a cell, as fields of a finding."""
    placed = layout.at(address)
    block = placed and next((block for block in layout.blocks if block.key == placed.block), None)
    return {"block": block.name, "clause": placed.source or block.source} if placed and block else {}


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def group_prefix(cells: Sequence[Address]) -> str:
    """The opening of a finding that describes the first of several cells."""
    return "" if len(cells) == 1 else f"{len(cells):,} cells are alike in this; the first is {cells[0].cell}. "
