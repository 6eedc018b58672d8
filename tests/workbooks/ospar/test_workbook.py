"""The ospar workbook, equation by equation. Each look-up also consults the reference."""

import math

import pytest

from tests.support.companions import ShortFilling
from tests.workbooks.ospar.example import derived
from uombb.catalogue.kinds import examples_of

(EXAMPLE,) = examples_of("ospar")
DERIVED = {name: float(value) for name, value in derived().items()}


def mussel(**changes):
    return ShortFilling.of(EXAMPLE.data | {key: EXAMPLE.data.get(key, {}) | block for key, block in changes.items()})


def filled(lod=1, **blocks):
    return ShortFilling.of(
        {"kind": "ospar", "method": {"determinand": "Invented", "units": "µg/kg", "lod": lod}, **blocks}
    )


@pytest.mark.parametrize(
    ("equation", "key", "changes"),
    [
        ("1a", "control.v", {}),
        ("1b", "control.v", {"control": {"certified": None}}),
        ("2", "duplicates.v", {}),
        ("3", "crm.v", {}),
        ("4", "pt.v", {}),
        ("5", "answer.v", {"method": {"weights": "by_number"}}),
        ("6", "answer.v", {}),
        ("7", "d.from_lod", {}),
        ("8a", "low_control.d", {"low_control": {"certified": 0.05}}),
        ("8b", "low_control.d", {}),
        ("9", "crm.d", {}),
        ("10", "duplicates.d", {}),
        ("11", "answer.d", {}),
        ("13", "answer.U", {}),
    ],
)
def test_equation(equation, key, changes):
    assert mussel(**changes)[key] == pytest.approx(DERIVED[equation], rel=1e-12)


def test_the_example_keeps_the_derived_figures():
    derived = {"d": DERIVED["11"], "v": DERIVED["6"], "level": 1, "U": DERIVED["13"]}
    assert EXAMPLE.expected == pytest.approx(derived, rel=1e-10)


def test_each_result_gets_its_uncertainty():
    filling = mussel()
    expected = [DERIVED[f"M{sample}"] for sample in range(1, 7)]
    assert filling["samples.results.expanded"] == pytest.approx(expected, rel=1e-10)
    assert filling["samples.results.reported"] == [0.0762, 0.0862, 0.222, 0.724, 0.212, 0.433]
    assert (filling["answer.compliance"], filling["answer.to_review"]) == ("met", 0)


@pytest.mark.parametrize(("lod", "twice", "thrice"), [(0.1, 0.2, 0.3), (0.3, 0.6, 0.9), (0.7, 1.4, 2.1)])
def test_a_material_on_either_threshold_counts_for_neither(lod, twice, thrice):
    results = [[1, value] for value in (0, twice - 1e-6, twice, thrice, thrice + 1e-6)]
    assert filled(lod, crm={"results": results})["crm.results.use"] == ["for d", "for d", "neither", "neither", "for v"]


def test_a_pair_goes_by_its_mean():
    filling = filled(duplicates={"pairs": [[4, 2.9], [1, 2.1], [-1, 1], [9, -1], [4, 1]]})
    assert filling["duplicates.pairs.use"] == ["for v", "for d", "for d", "for v", "neither"]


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
    assert filling["curve.points.expanded"][::20] == pytest.approx([2 * EXAMPLE.expected["d"], DERIVED["M4"]])


@pytest.mark.parametrize(("reason", "verdict"), [(None, "not met"), (" ", "not met"), ("As CB 28", "met")])
def test_a_borrowed_or_raised_value_needs_a_reason(reason, verdict):
    filling = mussel(d={"borrowed": 0.06, "reason": reason}, v={"raised_pct": 8, "reason": reason})
    assert filling["answer.U"] == pytest.approx(0.2)
    assert filling["answer.compliance"] == verdict


def test_borrowing_a_lower_value_is_pointed_out():
    assert mussel(v={"borrowed_pct": 2, "reason": "As CB 28"})["checks.not_lowered"] == "to review"


@pytest.mark.parametrize(
    ("block", "entries", "message"),
    [
        ("control", {"certified": 0}, "must be above 0"),
        ("low_control", {"certified": -1}, "cannot be negative"),
        ("crm", {"results": [[5, -1]]}, "cannot be negative"),
        ("pt", {"results": [[5, 0]]}, "must be above 0"),
        ("duplicates", {"pairs": [[5]]}, "Correct the rows"),
        ("v", {"raised_pct": 5, "reason": "Doubt"}, "below the value that it raises"),
        ("d", {"raised": 0.03, "reason": "Doubt"}, "below the value that it raises"),
    ],
)
def test_impossible_input_gives_a_message_and_no_u(block, entries, message):
    filling = mussel(**{block: entries})
    assert message in filling[f"{block}.status"]
    assert (filling["answer.U"], filling["answer.compliance"]) == (None, "incomplete")


def test_a_certified_zero_is_possible_near_the_lod():
    assert filled(crm={"results": [[-0.5, 0]]})["crm.d"] == 0.5


def test_a_sample_cannot_have_its_uncertainty_lowered():
    filling = mussel(samples={"results": [{"result": 1, "factor": 0.9}, {"result": 1, "raised_d": 0.01}]})
    assert filling["samples.results.read"] == ["invalid", "invalid"]
    assert filling["samples.results.expanded"] == []
