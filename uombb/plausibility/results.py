"""A workbook's lists of measured results, and how likely two runs of them are to be the same by chance."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise, zip_longest
from typing import NamedTuple

from uombb.model.layout import Area, PlacedTable
from uombb.model.template import Inputs, Template, as_column

KINDS = ("calculations", "ospar", "nested")
"""The kinds of workbook that hold a laboratory's own results."""

SHORTEST_RUN = 3
"""The fewest rows, and the fewest different ones, that can be evidence of copying."""

FALSE_ALARMS = 1e-4
"""A run counts only if honest data would give one so unlikely in fewer than this share of the lists examined."""

_ROUNDING = 0.05
_MEASURED = (
    *("result", "x1", "x2", "x3", "x4", "x5", "first", "second", "spiked", "unspiked"),
    *("recovery_pct", "range_pct", "deviation_pct", "difference_pct"),
)
_UNUSED = ("spare_", "samples")
"""The blocks whose lists are no part of an estimate."""


class ResultRow(NamedTuple):
    """A row in use: its place in its list from 0, what was measured, and its date as a serial number."""

    place: int
    measured: tuple[float | None, ...]
    day: float | None


@dataclass(frozen=True)
class ResultList:
    """The rows of one list that hold a result and are not excluded."""

    table: PlacedTable
    rows: Sequence[ResultRow]

    @cached_property
    def values(self) -> list[tuple[float | None, ...]]:
        return [row.measured for row in self.rows]

    def area(self, start: int, length: int) -> Area:
        """Return the cells of a run of rows."""
        whole, first, last = self.table.area, self.rows[start], self.rows[start + length - 1]
        return Area(whole.sheet, whole.top + first.place, whole.left, whole.top + last.place, whole.right)

    def span(self, start: int, length: int) -> str:
        """Return a run's rows as the list numbers them, such as "31 to 60"."""
        return f"{self.rows[start].place + 1} to {self.rows[start + length - 1].place + 1}"

    def chance_of(self, start: int, length: int, copies: int) -> float:
        """Return the probability that honest results reproduce a run, of which this list holds so many `copies`.

        Equal neighbours count once, since a steady instrument gives them for nothing.
        """
        run = [measured for measured, _ in groupby(self.values[start : start + length])]
        if len(set(run)) < SHORTEST_RUN:
            return 1.0
        others = max(len(self.rows) - copies, 1)
        return math.prod(max(self.tie_chance, (self._counts[row] - copies) / others) for row in run)

    @cached_property
    def _counts(self) -> Counter[tuple[float | None, ...]]:
        return Counter(self.values)

    @cached_property
    def tie_chance(self) -> float:
        """The chance that a row equals a given one. The two finest of its columns are taken as independent."""
        columns = ([value for value in column if value is not None] for column in zip(*self.values, strict=True))
        chances = sorted(_tie_chance(column) for column in columns if 2 * len(column) > len(self.rows))
        return math.prod(chances[:2])


def _tie_chance(results: Sequence[float]) -> float:
    """Return the step between possible results, over the usual change from one result to the next.

    That change, and not the standard deviation, allows for drift; and its median allows for outliers.
    """
    distinct = sorted(set(results))
    if len(distinct) < SHORTEST_RUN:
        return 1.0
    changes = sorted(abs(later - earlier) for earlier, later in pairwise(results))
    step, usual = _step(distinct), changes[len(changes) // 2]
    # For normal results the median change is 0.95 s, and the commonest result has a probability of 0.4 steps / s.
    return min(1.0, 0.4 * step / usual) if usual > step / 2 else 1.0


def _step(distinct: Sequence[float]) -> float:
    """Return the largest amount of which every difference between results is a multiple, to six figures."""
    unit = 10.0 ** max(math.floor(math.log10(max(-distinct[0], distinct[-1]))) - 5, -300)
    step = unit * math.gcd(*(round(result / unit) - round(distinct[0] / unit) for result in distinct))
    # Results that were converted from other units have a step that is no round number.
    gaps = [later - earlier for earlier, later in pairwise(distinct)]
    for tried in (min(gaps) / parts for parts in (1, 2, 3)):
        if tried > step and all(abs(math.remainder(gap, tried)) < _ROUNDING * tried for gap in gaps):
            return tried
    return step or unit


def result_lists(template: Template, inputs: Inputs) -> Iterator[ResultList]:
    """Yield each list that holds results for the estimate."""
    for table in template.layout.tables:
        measured = [
            f"{table.key}.{column}" for column in _MEASURED if f"{table.key}.{column}" in template.layout.inputs
        ]
        if table.key.startswith(_UNUSED) or inputs.keys().isdisjoint(measured):
            continue
        keys = [f"{table.key}.{table.exclusion}", f"{table.key}.date", *measured]
        rows = [
            ResultRow(place, numbers, day if isinstance(day, float) else None)
            for place, (reason, day, *cells) in enumerate(zip_longest(*(as_column(inputs.get(key)) for key in keys)))
            for numbers in [tuple(cell if isinstance(cell, float) and abs(cell) < 1e100 else None for cell in cells)]
            if not str(reason or "").strip() and numbers.count(None) < len(numbers)
        ]
        if rows:
            yield ResultList(table, rows)


def common_length(one: Sequence[object], first: int, other: Sequence[object], second: int) -> int:
    """Return how many items are the same in two sequences, from these places on."""
    length, most = 0, min(len(one) - first, len(other) - second)
    while length < most and one[first + length] == other[second + length]:
        length += 1
    return length
