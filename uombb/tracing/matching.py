"""Pairing the entries of one table of a workbook with the rows of an export."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from difflib import SequenceMatcher
from itertools import permutations

from uombb.tracing.rounding import Rounding, is_same

REPLICATES = ("x1", "x2", "x3", "x4", "x5")
_SPIKE = ("unspiked", "spiked", "added")
_RECOVERY = "recovery_pct"
_FROM_THE_ORGANISER = ("sr_pct", "participants", "u_assigned")
"""These are often typed from a report, so they are compared only where the export has them too."""

_MOST_REPLICATES_REORDERED = 3


@dataclass(frozen=True, eq=False)
class Line:
    """A row of a workbook or of an export: its numbers by column, in the workbook's units, and its other entries."""

    place: int
    figures: Mapping[str, float]
    date: date | None
    labels: Mapping[str, str]
    excluded: bool


class Comparer:
    """Tells which numbers of an entry differ from those of a row, allowing for the rounding of their column."""

    def __init__(self, entries: Sequence[Line], rows: Sequence[Line]) -> None:
        self._typed, self._exported = _roundings(entries), _roundings(rows)

    def differing(self, entry: Line, row: Line) -> list[str]:
        """Return the keys of the entry's cells that are not the row's. Replicates may be in any order."""
        typed, exported = entry.figures, row.figures
        if typed.keys() <= {*REPLICATES}:
            return self._differing_replicates(typed, exported)
        if _RECOVERY in typed and (worked := recovery_of(exported)) is not None:
            exported = {_RECOVERY: worked}
        elif _RECOVERY in exported and (worked := recovery_of(typed)) is not None:
            return [] if self._exported[_RECOVERY].explains(exported[_RECOVERY], worked) else ["spiked"]
        return [
            key
            for key in {**typed, **exported}
            if (not self._agree(key, typed[key], exported[key]) if key in typed and key in exported else _needed(key))
        ]

    def _differing_replicates(self, typed: Mapping[str, float], exported: Mapping[str, float]) -> list[str]:
        def against(values: Iterable[float]) -> list[str]:
            return [key for key, value in zip(typed, values, strict=False) if not self._agree(key, typed[key], value)]

        values = [*exported.values()]
        if len(typed) > len(values):
            return against(values) + [*typed][len(values) :]
        missing = [key for key in REPLICATES if key not in typed][: len(values) - len(typed)]
        if len(values) <= _MOST_REPLICATES_REORDERED:
            return min(map(against, permutations(values)), key=len) + missing
        by_size = dict(zip(sorted(typed, key=typed.__getitem__), sorted(values), strict=False))
        return min(against(values), against(by_size[key] for key in typed), key=len) + missing

    def _agree(self, key: str, typed: float, exported: float) -> bool:
        if is_same(typed, exported):
            return True
        mine, theirs = self._typed[_column(key)], self._exported[_column(key)]
        return mine.explains(typed, exported) or (mine.place < theirs.place and theirs.explains(exported, typed))


def recovery_of(figures: Mapping[str, float]) -> float | None:
    """Return a spike's recovery in per cent, if its three amounts are there."""
    if not (figures.keys() >= {*_SPIKE} and figures["added"]):
        return None
    return 100 * (figures["spiked"] - figures["unspiked"]) / figures["added"]


def _needed(key: str) -> bool:
    return key not in _FROM_THE_ORGANISER


def _column(key: str) -> str:
    return REPLICATES[0] if key in REPLICATES else key


def _roundings(lines: Sequence[Line]) -> Mapping[str, Rounding]:
    columns: dict[str, list[float]] = defaultdict(list)
    for line in lines:
        for key, number in line.figures.items():
            columns[_column(key)].append(number)
    return defaultdict(Rounding, {key: Rounding.of(numbers) for key, numbers in columns.items()})


def distance(entry: Line, row: Line) -> float:
    """Return how far apart the numbers are that both have, which is 0 unless the entry is rounded or differs."""
    if entry.figures.keys() <= {*REPLICATES}:
        pairs = [*zip(sorted(entry.figures.values()), sorted(row.figures.values()), strict=False)]
    else:
        pairs = [(number, row.figures[key]) for key, number in entry.figures.items() if key in row.figures]
    return sum(abs(one - other) for one, other in pairs if not is_same(one, other))


@dataclass
class Pairing:
    """The row of each entry that has one: those that `agree`, and those that `differ`. No row serves twice."""

    entries: Sequence[Line]
    rows: Sequence[Line]
    comparer: Comparer
    agree: dict[Line, Line] = field(default_factory=dict)
    differ: dict[Line, Line] = field(default_factory=dict)

    def unpaired(self) -> tuple[list[Line], list[Line]]:
        """Return the entries with no row, and the rows with no entry."""
        paired = self.agree | self.differ
        taken = {*paired.values()}
        return [each for each in self.entries if each not in paired], [each for each in self.rows if each not in taken]


def pair_agreeing(entries: Sequence[Line], rows: Sequence[Line], comparer: Comparer) -> Pairing:
    """Return the pairs whose numbers agree, and whose dates do where both have one."""
    pairing = Pairing(entries, rows, comparer)
    _take_nearest(pairing.agree, [pair for pair in _same_day(entries, rows) if not comparer.differing(*pair)])
    entries, rows = pairing.unpaired()
    undated = [row for row in rows if not row.date]
    known: dict[object, list[Line]] = {}
    for entry in entries:
        if _token(entry) not in known:
            known[_token(entry)] = [
                row for row in (undated if entry.date else rows) if not comparer.differing(entry, row)
            ]
    _take_in_order(pairing.agree, entries, rows, known)
    entries, rows = pairing.unpaired()
    free = {*rows}
    _take_nearest(pairing.agree, [(entry, row) for entry in entries for row in known[_token(entry)] if row in free])
    return pairing


def pair_differing(pairing: Pairing) -> None:
    """Give each entry that is left the row of its day, or else the row that stands where it does in the order."""
    _take_nearest(pairing.differ, _same_day(*pairing.unpaired()))
    entries, rows = pairing.unpaired()
    paired = pairing.agree | pairing.differ
    positions = {row: position for position, row in enumerate(pairing.rows)}
    free, waiting = {*rows}, {*entries}
    before = -1
    gap: list[Line] = []
    for entry in (*pairing.entries, None):
        if entry in waiting and entry:
            gap.append(entry)
            continue
        after = positions[paired[entry]] if entry else len(pairing.rows)
        between = [row for row in pairing.rows[before + 1 : after] if row in free] if gap and paired else []
        if len(between) == len(gap):
            for each, row in zip(gap, between, strict=True):
                if not (each.date and row.date and pairing.comparer.differing(each, row)):
                    pairing.differ[each] = row
                    free.remove(row)
        before, gap = after, []


def _same_day(entries: Sequence[Line], rows: Sequence[Line]) -> list[tuple[Line, Line]]:
    days: dict[date | None, list[Line]] = defaultdict(list)
    for row in rows:
        days[row.date].append(row)
    return [(entry, row) for entry in entries if entry.date for row in days.get(entry.date, ())]


def _take_nearest(pairs: dict[Line, Line], possible: list[tuple[Line, Line]]) -> None:
    def unlikeness(pair: tuple[Line, Line]) -> tuple[float, bool, bool]:
        entry, row = pair
        return distance(entry, row), entry.excluded != row.excluded, entry.labels != row.labels

    taken = {*pairs.values()}
    for entry, row in sorted(possible, key=unlikeness):
        if entry not in pairs and row not in taken:
            pairs[entry] = row
            taken.add(row)


def _token(entry: Line) -> object:
    return bool(entry.date), *entry.figures.items()


def _take_in_order(
    pairs: dict[Line, Line], entries: Sequence[Line], rows: Sequence[Line], agreeing: Mapping[object, Sequence[Line]]
) -> None:
    """With no dates, only the order says which of two equal entries is the one that has no row."""
    nearest: dict[Line, tuple[float, object]] = {}
    for token, entry in {_token(entry): entry for entry in entries}.items():
        for row in agreeing[token]:
            if row not in nearest or distance(entry, row) < nearest[row][0]:
                nearest[row] = distance(entry, row), token
    tokens = [nearest[row][1] if row in nearest else row for row in rows]
    for first, other, size in SequenceMatcher(None, [*map(_token, entries)], tokens, False).get_matching_blocks():
        pairs.update(zip(entries[first : first + size], rows[other : other + size], strict=True))
