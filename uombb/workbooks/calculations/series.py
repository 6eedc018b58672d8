"""A series of results on one material, as blocks A, B, D1 and L each hold it."""

from uombb.model.definition import Input, Item, Note, Output, Table
from uombb.model.phrases import BLANK, cases, if_numbers, options, quoted, text_cases, yes_no
from uombb.workbooks.arithmetic import mean, per_cent, spread
from uombb.workbooks.calculations.common import CORRECT
from uombb.workbooks.calculations.days import earliest, latest, period, undated, without_day
from uombb.workbooks.rows import (
    DATE,
    EXCLUDED,
    NOT_A_DATE,
    NOT_A_NUMBER,
    REASON,
    count_of,
    day_used,
    different_days,
    used_result,
)
from uombb.workbooks.sources import OUR_READING, blue_book
from uombb.workbooks.status import COMPLETE, problems

WORKING_DAYS = 260
"""The rows of a list that may gain one on every working day of a year."""

BATCH = Input(
    "batch",
    "Batch",
    "text",
    prompt="Optional: the batch's own name. Where it is blank, the results of one day count as one batch.",
    span=0.9,
)
# A name is sought as text, with MATCH's wildcards escaped, and then as it stands, since it may be a number.
_NAME = 'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(TRIM([@batch]),"~","~~"),"*","~*"),"?","~?")'
_FIRST_ROW = f"IFERROR(MATCH({_NAME},[results.batch],0)-1,IFERROR(MATCH([@batch],[results.batch],0)-1,0))"
BATCH_CODE = Output(
    "batch_code",
    "Batch: its first row, or its day",
    if_numbers("[@used]", then=cases(('TRIM([@batch])=""', "[@day]"), otherwise=_FIRST_ROW)),
    "prose",
    span=1.2,
)
"""A number that the results of one batch share: the first row with the batch's name, or with no name the day."""

LIST_PROBLEMS = (count_of("results.used", NOT_A_NUMBER), count_of("results.day", NOT_A_DATE))
FROM_LIST = {
    "count": "COUNT([results.used])",
    "average": mean("results.used"),
    "s": cases(("[count]>1", spread("results.used"))),
    "exclusions": count_of("results.used", EXCLUDED),
    "first": earliest("results"),
    "last": latest("results"),
    "undated": without_day("results"),
    "days": different_days("results.day"),
    "batches": f"{different_days('results.batch_code')}+[count]-COUNT([results.batch_code])",
    "farthest": cases(
        ("N([s])=0", BLANK),
        ("ROUND((MAX([results.used])+MIN([results.used])-2*[average])/[s],6)>=0", "MAX([results.used])"),
        otherwise="MIN([results.used])",
    ),
}
_FROM_SUMMARY = {
    "count": "N([n])",
    "average": if_numbers("[mean]", then="[mean]"),
    "s": if_numbers("[sd]", then="[sd]"),
    "undated": "[count]",
    "batches": "[count]",
}
_COUNTS = ("count", "exclusions", "days", "undated", "batches")


def result_column(unit: str) -> Input:
    return Input("result", "Result", prompt="One result, as a plain number.", unit=unit)


def statistics(formulas: dict[str, str], unit: str) -> tuple[Output, ...]:
    """What is said of a series, from a formula for each key of FROM_LIST."""
    t = "TINV(0.05/[count],[count]-2)"
    critical = f"([count]-1)/SQRT([count]*(1+([count]-2)/{t}^2))"
    grubbs = "ABS([farthest]-[average])/[s]"
    outlier = cases(("AND([count]>2,ISNUMBER([farthest]))", yes_no(f"{grubbs}>{critical}")))
    return (
        Output("count", "Results used", formulas["count"], "count", symbol="n"),
        Output("average", "Mean", formulas["average"], symbol="mean", unit=unit),
        Output("s", "Standard deviation", formulas["s"], symbol="s", unit=unit),
        Output("cv", "Coefficient of variation", per_cent("[s]", "[average]"), "percent", symbol="CV", unit="%"),
        Output("exclusions", "Results excluded", formulas["exclusions"], "count", source=blue_book("A7.3")),
        *period(formulas["first"], formulas["last"]),
        Output("days", "Different days", formulas["days"], "count", source=blue_book("A7.3")),
        undated(formulas["undated"]),
        Output("batches", "Different batches", formulas["batches"], "count", source=blue_book("A7.2a")),
        Output("farthest", "Result farthest from the mean", formulas["farthest"], unit=unit, source=OUR_READING),
        Output("outlier", "It is an outlier by Grubbs' test at 95 %", outlier, "word", source=OUR_READING),
    )


def series_items(title: str, unit: str) -> tuple[Item, ...]:
    """A series that is listed here, typed as its summary, or taken from block L. It ends in `ready`."""
    listed = f"COUNT([results.used])+{count_of('results.used', EXCLUDED, NOT_A_NUMBER)}>0"
    summarised = '[n]&[mean]&[sd]<>""'
    taken = cases(
        ("[source=L]", quoted("block L")),
        ('[source]<>""', "LOWER([source])"),
        (listed, text_cases((summarised, "not chosen"), otherwise="list")),
        (summarised, quoted("summary")),
    )
    formulas = {
        key: cases(
            ('[taken]="list"', formula),
            ('[taken]="block L"', f"[L.{key}]"),
            *([('[taken]="summary"', _FROM_SUMMARY[key])] if key in _FROM_SUMMARY else []),
            otherwise="0" if key in _COUNTS else BLANK,
        )
        for key, formula in FROM_LIST.items()
    }
    sound = '[problems]+IF([taken]="block L",[L.problems],0)=0'
    return (
        Input(
            "source",
            "Take the results from",
            "choice",
            prompt="Choose block L to use the control chart's data. Otherwise this may be left blank.",
            options=options("list", "summary", L="block L"),
        ),
        Input("n", "Summary: number of results", "count", symbol="n", minimum=1, prompt="In place of a list."),
        Input("mean", "Summary: mean", symbol="mean", unit=unit, prompt="In place of a list."),
        Input(
            "sd",
            "Summary: standard deviation",
            symbol="s",
            unit=unit,
            minimum=0,
            prompt="In place of a list.",
        ),
        Table(
            "results",
            title,
            WORKING_DAYS,
            (DATE, result_column(unit), REASON, BATCH, used_result(), day_used("used"), BATCH_CODE),
            shorthand=("result",),
            exclusion="excluded",
            printed_columns=7,
        ),
        Note("Calculated", "subheading"),
        Output("taken", "Results are taken from", taken, "word"),
        *statistics(formulas, unit),
        problems("[invalid]", *LIST_PROBLEMS),
        Output(
            "ready",
            "The series can be used",
            yes_no(f"AND({sound},[count]>1,COUNT([average],[s])=2)"),
            "word",
        ),
    )


def series_status(*further: tuple[str, str]) -> str:
    """What a series still needs, and then what its block does."""
    return text_cases(
        ("[problems]>0", CORRECT),
        ('[taken]=""', "Needs a list, a summary, or block L chosen."),
        ('[taken]="not chosen"', "Choose the list or the summary."),
        ('[ready]="no"', "Needs n of 2 or more, mean and s, with no faulty entry."),
        *further,
        otherwise=COMPLETE,
    )
