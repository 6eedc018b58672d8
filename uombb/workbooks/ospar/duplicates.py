"""Block C: samples analysed twice."""

from uombb.model.definition import Block, Note, Table
from uombb.workbooks.ospar.common import FOR_D, FOR_V, amount, is_high, is_low, jamp, left_out, reading, use
from uombb.workbooks.ospar.pairs import difference, list_status, pooled_d, pooled_v, relative_difference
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
        use((is_high("MIN([@first:second])"), FOR_V), (is_low("MAX([@first:second])"), FOR_D), otherwise="neither"),
        relative_difference("200*([@first]-[@second])/([@first]+[@second])"),
        difference("[@first]-[@second]"),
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
        *left_out("pairs", "neither", "Left out as in neither range"),
        problems(faults_in("pairs.read")),
        *pooled_v("pairs", "dup", jamp("13", "2"), "/SQRT(2)"),
        *pooled_d("pairs", "dup", jamp("21", "10"), "/SQRT(2)"),
        list_status("pairs"),
    ),
    letter="C",
    guide="A pair counts for v where both results are above 3 × LoD, and for d where both are under 2 × LoD.",
    note="A relative difference is over the pair's mean.",
    tint="precision",
)
