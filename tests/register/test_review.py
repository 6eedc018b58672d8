"""Findings on a register by itself."""

from datetime import date

import pytest

from tests.register.made import cell, named
from tests.workbooks.determinands.rows import LEAD, LOW_LEAD, PH, document, random_filling
from uombb.catalogue.kinds import template_for
from uombb.document.parse import parse_document
from uombb.register.review import review

TODAY = date(2026, 6, 1)


def findings_on(*rows, today=TODAY):
    found = review(*parse_document(document(*rows), "test"), today=today)
    return [finding for finding in found if finding.severity != "note"]


def test_sound_rows_draw_no_warning():
    last_year = LEAD | {"applies_from": "2024-01-01", "applies_to": "2025-12-31", "u_control": 30}
    assert findings_on(last_year, LEAD, PH, LEAD | {"matrix": "Raw", "source_verdict": "met", "to_review": 0}) == []


def test_typed_rows_are_noted_as_not_checked():
    found = review(*parse_document(document(LEAD | {"source_verdict": "met"}, PH), "test"), today=TODAY)
    note = found[named(found).index("row-not-checked")]
    assert (note.severity, "(no. 2, pH)" in note.message, "Lead" in note.message) == ("note", True, False)


def test_a_looser_target_fails_and_says_what_the_law_allows():
    failed, _ = findings_on(LEAD | {"target_pct": 80, "reason": "Agreed"})
    assert (named([failed]), failed.cell) == (["row-not-met"], cell("target_pct", 1))
    assert "80 %, which is looser than the 25 %" in failed.message


def test_a_blank_register_draws_nothing():
    assert review(template_for("determinands"), {}) == []


@pytest.mark.parametrize(
    ("change", "name", "column", "words"),
    [
        ({"u_reference": None}, "row-incomplete", "u_reference", "'recovery' needs the component Reference"),
        ({"u_batch": 0}, "row-incomplete", "u_batch", "does not take"),
        ({"basis": None}, "row-incomplete", "basis", "has no U"),
        ({"loq": None}, "row-incomplete", "loq", "needs its LoQ"),
        ({"parameter": None}, "row-incomplete", "parameter", "has no target"),
        ({"k": 3}, "row-incomplete", "reason", "gives no reason"),
        ({"applies_to": "2025-01-01"}, "row-incomplete", "applies_to", "ends before it begins"),
        ({"units": "µmol/l"}, "row-units", "units", "µmol/l, which cannot be converted to the µg/l of Lead"),
        ({"u_further": 12}, "row-not-met", "U", "26.00 %, is 104.0 % of the 25 % allowed"),
        ({"loq": 3.1}, "row-not-met", "loq", "3.10 µg/l, over the 3.00 µg/l"),
        ({"bias_route": "none", "bias": None, "u_reference": None}, "row-not-met", "bias_route", "'no bias'"),
        ({"k": 1.9, "reason": "Agreed"}, "row-not-met", "k", "has k = 1.9"),
        ({"source_verdict": "not_met", "objections": "too few"}, "row-not-met", "source_verdict", "not met. Too few."),
        ({"source_verdict": "incomplete"}, "row-incomplete", "source_verdict", "checks are incomplete"),
        ({"source_verdict": "met", "to_review": 2, "objections": "chart"}, "row-to-review", "review", "2 things"),
        (LOW_LEAD, "row-to-review", "review", "does not cover its parameter"),
        ({"level": 12.6}, "row-advice", "level", "more than 25 %"),
        # 5⁴ ÷ (3⁴ ÷ 3 + 4⁴ ÷ 2) is 4.03, and Student's t for 4 is 2.776.
        ({"df_precision": 3, "df_bias": 2}, "row-advice", "k", "would be 2.78"),
        ({"applies_from": "2025-05-31"}, "row-old", "applies_from", "since 2025-05-31"),
        ({"data_to": "2025-03-01"}, "row-old", "data_to", "end on 2025-03-01"),
    ],
)
def test_a_warning_names_its_row_and_cell(change, name, column, words):
    [finding] = findings_on(PH, None, LEAD | change)
    assert (named([finding]), finding.severity) == ([name], "warning")
    assert (finding.sheet, finding.cell) == ("determinands", cell(column, 3))
    assert finding.message.startswith(f"Row {cell('U', 3)[1:]} (no. 3, Lead) ")
    assert words in finding.message


def test_an_estimate_is_old_from_the_day_after_its_anniversary():
    leap = LEAD | {"applies_from": "2024-02-29"}
    assert findings_on(LEAD, today=date(2027, 1, 1)) == findings_on(leap, today=date(2025, 2, 28)) == []
    assert (
        named(findings_on(LEAD, today=date(2027, 1, 2)) + findings_on(leap, today=date(2025, 3, 1))) == ["row-old"] * 2
    )


def test_duplicates_and_overlaps_name_both_rows():
    [duplicate] = findings_on(LEAD, PH, LEAD | {"determinand": " lead"})
    [overlap] = findings_on(LEAD | {"applies_from": "2025-07-01", "applies_to": "2026-01-01"}, LEAD)
    assert named([duplicate, overlap]) == ["row-duplicate", "row-dates-overlap"]
    assert "(no. 3, lead)" in duplicate.message
    assert "(no. 1, Lead)" in duplicate.message
    assert "both apply on 2026-01-01" in overlap.message


def test_spoilt_rows_give_warnings_and_never_an_exception():
    case = random_filling(9, 150, hostile=True)
    found = review(case.template, case.inputs, today=TODAY)
    assert {finding.severity for finding in found} == {"warning", "note"}
