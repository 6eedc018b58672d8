"""Formulas that are only spelt otherwise, and formulas that cannot be evaluated."""

import re

import pytest

from tests.verification.books import ISO_B1_U, copper, iso_b1, only_error, verified
from uombb.verification.match import diff as comparison


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: f"_xlfn.SINGLE({text})",
        lambda text: re.sub(r"INDEX\([^()]*\)", r"_xlfn.SINGLE(\g<0>)", text),
    ],
)
def test_an_at_sign_that_changes_nothing_is_no_fault(respell):
    book = iso_b1()
    cell = book.at("L.results.used", 2)
    text = respell(book.formula(cell))
    assert "SINGLE" in text
    assert book.faults(book.edited((cell, "formula", text))) == []


def test_an_at_sign_before_a_range_is_a_change():
    book = iso_b1()
    cell = book.at("L.average")
    text = re.sub(r"AVERAGE(\([^()]*\))", r"AVERAGE(_xlfn.SINGLE\1)", book.formula(cell))
    only_error(book.faults(book.edited((cell, "formula", text))), "formula-changed", cell)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1]Sheet1!A1", "links to another workbook"),
        ("OFFSET(A1,1,1)", "does not evaluate OFFSET"),
        ("{answer}", "circular reference"),
    ],
)
def test_the_effect_of_a_formula_that_cannot_be_evaluated_is_not_invented(text, cause):
    book = iso_b1()
    cell = book.at("L.average")
    workbook = book.edited((cell, "formula", text.format(answer=book.at("answer.U"))))
    found = only_error(verified(workbook), "formula-changed", cell)
    assert cause in found.message
    assert "By the saved values, U (17.269 %) and the compliance verdict are unaffected" in found.message
    assert found.effect.shown == pytest.approx(ISO_B1_U)


def test_past_the_limit_on_parsing_the_same_cells_are_named(monkeypatch):
    book = iso_b1()
    cells = [book.at("L.results.used", row) for row in range(5, 9)]
    workbook = book.edited(*((cell, "formula", f"{cell.row}+0") for cell in cells))
    monkeypatch.setattr(comparison, "_MOST_PARSED", 1)
    assert only_error(book.faults(workbook), "formula-changed").cell == f"{cells[0].cell}:{cells[-1].cell}"


def test_an_input_that_closes_a_loop_is_an_error_even_if_it_gives_a_number():
    book = iso_b1()
    cell = book.at("L.results.result", 2)
    text = f"IFERROR({book.at('L.exclusions')},{book.value(cell)})"
    assert (
        "circular" in only_error(book.faults(book.edited((cell, "formula", text))), "input-formula-fails", cell).message
    )


@pytest.mark.parametrize(("entry", "words"), [(" ", "holds a space"), (1e308, "too large")])
def test_an_entry_that_looks_right_is_explained(entry, words):
    book = copper()
    [found] = book.faults(book.edited((book.at("LCS.results.deviation_pct", 3), "value", entry)))
    assert words in found.message
