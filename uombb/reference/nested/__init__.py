"""The QC-based nested approach: its equations as plain functions, and what a nested workbook should hold."""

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
from uombb.reference.nested.workbook import account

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
