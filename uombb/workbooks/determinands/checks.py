"""The checks on the register as a whole. Each is met only when every current row has been seen to pass it."""

from dataclasses import replace

from uombb.model.definition import INCOMPLETE, MET, NOT_APPLICABLE, NOT_MET, TO_REVIEW, Block, Check, Output, Source
from uombb.model.phrases import cases, quoted, text_cases
from uombb.workbooks.determinands.common import NOT_CHECKED
from uombb.workbooks.sources import LOQ_REGULATION, OUR_CHECK, OUR_READING, blue_book
from uombb.workbooks.status import COMPLETE, status

_IS_CURRENT = f'([register.rows.verdict]<>"")*([register.rows.verdict]<>"{NOT_APPLICABLE}")'
_NO_ROWS = ("[tally.current]=0", quoted("The register has no current row."))


def current_rows(column: str, *words: str) -> str:
    """How many current rows have one of these words in a column."""
    tests = "+".join(f"([register.rows.{column}]={quoted(word)})" for word in words)
    return f"SUMPRODUCT({_IS_CURRENT}*({tests}))"


def first_row(verdict: str) -> str:
    """What the first row with this verdict still needs."""
    place = f'MATCH("{verdict}",[register.rows.verdict],0)'
    return f'"Row no. "&({place}-1)&": "&INDEX([register.rows.needs],{place})&"."'


_STATUS = cases(
    ("[current]=0", quoted("Add a current row.")),
    ("[summary.incomplete]>0", first_row(INCOMPLETE)),
    ("[undated]>0", quoted("Give every row the date from which it applies.")),
    otherwise=quoted(COMPLETE),
)


def _count(key: str, label: str, formula: str) -> Output:
    return Output(key, label, formula, "count", source=OUR_CHECK)


def _tallies(key: str, subject: str, column: str, passing: str = NOT_APPLICABLE) -> tuple[Output, ...]:
    return (
        _count(f"{key}_failed", f"{subject}: rows that fail", current_rows(column, NOT_MET)),
        _count(
            f"{key}_open",
            f"{subject}: rows that cannot be judged",
            f"[current]-[{key}_failed]-{current_rows(column, MET, passing)}",
        ),
    )


TALLY = Block(
    "tally",
    "Counts behind the checks",
    (OUR_CHECK,),
    (
        _count("current", "Current rows", f"SUMPRODUCT({_IS_CURRENT})"),
        _count("faulty", "Current rows with a fault", f"[current]-{current_rows('fault', '')}"),
        _count("undated", "Rows with no first day", "COUNT([register.rows.errors])-COUNT([register.rows.starts])"),
        *_tallies("rules", "Rules and reasons", "rules"),
        *_tallies("target", "Target for U", "u_verdict"),
        *_tallies("loq", "Limit on LoQ", "loq_verdict"),
        *_tallies("data", "Calculations workbooks", "data", NOT_CHECKED),
        status(_STATUS),
    ),
)


def _of_current(count: str) -> str:
    return f'{count}&" of "&[tally.current]&IF([tally.current]=1," current row"," current rows")'


def _every_row(key: str, label: str, failing: str, source: Source, advice: str) -> Check:
    """A check on one column of verdicts. `failing` says what is wrong with a row that is not met."""
    failed, unjudged = f"[tally.{key}_failed]", f"[tally.{key}_open]"
    verdict = text_cases((f"{failed}>0", NOT_MET), (f"AND([tally.current]>0,{unjudged}=0)", MET), otherwise=INCOMPLETE)
    found = cases(
        _NO_ROWS,
        (f"{failed}>0", f'"In "&{_of_current(failed)}&", {failing}."'),
        (f"{unjudged}>0", f'{_of_current(unjudged)}&" cannot be judged yet."'),
    )
    return Check(key, label, verdict, source, advice, found=found)


def _none_of(count: str, otherwise: str = INCOMPLETE) -> str:
    return text_cases((f"AND([tally.current]>0,{count}=0)", MET), otherwise=otherwise)


_DATA = _every_row(
    "data",
    "The calculations workbook behind each current row is met, where the row brings its verdict",
    "the calculations workbook's checks are not met",
    blue_book("A4 to A10"),
    "Meet the checks in that workbook, and then collect or paste its row again.",
)
_NOT_CHECKED = cases(
    ("[summary.not_checked]>0", f'" The data were not checked in "&{_of_current("[summary.not_checked]")}&"."')
)

CHECKS = (
    Check(
        "entries",
        "Every current row can be read, has its components, and is listed once",
        _none_of("[tally.faulty]+[laboratory.invalid]"),
        blue_book("A12.2"),
        "Fill in the rows, and do what their column 'Still to do' asks.",
        found=cases(
            _NO_ROWS,
            ("[laboratory.invalid]>0", quoted("An entry under 'The laboratory' is invalid.")),
            ("[tally.faulty]>0", f'"There is a fault in "&{_of_current("[tally.faulty]")}&"."'),
        ),
    ),
    Check(
        "dated",
        "Every row has the date from which it applies",
        _none_of("[tally.undated]"),
        blue_book("A11"),
        "Give each estimate the date from which it applies.",
        found=cases(
            _NO_ROWS,
            ("[tally.undated]>0", '[tally.undated]&IF([tally.undated]=1," row has"," rows have")&" no first day."'),
        ),
    ),
    _every_row(
        "rules",
        "Every current row has an allowed route, k, basis, level and target, and explains any departure",
        "the route, k, basis, level or target is not allowed",
        blue_book("A6.2, A7, A9"),
        "Do what the row's column 'Still to do' asks.",
    ),
    _every_row(
        "target",
        "Every current U is within its target",
        "U is over its target",
        blue_book("A9"),
        "Each row needs a U and a target. A method that misses its target is not to be used for compliance.",
    ),
    _every_row(
        "loq",
        "Every current LoQ is within its limit",
        "the LoQ is over its limit",
        LOQ_REGULATION,
        "Give each regulated parameter its LoQ, from a method that is sensitive enough.",
    ),
    replace(
        _DATA,
        formula=cases(
            ("AND([tally.current]>0,[summary.not_checked]=[tally.current])", quoted(NOT_APPLICABLE)),
            otherwise=_DATA.formula,
        ),
        found=f"TRIM({_DATA.found}&{_NOT_CHECKED})",
    ),
    Check(
        "review",
        "No current row has anything to review",
        text_cases(("[tally.current]=0", NOT_APPLICABLE), ("[summary.rows_to_review]=0", MET), otherwise=TO_REVIEW),
        OUR_READING,
        "The register's column 'To review' shows which.",
        review=True,
        found=cases(
            (
                "[summary.rows_to_review]>0",
                f'"There is something to review in "&{_of_current("[summary.rows_to_review]")}&"."',
            )
        ),
    ),
)
ROWS_TO_REVIEW = f'SUMPRODUCT({_IS_CURRENT}*([register.rows.review]<>"")*([register.rows.review]<>0))'

CHECKLIST = Block(
    "checks",
    "Checks",
    (blue_book("A9 to A12"),),
    CHECKS,
    note="The rules on the data behind an estimate are checked in its calculations workbook, whose verdict comes with "
    "its summary rows. A typed row brings none: it is judged on its own figures, and its data are not checked.",
)
