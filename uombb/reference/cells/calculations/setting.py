"""The basis and level on which components are expressed, and the days on which results were obtained."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from uombb.reference.cells.entries import NOT_A_DATE, Entries, FieldValues, Figure, number, unreadable
from uombb.reference.statistics import absolute, relative


@dataclass(frozen=True)
class Scale:
    """`basis` is None until one is chosen, and then nothing can be put on it."""

    basis: str | None
    level: float | None

    def pick(self, per_cent: float | None, in_units: float | None) -> float | None:
        return {"relative": per_cent, "absolute": in_units}.get(self.basis or "")

    def from_per_cent(self, per_cent: float | None) -> float | None:
        return self.pick(per_cent, absolute(per_cent, self.level))

    def from_units(self, value: float | None, reference: float | None) -> float | None:
        return self.pick(relative(value, reference), value)


@dataclass(frozen=True)
class Period:
    days: frozenset[date] = frozenset()
    undated: int = 0

    @classmethod
    def of(cls, day_column: Sequence[Figure], used: int) -> Self:
        dated = [day for day in day_column if isinstance(day, date)]
        return cls(frozenset(dated), used - len(dated))

    @property
    def occasions(self) -> int:
        """Each day counts once, and so does each result with no date."""
        return len(self.days) + self.undated

    def figures(self) -> FieldValues:
        return {
            "first": min(self.days, default=None),
            "last": max(self.days, default=None),
            "undated": self.undated,
        }


NO_DAYS = Period()


@dataclass(frozen=True)
class SeriesInUse:
    """A series that a route uses: its block, how many rows count and are excluded, and when they were obtained."""

    block: str
    used: int
    excluded: int
    period: Period

    @property
    def excluded_pct(self) -> float:
        return 100 * self.excluded / (self.used + self.excluded) if self.excluded else 0.0


def day_column(rows: Sequence[Entries], used: Sequence[Figure]) -> list[Figure]:
    """The day of each row that gave a number."""

    def day(row: Entries, value: Figure) -> Figure:
        if unreadable(row.get("date")):
            return NOT_A_DATE
        return None if number(value) is None else row.get("date")

    return [day(row, value) for row, value in zip(rows, used, strict=True)]


def choice(block: Entries, key: str) -> str | None:
    entry = block.get(key)
    return entry if isinstance(entry, str) else None
