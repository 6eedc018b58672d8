"""A workbook's values as saved, as recomputed and by the reference, and when two of them count as the same."""

import math
import zlib
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial

from uombb.common.cells import Address, CellError, Value
from uombb.generation.expected_values import (
    RELATIVE_TOLERANCE,
    agree,
    compliance_in,
    disagreements,
    formula_values,
    reference_values,
    results_in,
)
from uombb.model.entries import fault_in
from uombb.model.template import FieldValue, Inputs, SheetValues, Template
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.recomputing import by_template

SAVED_TOLERANCE = 1e-7
"""Of a value's size. Google Sheets saves ten digits, and programs differ in the last digits of Student's t."""

_ERRORS_AS_TEXT = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!")
"""As Google Sheets saves them."""

_NUDGE = 2e-14
_NUDGES = 4
_MARGIN = 5
_MANY = 500
"""So many wrong values, or error values, are not noise."""


def value_at(sheets: SheetValues, cell: Address) -> Value:
    return sheets[cell.sheet].get((cell.row, cell.column))


def same_value(saved: Value, recomputed: Value, tolerance: float = SAVED_TOLERANCE) -> bool:
    """Programs differ over which error they give, and put their own decimal mark into text."""
    if isinstance(recomputed, CellError):
        return isinstance(saved, CellError) or saved in _ERRORS_AS_TEXT
    if isinstance(saved, str) and isinstance(recomputed, str):
        return saved.replace(",", ".").split() == recomputed.replace(",", ".").split()
    return agree(saved, recomputed, floor=0, tolerance=tolerance)


class Expected:
    """What a sound copy of a template holds for some inputs, by its formulas and by the reference."""

    def __init__(self, template: Template, inputs: Inputs) -> None:
        self.template, self.inputs = template, inputs
        self._nudged: dict[tuple[int, float], SheetValues] = {}

    @cached_property
    def values(self) -> SheetValues:
        return formula_values(self.template, self.inputs)

    @cached_property
    def reference(self) -> Mapping[str, FieldValue]:
        """The reference's value for each field. It is empty where numbers such as 1e308 defeat its arithmetic."""
        try:
            return reference_values(self.template, self.inputs)
        except (ArithmeticError, ValueError):
            return {}

    @property
    def results(self) -> dict[str, FieldValue]:
        return results_in(self.template, self.reference)

    @property
    def compliance(self) -> str:
        return compliance_in(self.template, self.reference)

    @cached_property
    def departures(self) -> dict[Address, Value]:
        """The reference's value for each cell where the formulas give another."""
        found = disagreements(self.template, self.values, self.reference, floor=0)
        return self.beyond_noise({each.address: each.expected for each in found})

    def beyond_noise(self, claims: Mapping[Address, Value]) -> dict[Address, Value]:
        """Those of these values that rounding error cannot explain."""
        return beyond_noise(claims, self.values, self._nudged_values)

    def _nudged_values(self, attempt: int, size: float) -> SheetValues:
        def nudge(key: str, row: int, value: Value) -> Value:
            item = self.template.layout.inputs[key].input
            if item is None or item.type != "number" or not isinstance(value, float):
                return value
            moved = nudged(value, f"{attempt} {key} {row}", size)
            return value if fault_in(item, self.template, moved) else moved

        if (attempt, size) not in self._nudged:
            inputs: Inputs = {
                key: [nudge(key, *each) for each in enumerate(entry)]
                if isinstance(entry, list)
                else nudge(key, 0, entry)
                for key, entry in self.inputs.items()
            }
            self._nudged[attempt, size] = formula_values(self.template, inputs)
        return self._nudged[attempt, size]


def nudged(number: float, seed: str, size: float) -> float:
    """The number changed by up to `size` of itself, up or down as the seed has it."""
    chance = zlib.crc32(seed.encode()) * 2654435761 % 2**32 / 2**31 - 1
    return number * (1 + size * math.copysign(0.5 + abs(chance) / 2, chance))


def beyond_noise(
    claims: Mapping[Address, Value], exact: SheetValues, with_nudges: Callable[[int, float], SheetValues]
) -> dict[Address, Value]:
    """Those of the `claims` that are further from the `exact` values than rounding error can explain.

    No fixed floor suits both a bias of 1e-17 and results of 1e-6. So each cell's noise is measured, by how far it
    moves when the inputs are nudged in their last digits. Noise grows with the nudge. A move that does not is a
    step, as where a formula asks whether k is exactly 2, and explains only the value that it steps to.
    """
    left: dict[Address, Value] = {at: claim for at, claim in claims.items() if not isinstance(claim, CellError)}
    for attempt in range(_NUDGES if len(claims) - len(left) <= _MANY else 0):
        if not left:
            break
        moved = with_nudges(attempt, _NUDGE)
        left = {
            at: claim for at, claim in left.items() if not same_value(claim, value_at(moved, at), RELATIVE_TOLERANCE)
        }
        left = _without_noise(left, exact, moved, partial(with_nudges, attempt, 100 * _NUDGE))
        # The engine makes 0 of a difference in the last bits, even a nudged one. Inside a function, Excel keeps it.
        zeros = {at: claim for at, claim in left.items() if value_at(exact, at) == 0 and _may_be_a_zero(claim)}
        if zeros and not attempt:
            real = _without_noise(zeros, exact, with_nudges(0, 100 * _NUDGE), partial(with_nudges, 0, 10_000 * _NUDGE))
            left = {at: claim for at, claim in left.items() if at in real or at not in zeros}
        # Once some values are plainly wrong, further nudges would only take time.
        if len(left) > _MANY or any(
            _far(claim, value_at(exact, at), value_at(moved, at)) for at, claim in left.items()
        ):
            break
    return {at: claim for at, claim in claims.items() if at in left or isinstance(claim, CellError)}


def _may_be_a_zero(claim: Value) -> bool:
    return isinstance(claim, float) and abs(claim) < 1e-4


def _without_noise(
    claims: Mapping[Address, Value], exact: SheetValues, moved: SheetValues, moved_further: Callable[[], SheetValues]
) -> dict[Address, Value]:
    near = [at for at, claim in claims.items() if _within(claim, value_at(exact, at), value_at(moved, at))]
    further = moved_further() if near else {}
    noise = {at for at in near if not agree(value_at(moved, at), value_at(further, at), floor=0)}
    return {at: claim for at, claim in claims.items() if at not in noise}


def _far(claim: Value, exact: Value, moved: Value) -> bool:
    if isinstance(claim, float) and isinstance(exact, float) and isinstance(moved, float):
        return 0 < 10_000 * abs(moved - exact) < min(abs(claim - exact), abs(exact))
    return False


def _within(claim: Value, exact: Value, moved: Value) -> bool:
    if isinstance(claim, float) and isinstance(exact, float) and isinstance(moved, float):
        return abs(claim - exact) <= _MARGIN * abs(moved - exact)
    return False


class WorkbookValues:
    """A file's values by their places in the template: as `saved`, by its `own` formulas, and as `expected`."""

    def __init__(self, matched: MatchedWorkbook, expected: Expected | None = None) -> None:
        self.matched, self.template = matched, matched.template
        self.expected = expected or Expected(matched.template, matched.inputs)
        self.saved = matched.saved
        diff = matched.diff
        self.intact = not (diff.changes or diff.strays or diff.structural_edits)
        """Whether its formulas, and all that they can read but the inputs, are the template's."""

    @cached_property
    def own(self) -> SheetValues:
        return (
            self.expected.values if self.intact else by_template(self.matched.recalculation.values, self.matched.diff)
        )

    def shown(self, cell: Address) -> Value:
        """What a reader may have seen. Where either the saved or the recomputed value is wrong, that one."""
        saved, own = value_at(self.saved, cell), value_at(self.own, cell)
        if saved is None or same_value(saved, value_at(self.expected.values, cell)):
            return own
        return saved

    def shown_field(self, key: str) -> FieldValue:
        cells: Iterable[Address] = (cell for run in self.template.layout.fields[key] for cell in run.addresses())
        sheet = self.template.layout.field(key).sheet
        return self.template.read(key, {sheet: {(cell.row, cell.column): self.shown(cell) for cell in cells}})
