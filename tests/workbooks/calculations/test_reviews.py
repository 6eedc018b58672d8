"""Each thing to review, at its edge, on an invented method that is otherwise sound. None changes the verdict."""

from math import hypot, sqrt
from statistics import fmean, stdev

import pytest
from pytest import approx

from tests.workbooks.calculations.test_checks import AGREED, BATCHES, PAIRS, SYNTHETIC, changed, day, listed, on_days

RECOVERY = {"H": {"stock_uncertainty_pct": 2}, "K": {"volume_max_deviation_pct": 0, "volume_repeatability_pct": 0}}
SCATTER = (0.9, -1.3, 0.2, -0.5, 1.6, -0.8, 0.4, -1.5, 1.1, -0.1)


def material(certified):
    return {"D1": {"mean": 1.04 * certified}, "M": {"materials": [{"certified": certified, "half_width": 0}]}}


def rounds(mean, assigned=10, **columns):
    """Six proficiency results that average this share of the assigned value."""
    results = (assigned * (mean + step / 50) for step in SCATTER[:6])
    return [{"assigned": assigned, "result": result, "u_assigned": 0, **columns} for result in results]


def spiked(level):
    experiments = [{"unspiked": 0, "spiked": 0.98 * level, "added": level}] * 6
    return {**RECOVERY, "F": {"experiments": experiments}, "method": {"bias_route": "recovery"}}


def charted(shifts, **set_up):
    """A control chart with s near 0.3, and each point moved by so many standard deviations."""
    return {
        "L": {"results": [10 + 0.3 * (SCATTER[place % 10] + shift) for place, shift in enumerate(shifts)]},
        "chart": set_up,
    }


def out(**row):
    return {**row, "excluded": "Outlier"}


def pfos(name, loq):
    method = {"parameter": "Sum of PFAS (20)", "regulation": "eu", "determinand": name}
    return {
        "method": method,
        "A": {"mean": 0.1, "sd": 0.003},
        **material(0.1),
        "N": {"low_batches": None, "loq_sd": loq / 10, "loq_df": 11},
    }


@pytest.mark.parametrize(
    ("check", "reading", "blocks"),
    [
        ("proficiency", "met", {"G": {"rounds": rounds(1.04)}}),
        ("proficiency", "to review", {"G": {"rounds": rounds(0.85)}}),
        # They differ from the CRM's + 4 %, but lie nearer the truth.
        ("proficiency", "met", {"G": {"rounds": rounds(0.99)}}),
        ("control_chart", "met", charted([0] * 60, centre=10, sd=0.3)),
        ("control_chart", "to review", charted([0] * 30 + [2] * 30)),
        ("control_chart", "to review", charted([place / 15 for place in range(60)])),
        ("control_chart", "to review", charted([1.4] * 60, centre=10, sd=0.4)),
        ("control_chart", "met", charted([3, 0, 0, 0, 0, 0, 0, 0, 0, 0] * 3 + [0] * 30, centre=10, sd=0.3)),
        ("control_chart", "to review", charted([3, 0, 0, 0, 0, 0, 0, 0, 0, 0] * 4 + [0] * 20, centre=10, sd=0.3)),
        ("exclusions", "met", {"D1": listed([10.4] * 9 + [out(result=11)])}),
        ("exclusions", "to review", {"D1": listed([10.4] * 8 + [out(result=11)])}),
        ("exclusions", "to review", {"D1": listed([10.4] * 17 + [out(result=11)] * 2)}),  # 10.5 %
        ("exclusions", "to review", {"D1": listed([10.4] * 9 + [out(result=25)])}),
        ("data_age", "met", {"method": {"applies_from": "2027-03-01"}}),
        ("data_age", "to review", {"method": {"applies_from": "2027-03-02"}}),
        ("bias_age", "met", {"D1": on_days(*range(-5, 1))}),
        ("bias_age", "to review", {"D1": on_days(*range(-6, 0))}),
        (
            "bias_age",
            "to review",
            {"G": {"rounds": [*rounds(1)[:5], *rounds(1, date=day(-1))[5:]]}, "method": {"bias_route": "proficiency"}},
        ),
        ("bias_level", "met", material(100)),
        ("bias_level", "to review", material(101)),
        ("bias_level", "to review", material(0.99)),
        ("bias_level", "met", spiked(100)),
        ("bias_level", "to review", spiked(200)),
        (
            "bias_level",
            "to review",
            {"G": {"rounds": [*rounds(1, 500) * 2, out(assigned=10)]}, "method": {"bias_route": "proficiency"}},
        ),
        ("control_units", "met", {"A": {"units": "ppb"}}),
        ("control_units", "to review", {"A": {"units": "counts"}, "method": {"level": 10}}),
        ("established", "met", {**SYNTHETIC, "method": {"precision_route": "synthetic_control"}}),
        (
            "established",
            "to review",
            {"B": {"n": 59, "mean": 10, "sd": 0.3}, "C": PAIRS, "method": {"precision_route": "synthetic_control"}},
        ),
        ("established", "to review", {"N": {"batches": BATCHES}, "method": {"precision_route": "validation"}}),
        ("level_of_interest", "met", {"method": AGREED | {"level_of_interest": 10.2}}),
        ("level_of_interest", "to review", {"method": AGREED | {"level_of_interest": 9}}),
        (
            "level_of_interest",
            "not applicable",
            {"method": AGREED | {"parameter": None, "units": "µg/l", "level_of_interest": 9, "target_pct": 50}},
        ),
        ("other_target", "met", {"method": AGREED | {"target_pct": 25}}),
        ("other_target", "to review", {"method": AGREED | {"target_pct": 20}}),
        ("loq_of_a_sum", "to review", pfos("PFOS", 0.0016)),
        ("loq_of_a_sum", "met", pfos("PFOS", 0.0015)),
        ("loq_of_a_sum", "not applicable", pfos("Total PFAS", 0.02)),
        ("loq_of_a_sum", "not applicable", pfos("PFAS", 0.02)),
    ],
)
def test_what_is_to_review(check, reading, blocks):
    filled = changed(**blocks)
    assert (filled[f"checks.{check}"], filled["answer.compliance"]) == (reading, "met")
    assert filled["answer.to_review"] == (reading == "to review")


ALL_FOUR = [9, 10, 11, 14]


@pytest.mark.parametrize(
    ("blocks", "u_c"),
    [
        (
            {"A": {**listed(None), "source": "L"}, "L": {"results": [9, 10, 11, out(result=14), out()]}},
            hypot(100 * stdev(ALL_FOUR) / 11, 4),
        ),
        ({"D1": listed([9, 10, 11, out(result=14)])}, hypot(3, 10, 100 * stdev(ALL_FOUR) / 11 / 2)),
        (
            {
                **SYNTHETIC,
                "C": {"replicates": [[9.9, 10.1], out(x1=9, x2=11)]},
                "method": {"precision_route": "synthetic_control"},
            },
            hypot(3, fmean([2, 20]) / 1.128, 4),
        ),
        (
            {**spiked(10), "F": {"experiments": [{"recovery_pct": 97}, out(unspiked=1, spiked=9, added=10)]}},
            hypot(3, sqrt((9 + 400) / 2), 2),
        ),
        (
            {
                "G": {"rounds": [{"assigned": 10, "result": 10.3, "u_assigned": 0.1}, out(assigned=20, result=16)]},
                "method": {"bias_route": "proficiency"},
            },
            hypot(3, sqrt((9 + 400) / 2), 1),
        ),
    ],
    ids=["control", "material", "ranges", "recoveries", "proficiency"],
)
def test_u_with_the_excluded_results_put_back(blocks, u_c):
    assert changed(**blocks)["unexcluded.expanded"] == approx(2 * u_c)
