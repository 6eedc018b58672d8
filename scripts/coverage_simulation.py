"""Print how often a stated interval holds the true concentration, as the table in docs/low-range.md.

    python scripts/coverage_simulation.py [--laboratories 1000] [--results 10] [--seed 0]

Each simulated laboratory measures its controls, a reference material and its low batches, and uombb makes the
estimate from those alone. The laboratory then measures samples of known concentration, and uombb states them.
It exits with 1 if a method that gives its low batches is covered less than 93 % of the time at any level.
"""

import argparse
import random
import statistics
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from uombb.document.parse import parse_document
from uombb.generation.expected_values import reference_values
from uombb.register.opening import row_from
from uombb.register.table import Line, Register
from uombb.statements.choosing import SampleResult
from uombb.statements.stating import state

LEAST_COVERAGE_PCT = 93
_CONTROLS, _CRM_RESULTS, _LOW_BATCHES, _CERTIFICATE_PCT = 60, 12, 11, 1.0


@dataclass(frozen=True)
class Method:
    """The truth. A result at c is c·(1 + bias + proportional error), plus the noise of a blank.

    `bias_pct` is the standard deviation of bias among laboratories. `within` and `between` are the blank's standard
    deviations within and between batches, in the units of `level`. With `s_w_only`, a laboratory gives s_w in place
    of its low batches.
    """

    name: str
    level: float
    proportional_pct: float
    bias_pct: float
    within: float
    between: float
    s_w_only: bool = False

    @property
    def levels(self) -> dict[str, float]:
        loq = 10 * self.within
        return {
            "LoQ": loq,
            **{f"{times} × LoQ": times * loq for times in (2, 3, 4)},
            "½ level": self.level / 2,
            "Level": self.level,
            **{f"{times} × level": times * self.level for times in (2, 10)},
        }


METHODS = (
    Method("Nitrate", 50, 1.5, 1, 0.2, 0.1),
    Method("Lead", 10, 5, 3, 0.08, 0.04),
    Method("Pesticide", 0.1, 8, 5, 0.001, 0.001),
    Method("Nitrate, from s_w alone", 50, 1.5, 1, 0.2, 0.1, s_w_only=True),
)


class Laboratory:
    def __init__(self, method: Method, chance: random.Random) -> None:
        self.method, self.chance = method, chance
        self.bias = chance.gauss(0, method.bias_pct / 100)

    def batch(self, concentration: float, replicates: int = 1) -> list[float]:
        """Return results from one new batch. Half of the proportional variance is the batch's own."""
        gauss, method = self.chance.gauss, self.method
        proportional = concentration * method.proportional_pct / 100 / 2**0.5
        mean = concentration * (1 + self.bias) + gauss(0, proportional) + gauss(0, method.between)
        return [mean + gauss(0, proportional) + gauss(0, method.within) for _ in range(replicates)]

    def summary(self, concentration: float, count: int) -> dict[str, float]:
        results = [self.batch(concentration)[0] for _ in range(count)]
        return {"n": count, "mean": statistics.fmean(results), "sd": statistics.stdev(results)}

    def document(self) -> dict[str, Any]:
        """Return the data document of its calculations workbook. The low standard is at half the true LoQ."""
        level = self.method.level
        u_certified = level * _CERTIFICATE_PCT / 100
        low = [self.batch(5 * self.method.within, 2) for _ in range(_LOW_BATCHES)]
        s_w = statistics.fmean(map(statistics.variance, low)) ** 0.5
        return {
            "kind": "calculations",
            "method": {"basis": "relative", "precision_route": "matrix_control", "bias_route": "one_crm"},
            "A": self.summary(level, _CONTROLS),
            "D1": self.summary(self.chance.gauss(level, u_certified), _CRM_RESULTS),
            "M": {"materials": [{"certified": level, "half_width": 2 * u_certified, "divisor": 2}]},
            "N": {"loq_sd": s_w, "loq_df": _LOW_BATCHES} if self.method.s_w_only else {"low_batches": low},
        }

    def estimate(self) -> Line:
        template, inputs = parse_document(self.document(), "The simulation")
        row = row_from(inputs, reference_values(template, inputs))
        return Register.from_rows(template.revision, [row], {}).lines[0]


def coverage(method: Method, laboratories: int, results: int, seed: int) -> tuple[dict[str, float], dict[str, float]]:
    """Return the per cent of intervals that hold the truth at each level: as stated, and by the per cent alone.

    A result below its laboratory's LoQ is given no interval, and is not counted.
    """
    chance = random.Random(f"{method.name} {seed}")
    stated: Counter[str] = Counter()
    held: Counter[str] = Counter()
    held_by_per_cent: Counter[str] = Counter()
    for _ in range(laboratories):
        laboratory = Laboratory(method, chance)
        line = laboratory.estimate()
        for name, truth in method.levels.items():
            for value in (laboratory.batch(truth)[0] for _ in range(results)):
                said = state(SampleResult(value), [line])
                if said.uncertainty:
                    stated[name] += 1
                    held[name] += abs(float(said.result) - truth) <= float(said.uncertainty) * (1 + 1e-9)
                    per_cent_alone = (line.row.expanded or 0) / 100 * max(value, line.row.low_limit)
                    held_by_per_cent[name] += abs(value - truth) <= per_cent_alone
    by_us, by_per_cent = ({n: 100 * each[n] / stated[n] for n in method.levels} for each in (held, held_by_per_cent))
    return by_us, by_per_cent


def _print_row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--laboratories", type=int, default=1000, help="for each method")
    parser.add_argument("--results", type=int, default=10, help="from each laboratory at each level")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    headings = ["Method", *METHODS[0].levels]
    _print_row(headings)
    _print_row(["---"] * len(headings))
    short = False
    for method in METHODS:
        by_us, by_per_cent = coverage(method, options.laboratories, options.results, options.seed)
        _print_row([method.name, *(f"{by_us[name]:.1f} ({by_per_cent[name]:.0f})" for name in by_us)])
        short |= not method.s_w_only and min(by_us.values()) < LEAST_COVERAGE_PCT
    return int(short)


if __name__ == "__main__":
    sys.exit(main())
