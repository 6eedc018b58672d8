"""Blocks H and J: U for each result, and the points of the chart."""

from uombb.reference.cells.entries import (
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    faults,
    number,
    numbers,
    stated,
    unreadable,
    with_prefix,
)
from uombb.reference.ospar.equations import expanded_uncertainty, three_figures
from uombb.reference.statistics import relative

_POINTS = 21
_COLUMNS = ("read", "raised", "s", "expanded", "reported")


def _sample(row: Entries, d: float | None, v: float | None) -> dict[str, Figure]:
    entries = [row.get(key) for key in ("result", "raised_d", "factor")]
    result, own_d, factor = map(number, entries)
    if unreadable(*entries):
        return {"read": NOT_A_NUMBER}
    if result is None:
        return {"read": PART_FILLED if numbers(entries) else None}
    if (own_d is not None and own_d + own_d / 1e9 < (d or 0)) or (factor is not None and factor < 1):
        return {"read": INVALID}
    figures: dict[str, Figure] = {"read": result}
    if numbers(entries[1:]):
        figures["raised"] = "yes" if stated(row.get("reason")) else "no reason"
    if d is None or v is None:
        return figures
    plain = expanded_uncertainty(result, max(d, own_d or 0), v)
    expanded = plain * (factor or 1)
    return figures | {"s": plain / 2, "expanded": expanded, "reported": float(three_figures(expanded))}


def samples(block: Entries, d: float | None, v: float | None) -> FieldValues:
    rows = [_sample(row, d, v) for row in block.get("results", [])]
    columns = {key: [row.get(key) for row in rows] for key in _COLUMNS}
    return {
        **with_prefix("results", columns),
        "count": len(numbers(columns["expanded"])),
        "unexplained": columns["raised"].count("no reason"),
        "problems": faults(columns["read"]),
    }


def curve(block: Entries, d: float | None, v: float | None, to_cover: list[float]) -> FieldValues:
    top = None if d is None or v is None else number(block.get("up_to", max([30 * d, *to_cover])))
    steps = [(top or 0) * step / (_POINTS - 1) for step in range(_POINTS)]
    heights = [None if top is None or d is None or v is None else expanded_uncertainty(c, d, v) for c in steps]
    return {
        "top": top,
        "points.concentration": steps,
        "points.expanded": heights,
        "points.relative": [*map(relative, heights, steps)],
    }
