"""The Blue Book's rules, each at its edge, on an invented method that meets them all."""

import copy

import pytest

from tests.support.workbooks import Filling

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
    return Filling.of(document)


def on_days(*days):
    return {
        "n": None,
        "mean": None,
        "sd": None,
        "results": [{"result": 10, "date": f"2025-06-{day:02}"} for day in days],
    }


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
        (
            "varied",
            "incomplete",
            {"A": {**on_days(), "results": [{"result": x, "date": "2025-06-02"} for x in (9.9, 10.1) * 30]}},
        ),
        ("typed_level", "incomplete", {"A": {"mean": 1, "sd": 0.03}, "method": {"level": 10}}),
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
        ("reasons", "incomplete", {"method": {"target_pct": 60}}),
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
        ({"parameter": "Nitrate", "units": "mg N/l"}, None, 15, None),
    ],
)
def test_levels_of_interest(method, level, target, greatest_loq):
    filled = changed(method=method)
    found = [filled[f"regulation.{key}"] for key in ("level", "target", "greatest_loq")]
    assert found == pytest.approx([level, target, greatest_loq])


def test_an_absolute_u_is_held_against_the_level_of_interest():
    filled = changed(method={"basis": "absolute", "level": 8})
    assert (filled["answer.U"], filled["result.compared"]) == pytest.approx((1, 10))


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


@pytest.mark.parametrize(
    ("basis", "loq", "verdict"), [("absolute", 3, "not met"), ("relative", 3, "met"), ("absolute", 3.4, "met")]
)
def test_advice_on_the_basis(basis, loq, verdict):
    assert changed(method={"basis": basis}, N={"lowest_measurable": loq})["checks.basis"] == verdict


def test_a_blank_workbook_is_incomplete():
    filled = Filling.of({"kind": "calculations"})
    assert (filled["answer.U"], filled["answer.compliance"]) == (None, "incomplete")
