"""Blocks A to E: the quality control lists, and the estimates that each gives."""

import math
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
    numbers,
    unreadable,
)
from uombb.reference.ospar import equations
from uombb.reference.ospar.equations import counts_for_d, counts_for_v
from uombb.reference.statistics import mean

_FOR_V, _FOR_D = "for v", "for d"
_NEITHER, _TOO_LOW, _TOO_HIGH = "neither", "too low", "too high"
_NOT_USED = (_NEITHER, _TOO_LOW, _TOO_HIGH)


@dataclass(frozen=True)
class _QcList:
    """Rows of numbers. Each has how it was read, the level of its material or sample, and what it is used for."""

    rows: Sequence[tuple[float, ...]]
    read: Sequence[Figure]
    levels: Sequence[float | None]
    use: Sequence[str | None]

    def pairs(self, purpose: str) -> list[tuple[float, float]]:
        return [(row[0], row[-1]) for row, use in zip(self.rows, self.use, strict=True) if use == purpose]

    def column(self, purpose: str, work: Callable[..., float]) -> list[Figure]:
        return [work(*row) if use == purpose else None for row, use in zip(self.rows, self.use, strict=True)]

    def figures(self, table: str) -> FieldValues:
        return {
            f"{table}.read": self.read,
            f"{table}.use": self.use,
            "unused": sum(use in _NOT_USED for use in self.use),
            "exclusions": self.read.count(EXCLUDED),
            "problems": faults(self.read),
        }

    def misses(self, scale: float = 1) -> list[float | None]:
        """Return the size of the difference in each row that is not used, divided by `scale`."""
        rows = zip(self.rows, self.use, strict=True)
        return [abs(row[0] - row[1]) / scale if use in _NOT_USED else None for row, use in rows]


def _read(
    rows: Sequence[Entries], keys: Sequence[str], impossible: Callable[..., bool] = lambda *_: False
) -> tuple[list[tuple[float, ...]], list[Figure]]:
    """Return each row's numbers, and for each row its first number or the reason that it cannot be used."""

    def reading(row: Entries, values: tuple[float, ...]) -> Figure:
        if is_excluded(row):
            return EXCLUDED
        if unreadable(*map(row.get, keys)):
            return NOT_A_NUMBER
        if len(values) < len(keys):
            return PART_FILLED if values else None
        return INVALID if impossible(*values) else values[0]

    found = [tuple(numbers(map(row.get, keys))) for row in rows]
    return found, [*map(reading, rows, found)]


def _purpose(level: float | None, lod: float | None, *, for_v: bool = True, for_d: bool = True) -> str | None:
    """Return what a material at this level is used for, in a list that serves v, d or both (§11 and §18)."""
    if level is None:
        return None
    if lod is None:
        return "needs LoD"
    if for_v and counts_for_v(level, lod):
        return _FOR_V
    if for_d and counts_for_d(level, lod):
        return _FOR_D
    return _NEITHER if for_v and for_d else _TOO_LOW if for_v else _TOO_HIGH


def _sorted_by_level(
    found: Sequence[tuple[float, ...]],
    read: Sequence[Figure],
    level_of: Callable[[Sequence[float]], float | None],
    lod: float | None,
    **serves: bool,
) -> _QcList:
    levels = [None if number(first) is None else level_of(row) for row, first in zip(found, read, strict=True)]
    return _QcList(found, read, levels, [_purpose(level, lod, **serves) for level in levels])


def control(block: Entries, lod: float | None, *, low: bool) -> FieldValues:
    """Return the figures of block A, or of block B where `low` is set."""
    found, read = _read(block.get("results", []), ["result"])
    certified = number(block.get("certified"))
    level = None if not numbers(read) else mean(numbers(read)) if certified is None else certified
    listed = _sorted_by_level(found, read, lambda _: level, lod, for_v=not low, for_d=low)
    purpose = _FOR_D if low else _FOR_V
    results = [result for result, _ in listed.pairs(purpose)]
    impossible = certified is not None and (certified < 0 or (certified == 0 and not low))
    problems = invalid_entries(block) + impossible + faults(read)
    ready = not problems and len(results) >= (2 if certified is None else 1)
    scatter = equations.d_from_control(results, certified) if ready else None
    figures: FieldValues = {
        **listed.figures("results"),
        "results.used": listed.column(purpose, float),
        "level": level,
        "purpose": _purpose(level, lod, for_v=not low, for_d=low),
        "count": len(results),
        "average": mean(results) if results else None,
        "problems": problems,
    }
    if low:
        return figures | {"d": scatter}
    return figures | {"scatter": scatter, "v": equations.v_from_control(results, certified) if ready else None}


def _estimate(listed: _QcList, name: str, equation: Callable[[equations.Pairs], float]) -> FieldValues:
    pairs = listed.pairs(f"for {name}")
    return {f"n_{name}": len(pairs), name: equation(pairs) if pairs and not faults(listed.read) else None}


def duplicates(block: Entries, lod: float | None) -> FieldValues:
    """Return the figures of block C, where each pair goes by its mean."""
    listed = _sorted_by_level(*_read(block.get("pairs", []), ["first", "second"]), mean, lod)
    return {
        **listed.figures("pairs"),
        "pairs.level": listed.levels,
        "pairs.miss": listed.misses(math.sqrt(2)),
        "pairs.relative": listed.column(_FOR_V, lambda a, b: (a - b) / mean([a, b]) * 100),
        "pairs.difference": listed.column(_FOR_D, float.__sub__),
        **_estimate(listed, "v", equations.v_from_duplicates),
        **_estimate(listed, "d", equations.d_from_duplicates),
    }


def _against_references(listed: _QcList) -> FieldValues:
    return {
        **listed.figures("results"),
        "results.relative": listed.column(_FOR_V, lambda result, reference: (result - reference) / reference * 100),
        "results.miss": listed.misses(),
        **_estimate(listed, "v", equations.v_from_references),
    }


def proficiency(block: Entries, lod: float | None) -> FieldValues:
    """Return the figures of block E, where each row goes by its reference value."""
    rows = _read(block.get("results", []), ["result", "reference"], lambda _, reference: reference <= 0)
    return _against_references(_sorted_by_level(*rows, lambda row: row[1], lod, for_d=False))


def materials(block: Entries, lod: float | None) -> FieldValues:
    """Return the figures of block D, where each row goes by its certified value."""
    rows = _read(block.get("results", []), ["result", "certified"], lambda _, certified: certified < 0)
    listed = _sorted_by_level(*rows, lambda row: row[1], lod)
    return {
        **_against_references(listed),
        "results.difference": listed.column(_FOR_D, float.__sub__),
        **_estimate(listed, "d", equations.d_from_references),
    }
