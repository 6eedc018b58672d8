"""Verifications as lines for a terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from click import style

from uombb.common.wording import UNPRINTABLE
from uombb.report import summary
from uombb.report.summary import Verdict
from uombb.verification.findings import Finding, Verification

_COLOURS = {"good": "green", "bad": "red", "open": "yellow", "error": "red", "warning": "yellow"}


def printable(text: str) -> str:
    """Someone else's text on one line, with nothing that a terminal would obey."""
    return UNPRINTABLE.sub(lambda match: " " if match[0] in "\t\r\n" else ascii(match[0])[1:-1], text)


def text_lines(batch: Sequence[Verification]) -> Iterator[str]:
    """With colours, which `click.echo` drops where they would not show."""
    for verification in batch:
        yield from _workbook(verification)
        if len(batch) > 1:
            yield ""
    if len(batch) > 1:
        yield from _totals(batch)


def _finding_line(path: str, finding: Finding) -> str:
    place = ":".join(filter(None, (path, summary.place_of(finding))))
    code = style(finding.code, fg=_COLOURS.get(finding.severity), bold=True)
    return f"{printable(place)}: {code} {printable(finding.message)}"


def _workbook(verification: Verification) -> Iterator[str]:
    yield style(printable(verification.path), bold=True)
    yield f"  Workbook: {_verdict(summary.soundness(verification))}"
    yield f"  Method: {_verdict(summary.compliance(verification))}"
    if not verification.sound and verification.answer:
        yield "  It should show, as calculated by uombb from its entries:"
    for detail in filter(None, (verification.answer, *verification.details)):
        yield printable(f"  {detail.label}: {detail.text}")
    if trace := verification.trace:
        yield printable(f"  Source: {trace.sentence}")
        yield from (printable(f"    {name}, SHA-256 {sha256}") for name, sha256 in trace.exports)
    for severity, findings in groupby(verification.findings, lambda each: each.severity):
        yield f"  {severity.capitalize()}s:"
        yield from (_finding_line(verification.path, finding) for finding in findings)


def _verdict(verdict: Verdict) -> str:
    return f"{style(verdict.words, fg=_COLOURS.get(verdict.tone), bold=True)}. {verdict.meaning}"


def _totals(batch: Sequence[Verification]) -> Iterator[str]:
    yield style(f"Summary of {len(batch):,} files", bold=True)
    yield f"  Workbooks: {summary.tally(batch, summary.soundness)}"
    yield f"  Methods:   {summary.tally(batch, summary.compliance_tallied)}"
    for verification in (batch[place] for place in summary.failures_first(batch)):
        verdicts = (summary.soundness(verification), summary.compliance(verification))
        if failures := [verdict.words for verdict in verdicts if verdict.tone == "bad"]:
            yield f"  {printable(verification.path)}: {style(', '.join(failures), fg='red')}"
