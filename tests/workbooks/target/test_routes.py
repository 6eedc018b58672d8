"""The routes, their order and their messages. Quantiles are those of printed tables; other figures are invented."""

import pytest
from pytest import approx

from tests.support.workbooks import error_values
from tests.workbooks.target.fillings import filled, points

LIMIT = {"case": "maximum_true", "limit": 10, "threshold": 12, "guard_band": False}
LEAD = {"certified": 0.73, "tolerance": 0.08}
PERFORMANCE = {"precision": 6, "precision_as": "sd", "trueness": 0}
COPPER = {"points": points([300, 14], [10.1, 32, 74], [234, 26])}


@pytest.mark.parametrize(
    ("block", "entries", "u"),
    [
        ("defined", {"target": 3}, 1.5),
        ("performance", {**PERFORMANCE, "precision_as": "duplicate_range"}, 6 / 2.83),
        ("performance", {**PERFORMANCE, "precision_as": "lod_3"}, 2),
        ("performance", {**PERFORMANCE, "precision_as": "lod_3_3"}, 6 / 3.3),
        ("performance", {**PERFORMANCE, "precision_as": "loq"}, 0.6),
        ("performance", {**PERFORMANCE, "divisor": 4}, 1.5),
        ("performance", {**PERFORMANCE, "conditions": "repeatability"}, 9),
        ("performance", {**PERFORMANCE, "trueness": 16}, 10),
        ("performance", {**PERFORMANCE, "trueness": 6, "distribution": "rectangular"}, 48**0.5),
        ("performance", {**PERFORMANCE, "trueness": 6, "distribution": "triangular"}, 42**0.5),
        ("performance", {**PERFORMANCE, "trueness": None, "trueness_pct": 160}, 10),
        ("interval", {"lowest": -4, "highest": 12}, 1),
        ("risk", {**LIMIT, "guard_band": True}, 1 / 1.6449),
        ("risk", LIMIT, 2 / 1.6449),
        ("risk", {**LIMIT, "case": "minimum_true", "threshold": 7, "guard_band": True}, 1.5 / 1.6449),
        ("risk", {**LIMIT, "case": "minimum_true", "threshold": 7}, 3 / 1.6449),
        ("risk", {**LIMIT, "case": "maximum_measured", "guard_band": True}, 2 / 1.6449),
        ("risk", {**LIMIT, "case": "minimum_measured", "threshold": 7, "guard_band": None}, 3 / 1.6449),
        ("risk", {**LIMIT, "df": 10, "confidence_pct": 99}, 2 / 2.7638),
        ("proficiency", {"sd": 0.4}, 0.4),
        ("reproducibility", {"precision_pct": 3, "bias_pct": 8}, 5),
        ("reproducibility", {"precision_pct": 3, "bias": 0.8}, 5),
        ("reproducibility", {"precision": 5.66, "precision_as": "limit"}, 2),
        ("reproducibility", {"precision": 2, "precision_as": "repeatability"}, 3),
        ("crm", {"certified": 10, "tolerance": 1}, 0.5),
        ("crm", {"certified": 10, "tolerance": 1, "uncertainty": 0.9, "k": 3}, 0.4),
        ("trend", {"difference_pct": 10}, 2.357),
        ("trend", {"difference": 8, "k": 4}, 2**0.5),
        ("transfer", {"target": 3, "factor": 0.5}, 0.75),
        ("range", {"form": "absolute", "points": points([5, 1, 2], [50, 3])}, 40),
    ],
)
def test_a_route_gives_its_equation(block, entries, u):
    filling = filled(method={"level": 10}, **{block: entries})
    assert (filling["choice.u"], filling["answer.U"]) == approx((u, 2 * u), rel=1e-4)


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        ({}, "Fill in a block"),
        ({"crm": {**LEAD, "uncertainty": 0.09}}, "G: The certified value's uncertainty must be less"),
        ({"crm": {**LEAD, "uncertainty": 0.08}}, "G: The certified value's uncertainty must be less"),
        ({"crm": {**LEAD, "certified": 0}}, "G: The certified value and the tolerance must be above 0"),
        ({"crm": {**LEAD, "tolerance": -1}}, "G: The certified value and the tolerance must be above 0"),
        ({"crm": {"tolerance": 1}}, "G: Give the certified value"),
        ({"crm": LEAD, "method": {"level": 0.14}}, "under a fifth"),
        ({"risk": {**LIMIT, "threshold": 9}}, "D: The threshold must be above a maximum"),
        ({"risk": {**LIMIT, "threshold": 10}}, "D: The threshold must be above a maximum"),
        ({"risk": {**LIMIT, "case": "minimum_measured"}}, "or below a minimum"),
        ({"risk": {**LIMIT, "guard_band": None}}, "D: Say whether"),
        ({"risk": {**LIMIT, "case": None}}, "D: Give the case"),
        ({"interval": {"lowest": 9, "highest": 6}}, "C: The highest value must be above"),
        ({"interval": {"lowest": 6, "highest": 6}}, "C: The highest value must be above"),
        ({"interval": {"highest": 6}}, "C: Give both ends"),
        ({"performance": {**PERFORMANCE, "trueness": None}}, "B: Give the limit on trueness"),
        ({"performance": {**PERFORMANCE, "precision_as": None}}, "B: Give the limit on precision"),
        ({"reproducibility": {"precision": 3, "bias_pct": 8}}, "F: Mixed forms need a level"),
        ({"proficiency": {"sd": 1, "sd_pct": 10}}, "E: Give a relative or an absolute figure, not both"),
        ({"proficiency": {"sd_pct": 10}, "method": {"level": 0}}, "must be a number above 0"),
        (
            {"proficiency": {"sd_pct": 10}, "method": {"route": "trend", "route_reason": "Agreed"}},
            "Go to step 9, 'H. A trend",
        ),
        ({"range": COPPER}, "J: Give a level of interest"),
        ({"range": COPPER, "method": {"level": 2}}, "J: The level of interest is below"),
        ({"range": {"points": points([5, 10], [5, 12])}, "method": {"level": 5}}, "J: Correct the marked rows"),
        ({"range": {"points": points([5, 10], [0, 12])}, "method": {"level": 5}}, "J: row 2"),
    ],
)
def test_missing_or_impossible_input_gives_a_message_and_no_target(blocks, message):
    filling = filled(**blocks, estimate={"expanded_pct": 1})
    letter, _, words = message.rpartition(": ")
    assert words in filling["answer.next"]
    assert f"'{letter}. " in filling["answer.next"] or not letter
    assert (filling["answer.U"], filling["answer.compliance"], error_values(filling.values)) == (None, "incomplete", [])


def test_the_best_route_is_used_and_a_fault_in_it_is_not_passed_over():
    assert filled(interval={"lowest": 6, "highest": 9}, proficiency={"sd": 1})["answer.U"] == 0.375
    assert filled(interval={"lowest": 6}, proficiency={"sd": 1})["answer.U"] is None


@pytest.mark.parametrize(("reason", "verdict"), [(None, "incomplete"), ("Widely agreed", "met")])
def test_passing_over_a_better_route_needs_a_reason(reason, verdict):
    method = {"route": "proficiency", "route_reason": reason}
    filling = filled(
        method=method, interval={"lowest": 6, "highest": 9}, proficiency={"sd": 1}, estimate={"expanded": 1}
    )
    assert (filling["answer.U"], filling["answer.compliance"]) == (2, verdict)


@pytest.mark.parametrize(("justification", "verdict"), [(" ", "incomplete"), ("Both are major ions", "met")])
def test_a_transfer_needs_its_justification(justification, verdict):
    filling = filled(transfer={"target": 2, "justification": justification}, estimate={"expanded": 1})
    assert filling["answer.compliance"] == verdict


@pytest.mark.parametrize(
    ("level", "basis", "u"),
    [
        (2.02, "absolute", 7.474),
        (10.1, "relative", 74),
        (233.9, "relative", 74),
        (234, "relative", 26),
        (1e4, "relative", 14),
    ],
)
def test_a_band_includes_its_start_and_not_its_end(level, basis, u):
    filling = filled(method={"level": level}, range=COPPER)
    assert (filling["choice.basis"], filling["choice.u"]) == (basis, approx(u))


def test_one_target_is_absolute_below_its_level_and_relative_above():
    filling = filled(method={"level": 300}, proficiency={"sd_pct": 14})
    keys = ("lowest", "expanded", "expanded_pct", "highest")
    assert [filling[f"span.{key}"] for key in keys] == approx([60, 84, 28, 1500])
