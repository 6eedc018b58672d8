"""Saved against recomputed values, and recomputed against the reference's."""

import operator
from collections.abc import Collection, Iterator, Mapping
from itertools import compress

from uombb.common.cells import Address, CellError, Grid, Value
from uombb.common.wording import counted
from uombb.model.template import SheetValues
from uombb.verification.codes import finding
from uombb.verification.effects.dependence import Dependence, dependence_of
from uombb.verification.findings import Finding
from uombb.verification.match.mapping import Place
from uombb.verification.values import WorkbookValues, same_value, value_at
from uombb.verification.wording import (
    around,
    citation,
    field_at,
    format_pair,
    group_prefix,
    grouped,
    spelt,
    spelt_entry,
    subject,
)

_EXACT = 1e-12
_MANY = 100
_MOST_TRACED = 8


def reference_findings(file_values: WorkbookValues) -> Iterator[Finding]:
    """Where the template's own formulas and the reference part, the fault is ours."""
    expected, layout = file_values.expected, file_values.template.layout
    if not expected.reference:
        message = (
            "The independent reference cannot calculate with these inputs, so nothing confirms the results. Look for "
            "a number that is far too large or too small. If there is none, this is a fault of uombb."
        )
        yield finding("reference-disagrees", message)
    elif wrong := expected.departures:
        first = min(causes(dependence_of(layout), wrong, wrong) or wrong)
        found, wanted = format_pair(value_at(expected.values, first), wrong[first])
        yield finding(
            "reference-disagrees",
            f"For {subject(layout, first)}, the template's formula gives {found} and the independent reference "
            f"{wanted}; {counted(len(wrong), 'cell')} in all differ. This is a fault of uombb, not of the laboratory. "
            "Rely on neither figure, and send this workbook to uombb's maintainer.",
            expected=wanted,
            found=found,
            **file_values.matched.alignment.place(around([first]))._asdict(),
            **citation(layout, first),
        )


def differing(grids: Mapping[str, Grid], saved: SheetValues, recomputed: SheetValues) -> dict[Address, Value]:
    """The saved value, or None, of each formula in `grids` for which it is not exactly the recomputed one."""
    found: dict[Address, Value] = {}
    for name, grid in grids.items():
        kept, worked = saved[name].get, recomputed[name].get
        unequal = map(operator.ne, map(kept, grid.formulas), map(worked, grid.formulas))
        found |= {Address(name, *at): kept(at) for at in compress(grid.formulas, unequal)}
    return found


def causes(dependence: Dependence, wrong: Collection[Address], tainted: Collection[Address]) -> set[Address]:
    """The wrong cells that are not downstream of another by way of `tainted` cells, which include them."""
    return set(wrong) - dependence.downstream(wrong, through=tainted)


class SavedValues:
    """`damaged` are the template's cells that already have an error: what follows from them is no second one."""

    def __init__(self, file_values: WorkbookValues, damaged: Collection[Address]) -> None:
        self.file_values, self.damaged = file_values, frozenset(damaged)
        self.layout = file_values.template.layout
        self.differing = differing(file_values.template.blank, file_values.saved, file_values.expected.values)

    def findings(self) -> Iterator[Finding]:
        yield from self._missing()
        yield from self._stale_formulas_in_inputs()
        wrong = self._wrong()
        if not wrong:
            return
        if len(wrong) > _MANY and set(wrong.values()) == {0.0}:
            message = f"{len(wrong):,} formulas have 0 as their saved value, as some scripts write it. Recalculate."
            yield finding("saved-value-wrong", message)
            return
        dependence, expected = dependence_of(self.layout), self.file_values.expected.values
        tainted = {at for at, saved in self.differing.items() if not same_value(saved, value_at(expected, at), _EXACT)}
        roots = causes(dependence, wrong.keys() | self._unexplained(), tainted) - self.damaged
        # No entry makes a template's formula give an error value, so no input is suspected of these.
        if errors := sorted(cell for cell in roots if isinstance(wrong.get(cell), CellError)):
            on_first_sheet = [cell for cell in errors if cell.sheet == errors[0].sheet]
            after = dependence.downstream(errors)
            yield self._edited(on_first_sheet, len((after | set(errors)) & wrong.keys()) - len(on_first_sheet))
            roots -= {*errors, *after}
        edited = self._edited_inputs(dependence, roots, wrong)
        for report, causes_of_a_kind in ((self._stale, edited), (self._edited, roots - dependence.readers(edited))):
            groups = grouped(causes_of_a_kind, field_at(self.layout))
            for cells in groups[:_MOST_TRACED]:
                yield report(cells, len(dependence.downstream(cells) & wrong.keys() - set(cells)))
            if rest := [cell for cells in groups[_MOST_TRACED:] for cell in cells]:
                message = (
                    f"Saved values are wrong in {counted(len(groups) - _MOST_TRACED, 'more place')}, from {rest[0]} on."
                )
                yield finding("saved-value-wrong", message, **self._place(rest[:1])._asdict())

    def _place(self, cells: list[Address]) -> Place:
        return self.file_values.matched.alignment.place(around(cells))

    def _wrong(self) -> dict[Address, Value]:
        """Saved values that are neither what the template gives nor what the file's own formulas do."""
        file_values = self.file_values
        wrong = {
            cell: saved
            for cell, saved in self.differing.items()
            if saved is not None
            and cell not in self.damaged
            and not same_value(saved, value_at(file_values.expected.values, cell))
            and not self._zero_for_no_words(cell, saved)
        }
        if wrong and not file_values.intact:
            wrong = {
                cell: saved for cell, saved in wrong.items() if not same_value(saved, value_at(file_values.own, cell))
            }
        if wrong and self.damaged and file_values.matched.recalculation.failures:
            # What a program saves after a loop, or a function that the engine lacks, cannot be known.
            unknown = dependence_of(self.layout).downstream(self.damaged)
            wrong = {cell: saved for cell, saved in wrong.items() if cell not in unknown}
        return file_values.expected.beyond_noise(wrong)

    def _zero_for_no_words(self, cell: Address, saved: Value) -> bool:
        """By way of .ods, LibreOffice saves 0 for a sentence that IFERROR left empty. No figure is misread by that."""
        placed = self.layout.at(cell) if saved == 0 and value_at(self.file_values.expected.values, cell) == "" else None
        return placed is not None and placed.shows == "prose" and "IFERROR(" in placed.formula

    def _unexplained(self) -> set[Address]:
        """Damaged cells whose readers may have been calculated from a value that is no longer known."""

        def explained(cell: Address) -> bool:
            saved, file_values = (
                value_at(self.file_values.saved, cell),
                (self.file_values.own, self.file_values.expected.values),
            )
            return any(same_value(saved, value_at(values, cell)) for values in file_values)

        free = self.file_values.matched.diff.pattern.free
        return {cell for cell in self.damaged if (cell.row, cell.column) in free[cell.sheet] or not explained(cell)}

    def _missing(self) -> Iterator[Finding]:
        expected, diff = self.file_values.expected.values, self.file_values.matched.diff
        absent = (cell for cell, saved in self.differing.items() if saved is None and cell not in self.damaged)
        count = sum(value_at(expected, cell) != "" and bool(diff.alignment.address(cell)) for cell in absent)
        if count and not self.damaged:
            message = (
                f"No value is saved for {counted(count, 'result')}, as when a script wrote the file. They were "
                "recomputed, and a spreadsheet program will show them, but a previewer will not."
            )
            yield finding("no-saved-values", message)

    def _stale_formulas_in_inputs(self) -> Iterator[Finding]:
        matched = self.file_values.matched
        stale = {}
        for name, grid in matched.diff.grids.items():
            for cell in (Address(name, *at) for at in grid.formulas.keys() & matched.diff.pattern.free[name]):
                saved, in_file = value_at(self.file_values.saved, cell), matched.alignment.address(cell)
                if in_file and saved is not None and not same_value(saved, entry := matched.entry_at(in_file)):
                    stale[cell] = entry
        for cells in grouped(stale.keys() - self.damaged, field_at(self.layout)):
            yield self._edited(cells, 0, stale[cells[0]])
        self.damaged |= stale.keys()

    def _edited_inputs(
        self, dependence: Dependence, roots: set[Address], wrong: Mapping[Address, Value]
    ) -> set[Address]:
        """The inputs that best explain the first stale cells.

        An input is suspected only if several saved values follow from it wrongly. One alone was more likely edited.
        """
        expected, suspects = self.file_values.expected.values, []
        roots_reading, wrong_reading = dependence.readers_among(roots), dependence.readers_among(wrong)
        for placed in self.layout.inputs.values() if roots else ():
            if not roots_reading(placed.addresses()):
                continue
            for cell in placed.addresses():
                read_by, entry = roots_reading([cell]), value_at(expected, cell)
                if len(read_by) > 1 or wrong_reading(read_by):
                    # A cell that copies its input shows, by which of its two values is the entry, whether that changed.
                    few = read_by if len(read_by) <= _MANY else ()
                    copied = sum((value_at(expected, root) == entry) - (wrong[root] == entry) for root in few)
                    suspects.append((len(read_by), copied, entry is not None, cell, read_by))
        edited: set[Address] = set()
        explained: set[Address] = set()
        for *_, cell, read_by in sorted(suspects, key=lambda suspect: suspect[:3], reverse=True):
            if not read_by <= explained:
                edited.add(cell)
                explained |= read_by
        return edited

    def _stale(self, cells: list[Address], echoes: int) -> Finding:
        alignment, placed = self.file_values.matched.alignment, self.layout.at(cells[0])
        entry = value_at(self.file_values.expected.values, cells[0])
        found = spelt_entry(entry, placed.input) if placed and placed.input else spelt(entry)
        message = (
            f"{group_prefix([alignment.address(cell) or cell for cell in cells])}"
            f"The input {subject(self.layout, cells[0])} "
            f"holds {found}, but {counted(echoes, 'saved result')} came from another entry there. It was changed "
            "without recalculating, or the saved values were edited."
        )
        where = self._place(cells)._asdict()
        return finding("results-stale", message, found=found, **where, **citation(self.layout, cells[0]))

    def _edited(self, cells: list[Address], echoes: int, entry: Value = None) -> Finding:
        first, alignment = cells[0], self.file_values.matched.alignment
        recomputed = value_at(self.file_values.own, first) if entry is None else entry
        found, expected = format_pair(value_at(self.file_values.saved, first), recomputed)
        message = (
            f"{group_prefix([alignment.address(cell) or cell for cell in cells])}The value saved for "
            f"{subject(self.layout, first)} is {found}, but its formula gives {expected}. It was edited, or not "
            "recalculated after a change."
        ) + (f" The fault spreads to {counted(echoes, 'other saved value')}." if echoes else "")
        where = self._place(cells)._asdict()
        return finding(
            "saved-value-wrong", message, expected=expected, found=found, **where, **citation(self.layout, first)
        )
