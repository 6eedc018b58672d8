"""Parse and recompute spreadsheet formulas with the `formulas` library. Knows no chemistry."""

from uombb.engine.limits import Failure
from uombb.engine.program import Program, Recalculation, recalculate
from uombb.engine.relative import canonical
from uombb.engine.tokens import (
    Reference,
    functions_used,
    names_used,
    references,
    rewrite_references,
    text_at,
)

__all__ = [
    "Failure",
    "Program",
    "Recalculation",
    "Reference",
    "canonical",
    "functions_used",
    "names_used",
    "recalculate",
    "references",
    "rewrite_references",
    "text_at",
]
