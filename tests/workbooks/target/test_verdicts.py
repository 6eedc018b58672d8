"""The levels at which a target holds, and the limit that an estimate is held to. The figures are invented."""

import pytest
from pytest import approx

from tests.support.companions import message, verified_in_layout_1
from tests.workbooks.target.fillings import filled
from tests.workbooks.target.ordinary import verdicts

FEW_DF = {"method": {"units": "mg/l", "level": 40}, "reproducibility": {"precision_pct": 9, "df": 5}}
CRM = {"certified": 2, "tolerance": 0.3}
FROM_LOD = {"precision": 0.3, "precision_as": "lod_3", "trueness": 0}


def to_review(filling):
    assert filling["answer.compliance"] == "met"
    return {key.removeprefix("checks.") for key, value in filling.reference.items() if value == "to review"}


def test_the_limit_that_is_shown_is_the_one_that_is_applied():
    """F for 50 and 5 degrees of freedom is 4.444, so equation 14 gives 2 × 9 × 2.108."""
    filling = filled(**FEW_DF, estimate={"expanded_pct": 42})
    assert (filling["estimate.expanded_max"], filling["answer.compliance"]) == (approx(37.95, abs=0.005), "not met")
    assert filling["checks.estimate_found"] == "U is 42.0 %; the greatest that passes is 37.9 %."


def test_a_u_below_its_target_is_met_with_no_allowance():
    filling = filled(**FEW_DF, estimate={"expanded_pct": 20, "allowance": False})
    assert (filling["answer.U"], filling["checks.unaided"]) == (approx(23.1, abs=0.05), "met")
    assert to_review(filling) == set()


@pytest.mark.parametrize(
    "route", [FEW_DF, {"proficiency": {"sd_pct": 10}}, {"defined": {"target_pct": 25}}], ids=["t", "2", "law"]
)
def test_the_verdict_turns_at_u_max_and_never_below_the_target(route):
    for k, allowance in [(1.96, True), (2, False), (3, True)]:

        def estimated(expanded, k=k, allowance=allowance):
            return filled(**route, estimate={"expanded_pct": expanded, "k": k, "allowance": allowance, "df": 9000})

        shown = estimated(1)
        limit = shown["estimate.expanded_max"]
        assert limit >= shown["answer.U"] * (1 - 1e-12)
        assert [estimated(limit * share)["answer.compliance"] for share in (1, 1.001)] == ["met", "not met"]


def test_a_standard_uncertainty_is_expanded_to_stand_beside_u_max():
    filling = filled(proficiency={"sd": 0.125**0.5}, estimate={"expanded": 0.42, "k": 1})
    assert (filling["estimate.expanded_95"], filling["estimate.expanded_max"]) == approx((0.84, 0.82), abs=0.002)


@pytest.mark.parametrize(
    ("limits", "level", "holds"),
    [
        (FROM_LOD, 50, False),
        (FROM_LOD, 5.01, False),
        (FROM_LOD, 5, True),
        (FROM_LOD, 0.3, True),
        (FROM_LOD, 0.29, False),
        ({**FROM_LOD, "conditions": "repeatability"}, 5.01, False),
        ({**FROM_LOD, "precision_as": "lod_3_3"}, 4.6, False),
        ({**FROM_LOD, "precision_as": "loq"}, 1.5, True),
        ({**FROM_LOD, "precision_as": "loq"}, 1.6, False),
        ({**FROM_LOD, "precision_as": "sd"}, 500, True),
        ({"precision_pct": 10, "precision_as": "lod_3", "trueness": 0}, None, True),
        ({"precision_pct": 10, "precision_as": "loq", "trueness": 0}, None, False),
    ],
)
def test_a_target_from_an_lod_or_loq_holds_from_the_lod_to_five_loqs(limits, level, holds):
    filling = filled(method={"level": level}, performance=limits, estimate={"expanded_pct": 6})
    assert (filling["answer.U"] is not None) == holds
    if not holds:
        assert filling["answer.compliance"] == "incomplete"
        assert "5 × LoQ" in filling["answer.next"]


def test_such_a_target_needs_its_level_and_is_not_carried_to_others():
    assert filled(performance=FROM_LOD, estimate={"expanded": 0.1})["answer.compliance"] == "incomplete"
    filling = filled(method={"level": 2}, performance=FROM_LOD, estimate={"expanded": 0.1})
    assert (filling["answer.compliance"], filling["span.expanded_pct"]) == ("met", None)


@pytest.mark.parametrize(
    ("level", "relative", "absolute"), [(0.4, 75, 0.3), (2, 15, 0.3), (8, 15, 1.2), (12, 15, 1.8), (2000, 15, 300)]
)
def test_a_crm_gives_one_target_which_is_relative_above_its_level(level, relative, absolute):
    filling = filled(method={"level": level}, crm=CRM, estimate={"expanded_pct": 8})
    assert (filling["answer.target_pct"], filling["answer.target"]) == approx((relative, absolute))
    assert (filling["span.expanded"], filling["span.expanded_pct"]) == approx((0.3, 15))
    assert to_review(filling) == set()


def test_so_does_a_decision_risk():
    risk = {"case": "maximum_measured", "limit": 10, "threshold": 12}
    assert filled(method={"level": 70}, risk=risk)["answer.target_pct"] == approx(2 * 20 / 1.6449, rel=1e-4)


@pytest.mark.parametrize(
    ("blocks", "key", "found"),
    [
        ({"estimate": {"expanded_pct": 34, "df": 2}}, "allowance", "U is 170 %"),
        ({"estimate": {"expanded_pct": 0.2}}, "plausible", "U is 0.200 %, and its target 20.0 %."),
        (
            {"method": {"level": 70}, "interval": {"lowest": 6, "highest": 9}, "estimate": {"expanded": 0.2}},
            "near_interval",
            "The level is 70, and the interval is from 6 to 9.",
        ),
    ],
)
def test_a_doubtful_pass_is_to_review(blocks, key, found):
    filling = filled(proficiency={"sd_pct": 10}, **blocks)
    assert to_review(filling) == {key}
    assert found in filling[f"checks.{key}_found"]


@pytest.mark.parametrize(("level", "reading"), [(2.9, "to review"), (3, "met"), (18, "met"), (18.1, "to review")])
def test_an_interval_serves_from_half_its_bottom_to_twice_its_top(level, reading):
    filling = filled(method={"level": level}, interval={"lowest": 6, "highest": 9}, estimate={"expanded": 0.2})
    assert filling["checks.near_interval"] == reading


@pytest.mark.parametrize(("expanded", "reading"), [(0.4, "met"), (0.399, "to review")])
def test_a_u_is_plausible_down_to_a_fiftieth_of_its_target(expanded, reading):
    assert filled(proficiency={"sd_pct": 10}, estimate={"expanded_pct": expanded})["checks.plausible"] == reading


def test_ordinary_laboratories_are_met_with_nothing_to_review():
    counts = verdicts(range(200))
    assert counts["met"] == 200
    assert counts["to review"] == 0


def test_layout_1_fails_where_its_target_was_wrong(tmp_path):
    found = verified_in_layout_1({"kind": "target", "method": {"level": 8}, "crm": CRM}, tmp_path)
    assert (found.status, found.results["target_pct"]) == ("fail", approx(15))
    assert "The relative target holds above it." in message(found, "V305")


def test_layout_1_passes_with_a_warning_where_only_its_verdict_was_wrong(tmp_path):
    document = {"kind": "target", **FEW_DF, "estimate": {"expanded_pct": 20, "allowance": False}}
    found = verified_in_layout_1(document, tmp_path)
    assert (found.status, found.compliance) == ("pass", "met")
    assert "A U within its target could fail" in message(found, "V306")
