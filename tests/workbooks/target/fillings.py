"""Fillings of the target workbook: stated ones, and seeded random ones over every route. All are invented."""

import random

from tests.support.spoiling import spoilt_at
from tests.support.workbooks import Filling

ROUTES = ("defined", "performance", "interval", "risk", "proficiency")
ROUTES += ("reproducibility", "crm", "trend", "transfer", "range")


def filled(**blocks):
    return Filling.of({"kind": "target", **blocks, "method": {"determinand": "Invented", **blocks.get("method", {})}})


def points(*rows):
    """Rows of block J, each a level and then its studies."""
    return [dict(zip(("level", "u1", "u2", "u3"), row, strict=False)) for row in rows]


class _Filler(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.level = self.choice([1e-6, 0.01, 0.73, 5, 300, 1e6])

    def pick(self, *values):
        return self.choice(values)

    def share(self, low, high):
        return float(f"{self.level * self.uniform(low, high):.3g}")

    def either(self, key, most=0.3):
        share = self.share(most / 10, most)
        return self.pick({key: share}, {f"{key}_pct": round(100 * share / self.level, 1)})

    def df(self):
        return self.pick(None, None, 1, 4, 11.6, 50, 333, 10_000)

    def risk(self):
        side, value = self.pick("maximum", "minimum"), self.pick("true", "measured")
        return {
            "case": f"{side}_{value}",
            "limit": self.level,
            "threshold": self.share(1.1, 2) if side == "maximum" else self.share(0.1, 0.9),
            "guard_band": self.pick(True, False),
            "confidence_pct": self.pick(None, 60, 99, 99.99),
            "df": self.df(),
        }

    def points(self):
        scales = self.sample([0.1, 0.5, 1, 2, 5, 7, 10, 20, 30, 40, 50, 60], self.pick(1, 4, 12))
        return points(*([self.level * scale, *self.sample(range(5, 80), self.pick(1, 3))] for scale in scales))

    def routes(self):
        return {
            "defined": {**self.either("target"), "regulatory": self.pick(None, True, False)},
            "performance": {
                **self.either("precision"),
                **self.either("trueness"),
                "precision_as": self.pick("sd", "twice_sd", "duplicate_range", "lod_3", "lod_3_3", "loq"),
                "divisor": self.pick(None, None, 3.6),
                "conditions": self.pick(None, "intermediate", "repeatability"),
                "distribution": self.pick(None, "normal", "rectangular", "triangular"),
            },
            "interval": {"lowest": self.share(-1, 0.9), "highest": self.share(1, 2)},
            "risk": self.risk(),
            "proficiency": self.either("sd"),
            "reproducibility": {
                **self.either("precision"),
                **self.pick({}, self.either("bias")),
                "precision_as": self.pick(None, "sd", "limit", "repeatability"),
                "df": self.df(),
            },
            "crm": {
                "certified": self.share(0.15, 6),
                "tolerance": self.share(0.1, 0.3),
                "uncertainty": self.pick(None, self.share(0, 0.09)),
                "k": self.pick(None, 2.57),
            },
            "trend": {**self.either("difference"), "k": self.pick(None, 4.03)},
            "transfer": {**self.either("target"), "factor": self.pick(None, 2), "justification": self.pick(None, "So")},
            "range": {"form": self.pick(None, "relative", "absolute"), "points": self.points()},
        }

    def document(self, first):
        routes = self.routes()
        return {
            **{name: routes[name] for name in ROUTES[first:] if name == ROUTES[first] or self.random() < 0.4},
            "method": {
                "units": "µg/l",
                "level": self.pick(None, *[self.level] * 5),
                "route": self.pick(*[None] * 6, self.choice(ROUTES)),
                "route_reason": self.pick(None, "Agreed"),
            },
            "estimate": {
                **self.either("expanded", 0.6),
                "k": self.pick(None, None, 1, 2.57),
                "df": self.df(),
                "allowance": self.pick(None, True, False),
            },
            "replication": {
                **self.either("repeatability", 0.2),
                **self.either("between_days", 0.1),
                "replicates": self.pick(None, 3),
                "days": self.pick(None, 2),
            },
        }


def sound(seed):
    """Ten seeds in a row give each route its turn as the best."""
    return filled(**_Filler(seed).document(seed % len(ROUTES)))


def spoilt(seed):
    """A sound filling with blanks, zeros, negatives, equal values and text where none belong."""
    filling, chance = sound(seed), random.Random(seed)
    layout, inputs = filling.template.layout, filling.inputs
    keys = chance.sample(sorted(inputs), chance.choice([1, 2, 6])) + chance.sample(sorted(layout.inputs), seed % 7)
    equal = chance.choice([1.0, 5.0])
    spoilers = [None, None, 0.0, -1.0, equal, equal, 1e-12, 1e15, "<0.05", "30", " ", "*"]
    return spoilt_at(filling, keys, spoilers, chance)
