"""The OSPAR JAMP guidelines: their equations as plain functions, and what an ospar workbook should hold."""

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
from uombb.reference.ospar.workbook import account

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
