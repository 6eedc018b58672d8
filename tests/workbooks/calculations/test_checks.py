"""The Blue Book's rules, each at its edge, on an invented method that meets them all."""

import copy
from datetime import date, timedelta

import pytest
from scipy.stats import chi2

from tests.workbooks.calculations.short import ShortFilling

COMPLIANT = {
    "kind": "calculations",
    "method": {
        "determinand": "Lead",
        "parameter": "Lead",
        "basis": "relative",
        "precision_route": "matrix_control",
        "bias_route": "one_crm",
        "stage": "established",
        "representative": True,
        "analytical_system": "ICP-MS",
        "calculation": "Linear calibration",
        "valid_range": "0.5 to 50 µg/l",
        "matrix_interference": "None found",
        "data_from": "2025-03-01",
        "data_to": "2026-03-01",
    },
    # u_Rw is 3 %, and u_b is 4 %, so U is 10 %.
    "A": {"n": 60, "mean": 10, "sd": 0.3},
    "D1": {"n": 6, "mean": 10.4, "sd": 0},
    "M": {"materials": [{"certified": 10, "half_width": 0}]},
    "N": {"low_batches": [[0.1, 0.12]] * 10},
}


def changed(**blocks):
    document = copy.deepcopy(COMPLIANT)
    for block, entries in blocks.items():
        document[block] = {**document.get(block, {}), **entries}
    return ShortFilling.of(document)


def listed(results):
    """Block A or D1 as a list, in place of its summary."""
    return {"n": None, "mean": None, "sd": None, "results": results}


def sixty(**columns):
    """Sixty control results. Each keyword gives a column, as a function of the row's number."""
    rows = ({key: cell(row) for key, cell in columns.items()} for row in range(60))
    return listed([{"result": 9.7 + 0.6 * (place % 2), **row} for place, row in enumerate(rows)])


def day(number):
    return str(date(2025, 3, 1) + timedelta(number))


PAIRS = {"replicates": [[9.9, 10.1]] * 12}
BATCHES = [[10 + shift, 10.1 + shift] for shift in (-0.1, 0, 0.1) * 4]
SYNTHETIC = {"B": {"n": 60, "mean": 10, "sd": 0.3}, "C": PAIRS}
JUDGED = {"between_batch_pct": 2, "between_batch_reason": "As for cadmium, on the same instrument"}
UNSTABLE = {"precision_route": "unstable_control"}
AGREED = {"target_reason": "Agreed"}


def on_days(*days):
    return listed([{"result": 10, "date": day(number)} for number in days])


def test_the_method_complies_and_its_parameter_brings_the_limits():
    filled = changed()
    assert (filled["answer.U"], filled["answer.compliance"]) == (pytest.approx(10), "met")
    brought = ("units", "value", "level", "target", "greatest_loq")
    assert [filled[f"regulation.{key}"] for key in brought] == ["µg/l", 10, 10, 25, 3]


@pytest.mark.parametrize(
    ("check", "verdict", "blocks"),
    [
        ("specified", "incomplete", {"method": {"valid_range": " "}}),
        ("precision_values", "not met", {"A": {"n": 59}}),
        ("precision_values", "met", {"A": {"n": 22}, "method": {"stage": "ns30"}}),
        ("precision_values", "not met", {"A": {"n": 21}, "method": {"stage": "ns30"}}),
        ("precision_values", "not met", {"A": {"n": 7}, "method": {"stage": None}}),
        ("precision_values", "incomplete", {"method": {"stage": None}}),
        ("representative", "not met", {"method": {"representative": False}}),
        ("representative", "incomplete", {"method": {"representative": None}}),
        ("precision_df", "met", {"A": {"n": 11}, "method": {"stage": "new"}}),
        ("precision_df", "not met", {"A": {"n": 10}, "method": {"stage": "new"}}),
        ("bias_route", "not met", {"method": {"bias_route": "none"}}),
        ("bias_values", "not met", {"D1": {"n": 5}}),
        ("bias_values", "met", {"D1": on_days(1, 2, 3, 4, 5, 6)}),
        ("bias_values", "not met", {"D1": on_days(1, 2, 3, 4, 5, 5)}),
        ("uncorrected", "not met", {"E": {"corrected_for_recovery": True}}),
        ("period", "not met", {"method": {"data_to": "2026-03-02"}}),
        ("period", "incomplete", {"method": {"data_to": None}}),
        ("period", "incomplete", {"method": {"data_from": "2026-03-01", "data_to": "2025-03-01"}}),
        ("varied", "incomplete", {"A": {"sd": 0}}),
        ("varied", "incomplete", {"A": sixty(date=lambda _: day(0))}),
        # A7.2a: sixty from different batches. A batch is its name, or else its day.
        ("precision_values", "met", {"A": sixty(date=lambda row: day(row // 2), batch=lambda row: f"R*{row}")}),
        ("precision_values", "incomplete", {"A": sixty(date=lambda row: day(min(row, 58)))}),
        ("precision_values", "incomplete", {"A": sixty(date=day, batch=lambda row: {59: "r1 "}.get(row, f"R{row}"))}),
        # A7.2b and c ask for eight values at any stage; ten degrees of freedom are another rule.
        ("precision_values", "met", {**SYNTHETIC, "method": {"precision_route": "synthetic_control", "stage": "ns30"}}),
        (
            "precision_values",
            "not met",
            {"C": {"replicates": [[9.9, 10, 10.1]] * 7}, "precision": JUDGED, "method": UNSTABLE},
        ),
        (
            "precision_values",
            "not met",
            {"N": {"batches": BATCHES[:10]}, "method": {"precision_route": "validation", "stage": "ns30"}},
        ),
        ("judgement", "met", {"C": PAIRS, "precision": JUDGED, "method": UNSTABLE | {"representative": None}}),
        ("judgement", "incomplete", {"C": PAIRS, "precision": {"between_batch_pct": 2}, "method": UNSTABLE}),
        # A4: a year for each series. The stated period is for results that have no date.
        ("period", "not met", {"D1": on_days(0, 1, 2, 3, 4, 366)}),
        (
            "period",
            "met",
            {"A": sixty(date=day), "D1": on_days(*range(-200, -194)), "method": {"data_from": "2024-08-01"}},
        ),
        ("period", "not met", {"A": sixty(date=lambda row: day(-9) if row else None)}),
        # A6.2: the data themselves are near the level of interest.
        ("level", "not met", {"A": {"mean": 1, "sd": 0.03}, "method": {"level": 10}}),
        ("level", "not met", {"A": {"mean": 13}, "method": {"level": 12}}),
        ("level", "met", {"A": {"mean": 0.01, "sd": 0.0003, "units": "ppm"}}),
        (
            "level",
            "not met",
            {"C": PAIRS, "N": {"batches": [[10 * a, 10 * b] for a, b in BATCHES]}, "method": UNSTABLE},
        ),
        (
            "level",
            "incomplete",
            {"C": {"ranges": [{"range_pct": 2, "n": 2}] * 12}, "precision": JUDGED, "method": UNSTABLE | {"level": 10}},
        ),
        ("typed_level", "incomplete", {"A": {"mean": 12}, "method": {"level": 8}}),
        ("target", "not met", {"A": {"mean": 7.6, "sd": 1}, "method": {"basis": "absolute", "level": 10}}),
        ("ph_basis", "not met", {"method": {"parameter": None, "units": "pH units"}}),
        # A9: lead's target is 25 %, which is 2.5 µg/l at this level.
        ("typed_target", "met", {"method": AGREED | {"target": 2.5}}),
        ("typed_target", "not met", {"method": AGREED | {"target": 2.51}}),
        ("typed_target", "not met", {"method": AGREED | {"target_pct": 25.1}}),
        (
            "typed_target",
            "met",
            {"method": AGREED | {"parameter": "Benzo(a)pyrene", "units": "ng/l", "target_pct": 60}},
        ),
        (
            "typed_target",
            "not met",
            {"method": AGREED | {"parameter": "Benzo(a)pyrene", "units": "ng/l", "target_pct": 61}},
        ),
        # A10: the low level, as batches or as a summary.
        ("loq_df", "met", {"N": {"low_batches": None, "loq_sd": 0.1, "loq_df": 10}}),
        ("loq_df", "not met", {"N": {"low_batches": None, "loq_sd": 0.1, "loq_df": 9}}),
        ("loq_df", "incomplete", {"N": {"low_batches": None, "loq_sd": 0.1}}),
        ("loq_df", "met", {"N": {"low_batches": [[1, 1]] * 3, "lowest_measurable": 1}}),
        ("entries", "incomplete", {"N": {"loq_sd": 0.1, "loq_df": 10}}),
        ("low_results", "met", {"N": {"low_batches": [[0, 0.1]] * 10}}),
        ("low_results", "incomplete", {"N": {"low_batches": [[0, 0.1]] * 10 + [[0, 0]], "lowest_measurable": 2}}),
        ("entries", "met", {"M": {"materials": [{"certified": 10, "half_width": 0.01, "divisor": 1}]}}),
        ("coverage", "not met", {"method": {"k": 1.9, "k_reason": "It looks better"}}),
        ("level", "met", {"A": {"mean": 12.5}}),
        ("level", "met", {"A": {"mean": 7.5}}),
        ("level", "not met", {"method": {"level": 12.51}}),
        ("level", "not met", {"method": {"units": "mg/l"}}),
        (
            "level",
            "met",
            {"method": {"units": "mg/L"}, "A": {"mean": 0.01, "sd": 0.0003}, "N": {"low_batches": [[0, 0.0001]] * 10}},
        ),
        ("level", "incomplete", {"method": {"units": "µmol/l"}}),
        ("reasons", "incomplete", {"method": {"target_pct": 20}}),
        ("target", "met", {"method": {"target_pct": 10, "target_reason": "Agreed"}}),
        ("target", "not met", {"method": {"target_pct": 9.9999999, "target_reason": "Agreed"}}),
        ("target", "incomplete", {"method": {"parameter": None}}),
        ("loq_df", "not met", {"N": {"low_batches": [[0.1, 0.12]] * 9}}),
        ("loq", "met", {"N": {"lowest_measurable": 3}}),
        ("loq", "not met", {"N": {"lowest_measurable": 3.001}}),
        ("loq", "incomplete", {"N": {"low_batches": None}}),
    ],
)
def test_each_rule_decides_the_verdict(check, verdict, blocks):
    filled = changed(**blocks)
    assert (filled[f"checks.{check}"], filled["answer.compliance"]) == (verdict, verdict)


@pytest.mark.parametrize(
    ("method", "level", "target", "greatest_loq"),
    [
        ({"parameter": "Lead", "regulation": "eu"}, 10, 30, 3),
        ({"parameter": "Trihalomethanes (sum of 4)"}, 25, 40, 7.5),
        ({"parameter": "Trichloroethene"}, 5, 40, 1.5),
        ({"parameter": "Total organic carbon"}, 3, 30, 0.9),
        ({"parameter": "Turbidity (tap)"}, 1, 30, 1.2),
        ({"parameter": "Nitrate", "units": "µg/l as NO3"}, 50_000, 15, 15_000),
        ({"parameter": "Nitrate", "units": "mg N/l"}, 11.2952, 15, 3.38857),
        ({"parameter": "Nitrate", "units": "µmol/l"}, None, 15, None),
        ({"parameter": "Lead", "regulation": "ireland"}, 10, 30, 3),
        ({"parameter": "Lead", "regulation": "northern_ireland"}, 10, 25, 3),
        ({"parameter": "Colour", "regulation": "northern_ireland"}, 20, None, 6),
    ],
)
def test_levels_of_interest(method, level, target, greatest_loq):
    filled = changed(method=method)
    found = [filled[f"regulation.{key}"] for key in ("level", "target", "greatest_loq")]
    assert found == [each and pytest.approx(each, rel=1e-5) for each in (level, target, greatest_loq)]


def test_an_absolute_u_is_held_against_the_level_of_the_estimate():
    filled = changed(method={"basis": "absolute", "level": 8})
    assert (filled["answer.U"], filled["result.compared"]) == pytest.approx((1, 12.5))


@pytest.mark.parametrize(("sd", "verdict"), [(0.06, "met"), (0.0601, "not met")])
def test_ph_has_an_absolute_target_and_no_loq(sd, verdict):
    filled = changed(
        method={"parameter": "Hydrogen ion (pH)", "basis": "absolute"},
        A={"mean": 7, "sd": sd},
        D1={"mean": 7.08},
        M={"materials": [{"certified": 7, "half_width": 0}]},
        N={"low_batches": None},
    )
    assert (filled["checks.loq"], filled["checks.level"]) == ("not applicable", "met")
    assert (filled["checks.target"], filled["answer.compliance"]) == (verdict, verdict)


@pytest.mark.parametrize(("level", "verdict"), [(6.49, "not met"), (6.5, "met"), (9.5, "met"), (9.51, "not met")])
def test_ph_is_estimated_within_its_legal_range(level, verdict):
    filled = changed(method={"parameter": "Hydrogen ion (pH)", "basis": "absolute"}, A={"mean": level, "sd": 0.01})
    assert filled["checks.level"] == verdict


@pytest.mark.parametrize(
    ("basis", "loq", "verdict"), [("absolute", 3, "not met"), ("relative", 3, "met"), ("absolute", 3.4, "met")]
)
def test_advice_on_the_basis(basis, loq, verdict):
    assert changed(method={"basis": basis}, N={"lowest_measurable": loq})["checks.basis"] == verdict


@pytest.mark.parametrize(("days", "verdict"), [(1, "incomplete"), (2, "met")])
def test_without_a_control_the_replicates_must_come_from_more_than_one_day(days, verdict):
    pairs = [{"x1": 9.9, "x2": 10.1, "date": day(row % days)} for row in range(12)]
    assert changed(C={"replicates": pairs}, precision=JUDGED, method=UNSTABLE)["checks.varied"] == verdict


def test_a_blank_workbook_is_incomplete():
    filled = ShortFilling.of({"kind": "calculations"})
    assert (filled["answer.U"], filled["answer.compliance"], filled["answer.to_review"]) == (None, "incomplete", 0)


@pytest.mark.parametrize(
    ("blocks", "named"),
    [
        ({"method": {"basis": None}}, "the basis"),
        ({"method": {"precision_route": None}}, "a precision route"),
        ({"method": {"stage": None}}, "the stage"),
        ({"method": {"parameter": None}}, "a regulated parameter"),
        ({"method": {"units": "µmol/l"}}, "'µmol/l' cannot be converted"),
        ({"A": {"sd": None}}, "Block A"),
        ({"M": {"materials": None}}, "block M"),
        ({"N": {"low_batches": None}}, "Block N"),
    ],
)
def test_checks_that_wait_for_one_entry_say_the_same(blocks, named):
    filled = changed(P={"use": "Reviewed"}, **blocks)
    waiting = [check for check in filled.template.layout.checks if filled.reference[check.key] == "incomplete"]
    (sentence,) = {filled[check.found] for check in waiting}
    assert len(waiting) > 1
    assert named in sentence


def test_a_target_far_from_u_is_not_marginal():
    filled = changed()
    assert (filled["result.marginal"], filled["result.more_results"], filled["checks.remark"]) == ("no", None, None)


@pytest.mark.parametrize("expanded", [20, 28])
def test_how_many_more_results_would_settle_a_marginal_verdict(expanded):
    # All of U is from 11 control results, on 10 degrees of freedom, and there are 17 results in all.
    filled = changed(A={"n": 11, "sd": expanded / 20}, D1={"mean": 10}, method={"stage": "new"})

    def inside(df):
        high, low = expanded * (df / chi2.ppf([0.05, 0.95], df)) ** 0.5
        return low <= 25 < high

    enough = next(df for df in range(10, 999) if not inside(df))
    assert filled["result.marginal"] == "yes"
    assert filled["result.more_results"] == pytest.approx(17 * (enough / 10 - 1), abs=1)
    assert f"About {filled['result.more_results']:.0f} more results" in filled.found("marginal")
