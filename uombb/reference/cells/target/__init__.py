"""What every calculated cell of a target workbook should hold."""

import math
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.cells.entries import (
    NOT_APPLICABLE,
    Entries,
    FieldValues,
    each,
    invalid_entries,
    met_or_incomplete,
    number,
    numbers,
    overall,
    stated,
    unreadable,
    verdict,
    with_prefix,
    yes_no,
)
from uombb.reference.cells.reviews import TO_REVIEW, review
from uombb.reference.cells.target import blocks
from uombb.reference.cells.target.blocks import Amount, Route, amount, positive
from uombb.reference.cells.target.levels import several_levels
from uombb.reference.statistics import within
from uombb.reference.target.comparison import USUAL_DF, Replication, critical_ratio
from uombb.reference.target.ranges import CONSTANT_WITHIN
from uombb.reference.target.routes import Target
from uombb.standards.revision import Revision

_BY_PREFERENCE = {
    "defined": blocks.defined,
    "performance": blocks.performance,
    "interval": blocks.interval,
    "risk": blocks.risk,
    "proficiency": blocks.proficiency,
    "reproducibility": blocks.reproducibility,
    "crm": blocks.crm,
    "trend": blocks.trend,
    "transfer": blocks.transfer,
    "range": several_levels,
}
_RANK = {name: rank for rank, name in enumerate(_BY_PREFERENCE, 1)}
_PLANS = range(1, 7)


@dataclass(frozen=True)
class _Choice:
    """The route in use, and its target at the level of interest.

    `best` is the first route that is filled in, and `set_at` the level that the route brings. `low_level` says that
    the target comes from an LoD or an LoQ.
    """

    name: str
    best: str
    regulatory: bool
    set_at: float | None
    level: float | None
    reach: str | None
    low_level: bool
    target: Target | None
    basis: str | None

    def expanded_as(self, basis: str) -> float | None:
        return Amount(True, _expanded(self.target), self.basis).on(basis, self.level)


@dataclass(frozen=True)
class _Estimate:
    """`factor` is the allowance, and `goal` what `u` must be within to need none."""

    u: float | None
    factor: float | None
    u_max: float | None
    goal: float | None

    def against(self, limit: float | None) -> str:
        return verdict(within(self.u, limit) if self.u and limit else None)


def expected_values(document: Entries, _: Revision) -> FieldValues:
    """Return the value of each calculated field, by its key. No rule of the Blue Book bears on them."""
    entries: Entries = defaultdict(dict, document)
    level = positive(entries["method"].get("level"))
    routes = {name: work(entries[name], level) for name, work in _BY_PREFERENCE.items()}
    choice = _choose(entries, routes)
    estimate, tested = _estimate(entries, choice)
    figures = _route_figures(routes) | _choice_figures(choice) | with_prefix("estimate", tested)
    for plain, allowed in (("u", "u_max"), ("u_pct", "u_max_pct")):
        column = figures[f"range.bands.{plain}"]
        if isinstance(column, list):
            figures[f"range.bands.{allowed}"] = each(column, lambda u: estimate.factor and u * estimate.factor)
    return (
        figures
        | with_prefix("span", _span(choice))
        | with_prefix("replication", _replication(entries["replication"], choice, estimate))
        | _checks(entries, routes, choice, estimate)
    )


def _standard(target: Target | None) -> float | None:
    return target.u if target else None


def _expanded(target: Target | None) -> float | None:
    return target.expanded if target else None


def _choose(entries: Entries, routes: dict[str, Route]) -> _Choice:
    method = entries["method"]
    best = next((name for name, route in routes.items() if route.started), "")
    regulatory = best == "defined" and entries["defined"].get("regulatory") is not False
    name = best if regulatory else method.get("route", best)
    name = name if name in routes else ""
    route = routes.get(name, Route(False, None, None))
    level = positive(method.get("level", route.level))
    target, basis, reach = route.target, route.basis, None
    if level and route.level:
        # From its own level, a target is carried upwards in per cent, and down to a fifth as it is (§4).
        if not within(level, route.level):
            reach, basis, target = "above it", "relative", target and Target(target.u / route.level * 100)
        elif within(route.level, CONSTANT_WITHIN * level):
            reach = "at or below it"
        else:
            reach, target = "far below it", None
    if "level" in method and not level:
        target = None
    low_level = route.figures.get("lowest") is not None
    return _Choice(name, best, regulatory, route.level, level, reach, low_level, target, basis if target else None)


def _route_figures(routes: dict[str, Route]) -> FieldValues:
    figures: FieldValues = {
        "choice.routes.started": ["yes" if route.started else None for route in routes.values()],
        "choice.routes.expanded": [_expanded(route.target) for route in routes.values()],
        "choice.routes.basis": [route.basis if route.target else None for route in routes.values()],
    }
    for name, route in routes.items():
        figures |= with_prefix(
            name, {**route.figures, "u": _standard(route.target), "expanded": _expanded(route.target)}
        )
    return figures


def _choice_figures(choice: _Choice) -> FieldValues:
    expanded = _expanded(choice.target)
    return {
        "choice.first": _RANK.get(choice.best),
        "choice.regulatory": yes_no(choice.regulatory),
        "choice.row": _RANK.get(choice.name),
        "choice.set_at": choice.set_at,
        "choice.level": choice.level,
        "choice.reach": choice.reach,
        "choice.basis": choice.basis,
        "choice.expanded": expanded,
        "choice.u": _standard(choice.target),
        "answer.U": expanded,
        "answer.target_pct": choice.expanded_as("relative"),
        "answer.target": choice.expanded_as("absolute"),
    }


def _estimate(entries: Entries, choice: _Choice) -> tuple[_Estimate, FieldValues]:
    block, target = entries["estimate"], choice.target
    k, df = block.get("k", 2.0), block.get("df", USUAL_DF)
    target_df = number(entries["reproducibility"].get("df")) if choice.name == "reproducibility" else None
    critical = None if unreadable(df) else critical_ratio(df, target_df or math.inf)
    compared = amount(block, "expanded").on(choice.basis, choice.level)
    u = factor = u_max = goal = None
    k_95 = None if unreadable(k) else k if k >= 1.96 else 2.0
    if critical and k_95 and not invalid_entries(block):
        u = compared and compared / k
        factor = math.sqrt(critical) if block.get("allowance", True) and not choice.regulatory else 1.0
        if target:
            # A U within U_tg is fit (§5). So is a u within u_tg (§3.1.2), except that the law limits U itself.
            goal = u_max = target.expanded / k_95
            if not choice.regulatory:
                goal, u_max = max(goal, target.u), max(goal, target.u * factor)
    return _Estimate(u, factor, u_max, goal), {
        "compared": compared,
        "u": u,
        "f": u * u / target.u**2 if u and target else None,
        "f_critical": critical,
        "factor": factor,
        "k_95": k_95,
        "goal": goal,
        "u_max": u_max,
        "expanded_95": u and k_95 and u * k_95,
        "expanded_max": u_max and k_95 and u_max * k_95,
    }


def _span(choice: _Choice) -> FieldValues:
    level = choice.set_at or choice.level
    expanded = Amount(True, _expanded(choice.target), choice.basis).on("absolute", level)
    if not level or not expanded or choice.low_level or choice.name in ("interval", "range"):
        return dict.fromkeys(("level", "lowest", "expanded", "expanded_pct", "highest"))
    return {
        "level": level,
        "lowest": level / CONSTANT_WITHIN,
        "expanded": expanded,
        "expanded_pct": expanded / level * 100,
        "highest": level * CONSTANT_WITHIN,
    }


def _replication(block: Entries, choice: _Choice, estimate: _Estimate) -> FieldValues:
    within_day, between = (
        amount(block, key).on(choice.basis, choice.level) for key in ("repeatability", "between_days")
    )
    figures: FieldValues = {
        **dict.fromkeys(("s_ip", "u_other", "replicates_needed", "days_needed", "s_mean", "u_mean", "plan")),
        **{f"plans.{column}": [] for column in ("m", "results", "u")},
        "s_r": within_day,
        "s_days": between,
        "goal": estimate.goal,
    }
    if within_day is None or between is None:
        return figures
    figures["s_ip"] = math.hypot(within_day, between)
    if estimate.u and estimate.goal and not invalid_entries(block):
        with suppress(UombbError):
            figures |= _plans(Replication(estimate.u, within_day, between), estimate.goal, block)
    return figures


def _plans(method: Replication, goal: float, block: Entries) -> FieldValues:
    days = {n: method.days_needed(goal, replicates=n) for n in _PLANS}
    own = block.get("replicates", 1), block.get("days", 1)
    return {
        "u_other": method.remainder,
        "replicates_needed": method.replicates_needed(goal),
        "days_needed": days[1],
        "plans.m": list(days.values()),
        "plans.results": [m and n * m for n, m in days.items()],
        "plans.u": [m and method.u_of_mean(n, m) for n, m in days.items()],
        "s_mean": method.sd_of_mean(*own),
        "u_mean": method.u_of_mean(*own),
        "plan": verdict(within(method.u_of_mean(*own), goal)),
    }


def _checks(entries: Entries, routes: dict[str, Route], choice: _Choice, estimate: _Estimate) -> FieldValues:
    counted = [entries[name] for name in ("method", "estimate", "replication", *_BY_PREFERENCE) if name != "range"]
    problems = sum(map(invalid_entries, counted)) + sum(numbers([routes["range"].figures["problems"]]))
    ranked = bool(choice.name and choice.best)
    explained = ranked and (_RANK[choice.name] <= _RANK[choice.best] or stated(entries["method"].get("route_reason")))
    justified = met_or_incomplete(stated(entries["transfer"].get("justification")))
    in_range = met_or_incomplete(routes["performance"].figures["holds"] == "yes")
    deciding = {
        "entries": met_or_incomplete(not problems),
        "target": met_or_incomplete(choice.target is not None),
        "preference": met_or_incomplete(explained),
        "justified": justified if choice.name == "transfer" else NOT_APPLICABLE,
        "low_level": in_range if choice.low_level else NOT_APPLICABLE,
        "estimate": estimate.against(estimate.u_max),
    }
    reviews = _reviews(entries["interval"], choice, estimate)
    note = estimate.against(estimate.goal)
    return {
        **with_prefix("checks", {**deciding, **reviews, "unaided": note, "problems": problems}),
        "answer.compliance": overall(deciding.values()),
        "answer.to_review": [*reviews.values()].count(TO_REVIEW),
    }


def _reviews(interval: Entries, choice: _Choice, estimate: _Estimate) -> dict[str, str]:
    usual = plausible = near = None
    if estimate.u and estimate.goal and estimate.u_max:
        plausible = within(estimate.goal, 50 * estimate.u)
        usual = within(estimate.u, 1.17 * estimate.goal) if within(estimate.u, estimate.u_max) else None
    if choice.name == "interval" and choice.target and choice.level:
        near = interval["lowest"] / 2 <= choice.level <= interval["highest"] * 2
    return {"allowance": review(usual), "plausible": review(plausible), "near_interval": review(near)}
