"""The OSPAR JAMP guidelines: their equations as plain functions, and what an ospar workbook should hold."""

from uombb.reference.cells.entries import Entries, FieldValues
from uombb.reference.ospar.equations import (
    counts_for_d,
    counts_for_v,
    d_from_control,
    d_from_duplicates,
    d_from_lod,
    d_from_references,
    expanded_uncertainty,
    merge,
    three_figures,
    v_from_control,
    v_from_duplicates,
    v_from_references,
)
from uombb.standards.revision import Revision

__all__ = [
    "account",
    "counts_for_d",
    "counts_for_v",
    "d_from_control",
    "d_from_duplicates",
    "d_from_lod",
    "d_from_references",
    "expanded_uncertainty",
    "merge",
    "three_figures",
    "v_from_control",
    "v_from_duplicates",
    "v_from_references",
]


def account(document: Entries, revision: Revision) -> FieldValues:
    """Return the value that each calculated field of an ospar workbook should hold, by its key."""
    from uombb.reference.cells.ospar import expected_values  # It is built on this package.

    return expected_values(document, revision)
