"""Blocks E, F, H and K: bias from recovery tests."""

import math
from dataclasses import dataclass

from uombb.reference.bias import Bias, recovery_deviations, recovery_pct, volume_uncertainty
from uombb.reference.cells.calculations.materials import BiasRoute
from uombb.reference.cells.calculations.setting import Period, Scale, SeriesInUse, day_column
from uombb.reference.cells.entries import (
    EXCLUDED,
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    each,
    entered,
    faults,
    invalid_entries,
    is_excluded,
    number,
    numbers,
    unreadable,
    with_prefix,
)
from uombb.reference.statistics import root_mean_square, summarise


@dataclass(frozen=True)
class Recoveries:
    """Block F. `deviations` and `b_rms` are in per cent, and `levels` are the spiked results that are known."""

    series: SeriesInUse
    deviations: list[float]
    b_rms: float | None
    levels: list[float]


def _experiment(row: Entries) -> tuple[str | None, float | None]:
    """How a row gives its recovery, and the recovery."""
    measured = entered(row, "unspiked", "spiked", "added")
    if is_excluded(row):
        return EXCLUDED, None
    if unreadable(*measured, row.get("recovery_pct")):
        return NOT_A_NUMBER, None
    if "recovery_pct" in row:
        return (INVALID, None) if measured else ("ready", row["recovery_pct"])
    if len(measured) < 3:
        return PART_FILLED if measured else None, None
    unspiked, spiked, added = measured
    return ("worked", recovery_pct(unspiked, spiked, added)) if added > 0 else (INVALID, None)


def recoveries(block: Entries, corrected: object = False) -> tuple[Recoveries, FieldValues]:
    rows = block.get("experiments", [])
    read = [_experiment(row) for row in rows]
    entries, column = [entry for entry, _ in read], [recovery for _, recovery in read]
    days = day_column(rows, column)
    summary = summarise(numbers(column))
    possible = corrected is False or (corrected is True and summary.mean)
    deviations = recovery_deviations(numbers(column), corrected=corrected is True) if possible else []
    in_turn = iter(deviations)
    problems = faults(entries, days)
    b_rms = root_mean_square(deviations) if deviations and not problems else None
    series = SeriesInUse("F", summary.n, entries.count(EXCLUDED), Period.of(days, summary.n))
    spiked = numbers(row.get("spiked") for row, recovery in zip(rows, column, strict=True) if recovery is not None)
    columns: FieldValues = {
        "entry": entries,
        "recovery": column,
        "deviation": each(column, lambda _: next(in_turn, None)),
        "day": days,
    }
    return Recoveries(series, deviations, b_rms, spiked), {
        **with_prefix("experiments", columns),
        "count": summary.n,
        "average": summary.mean,
        "exclusions": series.excluded,
        **series.period.figures(),
        "problems": problems,
        "b_rms": b_rms,
    }


def _glassware(row: Entries) -> Figure:
    entries = entered(row, "count", "max_deviation_pct", "repeatability_pct")
    if unreadable(*entries):
        return NOT_A_NUMBER
    if len(entries) < 3:
        return PART_FILLED if entries else None
    count, deviation, repeatability = entries
    if min(entries) < 0 or count % 1:
        return INVALID
    return math.sqrt(count) * volume_uncertainty(deviation, repeatability)


def spiking_solution(block: Entries) -> tuple[float | None, FieldValues]:
    column = [_glassware(row) for row in block.get("items", [])]
    parts = numbers([*column, block.get("stock_uncertainty_pct")])
    problems = invalid_entries(block) + faults(column)
    u_conc = math.hypot(*parts) if parts and not problems else None
    return u_conc, {"items.u": column, "problems": problems, "u_conc": u_conc}


def addition(block: Entries, replicates_cv: float | None, u_conc: float | None) -> tuple[float | None, FieldValues]:
    deviation = number(block.get("volume_max_deviation_pct"))
    repeatability = number(block.get("volume_repeatability_pct", replicates_cv))
    u_v = None if deviation is None or repeatability is None else volume_uncertainty(deviation, repeatability)
    u_add = None if u_v is None or u_conc is None else math.hypot(u_v, u_conc)
    return u_add, {"problems": invalid_entries(block), "u_v": u_v, "u_add": u_add}


def recovery_bias(
    block: Entries, found: Recoveries, u_add: float | None, scale: Scale
) -> tuple[BiasRoute, FieldValues]:
    b_rms, u_added = scale.from_per_cent(found.b_rms), scale.from_per_cent(u_add)
    bias = None if b_rms is None or u_added is None else Bias(b_rms, u_added, found.series.used)
    differences = summarise(numbers(map(scale.from_per_cent, found.deviations)))
    figures: FieldValues = {
        "bias": b_rms,
        "u_reference": u_added,
        "u_b": bias.u_b if bias else None,
        "problems": invalid_entries(block),
    }
    return BiasRoute(bias, differences, found.series.used, found.series, found.levels), figures
