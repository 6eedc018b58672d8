"""Cells, their addresses and their contents: the vocabulary that the other packages share."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple, TypeAlias


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error value, such as #DIV/0!."""

    text: str

    def __str__(self) -> str:
        return self.text


Value: TypeAlias = float | str | bool | CellError | None
"""What a cell holds. None is an empty cell, and a date is its serial number."""

Position: TypeAlias = tuple[int, int]
"""Row and column, each counted from 1."""


class Address(NamedTuple):
    """One cell of a workbook."""

    sheet: str
    row: int
    column: int

    @property
    def cell(self) -> str:
        return cell_name(self.row, self.column)

    def __str__(self) -> str:
        return f"{quote_sheet(self.sheet)}!{self.cell}"


class Formula(NamedTuple):
    """Formula text, without its `=`, as it reads in the cell at `row` and `column`.

    The cells of a filled-down column can share one Formula: each means it moved to its own position.
    """

    text: str
    row: int
    column: int


@dataclass
class Grid:
    """The contents of one sheet. For a formula cell, `values` holds its saved value, if it has one."""

    values: dict[Position, Value] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)


@cache
def column_letters(column: int) -> str:
    more, last = divmod(column - 1, 26)
    return (column_letters(more) if more else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def quote_sheet(name: str) -> str:
    """A sheet's name as a formula must spell it."""
    return name if name.isalpha() and name.isascii() else "'" + name.replace("'", "''") + "'"


_DAY_ZERO = date(1899, 12, 30)


def date_to_serial(day: date) -> float:
    """The serial number of a day after February 1900, in the 1900 date system."""
    return float(day.toordinal() - _DAY_ZERO.toordinal())


def serial_to_date(serial: float) -> date:
    return _DAY_ZERO + timedelta(days=int(serial))
