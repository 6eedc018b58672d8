"""The seven series of a nested workbook, from their rows to their spreads."""

from collections.abc import Sequence
from dataclasses import dataclass

from uombb.reference.cells.entries import (
    EXCLUDED,
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    each,
    faults,
    invalid_entries,
    is_excluded,
    number,
    numbers,
    unreadable,
)
from uombb.reference.nested.equations import deviation, relative_difference, spread
from uombb.reference.statistics import mean, sum_of_squares, summarise


@dataclass(frozen=True)
class QcSeries:
    """`s` is None unless the series is sound and has two or more values."""

    values: Sequence[float]
    s: float | None
    problems: int
    exclusions: int
    figures: FieldValues


def _series(used: Sequence[Figure], problems: int, s: float | None, figures: FieldValues) -> QcSeries:
    values, s = numbers(used), None if problems else s
    shared = {"count": len(values), "exclusions": used.count(EXCLUDED), "problems": problems, "s": s}
    return QcSeries(values, s, problems, used.count(EXCLUDED), {**figures, **shared})


def _spread(used: Sequence[Figure]) -> float | None:
    values = numbers(used)
    return spread(values) if len(values) > 1 else None


def _used(row: Entries, ready: float | None, worked: Figure) -> Figure:
    """A row's value, which is either typed ready or worked out from its results."""
    if is_excluded(row):
        return EXCLUDED
    if unreadable(*row.values()):
        return NOT_A_NUMBER
    if ready is not None:
        return ready if worked is None else INVALID
    return PART_FILLED if worked is None and numbers(row.values()) else worked


def _against_reference(row: Entries, usual: object, *, needs_unspiked: bool) -> tuple[Figure, Figure]:
    """Return the reference value that a row's result is held against, and its deviation in per cent."""
    result, own = number(row.get("result")), number(row.get("reference"))
    if result is None:
        return None, None
    target = own if own is not None else INVALID if unreadable(usual) else number(usual)
    if ("reference" not in row and usual is None) or (needs_unspiked and "unspiked" not in row):
        return target, PART_FILLED
    if not isinstance(target, float) or target <= 0:
        return target, INVALID
    return target, deviation(result - (number(row.get("unspiked")) or 0), target)


def standard(block: Entries, *, spiked: bool) -> QcSeries:
    """Return one of the four laboratory series. Only a series of `spiked` samples can have unspiked results."""
    rows = block.get("results", [])
    unspiked = len(numbers(row.get("unspiked") for row in rows))
    worked = [_against_reference(row, block.get("reference"), needs_unspiked=unspiked > 0) for row in rows]
    used = [_used(row, number(row.get("deviation_pct")), raw) for row, (_, raw) in zip(rows, worked, strict=True)]
    values = numbers(used)
    bias = mean(values) if values else None
    residuals = each(used, lambda value: value - (bias or 0))
    squares = sum_of_squares(values) if len(values) > 1 else None
    problems = invalid_entries(block) + faults(used) + (bias is not None and bias + 100 < 5e-10)
    figures: FieldValues = {
        "results.target": [target for target, _ in worked],
        "results.raw": [raw for _, raw in worked],
        "results.used": used,
        "results.residual": residuals,
        "results.square": each(residuals, lambda value: value * value),
        "bias": bias,
        "recovery": None if bias is None else bias + 100,
        "squares": squares,
        "variance": squares and squares / (len(values) - 1),
    }
    return _series(used, problems, _spread(used), figures | {"n_unspiked": unspiked} if spiked else figures)


def _of_pair(row: Entries) -> Figure:
    pair = numbers([row.get("first"), row.get("second")])
    if len(pair) < 2:
        return PART_FILLED if pair else None
    return relative_difference(*pair) if sum(pair) > 0 else INVALID


def duplicates(block: Entries) -> QcSeries:
    rows = block.get("pairs", [])
    worked = [*map(_of_pair, rows)]
    used = [*map(_used, rows, each((row.get("difference_pct") for row in rows), abs), worked)]
    return _series(used, faults(used), _spread(used), {"pairs.raw": worked, "pairs.used": used})


def site_samples(block: Entries) -> QcSeries:
    used = [_used(row, number(row.get("result")), None) for row in block.get("results", [])]
    summary = summarise(numbers(used))
    no_mean = summary.mean is not None and summary.mean * 1e9 <= max(numbers(used))
    return _series(used, faults(used) + no_mean, summary.cv_pct, {"results.used": used, "average": summary.mean})
