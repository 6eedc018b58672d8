"""Which cells read which, so that a cause can be told from its echoes."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from uombb.common.cells import Address, Formula
from uombb.engine import Reference, names_used, references, text_at
from uombb.model.layout import Layout, Placed
from uombb.verification.match.pattern import Pattern

_SHEET = r"(?:'[^']+'!|\w+!)?"
_SINGLE_INPUT = re.compile(rf"INDEX\(({_SHEET}\$?[A-Z]+\$?\d+):\$?[A-Z]+\$?\d+,1,2\)")
_ROW_OF_LIST = re.compile(rf"INDEX\(({_SHEET}\$[A-Z]+)\$(\d+):(\$[A-Z]+)\$\d+,(\$[A-Z]+\d+)\+1")
_WIDEST = 256


class _RangeReading(NamedTuple):
    """The `rows` cells from `first` downwards each read `cells`, moved down as they are."""

    first: Address
    rows: int
    cells: Reference

    def steps(self, row: int) -> range:
        """Which of them, counted from 0, read this row."""
        cells, low, high = self.cells, 0, self.rows - 1
        if not cells.first_row_absolute:
            high = min(high, row - cells.first_row)
        elif row < cells.first_row:
            return range(0)
        if not cells.last_row_absolute:
            low = max(low, row - cells.last_row)
        elif row > cells.last_row:
            return range(0)
        return range(low, high + 1)


class Dependence:
    def __init__(self, readings: Iterable[_RangeReading]) -> None:
        self._by_column: dict[tuple[str, int], list[_RangeReading]] = defaultdict(list)
        for reading in readings:
            cells = reading.cells
            for column in range(cells.first_column, min(cells.last_column, cells.first_column + _WIDEST) + 1):
                self._by_column[cells.sheet.lower(), column].append(reading)

    def readers(self, cells: Iterable[Address]) -> set[Address]:
        """The formula cells that read any of these."""
        return set(self._readers(cells, set()))

    def is_read(self, cell: Address) -> bool:
        return any(reading.steps(cell.row) for reading in self._by_column.get((cell.sheet.lower(), cell.column), ()))

    def downstream(self, cells: Iterable[Address], through: Container[Address] | None = None) -> set[Address]:
        """The cells that depend on these by any number of steps, if need be only `through` some cells."""
        found: set[Address] = set()
        followed: set[tuple[Address, range]] = set()
        latest = set(cells)
        while latest:
            readers = set(self._readers(latest, followed)) - found
            found |= readers
            latest = readers if through is None else {cell for cell in readers if cell in through}
        return found

    def _readers(self, cells: Iterable[Address], followed: set[tuple[Address, range]]) -> Iterator[Address]:
        for sheet, row, column in cells:
            for reading in self._by_column.get((sheet.lower(), column), ()):
                first, steps = reading.first, reading.steps(row)
                if steps and (first, steps) not in followed:
                    followed.add((first, steps))
                    yield from (Address(first.sheet, first.row + step, first.column) for step in steps)


def dependence_in(pattern: Pattern) -> Dependence:
    """As the references say, those of defined names included."""
    names = {name.lower(): text for name, text in pattern.names.items()}
    readings = []
    for run in pattern.runs:
        first = Address(run.sheet, *run.positions[0])
        texts = [text_at(run.formula, *run.positions[0]), *(names.get(n.lower(), "") for n in names_used(run.formula))]
        readings += [_RangeReading(first, len(run.positions), cells) for cells in _references(",".join(texts), first)]
    return Dependence(readings)


@lru_cache(maxsize=8)
def _dependence_among(cells: tuple[Placed, ...]) -> Dependence:
    formulas = (placed for placed in cells if placed.formula)
    return Dependence(_RangeReading(each.address, each.rows, read) for each in formulas for read in _cells_read(each))


def dependence_of(layout: Layout) -> Dependence:
    """Cell by cell, although a template reaches each input through INDEX of a whole range around it."""
    return _dependence_among(layout.cells)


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
