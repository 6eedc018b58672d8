"""The register: one row for each determinand, matrix and range, with its columns in order."""

from uombb.common.cells import column_letters
from uombb.model.definition import ALWAYS, Block, Column, Output, Table
from uombb.model.phrases import cases, text_cases
from uombb.workbooks.determinands import entries, estimate, low_range, requirement, reviews, verdicts
from uombb.workbooks.determinands.common import CAPACITY
from uombb.workbooks.sources import blue_book

PRINTED_ROWS = 50

_WHITE_RUNS = (
    entries.SUBJECT,
    entries.DATES,
    (entries.PARAMETER, *entries.PASTED, *entries.DEPARTURES, *entries.RECORD),
)
_RUNS = [f"[@{run[0].key}:{run[-1].key}]" for run in _WHITE_RUNS]
# A pasted blank is empty text, which COUNTA would count.
_HAS_ENTRIES = "+".join(f"COUNTBLANK({run})" for run in _RUNS) + f"<{sum(map(len, _WHITE_RUNS))}"
# MAX passes an error value on, and skips text.
_ERRORS = f"IF(ISERROR(MAX({','.join(_RUNS)})),1,0)"
# Nothing else reads a row that holds an error value, so that it cannot spread to other rows or to the counts.
_IN_USE = (
    Output("errors", "Working: 1 for an error value", cases((_HAS_ENTRIES, _ERRORS)), "count"),
    Output("filled", "Row in use", text_cases(('[@errors]&""="0"', "yes")), "word"),
)

_FOR_A_REPORT = (*entries.SUBJECT, low_range.FORM, estimate.EXPANDED)
_PRINTED = (
    *_FOR_A_REPORT,
    *entries.DATES,
    *estimate.CHARACTERISTICS,
    *requirement.TARGET,
    *verdicts.PRINTED,
    reviews.COUNT,
)
_COLUMNS: tuple[Column, ...] = (
    *_PRINTED,
    verdicts.NEEDS,
    *_WHITE_RUNS[-1],
    *estimate.STANDARD,
    *low_range.RESULTS,
    verdicts.SHARE,
    *requirement.ASKED,
    *_IN_USE,
    *estimate.WORKING,
    *requirement.WORKING,
    *low_range.WORKING,
    *low_range.WORDS,
    *verdicts.WORKING,
    verdicts.LACKS,
    *reviews.WORKING,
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
    needed=ALWAYS,
    status="tally.status",
)


def letter_of(key: str) -> str:
    """The letter of a column that stands after the row number."""
    return column_letters([column.key for column in _COLUMNS].index(key) + 2)
