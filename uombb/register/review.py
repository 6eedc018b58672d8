"""The determinands workbook's own checks, as `uombb.verification.findings.Reviewer` describes them."""

from collections.abc import Iterable, Mapping, Sequence

from uombb.model.template import FieldValue, Inputs, Template
from uombb.verification.findings import Comparison, Finding, Verification


def review(template: Template, inputs: Inputs, account: Mapping[str, FieldValue]) -> Iterable[Finding]:
    return ()


def review_batch(batch: Sequence[Verification]) -> Mapping[int, Sequence[Finding]]:
    return {}


def compare(batch: Sequence[Verification]) -> Sequence[Comparison]:
    return ()
