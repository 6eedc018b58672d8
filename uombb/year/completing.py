"""From an export, a methods table and last year's workbooks to each workbook's whole data, with nothing written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from uombb.catalogue.kinds import template_for
from uombb.common.errors import UombbError
from uombb.common.pool import Lost
from uombb.document.parse import parse_document
from uombb.qc_import.summary import MATRIX_CONTROLS, ImportedWorkbook
from uombb.standards.revision import Revision
from uombb.tracing.export import KIND, Export
from uombb.verification.values import Expected
from uombb.year.applying import apply_methods
from uombb.year.carrying import carry
from uombb.year.draft import Draft
from uombb.year.gaps import gaps_in, results_lacking
from uombb.year.outcome import Outcome, Quantity, judged, needs_in_words
from uombb.year.previous import Mapper, Previous
from uombb.year.reading import MethodsTable


class Planned(NamedTuple):
    """A workbook that is ready to be written, and its outcome as far as that is known without calculating."""

    workbook: ImportedWorkbook
    outcome: Outcome
    revision: Revision

    def expected(self) -> Expected:
        return Expected(*parse_document(self.workbook.data, self.workbook.determinand, self.revision))


@dataclass(frozen=True)
class Year:
    """`remarks` name what could not be used, and what contradicts the export."""

    export: Export
    drafts: Sequence[Draft]
    planned: Sequence[Planned]
    remarks: tuple[str, ...]


def complete(export: Export, methods: MethodsTable | None = None, previous: Previous | None = None) -> Year:
    """Return the export's workbooks, completed. The export outranks the table, and the table last year's workbooks."""
    drafts = list(Draft.all_in(export, template_for(KIND, export.revision)))
    remarks = apply_methods(methods, export, drafts) if methods else []
    remarks += carry(previous, export, drafts) if previous else []
    for draft in drafts if methods or previous else ():
        draft.settle()
        remarks += draft.remarks
    if methods or previous:
        export = _without_settled_assumption(export, drafts)
    return Year(export, drafts, [_planned(draft, export) for draft in drafts], tuple(dict.fromkeys(remarks)))


def _without_settled_assumption(export: Export, drafts: Sequence[Draft]) -> Export:
    guessed = (draft for draft in drafts if "precision_route" not in draft.routes_from)
    if any(draft.get("method.precision_route") == "matrix_control" for draft in guessed):
        return export
    notes, assumed = (
        tuple(each for each in lines if each != MATRIX_CONTROLS)
        for lines in (export.summary.notes, export.summary.assumed)
    )
    return replace(export, summary=replace(export.summary, notes=notes, assumed=assumed))


def _planned(draft: Draft, export: Export) -> Planned:
    book = draft.estimate.workbook
    needs = tuple(dict.fromkeys(gap.column for gap in gaps_in(draft)))
    previous = Quantity(*draft.last_year) if draft.last_year else None
    outcome = Outcome(book.file, draft.title, needs, results_lacking(draft) or needs_in_words(needs), previous)
    return Planned(replace(book, data=draft.data, notes=(*book.notes, *draft.notes)), outcome, export.revision)


def foresee(year: Year, run: Mapper) -> Iterator[Outcome]:
    """Yield each workbook's outcome, with nothing written."""
    for planned, outcome in zip(year.planned, run(foreseen, year.planned), strict=True):
        if isinstance(outcome, Lost):
            raise UombbError(f"The process calculating {planned.workbook.file} {outcome.words}. Try again.")
        yield outcome


def foreseen(planned: Planned) -> Outcome:
    """Return a workbook's outcome by the reference alone, without writing it."""
    return judged(planned.outcome, planned.workbook.data, planned.expected(), in_figures=False)
