"""Preparing a workbook's formulas, and running them on its constants."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from uombb.common.cells import Address, Formula, Grid, Position, Value
from uombb.engine.compiler import compiled, refusing
from uombb.engine.limits import MAX_TOKENS, Failure
from uombb.engine.relative import Relative, relative
from uombb.engine.run import UNKNOWN, Calculation
from uombb.engine.sheet import Compiled, SheetCells, key_of

HiddenRows: TypeAlias = Mapping[str, Container[int]]
"""The hidden rows of each sheet, which only SUBTOTAL heeds."""


@dataclass(frozen=True)
class Recalculation:
    """Every constant and every formula's recomputed value, by sheet, and the cells that could not be done."""

    values: dict[str, dict[Position, Value]]
    failures: dict[Address, Failure]


def recalculate(
    grids: Mapping[str, Grid], names: Mapping[str, str] | None = None, hidden_rows: HiddenRows | None = None
) -> Recalculation:
    """Recompute every formula, ignoring saved values. `names` gives the formula text of each defined name."""
    program = Program({sheet: grid.formulas for sheet, grid in grids.items()}, names)
    return program.run({sheet: grid.values for sheet, grid in grids.items()}, hidden_rows)


class Program:
    """A workbook's formulas, prepared once to be run on many sets of constants.

    A name that belongs to one sheet is given as `Sheet!name`.
    """

    def __init__(
        self, formulas: Mapping[str, Mapping[Position, Formula]], names: Mapping[str, str] | None = None
    ) -> None:
        preparation = _Preparation()
        self._sheets = {sheet: preparation.sheet(sheet, cells) for sheet, cells in formulas.items()}
        self._positions = {
            sheet: [(position, key_of(*position)) for position in cells] for sheet, cells in formulas.items()
        }
        self._names = {_name_key(name): text.removeprefix("=") for name, text in (names or {}).items()}

    def run(
        self, constants: Mapping[str, Mapping[Position, Value]], hidden_rows: HiddenRows | None = None
    ) -> Recalculation:
        """Recompute with these constants. One that stands in a formula's cell is ignored."""
        import numpy as np

        run = Calculation(self._names)
        spellings = {name.lower(): name for name in (*constants, *self._sheets)}
        given = {name.lower(): cells for name, cells in constants.items()}
        for lower, name in spellings.items():
            run.sheets[lower] = SheetCells(run, name, self._sheets.get(name, {}), given.get(lower, {}))
            run.sheets[lower].hidden_rows = (hidden_rows or {}).get(name, ())
        with np.errstate(all="ignore"):
            run.complete()
        values = {}
        for lower, sheet in run.sheets.items():
            found = values[sheet.name] = dict(given.get(lower, {}))
            for position, key in self._positions.get(sheet.name, ()):
                found[position] = sheet.get(key, UNKNOWN)
            sheet.areas.clear()
        run.sheets.clear()
        return Recalculation(values, run.failures)


def _name_key(name: str) -> tuple[str | None, str]:
    sheet, _, bare = name.lower().rpartition("!")
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    return sheet or None, bare


class _Preparation:
    """Compiles the sheets of one workbook, within the limit on their tokens."""

    def __init__(self) -> None:
        self._left = MAX_TOKENS
        self._seen: dict[str, Compiled] = {}
        self._refused = False

    def sheet(self, name: str, formulas: Mapping[Position, Formula]) -> dict[int, Compiled]:
        """The formulas by key, column after column, which is most often the order that they need."""
        cells: dict[int, Compiled] = {}
        latest: dict[int, tuple[Formula, Relative, Compiled]] = {}
        for (row, column), formula in formulas.items():
            above = latest.get(column)
            if above is not None and (
                above[0] is formula or (above[0].column == formula.column and above[1].reads(formula.text, formula.row))
            ):
                cells[key_of(row, column)] = above[2]
            elif self._left < 0:
                cells[key_of(row, column)] = self._refuse()
            else:
                meaning = relative(formula, name)
                ready = cells[key_of(row, column)] = self._compile(meaning)
                latest[column] = formula, meaning, ready
        return {key: cells[key] for key in sorted(cells)}

    def _compile(self, meaning: Relative) -> Compiled:
        if meaning.key in self._seen:
            self._left -= meaning.size // 8
        else:
            self._left -= meaning.size
            self._seen[meaning.key] = compiled(meaning)
        return self._seen[meaning.key]

    def _refuse(self) -> Compiled:
        """The first formula past the limit carries the failure, and the others only its error value."""
        if self._refused:
            return _NOT_PREPARED
        self._refused = True
        detail = f"the workbook's formulas come to more than {MAX_TOKENS:,} tokens"
        return refusing(Failure("limit", detail))


_NOT_PREPARED = Compiled(lambda sheet, key: UNKNOWN, 1, 1)
