"""The points of a small chart of each imported series, in which a misreading shows as a step or a stray."""

from collections.abc import Callable, Mapping, Sequence
from statistics import fmean, stdev
from typing import Any, NamedTuple

from uombb.qc_import.summary import BLOCK_WORDS, ImportedWorkbook

WIDTH, HEIGHT = 240, 56
"""The area in which points lie, with y downwards."""


class Sketch(NamedTuple):
    """A series in the order of its rows. `points` and `excluded` are SVG paths of dots, and `mean` is a height."""

    caption: str
    lowest: str
    highest: str
    points: str
    excluded: str
    mean: int


def _recovery(row: Mapping[str, Any]) -> float | None:
    if {"spiked", "unspiked"} <= row.keys() and row.get("added"):
        return float(100 * (row["spiked"] - row["unspiked"]) / row["added"])
    return row.get("recovery_pct")


def _relative(value: str, to: str) -> Callable[[Mapping[str, Any]], float | None]:
    return lambda row: 100 * (row[value] / row[to] - 1) if value in row and row.get(to) else None


_PLOTTED: dict[str, tuple[str, Callable[[Mapping[str, Any]], float | None]]] = {
    "L.results": ("", lambda row: row.get("result")),
    "D1.results": ("", lambda row: row.get("result")),
    "C.replicates": (", difference in %", _relative("x2", "x1")),
    "F.experiments": (", recovery in %", _recovery),
    "G.rounds": (", bias in %", _relative("result", "assigned")),
    "N.batches": (", first results", lambda row: row.get("x1")),
    "N.low_batches": (", first results", lambda row: row.get("x1")),
}


def sketches(workbook: ImportedWorkbook) -> list[Sketch]:
    """Return a sketch of each of a workbook's series that has a usable result."""
    found = []
    for table, (quantity, value_of) in _PLOTTED.items():
        block, key = table.split(".")
        rows = workbook.data.get(block, {}).get(key, [])
        values = [(value, "excluded" in row) for row in rows if (value := value_of(row)) is not None]
        if not all(excluded for _, excluded in values):
            found.append(_sketch(BLOCK_WORDS[table] + quantity, values))
    return found


def _sketch(what: str, values: Sequence[tuple[float, bool]]) -> Sketch:
    used = [value for value, excluded in values if not excluded]
    lowest, highest = min(values)[0], max(values)[0]

    def height(value: float) -> int:
        return round(HEIGHT * (highest - value) / (highest - lowest)) if highest > lowest else HEIGHT // 2

    def dots(*, excluded: bool) -> str:
        places = ((place, value) for place, (value, state) in enumerate(values) if state == excluded)
        return "".join(
            dict.fromkeys(f"M{round(WIDTH * (at + 0.5) / len(values))} {height(value)}h0" for at, value in places)
        )

    spread = f", s {stdev(used):.3g}" if len(used) > 1 else ""
    caption = f"{what[0].upper()}{what[1:]}: n {len(used):,}, mean {fmean(used):.5g}{spread}"
    return Sketch(
        caption, f"{lowest:.4g}", f"{highest:.4g}", dots(excluded=False), dots(excluded=True), height(fmean(used))
    )
