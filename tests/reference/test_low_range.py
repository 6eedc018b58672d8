"""U below the level of a relative estimate. Expected values are worked by hand."""

import pytest

from uombb.reference.low_range import LowRange


def test_the_constant_and_proportional_parts_add_in_quadrature():
    # u is 5 at the level of 100, and s0 is 3, so s1 is 4 %. At 56.25 that part is 2.25: a 3-4-5 triangle again.
    low = LowRange(u_pct=5, level=100, s0=3)
    assert low.s1_pct == pytest.approx(4)
    assert [low.expanded(c) for c in (0, 56.25)] == pytest.approx([6, 7.5])
    assert low.expanded_pct(56.25) == pytest.approx(40 / 3)


def test_the_per_cent_stands_at_and_above_the_level():
    low = LowRange(u_pct=5, level=100, s0=3, k=3)
    assert [low.expanded_pct(c) for c in (100, 101, 1e6)] == pytest.approx([15, 15, 15])
    assert low.per_cent_from == 100


def test_u_is_never_less_than_the_noise_of_a_blank():
    low = LowRange(u_pct=5, level=10, s0=1)
    assert [low.expanded(c) for c in (1, 10, 20, 40)] == pytest.approx([2, 2, 2, 4])
    assert low.per_cent_from == pytest.approx(20)


def test_without_a_level_the_whole_of_u_is_proportional():
    low = LowRange(u_pct=4, level=None, s0=3)
    assert low.expanded(100) == pytest.approx(10)
    assert low.per_cent_from is None


def test_without_s0_it_is_the_per_cent():
    assert LowRange(u_pct=5, level=100, s0=0).expanded(2) == pytest.approx(0.2)


def test_u_counts_as_raised_once_it_is_a_tenth_over_the_per_cent():
    # Here U is 2 at every level up to 20, where it is the Blue Book's 10 %. It is 11 % at 18.18.
    low = LowRange(u_pct=5, level=10, s0=1)
    assert [low.is_raised(c) for c in (18.1, 18.3)] == [True, False]
