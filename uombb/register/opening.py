"""From a verified workbook to a register. A calculations workbook is a register of one row."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from uombb.accounts import reference
from uombb.catalogue import template_of
from uombb.cells import Value
from uombb.errors import UombbError
from uombb.files import PathLike
from uombb.model.template import FieldValue, Inputs
from uombb.register.table import KIND, Register, up_to_date
from uombb.standards.revision import Revision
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
    cells = row_from(inputs, reference(template, inputs))
    cells |= {"source": file_name(verification.path), "sha256": verification.sha256}
    laboratory = inputs.get("method.laboratory")
    return Register.from_rows(revision, [cells], {} if laboratory is None else {"laboratory.name": laboratory})


def why_unsound(verification: Verification) -> str:
    """The first of a workbook's errors, and how many more there are."""
    first, *others = [finding for finding in verification.findings if finding.severity == "error"]
    place = f" at {first.sheet}!{first.cell}" if first.sheet and first.cell else ""
    more = f" It has {len(others)} more error{'s' * (len(others) > 1)}." if others else ""
    return f"{first.code}{place}: {first.message}{more}"


def open_register(path: PathLike, revisions: Sequence[Revision], kinds: Sequence[str] = (KIND,)) -> Register:
    """The register in one workbook, which must pass verification."""
    from uombb.batch import verify  # It calls on this package to review a batch.

    wanted = f"Give one {' or '.join(kinds)} workbook."
    if Path(path).is_dir():
        raise UombbError(f"{path} is a folder. {wanted}")
    verification, *others = verify(path, revisions=revisions, jobs=1)
    if others:
        raise UombbError(f"{path} holds several workbooks. {wanted}")
    if not verification.readable:
        raise UombbError(f"{path} cannot be used. {why_unsound(verification)}")
    register = register_in(verification) if verification.kind in kinds else None
    if register is None:
        raise UombbError(f"{path} is a workbook of the kind '{verification.kind}'. {wanted}")
    if verification.status != "pass":
        raise UombbError(
            f"{path} fails verification, so its figures are not used. {why_unsound(verification)} "
            "See all its faults with uombb verify, and mend them or use uombb repair."
        )
    return register
