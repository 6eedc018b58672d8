"""Reading a register from a file, which is verified first."""

from collections.abc import Sequence
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.register.opening import register_in
from uombb.register.review import REVIEWERS
from uombb.register.table import KIND, Register
from uombb.standards.revision import Revision
from uombb.verification.batch.running import Settings, verify_paths
from uombb.verification.findings import Verification


def why_unsound(verification: Verification) -> str:
    """The first of a workbook's errors, and how many more there are."""
    first, *others = [finding for finding in verification.findings if finding.is_fault]
    place = f" at {first.sheet}!{first.cell}" if first.sheet and first.cell else ""
    more = f" It has {len(others)} more error{'s' * (len(others) > 1)}." if others else ""
    return f"{first.code}{place}: {first.message}{more}"


def open_register(path: PathLike, revisions: Sequence[Revision], kinds: Sequence[str] = (KIND,)) -> Register:
    """The register in one workbook, which must pass verification."""
    wanted = f"Give one {' or '.join(kinds)} workbook."
    if Path(path).is_dir():
        raise UombbError(f"{path} is a folder. {wanted}")
    verification, *others = verify_paths(path, Settings(revisions=tuple(revisions), reviewers=REVIEWERS), jobs=1)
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
