"""What every calculated cell of a nested workbook should hold."""

from collections import defaultdict
from collections.abc import Mapping

from uombb.reference.cells.entries import Entries, FieldValues, number, unreadable, with_prefix
from uombb.reference.cells.nested.budget import budget
from uombb.reference.cells.nested.checks import checklist
from uombb.reference.cells.nested.series import QcSeries, duplicates, site_samples, standard
from uombb.reference.nested.equations import FIELD_SAMPLES, STANDARDS, Routine, back_out, recoveries, routine
from uombb.reference.statistics import mean
from uombb.standards.revision import Revision


def expected_values(document: Entries, _: Revision) -> FieldValues:
    """Return the value of each calculated field, by its key. No rule of the Blue Book bears on them."""
    blocks: Entries = defaultdict(dict, document)
    method = blocks["method"]
    series = {name: standard(blocks[name], spiked=name == "MIS") for name in STANDARDS}
    series |= {"FDS": duplicates(blocks["FDS"]), "CLS": duplicates(blocks["CLS"]), "SFS": site_samples(blocks["SFS"])}
    confidence = None if unreadable(method.get("confidence")) else int(method.get("confidence", 95))
    estimate = None
    if all(series[name].s is not None for name in STANDARDS):
        estimate = routine(*(series[name].values for name in STANDARDS), confidence=confidence or 95)
    itemised = budget(blocks["budget"])
    figures = {
        **_components(series),
        **_routine(estimate, confidence, min(len(series[name].values) for name in STANDARDS)),
        **with_prefix("interval", _intervals(estimate, confidence, number(method.get("result")))),
        **with_prefix("budget", itemised),
        **checklist(
            method, series, estimate, budget_problems=number(itemised["problems"]) or 0, has_k=bool(confidence)
        ),
    }
    for name, each in series.items():
        figures |= with_prefix(name, each.figures)
    return figures


def _components(series: Mapping[str, QcSeries]) -> FieldValues:
    spreads = {name: each.s for name, each in series.items() if each.s is not None}
    u = back_out(spreads)
    recovered = recoveries({name: mean(series[name].values) for name in spreads})
    effects = (STANDARDS | FIELD_SAMPLES).values()
    figures: FieldValues = {effect: u.get(effect) for effect in effects}
    for effect in STANDARDS.values():
        recovery = recovered.get(effect)
        figures |= {f"R_{effect}": recovery, f"B_{effect}": None if recovery is None else recovery - 100}
    return {**with_prefix("components", figures), "partition.bars.u": [*map(u.get, effects)]}


def _routine(estimate: Routine | None, confidence: int | None, shortest: int) -> FieldValues:
    expanded = estimate.expanded_pct if estimate and confidence else None
    bias = estimate.bias_pct if estimate else None
    figures = {
        "u": estimate.u_pct if estimate else None,
        "confidence": confidence,
        "df": shortest - 1 if estimate else None,
        "k": estimate.k if estimate and confidence else None,
        "expanded": expanded,
        "recovery": estimate.recovery_pct if estimate else None,
        "bias": bias,
    }
    return {**with_prefix("routine", figures), "answer.U": expanded, "answer.bias": bias}


def _intervals(estimate: Routine | None, confidence: int | None, result: float | None) -> FieldValues:
    figures: FieldValues = {}
    for prefix in ("", "corrected_"):
        interval = estimate.interval(result, corrected=bool(prefix)) if estimate and result is not None else None
        for part in ("half_width", "low", "high"):
            figures[prefix + part] = getattr(interval, part) if interval and confidence else None
    return figures | {"corrected": interval.centre if interval else None}
