"""Columns and counts that lists of results have in common.

A row's first calculated cell holds a number where the row is used, and otherwise the word for why it is not.
"""

from uombb.model.definition import INVALID, Input, Output
from uombb.model.definition import NOT_A_DATE as NOT_A_DATE
from uombb.model.definition import NOT_A_NUMBER as NOT_A_NUMBER
from uombb.model.definition import PART_FILLED as PART_FILLED
from uombb.model.phrases import BLANK, cases, is_date, quoted

EXCLUDED = "excluded"

DATE = Input("date", "Date", "date", prompt="The day of the analysis. It may be left blank.")
REASON = Input(
    "excluded",
    "Reason to exclude",
    "text",
    prompt="To leave this row out, say why. It stays visible, and is counted and reported.",
    span=1.5,
)
IS_EXCLUDED = ('TRIM([@excluded])<>""', quoted(EXCLUDED))


def used_result(*, excludable: bool = True) -> Output:
    """The number in a row's `result`, unless the row is excluded."""
    read = (("ISNUMBER([@result])", "[@result]"), ('[@result]=""', BLANK))
    branches = (IS_EXCLUDED, *read) if excludable else read
    return Output("used", "Value used", cases(*branches, otherwise=quoted(NOT_A_NUMBER)), "exact")


def day_used(used: str) -> Output:
    """The day of a row whose column `used` holds a number."""
    formula = cases(
        ('[@date]=""', BLANK),
        (is_date("[@date]"), cases((f"ISNUMBER([@{used}])", "INT([@date])"))),
        otherwise=quoted(NOT_A_DATE),
    )
    return Output("day", "Day used", formula, "date")


def count_of(column: str, *words: str) -> str:
    return "+".join(f"COUNTIF([{column}],{quoted(word)})" for word in words)


def faults_in(column: str) -> str:
    """How many rows a column marks as unusable."""
    return count_of(column, NOT_A_NUMBER, INVALID, PART_FILLED)


def different_days(column: str) -> str:
    distinct = f"SUMPRODUCT(--(FREQUENCY([{column}],[{column}])>0))"
    return cases((f"COUNT([{column}])>0", distinct), otherwise="0")
