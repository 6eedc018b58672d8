"""The checks and the tables that a kind of workbook has for a batch as a whole."""

from collections.abc import Sequence
from dataclasses import replace

from uombb.verification.findings import BatchTable, Reviewer, Reviewers, Verification, ranked


def reviewed(batch: Sequence[Verification], reviewers: Reviewers, *, strict: bool) -> list[Verification]:
    """The batch, with what was found by holding its workbooks against one another."""
    result = list(batch)
    for reviewer in _present(batch, reviewers):
        for place, findings in reviewer.review_batch(batch).items():
            result[place] = replace(result[place], findings=ranked((*result[place].findings, *findings), strict=strict))
    return result


def comparisons(batch: Sequence[Verification], reviewers: Reviewers) -> list[BatchTable]:
    return [table for reviewer in _present(batch, reviewers) if reviewer.compare for table in reviewer.compare(batch)]


def _present(batch: Sequence[Verification], reviewers: Reviewers) -> list[Reviewer]:
    present = {verification.kind for verification in batch}
    return [*dict.fromkeys(reviewer for kind, reviewer in reviewers.items() if kind in present)]
