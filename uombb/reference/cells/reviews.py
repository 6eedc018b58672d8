"""The verdicts of checks that mark something to review."""

from collections.abc import Iterable

from uombb.reference.cells.entries import MET, NOT_APPLICABLE

TO_REVIEW = "to review"


def review(holds: bool | None) -> str:
    """Return the verdict of a review. None means that there is nothing for it to look at."""
    return NOT_APPLICABLE if holds is None else MET if holds else TO_REVIEW


def few_exclusions(lists: Iterable[tuple[int, int]]) -> str:
    """Return whether each list has at most a tenth of its rows excluded, from its counts of rows excluded and kept."""
    shares = [10 * excluded <= excluded + kept for excluded, kept in lists if excluded]
    return review(all(shares) if shares else None)
