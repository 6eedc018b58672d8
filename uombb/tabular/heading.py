"""Finding the row of headings among titles, notes and data."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from uombb.tabular.text import Cell
from uombb.tabular.units import is_unit

Row: TypeAlias = Sequence[Cell]
Known: TypeAlias = Callable[[str], bool]
"""Whether the caller knows a heading."""

ROWS_SEARCHED = 100
_FIGURE = re.compile(r"[<>≤≥=' +−-]*[.,]?\d[\d.,:/ +-]*(?:[A-Za-z%]{1,9}[\d.,:/ +-]*Z?)?")


class Heading(NamedTuple):
    """A row that may hold the headings. The likelier of two is the greater."""

    score: int
    filled: int
    known: int
    has_data: bool
    place: int


def is_figure(cell: Cell) -> bool:
    """Whether a cell looks like a number or a date, as a heading seldom does."""
    return not isinstance(cell, str) or (len(cell) < 40 and bool(_FIGURE.fullmatch(cell)))


def is_filler(cell: Cell) -> bool:
    """Whether a cell is empty, or holds only the dashes that rule off a heading."""
    return isinstance(cell, str) and not cell.strip("-–—=_")


def bare_unit(cell: Cell) -> str:
    """The unit that a cell holds, in brackets or not, or else nothing."""
    text = cell.strip("()[] ") if isinstance(cell, str) else ""
    return text if is_unit(text) else ""


def is_unit_row(row: Row, known: Known) -> bool:
    """Whether a row holds units for the headings above it."""
    units = [cell for cell in row if bare_unit(cell)]
    others = [cell for cell in row[1:] if not is_filler(cell) and cell not in units]
    if any(map(is_figure, row)) or any(isinstance(cell, str) and known(cell) for cell in others):
        return False
    return len(units) > len(others) and [str(cell).lower() for cell in units] != ["ph"]


def find_heading(rows: Sequence[Row], known: Known) -> Heading | None:
    """The likeliest heading among the first rows, none of which is empty."""
    candidates = []
    for place, row in enumerate(rows[:ROWS_SEARCHED]):
        filled = [cell for cell in row if cell != ""]
        names = [cell for cell in filled if isinstance(cell, str) and not is_figure(cell)]
        if not names or is_unit_row(row, known):
            continue
        below = next((each for each in rows[place + 1 : place + 3] if not is_unit_row(each, known)), ())
        has_data = any(map(is_figure, below))
        recognised = sum(map(known, names))
        score = 2 * recognised + 3 * (has_data and len(filled) > 1) - 4 * min(len(filled) - len(names), 2)
        candidates.append(Heading(score, len(filled), recognised, has_data, place))
    return max(candidates, key=lambda each: (each.score, each.filled), default=None)
