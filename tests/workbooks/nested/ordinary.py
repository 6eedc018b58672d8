"""Seeded laboratories with ordinary, invented data. The tests take a sample.

To count the verdicts of 1,000: python -m tests.workbooks.nested.ordinary
"""

import math
import random

from tests.support.ordinary import count_verdicts
from uombb.reference.cells.nested import expected_values


def ordinary_laboratory(seed):
    """A laboratory that follows the procedure's model: each series holds one more effect than the one before."""
    chance = random.Random(seed)
    document, variance, mean = {"method": {"determinand": "X", "matrix": "Water", "technology": "ICP"}}, 0, 0
    for name, (least, most) in zip(("ICS", "ICV", "LCS", "MIS"), [(0.5, 2), (0, 2), (2, 6), (0, 10)], strict=True):
        effect = chance.uniform(least, most)
        variance, mean = variance + effect**2, mean + chance.gauss(0, effect / 2)
        rows = [round(chance.gauss(mean, math.sqrt(variance)), 1) for _ in range(chance.choice([20, 20, 25, 40]))]
        document[name] = {"results": [{"deviation_pct": value} for value in rows]}
    return document


def verdicts(seeds):
    return count_verdicts(expected_values, map(ordinary_laboratory, seeds))


if __name__ == "__main__":
    print(dict(verdicts(range(1000))))
