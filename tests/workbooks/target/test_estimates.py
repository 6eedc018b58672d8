"""The F test, replication, and carrying the target to the calculations workbook. The figures are invented."""

import pytest
from pytest import approx

from tests.support.workbooks import Filling
from tests.workbooks.target.fillings import filled
from uombb.catalogue.kinds import examples_of


@pytest.mark.parametrize(("df", "printed"), [(None, 67.505 / 50), (10, 18.307 / 10), (10.9, 18.307 / 10), (1, 3.8415)])
def test_the_critical_value_is_that_of_the_chi_squared_table(df, printed):
    filling = filled(proficiency={"sd": 2}, estimate={"df": df})
    assert (filling["estimate.f_critical"], filling["estimate.u_max"]) == approx((printed, 2 * printed**0.5), rel=1e-4)


def test_a_reproducibility_with_few_degrees_of_freedom_uses_t_and_f():
    filling = filled(reproducibility={"precision": 1, "df": 10}, estimate={"df": 20})
    assert (filling["answer.U"], filling["choice.u"], filling["estimate.f_critical"]) == approx(
        (2.2281, 1, 2.774), 1e-4
    )


@pytest.mark.parametrize(
    ("blocks", "estimate", "verdict"),
    [
        ({"proficiency": {"sd_pct": 12.5}}, {"expanded_pct": 29}, "met"),
        ({"proficiency": {"sd_pct": 12.5}}, {"expanded_pct": 29.1}, "not met"),
        ({"proficiency": {"sd_pct": 12.5}}, {"expanded_pct": 25.1, "allowance": False}, "not met"),
        ({"defined": {"target_pct": 25, "regulatory": False}}, {"expanded_pct": 29}, "met"),
        ({"defined": {"target_pct": 25}}, {"expanded_pct": 25}, "met"),
        ({"defined": {"target_pct": 25}}, {"expanded_pct": 25.001, "allowance": True, "df": 2}, "not met"),
        ({"defined": {"target_pct": 25}}, {"expanded_pct": 26, "k": 3}, "not met"),
        ({"defined": {"target_pct": 25}}, {"expanded_pct": 13, "k": 1}, "not met"),
        ({"defined": {"target_pct": 30}, "method": {"level": 0.07}}, {"expanded": 0.021}, "met"),
        ({"defined": {"target_pct": 30}}, {"expanded": 0.021}, "incomplete"),
        ({"defined": {"target_pct": 30}}, {}, "incomplete"),
    ],
)
def test_the_allowance_is_never_given_against_a_regulatory_target(blocks, estimate, verdict):
    assert filled(**blocks, estimate=estimate)["answer.compliance"] == verdict


def test_choosing_a_laxer_route_does_not_escape_a_regulatory_target():
    method = {"route": "proficiency", "route_reason": "Easier"}
    filling = filled(
        method=method, defined={"target_pct": 25}, proficiency={"sd_pct": 20}, estimate={"expanded_pct": 26}
    )
    assert (filling["answer.U"], filling["answer.compliance"]) == (25, "not met")
    assert "set by law" in filling["answer.route"]


def test_a_pass_by_the_allowance_alone_is_pointed_out():
    filling = filled(proficiency={"sd_pct": 10}, estimate={"expanded_pct": 22})
    assert (filling["answer.compliance"], filling["checks.unaided"]) == ("met", "not met")
    assert "only by the allowance" in filling["answer.next"]


def replicated(u, target, repeatability, between_days, **plan):
    replication = {"repeatability": repeatability, "between_days": between_days, **plan}
    return filled(proficiency={"sd": target}, estimate={"expanded": u, "k": 1}, replication=replication)


@pytest.mark.parametrize(
    ("u", "target", "repeatability", "between_days", "needed", "advice"),
    [
        (13, 7, 12, 4, (6, 4), "Report the mean"),  # 9 + 16 + 144/6 = 49 exactly, and so is 9 + 160/4.
        (13, 5, 12, 4, (None, 10), "spread them over days"),
        (13, 3, 12, 4, (None, None), "cannot reach"),
        (13, 13, 12, 4, (1, 1), "already"),
        (0.5, 0.25, 0.3, 0.4, (None, 4), "spread them over days"),
        (2, 1, 0, 0, (None, None), "cannot reach"),
    ],
)
def test_the_fewest_replicates_and_days(u, target, repeatability, between_days, needed, advice):
    filling = replicated(u, target, repeatability, between_days)
    assert (filling["replication.replicates_needed"], filling["replication.days_needed"]) == needed
    assert advice in filling["replication.advice"]


def test_equation_17():
    filling = replicated(13, 7, 12, 4, replicates=3, days=2)
    assert (filling["replication.s_mean"], filling["replication.u_mean"]) == approx((32**0.5, 41**0.5))
    assert (filling["replication.plan"], filling["answer.compliance"]) == ("met", "not met")
    assert filling["replication.plans.m"] == [4, 3, 2, 2, 2, 1]


def test_precision_above_the_whole_uncertainty_gives_a_message():
    filling = replicated(12, 7, 12, 4)
    assert (filling["replication.days_needed"], filling["replication.plan"]) == (None, None)
    assert "exceed" in filling["replication.status"]


@pytest.mark.parametrize(
    ("blocks", "words", "key", "verdict"),
    [
        ({"proficiency": {"sd_pct": 10}}, "20.0 as another target, relative", "target_pct", "met"),
        ({"interval": {"lowest": 1, "highest": 4}}, "0.375 as another target, absolute", "target", "not met"),
    ],
)
def test_the_answer_can_be_typed_in_the_calculations_workbook(blocks, words, key, verdict):
    """ISO 11352's example B.1 has a U of 17.3 %, which is 0.40 µmol/l at its level."""
    answer = filled(**blocks)
    assert answer["answer.to_type"].startswith(words)
    data = next(example.data for example in examples_of("calculations") if example.name == "iso-b1")
    typed = {key: answer[f"answer.{key}"], "target_reason": answer["answer.reason"], "level_of_interest": 2.34}
    calculations = Filling.of({**data, "method": {**data["method"], **typed}})
    assert (calculations.reference["checks.target"], calculations.reference["checks.reasons"]) == (verdict, "met")
