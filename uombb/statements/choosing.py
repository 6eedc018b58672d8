"""Which row of a register applies to a result."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from uombb.common.errors import UombbError
from uombb.common.spelling import nearest
from uombb.reference.statistics import within
from uombb.reference.units import conversion, same_units
from uombb.register.table import Line, folded
from uombb.register.wording import shown
from uombb.tabular.units import spell_unit

_NUMBER = r"\d+(?:\.\d+)?"
_RANGE = re.compile(
    rf"(?:(?:from )?(?P<low>{_NUMBER}) ?(?:to|[-–]) ?(?P<high>{_NUMBER})"
    rf"|(?:up to|below|[<≤]=?) ?(?P<most>{_NUMBER})|(?:above|over|[>≥]=?) ?(?P<least>{_NUMBER})) ?(?P<units>.*)"
)
_FARTHEST = 2
"""An absolute estimate is used within this factor of its level (our reading of Blue Book A6.2)."""


def is_ph(line: Line) -> bool:
    """Return whether a row is for pH, whose absolute U holds over the whole scale."""
    return line.row.asked.is_ph or folded(line.text("determinand")) in ("ph", "ph value")


@dataclass(frozen=True)
class SampleResult:
    """A measured value, and what is known of it. Empty text is what is not known."""

    value: float
    determinand: str = ""
    matrix: str = ""
    range: str = ""
    units: str = ""
    day: date = field(default_factory=date.today)

    def factor_to(self, line: Line) -> float:
        """What turns this result into the units of a row."""
        if not (self.units and line.units):
            return 1.0
        limit = line.row.asked.limit
        factor = conversion(spell_unit(self.units), spell_unit(line.units), limit.species if limit else None)
        if factor is None:
            raise UombbError(
                f"The result is in {self.units}, which cannot be converted to the {line.units} of its row."
            )
        return factor

    def in_units_of(self, line: Line) -> float:
        return self.value * self.factor_to(line)

    def is_low(self, line: Line) -> bool:
        """Whether it is close enough to a row's LoQ for its uncertainty to be absolute."""
        return line.row.loq is not None and within(self.in_units_of(line), line.row.low_limit)

    def is_below_loq(self, line: Line) -> bool:
        return line.row.loq is not None and not within(line.row.loq, max(self.in_units_of(line), math.ulp(0)))

    def is_covered_by(self, line: Line) -> bool:
        """Whether a row says anything of it. An absolute estimate, pH apart, holds only near where it was made."""
        row, value = line.row, self.in_units_of(line)
        if not line.absolute or is_ph(line) or self.is_below_loq(line):
            return True
        if row.is_low_range:
            return self.is_low(line)
        if row.level is None or abs(value - row.level) <= (row.expanded or 0):
            return True
        return value * row.level > 0 and within(value / row.level, _FARTHEST) and within(row.level / value, _FARTHEST)

    def is_in_range(self, line: Line) -> bool | None:
        """Whether it is in a row's range, where the words of that range can be understood."""
        match = _RANGE.fullmatch(folded(line.text("range")))
        if not match or (match["units"] and not same_units(match["units"], line.units)):
            return None
        low, high = match["low"] or match["least"] or -math.inf, match["high"] or match["most"] or math.inf
        return float(low) <= float(f"{self.in_units_of(line):.12g}") <= float(high)


def line_for(result: SampleResult, lines: Sequence[Line]) -> Line:
    """The one estimate that applies. Where that is in doubt, the error says what would settle it."""
    lines = _of_determinand(result.determinand, lines)
    name = lines[0].text("determinand") or "the determinand"
    lines = [line for line in lines if line.span[0] <= result.day <= line.span[1]]
    if not lines:
        raise UombbError(f"No estimate for {name} applies on {result.day}. Check its dates, and that of the result.")
    lines = _narrowed(lines, "matrix", result.matrix, name)
    _require_one(lines, "matrix", name)
    lines = _narrowed(lines, "range", result.range, name)
    if unfinished := [line for line in lines if not line.row.estimate and result.is_in_range(line) is not False]:
        raise UombbError(f"There is no U for {name} in row {unfinished[0].name}. Complete that estimate.")
    lines = _for_level(result, [line for line in lines if line.row.estimate], name)
    if len(lines) > 1 and None not in (fits := [result.is_in_range(line) for line in lines]):
        lines = [line for line, fit in zip(lines, fits, strict=True) if fit] or lines
        if any(fits) and len({line.identity for line in lines}) == len(lines):
            return max(lines, key=lambda line: line.row.expanded or 0)  # Where ranges meet, the more cautious.
    _require_one(lines, "range", name)
    if len(lines) > 1:
        raise UombbError(f"Rows {lines[0].name} and {lines[1].name} both apply. End one of them in the register.")
    return lines[0]


def _of_determinand(name: str, lines: Sequence[Line]) -> list[Line]:
    names = list(dict.fromkeys(line.text("determinand") for line in lines))
    if not lines:
        raise UombbError("The register has no rows.")
    if not name:
        if len({folded(each) for each in names}) > 1:
            raise UombbError(f"The register has several determinands. Name one, such as '{names[0]}'.")
        return list(lines)
    for key in ("determinand", "parameter"):
        found = [line for line in lines if folded(line.text(key)) == folded(name)]
        if len({line.subject[0] for line in found}) == 1:
            return found
    raise UombbError(f"The register has no determinand '{name}'. The nearest is '{nearest(name, names)}'.")


def _listed(lines: Sequence[Line], key: str) -> str:
    return ", ".join(dict.fromkeys(f"'{line.text(key)}'" for line in lines))


def _narrowed(lines: list[Line], key: str, wanted: str, name: str) -> list[Line]:
    """The rows for a matrix or a range, or else those that name none."""
    if not wanted:
        return lines
    for text in (folded(wanted), ""):
        if found := [line for line in lines if folded(line.text(key)) == text]:
            return found
    raise UombbError(f"{name} has no estimate for the {key} '{wanted}', only for {_listed(lines, key)}.")


def _require_one(lines: Sequence[Line], key: str, name: str) -> None:
    if len({folded(line.text(key)) for line in lines}) > 1:
        raise UombbError(f"{name} has estimates for {_listed(lines, key)}. Say which {key} applies.")


def _for_level(result: SampleResult, lines: list[Line], name: str) -> list[Line]:
    """Of the estimates that hold: those made for the low range, or else relative ones, as far as there is a choice."""
    holding = [line for line in lines if result.is_covered_by(line)]
    if not holding:
        raise UombbError(_out_of_reach(result, lines, name))
    if made_for_it := [line for line in holding if line.row.is_low_range or (line.absolute and is_ph(line))]:
        return made_for_it
    if not any(line.row.loq for line in holding):
        return holding
    return [line for line in holding if not line.absolute] or holding


def _out_of_reach(result: SampleResult, lines: list[Line], name: str) -> str:
    """Say why none of these absolute estimates holds for a result."""
    if not lines:
        return f"{name} has no finished estimate for a result in this range. Complete one."
    line = min(lines, key=lambda line: abs(result.in_units_of(line) - (line.row.level or 0)))
    if line.row.is_low_range:
        reach = f"made in the low range, and holds up to {shown(line.row.low_limit, line.units)}"
    else:
        reach = f"made at {shown(line.row.level or 0, line.units)}, and holds within a factor of {_FARTHEST} of that"
    side = "high" if result.in_units_of(line) > (line.row.level or 0) else "low"
    return (
        f"{name} has no estimate for a result as {side} as this. Its U is absolute, was {reach}. "
        "Make an estimate on a relative basis, and collect both into a register."
    )
