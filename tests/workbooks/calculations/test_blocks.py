"""Each block on small invented data, with the expected values worked by hand or read from tables."""

from math import sqrt

import pytest
from pytest import approx

from tests.support.workbooks import Filling
from tests.workbooks.calculations.short import ShortFilling

CONTROL = {"n": 12, "mean": 10, "sd": 0.4}


def sheet(basis="relative", route="matrix_control", bias="none", method=None, **blocks):
    routes = {"units": "µg/l", "basis": basis, "precision_route": route, "bias_route": bias}
    filling = Filling if "spare_P" in blocks else ShortFilling
    return filling.of({"kind": "calculations", "method": routes | (method or {}), "A": CONTROL, **blocks})


def test_an_excluded_result_is_counted_and_left_out():
    filled = sheet(A={"results": [9, {"result": 99, "excluded": "Spilt"}, None, 11]})
    assert (filled["A.count"], filled["A.exclusions"], filled["A.s"]) == (2, 1, approx(sqrt(2)))


@pytest.mark.parametrize("text", ["<0.05", "10.2", " "])
def test_text_among_the_results_is_counted_and_withholds_u(text):
    filled = sheet(A={"results": [9, 10, 11]})
    filled.inputs["A.results.result"].append(text)
    assert (filled["A.problems"], filled["answer.U"], filled["checks.entries"]) == (1, None, "incomplete")


def test_a_list_and_a_summary_need_a_choice():
    assert sheet(A={**CONTROL, "results": [9, 11]})["answer.U"] is None
    assert sheet(A={**CONTROL, "results": [9, 11], "source": "summary"})["answer.U"] == approx(8)


def test_grubbs_test_points_at_an_outlier_and_leaves_it_in():
    # Ten results: the two-sided 95 % critical value is 2.290. Here G is 2.41, and then 2.25.
    results = [9, 11] * 4 + [10]
    outlying, inside = sheet(A={"results": [*results, 14.8]}), sheet(A={"results": [*results, 13.85]})
    assert (outlying["A.outlier"], outlying["A.farthest"], outlying["A.count"]) == ("yes", 14.8, 10)
    assert inside["A.outlier"] == "no"


def test_ranges_of_uneven_size():
    filled = sheet(C={"replicates": [[9, 11], [19, 20, 21]]})
    assert filled["C.u_absolute"] == approx((2 / 1.128 + 2 / 1.693) / 2)
    assert filled["C.u_pct"] == approx((20 / 1.128 + 10 / 1.693) / 2)
    assert (filled["C.df"], filled["C.pooled"]) == (3, approx(sqrt(4 / 3)))


def test_a_synthetic_control_needs_ranges_under_282_and_not_under_276():
    assert sheet(route="synthetic_control", B=CONTROL)["answer.U"] is None
    assert sheet(route="synthetic_control", B=CONTROL, revision="276")["answer.U"] == approx(8)


def test_per_cent_components_need_a_level_on_an_absolute_basis():
    blocks = {"B": {**CONTROL, "units": "mg/ml"}, "C": {"ranges": [{"range_pct": 3.384, "n": 2}]}}
    assert sheet("absolute", "synthetic_control", **blocks)["answer.U"] is None
    assert sheet("absolute", "synthetic_control", method={"level": 2}, **blocks)["result.u_rw"] == approx(0.1)


def test_unstable_control_with_a_judgement():
    blocks = {"C": {"ranges": [{"range_pct": 3.384, "n": 2}] * 10}, "precision": {"between_batch_pct": 4}}
    filled = sheet(route="unstable_control", **blocks)
    assert (filled["result.u_rw"], filled["result.df"]) == (approx(5), approx(10 * 5**4 / 3**4))


def test_two_judgements_withhold_u():
    blocks = {"C": {"replicates": [[9, 11]]}, "precision": {"between_batch_pct": 0, "between_batch": 3}}
    assert sheet(route="unstable_control", **blocks)["answer.U"] is None


def test_an_absolute_sentence_names_its_level_and_too_few_degrees_of_freedom():
    sentence = sheet("absolute", A={**CONTROL, "n": 6})["answer.sentence"]
    assert "±0.80 µg/l at about 10.0 µg/l." in sentence
    assert "95 % needs k = 2.57" in sentence


def test_analysis_of_variance_with_uneven_batches():
    # The means are 2 and 7, and the grand mean 5: M1 = 30, M0 = 4/3 and n0 = 2.4.
    filled = sheet("absolute", "validation", N={"batches": [[1, 3], [6, 7, 8]], "target_sd": 1})
    variance = 4 / 3 + (30 - 4 / 3) / 2.4
    assert (filled["N.m1"], filled["N.n0"], filled["N.s_t"]) == approx((30, 2.4, sqrt(variance)))
    assert filled["N.df_t"] == approx(variance**2 / (12.5**2 + (7 / 9) ** 2 / 3))
    assert (filled["N.f_critical"], filled["N.exceeds"]) == (approx(3.841, abs=5e-4), "yes")


def test_no_variation_between_batches_where_m1_is_below_m0():
    filled = sheet("absolute", "validation", N={"batches": [[1, 3], [1.5, 3.5], [1, 3]]})
    assert (filled["N.s_b"], filled["N.s_t"], filled["N.df_t"]) == (0, approx(sqrt(2)), 3)


def test_limits_of_quantification_and_detection():
    filled = sheet(N={"low_batches": [[0.1, 0.3]] * 11})
    assert (filled["answer.loq"], filled["N.lod"]) == approx((10 * sqrt(0.02), 4.65 * sqrt(0.02)))


def test_the_low_level_as_a_summary():
    filled = sheet(N={"loq_sd": 0.2, "loq_df": 11})
    assert (filled["answer.loq"], filled["N.low_df"], filled["precision_summary.low_sd"]) == approx((2, 11, 0.2))


def test_u_in_the_low_range_takes_in_the_spread_between_low_batches():
    # s_w² = 0.0002 and the means' variance is 0.0025, so s0² = 0.0026. u is 4 % at 10, so s1² = 0.0016 − 0.000026.
    filled = sheet(N={"low_batches": [[0.04, 0.06], [0.09, 0.11], [0.14, 0.16]]})
    limit = 3 * 10 * sqrt(0.0002)
    assert (filled["N.low_sd"], filled["result.low_u"]) == approx(
        (sqrt(0.0026), 2 * sqrt(0.0026 + 0.001574 * limit**2))
    )


def test_batches_named_by_numbers_count_as_those_named_by_text():
    filled = sheet(A={"results": [9, 10, 11, 12]})
    filled.inputs["A.results.batch"] = [7.0, "7", 8.0, 8.0]
    assert filled["A.batches"] == 2


def test_replicates_that_cannot_differ_need_the_lowest_measurable_value():
    assert sheet(N={"low_batches": [[0.1, 0.1]] * 11})["answer.loq"] is None
    assert sheet(N={"low_batches": [[0.1, 0.1]] * 11, "lowest_measurable": 0.1})["answer.loq"] == 0.1


def test_one_crm_on_an_absolute_basis_with_the_rectangular_divisor():
    blocks = {"D1": {"n": 16, "mean": 7.2, "sd": 0.4}, "M": {"materials": [{"certified": 7, "half_width": 0.3}]}}
    assert sheet("absolute", bias="one_crm", **blocks)["result.u_b"] == approx(sqrt(0.04 + 0.01 + 0.03))


SEVERAL = {
    "M": {"materials": [{"certified": value, "half_width": 0.4, "divisor": 2} for value in (10, 20)]},
    "D2": {"materials": [{"mean": 10.3, "n": 6}, {"mean": 19.2, "n": 6}]},
}


def test_several_crms():
    assert sheet(bias="several_crms", **SEVERAL)["result.u_b"] == approx(sqrt((9 + 16) / 2 + 1.5**2))
    assert sheet("absolute", bias="several_crms", **SEVERAL)["result.u_b"] == approx(sqrt((0.09 + 0.64) / 2 + 0.04))


def test_a_material_without_its_mean_withholds_u():
    assert sheet(bias="several_crms", M=SEVERAL["M"], D2={"materials": [{"mean": 10.3, "n": 6}]})["answer.U"] is None


def test_recovery_from_concentrations():
    blocks = {
        "F": {"experiments": [{"unspiked": 1, "spiked": 10.7, "added": 10}, {"recovery_pct": 103}]},
        "H": {"stock_uncertainty_pct": 2},
        "K": {"volume_max_deviation_pct": 3, "volume_repeatability_pct": 3},
    }
    assert sheet(bias="recovery", **blocks)["result.u_b"] == approx(5)
    assert sheet("absolute", bias="recovery", **blocks)["result.u_b"] == approx(0.5)
    assert sheet(bias="recovery", **{**blocks, "H": {}})["answer.U"] is None


ROUNDS = [
    {"assigned": 10, "result": 10.3, "sr_pct": 8, "participants": 16, "consensus": "robust"},
    {"assigned": 20, "result": 19.2, "sr_pct": 6, "participants": 36, "consensus": "mean"},
]


@pytest.mark.parametrize(
    ("basis", "block", "u_reference"),
    [
        ("relative", {"rounds": ROUNDS}, (2.5 + 1) / 2),
        ("absolute", {"rounds": ROUNDS}, (0.25 + 0.2) / 2),
        ("relative", {"rounds": ROUNDS, "pooled": True}, sqrt((15 * 64 + 35 * 36) / 50) / sqrt(26)),
        ("relative", {"rounds": [{**ROUNDS[0], "u_assigned": 0.05}]}, 0.5),
    ],
)
def test_uncertainty_of_assigned_values(basis, block, u_reference):
    assert sheet(basis, bias="proficiency", G=block)["G.u_reference"] == approx(u_reference)


def test_comparison_with_proficiency_tests():
    sides = {"own_mean": 0, "own_u_b": 1, "pt_mean": 3, "pt_u_b": 3}
    sides |= {f"{side}_{key}": v for side in ("own", "pt") for key, v in (("sd", sqrt(3)), ("n", 6), ("df", 6))}
    filled = sheet(spare_P=sides)
    assert (filled["spare_P.t"], filled["spare_P.t_df"], filled["spare_P.f"]) == approx((3, 10, 9))
    assert (filled["spare_P.t_critical"], filled["spare_P.f_critical"]) == approx((2.228, 5.820), abs=5e-4)
    assert (filled["spare_P.means_differ"], filled["spare_P.sizes_differ"]) == ("yes", "yes")


def test_further_components_and_another_coverage_factor():
    filled = sheet(method={"k": 3}, further={"components": [{"name": "Storage", "u": 3}]})
    assert (filled["answer.U"], filled["result.u_b"], filled["checks.reasons"]) == (approx(15), "no bias", "incomplete")


def test_students_factor_is_shown_below_six_degrees_of_freedom():
    assert sheet(A={**CONTROL, "n": 6})["result.student_k"] == approx(2.571, abs=5e-4)
    assert sheet(A={**CONTROL, "n": 7})["result.student_k"] is None


def test_the_sentence_is_absolute_up_to_three_times_the_loq():
    assert sheet(N={"lowest_measurable": 0.5})["answer.sentence"] == (
        "The expanded uncertainty is ±8.0 % above 1.50 µg/l, and ±0.12 µg/l (derived, and perhaps too small) up to "
        "that level. The coverage factor is k = 2, for a confidence level of about 95 %. It was estimated from "
        "results on a matrix control, with no allowance for bias."
    )
