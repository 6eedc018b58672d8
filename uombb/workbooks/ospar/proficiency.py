"""Block E: proficiency tests."""

from uombb.model.definition import Block, Input, Note, Table
from uombb.workbooks.ospar.common import FOR_V, RESULT, amount, is_high, jamp, left_out, purpose_of, reading, use
from uombb.workbooks.ospar.pairs import list_status, miss, pooled_v, relative_difference
from uombb.workbooks.rows import REASON, faults_in
from uombb.workbooks.status import problems

_RESULTS = Table(
    "results",
    "Proficiency test results",
    60,
    (
        Input("round", "Round", "text", prompt="The scheme and sample. It may be left blank."),
        RESULT,
        amount("reference", "Reference value", "The value that the scheme assigned, not a z-score."),
        REASON,
        reading("result", "reference", "[@reference]<=0"),
        use(purpose_of((is_high("[@reference]"), FOR_V), otherwise="too low")),
        relative_difference("100*([@read]-[@reference])/[@reference]"),
        miss("too low", "[@read]-[@reference]"),
    ),
    shorthand=("result", "reference"),
    exclusion="excluded",
)

PT = Block(
    "pt",
    "Proficiency tests",
    (jamp("15, 22"),),
    (
        _RESULTS,
        Note("Calculated", "subheading"),
        *left_out("results", "too low", "Left out as not above 3 × LoD"),
        problems(faults_in("results.read")),
        *pooled_v("results", "PTS", jamp("15", "4")),
        list_status("results", "A reference value must be above 0."),
    ),
    letter="E",
    guide="One row for each sample, from any scheme. It counts for v where its reference value is above 3 × LoD.",
    tint="bias",
)
