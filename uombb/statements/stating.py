"""A result with its uncertainty, as it is reported (Blue Book A6.2; ISO 11352, 12)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.model.entries import LARGEST_NUMBER
from uombb.reference.cells.entries import INCOMPLETE, NOT_MET
from uombb.reference.regulation import near_level
from uombb.register.loading import open_register
from uombb.register.opening import CALCULATIONS
from uombb.register.table import KIND, Line
from uombb.register.wording import shown, to_figures, to_place_of
from uombb.standards.revision import Revision
from uombb.statements.choosing import SampleResult, is_ph, line_for
from uombb.workbooks.terms import AND_RANGES, BIAS_WORDS, PRECISION_WORDS

SOURCES = (KIND, CALCULATIONS)
_FIGURES = 2


@dataclass(frozen=True)
class Statement:
    """`result` and `uncertainty` are rounded text in `units`; `U` is that uncertainty unrounded.

    Below the LoQ, `result` is such as "<0.50" and there is no uncertainty. `derived` is whether U comes from
    a relative estimate, held at its value at 3 × LoQ. `row` is the number of the estimate in its register. `remark`
    says where the method falls short of the Blue Book, or where U may be too small for this result.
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
    """Return a result with its expanded uncertainty (Blue Book A6.2; ISO 11352, 12).

    `workbook` is a determinands or calculations workbook, and must pass verification. A result for which none of its
    estimates holds is refused with a `UombbError`.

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
    """Return the statement of a result by the one row of a register that applies to it."""
    line = line_for(result, lines)
    estimate, loq = line.row.estimate, line.row.loq
    assert estimate is not None
    remarks, derived = list(_on_the_method(line)), False
    if loq and result.is_below_loq(line):
        u, figures = None, (f"<{to_figures(loq / result.factor_to(line), _FIGURES, upwards=True):f}", "")
        sentence = "The result is below the limit of quantification, so no uncertainty is given."
    else:
        derived = not line.absolute and result.is_low(line)
        at = line.row.low_limit if derived else result.in_units_of(line)
        u = _uncertainty(line, at) / result.factor_to(line)
        rounded = to_figures(u, _FIGURES)
        figures = (f"{to_place_of(result.value, rounded):f}", f"{rounded:f}")
        sentence = _sentence(line, _size(line, at, derived=derived))
        remarks += _on_the_result(result, line)
    coverage = (float(estimate.total.k), float(estimate.confidence))
    name, units = line.text("determinand"), result.units or line.units
    return Statement(name, *figures, units, u, *coverage, derived, line.number, sentence, " ".join(remarks))


def _uncertainty(line: Line, concentration: float) -> float:
    """Return U at a concentration, both in the units of the row."""
    if not line.row.expanded:
        raise UombbError(f"The U of row {line.name} is 0, which cannot be reported. Check its components.")
    if line.row.low_range is None:
        return line.row.expanded
    if concentration <= 0:
        raise UombbError(f"A relative U says nothing of a result of {concentration:g}. Give row {line.name} its LoQ.")
    return line.row.low_range.expanded(concentration)


def _size(line: Line, concentration: float, *, derived: bool) -> str:
    """Return the words that relate U to the per cent of a relative estimate."""
    low = line.row.low_range
    if low is None:
        return ""
    here, usual = (shown(pct, "%", _FIGURES) for pct in (low.expanded_pct(concentration), low.k * low.u_pct))
    size = f", {here} of the result"
    if derived:
        size = f", derived from the relative one of {here} at {shown(concentration, line.units)}"
    if not low.is_raised(concentration):
        return size
    where = f"from {shown(low.per_cent_from, line.units)}" if low.per_cent_from else "at high levels"
    return f"{size}; it is {usual} {where}"


def _sentence(line: Line, size: str) -> str:
    estimate, entries = line.row.estimate, line.row.entries
    assert estimate is not None
    precision = PRECISION_WORDS[entries["precision_route"]]
    if entries["precision_route"] == "synthetic_control" and "u_range" in entries:
        precision += AND_RANGES
    return (
        f"The figure after ± is the expanded uncertainty{size}. The coverage factor is k = "
        f"{round(estimate.total.k, 3):g}, for a confidence level of about {estimate.confidence:g} %. "
        f"It was estimated from {precision}, with {BIAS_WORDS[entries['bias_route']]}."
    )


def _on_the_method(line: Line) -> Iterator[str]:
    """Yield the gravest way in which the method falls short, if it does (Blue Book A7.3)."""
    row = line.row
    if row.u_verdict == NOT_MET and row.share and row.asked.target:
        units = "%" if row.asked.target_is == "relative" else line.units
        yield (
            f"The method misses its target: U is {shown(row.share * row.asked.target / 100, units)}, against "
            f"{line.target_words}. It is not to be used for compliance (Blue Book A7.3)."
        )
    elif row.misses_legal_target:
        yield f"The method misses its target in law: the {line.target_words} that it was held to is not allowed."
    elif NOT_MET in (row.loq_verdict, row.rules_verdict, row.data_verdict):
        yield "The method does not meet the Blue Book's requirements. uombb verify says which."
    elif row.data_verdict == INCOMPLETE:
        yield "The method has not yet been shown to meet the Blue Book's requirements."


def _on_the_result(result: SampleResult, line: Line) -> Iterator[str]:
    """Yield the reasons to doubt that a row's U suits this result."""
    row, value = line.row, result.in_units_of(line)
    if result.is_in_range(line) is False:
        yield f"The result is outside the range of the estimate, {line.text('range')}."
    if not line.absolute:
        level = row.level or row.asked.level
        if not row.s0 and level and value < level / 2:
            yield (
                f"Its U may be too small: the result is under half of {shown(level, line.units)}, for which the "
                "estimate was made, and the spread of low results is not known."
            )
    elif not (is_ph(line) or row.is_low_range):
        if row.level is None:
            yield "Its U may be too small: it is absolute, and the estimate does not say at what level it was made."
        elif abs(value) > abs(row.level) and not near_level(value, row.level, row.revision.rules):
            yield f"Its U may be too small: it is absolute, and was estimated at {shown(row.level, line.units)}."
