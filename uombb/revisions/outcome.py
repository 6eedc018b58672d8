"""What moving a workbook to another template did: to its entries, its results and its verdicts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import groupby, zip_longest
from typing import NamedTuple

from uombb.catalogue.history import embodied_rules, later_key, steps_between
from uombb.catalogue.migration import UnmigratedEntry
from uombb.common.wording import counted
from uombb.model.definition import MET, NOT_APPLICABLE
from uombb.model.entries import expectation
from uombb.model.template import FieldValue, Stamp, Template, as_column
from uombb.report.text import printable
from uombb.revisions.revision_changes import revision_changes
from uombb.verification.headline import unit_of, with_unit
from uombb.verification.values import Expected, WorkbookValues
from uombb.verification.wording import spelt, spelt_date, subject

_NOTHING = "none"
_FIGURES = 6


class ChangedResult(NamedTuple):
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Upgrade:
    """One workbook's move. If it could not be made, there is a `refusal` and no `out`.

    `figures` are its results, its verdict and each check that changed. `remarks` name whatever was not among the
    `carried` entries, and say why the outcome differs and what it now needs.
    """

    path: str
    out: str | None = None
    refusal: str | None = None
    before: Stamp | None = None
    after: Stamp | None = None
    carried: int = 0
    figures: tuple[ChangedResult, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        if not (self.before and self.after):
            return f"{self.path}: not upgraded. {self.refusal}"
        old, new = (f"revision {stamp.revision}, layout {stamp.version}" for stamp in (self.before, self.after))
        move = f"It was already on {new}" if old == new else f"From {old} to {new}"
        return f"{move}. Entries carried over: {self.carried:,}."

    def lines(self) -> list[str]:
        if not self.after:
            return [printable(self.summary)]
        rows = [ChangedResult("", "Before", "After"), *self.figures]
        wide = max(len(row.before) for row in rows), max(len(row.after) for row in rows)
        table = [f"    {row.before:{wide[0]}}  {row.after:{wide[1]}}  {row.label}".rstrip() for row in rows]
        head = [f"{self.path} -> {self.out}", f"  {self.summary}"]
        return [printable(line) for line in (*head, *table, *(f"  {remark}" for remark in self.remarks))]


def figures(before: WorkbookValues, after: Expected) -> Iterator[ChangedResult]:
    """The results that either has (of a list, the rows that changed), the verdict, and the checks that changed.

    A new check is listed only if it objects. What stands before is what the old workbook showed, right or wrong.
    """
    old, new = before.template.layout, after.template.layout
    for name, key in new.headline.results.items():
        placed, old_key = new.field(key), old.headline.results.get(name)
        label = f"{placed.label}, {placed.symbol}" if placed.symbol else placed.label
        was = _texts(before.shown_field(old_key), unit_of(before.expected, old.field(old_key))) if old_key else []
        now = _texts(after.template.read(key, after.values), unit_of(after, placed))
        for row, texts in enumerate(zip_longest(was, now, fillvalue=_NOTHING), 1):
            if placed.index is None and texts != (_NOTHING, _NOTHING):
                yield ChangedResult(label, *texts)
            elif texts[0] != texts[1]:
                yield ChangedResult(f"{label}, row {row}", *texts)
    earlier = {later_key(old.kind, old.version, new.version, key): key for key in old.fields}
    verdicts = {check.key: f"Check: {new.field(check.key).label}" for check in new.checks}
    for key, label in ({new.headline.compliance: "Compliance"} | verdicts).items():
        if key:
            shown = before.shown_field(earlier[key]) if key in earlier else None
            figure = ChangedResult(label, *_texts(shown, ""), *_texts(after.template.read(key, after.values), ""))
            new_and_quiet = key not in earlier and figure.after in (MET, NOT_APPLICABLE)
            if key not in verdicts or not (figure.before == figure.after or new_and_quiet):
                yield figure


def _texts(shown: FieldValue, unit: str) -> list[str]:
    column = as_column(shown)
    return [_NOTHING if value is None else with_unit(value, unit, _FIGURES)[:40] for value in column]


def reasons(old: Template, after: Expected) -> Iterator[str]:
    """What changed between the two that bears on this workbook. Each rule is put back in turn, to see if it does."""

    def outcome(expected: Expected) -> tuple[object, ...]:
        return expected.results, [expected.reference.get(check.key) for check in new.layout.checks]

    new, was, now = after.template, old.revision, after.template.revision
    built_in = embodied_rules(new.layout.kind, new.layout.version)  # The steps below speak for these.
    names = (rule.name for rule in fields(now.rules) if rule.name not in built_in)
    undone = [replace(now, rules=replace(now.rules, **{name: getattr(was.rules, name)})) for name in names]
    for revision in (each for each in (*undone, replace(now, limits=was.limits)) if each != now):
        if outcome(Expected(Template(new.layout, revision), after.inputs)) == outcome(after):
            continue
        if revision.limits != now.limits:
            yield "Why: the regulatory table has changed for this parameter. `uombb changes` lists how."
        else:
            yield from (f"Why: {change.text} ({change.clause})" for change in revision_changes(revision, now))
    for step in steps_between(old.layout.kind, old.layout.version, new.layout.version):
        yield " ".join([f"Layout {step.version}: {step.summary}", *step.revised.values()])


def unmigrated_remarks(old: Template, new: Template, unmigrated: Sequence[UnmigratedEntry]) -> Iterator[str]:
    """Each entry is quoted, so that none is lost without a trace."""
    for (key, reason), group in groupby(unmigrated, key=lambda entry: (entry.key, entry.reason)):
        placed, entries = old.layout.inputs[key], list(group)
        later = new.layout.inputs.get(later_key(old.layout.kind, old.layout.version, new.layout.version, key))
        quoted = [(spelt_date if placed.shows == "date" else spelt)(each.value) for each in entries]
        if placed.index is not None:
            quoted = [f"{text} in row {each.place + 1}" for text, each in zip(quoted, entries, strict=True)]
        what = f"{subject(old.layout, placed.address)}: {', '.join(quoted)}"
        if later is None or later.input is None:
            yield f"Not carried over, since the new template has no such input: {what}."
        elif reason == "no_room":
            yield f"Not carried over, since the new template has room for {counted(later.rows, 'row')}: {what}."
        else:
            yield f"Carried over, but to be corrected: {what}. It must now be {expectation(later.input)}."
