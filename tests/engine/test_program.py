import random
import subprocess
import sys

import formulas
import numpy as np
import pytest

from tests.engine.helpers import agree, column, evaluate, failure, grid, run, write
from tests.support.paths import ROOT
from uombb.common.cells import Address, CellError, Formula, Grid, cell_name
from uombb.engine import Failure, Program, recalculate


def test_constants_are_kept_and_saved_values_ignored():
    sheet = grid(A1=2, A2="note", B1="=A1*3", B2="=C9")
    sheet.values[1, 2] = 99.0
    assert recalculate({"S": sheet}).values == {"S": {(1, 1): 2.0, (2, 1): "note", (1, 2): 6.0, (2, 2): 0.0}}


@pytest.mark.parametrize(
    ("text", "kind"),
    [("SQRT(4)", float), ("LEN(1)", float), ("AVERAGE(1,2)", float), ('EXACT("a","a")', bool), ("1&1", str)],
)
def test_results_are_plain_python_values(text, kind):
    assert type(evaluate(text)) is kind


def test_a_program_runs_on_many_inputs_without_remembering_them():
    program = Program({"S": grid(B1="=SUM(A1:A9)", B2="=MATCH(2,A1:A9,0)").formulas})
    first = program.run({"S": {(1, 1): 2.0, (2, 1): 5.0}}).values["S"]
    second = program.run({"s": {(9, 1): 2}}).values["S"]
    assert (first[1, 2], first[2, 2], second[1, 2], second[2, 2]) == (7.0, 1.0, 2.0, 9.0)


def test_a_shared_formula_moves_to_each_cell():
    shared = Formula("A2*$A$1+A$1", 2, 2)
    sheet = Grid({(1, 1): 10.0, (2, 1): 2.0, (3, 1): 3.0}, {(2, 2): shared, (3, 2): shared, (3, 3): shared})
    values = recalculate({"S": sheet}).values["S"]
    assert (values[2, 2], values[3, 2], values[3, 3]) == (30.0, 40.0, 400.0)


def test_a_shared_formula_moved_off_the_sheet_is_an_error():
    sheet = Grid({}, {(1, 2): Formula("A1", 2, 2), (1, 3): Formula("SUM(A1:A2)", 2, 3)})
    assert set(recalculate({"S": sheet}).values["S"].values()) == {CellError("#REF!")}


def test_one_changed_cell_in_a_column_is_evaluated_as_it_stands():
    cells = column("B", ["=A1*2", "=A2*2", "=A2*2", "=A4*2"])
    values = recalculate({"S": grid(**column("A", [1, 2, 3, 4]), **cells)}).values["S"]
    assert [values[row, 2] for row in range(1, 5)] == [2.0, 4.0, 4.0, 8.0]


def test_defined_names():
    names = {"Data": "S!$A$1:$A$2", "twice": "=2*SUM(data)", "k": "1", "'S'!K": "5", "Other!twice": "0"}
    assert evaluate("TWICE+k+INDEX(Data,2)", names, A1=1, A2=2) == 13.0


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("missing+1", "#NAME?"),
        ("Gone!A1", "#REF!"),
        ("SUM(Gone!A1:A2)", "#REF!"),
        ("#REF!A1+1", "#REF!"),
        ("SUM(S!#REF!)", "#REF!"),
        ("1/0", "#DIV/0!"),
        ("SQRT(-1)", "#NUM!"),
        ('""+1', "#VALUE!"),
        ('"nan"+1', "#VALUE!"),
        ("MATCH(1,A1:A2,0)", "#N/A"),
        ("MATCH(TRUE,{1},0)", "#N/A"),
        ("A5:A6+1", "#VALUE!"),
    ],
)
def test_what_a_spreadsheet_shows_as_an_error_is_a_value_and_no_failure(text, error):
    assert evaluate(text) == CellError(error)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A1:A2+1", 4.0),
        ("AVERAGE(IF(A:A>3,A:A))", 5.0),
        ("SUM(IFERROR(1/(A1:A2-3),7))", 7.5),
        ("SUM(--(A:A=0))", 1_048_574.0),
        ('XLOOKUP(5,A1:A2,{"a";"b"})&_xlfn.XLOOKUP(9,A1:A2,A1:A2,"none")', "bnone"),
    ],
)
def test_ranges_are_arrays_inside_aggregates_and_are_intersected_outside(text, expected):
    assert evaluate(text, A1=3, A2=5) == expected


@pytest.mark.parametrize("name", ["NOW", "RAND", "OFFSET", "INDIRECT", "SEQUENCE", "LAMBDA", "LET", "MYMACRO"])
def test_a_function_outside_the_list_is_named_even_in_a_branch_not_taken(name):
    assert failure(f"IF(TRUE,1,_xlfn.{name.lower()}(A1))") == Failure("unknown_function", name)


def test_a_format_that_is_not_understood_is_refused():
    assert failure('IFERROR(TEXT(0.5,"# ?/?"),"")') == Failure("unknown_function", "TEXT with the format # ?/?")


@pytest.mark.parametrize(
    ("text", "book"),
    [
        ("[1]Data!A1", "1"),
        ("'[2]My data'!A1:B2", "2"),
        ("[1]!rate", "1"),
        ("'C:\\x\\[a.xlsx]S'!A1", "C:\\x\\a.xlsx"),
    ],
)
def test_another_workbook_is_never_opened(text, book):
    assert failure(text) == Failure("external", book)
    assert failure("linked", {"linked": text}) == Failure("external", book)


@pytest.mark.parametrize(
    "text",
    [
        *[
            "",
            "1+",
            "(1",
            "1)+(2",
            "()",
            "1,2",
            "(1,2)",
            "1 2",
            "(1)(2)",
            "SUM(1+,2)",
            '"open',
            "{1,2;3}",
            "{A1}",
        ],
        *["IF()", "ABS(1,2)", "T[column]", "SUM(S:T!A1)", "1E999", "A1:-B1", "=1"],
    ],
)
def test_malformed_text_is_a_syntax_failure(text):
    assert failure(text).reason == "syntax"


def test_a_failure_stands_at_its_cause_and_its_error_spreads():
    result = run("A1+1", A1="=B1", B1="=NOW()")
    assert list(result.failures) == [Address("S", 1, 2)]
    assert set(result.values["S"].values()) == {CellError("#NAME?")}


def test_a_loop_fails_once_and_leaves_the_rest_alone():
    result = run("SUM(A1:A2)", A1="=A2+1", A2="=A1+1", B1="=1+1", C1="=IFERROR(C1,0)")
    assert {address.cell: found.reason for address, found in result.failures.items()} == {
        "A2": "circular",
        "C1": "circular",
    }
    assert result.values["S"][1, 26] == CellError("#REF!")
    assert result.values["S"][1, 2] == 2.0


def test_a_loop_that_is_not_followed_is_none():
    assert evaluate("IF(A1,INDEX(Z$1:Z$2,2),Z1)", A1=True, Z2=4) == 4.0


def test_stock_excel_model_agrees(tmp_path):
    cells = column("A", [2.16, 2.4, 2.31, 2.33, 2.36])
    texts = ["AVERAGE(A1:A5)", "STDEV(A1:A5)", "TINV(0.05,COUNT(A1:A5)-1)*B2/SQRT(5)", "-B1^2+B3%"]
    texts += ['IF(B3<0.2,"within "&ROUND(B3,2),"outside")', "INDEX(A1:A5,MATCH(MAX(A1:A5),A1:A5,0)+1)"]
    grids = {"S": grid(**cells, **column("B", [f"={text}" for text in texts]))}
    stock = formulas.ExcelModel().loads(str(write(tmp_path / "b.xlsx", grids))).finish().calculate()
    ours = recalculate(grids).values["S"]
    for at in grids["S"].formulas:
        (theirs,) = (found.value[0, 0] for name, found in stock.items() if name.endswith(f"!{cell_name(*at)}"))
        assert agree(ours[at], np.asarray(theirs).item())


def test_libraries_are_imported_only_when_needed():
    script = """
import sys
from uombb.common.cells import Formula, Grid
from uombb.engine import recalculate
assert not {"formulas", "numpy"} & set(sys.modules)
assert recalculate({"S": Grid({}, {(1, 1): Formula("SUM(1,2)*2", 1, 1)})}).values["S"][1, 1] == 6
assert not {"scipy.stats", "pandas"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # Eleven keys: the first probe is the sixth, which is the largest, and Excel stops there.
        ("LOOKUP(6.11,{1.3,1.88,2.34,2.83,2.89,6.11,5.18,3.69,5.78,3.9,1.86},{1,2,3,4,5,6,7,8,9,10,11})", 6.0),
        ("MATCH(2,{1,2,2,2,3})", 4.0),
        ("MATCH(5,{1,9,2,3,4})", 5.0),
        ('XLOOKUP(4,{1;3;5},{"a";"b";"c"},"none",1)', "c"),
    ],
)
def test_a_look_up_bisects_as_excel_does(text, expected):
    assert evaluate(text) == expected


def test_a_subtotal_passes_over_other_subtotals_and_heeds_hidden_rows():
    sheet = grid(A1=1, A2=2, A3="=2*SUBTOTAL(9,A1:A2)", A4=4, B1="=SUBTOTAL(9,A1:A4)", B2="=SUBTOTAL(109,A1:A4)")
    assert recalculate({"S": sheet}).values["S"][1, 2] == 7.0
    hidden = recalculate({"S": sheet}, hidden_rows={"S": {4}})
    assert hidden.values["S"][2, 2] == 3.0
    assert list(hidden.failures) == [Address("S", 1, 2)]


def test_running_again_gives_what_a_first_run_gives():
    texts = [
        "SUM(A1:A3)",
        "A1&A2",
        "N(A3)+ISNUMBER(A3)",
        "SUM(A1:INDEX(B1:B9,4))",
        'SUMIF(A1:A4,">0",B1)',
        "named",
        "T!A1",
    ]
    texts += ["SUM(INDEX(A$1:B$9,2,1):INDEX(A$1:B$9,2,2))", "SUM(5:5)", "SUM(A:A)", "IF(A1,F1,1/0)"]
    sheet = grid(**column("C", [f"=A{row}*2+C{row + 1}" for row in range(1, 5)]), **column("F", ["=C1"]))
    formulas = {"S": sheet.formulas, "U": grid(A1="=S!C3", A2="=SUM(S!H11:H30)").formulas}
    formulas["S"] |= grid(**{f"H{row}": f"={text}" for row, text in enumerate(texts, 11)}).formulas
    program, choose, constants = Program(formulas, {"named": "S!$B$3"}), random.Random(1), {"S": {}, "T": {}}
    for _ in range(300):
        cells, at = constants[choose.choice("SST")], (choose.randint(1, 5), choose.randint(1, 3))
        cells[at] = choose.choice([1.0, True, 0.0, False, 2.5, "x", None])
        if cells[at] is None:
            del cells[at]
        again, first = (each.run(constants).values for each in (program, Program(formulas, {"named": "S!$B$3"})))
        assert {name: repr(sorted(cells.items())) for name, cells in again.items()} == {
            name: repr(sorted(cells.items())) for name, cells in first.items()
        }


@pytest.mark.slow
def test_statistics_from_another_process_are_the_same_and_spare_this_one_the_import():
    script = """
import sys
from tests.engine.helpers import evaluate
from uombb.common.pool import helper_process
from uombb.reference.distributions import student_t
with helper_process("scipy.stats"):
    assert round(student_t(0.05, 10), 3) == 2.228
    assert round(evaluate("TINV(0.05,10)*STDEV(1,2,3)+LARGE({1,5},2)"), 3) == 3.228
    assert evaluate("TINV(0.05,0)").text == "#NUM!"
assert "scipy" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
