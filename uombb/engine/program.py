"""Preparing a workbook's formulas, and running them on its constants."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from uombb.common.cells import Address, Formula, Grid, Position, Value
from uombb.engine.affected import Readers
from uombb.engine.compiler import compiled, refusing
from uombb.engine.limits import MAX_TOKENS, Failure
from uombb.engine.relative import Relative, relative
from uombb.engine.run import UNKNOWN, Calculation
from uombb.engine.sheet import ROW_BITS, ROW_MASK, Compiled, SheetCells, key_of
from uombb.engine.values import finite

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


_ByPosition: TypeAlias = Mapping[str, dict[Position, Value]]


class _LastRun(NamedTuple):
    """By the names of the sheets in lower case: the constants, every value by its key, and the formulas' values."""

    constants: _ByPosition
    by_key: Mapping[str, dict[int, Value]]
    results: _ByPosition


class Program:
    """A workbook's formulas, prepared once to be run on many sets of constants.

    A name that belongs to one sheet is given as `Sheet!name`.
    """

    def __init__(
        self, formulas: Mapping[str, Mapping[Position, Formula]], names: Mapping[str, str] | None = None
    ) -> None:
        preparation = _Preparation()
        self._spellings = {sheet.lower(): sheet for sheet in formulas}
        self._sheets = {sheet.lower(): preparation.sheet(sheet, cells) for sheet, cells in formulas.items()}
        self._names = {_name_key(name): text.removeprefix("=") for name, text in (names or {}).items()}
        self._last: _LastRun | None = None

    def run(
        self, constants: Mapping[str, Mapping[Position, Value]], hidden_rows: HiddenRows | None = None
    ) -> Recalculation:
        """Recompute with these constants. One that stands in a formula's cell is ignored.

        A formula that cannot depend on any constant that has changed since the last run keeps its value.
        """
        import numpy as np

        spellings = {name.lower(): name for name in constants} | self._spellings
        given: dict[str, dict[Position, Value]] = {lower: {} for lower in spellings}
        given |= {name.lower(): dict(cells) for name, cells in constants.items()}
        last = self._last if self._last and self._last.constants.keys() == given.keys() else None
        known, due = self._known_and_due(given, last)
        run = Calculation(self._names)
        for lower, name in spellings.items():
            run.sheets[lower] = SheetCells(run, name, self._sheets.get(lower, {}), known[lower])
            run.sheets[lower].hidden_rows = (hidden_rows or {}).get(name, ())
        with np.errstate(all="ignore"):
            run.complete()
        results, by_key = {}, {}
        for lower, sheet in run.sheets.items():
            fresh = {(key & ROW_MASK, key >> ROW_BITS): sheet.get(key, UNKNOWN) for key in due.get(lower, ())}
            results[lower], by_key[lower] = (last.results[lower] if last else {}) | fresh, dict(sheet)
            sheet.areas.clear()
        run.sheets.clear()
        self._last = None if run.failures else _LastRun(given, by_key, results)
        return Recalculation({name: given[lower] | results[lower] for lower, name in spellings.items()}, run.failures)

    @cached_property
    def _readers(self) -> Readers:
        return Readers(self._sheets)

    def _known_and_due(
        self, given: _ByPosition, last: _LastRun | None
    ) -> tuple[dict[str, dict[int, Value]], Mapping[str, Iterable[int]]]:
        """Return, for each sheet, the values that stand already and the keys of the formulas to be calculated."""
        known = {lower: dict(last.by_key[lower]) if last else {} for lower in given}
        changed = {lower: _changes(last.constants[lower], cells) if last else cells for lower, cells in given.items()}
        for lower, positions in changed.items():
            for position in positions:
                if (key := key_of(*position)) not in self._sheets.get(lower, ()):
                    known[lower][key] = _as_value(given[lower].get(position))
        if last is None:
            return known, self._sheets
        due: dict[str, list[int]] = defaultdict(list)
        for sheet, keys in self._readers.affected_by(changed):
            due[sheet] += keys
            for key in keys:
                del known[sheet][key]
        return known, due


def _changes(before: Mapping[Position, Value], after: Mapping[Position, Value]) -> set[Position]:
    """Python takes TRUE for 1, so every boolean counts as changed."""
    found = {position for position, _ in before.items() ^ after.items()}
    for cells in (before, after):
        if bool in map(type, cells.values()):
            found.update(position for position, value in cells.items() if type(value) is bool)
    return found


def _as_value(constant: Value) -> Value:
    return finite(float(constant)) if isinstance(constant, float | int) and not isinstance(constant, bool) else constant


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
