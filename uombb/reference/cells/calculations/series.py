"""Blocks A, B, D1, J and L: results on one material."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import accumulate

from uombb.reference.cells.calculations.setting import NO_DAYS, Period, Scale, choice, day_column
from uombb.reference.cells.entries import (
    EXCLUDED,
    INVALID,
    NOT_A_NUMBER,
    Entries,
    FieldValues,
    Figure,
    faults,
    invalid_entries,
    is_excluded,
    number,
    numbers,
    stated,
    unreadable,
    yes_no,
)
from uombb.reference.regulation import Requirement
from uombb.reference.statistics import Summary, absolute, grubbs_critical, summarise
from uombb.reference.units import conversion, spelt_alike, unit_row

_CONTROL_ROWS = 1000


@dataclass(frozen=True)
class ResultSeries:
    summary: Summary
    period: Period = NO_DAYS
    values: Sequence[float] = ()
    exclusions: int = 0
    problems: int = 0
    batches: int = 0
    with_excluded: Sequence[float] = ()

    @property
    def ready(self) -> bool:
        return not self.problems and self.summary.n > 1 and None not in (self.summary.mean, self.summary.sd)

    def figures(self) -> FieldValues:
        n, centre, sd = self.summary.n, self.summary.mean, self.summary.sd
        farthest, outlier = None, None
        if self.values and sd and centre is not None:
            low, high = min(self.values), max(self.values)
            farthest = low if round(((centre - low) - (high - centre)) / sd, 6) > 0 else high
            outlier = abs(farthest - centre) > grubbs_critical(n) * sd if n > 2 else None
        return {
            "count": n,
            "average": centre,
            "s": sd,
            "cv": self.summary.cv_pct,
            "exclusions": self.exclusions,
            **self.period.figures(),
            "days": len(self.period.days),
            "batches": self.batches,
            "farthest": farthest,
            "outlier": yes_no(outlier),
        }


@dataclass(frozen=True)
class Control:
    """Block A or B. `factor` converts its units to the method's, if anything does."""

    series: ResultSeries
    in_method_units: bool
    factor: float | None

    @property
    def converted_mean(self) -> float | None:
        mean = self.series.summary.mean
        return None if mean is None or self.factor is None else mean * self.factor

    def uncertainty(self, scale: Scale, summary: Summary | None = None) -> float | None:
        """Return s_Rw on the basis in use (ISO 11352, eq. 1), from its own results or from another summary."""
        if not self.series.ready:
            return None
        summary = summary or self.series.summary
        return scale.pick(summary.cv_pct, summary.sd if self.in_method_units else absolute(summary.cv_pct, scale.level))


def control(block: Entries, series: ResultSeries, asked: Requirement) -> tuple[Control, FieldValues]:
    """Return a control with what is known of its units."""
    units, species = block["units"] if stated(block.get("units")) else "", asked.species
    alike = not units or spelt_alike(units, asked.units)
    found = Control(series, alike, 1.0 if alike else conversion(units, asked.units, species))
    return found, {
        "same_units": yes_no(alike),
        "place": unit_row(units, species),
        "factor": found.factor,
        "converted_mean": found.converted_mean,
    }


def used_column(rows: Sequence[Entries]) -> list[Figure]:
    def used(row: Entries) -> Figure:
        if is_excluded(row):
            return EXCLUDED
        return NOT_A_NUMBER if unreadable(row.get("result")) else number(row.get("result"))

    return [used(row) for row in rows]


def _listed(block: Entries) -> tuple[ResultSeries, FieldValues]:
    rows = block.get("results", [])
    used = used_column(rows)
    days = day_column(rows, used)
    values = numbers(used)
    series = ResultSeries(
        summarise(values),
        Period.of(days, len(values)),
        values,
        exclusions=used.count(EXCLUDED),
        problems=faults(used, days),
        batches=_different_batches([row for row, value in zip(rows, used, strict=True) if number(value) is not None]),
        with_excluded=numbers(row.get("result") for row in rows),
    )
    return series, {"results.used": used, "results.day": days}


def _different_batches(rows: Sequence[Entries]) -> int:
    """Count the batches (Blue Book A7.2a): by name, or else by day. A result with neither is a batch of its own."""

    def batch(place: int, row: Entries) -> object:
        if stated(row.get("batch")):
            return " ".join(filter(None, row["batch"].lower().split(" ")))
        return row["date"] if isinstance(row.get("date"), date) else place

    return len({batch(place, row) for place, row in enumerate(rows)})


def points_so_far(rows: Sequence[Entries]) -> list[int]:
    """For every row of block L, the empty ones too, how many results have been used up to it."""
    counted = [int(number(value) is not None) for value in used_column(rows)]
    return list(accumulate(counted + [0] * (_CONTROL_ROWS - len(counted))))


def control_chart_data(block: Entries) -> tuple[ResultSeries, FieldValues]:
    series, columns = _listed(block)
    points = points_so_far(block.get("results", []))
    columns |= {"results.point": points, "results.cusum": cumulative_sums(block.get("results", []), series)}
    return series, {**columns, **series.figures(), "problems": series.problems}


def cumulative_sums(rows: Sequence[Entries], series: ResultSeries) -> list[float]:
    """Return the running sum of the results less their mean, in standard deviations, up to the last, where it is 0."""
    centre, sd = series.summary.mean, series.summary.sd
    if centre is None or not sd:
        return []
    values = [number(value) for value in used_column(rows)]
    last = max(place for place, value in enumerate(values) if value is not None)
    steps = (0.0 if value is None else (value - centre) / sd for value in values[:last])
    return list(accumulate(steps, lambda total, step: round(total + step, 6), initial=0.0))[1:]


def chosen_series(block: Entries, chart_data: ResultSeries) -> tuple[ResultSeries, FieldValues]:
    """The series that a block takes: its own list, its summary, or block L."""
    listed, columns = _listed(block)
    taken = _source(block)
    n = int(number(block.get("n")) or 0)
    summary = ResultSeries(Summary(n, number(block.get("mean")), number(block.get("sd"))), Period(undated=n), batches=n)
    series = {"list": listed, "summary": summary, "block L": chart_data}.get(taken or "", ResultSeries(summarise([])))
    own_problems = invalid_entries(block) + listed.problems
    series = replace(series, problems=own_problems + (chart_data.problems if taken == "block L" else 0))
    figures = {"taken": taken, "problems": own_problems, "ready": yes_no(series.ready)}
    return series, {**columns, **series.figures(), **figures}


def _source(block: Entries) -> str | None:
    if unreadable(block.get("source")):
        return INVALID
    if source := choice(block, "source"):
        return "block L" if source == "L" else source
    has_list = any(value is not None for value in used_column(block.get("results", [])))
    if any(key in block for key in ("n", "mean", "sd")):
        return "not chosen" if has_list else "summary"
    return "list" if has_list else None


def replicate_values(block: Entries) -> tuple[float | None, FieldValues]:
    """Block J, and its coefficient of variation."""
    used = used_column(block.get("results", []))
    summary = summarise(numbers(used))
    cv = None if faults(used) else summary.cv_pct
    figures = {
        "count": summary.n,
        "average": summary.mean,
        "s": summary.sd,
        "problems": faults(used),
        "cv": cv,
    }
    return cv, {"results.used": used, **figures}
