"""How seeded, ordinary laboratories fare in a companion workbook."""

from collections import Counter

from uombb.standards.load import CURRENT_REVISION, shipped_revision


def count_verdicts(expected_values, documents):
    """How many documents get each verdict from one kind's reference, and how many have something to review."""
    counts = Counter({"to review": 0})
    for document in documents:
        values = expected_values(document, shipped_revision(CURRENT_REVISION))
        counts.update({values["answer.compliance"]: 1, "to review": values["answer.to_review"] > 0})
    return counts
