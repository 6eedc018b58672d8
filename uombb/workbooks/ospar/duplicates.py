"""Block C: samples analysed twice."""

from uombb.model.definition import Block, Note, Output, Table
from uombb.model.phrases import if_numbers
from uombb.workbooks.opening import UNITS
from uombb.workbooks.ospar.common import amount, jamp, left_out, reading
from uombb.workbooks.ospar.pairs import (
    NEITHER,
    difference,
    list_status,
    miss,
    pooled_d,
    pooled_v,
    relative_difference,
    use_by_level,
)
from uombb.workbooks.rows import REASON, faults_in
from uombb.workbooks.status import problems

_PAIRS = Table(
    "pairs",
    "Duplicates",
    200,
    (
        amount("first", "First result", "As measured and unrounded."),
        amount("second", "Second result", "The same sample again, best in another batch."),
        REASON,
        reading("first", "second"),
        Output("level", "Mean", if_numbers("[@read]", then="([@read]+[@second])/2"), unit=UNITS),
        use_by_level("[@level]"),
        relative_difference("100*([@read]-[@second])/[@level]"),
        difference("[@read]-[@second]"),
        miss(NEITHER, "([@read]-[@second])/SQRT(2)"),
    ),
    shorthand=("first", "second"),
    exclusion="excluded",
)

DUPLICATES = Block(
    "duplicates",
    "Duplicates",
    (jamp("13, 21"),),
    (
        _PAIRS,
        Note("Calculated", "subheading"),
        *left_out("pairs", NEITHER, "Left out as in neither range"),
        problems(faults_in("pairs.read")),
        *pooled_v("pairs", "dup", jamp("13", "2"), "/SQRT(2)"),
        *pooled_d("pairs", "dup", jamp("21", "10"), "/SQRT(2)"),
        list_status("pairs"),
    ),
    letter="C",
    guide="A pair counts for v where its mean is above 3 × LoD, and for d where its mean is under 2 × LoD.",
    note="A relative difference is over the pair's mean.",
    tint="precision",
)
