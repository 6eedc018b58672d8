"""Blocks A to E: the quality control lists, and the estimates that each gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from uombb.reference.cells.entries import (
    EXCLUDED,
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    faults,
    invalid_entries,
    is_excluded,
    number,
    unreadable,
)
from uombb.reference.ospar import equations
from uombb.reference.ospar.equations import counts_for_d, counts_for_v
from uombb.reference.statistics import mean

_FOR_V, _FOR_D = "for v", "for d"


@dataclass(frozen=True)
class _List:
    """Rows of numbers, each with how it was read and what it is used for."""

    rows: Sequence[tuple[float, ...]]
    read: Sequence[Figure]
    use: Sequence[str | None]

    def pairs(self, purpose: str) -> list[tuple[float, float]]:
        return [(row[0], row[-1]) for row, use in zip(self.rows, self.use, strict=True) if use == purpose]

    def column(self, purpose: str, work: Callable[..., float]) -> list[Figure]:
        return [work(*row) if use == purpose else None for row, use in zip(self.rows, self.use, strict=True)]

    def figures(self, table: str) -> FieldValues:
        return {
            f"{table}.read": self.read,
            f"{table}.use": self.use,
            "unused": sum(use in ("neither", "too low", "too high") for use in self.use),
            "exclusions": self.read.count(EXCLUDED),
            "problems": faults(self.read),
        }


def _sort(
    rows: Sequence[Entries],
    keys: Sequence[str],
    lod: float | None,
    purpose: Callable[[Sequence[float], float], str],
    impossible: Callable[..., bool] = lambda *_: False,
) -> _List:
    def reading(row: Entries, values: tuple[float, ...]) -> Figure:
        if is_excluded(row):
            return EXCLUDED
        if unreadable(*map(row.get, keys)):
            return NOT_A_NUMBER
        if len(values) < len(keys):
            return PART_FILLED if values else None
        return INVALID if impossible(*values) else values[0]

    found = [tuple(value for key in keys if (value := number(row.get(key))) is not None) for row in rows]
    read = [*map(reading, rows, found)]
    use = [
        None if number(first) is None else "needs LoD" if lod is None else purpose(values, lod)
        for first, values in zip(read, found, strict=True)
    ]
    return _List(found, read, use)


def _high_only(row: Sequence[float], lod: float) -> str:
    return _FOR_V if counts_for_v(row[0], lod) else "too low"


def _low_only(row: Sequence[float], lod: float) -> str:
    return _FOR_D if counts_for_d(row[0], lod) else "too high"


def _either(results: Sequence[float], lod: float) -> str:
    if all(counts_for_v(result, lod) for result in results):
        return _FOR_V
    return _FOR_D if all(counts_for_d(result, lod) for result in results) else "neither"


def control(block: Entries, lod: float | None, *, low: bool) -> FieldValues:
    purpose = _FOR_D if low else _FOR_V
    listed = _sort(block.get("results", []), ["result"], lod, _low_only if low else _high_only)
    results, certified = [result for result, _ in listed.pairs(purpose)], number(block.get("certified"))
    impossible = certified is not None and (certified < 0 or (certified == 0 and not low))
    problems = invalid_entries(block) + impossible + faults(listed.read)
    ready = not problems and len(results) >= (2 if certified is None else 1)
    scatter = equations.d_from_control(results, certified) if ready else None
    figures: FieldValues = {
        **listed.figures("results"),
        "results.used": listed.column(purpose, float),
        "count": len(results),
        "average": mean(results) if results else None,
        "problems": problems,
    }
    if low:
        return figures | {"d": scatter}
    return figures | {"scatter": scatter, "v": equations.v_from_control(results, certified) if ready else None}


def _estimate(listed: _List, name: str, equation: Callable[[equations.Pairs], float]) -> FieldValues:
    pairs = listed.pairs(f"for {name}")
    return {f"n_{name}": len(pairs), name: equation(pairs) if pairs and not faults(listed.read) else None}


def _against_references(listed: _List) -> FieldValues:
    return {
        **listed.figures("results"),
        "results.relative": listed.column(_FOR_V, lambda result, reference: (result - reference) / reference * 100),
        **_estimate(listed, "v", equations.v_from_references),
    }


def duplicates(block: Entries, lod: float | None) -> FieldValues:
    listed = _sort(block.get("pairs", []), ["first", "second"], lod, _either)
    return {
        **listed.figures("pairs"),
        "pairs.relative": listed.column(_FOR_V, lambda a, b: (a - b) / mean([a, b]) * 100),
        "pairs.difference": listed.column(_FOR_D, float.__sub__),
        **_estimate(listed, "v", equations.v_from_duplicates),
        **_estimate(listed, "d", equations.d_from_duplicates),
    }


def materials(block: Entries, lod: float | None) -> FieldValues:
    def impossible(result: float, certified: float) -> bool:
        return certified < 0 or (certified == 0 and lod is not None and counts_for_v(result, lod))

    rows = block.get("results", [])
    listed = _sort(rows, ["result", "certified"], lod, lambda row, limit: _either(row[:1], limit), impossible)
    return {
        **_against_references(listed),
        "results.difference": listed.column(_FOR_D, float.__sub__),
        **_estimate(listed, "d", equations.d_from_references),
    }


def proficiency(block: Entries, lod: float | None) -> FieldValues:
    rows = block.get("results", [])
    return _against_references(_sort(rows, ["result", "reference"], lod, _high_only, lambda _, value: value <= 0))
