"""The cells of the combined result, how firm it is, U at lower levels, the budget and the two summary rows."""

import math

from uombb.reference.cells.calculations.estimate import Estimate
from uombb.reference.cells.entries import (
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    each,
    faults,
    number,
    numbers,
    stated,
    unreadable,
    with_prefix,
    yes_no,
)
from uombb.reference.distributions import confidence_pct, student_t, whole
from uombb.reference.firmness import df_to_settle, interval
from uombb.reference.low_range import LowRange
from uombb.reference.statistics import relative, within

_ROUTE_WORDS = {"one_crm": "one CRM", "several_crms": "several CRMs", "none": "no bias"}
_MOST_WHOLE_DF = 10_000
_LOW_RANGE_STEPS = 5


def further_components(block: Entries) -> tuple[list[Figure], FieldValues]:
    """Return each further component, or the word for why its row cannot be used (Blue Book A5b)."""

    def used(row: Entries) -> Figure:
        if "u" not in row:
            return PART_FILLED if stated(row.get("name")) else None
        if unreadable(row["u"]):
            return NOT_A_NUMBER
        return INVALID if row["u"] < 0 else float(row["u"])

    column = [used(row) for row in block.get("components", [])]
    return column, {"components.used": column, "problems": faults(column)}


def whole_df(estimate: Estimate) -> int:
    """Return the effective degrees of freedom as a whole number that every spreadsheet's quantiles can take."""
    return whole(min(estimate.df or math.inf, _MOST_WHOLE_DF))


def is_marginal(estimate: Estimate) -> bool | None:
    """Return whether the target lies inside U's 90 % interval, or None where there is no verdict on U."""
    if not (estimate.expanded and estimate.df):
        return None
    low, high = map(estimate.meets_target, interval(estimate.expanded, whole_df(estimate)))
    return None if low is None else low and not high


def result_figures(estimate: Estimate) -> FieldValues:
    """Return the cells of the result and of all that follows from it, by their full keys."""
    u_rw, total, df, rules = estimate.precision.total, estimate.total, estimate.df, estimate.rules
    u_b = "no bias" if estimate.no_bias else estimate.bias.u_b if estimate.bias else None
    u_further = _all_further(estimate)
    study, low_range = number(estimate.method.get("sr_pct")), _low_range(estimate)
    result: FieldValues = {
        "units": {"relative": "%", "absolute": estimate.requirement.units or None}.get(estimate.scale.basis or ""),
        "u_rw": u_rw.u if u_rw else None,
        "u_b": u_b,
        "u_further": u_further,
        "u_c": total.u_c if total else None,
        "expanded": estimate.expanded,
        "divisor": estimate.divisor,
        "target_as_in_law": estimate.requirement.target_as_in_law(estimate.divisor),
        "compared": estimate.on_target_basis(estimate.expanded),
        "weight": 1 / total.df if total and total.u_c else None,
        "df": df,
        "student_k": student_t(0.05, df) if df and round(df, 9) < rules.student_below_df else None,
        "confidence": confidence_pct(estimate.k, total.df) if total and estimate.k else None,
        "negligible": yes_no(_bias_is_negligible(estimate)),
        "from_study": None if study is None else 2 * study,
        "low_limit": estimate.low_limit,
        "low_u": low_range.expanded(estimate.low_limit) if low_range and estimate.low_limit else None,
        "low_only": yes_no(estimate.low_only),
        **_firmness(estimate),
    }
    return {
        **with_prefix("result", result),
        **with_prefix("low_range", _low_range_figures(low_range, estimate.low_limit)),
        **_components(estimate, u_further),
        "bias.u_b": u_b,
        "answer.U": estimate.expanded,
        "answer.target": estimate.requirement.target,
        "answer.loq": estimate.validation.low.loq,
    }


def _all_further(estimate: Estimate) -> Figure:
    if faults(estimate.further):
        return INVALID
    return math.hypot(*numbers(estimate.further)) if numbers(estimate.further) else None


def _bias_is_negligible(estimate: Estimate) -> bool | None:
    """Return whether u_b is under a third of u_Rw (ISO 11352, 8.3.1)."""
    u_rw, bias = estimate.precision.total, estimate.bias
    if bias is None or u_rw is None or not u_rw.u:
        return None
    return not bias.u_b or not within(u_rw.u / 3, bias.u_b)


def _firmness(estimate: Estimate) -> FieldValues:
    expanded, df, marginal = estimate.expanded, estimate.df, is_marginal(estimate)
    ends = interval(expanded, whole_df(estimate)) if expanded is not None and df else (None, None)
    compared, target = estimate.on_target_basis(expanded), estimate.requirement.target
    needed = df_to_settle(compared, target) if marginal and compared and target else None
    more = None
    if needed and df:
        # The degrees of freedom grow in proportion to the results, if every series does.
        in_use = (*estimate.precision.series, estimate.route and estimate.route.series)
        results = sum(series.used for series in in_use if series)
        more = max(1, math.ceil(round(results * needed / df - results, 3)))
    return {
        "whole_df": whole_df(estimate) if estimate.total else None,
        "interval_low": ends[0],
        "interval_high": ends[1],
        "marginal": yes_no(marginal),
        "df_needed": needed,
        "more_results": more,
    }


def _low_range(estimate: Estimate) -> LowRange | None:
    if estimate.scale.basis != "relative" or not (estimate.total and estimate.k and estimate.low_limit):
        return None
    return LowRange(estimate.total.u_c, estimate.scale.level, estimate.validation.low.sd or 0.0, estimate.k)


def _low_range_figures(curve: LowRange | None, low_limit: float | None) -> FieldValues:
    """Return U at levels in equal ratios, from the top of the low range to where the Blue Book's per cent holds."""
    top = curve.per_cent_from if curve else None
    figures: FieldValues = dict.fromkeys(("rows.level", "rows.U", "rows.U_pct", "larger"))
    if curve and top and low_limit and not within(top, low_limit):
        shares = [step / _LOW_RANGE_STEPS for step in range(_LOW_RANGE_STEPS + 1)]
        levels = [low_limit ** (1 - share) * top**share for share in shares]
        figures = {
            "rows.level": levels,
            "rows.U": [*map(curve.expanded, levels)],
            "rows.U_pct": [*map(curve.expanded_pct, levels)],
            "larger": yes_no(not within(curve.expanded_pct(low_limit), 1.1 * curve.k * curve.u_pct)),
        }
    return {**figures, "s1_pct": curve.s1_pct if curve else None, "per_cent_from": top}


def _words(entry: object) -> str | None:
    """Return a choice as its cell shows it."""
    if isinstance(entry, str):
        return _ROUTE_WORDS.get(entry, entry.replace("_", " "))
    return INVALID if unreadable(entry) else None


def _components(estimate: Estimate, u_further: Figure) -> FieldValues:
    """Return the cells of the budget and of the two summary rows."""
    total = estimate.total
    u_rw, bias, method = estimate.precision.total, estimate.bias, estimate.method
    of_precision = {f"u_{name}": estimate.precision.u(name) if u_rw else None for name in ("control", "range", "batch")}
    of_bias = {
        "bias": bias.bias if bias else None,
        "u_mean": bias.u_mean if bias else None,
        "u_reference": bias.u_reference if bias else None,
    }
    sizes: list[Figure] = [None if u is None else abs(u) for u in (of_precision | of_bias).values()]
    sizes.append(u_further)
    shares = each(sizes, lambda u: relative(u**2, total.u_c**2 if total else None))
    precision_row: FieldValues = {
        "basis": _words(method.get("basis")),
        "level": estimate.scale.level,
        "precision_route": _words(method.get("precision_route")),
        **of_precision,
        "df_precision": u_rw.df if u_rw and u_rw.u and math.isfinite(u_rw.df) else None,
        "loq": estimate.validation.low.loq,
        "loq_factor": estimate.rules.loq_factor if estimate.validation.low.by_factor else None,
        "low_sd": estimate.validation.low.sd,
    }
    bias_row: FieldValues = {
        "bias_route": _words(method.get("bias_route")),
        **of_bias,
        "df_bias": bias.df if bias else None,
        "u_further": u_further,
        "k": estimate.k or INVALID,
    }
    return {
        **with_prefix("precision_summary", precision_row),
        **with_prefix("bias_summary", bias_row),
        "budget.rows.u": sizes,
        "budget.rows.share": shares,
    }
