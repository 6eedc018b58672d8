"""Array formulas and data tables, which fill cells that hold no formula of their own. No template has any."""

from collections.abc import Iterator

from uombb.common.cells import Address, Formula
from uombb.common.wording import clipped
from uombb.engine import functions_used, names_used, references
from uombb.verification.display.issued import issued_sheets, rectangle
from uombb.verification.display.remarks import CELLS, Remark
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.recomputing import grids_needed
from uombb.verification.wording import spelt_content
from uombb.xlsx.read.returned import Rectangle

_MOST_EXAMINED = 500


def array_remarks(matched: MatchedWorkbook) -> Iterator[Remark]:
    """Yield a remark for each array formula on a sheet that the template's results can depend on."""
    sheets = matched.workbook.sheets
    if not any(sheet.array_formulas for sheet in sheets.values()):
        return
    ours = {aligned.name: name for name, aligned in matched.alignment.sheets.items()}
    for name in grids_needed(matched.workbook, matched.diff):
        # Those over several cells come first, so that a crowd of harmless ones cannot keep one from being seen.
        areas = sorted(
            sheets[name].array_formulas, key=lambda area: (area[:2] == area[2:], not _is_input(matched, name, area))
        )
        for area in areas[:_MOST_EXAMINED]:
            formula = sheets[name].grid.formulas.get(area[:2])
            quoted = f" {clipped(spelt_content(formula, Address(name, *area[:2])), 200)}" if formula else ""
            what = f"The array formula{quoted} fills {area}"
            if name in ours:
                yield _on_our_sheet(matched, ours[name], area, formula, what)._replace(sheet=name, where=str(area))
            else:
                words = f"{what}, on a sheet that a formula reads. What it gives cannot be confirmed."
                yield Remark("array-formula", "", words, name, severity="warning", where=str(area))


def _is_input(matched: MatchedWorkbook, sheet: str, area: Rectangle) -> bool:
    return Address(sheet, *area[:2]) in matched.carried


def _on_our_sheet(matched: MatchedWorkbook, name: str, area: Rectangle, formula: Formula | None, what: str) -> Remark:
    aligned, cells = matched.alignment.sheets[name], issued_sheets(matched.template)[name].cells
    runs = [each for each in cells if (at := matched.alignment.area(each.area)) and rectangle(at).overlaps(area)]
    firsts = [placed.address for placed in runs]
    if not runs:
        return Remark("array-formula", "", f"{what}, outside the template's cells, and may spill.", severity="warning")
    if area[:2] != area[2:]:
        words = f"{what}, over {CELLS}. On recalculating, it writes values there that the file does not show."
        return Remark("array-formula", "", words, cells=firsts)
    if _is_input(matched, aligned.name, area) and (formula is None or _works_on_ranges(formula)):
        words = f"{what}, in {CELLS}. It may spill into other cells, and its value cannot be confirmed. Type the value."
        return Remark("array-formula", "", words, cells=firsts)
    return Remark(
        "array-formula", "", f"{what}, which is one cell, and gives what a plain one would.", None, firsts, "note"
    )


def _works_on_ranges(formula: Formula) -> bool:
    """Whether a formula has anything in it that could give several values."""
    ranges = any(each[1:3] != each[3:5] for each in references(formula, ""))
    return ranges or bool(names_used(formula)) or "{" in formula.text or bool(functions_used(formula))
