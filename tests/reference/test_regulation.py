"""What the regulations ask of a determinand. The figures are from SI 2016/614, schedules 1 and 5."""

import pytest
from pytest import approx

from uombb.reference.regulation import low_range_only, requirement
from uombb.standards.load import shipped_revision

REVISION = shipped_revision("282")


def asked(**method):
    return requirement(method, REVISION)


@pytest.mark.parametrize(
    ("method", "is_ph"),
    [
        ({"parameter": "Hydrogen ion (pH)"}, True),
        ({"units": "pH units"}, True),
        ({"units": "mg/l"}, False),
        ({"units": "furlongs"}, False),
    ],
)
def test_ph_is_known_by_its_parameter_or_its_units(method, is_ph):
    assert asked(**method).is_ph is is_ph


@pytest.mark.parametrize(("target_pct", "allowed"), [(2.5, True), (2.6, False)])
def test_a_target_for_ph_in_per_cent_is_held_to_a_fifth_of_a_unit(target_pct, allowed):
    assert asked(parameter="Hydrogen ion (pH)", target_pct=target_pct).target_allowed(8) is allowed


@pytest.mark.parametrize(("target", "allowed"), [(2.5, True), (2.6, False)])
def test_a_target_for_lead_in_units_is_held_to_a_quarter_of_the_level(target, allowed):
    assert asked(parameter="Lead", target=target).target_allowed(10) is allowed


def test_the_loq_of_turbidity_is_held_against_its_value_and_not_its_level():
    turbidity = asked(parameter="Turbidity (tap)")
    assert (turbidity.level, turbidity.greatest_loq) == approx((1, 0.3 * 4))


def test_a_level_of_ones_own_spares_the_loq_only_where_there_is_no_regulation():
    assert asked(parameter="Lead", level_of_interest=5).loq_applies
    assert not asked(level_of_interest=5).loq_applies


@pytest.mark.parametrize(
    ("basis", "level", "loq", "only"),
    [
        ("absolute", 1.5, 0.5, True),
        ("absolute", 1.6, 0.5, False),
        ("relative", 1.5, 0.5, False),
        ("absolute", 9, 3, False),
        ("absolute", None, 0.5, False),
        ("absolute", 1.5, None, False),
    ],
)
def test_an_estimate_for_the_low_range_is_absolute_within_three_loqs_and_far_from_the_limit(basis, level, loq, only):
    assert low_range_only(basis, level, loq, asked(parameter="Lead"), REVISION.rules) is only


def test_no_estimate_of_ph_is_for_the_low_range():
    assert not low_range_only(
        "absolute", 4, 2, asked(parameter="Hydrogen ion (pH)", level_of_interest=9), REVISION.rules
    )
