"""From a verified workbook to a register. A calculations workbook is a register of one row."""

import re
from collections.abc import Mapping
from textwrap import shorten

from uombb.catalogue.templates import template_of
from uombb.common.cells import Value
from uombb.generation.expected_values import reference_values
from uombb.model.template import FieldValue, Inputs
from uombb.reference.cells.entries import number
from uombb.register.table import KIND, Register, up_to_date
from uombb.verification.codes import all_codes
from uombb.verification.findings import Verification
from uombb.workbooks.terms import BIAS_TERMS, PRECISION_TERMS

CALCULATIONS = "calculations"

_LONGEST_OBJECTIONS = 2000
_COPIED = (
    *("determinand", "matrix", "parameter", "applies_from", "applies_to"),
    *("level_of_interest", "target_pct", "target", "regulation"),
)


def file_name(path: str) -> str:
    """The last part of a path of any system."""
    return re.split(r"[\\/]", path)[-1]


def row_from(inputs: Inputs, values: Mapping[str, FieldValue]) -> dict[str, Value]:
    """Return the register's row for a calculations workbook: its two summary rows, and what it says of the method.

    `values` are the reference's, which has no words for the objections.
    """
    reasons = (inputs.get(f"method.{key}") for key in ("target_reason", "k_reason"))
    row = {
        **{key: inputs.get(f"method.{key}") for key in _COPIED},
        **{term.key: values[f"precision_summary.{term.key}"] for term in PRECISION_TERMS},
        **{term.key: values[f"bias_summary.{term.key}"] for term in BIAS_TERMS if term.key != "objections"},
        "range": inputs.get("method.valid_range"),
        "units": values["regulation.units"],
        "reason": " ".join(str(reason) for reason in reasons if reason is not None) or None,
        "data_to": values["checks.last"],
    }
    return {key: cell for key, cell in row.items() if cell is not None and not isinstance(cell, list)}


def _objections(verification: Verification) -> str:
    """Return what the verifier found not met, incomplete or to review, in its own sentences."""
    groups = {
        heading: [
            each.found or each.message.removeprefix(f"{heading}: ")
            for each in verification.findings
            if each.code == all_codes()[name].code and each.severity != "note"
        ]
        for heading, name in (("Not met", "check-not-met"), ("Incomplete", "check-incomplete"))
    }
    groups["To review"] = list(verification.to_review)
    text = " ".join(f"{heading}: {' '.join(dict.fromkeys(found))}" for heading, found in groups.items() if found)
    return shorten(text, _LONGEST_OBJECTIONS, placeholder=" …")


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
    cells["to_review"] = float(max(number(cells.get("to_review")) or 0, len(verification.to_review)))
    if objections := _objections(verification):
        cells["objections"] = objections
    laboratory = inputs.get("method.laboratory")
    return Register.from_rows(revision, [cells], {} if laboratory is None else {"laboratory.name": laboratory})
