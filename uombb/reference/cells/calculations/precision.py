"""The block `precision`: which data give each term of u_Rw on each route, and at what level.

The equations are in `uombb.reference.precision`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from uombb.reference.cells.calculations.replicates import Ranges, Replicates, ValidationStudy
from uombb.reference.cells.calculations.series import Control
from uombb.reference.cells.calculations.setting import Period, Scale, SeriesInUse, choice
from uombb.reference.cells.entries import Entries, FieldValues, entered, invalid_entries, number, numbers, yes_no
from uombb.reference.combination import Component
from uombb.reference.precision import from_synthetic_control, from_unstable_control
from uombb.reference.statistics import absolute, relative
from uombb.standards.revision import Rules

_CONTROL_OF_ROUTE = {"matrix_control": "A", "synthetic_control": "B"}


@dataclass(frozen=True)
class Term:
    """One term of u_Rw, on the basis in use. `u` is None while its data fall short.

    `df` is the term's own degrees of freedom, and `series_df` those that Blue Book A10 counts. A judgement has neither.
    """

    u: float | None
    df: float | None = None
    series_df: float | None = None

    @property
    def component(self) -> Component:
        return Component(self.u or 0.0, self.df or math.inf)


@dataclass(frozen=True)
class Levels:
    """The means of the precision data, in the method's units (Blue Book A6.2)."""

    control: float | None
    replicates: float | None

    @property
    def data(self) -> float | None:
        return self.replicates if self.control is None else self.control


@dataclass(frozen=True)
class Precision:
    """The terms that the route uses, among "control", "range" and "batch", and the series of A or B, C and N."""

    terms: Mapping[str, Term]
    series: tuple[SeriesInUse | None, SeriesInUse | None, SeriesInUse | None]
    control: Control | None
    levels: Levels
    by_judgement: bool

    @property
    def total(self) -> Component | None:
        """u_Rw, or None while a term is missing."""
        if not self.terms or any(term.u is None for term in self.terms.values()):
            return None
        parts = {name: term.component for name, term in self.terms.items()}
        if "batch" in parts:
            return from_unstable_control(parts["range"], parts["batch"])
        return from_synthetic_control(parts["control"], parts["range"]) if "range" in parts else parts["control"]

    @property
    def fewest_df(self) -> float | None:
        return min(numbers(term.series_df for term in self.terms.values())) if self.total else None

    def u(self, name: str) -> float | None:
        return self.terms[name].u if name in self.terms else None


def scale_of(
    document: Entries, controls: Mapping[str, Control], validation: ValidationStudy
) -> tuple[tuple[Scale, Levels], FieldValues]:
    """Return the basis and level of the estimate: the level that is typed, or else the mean of the precision data."""
    method = document["method"]
    route, basis = choice(method, "precision_route"), choice(method, "basis")
    control = controls.get(_CONTROL_OF_ROUTE.get(route or "", ""))
    of_c, of_n = Replicates(document["C"].get("replicates", [])).average, validation.batches.average
    levels = Levels(
        control=control.converted_mean if control else of_n if route == "validation" else None,
        replicates={"synthetic_control": of_c, "unstable_control": of_n if of_c is None else of_c}.get(route or ""),
    )
    # On an absolute basis a control in units of its own is multiplied by the level, and so does not also give it.
    needs_level = basis == "absolute" and control is not None and not control.in_method_units
    scale = Scale(basis, number(method.get("level", levels.replicates if needs_level else levels.data)))
    figures: FieldValues = {
        "control_level": levels.control,
        "replicate_level": levels.replicates,
        "data_level": levels.data,
        "level": scale.level,
    }
    return (scale, levels), figures


def reproducibility(
    document: Entries,
    rules: Rules,
    scale: Scale,
    levels: Levels,
    controls: Mapping[str, Control],
    ranges: Ranges,
    validation: ValidationStudy,
) -> tuple[Precision, FieldValues]:
    """Return the terms of u_Rw that the chosen route uses, and the block's cells."""
    block, route = document["precision"], choice(document["method"], "precision_route")
    judgements = entered(block, "between_batch_pct", "between_batch")
    judged, problems = _judgement(block, scale), invalid_entries(block) + (len(numbers(judgements)) > 1)
    by_judgement = route == "unstable_control" and bool(judgements)
    letter = _CONTROL_OF_ROUTE.get(route or "", "")
    control = controls.get(letter)

    terms: dict[str, Term] = {}
    of_control, of_ranges, of_batches = None, None, None
    if control:
        series = control.series
        terms["control"] = Term(control.uncertainty(scale), series.summary.n - 1, series.summary.n - 1)
        of_control = SeriesInUse(letter, series.summary.n, series.exclusions, series.period)
    if by_judgement:
        terms["batch"] = Term(None if problems else judged)
    elif route in ("validation", "unstable_control"):
        total, results = route == "validation", len(validation.batches.values)
        terms["control" if total else "batch"] = _from_validation(validation, scale, total=total)
        of_batches = SeriesInUse("N", results, 0, Period(undated=results))
    ranges_wanted = rules.synthetic_needs_range or ranges.count or ranges.problems
    if route == "unstable_control" or (route == "synthetic_control" and ranges_wanted):
        terms["range"] = Term(scale.pick(ranges.u_pct, ranges.u_absolute), ranges.df, ranges.df)
        of_ranges = SeriesInUse("C", ranges.count, ranges.exclusions, ranges.period)

    precision = Precision(terms, (of_control, of_ranges, of_batches), control, levels, by_judgement)
    return precision, {**_figures(precision), "judged": judged, "problems": problems}


def _figures(precision: Precision) -> FieldValues:
    terms, total = precision.terms, precision.total
    return {
        "uses_c": yes_no("range" in terms),
        "batch_from": ("judgement" if precision.by_judgement else "block N") if "batch" in terms else None,
        **{f"u_{name}": precision.u(name) for name in ("control", "range", "batch")},
        "u_rw": total.u if total else None,
        "df_control": None if precision.u("control") is None else terms["control"].df,
        "df_batch": terms["batch"].df if "batch" in terms else None,
        "weight": 1 / total.df if total and total.u else None,
        "df": total.df if total and total.u and math.isfinite(total.df) else None,
        "fewest_df": precision.fewest_df,
    }


def _from_validation(validation: ValidationStudy, scale: Scale, *, total: bool) -> Term:
    """Return s_t as the whole of u_Rw (Blue Book A5), or s_b as its term for batches (A7.2c)."""
    analysis = validation.analysis
    if analysis is None:
        return Term(None)
    sd, df = (analysis.s_t, analysis.df_t) if total else (analysis.s_b, analysis.df_b)
    return Term(scale.from_units(sd, analysis.mean), df, analysis.df_t)


def _judgement(block: Entries, scale: Scale) -> float | None:
    """Return the judged variation between batches, on the basis in use (ISO 11352, 8.2.4)."""
    per_cent, in_units = number(block.get("between_batch_pct")), number(block.get("between_batch"))
    return scale.pick(
        relative(in_units, scale.level) if per_cent is None else per_cent,
        absolute(per_cent, scale.level) if in_units is None else in_units,
    )
