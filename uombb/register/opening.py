"""From a verified workbook to a register. A calculations workbook is a register of one row."""

import re
from collections.abc import Mapping

from uombb.catalogue.templates import template_of
from uombb.common.cells import Value
from uombb.generation.expected_values import reference_values
from uombb.model.template import FieldValue, Inputs
from uombb.register.table import KIND, Register, up_to_date
from uombb.verification.findings import Verification
from uombb.workbooks.terms import BIAS_TERMS, PRECISION_TERMS

CALCULATIONS = "calculations"

_COPIED = (
    *("determinand", "matrix", "parameter", "applies_from", "applies_to"),
    *("level_of_interest", "target_pct", "target", "regulation"),
)


def file_name(path: str) -> str:
    """The last part of a path of any system."""
    return re.split(r"[\\/]", path)[-1]


def row_from(inputs: Inputs, account: Mapping[str, FieldValue]) -> dict[str, Value]:
    """The row of the register for a calculations workbook: its two summary rows, and what it says of the method."""
    reasons = (inputs.get(f"method.{key}") for key in ("target_reason", "k_reason"))
    row = {
        **{key: inputs.get(f"method.{key}") for key in _COPIED},
        **{term.key: account[f"precision_summary.{term.key}"] for term in PRECISION_TERMS},
        **{term.key: account[f"bias_summary.{term.key}"] for term in BIAS_TERMS},
        "range": inputs.get("method.valid_range"),
        "units": account["regulation.units"],
        "reason": " ".join(str(reason) for reason in reasons if reason is not None) or None,
        "data_to": account["checks.last"],
    }
    return {key: cell for key, cell in row.items() if cell is not None and not isinstance(cell, list)}


def register_in(verification: Verification) -> Register | None:
    """What a determinands or a calculations workbook holds. Any other gives None."""
    stamp, revision = verification.stamp, verification.standard
    if stamp is None or revision is None or stamp.kind not in (KIND, CALCULATIONS):
        return None
    issued = template_of(stamp.kind, stamp.version, revision)
    if stamp.kind == KIND:
        return Register.of(issued, verification.inputs)
    template, inputs = up_to_date(issued, verification.inputs)
    cells = row_from(inputs, reference_values(template, inputs))
    cells |= {"source": file_name(verification.path), "sha256": verification.sha256}
    laboratory = inputs.get("method.laboratory")
    return Register.from_rows(revision, [cells], {} if laboratory is None else {"laboratory.name": laboratory})
