"""Settings of the whole workbook that change its answer, or let it be changed."""

from collections.abc import Iterable, Iterator

from uombb.engine import references
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.verification.match.diff import TemplateDiff
from uombb.verification.recomputing import added_formulas
from uombb.verification.wording import clipped, listed
from uombb.xlsx.read.returned import ReturnedWorkbook


def setting_findings(workbook: ReturnedWorkbook, diff: TemplateDiff) -> Iterator[Finding]:
    if workbook.calculation_mode == "manual":
        message = "Calculation is set to manual, so the results do not follow the inputs. Set it to automatic."
        yield finding("manual-calculation", message)
    if workbook.precision_as_displayed:
        message = "Precision as displayed is on, so each step of the calculation is rounded. Turn it off."
        yield finding("precision-as-displayed", message)
    if workbook.iteration:
        message = "Iterative calculation is on, so a circular reference would give a number unnoticed. Turn it off."
        yield finding("iteration-on", message)
    if workbook.has_macros:
        yield finding("macros", "The workbook holds macros, which were not run. Save it as .xlsx, without them.")
    if links := _unexplained_links(workbook, diff):
        message = f"The workbook links to {listed(clipped(link, 200) for link in links)}. Break the link."
        yield finding("external-link", message)


def _unexplained_links(workbook: ReturnedWorkbook, diff: TemplateDiff) -> list[str]:
    """A link that a changed cell uses is that cell's fault, and has its finding there."""
    formulas = added_formulas(diff) if workbook.external_links else ()
    used = {reference.book for formula in formulas for reference in references(formula, "")}
    return [link for number, link in enumerate(workbook.external_links, 1) if str(number) not in used]


def protection_findings(workbook: ReturnedWorkbook, sheets: Iterable[str]) -> Iterator[Finding]:
    """`sheets` are those of the file that should be protected."""
    wanted = list(sheets)
    if lost := [name for name in wanted if not workbook.sheets[name].protected]:
        which = "every sheet" if len(lost) == len(wanted) > 1 else listed(f"'{clipped(name)}'" for name in lost)
        message = f"Protection is off on {which}. Some programs drop it; every formula was checked regardless."
        yield finding("protection-lost", message, sheet=lost[0] if len(lost) == 1 else None)
