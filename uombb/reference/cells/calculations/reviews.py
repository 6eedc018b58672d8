"""What an assessor should look at, and the notes. Neither changes the verdict on compliance."""

import math
from datetime import date

from uombb.reference.cells.calculations.estimate import Estimate
from uombb.reference.cells.calculations.evidence import Evidence, months_after
from uombb.reference.cells.calculations.result import is_marginal
from uombb.reference.cells.calculations.rules import control_unconverted, near_interest, target_is_typed
from uombb.reference.cells.entries import (
    INCOMPLETE,
    MET,
    NOT_APPLICABLE,
    TO_REVIEW,
    met_or_incomplete,
    number,
    stated,
    verdict,
)
from uombb.reference.regulation import in_table
from uombb.reference.statistics import within

_MOST_EXCLUDED_PCT = 10
_ROUNDING = 0.02
"""A typed level of interest that is within this fraction of the law's is the law's, rounded: 11.3 mg N/l, say."""
_MOST_COMPOUNDS = 20
_NAMES_OF_A_SUM = ("sum", "total", "haa5")


def _reading(doubtful: bool | None) -> str:
    return NOT_APPLICABLE if doubtful is None else TO_REVIEW if doubtful else MET


def review_verdicts(evidence: Evidence, unexcluded: float | None) -> dict[str, str]:
    """Return the reading of each item to review, by its key. `unexcluded` is U with nothing excluded."""
    estimate, near = evidence.estimate, evidence.bias_levels_near
    doubts = {
        "proficiency": _contradicted(evidence),
        "control_chart": evidence.chart.out_of_control if evidence.chart.points > 1 else None,  # A11
        "exclusions": _exclusions_matter(evidence, unexcluded),
        "data_age": _stale(evidence.precision_last, estimate.method.get("applies_from"), estimate),  # A4
        "bias_age": _stale(evidence.bias_last, evidence.precision_last, estimate),  # A4, A5
        "bias_level": None if near is None else not near,  # A7.1
        "control_units": control_unconverted(estimate) if estimate.precision.control else None,  # A7.1
        "established": _thin_for_its_stage(estimate),
        "level_of_interest": _another_level(estimate),
        "other_target": _another_target(estimate),
        "low_range_only": estimate.low_only or (False if near_interest(estimate.scale.level, estimate) else None),
        "loq_of_a_sum": _takes_a_sums_loq(estimate),
    }
    return {key: _reading(doubtful) for key, doubtful in doubts.items()}


def note_verdicts(estimate: Estimate) -> dict[str, str]:
    """Return the reading of each advisory check, by its key."""
    return {
        "marginal": _reading(is_marginal(estimate)),
        "basis": _basis(estimate),
        "pt_use": met_or_incomplete(stated(estimate.blocks["P"].get("use"))),  # A7.3c
    }


def _contradicted(evidence: Evidence) -> bool | None:
    """A7.3c: proficiency tests are to confirm the bias. They fail to if they raise U, and show two signs of three."""
    signs, by_proficiency, expanded = evidence.proficiency_signs, evidence.by_proficiency, evidence.estimate.expanded
    if signs is None or by_proficiency is None or expanded is None:
        return None
    return signs >= 2 and not within(by_proficiency, expanded)


def _exclusions_matter(evidence: Evidence, unexcluded: float | None) -> bool | None:
    """A7.3: only outliers that can be justified are excluded."""
    estimate, most = evidence.estimate, max((series.excluded_pct for series in evidence.series if series), default=0)
    turned = {estimate.meets_target(unexcluded), estimate.meets_target(estimate.expanded)} == {True, False}
    return (turned or not within(most, _MOST_EXCLUDED_PCT)) if most else None


def _stale(last: date | None, then: object, estimate: Estimate) -> bool | None:
    if last is None or not isinstance(then, date):
        return None
    return then > months_after(last, estimate.rules.longest_period_months)


def _thin_for_its_stage(estimate: Estimate) -> bool | None:
    """A5 and A7.2: an established method's precision comes from a long run of control results."""
    route, control = estimate.chosen("precision_route"), estimate.precision.control
    if estimate.chosen("stage") != "established":
        return None
    if route == "synthetic_control" and control:
        return 0 < control.series.summary.n < estimate.rules.minimum_established
    return True if route == "validation" else None


def _another_level(estimate: Estimate) -> bool | None:
    """A6.2: another level of interest must be agreed with the regulator."""
    asked, typed = estimate.requirement, number(estimate.method.get("level_of_interest"))
    tabled = in_table(asked.limit, estimate.method.get("regulation", "england"), "level")
    if typed is None or (tabled is None and not asked.ranged):
        return None
    return not (asked.legal_level and abs(typed / asked.legal_level - 1) < _ROUNDING + 5e-10)


def _another_target(estimate: Estimate) -> bool | None:
    """A9: the target is the regulations' to set."""
    asked = estimate.requirement
    if not target_is_typed(estimate) or asked.legal_target is None or asked.target is None:
        return None
    return not math.isclose(asked.target_as_in_law(estimate.divisor) or 0, asked.legal_target, rel_tol=5e-10)


def _takes_a_sums_loq(estimate: Estimate) -> bool | None:
    """Whether one compound's LoQ is over a twentieth of that allowed for a sum, which may have twenty compounds."""
    asked, loq, determinand = estimate.requirement, estimate.validation.low.loq, estimate.method.get("determinand")
    if not (asked.limit and asked.limit.whole_sum and asked.greatest_loq and loq):
        return None
    name = " ".join(filter(None, determinand.lower().split(" "))) if isinstance(determinand, str) else ""
    if name in asked.limit.parameter.lower() or any(word in name for word in _NAMES_OF_A_SUM):
        return None
    return not within(loq, asked.greatest_loq / _MOST_COMPOUNDS)


def _basis(estimate: Estimate) -> str:
    """A6.2: absolute in the low range, and relative above it."""
    level, low_limit = estimate.scale.level, estimate.low_limit
    if estimate.requirement.is_ph:
        return NOT_APPLICABLE
    if estimate.precision.total is None or level is None or low_limit is None:
        return INCOMPLETE
    return verdict(estimate.scale.basis == ("absolute" if within(level, low_limit) else "relative"))
