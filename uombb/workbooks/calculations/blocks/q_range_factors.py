"""Block Q: the factors that turn a range into a standard deviation."""

from uombb.model.definition import INVALID, Block, Constant, Input, Item, Output, Source, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent
from uombb.workbooks.calculations.common import BASIS_UNITS, CORRECT, UNITS, on_basis, restored
from uombb.workbooks.calculations.days import earliest, latest, period, undated, without_day
from uombb.workbooks.calculations.replicates import (
    REPLICATE_KEYS,
    ROW,
    df_within,
    grand_mean,
    replicate_inputs,
    replicate_statistics,
)
from uombb.workbooks.calculations.series import WORKING_DAYS
from uombb.workbooks.rows import (
    DATE,
    EXCLUDED,
    NOT_A_DATE,
    NOT_A_NUMBER,
    PART_FILLED,
    REASON,
    count_of,
    day_used,
    faults_in,
)
from uombb.workbooks.sources import blue_book, iso
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status


Q = Block(
    "Q",
    "Range chart factors",
    (iso("table A.1"),),
    (
        Table(
            "factors",
            "Range chart factors",
            4,
            (
                Constant("size", "Results in the range", (2, 3, 4, 5), "count", span=2),
                Constant("d2", "Factor", (1.128, 1.693, 2.059, 2.326), symbol="d2", span=2),
            ),
            inline=True,
        ),
    ),
    letter="Q",
    tint="precision",
)



