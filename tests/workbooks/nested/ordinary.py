"""Seeded laboratories with ordinary, invented data. The tests take a sample.

To count the verdicts of 1,000: python -m tests.workbooks.nested.ordinary
"""

import math
import random
from collections import Counter

from uombb.reference.cells.nested import expected_values
from uombb.standards.load import CURRENT_REVISION, shipped_revision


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
    counts = Counter({"to review": 0})
    for seed in seeds:
        values = expected_values(ordinary_laboratory(seed), shipped_revision(CURRENT_REVISION))
        counts.update({values["answer.compliance"]: 1, "to review": values["answer.to_review"] > 0})
    return counts


if __name__ == "__main__":
    print(dict(verdicts(range(1000))))
