"""The opening sheet: how the register stands, and whose it is."""

from uombb.model.definition import ALWAYS, INCOMPLETE, MET, NOT_APPLICABLE, NOT_MET, Block, Input, Note, Output
from uombb.model.phrases import cases
from uombb.workbooks.determinands.checks import CHECKS, ROWS_TO_REVIEW, current_rows, first_row
from uombb.workbooks.determinands.common import NOT_CHECKED
from uombb.workbooks.opening import next_step, overall, text_input, to_review
from uombb.workbooks.sources import OUR_READING, REGULATIONS, blue_book
from uombb.workbooks.terms import REGULATION_INPUT

_STARTS = "[register.rows.starts]"

LABORATORY = Block(
    "laboratory",
    "The laboratory",
    (blue_book("A11"),),
    (
        Input("name", "Laboratory", "text", prompt="The laboratory whose register this is.", needed=ALWAYS),
        text_input("keeper", "Register kept by", "Who is responsible for it."),
        text_input("procedure", "Procedure", "The laboratory's procedure for estimating uncertainty."),
        REGULATION_INPUT,
        Input(
            "as_at",
            "Show the register as at",
            "date",
            prompt="Only rows that apply on this day are counted. Leave blank for the latest start date.",
        ),
        Output(
            "day",
            "Rows are current if they apply on",
            cases(
                ("ISNUMBER([as_at])", "INT([as_at])"),
                (f"COUNT({_STARTS})>0", f"MAX({_STARTS})"),
            ),
            "date",
            source=OUR_READING,
        ),
    ),
    needed=ALWAYS,
)


_NEXT = next_step(("[not_met]>0", first_row(NOT_MET)))


def _rows_that_are(key: str, label: str, word: str) -> Output:
    return Output(key, label, f'COUNTIF([register.rows.verdict],"{word}")', "count")


SUMMARY = Block(
    "summary",
    "Summary",
    (blue_book("A9, A11"),),
    (
        Output(
            "compliance",
            "The checks below are",
            overall(CHECKS),
            "verdict",
            prominent=True,
        ),
        to_review(CHECKS),
        Output("next", "Still to do", _NEXT, "prose"),
        _rows_that_are("met", "Current rows that pass", MET),
        _rows_that_are("not_met", "Current rows that fail", NOT_MET),
        _rows_that_are("incomplete", "Current rows that are incomplete", INCOMPLETE),
        Output("rows_to_review", "Current rows with something to review", ROWS_TO_REVIEW, "count"),
        Output("not_checked", "Current rows whose data were not checked", current_rows("data", NOT_CHECKED), "count"),
        _rows_that_are("not_current", "Rows that have ended or not begun", NOT_APPLICABLE),
        Output(
            "missing",
            "Regulated parameters with no current row",
            'COUNTIF([coverage.rows.count],"<1")',
            "count",
            source=REGULATIONS,
        ),
        Note("", "key"),
    ),
    tint="result",
)

MISSING = Block(
    "missing",
    "Regulated parameters with no current row",
    (REGULATIONS,),
    (
        Output(
            "names",
            "A laboratory need not measure them all",
            cases(("[summary.missing]>0", 'LEFT([coverage.names],LEN([coverage.names])-2)&"."')),
            "prose",
            lines=9,
        ),
    ),
)
