"""A small sample of the simulation behind docs/low-range.md."""

import pytest

from scripts.coverage_simulation import LEAST_COVERAGE_PCT, METHODS, coverage


@pytest.mark.slow
def test_stated_intervals_hold_the_truth_where_the_per_cent_alone_does_not():
    stated, by_per_cent_alone = coverage(METHODS[0], laboratories=40, results=10, seed=0)
    assert min(stated.values()) >= LEAST_COVERAGE_PCT
    assert by_per_cent_alone["2 × LoQ"] < 85
