"""Registers and calculations workbooks of release 0.1.0 keep their figures, and follow the corrected rules."""

from dataclasses import replace

import pytest

from tests.register.made import case, verified
from tests.workbooks.determinands.rows import LEAD, document
from uombb.catalogue.store import issued_template
from uombb.register.opening import register_in
from uombb.standards.load import shipped_revision
from uombb.statements.choosing import SampleResult
from uombb.statements.stating import state


def lines_of_layout_1(data):
    today = verified(data, "old.xlsx")
    old = issued_template(data["kind"], 1, shipped_revision("282"))
    assert set(today.inputs) <= set(old.layout.inputs)
    return register_in(replace(today, stamp=old.stamp)).lines


def test_its_rows_were_not_checked_and_are_judged_by_todays_rules():
    looser = LEAD | {"matrix": "Raw", "u_further": 12, "target_pct": 80, "reason": "Agreed"}
    lines = lines_of_layout_1(document(LEAD, looser))
    assert [line.row.expanded for line in lines] == pytest.approx([10, 26])
    assert [(line.row.data_verdict, line.verdict) for line in lines] == [
        ("not checked", "met"),
        ("not checked", "not met"),
    ]


def test_a_calculations_workbook_brings_its_verdict_and_the_corrected_low_range():
    assert [line.verdict for number in (13, 20) for line in lines_of_layout_1(case(number))] == ["not met", "met"]
    assert state(SampleResult(2.5), lines_of_layout_1(case(11))).text == "(2.50 ± 0.46) mg/l"
