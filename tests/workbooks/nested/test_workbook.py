"""What the nested workbook does with unusual and impossible input. Each look-up also consults the reference."""

import math

import pytest

from tests.support.companions import ShortFilling

ROOT_2 = math.sqrt(2)


def deviations(*values):
    return {"results": [{"deviation_pct": value} for value in values]}


def with_spread(s):
    return deviations(-s, 0, s)


def filled(**blocks):
    usual = {"ICS": with_spread(3), "ICV": with_spread(5), "LCS": with_spread(13), "MIS": with_spread(85)}
    return ShortFilling.of({"kind": "nested", **usual, **blocks})


def test_components_are_backed_out_in_turn():
    assert filled()["partition.bars.u"] == pytest.approx([3, 4, 12, 84])


def test_a_component_is_zero_where_its_series_varies_no_more_than_those_beneath():
    filling = filled(ICS=with_spread(5), ICV=with_spread(3), LCS=with_spread(4), MIS=with_spread(13))
    assert filling["partition.bars.u"] == pytest.approx([5, 0, 0, 12])


def test_field_components_leave_out_the_spike():
    filling = filled(
        MIS=with_spread(13),
        FDS={"pairs": [{"difference_pct": value} for value in (0, -13, 26)]},
        CLS={"pairs": [[1, 1], [9, 11], [12, 8]]},
        SFS={"results": [75, 100, 125]},
    )
    assert filling["partition.bars.u"] == pytest.approx([3, 4, 12, 0, 4, math.sqrt(20**2 - 13**2), 15])
    assert filling["checks.field"] == "not met"


def test_a_field_component_waits_for_the_series_beneath_it():
    filling = filled(CLS={"pairs": [[1, 1], [9, 11]]})
    assert filling["components.SLE"] is None
    assert "FDS" in filling["components.status"]
    assert filling["answer.U"] == filled()["answer.U"]


def test_a_short_series_is_warned_of_and_sets_the_coverage_factor():
    filling = filled(ICV=deviations(-1, 1))
    assert filling["routine.k"] == pytest.approx(12.706, abs=5e-4)
    assert filling["ICV.status"] == "Enter more results: the procedure asks for 20."
    assert filling["answer.compliance"] == "not met"


@pytest.mark.parametrize(("count", "verdict"), [(0, "incomplete"), (19, "not met"), (20, "met")])
def test_twenty_results_are_enough(count, verdict):
    assert filled(LCS=deviations(*range(count)))["checks.LCS"] == verdict


@pytest.mark.parametrize("name", ["ICS", "ICV", "LCS", "MIS"])
def test_there_is_no_u_without_all_four_standards(name):
    full = dict.fromkeys(("ICS", "ICV", "LCS", "MIS"), deviations(*range(20)))
    filling = filled(
        method={"determinand": "Invented", "matrix": "Water", "technology": "ICP"}, **full | {name: deviations(1)}
    )
    assert filling["answer.U"] is None
    assert name in filling["answer.next"]
    assert filling["checks.spread_found"] == f"Block {name} has 1 of the 20 results that it needs."


def test_results_become_deviations():
    rows = [{"result": 11}, {"result": 19, "reference": 20}, {"deviation_pct": 2}]
    assert filled(MIS={"reference": 10, "results": rows})["MIS.results.used"] == pytest.approx([10, -5, 2])
    rows = [{"result": 11, "unspiked": 0}, {"result": 14, "unspiked": 5}, {"deviation_pct": 2}]
    assert filled(MIS={"reference": 10, "results": rows})["MIS.results.used"] == pytest.approx([10, -10, 2])


def test_an_excluded_row_is_counted_and_not_used():
    filling = filled(ICS={"results": [*with_spread(3)["results"], {"result": "<0.05", "excluded": "Blocked"}]})
    assert (filling["ICS.s"], filling["ICS.exclusions"]) == (pytest.approx(3), 1)


@pytest.mark.parametrize(
    ("block", "message"),
    [
        ({"reference": 0, "results": [{"result": 1}, {"result": 2}]}, "reference value is not above 0"),
        ({"results": [{"result": 1, "reference": -2}]}, "reference value is not above 0"),
        ({"reference": 5, "results": [{"result": 1, "deviation_pct": 2}]}, "a deviation and a result"),
        ({"results": [{"result": 1}, {"result": 2}]}, "A result needs a reference value"),
        (deviations(-99, -101), "recovery is not above 0"),
    ],
)
def test_impossible_input_gives_a_message_and_no_u(block, message):
    filling = filled(LCS=block)
    assert message in filling["LCS.status"]
    assert (filling["answer.U"], filling["answer.bias"], filling["checks.entries"]) == (None, None, "incomplete")


@pytest.mark.parametrize(
    ("name", "block"), [("FDS", {"pairs": [[1, -1], [1, 2]]}), ("SFS", {"results": [0.1, 0.2, -0.3]})]
)
def test_field_samples_with_no_mean_give_a_message(name, block):
    filling = filled(**{name: block})
    assert "mean is not above 0" in filling[f"{name}.status"]
    assert filling[f"{name}.s"] is None


def test_results_that_never_vary_fail_a_check():
    same = {"results": [{"result": 1.1 * n, "reference": n} for n in range(1, 21)]}
    filling = filled(ICS=same, ICV=same, LCS=same, MIS=same)
    assert (filling["answer.U"], filling["checks.spread"]) == (0, "not met")


def test_the_interval_about_a_negative_result_is_the_right_way_round():
    filling = filled(method={"result": -1})
    assert filling["interval.low"] < -1 < filling["interval.high"]
    assert filling["interval.status"].startswith("Warning")


def test_the_budget_weighs_each_source_by_its_sensitivity():
    items = [
        {"value": 100, "half_width": 9, "distribution": "normal"},
        {"value": -50, "half_width": ROOT_2, "distribution": "u_shaped", "sensitivity": -2},
    ]
    filling = filled(budget={"items": items})
    assert filling["budget.combined"] == pytest.approx(5)
    assert filling["budget.items.share"] == pytest.approx([36, 64])


@pytest.mark.parametrize("change", [{"value": 0}, {"half_width": -1}, {"distribution": None}])
def test_a_faulty_source_leaves_the_budget_without_a_total(change):
    sound = {"value": 10, "half_width": 1, "distribution": "normal"}
    filling = filled(budget={"items": [sound, sound | change]})
    assert (filling["budget.combined"], filling["budget.problems"]) == (None, 1)
