"""The further checks of a determinands workbook, alone and in a batch."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from uombb.model.template import Inputs, Template
from uombb.register.comparing import side_by_side
from uombb.register.opening import CALCULATIONS, register_in
from uombb.register.rows import review_rows
from uombb.register.sources import review_sources
from uombb.register.table import KIND, Register
from uombb.register.tracing import VerifiedRegister, sources_of
from uombb.verification.findings import BatchTable, Finding, Reviewer, Reviewers, Verification


def review(template: Template, inputs: Inputs, *, today: date | None = None) -> Iterable[Finding]:
    return list(review_rows(Register.of(template, inputs), today or date.today()))


def review_batch(batch: Sequence[Verification]) -> Mapping[int, Sequence[Finding]]:
    tables, sources = _opened(batch, KIND), list(_opened(batch, CALCULATIONS).values())
    if not sources:
        return {}
    return {
        place: list(review_sources(table, sources_of(table, list(tables.values()), sources)))
        for place, table in tables.items()
    }


def compare(batch: Sequence[Verification]) -> Sequence[BatchTable]:
    tables = [table for table in _opened(batch, KIND).values() if table.register.lines]
    return [side_by_side(tables)] if len(tables) > 1 else []


def _opened(batch: Sequence[Verification], kind: str) -> dict[int, VerifiedRegister]:
    return {
        place: VerifiedRegister(verification, register)
        for place, verification in enumerate(batch)
        if verification.kind == kind and (register := register_in(verification))
    }


REVIEWERS: Reviewers = {KIND: Reviewer(review, review_batch, compare)}
