"""The opening sheet: how the register stands, whose it is, and its checks."""

from uombb.model.definition import INCOMPLETE, MET, NOT_APPLICABLE, NOT_MET, Block, Check, Input, Note, Output
from uombb.model.phrases import cases, quoted, text_cases
from uombb.workbooks.determinands.verdicts import dates_in, too_late
from uombb.workbooks.opening import overall, text_input
from uombb.workbooks.sources import LOQ_REGULATION, OUR_READING, REGULATIONS, blue_book
from uombb.workbooks.terms import REGULATION_INPUT

_STARTS = "[register.rows.applies_from]"
_NONE_COUNTED = "SUM([summary.met],[summary.not_met],[summary.incomplete])=0"

LABORATORY = Block(
    "laboratory",
    "The laboratory",
    (blue_book("A11"),),
    (
        text_input("name", "Laboratory", "The laboratory whose register this is."),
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
                (f"{dates_in(_STARTS)}>0", f"INT(LARGE({_STARTS},{too_late(_STARTS)}+1))"),
            ),
            "date",
            source=OUR_READING,
        ),
    ),
)


def _counted(condition: str) -> str:
    """Whether any row that counts meets a condition on its columns."""
    return f'SUMPRODUCT(([register.rows.verdict]<>"{NOT_APPLICABLE}")*({condition}))>0'


def _worst_of(column: str) -> str:
    cells = f"[register.rows.{column}]"
    return text_cases(
        (_counted(f'{cells}="{NOT_MET}"'), NOT_MET),
        (f"OR({_NONE_COUNTED},{_counted(f'{cells}={quoted(INCOMPLETE)}')})", INCOMPLETE),
        otherwise=MET,
    )


def _incomplete_if(condition: str) -> str:
    return text_cases((f"OR({_NONE_COUNTED},{condition})", INCOMPLETE), otherwise=MET)


CHECKS = (
    Check(
        "entries",
        "Every current row can be read, has its components, and is listed once",
        _incomplete_if("[laboratory.invalid]>0," + _counted('[register.rows.fault]<>""')),
        blue_book("A12.2"),
        "Fill in the rows, and do what their column 'Still to do' asks.",
    ),
    Check(
        "dated",
        "Every row has the date from which it applies",
        _incomplete_if(f'{dates_in(_STARTS)}<COUNTIF([register.rows.filled],"yes")'),
        blue_book("A11"),
        "Give each estimate the date from which it applies.",
    ),
    Check(
        "rules",
        "Every current row uses allowed routes, and explains any departure",
        _worst_of("rules"),
        blue_book("A6.2, A7, A9"),
        "Estimate the bias of every method. Give the reason for another level, target or coverage factor.",
    ),
    Check(
        "target",
        "Every current U is within its target",
        _worst_of("u_verdict"),
        blue_book("A9"),
        "Each row needs a U and a target. A method that misses its target is not to be used for compliance.",
    ),
    Check(
        "loq",
        "Every current LoQ is within its limit",
        _worst_of("loq_verdict"),
        LOQ_REGULATION,
        "Give each regulated parameter its LoQ, from a method that is sensitive enough.",
    ),
)

CHECKLIST = Block(
    "checks",
    "Checks",
    (blue_book("A9 to A12"),),
    CHECKS,
    note="The rules on the data behind each estimate are checked in its calculations workbook.",
)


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
        _rows_that_are("met", "Current rows that pass", MET),
        _rows_that_are("not_met", "Current rows that fail", NOT_MET),
        _rows_that_are("incomplete", "Current rows that are incomplete", INCOMPLETE),
        _rows_that_are("not_current", "Rows that have ended or not begun", NOT_APPLICABLE),
        Output(
            "missing",
            "Regulated parameters with no current row",
            'COUNTIF([coverage.rows.count],"<1")',
            "count",
            source=REGULATIONS,
        ),
        Output(
            "missing_names",
            "They are",
            cases(("[missing]>0", 'LEFT([coverage.names],LEN([coverage.names])-2)&"."')),
            "prose",
            lines=9,
        ),
        Note("", "key"),
    ),
    tint="result",
)
