"""Block D: certified reference materials."""

from uombb.model.definition import Block, Input, Note, Table
from uombb.workbooks.ospar.common import RESULT, amount, jamp, left_out, reading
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

_RESULTS = Table(
    "results",
    "Results on certified materials",
    200,
    (
        Input("material", "Material", "text", prompt="Its name. It may be left blank."),
        RESULT,
        amount("certified", "Certified value", "Give it in every row."),
        REASON,
        reading("result", "certified", "[@certified]<0"),
        use_by_level("[@certified]"),
        relative_difference("100*([@read]-[@certified])/[@certified]"),
        difference("[@read]-[@certified]"),
        miss(NEITHER, "[@read]-[@certified]"),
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
        *left_out("results", NEITHER, "Left out as in neither range"),
        problems(faults_in("results.read")),
        *pooled_v("results", "CRM", jamp("14", "3")),
        *pooled_d("results", "CRM", jamp("20", "9")),
        list_status("results", "A certified value cannot be negative."),
    ),
    letter="D",
    guide="One row for each result, on any materials. It counts for v where the certified value is above 3 × LoD, "
    "and for d where that is under 2 × LoD.",
    tint="bias",
)
