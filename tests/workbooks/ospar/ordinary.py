"""Seeded laboratories with ordinary, invented data. The tests take a sample.

To count the verdicts of 1,000: python -m tests.workbooks.ospar.ordinary
"""

import math
import random

from tests.support.ordinary import count_verdicts
from uombb.reference.cells.ospar import expected_values


def ordinary_laboratory(seed):
    """A laboratory whose errors follow equation 12, with unrounded results and an LoD that is about right."""
    chance = random.Random(seed)
    lod, cv = 10 ** chance.uniform(-3, 2), chance.uniform(0.02, 0.15)
    d, bias = lod / 3 * chance.uniform(0.6, 1.2), chance.gauss(0, cv / 2)

    def measured(level):
        return chance.gauss(level * (1 + bias), math.hypot(d, cv * level))

    def levels(most):
        return [lod * 10 ** chance.uniform(-0.2, 3) for _ in range(chance.randint(0, most))]

    def chart(level):
        results = [{"result": measured(level)} for _ in range(chance.randint(10, 60))]
        return {"results": results, **chance.choice([{}, {"certified": level}])}

    return {
        "method": {"determinand": "X", "units": "µg/kg", "lod": lod},
        "control": chart(lod * chance.uniform(5, 200)),
        "low_control": chance.choice([{}, chart(lod * chance.uniform(0, 1.4))]),
        "duplicates": {"pairs": [{"first": measured(each), "second": measured(each)} for each in levels(20)]},
        "crm": {"results": [{"result": measured(each), "certified": each} for each in levels(3) * 3]},
        "pt": {"results": [{"result": measured(each), "reference": each} for each in levels(6)]},
    }


def verdicts(seeds):
    return count_verdicts(expected_values, map(ordinary_laboratory, seeds))


if __name__ == "__main__":
    print(dict(verdicts(range(1000))))
