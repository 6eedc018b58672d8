"""What each route's block of a target workbook should hold."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from uombb.common.errors import UombbError
from uombb.reference.cells.entries import Entries, FieldValues, invalid_entries, number, numbers, unreadable, yes_no
from uombb.reference.statistics import within
from uombb.reference.target import routes
from uombb.reference.target.routes import Target

_SDS_IN_A_LIMIT = {
    "sd": 1,
    "twice_sd": 2,
    "duplicate_range": routes.LIMIT_IN_SDS,
    "lod_3": 3,
    "lod_3_3": 3.3,
    "loq": 10,
}
_TO_REPRODUCIBILITY = {
    "sd": 1,
    "limit": 1 / routes.LIMIT_IN_SDS,
    "repeatability": routes.REPRODUCIBILITY_IN_REPEATABILITIES,
}


@dataclass(frozen=True)
class Route:
    """What one block gives. `level` is the limit or certified value that sets its target, and `figures` its working."""

    started: bool
    target: Target | None
    basis: str | None
    figures: FieldValues = field(default_factory=dict)
    level: float | None = None


@dataclass(frozen=True)
class Amount:
    """A figure that has a cell for each form. `value` is None unless just one holds a number."""

    entered: bool
    value: float | None
    basis: str | None

    def on(self, basis: str | None, level: float | None) -> float | None:
        if self.value is None or basis is None:
            return None
        if basis == self.basis or self.value == 0:
            return self.value
        if level is None:
            return None
        return self.value / level * 100 if basis == "relative" else self.value / 100 * level


def amount(block: Entries, key: str) -> Amount:
    cells = {"relative": block.get(f"{key}_pct"), "absolute": block.get(key)}
    forms = [(value, basis) for basis, entry in cells.items() if (value := number(entry)) is not None]
    entered = any(entry is not None for entry in cells.values())
    return Amount(entered, *forms[0]) if len(forms) == 1 else Amount(entered, None, None)


def positive(entry: object) -> float | None:
    value = number(entry)
    return value if value is not None and value > 0 else None


def _target(block: Entries, route: Callable[..., Target], *needed: object) -> Target | None:
    """The route's target, unless a part is missing, unreadable or impossible."""
    if not invalid_entries(block) and None not in needed:
        with suppress(UombbError):
            return route(*needed)
    return None


def _from_one_figure(block: Entries, key: str, route: Callable[[float], Target]) -> Route:
    figure = amount(block, key)
    return Route(figure.entered, _target(block, route, figure.value), figure.basis, {"basis": figure.basis})


def defined(block: Entries, _: float | None) -> Route:
    return _from_one_figure(block, "target", routes.from_expanded)


def performance(block: Entries, level: float | None) -> Route:
    precision, trueness = amount(block, "precision"), amount(block, "trueness")
    divisor = number(block.get("divisor", _SDS_IN_A_LIMIT.get(block.get("precision_as", ""))))
    mean_error, shape = trueness.on(precision.basis, level), block.get("distribution", "normal")
    sd = systematic = None
    if precision.value and divisor and not invalid_entries(block):
        sd = precision.value / divisor
        if block.get("conditions") == "repeatability":
            sd *= routes.REPRODUCIBILITY_IN_REPEATABILITIES
        if mean_error is not None:
            systematic = mean_error / math.sqrt(routes.SQUARED_DIVISORS[shape])
    target = _target(block, lambda *parts: routes.from_performance(*parts, distribution=shape), sd, mean_error)
    valid: FieldValues = dict.fromkeys(("lowest", "highest", "level", "holds"))
    if sd and precision.value and divisor and (kind := block.get("precision_as")) in ("lod_3", "lod_3_3", "loq"):
        # The SD at the LoD is taken as constant only up to five times the LoQ, which is ten SDs (§3.1.2).
        low_sd, at = precision.value / divisor, 100.0 if precision.basis == "relative" else level
        lod, five_loqs = 3 * low_sd if kind == "loq" else precision.value, 50 * low_sd
        holds = within(lod, at) and within(at, five_loqs) if at else None
        valid = {"lowest": lod, "highest": five_loqs, "level": at, "holds": yes_no(holds)}
        target = None if holds is False else target
    figures: FieldValues = {
        **valid,
        "basis": precision.basis,
        "u_random": sd,
        "mean_error": mean_error,
        "u_systematic": systematic,
    }
    return Route(precision.entered or trueness.entered, target, precision.basis, figures)


def interval(block: Entries, _: float | None) -> Route:
    return Route(
        bool(block), _target(block, routes.from_interval, block.get("lowest"), block.get("highest")), "absolute"
    )


def risk(block: Entries, _: float | None) -> Route:
    side, _of, value = case.partition("_") if isinstance(case := block.get("case"), str) else ("", "", "")
    guarded = {"measured": False, "true": block.get("guard_band")}.get(value)
    confidence, df = block.get("confidence_pct", 95.0), block.get("df", math.inf)
    ends = numbers((block.get("limit"), block.get("threshold")))
    margin = (ends[1] - ends[0]) * (1 if side == "maximum" else -1) if side and len(ends) == 2 else None

    def route(*_: object) -> Target:
        return routes.from_risk(
            ends[0], ends[1], maximum=side == "maximum", guard_band=bool(guarded), confidence_pct=confidence, df=df
        )

    figures: FieldValues = {
        "t": None if unreadable(confidence, df) else routes.one_tailed_t(confidence, df),
        "multiple": 1 + guarded if isinstance(guarded, bool) else None,
        "margin": margin,
    }
    started = "limit" in block or "threshold" in block
    return Route(started, _target(block, route, margin, guarded), "absolute", figures, positive(block.get("limit")))


def proficiency(block: Entries, _: float | None) -> Route:
    return _from_one_figure(block, "sd", routes.from_proficiency)


def reproducibility(block: Entries, level: float | None) -> Route:
    precision, bias = amount(block, "precision"), amount(block, "bias")
    scale, df = _TO_REPRODUCIBILITY.get(block.get("precision_as", "sd")), block.get("df", math.inf)
    sd = precision.value * scale if precision.value and scale else None
    delta = bias.on(precision.basis, level)
    target = _target(
        block, lambda s, b: routes.from_reproducibility(s, bias=b, df=df), sd, delta if bias.entered else 0
    )
    k = None if unreadable(df) else routes.coverage_factor(df)
    figures: FieldValues = {"basis": precision.basis, "sd": sd, "target_bias": delta, "k": k}
    return Route(precision.entered or bias.entered, target, precision.basis, figures)


def crm(block: Entries, _: float | None) -> Route:
    def route(tolerance: float, _: float) -> Target:
        return routes.from_tolerance(tolerance, uncertainty=block.get("uncertainty", 0.0), k=block.get("k", 2.0))

    certified = positive(block.get("certified"))
    target = _target(block, route, block.get("tolerance"), certified)
    return Route("certified" in block or "tolerance" in block, target, "absolute", level=certified)


def trend(block: Entries, _: float | None) -> Route:
    return _from_one_figure(block, "difference", lambda rho: routes.from_trend(rho, k=block.get("k", 3.0)))


def transfer(block: Entries, _: float | None) -> Route:
    return _from_one_figure(block, "target", lambda other: routes.from_expanded(other, factor=block.get("factor", 1.0)))
