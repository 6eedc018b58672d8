"""What the block of targets at several levels should hold."""

from uombb.reference.cells.entries import (
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    faults,
    invalid_entries,
    numbers,
    unreadable,
)
from uombb.reference.cells.target.blocks import Route
from uombb.reference.target.ranges import Band, bands
from uombb.reference.target.routes import Target

_REPEATED = "repeated"


def _level_of(row: Entries) -> Figure:
    if not row:
        return None
    if unreadable(*row.values()):
        return NOT_A_NUMBER
    if "level" not in row or len(row) == 1:
        return PART_FILLED
    return float(row["level"]) if min(row.values()) > 0 else INVALID


def _largest(row: Entries, level: Figure, levels: list[Figure], form: object) -> Figure:
    if not isinstance(level, float):
        return None
    if levels.count(level) > 1:
        return _REPEATED
    worst = max(numbers(entry for key, entry in row.items() if key != "level"))
    return None if unreadable(form) else worst if form == "relative" else worst / level * 100


def _columns(model: list[Band], level: float | None) -> FieldValues:
    return {
        "bands.start": [band.start for band in model],
        "bands.end": [band.end for band in model],
        "bands.u": [None if band.relative else band.u for band in model],
        "bands.u_pct": [band.u if band.relative else None for band in model],
        "bands.holds": ["yes" if level and band.holds(level) else None for band in model],
    }


def several_levels(block: Entries, level: float | None) -> Route:
    rows = block.get("points", [])
    levels = [_level_of(row) for row in rows]
    form = block.get("form", "relative")
    largest = [_largest(row, own, levels, form) for row, own in zip(rows, levels, strict=True)]
    count = len(numbers(levels))
    problems = invalid_entries(block) + faults(levels) + largest.count(_REPEATED)
    model = bands(zip(numbers(levels), numbers(largest), strict=True)) if count and not problems else []
    band = next((each for each in model if level and each.holds(level)), None)
    basis = ("relative" if band.relative else "absolute") if band else None
    figures: FieldValues = {
        "points.used": levels,
        "points.largest": largest,
        "count": count,
        "problems": problems,
        **_columns(model, level),
        "band": model.index(band) + 1 if band else None,
        "basis": basis,
    }
    return Route(bool(count or problems), Target(band.u) if band else None, basis, figures)
