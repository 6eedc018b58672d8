"""Sheets that a laboratory added. One that imitates the template can pass off another answer as the workbook's."""

from collections.abc import Iterator
from itertools import islice

from uombb.common.wording import clipped
from uombb.verification.display.claims import READS_AS_A_RESULT, reads_as_a_result
from uombb.verification.display.remarks import Remark
from uombb.verification.match.leftovers import extra_sheets
from uombb.verification.match.pattern import words_in
from uombb.verification.values import WorkbookValues, same_value, value_at
from uombb.verification.wording import format_pair, subject
from uombb.xlsx.read.returned import ReturnedSheet

_COPIED_SHARE = 0.3
"""Of the words of one of the template's sheets. A sheet that has more is a copy of it."""

_MOST_TEXTS_READ = 2_000


def rival_sheet_remarks(file_values: WorkbookValues) -> Iterator[Remark]:
    """Yield a remark for each added sheet that is in view and shows results of its own."""
    workbook, diff = file_values.matched.workbook, file_values.matched.diff
    first = next((name for name, sheet in workbook.sheets.items() if sheet.visibility == "visible"), None)
    for name in extra_sheets(workbook, diff):
        sheet = workbook.sheets[name]
        if sheet.visibility != "visible" and name != workbook.active_sheet:
            continue
        words, opens = words_in(sheet.grid.values.values()), name == workbook.active_sheet
        shares = {ours: len(words & wanted) / len(wanted) for ours, wanted in diff.pattern.words.items() if wanted}
        original = max(shares, key=shares.__getitem__)
        lookalike = any("".join(filter(str.isalnum, name)).lower() == ours.replace(" ", "").lower() for ours in shares)
        prominent = opens or name == first or lookalike
        opening = f"The sheet '{clipped(name)}' was added{', and the workbook opens on it' * opens}."
        if shares[original] >= _COPIED_SHARE:
            if difference := _difference(file_values, sheet, original):
                message = f"{opening} It is a copy of '{original}', but {difference[1]}."
                yield Remark("rival-sheet", "", message, name, (), None if prominent else "warning", difference[0])
            elif prominent and (sheet.drawings or _restyled(file_values, sheet, original)):
                message = f"{opening} It is a copy of '{original}', whose look was changed and is not verified."
                yield Remark("rival-sheet", "", message, name, severity="warning")
        elif prominent and (claim := _claim(sheet)):
            yield Remark(
                "rival-sheet", "", f'{opening} It reads "{clipped(claim)}". {READS_AS_A_RESULT}', name, (), "warning"
            )
        elif prominent and (lookalike or (sheet.drawings and not words)):
            message = f"{opening} It could be taken for the workbook's own, and is not verified."
            yield Remark("rival-sheet", "", message, name, severity="warning")


def _difference(file_values: WorkbookValues, copy: ReturnedSheet, original: str) -> tuple[str, str] | None:
    """The first result that a copy shows otherwise than its original, with its cell."""
    layout, expected = file_values.template.layout, file_values.expected.values
    ours = file_values.matched.diff.grids.get(original)
    for placed in (placed for placed in layout.by_sheet[original] if placed.key and placed.formula):
        for cell in placed.addresses():
            at, right = cell[1:], value_at(expected, cell)
            found, formula = copy.grid.values.get(at), copy.grid.formulas.get(at)
            if formula and found is None:
                if ours and formula.text == getattr(ours.formulas.get(at), "text", None):
                    continue
                return cell.cell, f"has another formula for {subject(layout, cell)}"
            if not same_value(found, right):
                shown, correct = format_pair(found, right)
                return cell.cell, f"shows {shown} for {subject(layout, cell)}, where the workbook gives {correct}"
    return None


def _restyled(file_values: WorkbookValues, copy: ReturnedSheet, original: str) -> bool:
    aligned = file_values.matched.alignment.sheets.get(original)
    ours = file_values.matched.workbook.sheets[aligned.name] if aligned else copy
    return (copy.cell_styles, copy.hidden_rows, copy.hidden_columns) != (
        ours.cell_styles,
        ours.hidden_rows,
        ours.hidden_columns,
    )


def _claim(sheet: ReturnedSheet) -> str | None:
    """The first row or shape that reads as a result."""
    rows: dict[int, list[str]] = {}
    for (row, _), value in islice(sheet.grid.values.items(), _MOST_TEXTS_READ):
        rows.setdefault(row, []).append(f"{value:g}" if isinstance(value, float) else str(value)[:300])
    texts = (*map(" ".join, rows.values()), *(drawing.text for drawing in sheet.drawings))
    return next(filter(reads_as_a_result, texts), None)
