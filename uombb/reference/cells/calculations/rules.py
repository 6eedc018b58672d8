"""The Blue Book's rules, which decide compliance. Each is met only on evidence, and is incomplete without it."""

from uombb.reference.cells.calculations.estimate import Estimate
from uombb.reference.cells.calculations.evidence import Evidence
from uombb.reference.cells.entries import (
    INCOMPLETE,
    MET,
    NOT_APPLICABLE,
    NOT_MET,
    met_or_incomplete,
    number,
    stated,
    verdict,
)
from uombb.reference.regulation import DEPARTURES, near_level

_SPECIFICATION = ("determinand", "analytical_system", "calculation", "valid_range", "matrix_interference")


def rule_verdicts(evidence: Evidence, problems: int) -> dict[str, str]:
    """Return the verdict of each rule, by its key. `problems` is the number of entries that cannot be read."""
    estimate = evidence.estimate
    method, rules, fewest_df = estimate.method, estimate.rules, estimate.precision.fewest_df
    return {
        "entries": met_or_incomplete(not problems),
        "specified": met_or_incomplete(all(stated(method.get(key)) for key in _SPECIFICATION)),  # A6.1
        "precision_route": _route(estimate.chosen("precision_route"), rules.precision_routes),  # A7.2
        "precision_values": _precision_values(evidence),
        "varied": met_or_incomplete(_varied(estimate)),
        "representative": _representative(estimate),
        "judgement": _judgement(estimate),
        "precision_df": verdict(None if fewest_df is None else round(fewest_df, 9) >= rules.minimum_df),  # A5, A10
        "bias_route": _route(estimate.chosen("bias_route"), rules.bias_routes),  # A7.3
        "bias_values": _bias_values(estimate),
        "uncorrected": _uncorrected(estimate),
        "period": _period(evidence),
        "level": _level(estimate),
        "typed_level": _typed_level(estimate),
        "ph_basis": _ph_basis(estimate),
        "reasons": met_or_incomplete(_reasons_given(estimate)),
        "coverage": verdict(None if estimate.k is None else estimate.k >= rules.coverage_factor),  # A9
        "typed_target": _typed_target(estimate),
        "target": NOT_APPLICABLE if estimate.low_only else verdict(estimate.meets_target(estimate.expanded)),  # A9
        "loq_df": _loq_df(estimate),
        "low_results": _low_results(estimate),
        "loq": estimate.requirement.loq_verdict(estimate.validation.low.loq),  # Regulation 16(5)(b)
    }


def _route(route: str | None, allowed: tuple[str, ...]) -> str:
    return verdict(None if route is None else route in allowed)


def _precision_values(evidence: Evidence) -> str:
    """A7.2: enough values in each series, and for an established matrix control as many batches."""
    estimate, values, needed = evidence.estimate, evidence.fewest_values, evidence.values_needed
    if values is None:
        return INCOMPLETE
    if values < max(estimate.rules.minimum_new, needed or 0):
        return NOT_MET
    control = estimate.precision.control
    by_batch = (estimate.chosen("stage"), estimate.chosen("precision_route")) == ("established", "matrix_control")
    return met_or_incomplete(needed is not None and not (by_batch and control and control.series.batches < needed))


def _varied(estimate: Estimate) -> bool:
    """A7.1: results that differ, and that come from more than one batch."""
    precision = estimate.precision
    if not (precision.total and precision.total.u):
        return False
    if precision.control:
        return precision.control.series.batches > 1
    return any(len(series.period.days) > 1 or series.period.undated for series in precision.series if series)


def _representative(estimate: Estimate) -> str:
    """A7.2a: an established matrix control must be confirmed to cover all instruments and analysts."""
    stage, confirmed = estimate.chosen("stage"), estimate.method.get("representative")
    if stage != "established":
        return NOT_APPLICABLE if stage else INCOMPLETE
    if isinstance(confirmed, bool):
        return verdict(confirmed)
    return INCOMPLETE if estimate.chosen("precision_route") == "matrix_control" else NOT_APPLICABLE


def _judgement(estimate: Estimate) -> str:
    """A7.2c: a judged variation between batches has its reason."""
    if not estimate.precision.by_judgement:
        return NOT_APPLICABLE
    return met_or_incomplete(stated(estimate.blocks["precision"].get("between_batch_reason")))


def _bias_values(estimate: Estimate) -> str:
    """A7.3: enough results for each material, recoveries or samples."""
    if estimate.no_bias:
        return NOT_APPLICABLE
    route = estimate.route
    if route and estimate.chosen("bias_route") == "several_crms" and route.series.used == 1:
        return NOT_MET
    return verdict(route.results >= estimate.rules.minimum_bias if route and route.bias and route.results else None)


def _uncorrected(estimate: Estimate) -> str:
    """A7.3: no correction for recovery."""
    corrected = estimate.blocks["E"].get("corrected_for_recovery", False)
    if estimate.rules.recovery_correction_allowed:
        return MET
    return verdict(not corrected if isinstance(corrected, bool) else None)


def _period(evidence: Evidence) -> str:
    """A4: each series spans at most a year."""
    estimate, verdicts = evidence.estimate, set(map(evidence.period_verdict, evidence.series))
    if NOT_MET in verdicts:
        return NOT_MET
    has_data = estimate.precision.total is not None and (estimate.bias is not None or estimate.no_bias)
    in_order = evidence.stated_days == sorted(evidence.stated_days)
    return met_or_incomplete(has_data and in_order and verdicts <= {MET, None})


def near_interest(level: float | None, estimate: Estimate) -> bool | None:
    """Return whether a level is close to the level of interest, or for pH inside its range (A6.2); None if unknown."""
    asked, limit = estimate.requirement, estimate.requirement.limit
    if level is None:
        return None
    if asked.level:
        return near_level(level, asked.level, estimate.rules)
    if limit and limit.lowest is not None and limit.highest is not None and asked.factor:
        return limit.lowest <= round(level, 9) <= limit.highest
    return None


def levels_near(estimate: Estimate) -> dict[str, bool | None]:
    """Return that answer for the precision data, for block N where it gives u_Rw,bat, and for the estimate's level."""
    precision = estimate.precision
    from_n = "batch" in precision.terms and not precision.by_judgement
    return {
        "data_near": near_interest(precision.levels.data, estimate),
        "batches_near": near_interest(estimate.validation.batches.average if from_n else None, estimate),
        "level_near": near_interest(estimate.scale.level, estimate),
    }


def control_unconverted(estimate: Estimate) -> bool:
    """Return whether the route's control is in units that do not convert to the method's."""
    control = estimate.precision.control
    return control is not None and control.factor is None


def _level(estimate: Estimate) -> str:
    """A6.2: the data are near the level of interest. Only where their units do not convert is a typed level trusted."""
    if estimate.low_only:
        return NOT_APPLICABLE
    near = levels_near(estimate)
    if False in near.values():
        return NOT_MET
    shown = near["data_near"] or control_unconverted(estimate)
    return met_or_incomplete(bool(estimate.precision.total and near["level_near"] and shown))


def _typed_level(estimate: Estimate) -> str:
    """A6.2: an estimate holds where its data are."""
    typed, of_data = number(estimate.method.get("level")), estimate.precision.levels.data
    if typed is None or of_data is None:
        return NOT_APPLICABLE
    return met_or_incomplete(near_level(of_data, typed, estimate.rules))


def _ph_basis(estimate: Estimate) -> str:
    """A6.2: the uncertainty of pH is in pH units."""
    basis = estimate.scale.basis
    return verdict(None if basis is None else basis == "absolute") if estimate.requirement.is_ph else NOT_APPLICABLE


def _reasons_given(estimate: Estimate) -> bool:
    """A6.2 and A9: another level, target or coverage factor has its reason."""
    method = estimate.method
    departs = any(key in method for key in DEPARTURES)
    usual_k = estimate.k == estimate.rules.coverage_factor
    return (not departs or stated(method.get("target_reason"))) and (usual_k or stated(method.get("k_reason")))


def target_is_typed(estimate: Estimate) -> bool:
    return "target_pct" in estimate.method or "target" in estimate.method


def _typed_target(estimate: Estimate) -> str:
    """A9: the regulations set the target, and loosen it only for a few parameters."""
    asked = estimate.requirement
    if not target_is_typed(estimate) or asked.loosest_target is None or estimate.low_only:
        return NOT_APPLICABLE
    return verdict(asked.target_allowed(estimate.divisor))


def _has_no_loq(estimate: Estimate) -> bool:
    limit = estimate.requirement.limit
    return limit is not None and limit.loq_of == "none"


def _loq_df(estimate: Estimate) -> str:
    """A10: ten degrees of freedom. The lowest measurable value serves only where replicates do not differ."""
    low = estimate.validation.low
    if _has_no_loq(estimate):
        return NOT_APPLICABLE
    if low.loq is None or (low.s_w and not low.df):
        return INCOMPLETE
    return verdict(not low.s_w or low.df >= estimate.rules.minimum_df)


def _low_results(estimate: Estimate) -> str:
    """A10: where most blanks read zero, s_w must come from a low standard."""
    low = estimate.validation.low
    if _has_no_loq(estimate):
        return NOT_APPLICABLE
    if low.loq is None:
        return INCOMPLETE
    return met_or_incomplete(low.zeros <= low.results / 2) if low.results and low.s_w else NOT_APPLICABLE
