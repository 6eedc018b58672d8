"""Which typed numbers are an export's, rounded."""

import random

import pytest

from uombb.tracing.rounding import Rounding


@pytest.mark.parametrize(
    ("column", "typed", "exported", "agrees"),
    [
        ([9.7, 9.8, 9.9, 10, 10.3], 10, 10.04, True),
        ([9.7, 9.8, 9.9, 10, 10.3], 10, 10.4, False),
        ([9.7, 9.8, 9.9, 10, 11], 10, 10.4, True),
        ([9, 9.8, 11, 12, 13], 9, 9.4, False),
        ([9, 8, 11, 12, 13], 9, 9.4, True),
        ([240, 250, 250, 260, 250], 250, 253, True),
        ([240, 250, 251, 260, 250], 250, 253, False),
        ([250, 250, 250, 250, 250], 250, 253, False),
        ([10.1234, 10.2345, 10.3], 10.3, 10.3456, True),
        ([10.1234, 10.2345, 10.3], 10.3, 10.3556, False),
    ],
)
def test_an_entry_is_rounded_as_far_as_others_of_its_size(column, typed, exported, agrees):
    assert Rounding.of(column).explains(typed, exported) is agrees


@pytest.mark.parametrize("spelling", [".1f", ".2f", ".2g", ".3g", ".4g"])
def test_a_column_that_was_rounded_in_one_way_is_explained(spelling):
    chance = random.Random(spelling)
    for _ in range(200):
        level = chance.choice([1, 10, 500, 5000]) * chance.uniform(0.9, 1.1)
        exact = [chance.gauss(level, level / 20) for _ in range(chance.randint(8, 60))]
        typed = [float(format(each, spelling)) for each in exact]
        assert all(map(Rounding.of(typed).explains, typed, exact)), typed
