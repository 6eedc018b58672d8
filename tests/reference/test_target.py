"""The reference's plain functions, with no workbook."""

import itertools
import math
import random

import pytest
from pytest import approx

from uombb.common.errors import UombbError
from uombb.reference import target


def test_cadmium_is_unfit_at_0_42_and_fit_at_0_41_unless_the_target_is_regulatory():
    cadmium = target.from_performance(0.25, 0.5)
    assert (cadmium.u, cadmium.expanded) == approx((0.125**0.5, 0.5**0.5))
    assert [target.compare(u, cadmium).met for u in (0.41, 0.42)] == [True, False]
    assert not target.compare(0.36, cadmium, regulatory=True).met
    assert not target.compare(0.36, cadmium, df=math.inf).met


def test_bands_take_the_worst_study_at_each_level():
    model = target.bands([(234, 21), (10.1, 74), (10.1, 32), (234, 26)])
    assert model[1:] == [target.Band(10.1, 234, 74, relative=True), target.Band(234, None, 26, relative=True)]
    assert (model[0].start, model[0].u, model[0].relative) == (approx(2.02), approx(7.474), False)


def test_the_counts_are_those_found_by_trying_each_in_turn():
    chance = random.Random(15)
    for _ in range(100):
        rest, repeatability, between = (chance.uniform(0.1, most) for most in (0.9, 3, 2))
        method = target.Replication(math.hypot(rest, repeatability, between), repeatability, between)
        days = next(m for m in itertools.count(1) if rest**2 + (between**2 + repeatability**2 / 2) / m <= 1)
        replicates = next((n for n in range(1, 1000) if rest**2 + between**2 + repeatability**2 / n <= 1), None)
        assert (method.days_needed(1, replicates=2), method.replicates_needed(1)) == (days, replicates)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: target.from_tolerance(0.08, uncertainty=0.09), "less than the tolerance"),
        (lambda: target.from_risk(10, 9, maximum=True, guard_band=False), "above a maximum"),
        (lambda: target.from_risk(10, 11, maximum=False, guard_band=False), "below a minimum"),
        (lambda: target.from_risk(10, 11, maximum=True, guard_band=False, confidence_pct=0.95), "above 50"),
        (lambda: target.from_interval(9, 6), "width of the interval is -3"),
        (lambda: target.from_proficiency(math.nan), "above 0"),
        (lambda: target.from_reproducibility(1, df=0), "at least 1"),
        (lambda: target.from_trend(0), "difference is 0"),
        (lambda: target.bands([]), "no levels"),
        (lambda: target.bands([(0, 10)]), "level is 0"),
        (lambda: target.compare(-1, target.Target(1)), "above 0"),
        (lambda: target.Replication(1, 1, 1), "no more than u"),
    ],
)
def test_impossible_figures_are_refused(call, words):
    with pytest.raises(UombbError, match=words):
        call()


def test_f_is_the_ratio_of_the_variances():
    assert target.compare(0.6, target.Target(0.4)).f == approx(2.25)


def test_a_band_may_be_under_one_per_cent():
    assert target.bands([(10, 0.5)])[1].u == 0.5


def test_a_tolerance_that_the_certificate_uses_up_gives_no_target():
    with pytest.raises(UombbError, match="less than the tolerance"):
        target.from_tolerance(0.08, uncertainty=0.08)


def test_a_thousand_replicates_are_the_most_that_are_advised():
    # 3 and 4 make 5, so nothing is left that averaging cannot reduce. The mean of n days has u = 5 / √n.
    method = target.Replication(u=5, repeatability=3, between_days=4)
    assert method.remainder == 0
    assert [method.days_needed(5 / math.sqrt(n)) for n in (998.5, 1000.5)] == [999, None]
