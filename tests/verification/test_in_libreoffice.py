"""A laboratory's round trip in real LibreOffice: typing, cutting and pasting, inserting, deleting and renaming."""

import pytest

from tests.support import calc
from tests.verification.books import ISO_B1_U, Book, errors, first_copper, iso_b1, kinds, only_error
from uombb.common.cells import column_letters
from uombb.verification.repair import repair
from uombb.verification.workbook import verify_workbook

pytestmark = [pytest.mark.uno, pytest.mark.slow]

QC, RESULT = "laboratory QC", "LCS.results.deviation_pct"


def typing_iso_b1():
    """The results go in a row too low, and are then cut and pasted up."""
    book = iso_b1()
    for key, entry in book.inputs.items():
        for row, value in enumerate(entry if isinstance(entry, list) else [entry], key == "L.results.result"):
            yield calc.type_in(book.at(key).sheet, book.at(key, row).cell, value)
    first, second, last = (book.at("L.results.result", row) for row in (0, 1, 30))
    answer = book.at("answer.U")
    yield calc.cut_and_paste(first.sheet, f"{second.cell}:{last.cell}", first.cell)
    yield calc.type_in(answer.sheet, answer.cell, 5)
    yield calc.read(answer.sheet, answer.cell)


def moves():
    cell = first_copper().at(RESULT, 5)
    return {
        "row": [calc.insert_rows(QC, cell.row)],
        "typed": [calc.insert_rows(QC, cell.row), calc.type_in(QC, cell.cell, 7.77)],
        "last": [calc.insert_rows(QC, first_copper().at(RESULT, 260).row)],
        "column": [calc.insert_columns(QC, column_letters(cell.column))],
        "renamed": [calc.rename_sheet(QC, "Lab's QC")],
        "deleted": [calc.delete_rows(QC, f"{cell.row}:{cell.row + 1}")],
        "tail": [calc.delete_rows(QC, "200:266")],
        "no column": [calc.delete_columns(QC, column_letters(first_copper().at("LCS.results.excluded").column))],
    }


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calc")
    (folder / "blank.xlsx").write_bytes(Book(iso_b1().template, {}).content)
    (folder / "copper.xlsx").write_bytes(first_copper().content)
    jobs = [calc.Job(folder / "blank.xlsx", folder / "b1.xlsx", list(typing_iso_b1()))]
    for name, steps in moves().items():
        jobs.append(calc.Job(folder / "copper.xlsx", folder / f"{name}.xlsx", [calc.unprotect(QC), *steps]))
    return folder, calc.run(jobs)[0]


def test_iso_b1_typed_into_a_blank_template_shows_the_right_u_and_verifies_clean(session):
    folder, (*entries, over_a_formula, shown) = session
    assert not any(outcome.refused for outcome in entries)
    assert over_a_formula.refused
    assert shown.value == pytest.approx(ISO_B1_U, abs=1e-9)
    verification = verify_workbook(folder / "b1.xlsx")
    assert set(kinds(verification)) == {"check-incomplete"}
    assert (verification.status, verification.inputs) == ("pass", iso_b1().inputs)
    assert verification.results["U"] == pytest.approx(ISO_B1_U, abs=1e-9)


@pytest.mark.parametrize(
    ("move", "code", "cell"),
    [
        ("row", "lines-inserted", "12:12"),
        ("last", "lines-inserted", "267:267"),
        ("column", "lines-inserted", None),
        ("renamed", "sheet-renamed", None),
        ("tail", "lines-deleted", "200:266"),
        ("no column", "lines-deleted", None),
    ],
)
def test_one_act_is_one_error_and_no_input_is_lost(session, move, code, cell):
    verification = verify_workbook(session[0] / f"{move}.xlsx")
    found = only_error(verification, code)
    assert cell in (None, found.cell)
    assert verification.inputs == first_copper().inputs


def test_deleted_rows_are_one_error(session):
    assert [each.cell for each in errors(verify_workbook(session[0] / "deleted.xlsx"))] == ["12:13"]


@pytest.mark.parametrize("move", ["row", "renamed"])
def test_repair_gives_back_the_workbook_as_it_was(session, move, tmp_path):
    done = repair(session[0] / f"{move}.xlsx", tmp_path / "new.xlsx")
    assert (done.path.read_bytes(), done.not_carried) == (first_copper().content, ())


def test_repair_keeps_a_result_typed_into_an_inserted_row(session, tmp_path):
    entries = first_copper().inputs[RESULT]
    verification = verify_workbook(repair(session[0] / "typed.xlsx", tmp_path / "new.xlsx").path)
    assert (verification.status, verification.inputs[RESULT]) == ("pass", [*entries[:5], 7.77, *entries[5:]])
