"""What verifying a workbook gives. All of it can be pickled, to come back from a worker process."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

from uombb.model.template import FieldValue, Inputs, Stamp, Template
from uombb.standards.revision import Revision

Severity: TypeAlias = Literal["error", "warning", "note"]
Status: TypeAlias = Literal["pass", "fail", "unreadable"]


@dataclass(frozen=True)
class Effect:
    """What a fault did to the workbook's answer, which `name` names. The verdicts are those of compliance."""

    name: str
    unit: str
    shown: FieldValue
    correct: FieldValue
    verdict_shown: str
    verdict_correct: str


@dataclass(frozen=True)
class Finding:
    """One fault or remark. `cell` is a cell or range of `sheet` as the file has them: the cause, not its echoes.

    `message` is whole in itself. The further fields repeat parts of it, for reports and programs.
    `promoted` marks an error that is a warning but for `strict`, and so no fault of the workbook.
    """

    code: str
    severity: Severity
    message: str
    sheet: str | None = None
    cell: str | None = None
    block: str | None = None
    clause: str | None = None
    expected: str | None = None
    found: str | None = None
    effect: Effect | None = None
    promoted: bool = False

    @property
    def is_fault(self) -> bool:
        return self.severity == "error" and not self.promoted


def ranked(findings: Iterable[Finding], *, strict: bool = False) -> tuple[Finding, ...]:
    """Errors first, then warnings, then notes. `strict` makes errors of the warnings."""
    ordered = sorted(findings, key=lambda each: ("error", "warning", "note").index(each.severity))
    return tuple(
        replace(each, severity="error", promoted=True) if strict and each.severity == "warning" else each
        for each in ordered
    )


@dataclass(frozen=True)
class Detail:
    """A line of a workbook's headline, such as its determinand, its route or U, ready to be shown."""

    label: str
    text: str


@dataclass(frozen=True)
class Trace:
    """How far a workbook's results were traced to a laboratory's exports, each given by its name and SHA-256.

    Of its `entries`, those `traced` agree with their row of an export, those `differing` do not, those `unmatched`
    have no row, and those `unchecked` could not be held against one. `left_out` counts rows that it lacks.
    """

    exports: tuple[tuple[str, str], ...]
    entries: int
    traced: int
    differing: int
    unmatched: int
    unchecked: int
    left_out: int
    sentence: str


@dataclass(frozen=True)
class Verification:
    """The two verdicts on one file: `status`, whether it is sound, and `compliance`, whether the method complies.

    `results` are the reference's, unrounded. `stamp` names the template that it was held against, and
    `standard` is that template's revision. `to_review` has a sentence for each thing that an assessor should
    look at, which leaves `compliance` as it is.
    """

    path: str
    sha256: str | None
    findings: tuple[Finding, ...]
    readable: bool = True
    stamp: Stamp | None = None
    compliance: str = "incomplete"
    results: Mapping[str, FieldValue] = field(default_factory=dict)
    answer: Detail | None = None
    details: tuple[Detail, ...] = ()
    inputs: Inputs = field(default_factory=dict, repr=False)
    standard: Revision | None = field(default=None, repr=False)
    to_review: tuple[str, ...] = ()
    trace: Trace | None = None

    @property
    def status(self) -> Status:
        if not self.readable:
            return "unreadable"
        return "fail" if any(finding.severity == "error" for finding in self.findings) else "pass"

    @property
    def sound(self) -> bool:
        """Whether the workbook has no fault, whatever `strict` made of its warnings."""
        return self.readable and not any(each.is_fault for each in self.findings)

    @property
    def kind(self) -> str | None:
        return self.stamp.kind if self.stamp else None

    @property
    def revision(self) -> str | None:
        return self.stamp.revision if self.stamp else None


@dataclass(frozen=True)
class BatchTable:
    """A table for the report on a batch. A cell's second part is "met", "not met", "incomplete" or ""."""

    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[tuple[str, str], ...], ...]


class Reviewer(NamedTuple):
    """The further checks of one kind of workbook. Their findings name the template's cells."""

    review: Callable[[Template, Inputs], Iterable[Finding]]
    """Returns the findings on one workbook."""

    review_batch: Callable[[Sequence[Verification]], Mapping[int, Sequence[Finding]]]
    """Returns further findings, by place in the batch, from holding its workbooks against one another."""

    compare: Callable[[Sequence[Verification]], Sequence[BatchTable]] | None = None
    """Returns tables that set the batch's workbooks side by side."""


Reviewers: TypeAlias = Mapping[str, Reviewer]
"""The further checks of each kind that has any."""
