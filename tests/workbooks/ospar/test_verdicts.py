"""Which rows count for v and for d, and when the estimate is met or to review. The data are invented."""

import math

import pytest
from pytest import approx

from tests.support.companions import ShortFilling, message, verified_in_layout_1
from tests.workbooks.ospar.ordinary import verdicts

METHOD = {"determinand": "X", "units": "ug/kg", "lod": 0.1}
CONTROL = {"results": [4.8, 5.2, 4.9, 5.3, 4.7, 5.1, 5.0, 4.95]}
NEAR_2 = [[2.1, 2], [1.9, 2]]


def filled(**blocks):
    return ShortFilling.of({"kind": "ospar", "method": METHOD, "control": CONTROL, **blocks})


def rms(*values):
    return math.sqrt(sum(value**2 for value in values) / len(values))


def to_review(values):
    return {key.removeprefix("checks.") for key, value in values.items() if value == "to review"}


def test_a_low_reading_of_a_high_material_belongs_to_v():
    filling = filled(crm={"results": [*NEAR_2, [0.15, 2]]})
    assert (filling["answer.d"], filling["crm.v"]) == approx((0.1 / 3, rms(5, 5, 92.5)))


def test_a_high_reading_of_a_low_material_belongs_to_d():
    filling = filled(crm={"results": [*NEAR_2, [0.31, 0.12], [0.1, 0.12], [0.22, 0.12]]})
    assert filling["answer.v"] == approx(4.54, abs=0.005)
    assert filling["crm.d"] == approx(rms(0.19, 0.02, 0.1))


@pytest.mark.parametrize(("certified", "d"), [(0.15, 0.0469), (None, rms(0.1 / 3, math.sqrt(0.02201 / 9)))])
def test_a_low_control_keeps_its_highest_results(certified, d):
    results = [0.11, 0.14, 0.17, 0.19, 0.21, 0.24, 0.26, 0.13, 0.22, 0.16]
    filling = filled(low_control={"certified": certified, "results": results})
    assert (filling["low_control.count"], filling["answer.d"]) == (10, approx(d, abs=5e-5))


@pytest.mark.parametrize(("certified", "v"), [(0.4, 100 * rms(0.15, 0, 0.15) / 0.4), (None, 37.5)])
def test_a_control_keeps_its_lowest_results(certified, v):
    assert filled(control={"certified": certified, "results": [0.25, 0.4, 0.55]})["answer.v"] == approx(v)


def test_a_proficiency_miss_is_kept():
    filling = filled(pt={"results": [[2.1, 2], [3.8, 4], [0.25, 1.0]]})
    assert filling["answer.v"] == approx(30.9, abs=0.05)


def test_a_high_reading_of_a_low_proficiency_sample_stays_out_of_v():
    assert filled(pt={"results": [[2.1, 2], [0.35, 0.25]]})["pt.v"] == approx(5)


@pytest.mark.parametrize(
    "blocks",
    [
        {"duplicates": {"pairs": [[2.0, 2.0]]}},
        {"control": {"results": [0.7] * 9}},
        {"control": {"certified": 0.7, "results": [0.7] * 9}},
        {"crm": {"results": [[2, 2]]}, "pt": {"results": [[3, 3]]}},
    ],
)
def test_a_v_of_zero_is_incomplete(blocks):
    filling = filled(**{"control": {}, **blocks})
    assert filling["answer.compliance"] == "incomplete"
    assert "v is 0" in filling["checks.components_found"]


def test_a_v_of_zero_can_be_raised():
    filling = filled(control={"results": [0.7] * 9}, v={"raised_pct": 5, "reason": "Results are rounded"})
    assert (filling["answer.v"], filling["answer.compliance"]) == (5, "met")


@pytest.mark.parametrize(
    ("blocks", "key", "found"),
    [
        ({"control": {"results": [4.9, 5.0, 5.1, 5.2, 4.7]}}, "enough", "v rests on 5 of the 6"),
        ({"duplicates": {"pairs": [[2, 2]]}}, "varied", "block F merges is 0"),
        ({"low_control": {"results": [0, 0, 0]}}, "varied", "block G merges is 0"),
        ({"low_control": {"results": [0.19, 0.5, 0.6]}}, "charts", "3 in block B"),
        ({"control": {"results": [0.1, 0.35]}, "crm": {"results": NEAR_2 * 3}}, "charts", "2 in block A"),
        ({"pt": {"results": [[2, 0.15]]}}, "left_out", "26.1 × U"),
        ({"crm": {"results": [[0.05, 0.25]]}}, "left_out", "2.8 × U"),
        ({"duplicates": {"pairs": [[0.05, 0.45]]}}, "left_out", "4.0 × U"),
        ({"crm": {"results": [[2000, 2]]}}, "plausible_v", "99900.0 %"),
        ({"crm": {"results": [[0.5, 0]]}}, "plausible_d", "5.00 × LoD"),
        ({"d": {"borrowed": 0.01, "reason": "As CB 28"}}, "not_lowered", "d is 30 %"),
        (
            {"pt": {"results": [*NEAR_2, {"result": 1, "reference": 2, "excluded": "Poor"}]}},
            "exclusions",
            "excluded: 1, and up to 33 %",
        ),
    ],
)
def test_doubtful_data_are_met_and_to_review(blocks, key, found):
    filling = filled(**blocks)
    assert (filling["answer.compliance"], filling["answer.to_review"]) == ("met", 1)
    assert to_review(filling.reference) == {key}
    assert found in filling[f"checks.{key}_found"]


@pytest.mark.parametrize(("result", "reading"), [(3, "met"), (3.01, "to review")])
def test_an_estimate_of_v_is_plausible_up_to_50_per_cent(result, reading):
    assert filled(crm={"results": [[result, 2]]})["checks.plausible_v"] == reading


def test_a_small_v_and_a_d_in_small_units_are_not_taken_for_zero():
    method = METHOD | {"units": "g/g", "lod": 1e-11}
    filling = filled(method=method, control={"results": [4.99e-9, 5e-9, 5.01e-9] * 2})
    assert filling["answer.v"] == approx(0.2 * math.sqrt(4 / 5))
    assert (filling["answer.compliance"], filling["checks.varied"]) == ("met", "met")


@pytest.mark.parametrize(
    ("row", "read"),
    [
        ({"result": 2, "factor": 1}, 2),
        ({"result": 2, "factor": 0.99}, "invalid"),
        ({"result": 2, "raised_d": 0.1 / 3}, 2),
        ({"result": 2, "raised_d": 0.033}, "invalid"),
        ({"factor": 2}, "part-filled"),
    ],
)
def test_a_samples_uncertainty_can_be_kept_or_raised_but_never_lowered(row, read):
    filling = filled(samples={"results": [{}, {**row, "reason": "Diluted"}]})
    assert filling["samples.results.read"] == [None, read]


def test_one_exclusion_in_ten_and_a_low_row_that_agrees_need_no_review():
    rows = [*CONTROL["results"], 5.05, {"result": 9, "excluded": "Wrong vial"}]
    filling = filled(control={"results": rows}, pt={"results": [[0.28, 0.15]]})
    assert (filling["checks.exclusions"], filling["checks.left_out"], filling["answer.to_review"]) == ("met", "met", 0)


def test_ordinary_laboratories_are_met_and_seldom_have_anything_to_review():
    counts = verdicts(range(200))
    assert counts["met"] == 200
    assert counts["to review"] <= 4


@pytest.mark.slow
def test_layout_1_fails_where_it_dropped_a_miss(tmp_path):
    pt = {"results": [[2.1, 2], [3.8, 4], [0.25, 1.0]]}
    found = verified_in_layout_1({"kind": "ospar", "method": METHOD, "control": CONTROL, "pt": pt}, tmp_path)
    assert (found.status, found.results["v"]) == ("fail", approx(30.9, abs=0.05))
    assert "by the measured result" in message(found, "V305")


@pytest.mark.slow
def test_layout_1_passes_with_a_warning_where_v_is_zero(tmp_path):
    found = verified_in_layout_1({"kind": "ospar", "method": METHOD, "duplicates": {"pairs": [[2, 2]]}}, tmp_path)
    assert (found.status, found.compliance) == ("pass", "incomplete")
    assert "A v of 0" in message(found, "V306")
