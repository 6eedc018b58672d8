"""Verifying damaged copies, and judging them by their values alone."""

import random
import re
from collections.abc import Iterable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from scripts.mutation.changes import CHANGES, NoPlaceError, Sites
from scripts.mutation.edits import Edit
from uombb.common.cells import Address, Formula, Position, column_number
from uombb.common.errors import UnreadableError
from uombb.engine import Program
from uombb.verification.codes import explain
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.findings import Finding
from uombb.verification.match.matched import MatchedWorkbook, match_template, open_workbook
from uombb.verification.recomputing import sheets_read
from uombb.verification.values import Expected, WorkbookValues, same_value, value_at
from uombb.verification.workbook import faults, verify_workbook
from uombb.xlsx.read.returned import ReturnedWorkbook


class Outcome(NamedTuple):
    """`placed` is whether there was exactly one error, and at the damaged cell."""

    edit: Edit
    found: bool
    placed: bool
    by_values: bool
    errors: tuple[str, ...]


class ChangeOutcome(NamedTuple):
    """`found` is whether the expected finding was made, and `right` whether it alone was, at the right cell."""

    name: str
    found: bool
    right: bool
    findings: tuple[str, ...]


class Subject:
    """A sound workbook, read once to be damaged many times."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.matched: MatchedWorkbook = open_workbook(content)
        self.expected = Expected(self.matched.template, self.matched.inputs)

    def in_memory(self, edit: Edit) -> Outcome:
        """Every check runs. Only what the damage does to the answer is not worked out."""
        damaged = edit.in_memory(self.matched.workbook)
        try:
            matched = match_template(damaged)
        except UnreadableError:
            return self._outcome(edit, damaged, ())
        unchanged = matched.template is self.matched.template and matched.inputs == self.matched.inputs
        found = faults(WorkbookValues(matched, self.expected if unchanged else None), with_effects=False)
        return self._outcome(edit, damaged, found)

    def in_file(self, edit: Edit) -> Outcome:
        findings = verify_workbook(edit.in_file(self.content)).findings
        return self._outcome(edit, edit.in_memory(self.matched.workbook), findings)

    def changed(self, name: str, seed: int) -> "ChangeOutcome | None":
        """Make one of `CHANGES` to the file, and verify that. None if the workbook has no place for it."""
        change, sites = CHANGES[name], Sites(self.content, self.matched, random.Random(f"{name} {seed}"))
        try:
            matched = open_workbook(change.make(sites))
        except NoPlaceError:
            return None
        unchanged = matched.template is self.matched.template and matched.inputs == self.matched.inputs
        found = [
            each
            for each in faults(WorkbookValues(matched, self.expected if unchanged else None))
            if each not in self._own
        ]
        kinds = [(explain(each.code).name, each.severity) for each in found]
        reported = [each for each, kind in zip(found, kinds, strict=True) if kind == change.finding]
        # Beside its own finding a change may bring a note, such as that an input holds a formula.
        others = [each for each in found if each not in reported and (each.severity != "note" or not reported)]
        placed = not change.at or all(names(each, getattr(sites, change.at)) for each in reported)
        words = tuple(f"{each.code} {each.severity} {each.sheet}!{each.cell} {each.message}" for each in found)
        return ChangeOutcome(
            name, bool(reported), len(reported) == bool(change.finding) and placed and not others, words
        )

    @cached_property
    def _own(self) -> list[Finding]:
        """The findings on the sound workbook, such as the known faults of an earlier layout."""
        return faults(WorkbookValues(self.matched, self.expected))

    def _outcome(self, edit: Edit, damaged: ReturnedWorkbook, findings: Iterable[Finding]) -> Outcome:
        errors = [finding for finding in findings if finding.severity == "error"]
        placed = len(errors) == 1 and names(errors[0], edit.cell)
        words = tuple(f"{each.code} {each.sheet}!{each.cell}" for each in errors)
        return Outcome(edit, bool(errors), placed, self._by_values(edit, damaged), words)

    def _by_values(self, edit: Edit, damaged: ReturnedWorkbook) -> bool:
        """Whether any saved or recomputed value departs from the sound workbook's, which are the reference's.

        If none does at the damaged cell or among its readers, none can further on.
        """
        if edit.part not in ("formula", "value"):
            return edit.part == "saved"
        template, cell = self.matched.template, edit.cell
        calculated = (cell.row, cell.column) in template.blank[cell.sheet].formulas
        near = {cell} if calculated else dependence_of(template.layout).readers([cell])
        formulas: dict[str, dict[Position, Formula]] = {}
        for sheet, row, column in near:
            if formula := damaged.sheets[sheet].grid.formulas.get((row, column)):
                formulas.setdefault(sheet, {})[row, column] = formula
        values = {name: sheet.grid.values for name, sheet in damaged.sheets.items()}
        if formulas:
            read = sheets_read([each for cells in formulas.values() for each in cells.values()], damaged)
            needed = {name: cells for name, cells in values.items() if name in formulas or name.lower() in read}
            values |= Program(formulas).run(needed).values
        return not all(same_value(value_at(values, at), value_at(self.expected.values, at)) for at in near)


def names(finding: Finding, cell: Address) -> bool:
    """Whether a finding's cell, range, rows or columns hold this cell."""
    corners = re.findall(r"(?=.)([A-Z]*)(\d*):?", finding.cell or "")
    if finding.sheet != cell.sheet or not corners:
        return False
    (left, top), (right, bottom) = corners[0], corners[-1]
    in_rows = not top or int(top) <= cell.row <= int(bottom)
    return in_rows and (not left or column_number(left) <= cell.column <= column_number(right))


@lru_cache(maxsize=1)
def subject_at(path: Path) -> Subject:
    return Subject(path.read_bytes())


def try_edits(work: tuple[Path, list[Edit], bool]) -> list[Outcome]:
    """A workbook, edits to make to it one at a time, and whether to make them to real files."""
    path, edits, real = work
    subject = subject_at(path)
    return [subject.in_file(edit) if real else subject.in_memory(edit) for edit in edits]


def try_changes(work: tuple[Path, list[str], int]) -> list[ChangeOutcome]:
    """A workbook, the names of changes to make to its file one at a time, and a seed."""
    path, changes, seed = work
    return [outcome for name in changes if (outcome := subject_at(path).changed(name, seed))]
