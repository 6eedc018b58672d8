"""One recalculation: the order of the cells, loops among them, and the bounds on stack and work.

A cell is calculated when it is first read, so no graph of dependencies is needed, and only a loop that is
really followed counts as circular. Where that recursion would run deep it is unwound, and the waiting cells
are taken up again from the innermost outwards.
"""

from collections.abc import Mapping
from itertools import filterfalse

from uombb.common.cells import Address, Formula, Value
from uombb.engine.blocks import Operand
from uombb.engine.compiler import compiled
from uombb.engine.limits import MAX_NESTING, MAX_WORK, METER, Exhausted, Failure, Meter, Refusal, spend
from uombb.engine.relative import relative
from uombb.engine.sheet import Compiled, SheetCells
from uombb.engine.tree import DefinedName
from uombb.engine.values import NAME, NUM, REF

UNKNOWN = NUM
"""The value of a cell that a limit left uncalculated."""

_ERRORS = {"syntax": NAME, "unknown_function": NAME, "circular": REF, "external": REF, "limit": UNKNOWN}
_LEVELS_FOR_A_CELL = 3
_MAX_LEVELS = MAX_NESTING + _LEVELS_FOR_A_CELL
_STEPS_TO_PARSE_A_CHARACTER = 100


class _TooDeep(Exception):
    """Unwinds the stack, and leaves the cells that were on it waiting."""


class Calculation:
    def __init__(self, names: Mapping[tuple[str | None, str], str]) -> None:
        self.sheets: dict[str, SheetCells] = {}
        self.failures: dict[Address, Failure] = {}
        self._names = names
        self._compiled_names: dict[tuple[str, bool], Compiled] = {}
        self._meter = Meter()
        self._waiting: list[tuple[SheetCells, int]] = []
        self._outermost = 0
        self._levels = 0

    def complete(self) -> None:
        """Calculate every formula, or as many as the limit on work allows."""
        token = METER.set(self._meter)
        try:
            for sheet in self.sheets.values():
                for key in filterfalse(sheet.__contains__, sheet.formulas):
                    try:
                        self.evaluate(sheet, key, sheet.formulas[key])
                    except _TooDeep:
                        self._resume()
        except Exhausted:
            sheet, key = self._waiting[-1]
            detail = f"the workbook needs more than {MAX_WORK:,} steps"
            self.failures[sheet.address(key)] = Failure("limit", detail)
        finally:
            METER.reset(token)
            self._waiting.clear()

    def _resume(self) -> None:
        while self._waiting:
            sheet, key = self._waiting.pop()
            sheet.active.remove(key)
            self._levels, self._outermost = 0, len(self._waiting)
            try:
                self.evaluate(sheet, key, sheet.formulas[key])
            except _TooDeep:
                continue

    def evaluate(self, sheet: SheetCells, key: int, compiled: Compiled) -> Value:
        active, waiting, meter, levels = sheet.active, self._waiting, self._meter, self._levels
        if key in active:
            raise Refusal("circular", f"it depends on itself through {sheet.address(key)}")
        evaluate, depth, steps, _, _ = compiled
        active.add(key)
        waiting.append((sheet, key))
        meter.left -= steps
        if meter.left < 0:
            raise Exhausted
        self._levels = deeper = levels + depth + _LEVELS_FOR_A_CELL
        if deeper > _MAX_LEVELS:
            raise _TooDeep
        value: Value
        try:
            value = evaluate(sheet, key)  # type: ignore[assignment]
        except Refusal as refusal:
            self.failures[sheet.address(key)] = refusal.failure
            value = _ERRORS[refusal.failure.reason]
        sheet[key] = value = 0.0 if value is None else value
        self._levels = levels
        waiting.pop()
        active.remove(key)
        return value

    def evaluate_name(self, name: DefinedName, sheet: SheetCells, key: int, general: bool) -> Operand:
        text = self._names.get((name.sheet or sheet.name.lower(), name.name))
        if text is None and (text := self._names.get((None, name.name))) is None:
            return NAME
        evaluate, depth, steps, _, _ = self._compile_name(text, general)
        spend(steps + 5)
        levels = self._levels
        self._levels += depth + 1
        if self._levels > _MAX_LEVELS:
            if len(self._waiting) > self._outermost + 1:
                raise _TooDeep
            raise Refusal("limit", f"the name {name.name} is nested more than {MAX_NESTING} deep, or in itself")
        result = evaluate(sheet, key)
        self._levels = levels
        return result

    def _compile_name(self, text: str, general: bool) -> Compiled:
        """A name's relative references are stored as they would read in A1."""
        if (text, general) not in self._compiled_names:
            spend(len(text) * _STEPS_TO_PARSE_A_CHARACTER)
            self._compiled_names[text, general] = compiled(relative(Formula(text, 1, 1), ""), general)
        return self._compiled_names[text, general]
