import pytest

from uombb.common.cells import Formula
from uombb.engine import (
    Reference,
    canonical,
    functions_used,
    names_used,
    references,
    rewrite_references,
    text_at,
)


def meaning(text, row=5, column=3):
    return canonical(Formula(text, row, column), "My sheet")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("IF(A1,TRUE,FALSE)", "if( a1 ,\ntrue() , FALSE( ) )"),
        ("bias!A1", "'BIAS'!a1"),
        ("A1+rate", "'my sheet'!A1+RATE"),
        ("STDEV.S(A1:A2)", "_xlfn.STDEV.S(A1:A2)"),
        ("1E9+1E-009+.5", "1000000000+0.000000001+0.50"),
        ("0.12345678901234567", "0.123456789012346"),
        ("A1*B1+1", "+((A1*B1)+1)"),
        ("SUM(A:A)", "SUM(A$1:A$1048576)"),
        ("SUM(A$9:A5)", "SUM(A5:A$9)"),
        ("SUM(b!A1:b!A2)", "SUM(b!A1:A2)"),
        ("--A1", "- -A1"),
        ("{1,-2;3,4}", "{1.0, -2; 3, 4}"),
    ],
)
def test_harmless_rewriting_keeps_the_meaning(one, other):
    assert meaning(one) == meaning(other)


def test_different_meanings_are_all_told_apart():
    texts = ["A1", "$A1", "A$1", "A2", "B1", "b!A1", "[1]b!A1", "A1:A2", "-A1", "--A1", "A1%", "A1x"]
    texts += ["1", "TRUE", '"1"', '"a"', '"A"', '"a "', "1.00000000000001", "#N/A", "#REF!", "{1,2}", "{1;2}"]
    texts += ["1+-2^2", "1-2^2", "1--2", "1+2", "2+1", "1-(2-3)", "1-2-3", "1<2", "1<=2", "1<>2"]
    texts += ["IF(1,2)", "IF(1,2,)", "IF(1,2,0)", "MAX(1,MIN(2,3))", "MIN(1,MAX(2,3))", "NOW()", "1+", "1 +"]
    assert len({meaning(text) for text in texts}) == len(texts)


@pytest.mark.parametrize(
    "text", ["A1+$B2*C$3", "SUM(A$1:A4)-A5", 'SUM({1,2})&"A1{0}"&B7&B8', "SUM(2:$3)", "'Q1'!A1+LOG10(A1)"]
)
def test_a_formula_means_the_same_wherever_it_is_copied(text):
    original = Formula(text, 5, 3)
    places = [(6, 3), (7, 3), (1000, 3), (5, 4), (9, 30)]
    assert {meaning(text_at(original, *place), *place) for place in places} == {meaning(text)}
    assert meaning(text, 6) != meaning(text, 5)


def test_text_that_only_looks_like_the_cell_above_is_not_taken_for_it():
    assert meaning("A1", 5) != meaning("A-1", 3)
    assert meaning('"A1"', 5) != meaning('"A2"', 6)


def test_text_past_a_limit_is_equal_only_to_itself():
    long = "1" + " " * 9000
    assert meaning(long) == meaning(long, 9, 9) != meaning("1")


@pytest.mark.parametrize(
    ("text", "moved"),
    [
        ('A1 + $A1+A$1&"A1"', 'B3 + $A3+B$1&"A1"'),
        ("SUM('A1 b'!A1:$B$2,A:B,1:2)", "SUM('A1 b'!B3:$B$2,B:C,3:4)"),
        ("LOG10(A1)+1E5+in_A1+A1x", "LOG10(B3)+1E5+in_A1+A1x"),
        ("XFD1+A1048575+XFE1", "#REF!+#REF!+XFE1"),
    ],
)
def test_text_at(text, moved):
    assert text_at(Formula(text, 1, 1), 3, 2) == moved


def test_what_a_formula_uses():
    formula = Formula("if(TRUE,_xlfn.t.inv($B2:C$9,k),'[1]It''s'!D4&\"E5\"&k&SUM(t!A:A))", 1, 1)
    assert references(formula, "S") == (
        Reference("S", 2, 2, 9, 3, first_column_absolute=True, last_row_absolute=True),
        Reference("It's", 4, 4, 4, 4, book="1"),
        Reference("t", 1, 1, 1_048_576, 1, first_row_absolute=True, last_row_absolute=True),
    )
    assert names_used(formula) == ("k",)
    assert functions_used(formula) == ("IF", "T.INV", "SUM")


def test_rewriting_undoes_an_inserted_row_and_a_renamed_sheet():
    def undo(reference):
        if reference.sheet == "gone":
            return None
        if reference.sheet == "renamed":
            return reference._replace(sheet="tables, data")
        first, last = (row - (row > 5) for row in (reference.first_row, reference.last_row))
        return reference._replace(first_row=first, last_row=last)

    text = "sum(a$1:a$11) + b2+$C$7+renamed!A7+gone!A1+SUM(D:D)"
    assert rewrite_references(text, undo, "S") == "sum(A$1:A$10) + b2+$C$6+'tables, data'!A7+#REF!+SUM(D:D)"


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("_xlfn.STDEV.S(A1:A9)", "STDEV(A1:A9)", True),
        ("_xlfn.T.DIST.2T(A1,5)", "TDIST(A1,5,2)", True),
        ("-(-(A1>0))", "--(A1>0)", True),
        ("_xlfn.STDEV.P(A1:A9)", "STDEV(A1:A9)", False),
        ("_xlfn.T.INV(0.05,5)", "TINV(0.05,5)", False),
        ("_xlfn.CHISQ.INV(0.05,5)", "CHIINV(0.05,5)", False),
    ],
)
def test_a_newer_name_is_the_same_formula_only_where_it_is_the_same_function(one, other, same):
    assert (canonical(Formula(one, 1, 2), "S") == canonical(Formula(other, 1, 2), "S")) is same
