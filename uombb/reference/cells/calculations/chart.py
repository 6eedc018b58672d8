"""The control chart's limits and rules (Nordtest TR 569)."""

from collections.abc import Sequence
from itertools import pairwise

from uombb.reference.cells.calculations.series import ResultSeries, points_so_far
from uombb.reference.cells.entries import Entries, FieldValues, invalid_entries, number, with_prefix
from uombb.reference.statistics import relative

FLAGS = ("beyond 3 s", "2 of 3 beyond 2 s", "7 rising or falling", "10 of 11 on one side")
_LINES = {"lower_3": -3, "lower_2": -2, "middle": 0, "upper_2": 2, "upper_3": 3}


def _sign(value: float) -> int:
    return (value > 0) - (value < 0)


def _zone(z: float) -> str:
    if abs(z) > 2:
        return "H" if z > 0 else "L"
    return {1: "+", 0: "o", -1: "-"}[_sign(z)]


def _trends(values: Sequence[float]) -> list[int]:
    """Return for each point how many steps in a row led up (or, if negative, down) to it."""
    runs = [0] if values else []
    for before, after in pairwise(values):
        step = _sign(after - before)
        runs.append(runs[-1] + step if _sign(runs[-1]) == step else step)
    return runs


def _flag(last_eleven: Sequence[float], trend: int) -> str | None:
    z = last_eleven[-1]
    broken = (
        abs(z) > 3,
        abs(z) > 2 and sum(other * _sign(z) > 2 for other in last_eleven[-3:]) >= 2,
        abs(trend) + 1 >= 7,
        any(sum(_sign(other) == side for other in last_eleven) >= 10 for side in (1, -1)),
    )
    return next((flag for flag, is_broken in zip(FLAGS, broken, strict=True) if is_broken), None)


def control_chart(block: Entries, rows: Sequence[Entries], series: ResultSeries) -> FieldValues:
    """Return the chart's figures. Its columns go row for row with block L, and an unused row repeats the last point."""
    centre, sd = number(block.get("centre", series.summary.mean)), number(block.get("sd", series.summary.sd))
    lines = {key: centre + sds * sd if centre is not None and sd else None for key, sds in _LINES.items()}
    z = [(value - centre) / sd if centre is not None and sd else 0.0 for value in series.values]
    trends = _trends(z)
    rounded = [round(each, 7) for each in z]
    windows = [rounded[max(0, place - 10) : place + 1] for place in range(len(z))]
    zones = ["".join(map(_zone, window)) for window in windows]
    flags = [_flag(window, trend) for window, trend in zip(windows, trends, strict=True)]
    nominal, average = number(block.get("nominal")), series.summary.mean
    offset = None if nominal is None or average is None else average - nominal
    so_far = points_so_far(rows)
    broken = [flags[point - 1] if point > before else None for before, point in pairwise([0, *so_far])]
    points: FieldValues = {
        "z": [z[point - 1] if point else 0 for point in so_far],
        "trend": [trends[point - 1] if point else 0 for point in so_far],
        "zones": [zones[point - 1] if point else None for point in so_far],
        "flag": broken,
        "marked": [point if flag else -1 for point, flag in zip(so_far, broken, strict=True)],
    }
    return {
        **with_prefix("points", points),
        **{f"flagged_{place}": flags.count(flag) for place, flag in enumerate(FLAGS, 1)},
        "offset": offset,
        "offset_pct": relative(offset, nominal),
        "problems": invalid_entries(block),
        "scale.at": (0, series.summary.n + 1),
        **lines,
    }
