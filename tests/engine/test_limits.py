"""No formula may raise, hang, or take the stack or the memory."""

import random

import pytest

from tests.engine.helpers import HERE, column, evaluate, failure, grid, run
from uombb.common.cells import Address, CellError, Formula
from uombb.engine import canonical, limits, program, recalculate, references, text_at
from uombb.engine.functions import FUNCTIONS


@pytest.mark.parametrize("link", ["A{0}+1", "SUM(A{0}:B{0},1)", "next+1", "ABS(" * 120 + "A{0}+1" + ")" * 120])
def test_a_long_chain_against_the_order_of_evaluation(link):
    cells = column("A", [f"={link.format(row + 1)}" for row in range(1, 1501)])
    assert evaluate("A1", {"next": "S!A2"}, **cells) == 1500.0


def test_a_long_loop():
    result = run("A1", **column("A", [f"=A{row % 3000 + 1}" for row in range(1, 3001)]))
    assert [found.reason for found in result.failures.values()] == ["circular"]
    assert set(result.values["S"].values()) == {CellError("#REF!")}


@pytest.mark.parametrize("function", ["SUM({})", "IF(TRUE,{})", "SUM(ABS({}))", "INDEX(A$1:A$2,{})", "AND({})+0"])
def test_nesting_as_deep_as_excel_allows(function):
    text = "A1"
    for _ in range(63):
        text = function.format(text)
    assert evaluate(text, A1="=1") == 1.0


@pytest.mark.parametrize(
    "text",
    [
        "1" + " " * limits.MAX_FORMULA_LENGTH,
        "ABS(" * 200 + "1" + ")" * 200,
        "1" + "+1" * 4000,
        "SUM(A:XFD*1)",
    ],
    ids=["length", "functions", "operators", "array"],
)
def test_formulas_past_a_limit(text):
    assert failure(text, A500=1).reason == "limit"


def test_huge_ranges_are_clipped_to_the_used_area():
    assert evaluate("SUM(A2:XFD1048576)+COUNT(2:1048576)+COUNTBLANK(A:A)", A2=5, C900=2) == 7 + 2 + 1_048_575
    assert failure("SUM(A2:XFD1048576)", XFD1048576=1).reason == "limit"


@pytest.mark.parametrize(
    "text",
    [
        'REPT("ab",1E15)',
        'SUBSTITUTE(REPT("a",30000),"a",REPT("b",30000))',
        'REPT("a",30000)&REPT("a",30000)',
        'TEXTJOIN(REPT("a",30000),FALSE,A1:A9999)',
        "FACT(1E15)",
        "9^9^9^9",
        "FIXED(1,1E9)",
        "DATE(2000,1E300,1E300)",
    ],
)
def test_a_huge_result_is_an_error_value(text):
    assert isinstance(evaluate(text), CellError)


def test_wildcards_do_not_backtrack():
    assert evaluate(f'COUNTIF(A1,"{"*a" * 100}*b")', A1="a" * 30_000) == 0.0


def test_a_name_within_itself():
    assert failure("loop", {"loop": "loop+1"}).reason == "limit"
    assert list(run("loop", {"loop": "loop+1"}, A1="=Z1").failures) == [Address("S", *HERE)]


def test_work_is_limited_and_the_cells_left_over_are_errors(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORK", 200_000)
    names = {f"n_{level}": f"n_{level + 1}+n_{level + 1}" for level in range(40)} | {"n_40": "1"}
    result = run("1", names, A1="=1", B1="=IFERROR(n_0,0)")
    assert {address.cell: found.reason for address, found in result.failures.items()} == {"B1": "limit"}
    assert result.values["S"] == {(1, 1): 1.0, (1, 2): CellError("#NUM!"), HERE: CellError("#NUM!")}


def test_the_size_of_all_formulas_is_limited(monkeypatch):
    monkeypatch.setattr(program, "MAX_TOKENS", 100)
    result = recalculate({"S": grid(**column("A", [f"={row}+1000" for row in range(100)]))})
    assert [found.reason for found in result.failures.values()] == ["limit"]
    assert (result.values["S"][1, 1], result.values["S"][100, 1]) == (1000.0, CellError("#NUM!"))


def test_no_text_raises():
    pieces = [
        *"()+-*/^&%:,;{}\"'![]#$. 1",
        "<=",
        "A1",
        "B:B",
        "SUM(",
        "IF(",
        "S!",
        "#REF!",
        "k",
        "é",
        "ſ",
        "\0",
    ]
    choose = random.Random(1)
    for _ in range(4000):
        text = "".join(choose.choices(pieces, k=choose.randint(1, 7)))
        formula = Formula(text, 2, 2)
        assert canonical(formula, "S") == canonical(formula, "s")
        assert len(references(Formula(text_at(formula, 3, 3), 3, 3), "S")) == len(references(formula, "S"))
        assert type(run(text).values["S"][HERE]) in (float, str, bool, CellError)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name[0].isupper()])
def test_no_arguments_make_a_function_raise(name):
    values = [
        "",
        "0",
        "1",
        "2",
        "-1",
        "0.5",
        "1E308",
        "-1E308",
        "1E-308",
        "1E15",
        '""',
        '"a*"',
        "TRUE",
        "#N/A",
    ]
    values += ["A1", "A9", "A1:A5", "A1:B2", "B1:B4", "C1:C4", "D1:D2", "{1,2}", "{1E308;-1E308;1;5}"]
    choose = random.Random(name)
    counts = [count for count in range(7) if FUNCTIONS[name].accepts(count)]
    calls = [f"{name}({','.join(choose.choices(values, k=choose.choice(counts)))})" for _ in range(30)]
    cells = column("A", [1, "a", True, None, 3]) | column("B", [1, 2, 4, 9]) | column("C", [2, 2, 2, 2])
    cells |= column("F", [f"={call}" for call in calls]) | column("G", [f"=SUM({call})" for call in calls])
    found = recalculate({"S": grid(**cells)}).values["S"].values()
    assert {type(value) for value in found} <= {float, str, bool, CellError}
    assert all(abs(value) < float("inf") for value in found if type(value) is float)
