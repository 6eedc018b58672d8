"""The workbook leads its user from blank to compliant, prints what is used, and reports on one page."""

import re
import subprocess
from functools import cache

import pytest

from tests.support.paths import ROOT
from tests.support.workbooks import Filling
from uombb.catalogue.kinds import examples_of
from uombb.common import libreoffice
from uombb.model.printing import pages_of

DATA = {example.name: example.data for example in examples_of("calculations")}
LEAD = DATA["lead-invented"]


@cache
def example(name):
    return Filling.of(DATA[name])


def shown(filling, key):
    return filling.template.read(key, filling.values)


def blocks_in_state(filling, *states):
    return {
        block.key for block in filling.template.layout.blocks if block.state and shown(filling, block.state) in states
    }


@pytest.mark.parametrize(
    ("precision", "bias", "steps"),
    [
        ("matrix_control", "one_crm", "A M D1"),
        ("synthetic_control", "recovery", "B C F H K E"),
        ("unstable_control", "several_crms", "C N precision M D2"),
        ("validation", "proficiency", "N G"),
    ],
)
def test_the_routes_decide_the_steps(precision, bias, steps):
    filling = Filling.of({"kind": "calculations", "method": {"precision_route": precision, "bias_route": bias}})
    assert blocks_in_state(filling, "to do") == {"method", *steps.split()}
    unneeded = {"A", "B", "C", "M", "D1", "D2", "F", "H", "K", "E"} - set(steps.split())
    assert blocks_in_state(filling, "not needed") - {"J"} == unneeded
    assert all(shown(filling, f"{key}.step_needs").startswith("Not needed") for key in unneeded)


@pytest.mark.slow
def test_still_to_do_leads_from_blank_to_compliant():
    data = {"kind": "calculations"}
    for blocks, next_entry, place in (
        ("", "Fill in 'Determinand'.", "'The method', on the sheet 'start'"),
        ("method", "Needs a list", "'A. Precision from a matrix control', on the sheet 'precision'"),
        ("A L", "Begin with 'Reference materials'.", "'M. Reference materials', on the sheet 'bias'"),
        ("M D1", "For the LoQ, fill in", "'N. Validation summary and limit of quantification', on the sheet 'bias'"),
        ("N", "Nothing: save this workbook", ""),
    ):
        data |= {block: LEAD[block] for block in blocks.split()}
        still_to_do = shown(Filling.of(data), "answer.next")
        assert still_to_do.startswith(next_entry) and place in still_to_do


def test_text_in_a_list_is_named_by_its_row():
    lead = example("lead-invented")
    filling = Filling(lead.template, {**lead.inputs, "D1.results.result": [9.7, 9.6, "<0.5"]})
    assert shown(filling, "answer.next").startswith("Correct 'Results on the reference material', row 3: not a number.")


def test_the_report_of_a_compliant_method():
    filling = example("lead-invented")
    assert shown(filling, "report_method.precision") == "matrix control; block A, n = 63"
    assert shown(filling, "report_method.bias") == "one CRM; block D1, n = 10"
    assert shown(filling, "report_method.exclusions") == "Block L: 1, for 'Blocked nebuliser'."
    assert shown(filling, "report_method.period").startswith("2026-01-06 to 2026-10-")
    assert shown(filling, "report_result.against").startswith(
        "U is 8.72 %, against a target of 25 %. U's 90 % interval"
    )
    assert (shown(filling, "report_verdict.compliance"), shown(filling, "report_verdict.findings")) == (
        "met",
        "Nothing.",
    )


def test_the_report_quotes_what_is_not_met_first_and_counts_what_it_has_no_room_for():
    b3 = DATA["iso-b3"]
    method = {**b3["method"], "parameter": "Lead", "stage": "established", "k": 1.5, "target_pct": 5}
    findings = shown(Filling.of({**b3, "method": method}), "report_verdict.findings").split("\n")
    assert findings[0].startswith("• not met: ") and len(set(findings)) == len(findings) == 8
    assert re.fullmatch(r"And \d+ more, on the sheet 'start'\.", findings[-1])


def test_a_filled_workbook_prints_no_unused_block_or_list():
    filling = example("iso-b1")
    layout = filling.template.layout
    areas = [area for sheet in layout.sheets for area in pages_of(layout, sheet, filling.values).areas]
    steps = (block for block in layout.blocks if block.state)
    printed = {
        block.key
        for block in steps
        if any(area.sheet == block.sheet and area.top <= block.area.top <= area.bottom for area in areas)
    }
    assert printed == {"method", "A", "precision", "M", "D1", "chart"}
    assert {area.sheet for area in areas if "list" in area.sheet} == {"list L"}


@pytest.mark.slow
@pytest.mark.libreoffice
@pytest.mark.poppler
def test_iso_b1_prints_on_at_most_ten_pages_of_which_one_is_the_report(tmp_path):
    [pdf] = libreoffice.to_pdf([ROOT / "golden_workbooks" / "iso-b1.xlsx"], tmp_path)
    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    pages = text.split("\f")[:-1]
    assert len(pages) <= 10
    [report] = [page for page in pages if "Measurement uncertainty report" in page]
    assert all(words in report for words in ("17.269", "Approved by", "revision 282, layout 2", "Orthophosphate"))
