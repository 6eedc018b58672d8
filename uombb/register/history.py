"""Adding new estimates to a register: each closes the one that it replaces, and nothing is lost."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from uombb.common.cells import Value, date_to_serial
from uombb.reference.regulation import DEPARTURES
from uombb.register.significance import significant_changes
from uombb.register.sources import differences
from uombb.register.table import Line, folded
from uombb.workbooks.terms import ALL_TERMS

_DAY = timedelta(days=1)
_TERMS = tuple(term.key for term in ALL_TERMS)
_REFRESHED = ("units", "parameter", *DEPARTURES, "reason", "regulation", "data_to", "source", "sha256")


@dataclass
class _Entry:
    """A row of the register that is being made. `cells` start as those of `line`."""

    line: Line
    cells: dict[str, Value]
    first: date
    last: date
    is_new: bool

    def set_dates(self, first: date, last: date) -> None:
        self.first, self.last = first, last
        days = {"applies_from": first, "applies_to": last}
        self.cells |= {key: date_to_serial(day) for key, day in days.items() if date.min < day < date.max}


@dataclass
class History:
    """`default` is the first day of a new estimate that gives none. The two lists are sentences for the user."""

    default: date
    changed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def merge(self, earlier: Sequence[Line], new: Sequence[Line]) -> list[dict[str, Value]]:
        """The rows of both, with the estimates of one thing together and in the order of their dates."""
        series: dict[tuple[str, ...], list[_Entry]] = {}
        for line in earlier:
            series.setdefault(line.identity, []).append(_Entry(line, dict(line.entered), *line.span, is_new=False))
        renamed = _renamed_ranges(earlier, new)
        renewed = set()
        for line in sorted(new, key=lambda line: self._dates(line)[0]):
            identity = renamed.get(line.identity, line.identity)
            self._add(series.setdefault(identity, []), line)
            renewed.add(identity)
        if kept := [line.text("determinand") for line in earlier if line.current and line.identity not in renewed]:
            names = ", ".join(dict.fromkeys(kept))
            self.notes.append(f"These have no new estimate, so the earlier one still applies: {names}.")
        order = dict.fromkeys(renamed.get(line.identity, line.identity) for line in (*earlier, *new))
        return [entry.cells for key in order for entry in sorted(series[key], key=lambda entry: entry.first)]

    def _dates(self, line: Line) -> tuple[date, date]:
        last = line.span[1]
        return line.day("applies_from") or (self.default if self.default <= last else date.min), last

    def _add(self, series: list[_Entry], line: Line) -> None:
        first, last = self._dates(line)
        if same := next((entry for entry in reversed(series) if _is_same(entry, line)), None):
            self._confirm(same, line)
            return
        latest = max((each for each in series if not each.is_new), key=lambda each: each.first, default=None)
        if latest and first <= latest.first <= last and latest.first < self.default <= last:
            self.notes.append(
                f"{line.text('source')} starts on {first}, no later than the estimate that it replaces. "
                f"It is entered from {self.default}."
            )
            first = self.default
        entry = _Entry(line, dict(line.entered), first, last, is_new=True)
        entry.set_dates(first, last)
        before = [other for other in series if other.first < first]
        for other in before:
            other.set_dates(other.first, min(other.last, first - _DAY))
        if before:
            self._flag(max(before, key=lambda other: other.first), entry)
        if clash := next((other for other in series if max(other.first, first) <= min(other.last, last)), None):
            self.notes.append(
                f"{line.text('source')} and {clash.line.text('source') or 'an earlier row'} both give "
                f"{line.text('determinand')} for one matrix, range and time. Both are listed: tell them apart by "
                "matrix, range or dates."
            )
        series.append(entry)

    def _confirm(self, entry: _Entry, line: Line) -> None:
        """The estimate is already there, so its row is kept and brought into line with the file."""
        if entry.is_new:
            self.notes.append(f"{line.text('source')} repeats {entry.line.text('source')}, and is listed once.")
            return
        if any(difference.figures is None for difference in differences(entry.line, line)):
            self.notes.append(f"Row {entry.line.name} of the earlier table is corrected from {line.text('source')}.")
        kept = {key: cell for key, cell in entry.cells.items() if key not in _TERMS}
        entry.cells = kept | {key: cell for key, cell in line.entered.items() if key in (*_TERMS, *_REFRESHED)}
        if entry.first <= line.span[1]:
            entry.set_dates(entry.first, min(entry.last, line.span[1]))

    def _flag(self, old: _Entry, new: _Entry) -> None:
        if changes := "; ".join(significant_changes(old.line, new.line)):
            new.cells["remark"] = f"Changed significantly: {changes}."
            subject = ", ".join(filter(None, map(new.line.text, ("determinand", "matrix"))))
            self.changed.append(f"{subject} has changed significantly: {changes}.")


def _is_same(entry: _Entry, line: Line) -> bool:
    """Whether a workbook gives the estimate that a row already holds, for the time that the row covers."""
    if folded(entry.line.text("sha256")) == line.text("sha256"):
        return True
    starts = line.day("applies_from")
    same_time = entry.last == date.max if starts is None else starts == entry.first
    same_terms = all((key in entry.line.entered) == (key in line.entered) for key in ("loq", "level"))
    return same_time and same_terms and not differences(entry.line, line)


def _renamed_ranges(earlier: Sequence[Line], new: Sequence[Line]) -> dict[tuple[str, ...], tuple[str, ...]]:
    """A new estimate follows an earlier one of another range, where each side has but one of that subject."""
    open_before = {line.identity for line in earlier if line.current}
    now = {line.identity for line in new}
    counts = Counter(identity[:-1] for identity in (*open_before, *now))
    followed = {identity[:-1]: identity for identity in open_before}
    return {each: followed[each[:-1]] for each in now if each[:-1] in followed and counts[each[:-1]] == 2}
