"""Settings of the whole workbook that change its answer, or let it be changed."""

from collections.abc import Iterable, Iterator

from uombb.common.cells import Formula
from uombb.common.wording import clipped, listed
from uombb.engine import names_used, references
from uombb.verification.codes import finding
from uombb.verification.findings import Finding, Severity
from uombb.verification.match.diff import TemplateDiff
from uombb.verification.recomputing import added_formulas, grids_needed, names_in
from uombb.xlsx.read.returned import ReturnedWorkbook


def setting_findings(workbook: ReturnedWorkbook, diff: TemplateDiff, *, values_right: bool) -> Iterator[Finding]:
    """Yield a finding for each setting of the whole workbook. `values_right` is whether every saved value is.

    Excel takes manual calculation and iteration from whichever workbook was opened first, so they are errors only
    where they may have done harm.
    """
    severity: Severity = "warning" if values_right else "error"
    unharmed = " Every saved value is right." * values_right
    if workbook.calculation_mode == "manual":
        message = "Calculation is set to manual, so the results do not follow the inputs."
        yield finding("manual-calculation", f"{message}{unharmed} Set it to automatic.", severity=severity)
    if workbook.precision_as_displayed:
        message = "Precision as displayed is on, so each step of the calculation is rounded. Turn it off."
        yield finding("precision-as-displayed", message)
    if workbook.iteration:
        message = "Iterative calculation is on, so a circular reference would give a number unnoticed."
        yield finding("iteration-on", f"{message}{unharmed} Turn it off.", severity=severity)
    if workbook.has_macros:
        yield finding("macros", "The workbook holds macros, which were not run. Save it as .xlsx, without them.")
    if workbook.external_links:
        yield from _link_findings(workbook, diff)


def _link_findings(workbook: ReturnedWorkbook, diff: TemplateDiff) -> Iterator[Finding]:
    """A link that a changed cell uses is that cell's fault, and has its finding there."""
    explained = _books_read(added_formulas(diff))
    formulas = [each for grid in grids_needed(workbook, diff).values() for each in grid.formulas.values()]
    names = {name.rpartition("!")[2].lower(): text for name, text in names_in(workbook).items() if "[" in text}
    by_name = (names.get(name.lower(), "") for each in set(formulas) if names for name in names_used(each))
    read = _books_read([*formulas, *(Formula(text, 1, 1) for text in by_name)])
    links = {str(number): link for number, link in enumerate(workbook.external_links, 1)}
    if unexplained := {number: clipped(link, 200) for number, link in links.items() if number not in explained}:
        matters = not read.isdisjoint(unexplained)
        use = "A formula reads it." if matters else "No result depends on it."
        message = f"The workbook links to {listed(unexplained.values())}. {use} Break the link."
        yield finding("external-link", message, severity="error" if matters else "warning")


def _books_read(formulas: Iterable[Formula]) -> set[str | None]:
    return {each.book for formula in formulas if "[" in formula.text for each in references(formula, "")}


def protection_findings(workbook: ReturnedWorkbook, sheets: Iterable[str]) -> Iterator[Finding]:
    """`sheets` are those of the file that should be protected."""
    wanted = list(sheets)
    if lost := [name for name in wanted if not workbook.sheets[name].protected]:
        which = "every sheet" if len(lost) == len(wanted) > 1 else listed(f"'{clipped(name)}'" for name in lost)
        message = f"Protection is off on {which}. Some programs drop it; every formula was checked regardless."
        yield finding("protection-lost", message, sheet=lost[0] if len(lost) == 1 else None)
