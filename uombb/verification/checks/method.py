"""What the workbook says of the method: its checks, its exclusions and the age of its template."""

import re
from collections.abc import Iterator
from dataclasses import replace

from uombb.catalogue.templates import superseded
from uombb.common.wording import counted
from uombb.model.definition import INCOMPLETE, NOT_MET
from uombb.model.layout import Area
from uombb.standards.naming import RevisionName
from uombb.verification.checks.inputs import excluded_rows
from uombb.verification.codes import finding
from uombb.verification.findings import Finding, Reviewer
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.values import WorkbookValues
from uombb.verification.wording import around, citation, listed, spelt
from uombb.xlsx.markup import position


def method_findings(accounts: WorkbookValues, reviewer: Reviewer | None) -> Iterator[Finding]:
    opened, template = accounts.opened, accounts.template
    if reason := superseded(template):
        yield finding("template-superseded", f"The template is out of date. {reason} Run `uombb upgrade`.")
    if (name := RevisionName.parse(template.revision.name)).supplied:
        parts = listed(part for part, digest in (("rules", name.rules), ("regulatory table", name.limits)) if digest)
        yield finding("rules-supplied", f"The template's {parts} came from a file ({name}), not from uombb.")
    if not opened.inputs:
        yield finding("blank-template", "This is a blank template: nothing has been entered.")
        return
    yield from _checks(accounts)
    yield from _exclusions(opened)
    if accounts.expected.account and reviewer:
        yield from (in_file(opened, each) for each in reviewer.review(template, opened.inputs))


def in_file(opened: MatchedWorkbook, about: Finding) -> Finding:
    """A finding that names the template's cells, with the file's in their place."""
    if about.sheet is None:
        return about
    if about.cell is None or not re.fullmatch(r"[A-Z]+\d+(:[A-Z]+\d+)?", about.cell):
        return replace(about, sheet=opened.alignment.place(Area(about.sheet, 1, 1, 1, 1)).sheet)
    first, *rest = about.cell.split(":")
    corners = position(first), position(rest[0] if rest else first)
    sheet, cell = opened.alignment.place(Area(about.sheet, *corners[0], *corners[1]))
    return replace(about, sheet=sheet, cell=cell)


def _checks(accounts: WorkbookValues) -> Iterator[Finding]:
    layout = accounts.template.layout
    codes = {NOT_MET: "check-not-met", INCOMPLETE: "check-incomplete"}
    for verdict, code in codes.items():
        for check in layout.checks:
            if accounts.expected.account.get(check.key) == verdict:
                placed = layout.field(check.key)
                yield finding(
                    code,
                    f"{verdict.capitalize()}: {placed.label} ({placed.source}). {check.advice}",
                    severity="note" if check.advisory else "warning",
                    **accounts.opened.alignment.place(placed.area)._asdict(),
                    **citation(layout, placed.address),
                )


def _exclusions(opened: MatchedWorkbook) -> Iterator[Finding]:
    layout = opened.template.layout
    for table in layout.tables:
        if reasons := excluded_rows(opened, table.key):
            key = f"{table.key}.{table.exclusion}"
            cells = {index: opened.input_cells[key][index] for index in reasons}
            why = listed(f"{spelt(reason)} in {cells[index].cell}" for index, reason in reasons.items())
            area = around(cells.values())
            yield finding(
                "results-excluded",
                f"Excluded from '{table.title}': {counted(len(reasons), 'row')}, for {why}.",
                sheet=area.sheet,
                cell=area.cells,
                **citation(layout, layout.field(key).address),
            )
