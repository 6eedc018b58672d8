"""Block L: the control chart's data."""

from uombb.model.definition import Block, Input, Output, Table
from uombb.model.phrases import BLANK, cases, text_cases
from uombb.workbooks.calculations.common import CORRECT, UNITS
from uombb.workbooks.calculations.series import (
    BATCH,
    BATCH_CODE,
    FROM_LIST,
    LIST_PROBLEMS,
    result_column,
    statistics,
)
from uombb.workbooks.rows import DATE, REASON, day_used, used_result
from uombb.workbooks.sources import OUR_READING, blue_book
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

CONTROL_ROWS = 1000


_CUSUM = cases(
    ("OR([@point]=[count],N([s])=0)", BLANK),
    otherwise="ROUND(N([@cusum-1])+IF(ISNUMBER([@used]),([@used]-[average])/[s],0),6)",
)


L = Block(
    "L",
    "Control chart data",
    (blue_book("A12.1"),),
    (
        Table(
            "results",
            "Control results, oldest first",
            CONTROL_ROWS,
            (
                DATE,
                result_column(UNITS),
                Input("analyst", "Analyst", "text", prompt="Optional: who made the analysis."),
                Input("instrument", "Instrument", "text", prompt="Optional: on which instrument."),
                REASON,
                BATCH,
                used_result(),
                day_used("used"),
                Output(
                    "point", "Points so far", "IF(ISNUMBER([@used]),N([@point-1])+1,N([@point-1]))", "count", span=0.7
                ),
                BATCH_CODE,
                Output("cusum", "Cumulative sum", _CUSUM, "percent", unit="in SDs", source=OUR_READING),
            ),
            shorthand=("result",),
            spelt_out=True,
            exclusion="excluded",
            printed_columns=9,
        ),
        *statistics(FROM_LIST, UNITS),
        problems(*LIST_PROBLEMS),
        status(
            text_cases(
                ("[problems]>0", CORRECT),
                ("[count]=0", NOT_USED),
                ("[count]=1", "Needs at least two results."),
                otherwise=COMPLETE,
            )
        ),
    ),
    letter="L",
    tint="precision",
    guide="These results are plotted on the control chart. To use them for precision or bias as well, "
    "choose 'block L' in block A, B or D1.",
)
