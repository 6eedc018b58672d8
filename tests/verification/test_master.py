"""A workbook that is not ours, against its master."""

import io

import pytest
import xlsxwriter

from scripts.support import rewrite
from tests.support.paths import SAMPLES
from tests.verification.books import errors, kinds, only_error
from uombb.common.cells import Address
from uombb.common.errors import UnreadableError
from uombb.verification.master import verify_against


def sheet_of(results=(1.5, 2.5, 3.5), *, protected=False, gap=0):
    """A laboratory's own sheet, with invented data. `gap` rows stand above it."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, unlocked = book.add_worksheet("QC"), book.add_format({"locked": False})
        sheet.write_row(gap, 0, ["Result", "Doubled", None, "Factor", 2])
        for row, result in enumerate(results, gap + 2):
            sheet.write(f"A{row}", result, unlocked)
            sheet.write_formula(f"B{row}", f"=A{row}*$E${gap + 1}", None, 2 * result)
        sheet.write(gap + 4, 0, "Total")
        sheet.write_formula(gap + 4, 1, f"=SUM(B{gap + 2}:B{gap + 4})", None, 2 * sum(results))
        sheet.write_formula(gap + 5, 1, f"=OFFSET(B{gap + 5},0,0)", None, 2 * sum(results))
        sheet.write_formula(gap + 6, 1, f"=B{gap + 6}/2", None, sum(results))
        if protected:
            sheet.protect()
    return content.getvalue()


def test_other_inputs_pass_and_it_says_what_it_could_not_do():
    verification = verify_against(sheet_of((1.1, 2.2, 3.3)), sheet_of(), "lab.xlsx")
    assert (verification.status, verification.kind, verification.results) == ("pass", None, {})
    assert kinds(verification) == ["not-evaluated", "entries-differ", "no-reference"]
    assert "OFFSET (1)" in verification.findings[0].message
    assert verify_against(sheet_of(), sheet_of(), strict=True).status == "fail"


@pytest.mark.parametrize(
    ("code", "cell", "edit"),
    [
        ("formula-overwritten", (3, 2), lambda content: rewrite.set_value(content, "QC", "B3", 5.0)),
        ("formula-changed", (5, 2), lambda content: rewrite.set_formula(content, "QC", "B5", "SUM(B2:B3)")),
        ("formula-added", (1, 5), lambda content: rewrite.set_formula(content, "QC", "E1", "1+1")),
        ("saved-value-wrong", (7, 2), lambda content: rewrite.set_saved_value(content, "QC", "B7", 7.50001)),
        ("saved-value-wrong", (2, 2), lambda content: rewrite.set_value(content, "QC", "A2", 9.0)),
    ],
)
def test_a_fault_is_one_error_at_its_cell(code, cell, edit):
    only_error(verify_against(edit(sheet_of()), sheet_of()), code, Address("QC", *cell))


def test_constants_are_held_only_where_the_master_protects_them():
    def relabelled(**options):
        return verify_against(rewrite.set_value(sheet_of(**options), "QC", "D1", "Divisor"), sheet_of(**options))

    only_error(relabelled(protected=True), "constant-changed", Address("QC", 1, 4))
    assert errors(relabelled()) == []


def test_an_inserted_row_is_one_error():
    assert only_error(verify_against(sheet_of(gap=1), sheet_of()), "lines-inserted").cell == "1:1"


def test_an_unreadable_master_is_a_wrong_call_and_an_unreadable_file_a_finding():
    assert verify_against(b"", sheet_of()).status == "unreadable"
    with pytest.raises(UnreadableError, match="The master"):
        verify_against(sheet_of(), b"")


@pytest.mark.samples
@pytest.mark.parametrize("name", ["excel_STDEV", "excel_DEVSQ", "excel_T_DIST", "excel_INDEX", "google_GEOMEAN"])
def test_files_that_other_programs_saved_raise_no_alarm_against_themselves(name):
    path = SAMPLES / "office" / f"{name}.xlsx"
    assert errors(verify_against(path, path)) == []
