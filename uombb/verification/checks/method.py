"""What the workbook says of the method: its checks, its exclusions and the age of its template."""

import re
from collections.abc import Iterator
from dataclasses import replace

from uombb.catalogue.history import later_key
from uombb.catalogue.templates import superseded
from uombb.common.wording import clipped, counted, listed
from uombb.model.definition import INCOMPLETE, NOT_MET, TO_REVIEW
from uombb.model.layout import Area, PlacedCheck
from uombb.standards.naming import RevisionName
from uombb.verification.checks.earlier_layouts import as_corrected, corrected_verdicts
from uombb.verification.checks.inputs import excluded_rows
from uombb.verification.codes import finding
from uombb.verification.findings import Finding, Reviewer
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.values import Expected, WorkbookValues
from uombb.verification.wording import around, citation, spelt
from uombb.xlsx.markup import position

_LONGEST_SENTENCE = 600


def method_findings(values: WorkbookValues, reviewer: Reviewer | None) -> Iterator[Finding]:
    """Yield the findings on the method and on the template's age. Checks are those of today's corrected rules."""
    matched, template = values.matched, values.template
    if reason := superseded(template):
        yield finding("template-superseded", f"The template is out of date. {reason} Run `uombb upgrade`.")
    if (name := RevisionName.parse(template.revision.name)).supplied:
        parts = listed(part for part, digest in (("rules", name.rules), ("regulatory table", name.limits)) if digest)
        yield finding("rules-supplied", f"The template's {parts} came from a file ({name}), not from uombb.")
    if not matched.inputs:
        yield finding("blank-template", "This is a blank template: nothing has been entered.")
        return
    yield from (in_file(matched, each) for each in (*corrected_verdicts(values), *check_findings(values.expected)))
    yield from _exclusions(matched)
    if values.expected.reference and reviewer:
        yield from (in_file(matched, each) for each in reviewer.review(template, matched.inputs))


def to_review(expected: Expected) -> tuple[str, ...]:
    """Return a sentence for each thing in a workbook's data that an assessor should look at."""
    today = as_corrected(expected)
    checks = (check for check in _checks_reading(today, TO_REVIEW) if not check.advisory)
    return tuple(_found(today, check) or f"{today.template.layout.field(check.key).label}." for check in checks)


def in_file(matched: MatchedWorkbook, about: Finding) -> Finding:
    """A finding that names the template's cells, with the file's in their place."""
    if about.sheet is None:
        return about
    if about.cell is None or not re.fullmatch(r"[A-Z]+\d+(:[A-Z]+\d+)?", about.cell):
        return replace(about, sheet=matched.alignment.place(Area(about.sheet, 1, 1, 1, 1)).sheet)
    first, *rest = about.cell.split(":")
    corners = position(first), position(rest[0] if rest else first)
    sheet, cell = matched.alignment.place(Area(about.sheet, *corners[0], *corners[1]))
    return replace(about, sheet=sheet, cell=cell)


def check_findings(expected: Expected) -> Iterator[Finding]:
    """Yield a finding for each check that is not met, incomplete or to review. The cells are the template's.

    Incomplete checks that found the same thing are waiting for the same entry, and make one finding.
    """
    today = as_corrected(expected)
    for verdict in (NOT_MET, INCOMPLETE, TO_REVIEW):
        groups: dict[str, list[PlacedCheck]] = {}
        for check in _checks_reading(today, verdict):
            awaited = (_found(today, check) or check.advice) if verdict == INCOMPLETE else check.key
            groups.setdefault(awaited, []).append(check)
        for checks in groups.values():
            checks.sort(key=lambda check: check.advisory)
            name = {NOT_MET: "check-not-met", INCOMPLETE: "check-incomplete", TO_REVIEW: "to-review"}[verdict]
            yield finding(
                "worth-knowing" if verdict == TO_REVIEW and checks[0].advisory else name,
                _message(today, verdict, checks),
                severity="note" if checks[0].advisory else "warning",
                found=_found(today, checks[0]) or None,
                **_place(expected, today, checks[0].key),
            )


def _checks_reading(expected: Expected, verdict: str) -> list[PlacedCheck]:
    return [check for check in expected.template.layout.checks if expected.reference.get(check.key) == verdict]


def _found(expected: Expected, check: PlacedCheck) -> str:
    """Return the sentence in which a check says what it found, or "" if it has none."""
    found = expected.template.read(check.found, expected.values) if check.found else None
    return clipped(found, _LONGEST_SENTENCE).strip() if isinstance(found, str) else ""


def _message(expected: Expected, verdict: str, checks: list[PlacedCheck]) -> str:
    """Say what was found, then which checks it concerns. A label is quoted, since alone it would read as a claim."""
    fields = [expected.template.layout.field(check.key) for check in checks]
    found, several = _found(expected, checks[0]), len(checks) > 1
    named = listed(f"'{placed.label}' ({placed.source})" for placed in fields)
    if verdict == INCOMPLETE and (several or not found):
        parts = [found, f"The check{'s' * several} {named} cannot be decided yet."]
    elif found:
        parts = [f"{found.removesuffix('.')} ({fields[0].source})."]
    else:
        parts = [f"The method fails the check {named}." if verdict == NOT_MET else f"See {named}."]
    opening = "" if verdict == TO_REVIEW and checks[0].advisory else f"{verdict.capitalize()}:"
    # Where the checks' remedies differ, none of them is for the entry that they all wait on.
    advice = checks[0].advice if len({check.advice for check in checks}) == 1 else ""
    return " ".join(filter(None, (opening, *parts, advice)))


def _place(expected: Expected, today: Expected, key: str) -> dict[str, str | None]:
    """Return where a check of today's layout stands in the workbook's. One that it lacks stands at its verdict."""
    layout, newest = expected.template.layout, today.template.layout
    own = {later_key(layout.kind, layout.version, newest.version, check.key): check.key for check in layout.checks}
    cited = citation(newest, newest.field(key).address)
    if not (at := own.get(key, layout.headline.compliance)):
        return cited
    address = layout.field(at).address
    return {"sheet": address.sheet, "cell": address.cell, **cited}


def _exclusions(matched: MatchedWorkbook) -> Iterator[Finding]:
    layout = matched.template.layout
    for table in layout.tables:
        if reasons := excluded_rows(matched, table.key):
            key = f"{table.key}.{table.exclusion}"
            cells = {index: matched.input_cells[key][index] for index in reasons}
            why = listed(f"{spelt(reason)} in {cells[index].cell}" for index, reason in reasons.items())
            area = around(cells.values())
            yield finding(
                "results-excluded",
                f"Excluded from '{table.title}': {counted(len(reasons), 'row')}, for {why}.",
                sheet=area.sheet,
                cell=area.cells,
                **citation(layout, layout.field(key).address),
            )
