"""Writing a year's workbooks and, for a submission, verifying them and writing the register and the report."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from uombb.catalogue.kinds import template_for
from uombb.common.errors import UombbError
from uombb.common.files import check_destination, whole_file, write_whole
from uombb.common.pool import Lost
from uombb.register.collecting import collect_verified
from uombb.register.table import KIND as REGISTER_KIND
from uombb.register.table import ROWS
from uombb.report.html import report_pieces
from uombb.report.sections import Section, section_of
from uombb.tracing.workbook import traced
from uombb.verification.batch.reviewing import comparisons, reviewed
from uombb.verification.findings import Verification
from uombb.verification.match.matched import open_workbook
from uombb.verification.workbook import verify_matched, verify_workbook
from uombb.verifier import REVIEWERS
from uombb.xlsx.write.workbook import write_workbook
from uombb.year.completing import Planned, Year
from uombb.year.outcome import Outcome, judged
from uombb.year.previous import Mapper

REGISTER, REPORT = "uombb-register.xlsx", "uombb-report.html"


class _Made(NamedTuple):
    content: bytes
    outcome: Outcome
    verification: Verification | None = None
    section: Section = Section()


class Written(NamedTuple):
    """`verifications` are those of a submission's workbooks, then of its register."""

    files: tuple[Path, ...]
    outcomes: tuple[Outcome, ...]
    verifications: tuple[Verification, ...] = ()
    register: Path | None = None
    report: Path | None = None


def check_year(year: Year, out: Path, *, submission: bool, force: bool, inputs: Iterable[Path]) -> None:
    """Refuse now whatever would stop the writing part of the way."""
    names, inputs = [each.workbook.file for each in year.planned], list(inputs)
    if submission:
        room = template_for(REGISTER_KIND, year.export.revision).layout.field(f"{ROWS}determinand").rows
        if len(names) > room:
            raise UombbError(
                f"There are {len(names):,} workbooks, and a register holds {room}. Choose some with --only."
            )
        if REGISTER in map(str.lower, names):
            raise UombbError(f"A determinand's workbook would be called {REGISTER}. Rename it in a profile.")
        names += [REGISTER, REPORT]
    for name in names:
        check_destination(out / name, force=force, inputs=inputs)
    for each in year.planned:
        each.expected()


def write_year(
    year: Year,
    out: Path,
    workers: AbstractContextManager[Mapper],
    advance: Callable[[], object],
    *,
    submission: bool = False,
    password: str = "",
    force: bool = False,
) -> Written:
    """Write the workbooks into `out`. `advance` is called after each, and once more when a submission is whole.

    The `workers` are left before the register is made, so that their memory and its own are not needed at once.
    """
    done: dict[str, _Made] = {}
    # Workbooks with as many controls share most of their rows, which are then written and read only once.
    order = sorted(year.planned, key=lambda each: len(each.workbook.data.get("L", {}).get("results", ())))
    with workers as run:
        for planned, each in zip(order, run(partial(_make, password, submission), order), strict=True):
            path = out / planned.workbook.file
            if isinstance(each, Lost):
                raise UombbError(f"The process making {path} {each.words}. Try again with --jobs 1 --force.")
            write_whole(path, each.content, force=force)
            verification = each.verification and traced(each.verification, year.export)
            done[planned.workbook.file] = each._replace(content=b"", verification=verification)
            advance()
    names = [each.workbook.file for each in year.planned]
    made = [done[name] for name in names]
    batch = [each.verification for each in made if each.verification]
    written = Written(tuple(out / name for name in names), tuple(each.outcome for each in made))
    if not submission:
        return written
    sections = [each.section for each in made]
    register = collect_verified(batch, out / REGISTER, password=password, force=force).path
    if register:
        batch.append(verify_workbook(register, REGISTER, revisions=(year.export.revision,), reviewers=REVIEWERS))
        sections.append(section_of(batch[-1]))
    batch = reviewed(batch, REVIEWERS, strict=False)
    _write_report(out / REPORT, batch, sections)
    advance()
    return written._replace(verifications=tuple(batch), register=register, report=out / REPORT)


def _make(password: str, verify: bool, planned: Planned) -> _Made:
    """The file is read back and verified like any other. What its entries should give is worked out only once."""
    expected = planned.expected()
    content = write_workbook(expected.template, expected.values, password)
    outcome = judged(planned.outcome, planned.workbook.data, expected, in_figures=True)
    if not verify:
        return _Made(content, outcome)
    matched = open_workbook(content, planned.workbook.file, revisions=(planned.revision,))
    known = expected if (matched.template.stamp, matched.inputs) == (expected.template.stamp, expected.inputs) else None
    verification = verify_matched(matched, reviewers=REVIEWERS, expected=known)
    return _Made(content, outcome, verification, section_of(verification, known))


def _write_report(path: Path, batch: Sequence[Verification], sections: Sequence[Section]) -> None:
    with whole_file(path, force=True) as unfinished, unfinished.open("wb") as file:
        file.writelines(report_pieces(batch, sections, comparisons(batch, REVIEWERS)))
