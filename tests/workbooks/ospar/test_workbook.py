"""The ospar workbook, equation by equation. Each look-up also consults the reference.

The example's figures were worked out from the guidelines' equations in 40-digit decimal arithmetic.
"""

import math

import pytest

from tests.support.workbooks import Filling
from uombb.catalogue.kinds import examples_of

(EXAMPLE,) = examples_of("ospar")


def mussel(**changes):
    return Filling.of(EXAMPLE.data | {key: EXAMPLE.data.get(key, {}) | block for key, block in changes.items()})


def filled(lod=1, **blocks):
    return Filling.of({"kind": "ospar", "method": {"lod": lod}, **blocks})


@pytest.mark.parametrize(
    ("key", "changes", "expected"),
    [
        pytest.param("control.v", {}, 3.93022476032, id="1a"),
        pytest.param("control.v", {"control": {"certified": None}}, 4.03920497435, id="1b"),
        pytest.param("duplicates.v", {}, 4.69988688456, id="2"),
        pytest.param("crm.v", {}, 5.74777367783, id="3"),
        pytest.param("pt.v", {}, 8.01093067584, id="4"),
        pytest.param("answer.v", {"method": {"weights": "by_number"}}, 5.23317239852, id="5"),
        pytest.param("answer.v", {}, EXAMPLE.expected["v"], id="6"),
        pytest.param("d.from_lod", {}, 0.0333333333333, id="7"),
        pytest.param("low_control.d", {"low_control": {"certified": 0.05}}, 0.0474341649025, id="8a"),
        pytest.param("low_control.d", {}, 0.0489168390522, id="8b"),
        pytest.param("crm.d", {}, 0.0353553390593, id="9"),
        pytest.param("duplicates.d", {}, 0.0320156211872, id="10"),
        pytest.param("answer.d", {}, EXAMPLE.expected["d"], id="11"),
        pytest.param("answer.U", {}, EXAMPLE.expected["U"], id="13"),
    ],
)
def test_equation(key, changes, expected):
    assert mussel(**changes)[key] == pytest.approx(expected, rel=1e-10)


def test_each_result_gets_its_uncertainty():
    filling = mussel()
    expected = [0.0761611965276, 0.0861952743729, 0.222344695053, 0.723704649373, 0.211780335664, 0.433169088496]
    assert filling["samples.results.expanded"] == pytest.approx(expected, rel=1e-10)
    assert filling["samples.results.reported"] == [0.0762, 0.0862, 0.222, 0.724, 0.212, 0.433]
    assert filling["answer.compliance"] == "met"


@pytest.mark.parametrize(("lod", "twice", "thrice"), [(0.1, 0.2, 0.3), (0.3, 0.6, 0.9), (0.7, 1.4, 2.1)])
def test_a_result_on_either_threshold_counts_for_neither(lod, twice, thrice):
    results = [[value, 1] for value in (-lod, twice - 1e-6, twice, thrice, thrice + 1e-6)]
    assert filled(lod, crm={"results": results})["crm.results.use"] == ["for d", "for d", "neither", "neither", "for v"]


def test_both_of_a_pair_must_be_in_range():
    filling = filled(duplicates={"pairs": [[4, 2.9], [1, 2.1], [-1, 1], [4, 5]]})
    assert filling["duplicates.pairs.use"] == ["neither", "neither", "for d", "for v"]


def test_only_the_estimates_that_exist_are_merged():
    filling = filled(crm={"results": [[11, 10]]}, pt={"results": [[12, 10]]}, control={"results": [50]})
    assert filling["answer.v"] == pytest.approx(math.sqrt(250))
    assert filling["answer.d"] == pytest.approx(1 / 3)
    assert filling["control.status"].startswith("Not used")
    assert filling["checks.all_four"] == "not met"


def test_there_is_no_u_without_v():
    filling = filled(low_control={"results": [0, 1]}, samples={"results": [5]})
    assert (filling["answer.U"], filling["samples.results.expanded"]) == (None, [])
    assert "borrowed" in filling["answer.next"]


def test_with_no_answer_the_chart_has_every_point_at_its_origin():
    filling = filled(curve={"up_to": 50})
    assert (set(filling["curve.points.concentration"]), filling["curve.points.expanded"]) == ({0}, [])


def test_the_chart_runs_from_twice_d_to_the_highest_result():
    filling = mussel()
    assert filling["curve.points.concentration"][::20] == pytest.approx([0, 6.2])
    assert filling["curve.points.expanded"][::20] == pytest.approx([2 * EXAMPLE.expected["d"], 0.723704649373])


@pytest.mark.parametrize(("reason", "verdict"), [(None, "not met"), (" ", "not met"), ("As CB 28", "met")])
def test_a_borrowed_or_raised_value_needs_a_reason(reason, verdict):
    filling = mussel(d={"borrowed": 0.06, "reason": reason}, v={"raised_pct": 8, "reason": reason})
    assert filling["answer.U"] == pytest.approx(0.2)
    assert filling["answer.compliance"] == verdict


def test_borrowing_a_lower_value_is_pointed_out():
    assert mussel(v={"borrowed_pct": 2, "reason": "As CB 28"})["checks.not_lowered"] == "not met"


@pytest.mark.parametrize(
    ("block", "entries", "message"),
    [
        ("control", {"certified": 0}, "must be above 0"),
        ("low_control", {"certified": -1}, "cannot be negative"),
        ("crm", {"results": [[5, 0]]}, "0 beside a result above"),
        ("pt", {"results": [[5, 0]]}, "must be above 0"),
        ("duplicates", {"pairs": [[5]]}, "Correct the rows"),
        ("v", {"raised_pct": 5}, "below the value that it raises"),
        ("d", {"raised": 0.03}, "below the value that it raises"),
    ],
)
def test_impossible_input_gives_a_message_and_no_u(block, entries, message):
    filling = mussel(**{block: entries})
    assert message in filling[f"{block}.status"]
    assert (filling["answer.U"], filling["answer.compliance"]) == (None, "not met")


def test_a_certified_zero_is_possible_near_the_lod():
    assert filled(crm={"results": [[-0.5, 0]]})["crm.d"] == 0.5


def test_a_sample_cannot_have_its_uncertainty_lowered():
    filling = mussel(samples={"results": [{"result": 1, "factor": 0.9}, {"result": 1, "raised_d": 0.01}]})
    assert filling["samples.results.read"] == ["invalid", "invalid"]
    assert filling["samples.results.expanded"] == []
