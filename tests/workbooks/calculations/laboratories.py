"""Invented laboratories that do what Blue Book 282 asks, written from its text and sharing nothing with the package.

Each has a true precision and bias, from which its results are drawn and rounded. Its U and its LoQ are worked out
here by the Blue Book's equations, and it is drawn again until they are within the regulations.

To count the verdicts of any number of them: python -m tests.workbooks.calculations.laboratories 1000
"""

import itertools
import random
import sys
from collections import Counter
from datetime import date, timedelta
from math import hypot, sqrt
from statistics import fmean, stdev, variance
from typing import NamedTuple

from tests.reference.regulated import PH, REGULATED
from tests.support.workbooks import Filling

ROUTES = list(
    itertools.product(
        ("matrix_control", "synthetic_control", "unstable_control", "validation"),
        ("one_crm", "several_crms", "recovery", "proficiency"),
    )
)
_TABLES = {"england": "england", "northern_ireland": "england", "eu": "eu", "ireland": "eu"}
_OTHER_UNITS = {
    "µg/l": [("ug/L", 1), ("ppb", 1), ("mg/l", 1e-3), ("ng/l", 1e3)],
    "mg/l": [("ppm", 1), ("µg/l", 1e3)],
    "mg NO3/l": [("mg/l", 1), ("mg/l as N", 14 / 62)],
    "mg NO2/l": [("mg N/l", 14 / 46)],
    "mg NH4/l": [("mg/l NH4-N", 14 / 18)],
    "mg/l Pt/Co": [("Hazen", 1), ("mg/l Pt-Co", 1)],
    "µS/cm at 20 °C": [("uS/cm @ 20C", 1)],
}
_START = date(2025, 1, 6)


class Laboratory(NamedTuple):
    """A data document, and the U and the LoQ that the Blue Book gives for it."""

    document: dict
    expanded: float
    loq: float | None


def _rms(values):
    return sqrt(fmean(value**2 for value in values))


class _Year:
    """One laboratory's year of data. `sd` and `bias` are in the units of the results, at its level."""

    def __init__(self, chance, level, target, *, absolute):
        self.chance, self.level, self.absolute = chance, level, absolute
        standard = chance.uniform(0.15, 0.85) * (target if absolute else target * level / 100) / 2
        self.sd, self.bias = standard * chance.uniform(0.5, 0.9), standard * chance.gauss(0, 0.35)
        self.dated = chance.random() < 0.8

    def on_basis(self, amount, level):
        return amount if self.absolute else 100 * amount / level

    def at(self, level):
        """What the errors at this level are multiplied by: they grow with the concentration, except for pH."""
        return 1 if self.absolute else level / self.level

    def rounded(self, value):
        return round(value, 3) if self.absolute else float(f"{value:.4g}")

    def result(self, level, sd=None, shift=0.0):
        return self.rounded(level + self.at(level) * self.chance.gauss(self.bias + shift, sd or self.sd))

    def another_level(self, low, high):
        return self.rounded(
            self.chance.uniform(6.6, 9.4) if self.absolute else self.level * self.chance.uniform(low, high)
        )

    def on_days(self, rows):
        """A4: within one year. A7.2a and A7.3: each on its own day."""
        days = sorted(self.chance.sample(range(360), len(rows)))
        return (
            [row | {"date": str(_START + timedelta(day))} for row, day in zip(rows, days, strict=True)]
            if self.dated
            else rows
        )

    def control(self, count, sd):
        """A7.2a: the standard deviation of the control's results."""
        results = [self.result(self.level, sd) for _ in range(count)]
        rows = [{"result": result} for result in results]
        if count >= 22 and self.chance.random() < 0.15:
            outlier = {"result": self.rounded(fmean(results) + 3.8 * sd), "excluded": "Beyond the action limit; rerun"}
            rows.insert(self.chance.randrange(count), outlier)
        return self.on_days(rows), self.on_basis(stdev(results), fmean(results))

    def ranges(self):
        """A7.2b and c: at least eight. A10: at least ten degrees of freedom."""
        count, sd = self.chance.randint(10, 40), 0.6 * self.sd
        samples = [self.level * self.chance.uniform(0.93, 1.07) for _ in range(count)]
        pairs = [(self.result(sample, sd), self.result(sample, sd)) for sample in samples]
        u = fmean(self.on_basis(abs(a - b), (a + b) / 2) for a, b in pairs) / 1.128
        return {"replicates": self.on_days([{"x1": a, "x2": b} for a, b in pairs])}, u

    def validation(self):
        """A5: eleven or more batches of duplicates. Returns them, with s_b and s_t."""
        shifts = [self.chance.gauss(0, 0.7 * self.sd) for _ in range(self.chance.randint(11, 14))]
        batches = [[self.result(self.level, 0.7 * self.sd, shift) for _ in range(2)] for shift in shifts]
        within, means = fmean(map(variance, batches)), [*map(fmean, batches)]
        between = max(0, variance(means) - within / 2)
        return batches, *(self.on_basis(sqrt(v), fmean(means)) for v in (between, between + within))

    def material(self):
        """A7.3a: six or more results. The certified value is itself in error, by its own uncertainty."""
        certified = self.another_level(0.5, 2)
        u = self.rounded(0.25 * self.sd * self.at(certified)) or 0.001
        truth = self.chance.gauss(certified, u)
        results = [self.result(truth) for _ in range(self.chance.randint(6, 24))]
        return {"certified": certified, "half_width": 2 * u, "divisor": 2}, results, u

    def rounds(self, count):
        """A7.3c: proficiency samples, with the organiser's uncertainty."""
        rows = []
        for _ in range(count):
            assigned = self.another_level(0.3, 2)
            u = self.rounded(0.3 * self.sd * self.at(assigned)) or 0.001
            rows.append({"assigned": assigned, "result": self.result(self.chance.gauss(assigned, u)), "u_assigned": u})
        d_rms = _rms(self.on_basis(row["result"] - row["assigned"], row["assigned"]) for row in rows)
        u_cref = fmean(self.on_basis(row["u_assigned"], row["assigned"]) for row in rows)
        return {"rounds": self.on_days(rows)}, hypot(d_rms, u_cref)


def _precision(year, route, stage):
    """Return the blocks of a precision route, and u_Rw (A7.2)."""
    chance = year.chance
    if route == "validation":
        batches, _, s_t = year.validation()
        return {"N": {"batches": batches}}, s_t
    if route == "unstable_control":
        (batches, s_b, _), (ranges, u_range) = year.validation(), year.ranges()
        return {"N": {"batches": batches}, "C": ranges}, hypot(u_range, s_b)
    sd = year.sd * (1 if route == "matrix_control" else 0.8)
    count = chance.randint(*{"new": (11, 21), "ns30": (22, 59), "established": (60, 250)}[stage])
    rows, u = year.control(count, sd)
    letter = "A" if route == "matrix_control" else "B"
    blocks = {letter: {"results": rows}}
    if chance.random() < 0.6:
        blocks = {letter: {"source": "L"}, "L": {"results": rows}}
        if chance.random() < 0.5:
            earlier = [year.result(year.level, sd) for _ in range(chance.randint(60, 200))]
            blocks["chart"] = {"nominal": year.level, "centre": fmean(earlier), "sd": stdev(earlier)}
    if route == "synthetic_control":
        blocks["C"], u_range = year.ranges()
        u = hypot(u, u_range)
    return blocks, u


def _bias(year, route):
    """Return the blocks of a bias route, and u_b (A7.3)."""
    chance, on_basis = year.chance, year.on_basis
    if route == "proficiency":
        rounds, u_b = year.rounds(chance.randint(6, 12))
        return {"G": rounds}, u_b
    blocks = {"G": year.rounds(chance.randint(2, 12))[0]} if chance.random() < 0.7 else {}
    if route == "recovery":
        added = year.rounded(0.9 * year.level)
        background = [year.level * chance.uniform(0.02, 0.1) for _ in range(chance.randint(6, 22))]
        rows = [{"unspiked": year.result(b), "spiked": year.result(b + added), "added": added} for b in background]
        b_rms = _rms(100 * (row["spiked"] - row["unspiked"]) / added - 100 for row in rows)
        return blocks | {
            "F": {"experiments": year.on_days(rows)},
            "H": {"stock_uncertainty_pct": 0.3},
            "K": {"volume_max_deviation_pct": 0.6, "volume_repeatability_pct": 0.2},
        }, sqrt(b_rms**2 + 0.3**2 + 0.6**2 / 3 + 0.2**2)
    materials = [year.material() for _ in range(1 if route == "one_crm" else chance.randint(2, 4))]
    blocks["M"] = {"materials": [certificate for certificate, _, _ in materials]}
    biases = [on_basis(fmean(results) - each["certified"], each["certified"]) for each, results, _ in materials]
    u_cref = fmean(on_basis(u, each["certified"]) for each, _, u in materials)
    if route == "several_crms":
        blocks["D2"] = {"materials": [{"mean": fmean(results), "n": len(results)} for _, results, _ in materials]}
        return blocks, hypot(_rms(biases), u_cref)
    results = materials[0][1]
    blocks["D1"] = {"results": year.on_days([{"result": result} for result in results])}
    return blocks, hypot(biases[0], on_basis(stdev(results), fmean(results)) / sqrt(len(results)), u_cref)


def _low_level(chance, greatest_loq):
    """A10 and A16: ten times the within-batch standard deviation of a low sample, from eleven duplicates."""
    sd = greatest_loq / 10 * chance.uniform(0.1, 0.8)
    pairs = [[float(f"{chance.gauss(4 * sd, sd):.3g}") for _ in range(2)] for _ in range(11)]
    s_w = sqrt(fmean(map(variance, pairs)))
    return ({"low_batches": pairs} if chance.random() < 0.7 else {"loq_sd": s_w, "loq_df": 11}), 10 * s_w


def _requirements(route):
    """Yield each regulation and parameter that has a target, with it, its level and the value that limits its LoQ."""
    for (regulation, table), (name, figures) in itertools.product(_TABLES.items(), REGULATED.items()):
        value, target = getattr(figures, f"{table}_value"), getattr(figures, f"{table}_target")
        level = 8.0 if name == PH else figures.level or value
        cannot_be_spiked = name == PH and route == "recovery"
        if target and level and not cannot_be_spiked and (regulation, name) != ("northern_ireland", "Colour"):
            yield regulation, name, target, level, value if name == "Turbidity (tap)" and value else level


def laboratory(seed):
    """Return a compliant laboratory. Sixteen seeds in a row go through every pair of routes."""
    chance = random.Random(seed)
    precision_route, bias_route = ROUTES[seed % len(ROUTES)]
    regulation, name, target, level, value = chance.choice([*_requirements(bias_route)])
    unit = REGULATED[name].unit
    unit, factor = chance.choice([(unit, 1), chance.choice(_OTHER_UNITS.get(unit, [(unit, 1)]))])
    # A5: a validation serves only until there is a control chart.
    stage = chance.choice(("new", "ns30") if precision_route == "validation" else ("new", "ns30", "established"))
    while True:
        year = _Year(chance, level * factor * chance.uniform(0.9, 1.1), target, absolute=name == PH)
        (precision, u_rw), (bias, u_b) = _precision(year, precision_route, stage), _bias(year, bias_route)
        low, loq = ({}, None) if name == PH else _low_level(chance, 0.3 * value * factor)
        expanded = 2 * hypot(u_rw, u_b)
        near = name == PH or abs((year.level + year.bias) / (level * factor) - 1) + 1.5 * year.sd / year.level < 0.25
        if expanded <= target and near and (loq or 0) <= 0.299 * value * factor:
            break
    method = {
        "determinand": name,
        "parameter": name,
        "regulation": regulation,
        "units": unit,
        "basis": "absolute" if name == PH else "relative",
        "precision_route": precision_route,
        "bias_route": bias_route,
        "stage": stage,
        "representative": True,
        **dict.fromkeys(("analytical_system", "calculation", "valid_range", "matrix_interference"), "See the method"),
        "data_from": str(_START),
        "data_to": str(_START + timedelta(360)),
        "applies_from": str(_START + timedelta(chance.randint(361, 450))),
    }
    blocks = precision | bias | {"N": precision.get("N", {}) | low, "P": {"use": "Reviewed after each round"}}
    return Laboratory({"kind": "calculations", "method": method, **blocks}, expanded, loq)


if __name__ == "__main__":
    judged = (Filling.of(laboratory(seed).document).reference for seed in range(int(sys.argv[1])))
    for outcome, count in Counter((each["answer.compliance"], each["checks.objections"]) for each in judged).items():
        print(count, *filter(None, outcome))
