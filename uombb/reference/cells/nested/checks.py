"""The checks of a nested workbook, and its verdict."""

from collections.abc import Mapping

from uombb.reference.cells.entries import (
    NOT_APPLICABLE,
    Entries,
    FieldValues,
    invalid_entries,
    met_or_incomplete,
    overall,
    stated,
    verdict,
    with_prefix,
)
from uombb.reference.cells.nested.series import QcSeries
from uombb.reference.cells.reviews import TO_REVIEW, few_exclusions, review
from uombb.reference.distributions import f_critical
from uombb.reference.nested.equations import FIELD_SAMPLES, STANDARDS, Routine, back_out
from uombb.reference.statistics import mean, within

_WANTED = 20


def checklist(
    method: Entries, series: Mapping[str, QcSeries], estimate: Routine | None, *, budget_problems: float, has_k: bool
) -> FieldValues:
    """Return the block `checks` and the verdict. `has_k` says that the confidence level could be read."""
    problems = invalid_entries(method) + sum(each.problems for each in series.values()) + budget_problems
    counts = {name: len(each.values) for name, each in series.items()}
    deciding = {
        "entries": met_or_incomplete(not problems),
        "described": met_or_incomplete(all(stated(method.get(key)) for key in ("determinand", "matrix", "technology"))),
        **{name: _enough(series[name]) for name in STANDARDS},
        "spread": verdict(estimate.u_pct > 0 if estimate else None),
    }
    holds: dict[str, bool] = {}
    working: FieldValues = dict.fromkeys(("before_ICV", "before_LCS", "before_MIS", "worst_bias", "highest"))
    if estimate:
        holds, found = _reasonableness({name: series[name] for name in STANDARDS}, estimate, has_k=has_k)
        working |= found
    reviews = {key: review(holds.get(key)) for key in ("spike", "order", "varied", "deviations", "bias")}
    reviews["exclusions"] = few_exclusions((series[name].exclusions, counts[name]) for name in STANDARDS)
    field = [counts[name] for name in FIELD_SAMPLES if counts[name]]
    note = verdict(min(field) >= _WANTED) if field else NOT_APPLICABLE
    return {
        **with_prefix("checks", {**deciding, **reviews, **working, "field": note, "problems": problems}),
        "answer.compliance": overall(deciding.values()),
        "answer.to_review": [*reviews.values()].count(TO_REVIEW),
    }


def _enough(series: QcSeries) -> str:
    """Return whether a series has its 20 results. That is not yet known while it has entries to correct."""
    return verdict(len(series.values) >= _WANTED if series.values and not series.problems else None)


def _reasonableness(
    series: Mapping[str, QcSeries], estimate: Routine, *, has_k: bool
) -> tuple[dict[str, bool], FieldValues]:
    """Return whether each test that applies holds (the procedure's 8.6), and the figures that they rest on."""
    spreads = {name: each.s or 0.0 for name, each in series.items()}
    worst_bias = max(abs(mean(each.values)) for each in series.values())
    highest = max(max(each.values) for each in series.values())
    holds = {"deviations": within(worst_bias, 50) and within(highest, 75)}
    excesses: dict[str, float] = {}
    if estimate.u_pct:
        excesses = _excesses(spreads, {name: len(each.values) - 1 for name, each in series.items()})
        holds["order"] = within(max(excesses.values(), default=0), 1)
        holds["varied"] = all(spreads.values()) and round(spreads["MIS"], 9) >= 0.25
    if has_k:
        holds["bias"] = within(abs(estimate.bias_pct), max(estimate.expanded_pct, 10))
    if has_k and spreads["MIS"]:
        effects = back_out(spreads)
        # Where nothing is left of the preparation or the matrix, U is the instrument's alone, and less may be lost.
        holds["spike"] = round(estimate.u_pct / spreads["MIS"], 9) >= (0.6 if effects["PME"] or effects["MIE"] else 0.8)
    return holds, {**excesses, "worst_bias": worst_bias, "highest": highest}


def _excesses(spreads: Mapping[str, float], df: Mapping[str, int]) -> dict[str, float]:
    """Return, for each series that varies, the greatest F of an earlier one over it, divided by F at 99.5 %."""
    names = [*spreads]
    return {
        f"before_{later}": max(
            spreads[name] ** 2 / spreads[later] ** 2 / f_critical(0.005, df[name], df[later]) for name in names[:place]
        )
        for place, later in enumerate(names)
        if place and spreads[later]
    }
