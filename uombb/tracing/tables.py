"""Tracing one table or summary of a workbook: which series it is, and what differs or was left out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from statistics import fmean, stdev
from typing import NamedTuple

from uombb.tabular.text import fold
from uombb.tracing.export import ExportRow, Series
from uombb.tracing.matching import Comparer, Line, Pairing, pair_agreeing, pair_differing
from uombb.tracing.rounding import Rounding

NOT_AMOUNTS = ("recovery_pct", "sr_pct", "participants", "n", "divisor")
LABELS = ("batch", "analyst", "instrument")

_YEAR = timedelta(days=366)
_FEWEST_OF_A_FURTHER_SERIES = 3
_LABELS_ALIKE = 0.8
_EDGE_ROWS, _EDGE_SHARE, _EDGE_DAYS = 3, 0.05, timedelta(days=45)


class Period(NamedTuple):
    """What is known of a workbook's period: the days that it or the profile declares, and those of its entries."""

    since: date | None
    until: date | None
    days: Sequence[date]
    of_a_validation: bool = False
    """Whether the declared days may be those of the validation batches, which have no dates of their own."""


@dataclass(eq=False)
class Candidate:
    """A series of the export, in a workbook's units. `is_own_kind` is false for, say, controls that serve as a CRM."""

    series: Series
    factor: float
    is_own_kind: bool = True

    @cached_property
    def rows(self) -> dict[Line, ExportRow]:
        """Those of its rows that hold a number."""
        rows = {}
        for place, row in enumerate(self.series.rows):
            if figures := self.converted(row.entries):
                labels = {key: str(row.entries[key]) for key in LABELS if key in row.entries}
                rows[Line(place, figures, row.date, labels, "excluded" in row.entries)] = row
        return rows

    def converted(self, entries: Mapping[str, object]) -> dict[str, float]:
        return {
            key: value * (1 if key in NOT_AMOUNTS else self.factor)
            for key, value in entries.items()
            if isinstance(value, int | float)
        }


@dataclass
class TracedList:
    """A table's entries against the series that they were taken from."""

    pairing: Pairing
    sources: list[Candidate]
    left_out: list[Line]

    def row_of(self, line: Line) -> ExportRow:
        return next(each.rows[line] for each in self.sources if line in each.rows)

    def differing(self) -> Iterator[tuple[Line, Line, list[str]]]:
        """Yield each entry that differs from its row, that row, and the keys of the cells that differ."""
        pairs = self.pairing.agree | self.pairing.differ
        labels = [key for key in LABELS if _is_copied(key, pairs)]
        for entry in filter(pairs.__contains__, self.pairing.entries):
            row = pairs[entry]
            keys = self.pairing.comparer.differing(entry, row) if entry in self.pairing.differ else []
            keys += ["date"] if entry.date and row.date and entry.date != row.date else []
            keys += [key for key in labels if _label_differs(key, entry, row)]
            if keys:
                yield entry, row, keys


def _label_differs(key: str, entry: Line, row: Line) -> bool:
    return key in entry.labels and key in row.labels and fold(entry.labels[key]) != fold(row.labels[key])


def _is_copied(key: str, pairs: Mapping[Line, Line]) -> bool:
    """A typist may have names of their own for batches or people, and those cannot be compared."""
    both = [(entry, row) for entry, row in pairs.items() if key in entry.labels and key in row.labels]
    return sum(not _label_differs(key, *pair) for pair in both) >= _LABELS_ALIKE * len(both)


def trace_list(
    entries: Sequence[Line], candidates: Sequence[Candidate], period: Period, *, is_full: bool
) -> TracedList | None:
    """Return a table's entries paired with their rows, or None if the export has no series that they could be."""
    sources, pairings = _sources(entries, candidates)
    if not sources:
        return None
    if len(sources) == 1:
        pairing = pairings[0]
    else:
        rows = sorted((row for each in sources for row in each.rows), key=lambda row: row.date or date.max)
        pairing = pair_agreeing(entries, rows, Comparer(entries, rows))
    pair_differing(pairing)
    unused = [row for row in pairing.unpaired()[1] if not row.excluded]
    used = [*pairing.agree.values(), *pairing.differ.values()]
    return TracedList(pairing, sources, _in_period(unused, used, period, is_full=is_full) if pairing.agree else [])


def _sources(entries: Sequence[Line], candidates: Sequence[Candidate]) -> tuple[list[Candidate], list[Pairing]]:
    """The series that holds most of the entries, and any that holds most of the rest, as when lots were pooled."""
    chosen: list[Candidate] = []
    pairings: list[Pairing] = []
    rest, others = list(entries), list(candidates)

    def against(candidate: Candidate) -> Pairing:
        return pair_agreeing(rest, [*candidate.rows], Comparer(entries, [*candidate.rows]))

    while rest and others:
        tried = [(each, against(each)) for each in others if each.is_own_kind]
        if not any(len(pairing.agree) == len(rest) for _, pairing in tried):
            tried += [(each, against(each)) for each in others if not each.is_own_kind]
        fewest = _FEWEST_OF_A_FURTHER_SERIES if chosen else 1
        likely = [
            (each, pairing)
            for each, pairing in tried
            if (each.is_own_kind and not chosen) or _is_evident(pairing, fewest, is_own_kind=each.is_own_kind)
        ]
        if not likely:
            break
        best, pairing = max(likely, key=lambda pair: (len(pair[1].agree), -_apart(rest, [*pair[0].rows])))
        chosen.append(best)
        pairings.append(pairing)
        rest, others = pairing.unpaired()[0], [each for each in others if each is not best]
    return chosen, pairings


def _is_evident(pairing: Pairing, fewest: int, *, is_own_kind: bool) -> bool:
    """Agreeing on both the day and the number is no accident, but numbers alone may agree by chance."""
    if is_own_kind and any(entry.date and row.date for entry, row in pairing.agree.items()):
        fewest = min(fewest, len(pairing.rows))
    return len(pairing.agree) >= max(fewest, min(len(pairing.entries), len(pairing.rows)) / 2)


def _apart(entries: Sequence[Line], rows: Sequence[Line]) -> float:
    def centre(lines: Sequence[Line]) -> float:
        return fmean([fmean(line.figures.values()) for line in lines] or [0])

    return abs(centre(entries) - centre(rows))


def _in_period(unused: Sequence[Line], used: Sequence[Line], period: Period, *, is_full: bool) -> list[Line]:
    """Those of a series' `unused` rows that belong to the workbook's period.

    Where no period is declared, it is that of the entries. A few rows just beyond it are counted too, or the first
    and the last results could be dropped unseen. Many rows beyond it are another period's.
    """
    days = [row.date for row in used if row.date]
    if not days:
        return [] if is_full else [*unused]
    first, last = min(days), max(days)
    if not is_full:
        if period.days and max(last, *period.days) - min(first, *period.days) <= _YEAR:
            first, last = min(first, *period.days), max(last, *period.days)
        dated = [row.date for row in unused if row.date]
        near = max(_EDGE_DAYS, 2 * (max(days) - min(days)) / max(len(days) - 1, 1))
        few = max(_EDGE_ROWS, _EDGE_SHARE * len(used))
        # Declared days that do not hold this series are another's, such as those of an earlier validation.
        is_declared = (period.since or date.min) <= min(days) and max(days) <= (period.until or date.max)
        since, until = (period.since, period.until) if is_declared else (None, None)
        first, last = since or first, until or last
        if period.of_a_validation:
            since = until = None
        before, after = [day for day in dated if day < first], [day for day in dated if day > last]
        if not since and 0 < len(before) <= few and first - min(before) <= near and last - min(before) < _YEAR:
            first = min(before)
        if not until and 0 < len(after) <= few and max(after) - last <= near and max(after) - first < _YEAR:
            last = max(after)
    return [row for row in unused if row.date and first <= row.date <= last]


class TracedSummary(NamedTuple):
    """A typed n, mean and s against a series. `figures` are those of all the series' rows in the period."""

    source: Candidate
    figures: Mapping[str, float]
    differing: list[str]
    left_out: list[Line]


def trace_summary(typed: Mapping[str, float], candidates: Sequence[Candidate], period: Period) -> TracedSummary | None:
    """Return the series that a summary describes, or None if the export has none that it could."""
    traced = [_against(typed, each, period) for each in candidates if any(not row.excluded for row in each.rows)]
    likely = [each for each in traced if each.source.is_own_kind or not each.differing]

    def unlikeness(each: TracedSummary) -> tuple[bool, int, float]:
        return bool(each.differing), len(each.left_out), abs(each.figures["mean"] - typed.get("mean", 0))

    return min(likely, key=unlikeness, default=None)


def _against(typed: Mapping[str, float], candidate: Candidate, period: Period) -> TracedSummary:
    usable = [row for row in candidate.rows if not row.excluded]
    declared = _between(usable, period.since, period.until)
    spanned = _between(declared, min(period.days, default=None), max(period.days, default=None))
    n = int(typed.get("n", len(declared)))
    if whole := [_summary(rows) for rows in (declared, spanned, usable) if len(rows) == n]:
        figures = min(whole, key=lambda each: len(_differing(typed, each)))
        return TracedSummary(candidate, figures, _differing(typed, figures), [])
    for start in range(len(declared) - n + 1) if n > 1 else ():
        if not _differing(typed, _summary(run := declared[start : start + n])):
            left_out = _in_period([*declared[:start], *declared[start + n :]], run, period, is_full=False)
            return TracedSummary(candidate, _summary([*run, *left_out]), [], left_out)
    figures = _summary(declared)
    return TracedSummary(candidate, figures, _differing(typed, figures), [])


def _between(rows: list[Line], first: date | None, last: date | None) -> list[Line]:
    return [row for row in rows if not row.date or (first or date.min) <= row.date <= (last or date.max)] or rows


def _summary(rows: Sequence[Line]) -> dict[str, float]:
    results = [row.figures["result"] for row in rows]
    return {"n": float(len(results)), "mean": fmean(results), "sd": stdev(results) if len(results) > 1 else 0.0}


def _differing(typed: Mapping[str, float], figures: Mapping[str, float]) -> list[str]:
    def agrees(key: str, number: float) -> bool:
        if key == "n":
            return number == figures[key]
        return Rounding(figures=3 if key == "mean" and number.is_integer() else 2).explains(number, figures[key])

    return [key for key, number in typed.items() if not agrees(key, number)]
