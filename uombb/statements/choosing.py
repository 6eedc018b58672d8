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
from uombb.tabular.units import spell_unit

_NUMBER = r"\d+(?:\.\d+)?"
_RANGE = re.compile(
    rf"(?:(?:from )?(?P<low>{_NUMBER}) ?(?:to|[-–]) ?(?P<high>{_NUMBER})"
    rf"|(?:up to|below|[<≤]=?) ?(?P<most>{_NUMBER})|(?:above|over|[>≥]=?) ?(?P<least>{_NUMBER})) ?(?P<units>.*)"
)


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

    def is_low(self, line: Line) -> bool:
        """Whether it is close enough to a row's LoQ for its uncertainty to be absolute."""
        return line.row.loq is not None and within(self.value * self.factor_to(line), line.low_limit)

    def is_in_range(self, line: Line) -> bool | None:
        """Whether it is in a row's range, where the words of that range can be understood."""
        match = _RANGE.fullmatch(folded(line.text("range")))
        if not match or (match["units"] and not same_units(match["units"], line.units)):
            return None
        low, high = match["low"] or match["least"] or -math.inf, match["high"] or match["most"] or math.inf
        return float(low) <= float(f"{self.value * self.factor_to(line):.12g}") <= float(high)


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
    """Absolute estimates up to 3 × LoQ, and relative ones above, as far as there is a choice."""
    relative = [line for line in lines if not line.absolute]
    absolute = [line for line in lines if line.absolute]
    if any(result.is_low(line) for line in lines):
        return [line for line in absolute if line.is_low_range] or absolute or relative
    if not any(line.row.loq for line in lines) and relative and absolute:
        return lines
    if found := relative or [line for line in absolute if not line.is_low_range or result.is_in_range(line)]:
        return found
    raise UombbError(f"{name} has no estimate for a result as high as this. Add a relative one to the register.")
