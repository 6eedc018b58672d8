"""Seeded laboratories with ordinary, invented data. The tests take a sample.

To count the verdicts of 1,000: python -m tests.workbooks.target.ordinary
"""

import random

from tests.support.ordinary import count_verdicts
from uombb.reference.cells.target import expected_values


def ordinary_laboratory(seed):
    """Each route in turn, with a target that the paper's equations put at 20 % or more, and a U within that."""
    chance = random.Random(seed)
    level, wider = 10 ** chance.uniform(-2, 3), chance.uniform(1, 2)
    routes = {
        "defined": {"target_pct": 20 * wider},
        "performance": {"precision": 0.3 * level * wider, "precision_as": "lod_3", "trueness_pct": 10.0},
        "interval": {"lowest": 0.2 * level, "highest": 1.8 * level * wider},
        "risk": {"case": "maximum_measured", "limit": level, "threshold": 1.2 * level * wider},
        "proficiency": {"sd_pct": 10 * wider},
        "reproducibility": {"precision_pct": 10 * wider, "df": chance.choice([5, 12, 40])},
        "crm": {"certified": (certified := level * chance.uniform(0.1, 4)), "tolerance": 0.2 * certified * wider},
        "trend": {"difference_pct": 43 * wider},
        "transfer": {"target_pct": 20.0, "factor": wider, "justification": "A like determinand"},
        "range": {"points": [{"level": level / 2, "u1": 10 * wider}, {"level": level * 9, "u1": 8.0}]},
    }
    name = [*routes][seed % len(routes)]
    estimate = {
        "expanded_pct": chance.uniform(4, 20),
        "k": chance.choice([2, 2, 1.96, 2.2]),
        "df": chance.randint(6, 200),
    }
    return {"method": {"level": level}, name: routes[name], "estimate": estimate}


def verdicts(seeds):
    return count_verdicts(expected_values, map(ordinary_laboratory, seeds))


if __name__ == "__main__":
    print(dict(verdicts(range(1000))))
