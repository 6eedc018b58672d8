"""Block D: certified reference materials."""

from uombb.model.definition import Block, Input, Note, Table
from uombb.workbooks.ospar.common import FOR_D, FOR_V, RESULT, amount, is_high, is_low, jamp, left_out, reading, use
from uombb.workbooks.ospar.pairs import difference, list_status, pooled_d, pooled_v, relative_difference
from uombb.workbooks.rows import REASON, faults_in
from uombb.workbooks.status import problems

# With no LoD the threshold is "", than which no number is greater.
_IMPOSSIBLE = "OR([@certified]<0,AND([@certified]=0,[@result]>[method.high]))"

_RESULTS = Table(
    "results",
    "Results on certified materials",
    200,
    (
        Input("material", "Material", "text", prompt="Its name. It may be left blank."),
        RESULT,
        amount("certified", "Certified value", "Give it in every row."),
        REASON,
        reading("result", "certified", _IMPOSSIBLE),
        use((is_high("[@read]"), FOR_V), (is_low("[@read]"), FOR_D), otherwise="neither"),
        relative_difference("100*([@read]-[@certified])/[@certified]"),
        difference("[@read]-[@certified]"),
    ),
    shorthand=("result", "certified"),
    exclusion="excluded",
)

CRM = Block(
    "crm",
    "Certified reference materials",
    (jamp("14, 20"),),
    (
        _RESULTS,
        Note("Calculated", "subheading"),
        *left_out("results", "neither", "Left out as in neither range"),
        problems(faults_in("results.read")),
        *pooled_v("results", "CRM", jamp("14", "3")),
        *pooled_d("results", "CRM", jamp("20", "9")),
        list_status("results", "A certified value is negative, or 0 beside a result above 3 × LoD."),
    ),
    letter="D",
    guide="One row for each result, on any materials. It counts for v above 3 × LoD, and for d under 2 × LoD.",
    tint="bias",
)
