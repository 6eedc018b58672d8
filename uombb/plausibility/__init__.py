"""Looking at a workbook's data as an officer would: for results that repeat, and for dates that cannot be right.

Every finding here is a warning, since the workbook may calculate perfectly from what it was given.
"""

from collections.abc import Iterator

from uombb.model.template import Inputs, Template
from uombb.plausibility.copies import copied_results
from uombb.plausibility.dates import doubtful_dates
from uombb.plausibility.repeats import repeated_runs
from uombb.plausibility.results import KINDS
from uombb.verification.findings import Finding, Reviewer, Reviewers


def review(template: Template, inputs: Inputs) -> Iterator[Finding]:
    """Yield the findings on one workbook's data."""
    yield from repeated_runs(template, inputs)
    yield from doubtful_dates(template, inputs)


REVIEWERS: Reviewers = dict.fromkeys(KINDS, Reviewer(review, copied_results))
