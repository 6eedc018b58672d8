"""Which cells read which, so that a cause can be told from its echoes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from uombb.common.cells import Address, Formula
from uombb.engine import Reference, names_used, references, text_at
from uombb.model.layout import Layout, Placed
from uombb.verification.match.pattern import Pattern

_SHEET = r"(?:'[^']+'!|\w+!)?"
_SINGLE_INPUT = re.compile(rf"INDEX\(({_SHEET}\$?[A-Z]+\$?\d+):\$?[A-Z]+\$?\d+,1,2\)")
_ROW_OF_LIST = re.compile(rf"INDEX\(({_SHEET}\$[A-Z]+)\$(\d+):(\$[A-Z]+)\$\d+,(\$[A-Z]+\d+)\+1")
_WIDEST = 256

_Column: TypeAlias = tuple[str, int]
_Rows: TypeAlias = int
"""A set of rows, as the bits of a number. A whole column of a list is then followed in one step."""


def _rows_from(first: int, last: int) -> _Rows:
    return (1 << last + 1) - (1 << first) if first <= last else 0


class _RangeReading(NamedTuple):
    """The `rows` cells from `first` downwards each read `cells`, moved down as they are."""

    first: Address
    rows: int
    cells: Reference

    def readers(self, read: _Rows) -> _Rows:
        """Return the rows of those of them that read any of these rows."""
        cells, row, last = self.cells, self.first.row, self.first.row + self.rows - 1
        lowest = cells.last_row + (0 if cells.last_row_absolute else self.rows - 1)
        read = read >> cells.first_row << cells.first_row
        if read.bit_length() > lowest + 1:
            read &= (1 << lowest + 1) - 1
        if not read:
            return 0
        if cells.first_row_absolute or cells.last_row_absolute or self.rows == 1:
            top, bottom = (read & -read).bit_length() - 1, read.bit_length() - 1
            start = row if cells.last_row_absolute else row + max(0, top - cells.last_row)
            return _rows_from(start, last if cells.first_row_absolute else min(last, row + bottom - cells.first_row))
        steps, height, covered = read >> cells.first_row, cells.last_row - cells.first_row + 1, 1
        while covered < height:
            steps |= steps >> min(covered, height - covered)
            covered *= 2
        return steps << row & _rows_from(row, last)


def _by_column(cells: Iterable[Address]) -> dict[_Column, _Rows]:
    columns: dict[_Column, _Rows] = defaultdict(int)
    for sheet, row, column in cells:
        columns[sheet, column] |= 1 << row
    return columns


def _cells_in(columns: Mapping[_Column, _Rows]) -> set[Address]:
    return {
        Address(sheet, row, column)
        for (sheet, column), rows in columns.items()
        for row, bit in enumerate(reversed(f"{rows:b}"))
        if bit == "1"
    }


class Dependence:
    """Which formula cells read which cells."""

    def __init__(self, readings: Iterable[_RangeReading]) -> None:
        self._readings: dict[_Column, list[_RangeReading]] = defaultdict(list)
        for reading in readings:
            cells = reading.cells
            for column in range(cells.first_column, min(cells.last_column, cells.first_column + _WIDEST) + 1):
                self._readings[cells.sheet.lower(), column].append(reading)

    def readers(self, cells: Iterable[Address]) -> set[Address]:
        """Return the formula cells that read any of these."""
        return _cells_in(self._readers(_by_column(cells)))

    def readers_among(self, candidates: Iterable[Address]) -> Callable[[Iterable[Address]], set[Address]]:
        """Return a function like `readers` that gives only the `candidates`, and is quick to call many times."""
        wanted = _by_column(candidates)
        some = Dependence(())
        for column, readings in self._readings.items():
            some._readings[column] = [each for each in readings if (each.first.sheet, each.first.column) in wanted]

        @cache
        def cells_in(*columns: tuple[_Column, _Rows]) -> set[Address]:
            return _cells_in(dict(columns))

        def readers(cells: Iterable[Address]) -> set[Address]:
            found = some._readers(_by_column(cells)).items()
            return cells_in(*((column, rows & wanted[column]) for column, rows in found if rows & wanted[column]))

        return readers

    def is_read(self, cell: Address) -> bool:
        column = cell.sheet.lower(), cell.column
        return cell.row <= self._lowest_read.get(column, 0) and bool(self._readers(_by_column([cell])))

    @cached_property
    def _lowest_read(self) -> dict[_Column, int]:
        """A bound that answers at once for the great many cells that someone may add below the template's."""
        return {
            column: max((each.cells.last_row + each.rows for each in readings), default=0)
            for column, readings in self._readings.items()
        }

    def downstream(self, cells: Iterable[Address], through: Iterable[Address] | None = None) -> set[Address]:
        """Return the cells that depend on these by any number of steps, if need be only `through` some cells."""
        allowed = None if through is None else _by_column(through)
        found: dict[_Column, _Rows] = defaultdict(int)
        latest = _by_column(cells)
        while latest:
            readers, latest = self._readers(latest), {}
            for column, rows in readers.items():
                if onward := rows & ~found[column] & (-1 if allowed is None else allowed[column]):
                    latest[column] = onward
                found[column] |= rows
        return _cells_in(found)

    def _readers(self, columns: Mapping[_Column, _Rows]) -> dict[_Column, _Rows]:
        found: dict[_Column, _Rows] = defaultdict(int)
        for (sheet, column), read in columns.items():
            for reading in self._readings.get((sheet.lower(), column), ()):
                if rows := reading.readers(read):
                    found[reading.first.sheet, reading.first.column] |= rows
        return found


def dependence_in(pattern: Pattern) -> Dependence:
    """As the references say, those of defined names included."""
    names = {name.lower(): text for name, text in pattern.names.items()}
    readings = []
    for run in pattern.runs:
        first = Address(run.sheet, *run.positions[0])
        texts = [text_at(run.formula, *run.positions[0]), *(names.get(n.lower(), "") for n in names_used(run.formula))]
        readings += [_RangeReading(first, len(run.positions), cells) for cells in _references(",".join(texts), first)]
    return Dependence(readings)


@dataclass(frozen=True)
class _Known:
    """A layout as the key of a cache. It goes by its identity, since hashing its cells would take milliseconds."""

    identity: int
    layout: Layout = field(compare=False)


@lru_cache(maxsize=8)
def _dependence_in_layout(known: _Known) -> Dependence:
    formulas = (placed for placed in known.layout.cells if placed.formula)
    return Dependence(_RangeReading(each.address, each.rows, read) for each in formulas for read in _cells_read(each))


def dependence_of(layout: Layout) -> Dependence:
    """Cell by cell, although a template reaches each input through INDEX of a whole range around it."""
    return _dependence_in_layout(_Known(id(layout), layout))


def _cells_read(placed: Placed) -> list[Reference]:
    def one_row(match: re.Match[str]) -> str:
        row = int(match[2]) + 1 + (placed.index or 0)
        return f"INDEX({match[1]}{row}:{match[3]}{row},{match[4]}"

    text = _ROW_OF_LIST.sub(one_row, placed.formula)
    guards = _references(",".join(_SINGLE_INPUT.findall(text)), placed.address)
    inputs = (each._replace(first_column=each.first_column + 1, last_column=each.first_column + 1) for each in guards)
    return [*inputs, *_references(_SINGLE_INPUT.sub("0", text), placed.address)]


def _references(text: str, at: Address) -> Sequence[Reference]:
    return list(dict.fromkeys(references(Formula(text, at.row, at.column), at.sheet)))
