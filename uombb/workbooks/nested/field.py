"""Blocks FDS, CLS and SFS: the samples that show what happens before the laboratory."""

from uombb.model.definition import INVALID, Block, Input, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, quoted, text_cases
from uombb.workbooks.arithmetic import mean, spread
from uombb.workbooks.nested.common import (
    CORRECT,
    PRINTED_ROWS,
    TOO_FEW,
    counts,
    deviation_spread,
    sop,
    standard_uncertainty,
)
from uombb.workbooks.opening import UNITS
from uombb.workbooks.rows import IS_EXCLUDED, NOT_A_NUMBER, PART_FILLED, REASON, count_of, faults_in, used_result
from uombb.workbooks.status import COMPLETE, problems, status

_OF_PAIR = cases(
    ("COUNT([@first:second])=0", BLANK),
    ("COUNT([@first:second])=1", quoted(PART_FILLED)),
    ("[@first]>-[@second]", "200*ABS([@first]-[@second])/([@first]+[@second])"),
    otherwise=quoted(INVALID),
)
_USED = cases(
    IS_EXCLUDED,
    (has_text("[@difference_pct:second]", 3), quoted(NOT_A_NUMBER)),
    ("ISNUMBER([@difference_pct])", cases(('[@raw]=""', "ABS([@difference_pct])"), otherwise=quoted(INVALID))),
    otherwise="[@raw]",
)
_PAIRS = Table(
    "pairs",
    "Pairs",
    100,
    (
        Input(
            "difference_pct",
            "Either: relative difference",
            unit="%",
            prompt="100 × the difference over the pair's mean.",
        ),
        Input("first", "Or: first result", unit=UNITS, prompt="With the second, in place of the difference."),
        Input("second", "Second result", unit=UNITS, prompt="The result of the duplicate."),
        REASON,
        Output("raw", "Difference of results", _OF_PAIR, "percent", unit="%", source=sop("", "A.5.2")),
        Output("used", "Difference used", _USED, "percent", symbol="%D", unit="%"),
    ),
    shorthand=("first", "second"),
    exclusion="excluded",
    printed_rows=PRINTED_ROWS,
)


def _duplicates(letters: str, title: str, guide: str) -> Block:
    impossible = (
        f"{count_of('pairs.used', INVALID)}>0",
        "A pair's mean is not above 0, or a row has a difference and results.",
    )
    return Block(
        letters,
        title,
        (sop("A.2.3.2"),),
        (
            _PAIRS,
            *counts("pairs"),
            problems(faults_in("pairs.used")),
            deviation_spread("pairs"),
            status(text_cases(impossible, CORRECT, *TOO_FEW, otherwise=COMPLETE)),
        ),
        letter=letters,
        guide=guide,
        note="As the procedure directs, u_r is the standard deviation of the differences without their signs.",
        tint="bias",
    )


_NO_MEAN = "AND([count]>0,N([average])<=MAX([results.used])/10^9)"

FIELD = (
    _duplicates("FDS", "Field-split duplicates", "One sample, split in the field and sent as two."),
    _duplicates("CLS", "Co-located duplicates", "Two samples taken within about a metre of each other."),
    Block(
        "SFS",
        "Site field samples",
        (sop("A.2.13"),),
        (
            Table(
                "results",
                "Results",
                200,
                (Input("result", "Result", unit=UNITS, prompt="One sample from the site."), REASON, used_result()),
                shorthand=("result",),
                exclusion="excluded",
            ),
            *counts("results"),
            problems(faults_in("results.used"), f"IF({_NO_MEAN},1,0)"),
            Output("average", "Mean", mean("results.used"), unit=UNITS),
            standard_uncertainty(f"100*{spread('results.used')}/[average]", sop("A.2.13")),
            status(text_cases((_NO_MEAN, "The mean is not above 0."), CORRECT, *TOO_FEW, otherwise=COMPLETE)),
        ),
        letter="SFS",
        guide="Samples from across the site. u_r is their standard deviation over their mean.",
        tint="bias",
    ),
)
