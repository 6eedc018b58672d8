"""The tests that stand in for a user rely on these steps doing what a user's would."""

import openpyxl
import pytest
import xlsxwriter

from tests.support import calc
from uombb.common.cells import CellError

pytestmark = pytest.mark.uno


def write_list(path, numbers):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("list")
        unlocked = book.add_format({"locked": False})
        sheet.write_column("A1", [*numbers, *[None] * (5 - len(numbers))], unlocked)
        sheet.write_formula("C7", "=SUM(A1:A5)", book.add_format({"num_format": "0.00"}))
        sheet.protect("secret")
    return path


STEPS = {
    "typing": [
        calc.type_in("list", "A4", "2.5"),
        calc.type_in("list", "A5", "<0.05"),
        calc.type_in("list", "C7", "1"),
        calc.read("list", "C7"),
    ],
    "kinds": [
        *(calc.type_in("list", f"A{n}", text) for n, text in enumerate(["=1/0", "=1<2", "2026-01-02"], 1)),
        *(calc.read("list", f"A{n}") for n in range(1, 5)),
    ],
    "moving": [
        calc.cut_and_paste("list", "A3:A3", "A2"),
        calc.cut_and_paste("list", "C7", "A5"),
        calc.clear("list", "A1"),
    ],
    "structure": [
        calc.insert_rows("list", 2),
        calc.unprotect("list", "wrong"),
        calc.unprotect("list", "secret"),
        calc.insert_rows("list", "2:3"),
        calc.delete_rows("list", 5),
        calc.insert_columns("list", "A:B"),
        calc.delete_columns("list", "D"),
        calc.rename_sheet("list", "results µ"),
    ],
}


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calc")
    source, other = write_list(folder / "a.xlsx", [1, 2, 4]), write_list(folder / "b.xlsx", [10, 20])
    pasting = [
        calc.paste_values("list", "C7", "A4"),
        calc.paste_values("list", "A1:A2", "A1", from_file=other),
        calc.paste_values("list", "A1", "C7"),
    ]
    steps = STEPS | {"pasting": pasting}
    outcomes = calc.run([calc.Job(source, folder / f"{name}.xlsx", steps[name]) for name in steps])
    return {
        name: (outcome, openpyxl.load_workbook(folder / f"{name}.xlsx").active)
        for name, outcome in zip(steps, outcomes, strict=True)
    }


def column_a(sheet):
    return [sheet.cell(row, 1).value for row in range(1, 6)]


def refusals(outcomes):
    return [outcome.refused for outcome in outcomes]


def test_typing_is_refused_only_in_a_locked_cell(done):
    outcomes, sheet = done["typing"]
    assert refusals(outcomes) == [False, False, True, False]
    assert outcomes[3] == calc.Outcome(False, 9.5, "9.50", "=SUM(A1:A5)")
    assert column_a(sheet) == [1, 2, 4, 2.5, "<0.05"]


def test_reading_gives_each_kind_of_value(done):
    outcomes, _ = done["kinds"]
    assert [outcome.value for outcome in outcomes[3:]] == [CellError("#DIV/0!"), True, 46024, None]


def test_cutting_pasting_and_clearing(done):
    outcomes, sheet = done["moving"]
    assert refusals(outcomes) == [False, True, False]
    assert column_a(sheet) == [None, 4, None, None, None]


def test_pasting_values_within_and_between_files(done):
    outcomes, sheet = done["pasting"]
    assert refusals(outcomes) == [False, False, True]
    assert column_a(sheet) == [10, 20, 4, 7, None]


def test_rows_columns_and_names_change_once_unprotected(done):
    outcomes, sheet = done["structure"]
    assert refusals(outcomes) == [True, True] + [False] * 6
    assert (sheet.title, sheet["D8"].value) == ("results µ", "=SUM(C1:C6)")
