"""The Blue Book's rules."""

import calendar
from datetime import date

from uombb.reference.cells.calculations.result import Findings
from uombb.reference.cells.calculations.setting import choice
from uombb.reference.cells.entries import (
    INCOMPLETE,
    MET,
    NOT_APPLICABLE,
    NOT_MET,
    Entries,
    FieldValues,
    met_or_incomplete,
    number,
    overall,
    stated,
    verdict,
    with_prefix,
)
from uombb.reference.regulation import DEPARTURES
from uombb.reference.statistics import within

_SPECIFICATION = ("determinand", "analytical_system", "calculation", "valid_range", "matrix_interference")


def checks(
    found: Findings, document: Entries, compared: float | None, control_mean: float | None, problems: int
) -> FieldValues:
    method, rules, target = found.method, found.rules, found.requirement.target
    stage = choice(method, "stage")
    needed: int | None = getattr(rules, f"minimum_{stage}", None)
    fewest_df = found.precision.fewest_df
    corrected = document.get("E", {}).get("corrected_for_recovery", False)
    days = _days(found)
    verdicts = {
        "entries": met_or_incomplete(not problems),
        "specified": met_or_incomplete(all(stated(method.get(key)) for key in _SPECIFICATION)),
        "precision_route": _allowed(choice(method, "precision_route"), rules.precision_routes),
        "precision_values": _precision_values(found, needed),
        "varied": met_or_incomplete(_varied(found)),
        "representative": _representative(stage, method.get("representative")),
        "precision_df": verdict(None if fewest_df is None else round(fewest_df, 9) >= rules.minimum_df),
        "bias_route": _allowed(choice(method, "bias_route"), rules.bias_routes),
        "bias_values": _bias_values(found),
        "uncorrected": MET if rules.recovery_correction_allowed else _answered(corrected, wanted=False),
        "period": _period(found, days),
        "level": _level(found),
        "typed_level": _typed_level(number(method.get("level")), control_mean, found),
        "coverage": verdict(None if found.k is None else found.k >= rules.coverage_factor),
        "reasons": met_or_incomplete(_reasons_given(found)),
        "target": verdict(None if compared is None or target is None else within(compared, target)),
        "loq_df": _loq_df(found),
        "loq": found.requirement.loq_verdict(found.validation.low.loq),
    }
    working: FieldValues = {
        "basis": _basis(found),
        "pt_use": met_or_incomplete(stated(document.get("P", {}).get("use"))),
        "problems": problems,
        "values_needed": needed,
        "first": min(days, default=None),
        "last": max(days, default=None),
    }
    return {**with_prefix("checks", {**verdicts, **working}), "answer.compliance": overall(verdicts.values())} | {
        "bias_summary.source_verdict": overall(verdicts.values()),
        "bias_summary.to_review": 0,
        "answer.to_review": 0,
        "bias_summary.objections": None,
    }


def _answered(answer: object, *, wanted: bool) -> str:
    return verdict(answer is wanted if isinstance(answer, bool) else None)


def _allowed(route: str | None, routes: tuple[str, ...]) -> str:
    return verdict(None if route is None else route in routes)


def _precision_values(found: Findings, needed: int | None) -> str:
    values, ranges, least = found.precision.fewest_values, found.precision.ranges, found.rules.minimum_new
    if values is None:
        return INCOMPLETE
    if values < least or (ranges is not None and ranges < least):
        return NOT_MET
    return verdict(None if needed is None else values >= needed)


def _varied(found: Findings) -> bool:
    total, period = found.precision.total, found.precision.period
    return bool(total and total.u and (len(period.days) > 1 or period.undated))


def _representative(stage: str | None, confirmed: object) -> str:
    if stage is None:
        return INCOMPLETE
    return _answered(confirmed, wanted=True) if stage == "established" else NOT_APPLICABLE


def _bias_values(found: Findings) -> str:
    if found.no_bias:
        return NOT_APPLICABLE
    route = found.route
    if route is None:
        return INCOMPLETE
    # The mean on each of several materials counts as one result with no date.
    if found.method["bias_route"] == "several_crms" and route.period.undated == 1:
        return NOT_MET
    if route.bias is None or not route.results:
        return INCOMPLETE
    return verdict(route.results >= found.rules.minimum_bias)


def _days(found: Findings) -> list[date]:
    typed = [found.method.get(key) for key in ("data_from", "data_to")]
    return [*found.period.days, *(day for day in typed if isinstance(day, date))]


def _months_after(day: date, months: int) -> date:
    years, month = divmod(day.month - 1 + months, 12)
    year = day.year + years
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def _period(found: Findings, days: list[date]) -> str:
    if not days:
        return INCOMPLETE
    if max(days) > _months_after(min(days), found.rules.longest_period_months):
        return NOT_MET
    first, last = found.method.get("data_from"), found.method.get("data_to")
    if isinstance(first, date) and isinstance(last, date):
        return met_or_incomplete(first <= last)
    return met_or_incomplete(bool(found.precision.parts) and not found.period.undated)


def _near(level: float, to: float, found: Findings) -> bool:
    return abs(level - to) < abs(to) * (found.rules.level_tolerance_pct / 100 + 5e-10)


def _typed_level(typed: float | None, control_mean: float | None, found: Findings) -> str:
    if typed is None or control_mean is None:
        return NOT_APPLICABLE
    return met_or_incomplete(_near(control_mean, typed, found))


def _basis(found: Findings) -> str:
    scale, limit, loq = found.scale, found.requirement.limit, found.validation.low.loq
    if scale.basis is None or (scale.basis == "absolute" and not found.requirement.units):
        return INCOMPLETE
    if limit and limit.lowest is not None:
        return verdict(scale.basis == "absolute")
    if scale.level is None or loq is None:
        return INCOMPLETE
    low = within(scale.level, found.rules.absolute_up_to_loqs * loq)
    return verdict(scale.basis == ("absolute" if low else "relative"))


def _level(found: Findings) -> str:
    level, asked, limit = found.scale.level, found.requirement, found.requirement.limit
    if level is None:
        return INCOMPLETE
    if asked.level:
        return verdict(_near(level, asked.level, found))
    if limit and limit.lowest is not None and limit.highest is not None and asked.factor:
        return verdict(limit.lowest <= round(level, 9) <= limit.highest)
    return INCOMPLETE


def _reasons_given(found: Findings) -> bool:
    method = found.method
    departs = any(key in method for key in DEPARTURES)
    usual_k = found.k == found.rules.coverage_factor
    return (not departs or stated(method.get("target_reason"))) and (usual_k or stated(method.get("k_reason")))


def _loq_df(found: Findings) -> str:
    limit, loq, df = (
        found.requirement.limit,
        found.validation.low.loq,
        found.validation.low.df if found.validation.low.by_factor else None,
    )
    if limit and limit.loq_of == "none":
        return NOT_APPLICABLE
    return verdict(None if loq is None else df is None or df >= found.rules.minimum_df)
