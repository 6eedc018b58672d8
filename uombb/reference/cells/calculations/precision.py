"""Within-laboratory reproducibility, by each of the four routes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from uombb.reference.cells.calculations.replicates import Ranges, Replicates, ValidationStudy
from uombb.reference.cells.calculations.series import ResultSeries, control_uncertainty
from uombb.reference.cells.calculations.setting import NO_DAYS, Period, Scale, choice
from uombb.reference.cells.entries import Entries, FieldValues, invalid_entries, number, numbers, yes_no
from uombb.reference.combination import Component, combine
from uombb.reference.statistics import absolute, relative
from uombb.standards.revision import Rules

CONTROL_OF_ROUTE = {"matrix_control": "A", "synthetic_control": "B"}


@dataclass(frozen=True)
class Control:
    series: ResultSeries
    in_method_units: bool


@dataclass(frozen=True)
class Part:
    """One term of u_Rw. `u` is None while its data fall short; a judgement has no `values`."""

    u: float | None
    df: float | None = None
    series_df: float | None = None
    values: int | None = None
    period: Period = NO_DAYS


@dataclass(frozen=True)
class Precision:
    parts: Mapping[str, Part]
    ranges: int | None

    @property
    def total(self) -> Component | None:
        known = [Component(part.u, part.df or math.inf) for part in self.parts.values() if part.u is not None]
        if not known or len(known) < len(self.parts):
            return None
        combined = combine(known)
        return Component(combined.u_c, combined.df)

    @property
    def fewest_df(self) -> float | None:
        return min(part.series_df for part in self.parts.values() if part.series_df is not None) if self.total else None

    @property
    def fewest_values(self) -> int | None:
        return min(part.values for part in self.parts.values() if part.values is not None) if self.total else None

    @property
    def period(self) -> Period:
        return sum((part.period for part in self.parts.values()), NO_DAYS)

    def u(self, name: str) -> float | None:
        return self.parts[name].u if name in self.parts else None


def control_level(route: str | None, controls: Mapping[str, Control], validation: ValidationStudy) -> float | None:
    """The mean of the route's control or validation results, where they are in the method's units."""
    if route in CONTROL_OF_ROUTE:
        control = controls[CONTROL_OF_ROUTE[route]]
        return control.series.summary.mean if control.in_method_units else None
    return validation.batches.average if route == "validation" else None


def replicate_level(route: str | None, block_c: Entries, validation: ValidationStudy) -> float | None:
    """The mean of the route's replicates, for want of a control's."""
    of_c = Replicates(block_c.get("replicates", [])).average
    if route == "unstable_control":
        return validation.batches.average if of_c is None else of_c
    return of_c if route == "synthetic_control" else None


def reproducibility(
    document: Entries,
    rules: Rules,
    scale: Scale,
    controls: Mapping[str, Control],
    ranges: Ranges,
    validation: ValidationStudy,
) -> tuple[Precision, FieldValues]:
    method, block = document.get("method", {}), document.get("precision", {})
    route = choice(method, "precision_route")
    judged, by_judgement = _judgement(block, scale), bool(block)
    judged_twice = len(numbers(block.values())) > 1
    problems = invalid_entries(block) + judged_twice
    established = method.get("stage") == "established"
    parts: dict[str, Part] = {}
    if route in CONTROL_OF_ROUTE:
        parts["control"] = _from_control(controls[CONTROL_OF_ROUTE[route]], scale)
    elif route == "validation":
        parts["control"] = _from_validation(validation, scale, total=True, by_batch=established)
    elif route == "unstable_control":
        from_n = _from_validation(validation, scale, total=False, by_batch=established)
        parts["batch"] = Part(None if problems else judged) if by_judgement else from_n
    ranges_wanted = rules.synthetic_needs_range or ranges.count or ranges.problems
    if route == "unstable_control" or (route == "synthetic_control" and ranges_wanted):
        parts["range"] = _from_ranges(ranges, scale, by_batch=established and route == "unstable_control")
    precision = Precision(parts, ranges.count if "range" in parts else None)
    total = precision.total
    control = parts.get("control")
    return precision, {
        "uses_c": yes_no("range" in parts),
        "batch_from": ("judgement" if by_judgement else "block N") if "batch" in parts else None,
        "judged": judged,
        **{f"u_{name}": precision.u(name) for name in ("control", "range", "batch")},
        "u_rw": total.u if total else None,
        "df_control": control.df if control and control.u is not None else None,
        "df_batch": parts["batch"].df if "batch" in parts else None,
        "weight": 1 / total.df if total and total.u else None,
        "df": total.df if total and math.isfinite(total.df) else None,
        "fewest_df": precision.fewest_df,
        "values": precision.fewest_values,
        **precision.period.figures(),
        **({} if route else {"undated": None}),
        "problems": problems,
    }


def _from_control(control: Control, scale: Scale) -> Part:
    count = control.series.summary.n
    u = control_uncertainty(control.series, scale, in_method_units=control.in_method_units)
    return Part(u, count - 1, count - 1, count, control.series.period)


def _from_ranges(ranges: Ranges, scale: Scale, *, by_batch: bool) -> Part:
    df = ranges.values - ranges.count
    values = ranges.count if by_batch else ranges.values
    return Part(scale.pick(ranges.u_pct, ranges.u_absolute), df, df, values, ranges.period)


def _from_validation(validation: ValidationStudy, scale: Scale, *, total: bool, by_batch: bool) -> Part:
    """s_t, or else s_b. An established method's values must come from different batches: `by_batch`."""
    analysis, results = validation.analysis, len(validation.batches.values)
    if analysis is None:
        return Part(None, period=Period(undated=results))
    sd, df = (analysis.s_t, analysis.df_t) if total else (analysis.s_b, analysis.df_b)
    values = len(validation.batches.groups) if by_batch else results
    return Part(scale.from_units(sd, analysis.mean), df, analysis.df_t, values, Period(undated=results))


def _judgement(block: Entries, scale: Scale) -> float | None:
    per_cent, in_units = number(block.get("between_batch_pct")), number(block.get("between_batch"))
    return scale.pick(
        relative(in_units, scale.level) if per_cent is None else per_cent,
        absolute(per_cent, scale.level) if in_units is None else in_units,
    )
