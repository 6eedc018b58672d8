"""The checks and the tables that a kind of workbook has for a batch as a whole."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from uombb.kinds import KINDS, reviewer_for
from uombb.verification.findings import Comparison, Reviewer, Verification, ranked


def reviewed(batch: Sequence[Verification], *, strict: bool) -> list[Verification]:
    """The batch, with what was found by holding its workbooks against one another."""
    result = list(batch)
    for reviewer in _reviewers(batch):
        for place, findings in reviewer.review_batch(batch).items():
            result[place] = replace(result[place], findings=ranked((*result[place].findings, *findings), strict=strict))
    return result


def comparisons(batch: Sequence[Verification]) -> list[Comparison]:
    return [table for reviewer in _reviewers(batch) for table in reviewer.compare(batch)]


def _reviewers(batch: Sequence[Verification]) -> list[Reviewer]:
    present = {verification.kind for verification in batch}
    return [cast(Reviewer, module) for kind in KINDS if kind in present and (module := reviewer_for(kind))]
