"""Invented rows for tests of the register."""

import random
from datetime import date, timedelta

from tests.support.workbooks import Filling
from uombb.catalogue.kinds import template_for
from uombb.common.cells import Address, CellError, date_to_serial
from uombb.register.table import ROWS

# u_c is 5 and U is 10, from 3, 4 and 5.
LEAD = {
    "determinand": "Lead",
    "parameter": "Lead",
    "units": "µg/l",
    "applies_from": "2026-01-01",
    "basis": "relative",
    "level": 10,
    "precision_route": "matrix_control",
    "u_control": 3,
    "loq": 0.5,
    "bias_route": "recovery",
    "bias": 3.2,
    "u_reference": 2.4,
}
# U is 0.1.
PH = LEAD | {
    "determinand": "pH",
    "parameter": "Hydrogen ion (pH)",
    "units": None,
    "basis": "absolute",
    "level": 7,
    "u_control": 0.03,
    "loq": None,
    "bias": 0.032,
    "u_reference": 0.024,
}
# U is 0.2.
LOW_LEAD = LEAD | {"basis": "absolute", "level": 1, "u_control": 0.06, "bias": 0.064, "u_reference": 0.048}

# U is 10 % at 100, where s0 is 3: so s1 is 4 %, and U at 3 × LoQ, 56.25, is 2√(3² + 2.25²) = 7.5.
IRON = LEAD | {"determinand": "Iron", "parameter": None, "level": 100, "loq": 18.75, "low_sd": 3}

_PARAMETERS = [
    (None, None),
    (None, "mg/l"),
    ("Lead", "µg/l"),
    ("lead", "mg/L"),
    ("Lead", "µmol/l"),
    ("Nitrate", "mg N/l"),
    ("Colour", "Hazen"),
    ("Hydrogen ion (pH)", None),
    ("Hydrogen ion (pH)", "pH"),
    ("Benzo(a)pyrene", "ng/l"),
    ("Other pesticides (each)", "ppb"),
    ("Sum of PFAS (20)", None),
    ("Total organic carbon", None),
    ("Acrylamide", None),
]
_REGULATIONS = ["England and Wales", "EU 2020/2184", "Northern Ireland", "ireland"]
_PRECISION = {
    "matrix control": ["u_control"],
    "synthetic control": ["u_control", "u_range"],
    "unstable control": ["u_range", "u_batch"],
    "validation": ["u_control"],
}
_BIAS = {
    "one CRM": ["bias", "u_mean", "u_reference"],
    "several CRMs": ["bias", "u_reference"],
    "Recovery": ["bias", "u_reference"],
    "proficiency": ["bias", "u_reference"],
    "no bias": [],
}
_SPOILERS = [None, None, "", 0.0, 0.0, -1.0, 1.0, 2.5, 20260101.0, "<0.05", "30", "0", " ", "*", "invalid"]
_ERROR_VALUES = [CellError("#N/A"), CellError("#REF!")]


def document(*rows, revision="282", **laboratory):
    return {"kind": "determinands", "revision": revision, "laboratory": laboratory, "register": {"rows": list(rows)}}


def filled(*rows, **options):
    return Filling.of(document(*rows, **options))


def faults(case, sheets):
    """The register's formulas that show an error value, and all cells that depart from the reference."""
    formulas = (Address("determinands", *position) for position in case.template.blank["determinands"].formulas)
    spoilt = [cell for cell in formulas if isinstance(sheets[cell.sheet].get((cell.row, cell.column)), CellError)]
    return spoilt + case.departures(sheets)


def _random_row(chance):
    def maybe(value, odds=0.5):
        return value if chance.random() < odds else None

    def day():
        return date_to_serial(date(2025, 1, 1) + timedelta(90 * chance.randrange(5))) + chance.choice([0, 0, 0.5])

    level = chance.choice([1e-6, 0.01, 0.5, 7, 10, 10, 1e3, 1e6])
    parameter, units = chance.choice(_PARAMETERS)
    precision, bias = chance.choice(sorted(_PRECISION)), chance.choice(sorted(_BIAS))
    size = chance.choice([0, 1, 1, 1, level / 100])
    return {
        "determinand": chance.choice([f"D{chance.randrange(40)}", "Lead", " lead ", "L*"]),
        "matrix": maybe("Tap"),
        "range": maybe(chance.choice(["1 to 5", "1  TO 5", "5 to 50"])),
        "units": units,
        "parameter": parameter,
        "applies_from": maybe(day(), 0.8),
        "applies_to": maybe(day(), 0.2),
        "basis": chance.choice(["relative", "absolute"]),
        "level": maybe(float(level), 0.8),
        "precision_route": precision,
        "bias_route": bias,
        **{key: size * round(chance.uniform(0, 12), 2) for key in _PRECISION[precision] + _BIAS[bias]},
        **{key: maybe(chance.choice([1.0, 2.5, 5.0, 60.0]), 0.8) for key in ("df_precision", "df_bias")},
        "loq": maybe(level / chance.choice([2, 20, 20]), 0.8),
        "low_sd": maybe(level / chance.choice([10, 200])),
        "loq_factor": maybe(10.0),
        "u_further": maybe(1.5, 0.2),
        "k": maybe(chance.choice([1.0, 2.0, 2.57, 3.0])),
        "source_verdict": maybe(chance.choice(["met", "Met", "not met", "incomplete"])),
        "to_review": maybe(chance.choice([0.0, 0.0, 2.0])),
        "level_of_interest": maybe(float(level), 0.2),
        "target_pct": maybe(chance.choice([20.0, 55.0, 90.0]), 0.2),
        "target": maybe(level / 4, 0.15),
        "reason": maybe("Agreed"),
        "regulation": maybe(chance.choice(_REGULATIONS), 0.3),
    }


def random_filling(seed, count, hostile, error_values=True):
    """Rows over every route. Hostile ones have blanks, zeros, negatives, text and error values where none belong."""
    chance, template = random.Random(seed), template_for("determinands", "276" if seed % 2 else "282")
    keys = [key.removeprefix(ROWS) for key in template.layout.inputs if key.startswith(ROWS)]
    rows = [_random_row(chance) if chance.random() < 0.97 else {} for _ in range(count)]
    spoilers = _SPOILERS + _ERROR_VALUES * error_values
    for row in chance.sample(rows, 2 * count // 3) if hostile else ():
        row |= {key: chance.choice(spoilers) for key in chance.sample(keys, chance.choice([1, 1, 2, 6]))}
    inputs = {ROWS + key: [row.get(key) for row in rows] for key in keys}
    inputs["laboratory.regulation"] = [None, "EU 2020/2184", "Northern Ireland", "Scotland" if hostile else None][
        seed % 4
    ]
    inputs["laboratory.as_at"] = [None, date_to_serial(date(2025, 6, 30)), "soon" if hostile else None][seed % 3]
    return Filling(template, inputs)
