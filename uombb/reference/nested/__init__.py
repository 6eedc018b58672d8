"""The QC-based nested approach: its equations as plain functions, and what a nested workbook should hold."""

from uombb.reference.cells.entries import Entries, FieldValues
from uombb.reference.nested.equations import (
    Interval,
    Routine,
    back_out,
    deviation,
    recoveries,
    relative_difference,
    routine,
    spread,
    standard_uncertainty,
)
from uombb.standards.revision import Revision

__all__ = [
    "Interval",
    "Routine",
    "account",
    "back_out",
    "deviation",
    "recoveries",
    "relative_difference",
    "routine",
    "spread",
    "standard_uncertainty",
]


def account(document: Entries, revision: Revision) -> FieldValues:
    """Return the value that each calculated field of a nested workbook should hold, by its key."""
    from uombb.reference.cells.nested import expected_values  # It is built on this package.

    return expected_values(document, revision)
