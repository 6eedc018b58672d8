"""Verifying a workbook that is not one of ours, against a master copy of it."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

from uombb.common.cells import Address, Formula, Grid, Position
from uombb.common.errors import UnreadableError
from uombb.common.files import PathLike
from uombb.common.wording import clipped, counted, listed
from uombb.engine import Failure, Program, functions_used
from uombb.engine.functions import FUNCTIONS
from uombb.model.template import SheetValues
from uombb.verification.checks.cells import alike, describe, formula_code
from uombb.verification.checks.saved_values import causes, differing
from uombb.verification.checks.settings import protection_findings, setting_findings
from uombb.verification.checks.structure import line_findings, name_findings, sheet_findings
from uombb.verification.codes import finding, unreadable
from uombb.verification.effects.dependence import dependence_in
from uombb.verification.findings import Finding, Verification, ranked
from uombb.verification.match.diff import CellChange, TemplateDiff, compare_with, is_empty
from uombb.verification.match.pattern import Pattern, addresses, runs_in
from uombb.verification.recomputing import by_template, drop_idle_intersections, names_in
from uombb.verification.values import beyond_noise, nudged, same_value, value_at
from uombb.verification.wording import around, format_pair, group_prefix, grouped, spelt_content
from uombb.verification.workbook import name_of
from uombb.xlsx.read.returned import ReturnedSheet, ReturnedWorkbook
from uombb.xlsx.read.workbook import read_workbook

_REASONS = {
    "syntax": "syntax that is not supported",
    "unknown_function": "a mode of a function that is not supported",
    "circular": "a circular reference",
    "external": "a link to another workbook",
    "limit": "a limit on size",
}


def verify_against(
    source: PathLike | bytes, master: PathLike | bytes, name: str | None = None, *, strict: bool = False
) -> Verification:
    """Compare a workbook's formulas with those of `master`, and recompute its saved values.

    A master that cannot be read raises UnreadableError. The other file gets the status `unreadable`.
    """
    original = read_workbook(master, "The master" if isinstance(master, bytes) else None)
    name = name_of(source, name)
    try:
        workbook = read_workbook(source, name)
    except UnreadableError as error:
        return unreadable(name, error)
    return Verification(name, workbook.sha256, ranked(_MasterComparison(workbook, original).findings(), strict=strict))


def _pattern(master: ReturnedWorkbook) -> Pattern:
    """Only what the master protects is fixed. Its other values are taken for inputs."""
    grids, free, anchors = {}, {}, {}
    for name, sheet in master.sheets.items():
        formulas = sheet.grid.formulas
        values = {at: value for at, value in sheet.grid.values.items() if at not in formulas and not is_empty(value)}
        fixed = {at: value for at, value in values.items() if _is_fixed(sheet, at)}
        grids[name], free[name] = Grid(fixed, formulas), frozenset(values.keys() - fixed.keys())
        anchors[name] = {at: value for at, value in values.items() if isinstance(value, str) or at in fixed}
    return Pattern(
        grids=grids,
        runs=[run for name, grid in grids.items() for run in runs_in(name, grid.formulas)],
        names={name: text for name, text in master.defined_names.items() if not name.startswith("_xl")},
        free=free,
        bands=dict.fromkeys(grids, ()),
        anchors=anchors,
    )


def _is_fixed(sheet: ReturnedSheet, position: Position) -> bool:
    return sheet.protected and sheet.style_at(position).locked


class _MasterComparison:
    """Addresses are the master's until they are put into a finding."""

    def __init__(self, workbook: ReturnedWorkbook, master: ReturnedWorkbook) -> None:
        self.workbook, self.master = workbook, master
        drop_idle_intersections(workbook)
        drop_idle_intersections(master)
        self.diff: TemplateDiff = compare_with(_pattern(master), workbook)
        self.constants: SheetValues = {name: sheet.grid.values for name, sheet in workbook.sheets.items()}
        self.hidden_rows = {name: sheet.hidden_rows for name, sheet in workbook.sheets.items()}

    def findings(self) -> Iterator[Finding]:
        workbook, diff = self.workbook, self.diff
        yield from sheet_findings(workbook, diff)
        yield from line_findings(workbook, diff)
        changes, entries = self._changes()
        for code, group in alike(changes, self._code, lambda _: None):
            yield describe(code, group, diff, None)
        values = list(self._saved_values({change.address for change in changes}))
        yield from values
        yield from name_findings(diff)
        yield from setting_findings(workbook, diff, values_right=not (values or self._trusting[1]))
        protected = (each.name for name, each in diff.alignment.sheets.items() if self.master.sheets[name].protected)
        yield from protection_findings(workbook, protected)
        yield from self._not_evaluated()
        yield from self._entries(entries)
        formulas = sum(len(grid.formulas) for grid in diff.pattern.grids.values())
        yield finding(
            "no-reference",
            f"Compared with the {counted(formulas, 'formula')} of {clipped(self.master.name, 200)}, and recomputed. No "
            "independent reference applies, so a fault that the master shares is not found, and nor is compliance.",
        )

    def _changes(self) -> tuple[list[CellChange], list[CellChange]]:
        """The changes that are faults, and those that are entries."""
        faults, entries = list(self.diff.changes), list[CellChange]()
        free = (addresses(name, sorted(self.diff.pattern.free[name])) for name in self.diff.grids)
        for cell in chain(self.diff.strays, *free):
            sheet, position = self.master.sheets[cell.sheet], (cell.row, cell.column)
            change = CellChange(cell, sheet.grid.values.get(position), self.diff.content(cell))
            if isinstance(change.found, Formula):
                (faults if sheet.style_at(position).locked else entries).append(change)
            elif self.diff.alignment.address(cell) and change.found != change.expected:
                (faults if _is_fixed(sheet, position) else entries).append(change)
        return faults, entries

    @staticmethod
    def _code(change: CellChange) -> str:
        if isinstance(change.expected, Formula):
            return formula_code(change)
        return "formula-added" if isinstance(change.found, Formula) else "constant-changed"

    def _entries(self, entries: list[CellChange]) -> Iterator[Finding]:
        def places(changes: list[CellChange]) -> str:
            cells = filter(None, (self.diff.alignment.address(change.address) for change in changes))
            return listed(clipped(str(cell)) for cell in cells)

        formulas = [change for change in entries if isinstance(change.found, Formula)]
        if formulas:
            message = f"Formulas were entered in unlocked cells: {places(formulas)}."
            yield finding("formula-added", message, severity="note")
        # A label that changed, or a number that did, is more telling than an empty cell that was filled in.
        values = [change for change in entries if not isinstance(change.found, Formula)]
        values.sort(key=lambda change: (not isinstance(change.expected, str), change.expected is None))
        if values:
            message = f"Taken as inputs, since the master does not protect them: {counted(len(values), 'value')} unlike"
            yield finding("entries-differ", f"{message} its own, in {places(values)}.")

    @cached_property
    def _trusting(self) -> tuple[Program, dict[Address, Failure]]:
        """The file's formulas without those that cannot be evaluated, whose saved values stand in for them."""
        formulas = {name: dict(sheet.grid.formulas) for name, sheet in self.workbook.sheets.items()}
        names, failures = names_in(self.workbook), dict[Address, Failure]()
        for _ in range(3):
            latest = Program(formulas, names).run(self.constants, self.hidden_rows).failures
            for cell in latest:
                del formulas[cell.sheet][cell.row, cell.column]
            failures |= latest
            if not latest:
                break
        return Program(formulas, names), failures

    def _run(self, constants: SheetValues) -> SheetValues:
        return by_template(self._trusting[0].run(constants, self.hidden_rows).values, self.diff)

    def _not_evaluated(self) -> Iterator[Finding]:
        if failures := self._trusting[1]:
            reasons: Counter[str] = Counter()
            for cell, failure in failures.items():
                formula = self.workbook.sheets[cell.sheet].grid.formulas[cell.row, cell.column]
                unknown = [clipped(name) for name in functions_used(formula) if name not in FUNCTIONS]
                reasons.update(unknown or [_REASONS[failure.reason]])
            first = min(failures)
            why = listed((f"{reason} ({count:,})" for reason, count in reasons.most_common()), 30)
            yield finding(
                "not-evaluated",
                f"{counted(len(failures), 'formula')} could not be evaluated, because of {why}. Their saved values "
                "were taken on trust.",
                sheet=first.sheet,
                cell=first.cell,
            )

    def _saved_values(self, damaged: set[Address]) -> Iterator[Finding]:
        if self.diff.unadjusted or self.workbook.precision_as_displayed:
            return
        saved, own = by_template(self.constants, self.diff), self._run(self.constants)
        different = differing(self.diff.grids, saved, own)
        if any(value is None and value_at(own, cell) != "" for cell, value in different.items()):
            yield finding("no-saved-values", "Some formulas have no saved value, so theirs could not be checked.")
        unlike = {
            at: was for at, was in different.items() if was is not None and not same_value(was, value_at(own, at))
        }
        wrong = beyond_noise(unlike, own, lambda attempt, size: self._run(self._nudged(attempt, size)))
        if not wrong:
            return
        dependence = dependence_in(self.diff.pattern)
        roots = causes(dependence, wrong.keys() | damaged, different.keys() | damaged) - damaged
        for cells in grouped(roots, lambda _: None):
            in_file = [self.diff.alignment.address(cell) or cell for cell in cells]
            found, expected = format_pair(wrong[cells[0]], value_at(own, cells[0]))
            formula = spelt_content(self.diff.content(cells[0]), in_file[0])
            yield finding(
                "saved-value-wrong",
                f"{group_prefix(in_file)}The value saved is {found}, but the formula {formula} gives {expected}. "
                "It was edited, or not recalculated after a change.",
                sheet=in_file[0].sheet,
                cell=around(in_file).cells,
                expected=expected,
                found=found,
            )

    def _nudged(self, attempt: int, size: float) -> SheetValues:
        """Whole numbers are left alone, since they may count or choose."""
        return {
            name: {
                at: nudged(value, f"{attempt} {at}", size) if isinstance(value, float) and value % 1 else value
                for at, value in cells.items()
            }
            for name, cells in self.constants.items()
        }
