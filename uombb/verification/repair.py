"""Getting a workbook's inputs back: as a data document, or in a clean template."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from uombb.common.cells import quote_sheet
from uombb.common.files import PathLike, check_destination, write_whole
from uombb.common.wording import counted
from uombb.document.extract import to_document
from uombb.model.template import FieldValue, Inputs
from uombb.standards.revision import Revision
from uombb.verification.checks.inputs import MISREAD, as_shown, input_findings, remarkable_entries
from uombb.verification.checks.structure import line_findings, sheet_findings
from uombb.verification.codes import explain
from uombb.verification.findings import Finding
from uombb.verification.match.matched import MatchedWorkbook, open_workbook
from uombb.verification.values import Expected, WorkbookValues, same_value, value_at
from uombb.verification.wording import format_pair, spelt_date, subject


@dataclass(frozen=True)
class ChangedResult:
    """A result that repair changed. `sheet` and `cell` are in the new workbook; a column gives its first change."""

    label: str
    sheet: str
    cell: str
    before: str
    after: str
    cells: int = 1

    def __str__(self) -> str:
        more = f", the first of {counted(self.cells, 'change')} in its column" if self.cells > 1 else ""
        return f"{quote_sheet(self.sheet)}!{self.cell}: {self.label} was {self.before} and is now {self.after}{more}"


@dataclass(frozen=True)
class Repair:
    """The new workbook, its results that differ from the old one's, and in sentences what still needs a person."""

    path: Path
    changed: tuple[ChangedResult, ...]
    not_carried: tuple[str, ...]
    to_correct: tuple[str, ...]

    def lines(self) -> list[str]:
        """All of it but the path, ready to show. Cells that were not carried or need correcting are the old file's."""
        sections = {
            "Results that changed:": [str(result) for result in self.changed],
            "Not carried over:": self.not_carried,
            "Carried over without guessing, and still to be corrected:": self.to_correct,
        }
        lines = [] if self.changed else ["No result changed."]
        for heading, items in sections.items():
            lines += [heading, *(f"  {item}" for item in items)] if items else []
        return lines


def extract(path: PathLike, *, revisions: Sequence[Revision] = ()) -> dict[str, Any]:
    """A workbook's inputs as a data document. An entry that does not fit is given as it stands."""
    return document_of(open_workbook(path, revisions=revisions))


def repair(
    path: PathLike, out: PathLike, *, force: bool = False, password: str = "", revisions: Sequence[Revision] = ()
) -> Repair:
    """Write a workbook's inputs into a clean template of the same version. Entries that do not fit stay as they are."""
    from uombb.generation.filling import workbook_bytes

    check_destination(Path(out), force=force, inputs=[Path(path)])
    matched = open_workbook(path, revisions=revisions)
    inputs = inputs_to_carry(matched)
    changed = tuple(_changed_results(WorkbookValues(matched), Expected(matched.template, inputs)))
    written = write_whole(Path(out), workbook_bytes(matched.template, inputs, password), force=force)
    return Repair(written, changed, not_carried(matched), to_correct(matched))


def document_of(matched: MatchedWorkbook) -> dict[str, Any]:
    return to_document(matched.template, inputs_to_carry(matched))


def inputs_to_carry(matched: MatchedWorkbook) -> Inputs:
    """The inputs. A number that only its format showed to be wrong becomes text, or a clean cell would hide it."""
    inputs: dict[str, FieldValue] = {key: [*v] if isinstance(v, list) else v for key, v in matched.inputs.items()}
    for entry in remarkable_entries(matched):
        if entry.code in MISREAD:
            if isinstance(column := inputs[entry.placed.key], list):
                column[entry.place] = as_shown(entry)
            else:
                inputs[entry.placed.key] = as_shown(entry)
    return inputs


def not_carried(matched: MatchedWorkbook) -> tuple[str, ...]:
    """What the file holds beside its inputs, and the inputs that were deleted from it."""
    moves = (
        *sheet_findings(matched.workbook, matched.diff),
        *line_findings(matched.workbook, matched.diff, matched.template.layout),
    )
    deleted = (
        _placed(each) for each in moves if each.code in (explain("sheet-deleted").code, explain("lines-deleted").code)
    )
    return (*deleted, *map(str, matched.left_behind))


def to_correct(matched: MatchedWorkbook) -> tuple[str, ...]:
    """The entries that do not fit their cells."""
    findings = input_findings(matched, list(remarkable_entries(matched)))
    return tuple(_placed(each) for each in findings if each.severity == "error")


def _placed(finding: Finding) -> str:
    return "!".join(filter(None, (quote_sheet(finding.sheet or ""), finding.cell))) + f": {finding.message}"


def _changed_results(old: WorkbookValues, new: Expected) -> Iterator[ChangedResult]:
    layout = old.template.layout
    first = [*layout.headline.results.values(), layout.headline.compliance]
    keys = [key for key in dict.fromkeys([*first, *layout.fields]) if key and layout.field(key).formula]
    columns = {key: [cell for run in layout.fields[key] for cell in run.addresses()] for key in keys}
    shown = {cell: old.shown(cell) for cells in columns.values() for cell in cells}
    changed = new.beyond_noise({at: was for at, was in shown.items() if not same_value(was, value_at(new.values, at))})
    for key, column in columns.items():
        if cells := [cell for cell in column if cell in changed]:
            pair = shown[cells[0]], value_at(new.values, cells[0])
            before, after = map(spelt_date, pair) if layout.field(key).shows == "date" else format_pair(*pair)
            yield ChangedResult(subject(layout, cells[0]), cells[0].sheet, cells[0].cell, before, after, len(cells))
