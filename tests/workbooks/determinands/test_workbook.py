"""What the sheets show, against figures worked by hand."""

import pytest

from tests.support.workbooks import Filling
from tests.workbooks.determinands.rows import IRON, LEAD, LOW_LEAD, PH, filled
from uombb.catalogue.kinds import examples_of, template_for
from uombb.generation.expected_values import results_in
from uombb.register.table import ROWS
from uombb.workbooks.terms import BIAS_TERMS, PRECISION_TERMS

ON_TARGET = {"u_control": 7.5, "bias": 8, "u_reference": 6}
AGREED, LOOSER = {"reason": "Agreed"}, "Use a target that the law allows"
PESTICIDE = LEAD | AGREED | {"parameter": "Other pesticides (each)", "level": 0.1, "loq": 0.01}
PFAS = LEAD | {"parameter": "Sum of PFAS (20)", "regulation": "eu", "level": 0.1, "loq": 0.025}
COLOUR = LEAD | {"parameter": "Colour", "units": "Hazen", "level": 20}
CASES = {
    "plain": (LEAD, {"U": 10, "pcv": 10, "target_used": 25, "share": 40, "greatest_loq": 3, "verdict": "met"}),
    "low range derived": (LEAD, {"form": "relative, in %, above 1.5; ±0.15 up to it (derived)", "low_u": 0.15}),
    "pH": (PH, {"U": 0.1, "form": "absolute, in pH units", "share": 50, "loq_verdict": "not applicable"}),
    "low range with the noise of a blank": (
        IRON,
        {"low_u": 7.5, "form": "relative, in %, from 100 up; 13 % at 56.3; ±7.5 up to it (derived)"},
    ),
    "s_w from the LoQ": (IRON | {"low_sd": None, "loq_factor": 6.25}, {"s0": 3, "low_u": 7.5}),
    # 2.1 is 26.25 % of its own level of 8, though only 21 % of the PCV.
    "absolute against per cent": (
        LOW_LEAD | {"level": 8, "u_control": 0.63, "bias": 0.672, "u_reference": 0.504},
        {"U": 2.1, "share": 105, "verdict": "not met", "form": "absolute, in µg/l, at about 8"},
    ),
    "absolute with no level": (LOW_LEAD | {"level": None}, {"verdict": "incomplete", "needs": "Needs a level"}),
    "low range only": (
        LOW_LEAD,
        {"u_verdict": "not applicable", "verdict": "met", "review": 1, "form": "absolute, in µg/l, up to 1.5 only"},
    ),
    "typed": (LEAD, {"data": "not checked", "review": 0}),
    "its workbook is met": (LEAD | {"source_verdict": "met", "to_review": 2}, {"verdict": "met", "review": 2}),
    "its workbook is not met": (
        LEAD | {"source_verdict": "not_met"},
        {"u_verdict": "met", "verdict": "not met", "needs": "Meet its workbook's checks"},
    ),
    "its workbook is incomplete": (LEAD | {"source_verdict": "incomplete"}, {"verdict": "incomplete"}),
    "a looser target": (LEAD | AGREED | {"target_pct": 26}, {"needs": LOOSER, "verdict": "not met"}),
    "a looser absolute target": (LEAD | AGREED | {"target": 2.6}, {"needs": LOOSER}),
    "a tighter target": (LEAD | AGREED | {"target_pct": 20}, {"verdict": "met"}),
    "as loose as the law allows": (PESTICIDE | {"target_pct": 80}, {"verdict": "met", "review": 1}),
    "looser still": (PESTICIDE | {"target_pct": 81}, {"needs": LOOSER}),
    "pH in per cent": (PH | {"basis": "relative"}, {"verdict": "not met", "needs": "Use an absolute basis"}),
    "pH by its units": (PH | {"basis": "relative", "parameter": None, "units": "pH"}, {"verdict": "not met"}),
    "the law's level, rounded": (LEAD | AGREED | {"level_of_interest": 10.1, "target_pct": 25}, {"review": 0}),
    "another level": (LEAD | AGREED | {"level_of_interest": 9}, {"verdict": "met", "review": 1}),
    "one compound with a sum's LoQ": (PFAS | {"determinand": "PFOS"}, {"verdict": "met", "review": 1}),
    "one compound at a twentieth of it": (PFAS | {"determinand": "PFOS", "loq": 0.0015}, {"review": 0}),
    "the sum itself": (PFAS | {"determinand": "Sum of 20 PFAS"}, {"review": 0}),
    "pH outside its range": (PH | {"level": 4}, {"verdict": "not met"}),
    "far from the PCV": (LEAD | {"level": 12.6}, {"verdict": "not met", "needs": "Estimate at the level of interest"}),
    # 50 mg/l of nitrate holds 50 × 14.007 ÷ 62.004 mg/l of nitrogen.
    "as N": (LEAD | {"parameter": "Nitrate", "units": "mg N/l", "level": 11}, {"pcv": 11.29524, "verdict": "met"}),
    "Hazen": (COLOUR, {"target_used": 20, "verdict": "met"}),
    "Northern Ireland": (LEAD | {"regulation": "northern_ireland"}, {"target_used": 25}),
    "its colour": (COLOUR | {"regulation": "northern_ireland"}, {"needs": "Needs one target"}),
    "Ireland": (LEAD | {"regulation": "ireland"}, {"target_used": 30}),
    "per cent against absolute": (LEAD | {"target": 0.8, "reason": "Agreed"}, {"share": 125, "verdict": "not met"}),
    "on its target": (LEAD | ON_TARGET, {"U": 25, "u_verdict": "met"}),
    "a hair over": (LEAD | ON_TARGET | {"u_further": 0.01}, {"u_verdict": "not met"}),
    "LoQ on its limit": (LEAD | {"units": "mg/l", "level": 0.01, "loq": 0.003}, {"pcv": 0.01, "loq_verdict": "met"}),
    "LoQ in mg/l": (LEAD | {"units": "mg/l"}, {"greatest_loq": 0.003, "loq_verdict": "not met"}),
    "unconvertible": (LEAD | {"units": "µmol/l"}, {"verdict": "incomplete", "needs": "Units cannot be converted"}),
    "EU": (LEAD | {"regulation": "eu"}, {"target_used": 30}),
    "no bias": (
        LEAD | {"bias_route": "none", "bias": None, "u_reference": None},
        {"U": 6, "u_b": "no bias", "u_verdict": "met", "verdict": "not met"},
    ),
    "further component": (LEAD | {"u_further": 12}, {"U": 26}),
    # Student's t for 10 degrees of freedom is 3.169 at 99 %.
    "another k": (
        LEAD | {"bias": 0, "u_reference": 0, "df_precision": 10, "k": 3.169},
        {"U": 9.507, "confidence": 99, "needs": "Give the reason"},
    ),
    "a component missing": (LEAD | {"u_reference": None}, {"U": None, "needs": "Bias does not fit its route"}),
    "a component too many": (LEAD | {"u_range": 1}, {"U": None, "needs": "Precision does not fit its route"}),
    "B without C": (LEAD | {"precision_route": "synthetic_control"}, {"U": None, "verdict": "incomplete"}),
    "not regulated": (LEAD | {"parameter": None}, {"U": 10, "u_verdict": "incomplete", "needs": "Needs one target"}),
    "ended": (LEAD | {"applies_from": "2025-01-01", "applies_to": "2025-12-31"}, {"verdict": "not applicable"}),
    "ends later": (LEAD | {"applies_to": "2026-12-31"}, {"verdict": "met"}),
    "ends before it begins": (LEAD | {"applies_to": "2025-12-31"}, {"needs": "Correct the dates"}),
}


@pytest.fixture(scope="module")
def cases():
    filling = filled(*(row | {"matrix": name} for name, (row, _) in CASES.items()))
    assert filling.departures(filling.values) == []
    return filling


@pytest.mark.parametrize("name", CASES)
def test_a_row(cases, name):
    place, expected = list(CASES).index(name), CASES[name][1]
    shown = {key: (cases.template.read(ROWS + key, cases.values) + [None] * len(CASES))[place] for key in expected}
    assert shown == pytest.approx(expected)


def test_revision_276_lets_a_synthetic_control_stand_alone():
    assert filled(LEAD | {"precision_route": "synthetic_control"}, revision="276").reference[ROWS + "U"] == [10]


def test_an_estimate_for_the_low_range_only_does_not_cover_its_parameter():
    missing = [filled(*rows).reference["summary.missing"] for rows in ([PH], [PH, LOW_LEAD], [PH, LEAD])]
    assert missing[0] == missing[1] == missing[2] + 1


def test_an_absolute_estimate_at_a_high_level_does_not_replace_the_derived_low_range():
    assert filled(LEAD, LOW_LEAD | {"level": 10}).reference[ROWS + "low_u"] == [pytest.approx(0.15), None]


def test_a_measured_low_range_replaces_the_derived_one():
    filling = filled(LEAD, LOW_LEAD, PH)
    assert filling[ROWS + "form"][0] == "relative, in %, above 1.5"
    counts = [filling[f"summary.{key}"] for key in ("compliance", "to_review", "rows_to_review", "not_checked")]
    assert counts == ["met", 1, 1, 3]
    assert filling["checks.data"] == "not applicable"


def test_the_summary_counts_current_rows_and_names_what_is_missing():
    old = LEAD | {"determinand": "Iron", "parameter": "Iron", "applies_from": "2025-01-01", "applies_to": "2025-06-30"}
    filling = filled(LEAD, LEAD | {"determinand": " LEAD"}, PH | {"u_control": 0.3}, old, name="North")
    counts = [filling[f"summary.{key}"] for key in ("met", "not_met", "incomplete", "not_current")]
    assert counts == [0, 1, 2, 1]
    assert filling[ROWS + "needs"][:2] == ["Listed more than once"] * 2
    names = filling["missing.names"].split("; ")
    assert len(names) == filling["summary.missing"]
    assert "Iron" in names
    assert not {"Lead", "Hydrogen ion (pH)", "Uranium"} & set(names)
    assert filling["ranking.rows.name"] == ["pH (3)", "Lead (1)", "LEAD (2)"]
    assert filling["ranking.rows.over"] == [200]
    assert filling["checks.target_found"] == "In 1 of 3 current rows, U is over its target."
    assert filling["summary.next"].startswith("Row no. 1: Listed more than once.")


@pytest.mark.parametrize("example", examples_of("determinands"), ids=lambda example: example.name)
def test_examples(example):
    filling = Filling.of(example.data)
    results = results_in(filling.template, filling.reference)
    for name, expected in example.expected.items():
        assert results[name] == pytest.approx(expected, abs=1e-8)


def test_the_columns_match_the_summary_rows_in_order_and_colour():
    register, calculations = (template_for(kind).layout for kind in ("determinands", "calculations"))
    assert register.field(ROWS + "U").address.cell.startswith("F")
    for block, terms in (("precision_summary", PRECISION_TERMS), ("bias_summary", BIAS_TERMS)):
        ours = [register.field(ROWS + term.key) for term in terms]
        theirs = [calculations.field(f"{block}.{term.key}") for term in terms]
        assert [(each.column - ours[0].column, each.tint, each.role) for each in ours] == [
            (each.column - theirs[0].column, each.tint, "input") for each in theirs
        ]
