"""The register: one row for each determinand, matrix and range, with its columns in order."""

from uombb.common.cells import column_letters
from uombb.model.definition import Block, Column, Output, Table
from uombb.model.phrases import text_cases
from uombb.workbooks.determinands import entries, estimate, requirement, verdicts
from uombb.workbooks.determinands.common import CAPACITY
from uombb.workbooks.sources import blue_book

PRINTED_ROWS = 50

_WHITE_RUNS = (
    entries.SUBJECT,
    entries.DATES,
    (entries.PARAMETER, *entries.COMPONENTS, *entries.DEPARTURES, *entries.RECORD),
)
# A pasted blank is empty text, which COUNTA would count.
_BLANKS = "+".join(f"COUNTBLANK([@{run[0].key}:{run[-1].key}])" for run in _WHITE_RUNS)
_FILLED = Output(
    "filled", "Working: row in use", text_cases((f"{_BLANKS}<{sum(map(len, _WHITE_RUNS))}", "yes")), "word"
)

_FOR_A_REPORT = (*entries.SUBJECT, *estimate.REPORTED)
_PRINTED = (*_FOR_A_REPORT, *entries.DATES, *estimate.CHARACTERISTICS, *requirement.TARGET, *verdicts.AGAINST_TARGETS)
_COLUMNS: tuple[Column, ...] = (
    *_PRINTED,
    *verdicts.OVERALL,
    *_WHITE_RUNS[-1],
    *estimate.STANDARD,
    *estimate.LOW_RANGE,
    verdicts.SHARE,
    *requirement.ASKED,
    _FILLED,
    *estimate.WORKING,
    *requirement.WORKING,
    *verdicts.WORKING,
)

REGISTER = Block(
    "register",
    "The register",
    (blue_book("A11, A12.2"),),
    (
        Table(
            "rows",
            "Estimates",
            CAPACITY,
            _COLUMNS,
            number_after=len(_FOR_A_REPORT),
            frozen_columns=1,
            printed_columns=len(_PRINTED) + 1,
            printed_rows=PRINTED_ROWS,
        ),
    ),
)


def letter_of(key: str) -> str:
    """The letter of a column that stands after the row number."""
    return column_letters([column.key for column in _COLUMNS].index(key) + 2)
