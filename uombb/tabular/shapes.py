"""What a cell looks like, whatever its column is called: missing, a figure or text."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple, TypeAlias

from uombb.tabular.text import Cell
from uombb.tabular.units import is_unit

Row: TypeAlias = Sequence[Cell]

MISSING = frozenset(("", "NA", "NaN", "nan", "NULL", "null"))
"""What programs write for an empty cell. The case counts, since Na is sodium."""

_NOTHING = MISSING | {"N/A", "n/a", "n.a.", "N.A.", "na", "None", "#N/A", "#DIV/0!", "#VALUE!", "#REF!"}
_NOT_MEASURED = re.compile(r"[<>≤≥]=?[^=].*|n\.?d\.?|bdl", re.IGNORECASE)
_NUMBER = re.compile(r"[=' +−–-]*[.,]?\d[\d.,' ’]*(?:[eE][-+]?\d+)? ?(.*)")
_CALENDAR = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun"
_ENDINGS = "uary|ruary|ch|il|e|y|ust|t|tember|ober|ember|day|sday|nesday|rsday|urday"
_MOMENT = re.compile(
    rf"'?(?:[\d.,:/ +-]|(?:{_CALENDAR})(?:{_ENDINGS})?|(?<=[\d ])(?:[ap]m|t|z|utc|gmt|bst|st|nd|rd|th|at))+",
    re.IGNORECASE,
)
_DATE = re.compile(r"\w+[-/. ]+\w+[-/., ]+\d")
_LONGEST_FIGURE = 48


def is_filler(cell: Cell) -> bool:
    """Whether a cell is empty, or holds only the dashes that rule off a heading."""
    return isinstance(cell, str) and not cell.strip("-–—=_")


def says_nothing(cell: Cell) -> bool:
    """Whether a cell is empty, or holds a mark such as n/a that stands for no value."""
    return cell in _NOTHING or is_filler(cell)


def is_not_measured(cell: Cell) -> bool:
    """Whether a cell stands in for a result that is out of range, as <0.05 and ND do."""
    return isinstance(cell, str) and cell != "Nd" and bool(_NOT_MEASURED.fullmatch(cell))


def is_figure(cell: Cell) -> bool:
    """Whether a cell looks like a result, a date or a time, as a heading seldom does."""
    if not isinstance(cell, str):
        return True
    if len(cell) > _LONGEST_FIGURE:
        return False
    if (number := _NUMBER.fullmatch(cell)) and (not number[1] or is_unit(number[1])):
        return True
    return is_not_measured(cell) or (bool(_MOMENT.fullmatch(cell)) and any(map(str.isdigit, cell)))


def is_date(cell: Cell) -> bool:
    """Whether a cell looks like a date."""
    return isinstance(cell, datetime) or (isinstance(cell, str) and is_figure(cell) and bool(_DATE.match(cell)))


def bare_unit(cell: Cell) -> str:
    """Return the unit that a cell holds, in brackets or not, or else nothing."""
    text = cell.strip("()[] ") if isinstance(cell, str) else ""
    return text if is_unit(text) else ""


def texts_of(row: Row) -> dict[int, str]:
    """Return the cells of a row that hold words, by column."""
    return {
        column: cell
        for column, cell in enumerate(row)
        if isinstance(cell, str) and not says_nothing(cell) and not is_figure(cell)
    }


class Shape(NamedTuple):
    """The columns that some rows fill, and those among them that hold mostly figures."""

    filled: frozenset[int]
    figures: frozenset[int]

    @classmethod
    def of(cls, rows: Iterable[Row]) -> "Shape":
        excess: dict[int, int] = {}
        for row in rows:
            for column, cell in enumerate(row):
                if not says_nothing(cell):
                    excess[column] = excess.get(column, 0) + (1 if is_figure(cell) else -1)
        return cls(frozenset(excess), frozenset(column for column, count in excess.items() if count >= 0))

    def is_like(self, other: "Shape") -> bool:
        """Whether the two could be rows of one table: most of their columns hold the same kind of thing."""
        agreeing = (self.filled & other.filled) - (self.figures ^ other.figures)
        return bool(self.figures & other.figures) and 3 * len(agreeing) >= 2 * len(self.filled | other.filled)
