"""A result with its uncertainty, as it is reported (Blue Book A6.2; ISO 11352, 12)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.model.entries import LARGEST_NUMBER
from uombb.reference.statistics import within
from uombb.register.loading import open_register
from uombb.register.opening import CALCULATIONS
from uombb.register.table import KIND, Line
from uombb.register.wording import shown, to_figures, to_place_of
from uombb.standards.revision import Revision
from uombb.statements.choosing import SampleResult, line_for
from uombb.workbooks.terms import AND_RANGES, BIAS_WORDS, PRECISION_WORDS

SOURCES = (KIND, CALCULATIONS)
_FIGURES = 2


@dataclass(frozen=True)
class Statement:
    """`result` and `uncertainty` are rounded text in `units`; `U` is that uncertainty unrounded.

    Below the LoQ, `result` is such as "<0.50" and there is no uncertainty. `derived` is whether U is the relative
    one, held at its value at 3 × LoQ. `row` is the number of the estimate in its register.
    """

    determinand: str
    result: str
    uncertainty: str
    units: str
    U: float | None
    k: float
    confidence_pct: float
    derived: bool
    row: int
    sentence: str
    remark: str = ""

    @property
    def text(self) -> str:
        """Such as "(100.0 ± 8.0) mg/l"."""
        amount = f"({self.result} ± {self.uncertainty})" if self.uncertainty else self.result
        return f"{amount} {self.units}".strip()

    def __str__(self) -> str:
        first = f"{self.determinand}: {self.text}" if self.determinand else self.text
        return "\n".join(filter(None, (first, self.sentence, self.remark)))


def statement(
    workbook: PathLike,
    value: float,
    *,
    determinand: str = "",
    matrix: str = "",
    range: str = "",
    units: str = "",
    on: date | None = None,
    revisions: Sequence[Revision] = (),
) -> Statement:
    """One result with its uncertainty, from a determinands or calculations workbook that passes verification.

    `matrix` and `range` choose among a determinand's rows. `units` are the result's, by default those of the row.
    `on` is its date, by default today.
    """
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= LARGEST_NUMBER:
        raise UombbError(f"The result must be a number, and {value!r} is not one that can be used.")
    register = open_register(workbook, revisions, SOURCES)
    try:
        return state(SampleResult(float(value), determinand, matrix, range, units, on or date.today()), register.lines)
    except UombbError as error:
        raise UombbError(f"{workbook}: {error}") from None


def state(result: SampleResult, lines: Sequence[Line]) -> Statement:
    line = line_for(result, lines)
    estimate, loq, factor = line.row.estimate, line.row.loq, result.factor_to(line)
    assert estimate is not None
    units = result.units or line.units
    below = loq is not None and not within(loq, max(result.value * factor, math.ulp(0)))
    derived = not below and not line.absolute and result.is_low(line)
    if loq and below:
        u, figures = None, (f"<{to_figures(loq / factor, _FIGURES, upwards=True):f}", "")
        sentence = "The result is below the limit of quantification, so no uncertainty is given."
    else:
        u = _uncertainty(result, line, derived=derived)
        rounded = to_figures(u, _FIGURES)
        figures = (f"{to_place_of(result.value, rounded):f}", f"{rounded:f}")
        sentence = _sentence(line, derived=derived)
    outside = not below and result.is_in_range(line) is False
    remark = f"The result is outside the range of the estimate, {line.text('range')}." if outside else ""
    coverage = (float(estimate.total.k), float(estimate.confidence))
    return Statement(line.text("determinand"), *figures, units, u, *coverage, derived, line.number, sentence, remark)


def _uncertainty(result: SampleResult, line: Line, *, derived: bool) -> float:
    """U in the units of the result."""
    expanded, factor = line.row.expanded or 0, result.factor_to(line)
    if not expanded:
        raise UombbError(f"The U of row {line.name} is 0, which cannot be reported. Check its components.")
    if line.absolute:
        return expanded / factor
    u = expanded / 100 * (line.low_limit / factor if derived else result.value)
    if u <= 0:
        raise UombbError(f"A relative U says nothing of a result of {result.value:g}. Give row {line.name} its LoQ.")
    return u


def _sentence(line: Line, *, derived: bool) -> str:
    estimate, entries = line.row.estimate, line.row.entries
    assert estimate is not None
    precision = PRECISION_WORDS[entries["precision_route"]]
    if entries["precision_route"] == "synthetic_control" and "u_range" in entries:
        precision += AND_RANGES
    relative = shown(estimate.total.expanded, "%", _FIGURES)
    size = "" if line.absolute else f", {relative} of the result"
    if derived:
        size = f", derived from the relative one of {relative} at {shown(line.low_limit, line.units)}"
    return (
        f"The figure after ± is the expanded uncertainty{size}. The coverage factor is k = "
        f"{round(estimate.total.k, 3):g}, for a confidence level of about {estimate.confidence:g} %. "
        f"It was estimated from {precision}, with {BIAS_WORDS[entries['bias_route']]}."
    )
