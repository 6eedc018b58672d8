"""Registers held against their calculations workbooks, and against one another."""

from dataclasses import replace

import pytest

from tests.register.made import COLLECTED, ROW, SOURCE, calculations, cell, named, verified
from tests.workbooks.determinands.rows import LEAD, LOW_LEAD, PH, document
from uombb.register.review import compare, review_batch
from uombb.verification.codes import finding

MET = {"source_verdict": "met"}


def against(rows, *sources):
    return review_batch([verified(document(*rows), "a/table.xlsx"), *sources]).get(0, [])


@pytest.mark.parametrize(
    "row",
    [
        COLLECTED,
        ROW,
        ROW | {"source": "C:\\Work\\LEAD"},
        ROW | {"level": None, "df_bias": None, "k": 2},
        ROW | {"units": "mg/l", "level": 0.01, "loq": 0.0005},
    ],
)
def test_a_faithful_row_draws_nothing(row):
    assert against([row], SOURCE) == []


@pytest.mark.parametrize("row", [COLLECTED, ROW, ROW | {"source": "lead.xlsx"}], ids=["digest", "subject", "name"])
@pytest.mark.parametrize(
    ("column", "entry"),
    [("u_control", 3.1), ("bias", -4), ("u_further", 1), ("k", 2.2), ("loq", 0.05), ("precision_route", "validation")],
)
def test_a_mistyped_component_is_an_error_at_its_cell(row, column, entry):
    [found] = against([row | {column: entry}], SOURCE)
    assert (found.severity, found.cell) == ("error", cell(column, 1))
    assert "lead.xlsx" in found.message


def test_a_changed_source_makes_its_row_out_of_date():
    [found] = against([COLLECTED], verified(calculations(sd=0.4), "a/lead.xlsx"))
    assert (found.severity, found.cell, found.found, found.expected) == ("error", cell("u_control", 1), "3", "4")
    assert "has changed since the row was collected: U is 10.247 % here, and 11.533 % there" in found.message
    [saved_again] = against([COLLECTED], verified(calculations(laboratory="North"), "a/lead.xlsx"))
    assert saved_again.severity == "note"


@pytest.mark.parametrize(
    ("typed", "severities"), [(3.146, []), (3.15, []), (3.1, ["warning"]), (3, ["error"]), (3.14, ["error"])]
)
def test_a_component_may_be_rounded(typed, severities):
    source = verified(calculations(sd=0.31462), "lead.xlsx")
    assert [found.severity for found in against([ROW | {"u_control": typed}], source)] == severities


def test_rounding_may_not_turn_a_verdict():
    # 2√(u² + 17.25) is 24.92 for 11.749, and 24.83 for 11.7.
    source = verified(calculations(sd=1.1749, target_pct=24.9, target_reason="Agreed"), "lead.xlsx")
    [found] = against([ROW | {"u_control": 11.7, "target_pct": 24.9, "reason": "Agreed"}], source)[:1]
    assert (found.severity, found.cell) == ("error", cell("u_control", 1))


def test_another_target_and_an_unsound_source_are_warnings():
    broken = verified(calculations(), "a/lead.xlsx", (finding("formula-changed", "Changed."),))
    found = against([COLLECTED | {"target_pct": 50}], broken)
    assert named(found) == ["row-departs-from-source", "row-source-unsound"]


def test_an_ended_row_is_not_held_against_this_years_file():
    old = ROW | {"applies_from": "2025-01-01", "applies_to": "2025-12-31", "u_control": 9, "source": "lead.xlsx"}
    assert against([old, COLLECTED], SOURCE) == []


def test_rows_without_a_source_are_noted_only_when_some_are_there():
    assert against([ROW, PH, LOW_LEAD]) == []
    [note] = against([ROW, PH, LOW_LEAD], SOURCE)
    assert note.severity == "note"
    assert "(no. 2, pH)" in note.message


@pytest.mark.parametrize("by_name", [False, True])
def test_each_laboratory_is_held_against_its_own_files(by_name):
    def pair(name, row, sd):
        folder, laboratory = ("all", name) if by_name else (name, None)
        table = verified(document(row, name=laboratory), f"{folder}/{name}.xlsx")
        return table, verified(calculations(sd, laboratory=laboratory), f"{folder}/lead-{name}.xlsx")

    swapped = review_batch([*pair("a", ROW, 0.4), *pair("b", ROW | {"u_control": 4}, 0.3)])
    assert [named(swapped[place]) for place in (0, 2)] == [["row-differs-from-source"]] * 2
    without_its_own = review_batch([pair("a", ROW, 0.3)[0], *pair("b", ROW | {"u_control": 4}, 0.4)])
    assert [named(without_its_own[place]) for place in (0, 1)] == [["row-source-not-seen"], []]


def test_a_source_for_another_range_is_not_taken_for_this_rows():
    high = verified(calculations(sd=0.2, valid_range="50 to 500", level=100), "a/lead-high.xlsx")
    assert named(against([ROW | {"range": "1 to 50"}], high)) == ["row-source-not-seen"]


def test_an_old_table_is_out_of_date_even_beside_a_new_one():
    source = verified(calculations(sd=0.4), "lead.xlsx")
    new = COLLECTED | {"u_control": 4, "sha256": source.sha256}
    found = review_batch([verified(document(COLLECTED), "old.xlsx"), verified(document(new), "new.xlsx"), source])
    assert [named(found[0]), found[1]] == [["row-differs-from-source"], []]


def test_tables_side_by_side():
    north = verified(document(LEAD | MET, PH | MET, name="North"), "n.xlsx")
    south = verified(document(LEAD | MET | {"determinand": "Pb", "u_further": 12}), "s.xlsx")
    [table] = compare([north, SOURCE, south])
    assert table.headers == ("Determinand", "Target for U", "North", "s.xlsx")
    assert table.rows == (
        (("Hydrogen ion (pH)", ""), ("0.2 pH units", ""), ("0.100 pH units (50 % of target)", "met"), ("no row", "")),
        (("Lead", ""), ("25 %", ""), ("10.0 % (40 % of target)", "met"), ("26.0 % (104 % of target)", "not met")),
    )
    assert compare([north, SOURCE]) == []


@pytest.mark.parametrize(
    ("row", "words", "verdict"),
    [
        (LEAD, "data not checked", "met"),
        (LEAD | MET | {"to_review": 2}, "2 to review", "met"),
        (LEAD | {"source_verdict": "not_met"}, "its workbook's checks are not met", "not met"),
        (LEAD | {"source_verdict": "incomplete"}, "incomplete", "incomplete"),
        (LEAD | MET | {"loq": 4}, "LoQ over its limit", "not met"),
        (LOW_LEAD | MET, "for the low range only, 1 to review", ""),
    ],
)
def test_side_by_side_a_row_has_its_whole_verdict(row, words, verdict):
    [table] = compare([verified(document(row), "n.xlsx"), verified(document(LEAD), "s.xlsx")])
    text, shown = table.rows[0][2]
    assert (text.partition(", ")[2], shown) == (words, verdict)


@pytest.mark.parametrize(
    ("claim", "name"),
    [(None, "row-not-met"), ("met", "row-differs-from-source"), ("incomplete", "row-departs-from-source")],
)
def test_a_row_cannot_hide_that_its_source_is_not_met(claim, name):
    source = verified(calculations(stage="established", representative=False), "a/lead.xlsx")
    [found] = against([ROW | {"source_verdict": claim}], source)
    assert (named([found]), found.cell) == ([name], cell("source_verdict", 1))
    assert "are not met" in found.message
    assert against([ROW | {"source_verdict": "not_met"}], source) == []


def test_a_row_cannot_hide_what_its_source_has_to_review():
    [found] = against([COLLECTED], replace(SOURCE, to_review=("The chart has a step.",)))
    assert named([found]) == ["row-to-review"]
    assert found.message.endswith("has 1 thing to review. The chart has a step.")
