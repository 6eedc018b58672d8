"""Invented workbooks for measurements."""

import random
from datetime import date, timedelta

from uombb.document.parse import parse_document
from uombb.generation.filling import workbook_bytes

DAYS = 365


def year_of_controls(seed: int) -> bytes:
    """A calculations workbook with a dated control result for every day of a year. Each seed has its own level."""
    chance = random.Random(seed)
    level = round(chance.uniform(8, 12), 2)
    results = [
        {
            "date": date(2025, 1, 1) + timedelta(day),
            "result": round(chance.gauss(level, 0.4), 3),
            "analyst": f"A{day % 5}",
        }
        for day in range(DAYS)
    ]
    routes = {"basis": "relative", "precision_route": "matrix_control", "bias_route": "one_crm"}
    document = {
        "kind": "calculations",
        "method": {"determinand": f"Invented {seed}", "parameter": "Lead", **routes},
        "L": {"results": results},
        "A": {"source": "L"},
        "D1": {"source": "L"},
        "M": {"materials": [{"certified": level, "half_width": 0.3, "divisor": 2}]},
    }
    return workbook_bytes(*parse_document(document, "An invented workbook"))
