"""Seeded random fillings of the calculations workbook, over every route and basis."""

import itertools
import random
from datetime import date, timedelta

from uombb.document.parse import parse_document

ROUTES = list(
    itertools.product(
        ("relative", "absolute"),
        ("matrix_control", "synthetic_control", "unstable_control", "validation"),
        ("one_crm", "several_crms", "recovery", "proficiency", "none"),
    )
)
PARAMETERS = [
    ("Lead", "µg/l"),
    ("Lead", "mg/l"),
    ("Lead", "µmol/l"),
    ("Nitrate", "mg/L as NO3"),
    ("Nitrate", "mg N/l"),
    ("Hydrogen ion (pH)", None),
    ("Total organic carbon", "mg/l"),
    ("Turbidity (tap)", "NTU"),
    ("Conductivity", "mS/m"),
    ("Uranium", "ug/L"),
    ("Oxidisability", None),
    ("Lead", "ppb"),
    ("Ammonium", "mg/l NH3-N"),
    ("Colour", "°Hazen"),
    ("Benzo(a)pyrene", None),
    ("Sum of PFAS (20)", "ng/l"),
    (None, "pH units"),
    (None, "µg/l"),
    (None, None),
]


class _Filler:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.level = self.random.choice([1e-6, 1e-3, 0.01, 0.5, 7, 10, 10, 50, 1e3, 1e6])
        self.spread = self.random.choice([0, 0.001, 0.03, 0.03, 0.03, 0.1, 0.8])
        self.dated = self.random.choice([0, 0.8, 1, 1])
        self.days = self.random.choice([3, 300, 300, 500])

    def maybe(self, value, chance=0.5):
        return value if self.random.random() < chance else None

    def pick(self, *values):
        return self.random.choice(values)

    def value(self, scale=1):
        return float(f"{self.level * scale * self.random.gauss(1, self.spread):.6g}")

    def small(self):
        return float(f"{self.level * self.random.uniform(0, 0.1):.3g}")

    def per_cent(self):
        return round(self.random.uniform(0, 9), 2)

    def day(self):
        return date(2025, 1, 6) + timedelta(self.random.randrange(self.days))

    def rows(self, make, most=25):
        return [self.maybe(make(), 0.95) for _ in range(min(most, self.pick(1, 2, 6, 8, 12, 12, 25, 70)))]

    def dated_row(self, **cells):
        return {**cells, "date": self.maybe(self.day(), self.dated), "excluded": self.maybe("Spilt", 0.06)}

    def results(self):
        names = self.pick([None], [None, "a", "A ", "B*", "B1", "B~", "7"], [f"run {n}" for n in range(99)])
        return self.rows(lambda: self.dated_row(result=self.value(), batch=self.pick(*names)), 70)

    def series(self):
        return self.pick(
            {"results": self.results()},
            {"results": self.results(), "source": "list"},
            {"source": "L"},
            {"n": self.pick(2, 11, 60), "mean": self.value(), "sd": self.small()},
        )

    def replicates(self, scale=1):
        shift = self.random.gauss(1, self.spread)
        return {f"x{place}": self.value(scale * shift) for place in range(1, self.pick(2, 2, 3, 4, 5) + 1)}

    def ranges(self):
        return {
            "replicates": self.maybe(self.rows(lambda: self.dated_row(**self.replicates())), 0.8),
            "ranges": self.maybe(self.rows(lambda: {"range_pct": self.per_cent(), "n": self.pick(2, 3, 5)})),
        }

    def experiment(self):
        worked = {"unspiked": self.small(), "spiked": self.value(), "added": self.level}
        return self.dated_row(**self.pick(worked, {"recovery_pct": 95 + self.per_cent()}))

    def rounds(self):
        pooled = self.maybe(True, 0.3)

        def sample():
            spread = {"sr_pct": self.per_cent(), "participants": self.pick(5, 28, 60)}
            spread["consensus"] = self.pick("robust", "mean")
            given = spread if pooled else self.pick(spread, {"u_assigned": self.small()})
            return self.dated_row(assigned=self.value(), result=self.value(), **given)

        return {"pooled": pooled, "rounds": self.rows(sample)}

    def method(self, basis, precision_route, bias_route):
        parameter, units = self.pick(*PARAMETERS)
        words = ("analytical_system", "calculation", "valid_range", "matrix_interference", "target_reason", "k_reason")
        return {
            "determinand": "Invented",
            "parameter": parameter,
            "units": units,
            "basis": basis,
            "precision_route": precision_route,
            "bias_route": bias_route,
            "stage": self.pick("new", "new", "ns30", "established", None),
            "representative": self.pick(True, False, None),
            "regulation": self.pick("england", "eu", "northern_ireland", "ireland", None),
            "level": self.maybe(self.level, 0.3),
            "level_of_interest": self.maybe(self.level, 0.3),
            "target_pct": self.maybe(30, 0.25),
            "target": self.maybe(self.level / 4, 0.15),
            "k": self.maybe(self.pick(2, 2.57, 3), 0.3),
            "sr_pct": self.maybe(self.per_cent()),
            "applies_from": self.maybe(self.pick(date(2026, 1, 1), date(2027, 6, 1))),
            "data_from": self.maybe(date(2025, 1, 1)),
            "data_to": self.maybe(date(2025, 12, 31)),
            **{key: self.maybe("Stated", 0.9) for key in words},
        }

    def document(self, routes):
        materials = range(self.pick(1, 2, 4))
        glassware = {"count": 2, "max_deviation_pct": self.per_cent(), "repeatability_pct": self.per_cent()}
        typed = {"mean": self.value(), "sd": self.small(), "n": 7, "u_b": self.small(), "df": 6}
        low_batches = {"low_batches": self.rows(lambda: self.replicates(self.pick(0.05, 0.05, 0.05, 0)))}
        low_summary = {"loq_sd": self.level / self.pick(20, 200), "loq_df": self.pick(5, 11, None)}
        return {
            "kind": "calculations",
            "method": self.method(*routes),
            "further": self.maybe({"components": [{"name": "Storage", "u": self.small()}]}, 0.3),
            "A": {**self.series(), "units": self.maybe(self.pick("mmol/l", "ppm"), 0.3)},
            "B": {**self.series(), "units": self.maybe(self.pick("µg/ml", "UG/L"), 0.4)},
            "C": self.ranges(),
            "precision": {
                **self.pick({}, {"between_batch_pct": self.per_cent()}, {"between_batch": self.small()}),
                "between_batch_reason": self.maybe("Stated"),
            },
            "M": {
                "materials": [
                    {"certified": self.value(), "half_width": self.small(), "divisor": self.maybe(2)} for _ in materials
                ]
            },
            "D1": self.series(),
            "D2": {"materials": [{"mean": self.value(), "n": self.pick(3, 6, 9, None)} for _ in materials]},
            "E": {"corrected_for_recovery": self.pick(True, False, None)},
            "F": {"experiments": self.rows(self.experiment)},
            "G": self.rounds(),
            "H": {"items": self.maybe([glassware], 0.8), "stock_uncertainty_pct": self.maybe(self.per_cent(), 0.8)},
            "J": {"results": self.rows(self.value)},
            "K": {"volume_max_deviation_pct": 1, "volume_repeatability_pct": self.maybe(0.3)},
            "L": {"results": self.results()},
            "N": {
                "batches": self.rows(self.replicates),
                **self.pick(*[low_batches] * 5, low_summary, low_summary, low_batches | low_summary, {}),
                "target_sd": self.maybe(self.level / 20),
                "lowest_measurable": self.maybe(self.level / 10, 0.3),
            },
            "P": {"use": self.maybe("Confirms the bias"), "compare_with": self.maybe(self.pick("one_crm", "recovery"))},
            "chart": {
                "nominal": self.maybe(self.level),
                "centre": self.maybe(self.level),
                "sd": self.maybe(self.level / 40),
            },
            "spare_C": {**self.ranges(), "level": self.maybe(self.level)},
            "spare_F": {"experiments": self.rows(self.experiment)},
            "spare_G": self.rounds(),
            "spare_J": {"results": self.rows(self.value)},
            "spare_P": {
                **{f"own_{key}": v for key, v in typed.items()},
                "pt_mean": self.value(),
                "pt_sd": self.level / 9,
                "pt_n": 6,
            },
        }


def random_document(seed):
    """A sound data document. Forty seeds in a row go through every basis and pair of routes."""
    return _Filler(seed).document(ROUTES[seed % len(ROUTES)])


def random_inputs(template, seed):
    """What the white cells hold."""
    return parse_document(random_document(seed), f"filling {seed}", template.revision)[1]
