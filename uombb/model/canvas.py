"""A sheet while it is being laid out: its cells so far, and the room that their text needs."""

import re
import textwrap
from dataclasses import dataclass, field
from typing import Any

from uombb.model.definition import Block, Constant, Input, Output
from uombb.model.layout import Area, Greyed, Placed, PlacedChart, PlacedCheck, PlacedTable, Role

FORM_WIDTHS = (9.0, 22.0, *(11.0,) * 9)
"""The second column is wide enough for the names in a short list, whose cells are never merged."""

SUMMARY_WIDTHS = (9.0, 15.0, *(9.5,) * 9)
"""Narrower, so that a page to hand over is printed in larger type."""

FORM_COLUMNS = len(FORM_WIDTHS)
FIRST_FORM_ROW = 6
ROWS_SHOWN_BY_A_LINK = 16
"""A link selects several rows, so that the program scrolls to more than a block's title."""

COLUMN_WIDTH = 11.5
ROW_HEIGHT = 15.0
GUIDED_ROW_HEIGHT = 15.75
"""One pixel more than the usual height, which stops rows from resizing themselves."""

LINE_HEIGHT = 13.0
GUARD_HEIGHT = 3.0
_CHARACTERS_PER_WIDTH = 1.13
_CHARACTERS_IN_A_FIGURE = 7
_TOKEN = re.compile(r'"(?:[^"]|"")*"|\[[^\]]*\]|[(),&]')


def lines_needed(text: str, width: float) -> int:
    """How many lines `text` takes when wrapped in columns that total `width`."""
    room = max(1, int(width * _CHARACTERS_PER_WIDTH))
    return sum(max(1, len(textwrap.wrap(paragraph, room))) for paragraph in text.split("\n"))


def longest_result(formula: str) -> int:
    """Return about how many characters a formula's sentence can have: the longest choice at each IF, added up."""
    # For each open bracket: its longest argument so far, and the joined and the current parts of this argument.
    levels = [[0, 0, 0]]
    for token in _TOKEN.findall(formula):
        longest, joined, part = levels[-1]
        if token == "(":
            levels.append([0, 0, 0])
        elif token == ")":
            levels.pop()
            levels[-1][2] = max(levels[-1][2], longest, joined + part)
        elif token == ",":
            levels[-1] = [max(longest, joined + part), 0, 0]
        elif token == "&":
            levels[-1] = [longest, joined + part, 0]
        else:
            levels[-1][2] = max(part, len(token) - 2 if token[0] == '"' else _CHARACTERS_IN_A_FIGURE)
    return sum(levels[0])


@dataclass
class Canvas:
    """Formulas here are still written over names; `scopes` says in which table each is to be read.

    `ranges` are further names for formulas to use. Links are still names too, of the `anchors` on any sheet.
    """

    sheet: str
    cells: list[Placed] = field(default_factory=list)
    scopes: dict[tuple[int, int], str] = field(default_factory=dict)
    tables: list[PlacedTable] = field(default_factory=list)
    charts: list[PlacedChart] = field(default_factory=list)
    checks: list[PlacedCheck] = field(default_factory=list)
    guarded: dict[str, Area] = field(default_factory=dict)
    readings: dict[str, Placed] = field(default_factory=dict)
    row_numbers: dict[str, int] = field(default_factory=dict)
    ranges: dict[str, Area] = field(default_factory=dict)
    anchors: dict[str, Area] = field(default_factory=dict)
    greyed: list[Greyed] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)

    def put(self, row: int, column: int, role: Role, **details: Any) -> Placed:
        placed = Placed(self.sheet, row, column, role, **details)
        self.cells.append(placed)
        return placed

    def write(self, row: int, column: int, role: Role, text: str, **details: Any) -> None:
        """Place fixed words, or a formula where they start with `=`."""
        if text.startswith("="):
            self.put(row, column, role, formula=text[1:], **details)
        else:
            self.put(row, column, role, values=(text,) if text else (), **details)

    def write_wrapped(self, row: int, column: int, role: Role, text: str, width: int, **details: Any) -> None:
        self.write(row, column, role, text, width=width, **details)
        if not text.startswith("="):
            self.make_room(row, lines_needed(text, self.span_width(column, width)))

    def column_of(self, cells: list[Placed]) -> Area:
        """Return the range from the first of these cells down to the last."""
        return Area(self.sheet, cells[0].row, cells[0].column, cells[-1].row, cells[0].column)

    def span_width(self, column: int, width: int) -> float:
        return sum(self.widths[column - 1 : column - 1 + width])

    def make_room(self, row: int, lines: int) -> None:
        if lines > 1:
            self.heights[row] = max(self.heights.get(row, 0), lines * LINE_HEIGHT + 2)


def describe(block: Block, key: str, item: Input | Output | Constant) -> dict[str, Any]:
    """What a placed field keeps of its definition."""
    details: dict[str, Any] = {
        "key": key,
        "block": block.key,
        "label": item.label,
        "symbol": item.symbol,
        "unit": item.unit,
        "tint": item.tint if isinstance(item.tint, str) else block.tint,
    }
    if isinstance(item, Input):
        shows = {"number": "exact", "count": "exact", "date": "date"}.get(item.type, "prose")
        return {**details, "input": item, "shows": shows, "source": source_of(block)}
    return {**details, "shows": item.shows, "source": str(item.source or source_of(block))}


def source_of(block: Block) -> str:
    return str(block.sources[0])


def role_of(item: Input | Output | Constant) -> Role:
    if isinstance(item, Output):
        return "prominent" if item.prominent else "output"
    return "input" if isinstance(item, Input) else "constant"
