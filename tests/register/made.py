"""Verifications made without files, for tests of what is done with them."""

import hashlib
import json
from pathlib import Path

from tests.workbooks.determinands.rows import LEAD, document
from uombb.catalogue.kinds import template_for
from uombb.common.cells import cell_name
from uombb.document.parse import parse_document
from uombb.register.table import ROWS, Register
from uombb.verification.codes import all_codes
from uombb.verification.findings import Verification


def calculations(sd=0.3, mean=10.4, **method):
    """Invented, and compliant. s_Rw is 3 %, b is 4 % and u_Cref is 1 %; s/√n is 0.5 % and U is 2√26.25."""
    return {
        "kind": "calculations",
        "method": {
            "determinand": "Lead",
            "parameter": "Lead",
            "basis": "relative",
            "precision_route": "matrix_control",
            "bias_route": "one_crm",
            **dict.fromkeys(("analytical_system", "calculation", "matrix_interference"), "As in the procedure"),
            "valid_range": "any",
            "stage": "ns30",
            "data_from": "2025-03-01",
            "data_to": "2025-12-31",
            **method,
        },
        "A": {"n": 61, "mean": 10, "sd": sd},
        "D1": {"n": 16, "mean": mean, "sd": mean / 50},
        "M": {"materials": [{"certified": 10, "half_width": 0.2, "divisor": 2}]},
        "N": {"lowest_measurable": 0.5},
    }


def case(number):
    """One of the invented data documents in `cases/`."""
    [path] = (Path(__file__).parent / "cases").glob(f"{number}-*.json")
    return json.loads(path.read_text(encoding="utf-8"))


def verified(data, path, findings=()):
    template, inputs = parse_document(data, path)
    digest = hashlib.sha256(repr(data).encode()).hexdigest()
    return Verification(path, digest, findings, stamp=template.stamp, inputs=inputs, standard=template.revision)


def register(*rows, **options):
    return Register.of(*parse_document(document(*rows, **options), "test"))


def named(findings):
    names = {code.code: name for name, code in all_codes().items()}
    return [names[finding.code] for finding in findings]


def cell(column, number):
    placed = template_for("determinands").layout.field(ROWS + column)
    return cell_name(placed.row + number - 1, placed.column)


SOURCE = verified(calculations(), "a/lead.xlsx")
ROW = LEAD | {"range": "any"}
ROW |= {"bias_route": "one_crm", "bias": 4, "u_mean": 0.5, "u_reference": 1, "df_precision": 60, "df_bias": 15}
COLLECTED = ROW | {"source_verdict": "met", "source": "lead.xlsx", "sha256": SOURCE.sha256}
