"""Invented methods that release 0.1.0 judged wrongly, with the verdict that the Blue Book gives each."""

import json
from functools import cache
from pathlib import Path

import pytest
from pytest import approx

from tests.support.workbooks import Filling
from tests.workbooks.calculations.short import ShortFilling

CASES = Path(__file__).with_name("cases")


def document(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


@cache
def case(name):
    return ShortFilling.of(document(name))


VERDICTS = {
    "absolute-basis": ("not met", "not met: target"),
    "typed-target": ("not met", "not met: typed target; to review: other target"),
    "bias-at-100x": ("met", "to review: bias level"),
    "control-in-mg-l": ("not met", "not met: level; incomplete: typed level"),
    "unstable-zero-between-batch": ("not met", "not met: level; incomplete: judgement, typed level"),
    "sixty-on-two-days": ("incomplete", "incomplete: precision values"),
    "established-synthetic": ("met", None),
    "established-unstable": ("met", None),
    "validation-bias-kept": ("met", "to review: bias age"),
    "data-from-2014": ("met", "to review: data age"),
    "pt-30pct-low": ("met", "to review: proficiency"),
    "trimmed": ("met", "to review: exclusions"),
    "blanks-mostly-zero": ("incomplete", "incomplete: low results"),
    "loq-two-df": ("not met", "not met: LoQ df"),
    "low-range": ("met", None),
    "ph-relative": ("not met", "not met: pH basis"),
    "too-few-results": ("not met", "not met: precision values, bias values, LoQ df"),
    "nitrate-as-n": ("met", None),
    "colour-hazen": ("met", None),
    "pfos-loq": ("met", "to review: LoQ of a sum"),
    "out-of-control": ("met", "to review: control chart"),
    "failed-method": ("not met", "not met: target"),
    "borderline": ("met", None),
    "low-range-workbook": ("met", "to review: low range only"),
}


@pytest.mark.parametrize("name", VERDICTS)
def test_the_verdict_and_what_objects_reach_the_summary_row(name):
    verdict, objections = VERDICTS[name]
    filled = case(name)
    assert filled["answer.compliance"] == filled["bias_summary.source_verdict"] == verdict
    assert filled["bias_summary.objections"] == objections
    assert filled["answer.to_review"] == ("to review" in (objections or ""))


@pytest.mark.parametrize(
    ("name", "check", "found"),
    [
        ("absolute-basis", "target", "U is 30.1 %, which is over its target of 25.0 %."),
        ("typed-target", "typed_target", "The typed target is 80.0 %; the regulations allow at most 25 %."),
        ("bias-at-100x", "bias_level", "Block D1 finds the bias at about 1000 µg/l; the estimate is at 10.0 µg/l."),
        ("control-in-mg-l", "level", "The mean of block A is 500 µg/l; it must be within 25 % of 10.0 µg/l."),
        ("sixty-on-two-days", "precision_values", "Block A has 60 results from 2 batches"),
        ("validation-bias-kept", "bias_age", "block F end on 2025-04-02, and the precision data on 2026-07-01."),
        ("data-from-2014", "data_age", "end on 2014-07-02, and the estimate applies from 2026-12-01."),
        ("pt-30pct-low", "proficiency", "by them U is 60.6 %"),
        ("trimmed", "exclusions", "Block A excludes 28 of 100 rows. With nothing excluded, U is 29.4 %"),
        ("blanks-mostly-zero", "low_results", "21 of the 22 low results are 0."),
        ("loq-two-df", "loq_df", "has 2 degrees of freedom; 10 are needed."),
        (
            "too-few-results",
            "precision_values",
            "Block A has 14 results from 14 batches; an established method needs 60.",
        ),
        ("out-of-control", "control_chart", "31 of 60 points are beyond 3 s"),
    ],
)
def test_a_check_says_what_it_found(name, check, found):
    assert found in case(name).found(check)


def test_u_in_the_low_range_is_no_smaller_than_repeatability():
    filled = case("low-range")
    assert filled["result.low_u"] == approx(0.46, abs=0.005)
    assert filled["result.low_u"] > 2 * filled["N.low_s_w"]
    assert "±3.9 % from 50.0 mg/l upwards. It is ±0.46 mg/l (derived) up to 5.99 mg/l" in filled["answer.sentence"]
    levels, per_cents = filled["low_range.rows.level"], filled["low_range.rows.U_pct"]
    assert (levels[0], levels[-1], per_cents[-1]) == approx((5.99, 50, filled["answer.U"]), abs=0.005)
    assert per_cents == sorted(per_cents, reverse=True)


def test_a_target_inside_the_interval_is_marginal_and_still_met():
    filled = case("borderline")
    # The printed points of χ² on 12 degrees of freedom are 21.026 and 5.226.
    ends = [24.55 * (12 / point) ** 0.5 for point in (21.026, 5.226)]
    assert [filled["result.interval_low"], filled["result.interval_high"]] == approx(ends, abs=0.005)
    assert (filled["result.marginal"], filled["checks.remark"]) == ("yes", "marginal")


def test_an_absolute_estimate_far_below_the_level_of_interest_is_for_the_low_range_only():
    filled = case("low-range-workbook")
    assert (filled["checks.level"], filled["checks.target"]) == ("not applicable", "not applicable")
    assert filled["checks.remark"] == "for the low range only; 1 to review"
    assert "for the low range only: up to 1.50 µg/l" in filled["answer.sentence"]


def test_tied_results_have_no_spread_in_block_p():
    filled = Filling.of(document("tied-results"))
    assert filled.faults() == []
    assert (filled["P.own_sd"], filled["P.t"]) == (0, None)
