"""Verifying one workbook that was made from one of our templates."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from uombb.common.errors import UnreadableError
from uombb.common.files import PathLike
from uombb.standards.revision import Revision
from uombb.verification.checks.added_sheets import rival_sheet_remarks
from uombb.verification.checks.arrays import array_remarks
from uombb.verification.checks.cells import cell_damage
from uombb.verification.checks.earlier_layouts import as_corrected, false_verdict, is_earlier, template_faults
from uombb.verification.checks.inputs import input_findings, remarkable_entries
from uombb.verification.checks.markup import markup_remarks
from uombb.verification.checks.method import in_file, method_findings, to_review
from uombb.verification.checks.programs import with_program_named
from uombb.verification.checks.saved_values import SavedValues, reference_findings
from uombb.verification.checks.settings import protection_findings, setting_findings
from uombb.verification.checks.structure import line_findings, name_findings, sheet_findings
from uombb.verification.codes import unreadable
from uombb.verification.display.remarks import as_findings
from uombb.verification.display.sheets import display_remarks
from uombb.verification.effects.measure import Effects
from uombb.verification.findings import Finding, Reviewers, Verification, ranked
from uombb.verification.headline import answer_of, details_of
from uombb.verification.match.leftovers import inserted_cells
from uombb.verification.match.matched import MatchedWorkbook, match_template
from uombb.verification.values import Expected, WorkbookValues
from uombb.xlsx.read.workbook import read_workbook


def verify_workbook(
    source: PathLike | bytes,
    name: str | None = None,
    *,
    strict: bool = False,
    revisions: Sequence[Revision] = (),
    reviewers: Reviewers | None = None,
) -> Verification:
    """Verify a file, or its bytes. A file that cannot be read has the status `unreadable`, and its cause as a finding.

    `name` is what to call it. `revisions` are those that it may have been made for, beside the shipped ones.
    """
    name, sha256 = name_of(source, name), None
    try:
        workbook = read_workbook(source, name)
        sha256 = workbook.sha256
        matched = match_template(workbook, revisions)
    except UnreadableError as error:
        return unreadable(name, error, sha256)
    return verify_matched(matched, strict=strict, reviewers=reviewers)


def name_of(source: PathLike | bytes, name: str | None) -> str:
    return name or ("The file" if isinstance(source, bytes) else str(Path(source)))


def verify_matched(
    matched: MatchedWorkbook,
    *,
    strict: bool = False,
    reviewers: Reviewers | None = None,
    expected: Expected | None = None,
) -> Verification:
    """Verify a workbook that has been read. Give `expected` if it is already known for the same template and inputs."""
    file_values = WorkbookValues(matched, expected)
    reviewer = (reviewers or {}).get(matched.template.layout.kind)
    expected = file_values.expected
    return Verification(
        path=matched.workbook.name,
        sha256=matched.workbook.sha256,
        findings=ranked([*faults(file_values), *method_findings(file_values, reviewer)], strict=strict),
        stamp=matched.template.stamp,
        compliance=expected.compliance,
        results=expected.results,
        answer=answer_of(expected),
        details=details_of(as_corrected(expected)),
        to_review=to_review(expected) if matched.inputs else (),
        inputs=matched.inputs,
        standard=matched.template.revision,
    )


def faults(file_values: WorkbookValues, *, with_effects: bool = True) -> list[Finding]:
    """Return the findings on the workbook itself, as against its method."""
    return with_program_named(list(_faults(file_values, with_effects)), file_values.matched.workbook)


def _faults(file_values: WorkbookValues, with_effects: bool) -> Iterator[Finding]:
    matched, layout = file_values.matched, file_values.template.layout
    workbook, diff = matched.workbook, matched.diff
    rivals = list(rival_sheet_remarks(file_values))
    structure = [
        *sheet_findings(workbook, diff, {remark.sheet for remark in rivals}),
        *line_findings(workbook, diff, layout, matched.carried),
    ]
    damage = list(cell_damage(file_values))
    entries = list(remarkable_entries(matched))
    unfit = {entry.address for entry in entries if entry.code != "formula-in-input"}
    errors = [each for each in damage if each.finding.severity == "error"]
    damaged = unfit | {change.address for each in errors for change in each.changes}
    comparable = _comparable(matched)
    values = list(SavedValues(file_values, damaged).findings()) if comparable else []

    bearing = [each for each in (*structure, *values) if each.severity == "error"]
    effects = Effects(file_values, len(errors) + len(bearing))
    yield from (effects.together(each) if with_effects and each in bearing else each for each in structure)
    yield from (effects.of(each) if with_effects and each in errors else each.finding for each in damage)
    yield from input_findings(matched, entries, false_verdict(file_values) if unfit else "")
    yield from (effects.together(each) if with_effects and each in bearing else each for each in values)
    if not unfit:
        yield from _own_faults(file_values)
    yield from name_findings(diff, layout)
    remarks = (*rivals, *array_remarks(matched), *display_remarks(file_values, damaged), *markup_remarks(matched))
    yield from as_findings(remarks, matched)
    yield from setting_findings(workbook, diff, values_right=comparable and not values)
    yield from protection_findings(workbook, (sheet.name for sheet in diff.alignment.sheets.values()))


def _comparable(matched: MatchedWorkbook) -> bool:
    """Whether the saved values can be judged. After these faults, nothing says what they should be."""
    sheets = matched.alignment.sheets
    axes = (axis for each in sheets.values() for axis in (each.rows, each.columns, *each.bands.values()))
    deleted = len(sheets) < len(matched.template.blank) or any(lines < 0 for axis in axes for _, lines in axis.shifts)
    added = any(cell in matched.carried for cell in inserted_cells(matched.workbook, matched.diff))
    scrambled = matched.diff.unadjusted and not all(each.straight for each in sheets.values())
    return not (deleted or added or scrambled or matched.workbook.precision_as_displayed)


def _own_faults(file_values: WorkbookValues) -> Iterator[Finding]:
    """Faults of the template, or of the reference, that these inputs bring out."""
    if is_earlier(file_values.template):
        return (in_file(file_values.matched, each) for each in template_faults(file_values.expected))
    return reference_findings(file_values)
