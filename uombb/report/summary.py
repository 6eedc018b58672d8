"""The verdicts in words, and the order and the totals that every output shares."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, get_args

from uombb.common.wording import counted
from uombb.model.definition import INCOMPLETE, MET, NOT_MET, TO_REVIEW
from uombb.verification.findings import Finding, Severity, Verification

Tone = Literal["bad", "open", "good", "neutral"]

SEVERITIES: tuple[Severity, ...] = get_args(Severity)
_TONES: tuple[Tone, ...] = get_args(Tone)
_EXIT_STATUSES = {"pass": 0, "fail": 1, "unreadable": 2}


class Verdict(NamedTuple):
    words: str
    tone: Tone
    meaning: str = ""


class Tally(NamedTuple):
    """How many have each verdict: the gravest in `headline`, and the others in `rest`."""

    headline: str
    rest: str
    tone: Tone

    def __str__(self) -> str:
        return f"{self.headline}, {self.rest}" if self.rest else self.headline


_SOUND = Verdict("sound", "good", "No fault was found in its formulas, values or entries.")
_NOT_SOUND = Verdict("not sound", "bad", "Do not rely on the figures that it shows. See the errors.")
_UNREADABLE = Verdict("unreadable", "bad", "It could not be verified.")
_FAILS_STRICT = Verdict("sound, fails strict", "bad", "It has no fault, but its warnings count as errors.")
_NOT_ASSESSED = Verdict("not assessed", "neutral", "No entries could be held against the requirements.")
_COMPLIANCE = {
    "met": Verdict("compliant", "good", "Its entries meet every requirement that applies."),
    "not_met": Verdict("not compliant", "bad", "Its entries miss at least one requirement."),
    "incomplete": Verdict("incomplete", "open", "More must be entered before this can be decided."),
}
_RULE_TONES: dict[str, Tone] = {MET: "good", NOT_MET: "bad", INCOMPLETE: "open", TO_REVIEW: "open"}


def soundness(verification: Verification) -> Verdict:
    if verification.status == "fail":
        return _FAILS_STRICT if verification.sound else _NOT_SOUND
    return _SOUND if verification.readable else _UNREADABLE


def compliance(verification: Verification) -> Verdict:
    """Return the verdict on the method, with how much is to review: "compliant, 2 to review"."""
    return _compliance(verification, f"{len(verification.to_review)} to review")


def compliance_tallied(verification: Verification) -> Verdict:
    """Return the same without the count, so that a batch's verdicts can be added up."""
    return _compliance(verification, "with something to review", joint=" ")


def _compliance(verification: Verification, review: str, joint: str = ", ") -> Verdict:
    verdict = _COMPLIANCE[verification.compliance] if verification.readable and verification.stamp else _NOT_ASSESSED
    if not verification.to_review:
        return verdict
    return Verdict(verdict.words + joint + review, verdict.tone, f"{verdict.meaning} See what is to review.")


def is_settled(verification: Verification) -> bool:
    """Return whether a workbook is sound and compliant, so that a report need say little of it."""
    return verification.status == "pass" and verification.compliance == "met"


def rule_verdict(words: str) -> Verdict:
    """Return a check's verdict with its colour. It may be followed by a count, as in "met, 2 to review"."""
    return Verdict(words, _RULE_TONES.get(words.partition(",")[0], "neutral"))


def tally(batch: Iterable[Verification], judge: Callable[[Verification], Verdict]) -> Tally:
    counts = Counter(map(judge, batch))
    verdicts = sorted(counts, key=lambda verdict: (_TONES.index(verdict.tone), verdict.words))
    first, *rest = (f"{counts[verdict]:,} {verdict.words}" for verdict in verdicts)
    return Tally(first, ", ".join(rest), verdicts[0].tone)


def exit_status(batch: Iterable[Verification]) -> int:
    return max((_EXIT_STATUSES[verification.status] for verification in batch), default=0)


def failures_first(batch: Sequence[Verification]) -> list[int]:
    """The places of the batch's workbooks, with those that need attention before the others."""

    def rank(place: int) -> tuple[int, int, bool]:
        verification = batch[place]
        status = ("fail", "unreadable", "pass").index(verification.status)
        return status, _TONES.index(compliance(verification).tone), not verification.to_review

    return sorted(range(len(batch)), key=rank)


def by_severity(findings: Iterable[Finding]) -> str:
    """Such as "1 error, 2 warnings"."""
    counts = Counter(finding.severity for finding in findings)
    return ", ".join(counted(counts[each], each) for each in SEVERITIES if counts[each]) or "none"


def place_of(finding: Finding) -> str:
    return "!".join(filter(None, (finding.sheet, finding.cell)))
