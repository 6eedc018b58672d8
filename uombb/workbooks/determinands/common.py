"""What the register's columns share. Each formula first asks whether it has work, so that empty rows cost little."""

from uombb.model.phrases import BLANK, cases

CAPACITY = 500
IN_UNITS = "units"
ON_BASIS = "% or units"
CURRENT = "current"
COMPLETE = "complete"
NOT_CHECKED = "not checked"
LOW_RANGE, LOW_RANGE_ONLY = "low range", "low range only"
HAS_ERROR = "N([@errors])>0"


def unless_blank(column: str, formula: str) -> str:
    """`formula`, in a row where another calculated column shows something."""
    return cases((f'[@{column}]=""', BLANK), otherwise=formula)


def in_use(formula: str) -> str:
    """`formula`, in a row that has entries, none of them an error value."""
    return unless_blank("filled", formula)


def occurrences(value: str, column: str) -> str:
    """How often a value stands in a column. COUNTIF would take * and ? in it for wildcards."""
    return f"SUMPRODUCT(--([{column}]={value}))"
