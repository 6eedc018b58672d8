"""When a nested estimate is met, incomplete or to review. The data are invented."""

import json
import math
from pathlib import Path

import pytest
from pytest import approx

from tests.support.companions import ShortFilling, message, verified_in_layout_1
from tests.workbooks.nested.ordinary import verdicts
from uombb.catalogue.kinds import examples_of

METHOD = {"determinand": "X", "matrix": "Water", "technology": "ICP"}
SERIES = ("ICS", "ICV", "LCS", "MIS")


def case(name):
    return json.loads((Path(__file__).with_name("cases") / f"{name}.json").read_text(encoding="utf-8"))


def series(s, mean=0, extra=()):
    """Twenty deviations with exactly this mean and standard deviation, and then any further rows."""
    return {"results": [*({"deviation_pct": mean + sign * s * math.sqrt(0.95)} for sign in (1, -1) * 10), *extra]}


def filled(spreads=(1, 2, 4, 6), **blocks):
    usual = dict(zip(SERIES, map(series, spreads), strict=True))
    return ShortFilling.of({"kind": "nested", "method": METHOD, **usual, **blocks}, floor=1e-11)


def to_review(filling):
    assert filling["answer.compliance"] == "met"
    return {key.removeprefix("checks.") for key, value in filling.reference.items() if value == "to review"}


def test_a_gap_among_the_unspiked_results_is_a_part_filled_row():
    document = case("unspiked-gap")
    filling = ShortFilling.of(document)
    assert filling["MIS.results.used"][0] == "part-filled"
    assert (filling["answer.U"], filling["answer.compliance"]) == (None, "incomplete")
    assert "unspiked result" in filling["MIS.status"]
    document["MIS"]["results"][0]["unspiked"] = 12
    filling = ShortFilling.of(document)
    assert (filling["answer.U"], to_review(filling)) == (approx(10.67, abs=0.005), set())


def test_an_icv_that_swallows_the_later_series_is_to_review():
    filling = ShortFilling.of(case("icv-swallows"))
    assert to_review(filling) == {"spike"}
    assert filling["checks.spike_found"].startswith("U is 1.04 %; the matrix spikes alone give 10.")
    assert filling["checks.spike_found"].endswith("the series are out of order.")


def test_recoveries_typed_as_deviations_are_to_review():
    filling = ShortFilling.of(case("recoveries-as-deviations"))
    assert (filling["answer.bias"], to_review(filling)) == (approx(93, abs=0.5), {"deviations", "bias"})


@pytest.mark.parametrize(
    ("spreads", "keys"),
    [
        ((0.5, 4.7, 4.75, 4.8), {"spike"}),  # In order, but the spike takes nearly all.
        ((3, 5, 4, 4.8), {"spike"}),
        ((3, 4, 4.5, 4.8), set()),
        ((1, 4.4, 4.4, 6), set()),  # u is 4.2, or 0.7 of the spikes' s, and the matrix adds to it.
        ((1, math.sqrt(24.04), 5.5, 6), set()),  # u is 3.6, or just 0.6 of it.
        ((3.5, 5, 5, 5), {"spike"}),  # Where u is the instrument's alone, 0.7 is too little.
        ((4, 5, 5, 5), set()),
        ((6, 2, 7, 8), {"order"}),
        ((1, 2, 9, 4), {"order"}),
        ((1, 2, 7.4, 4), set()),  # The 99.5 % point of F for 19 and 19 degrees of freedom is 3.43, or 1.852².
        ((1, 2, 7.42, 4), {"order"}),
        ((0, 2, 4, 6), {"varied"}),
        ((1, 2, 4, 0), {"varied"}),
        ((0.05, 0.1, 0.2, 0.25), set()),
        ((0.01, 0.02, 0.04, 0.06), {"varied"}),  # Typed as fractions.
    ],
)
def test_the_spreads_must_be_reasonable(spreads, keys):
    assert to_review(filled(spreads)) == keys


@pytest.mark.parametrize(
    ("blocks", "keys"),
    [
        ({"LCS": series(4, 98)}, {"deviations"}),  # This series cancels out of the bias.
        ({"MIS": series(6, extra=[{"deviation_pct": 98}])}, {"deviations"}),
        ({"MIS": series(6, -60)}, {"deviations", "bias"}),
        ({"MIS": series(6, 30)}, {"bias"}),  # As when every unspiked result is left out.
        ({"MIS": series(6, -11)}, set()),
        ({"LCS": series(4, 50)}, set()),
        ({"LCS": series(4, 50.5)}, {"deviations"}),
        ({"MIS": series(6, extra=[{"deviation_pct": 75}])}, set()),
        ({"MIS": series(6, extra=[{"deviation_pct": 75.5}])}, {"deviations"}),
        ({"LCS": series(3), "MIS": series(4, 10)}, set()),  # U is about 7 %.
        ({"LCS": series(3), "MIS": series(4, 10.5)}, {"bias"}),
        ({"MIS": series(6, extra=[{"deviation_pct": 30, "excluded": "Outlier"}] * 3)}, {"exclusions"}),
        ({"MIS": series(6, extra=[{"deviation_pct": 30, "excluded": "Spilt"}] * 2)}, set()),
    ],
)
def test_the_means_and_exclusions_must_be_reasonable(blocks, keys):
    assert to_review(filled(**blocks)) == keys


def test_an_unspiked_result_alone_is_a_part_filled_row():
    filling = filled(MIS=series(6, extra=[{"unspiked": 1}]))
    assert (filling["MIS.results.used"][20], filling["answer.compliance"]) == ("part-filled", "incomplete")


def test_a_short_series_says_how_short():
    filling = filled(LCS={"results": series(4)["results"][:14]})
    assert filling["checks.LCS_found"] == "Block LCS has 14 of the 20 results that it needs."


@pytest.mark.parametrize("name", ["nested-copper", "nested-site"])
def test_the_examples_have_nothing_to_review(name):
    assert to_review(ShortFilling.of(next(each.data for each in examples_of("nested") if each.name == name))) == set()


def test_ordinary_laboratories_are_met_and_seldom_have_anything_to_review():
    counts = verdicts(range(200))
    assert counts["met"] == 200
    assert counts["to review"] <= 4


@pytest.mark.slow
def test_layout_1_fails_where_it_took_a_gap_as_zero(tmp_path):
    found = verified_in_layout_1(case("unspiked-gap"), tmp_path)
    assert (found.status, found.results["U"]) == ("fail", None)
    assert "missing unspiked result" in message(found, "V305")
