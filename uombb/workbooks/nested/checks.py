"""What the procedure asks of an estimate."""

from uombb.model.definition import NOT_APPLICABLE, Block, Check, Note
from uombb.model.phrases import cases, quoted, verdict
from uombb.workbooks.nested.common import ENOUGH, sop
from uombb.workbooks.nested.field import FIELD
from uombb.workbooks.nested.standards import STANDARDS
from uombb.workbooks.opening import met_or_incomplete, stated
from uombb.workbooks.status import problems

_FIELD_COUNTS = [f"[{block.key}.count]" for block in FIELD]

CHECKS = (
    Check(
        "entries",
        "Every entry can be read, and is possible",
        verdict("[problems]=0"),
        sop("5.7 to 5.9"),
        "Correct the entries that each block's status names.",
    ),
    Check(
        "described",
        "The determinand, matrix and technology are stated",
        met_or_incomplete(stated("method.determinand", "method.matrix", "method.technology")),
        sop("5.4, 5.9"),
        "Fill in the method's details.",
    ),
    *(
        Check(
            block.key,
            f"{block.key} has at least {ENOUGH} results",
            verdict(f"[{block.key}.count]>={ENOUGH}", known=f"[{block.key}.count]>0"),
            sop("5.5, 5.6"),
            f"Enter {ENOUGH} or more. With fewer, Student's t is larger and the components are poorly known.",
        )
        for block in STANDARDS
    ),
    Check(
        "spread",
        "The results vary, so that U is above 0",
        verdict("[routine.u]>0", known="ISNUMBER([routine.u])"),
        sop("4.1"),
        "Fill in all four series, with their results unrounded.",
    ),
    Check(
        "field",
        f"Each field series that is used has at least {ENOUGH}",
        cases(
            ("+".join(_FIELD_COUNTS) + "=0", quoted(NOT_APPLICABLE)),
            otherwise=verdict("AND(" + ",".join(f"OR({n}=0,{n}>={ENOUGH})" for n in _FIELD_COUNTS) + ")"),
        ),
        sop("A.2.4"),
        "Gather more field samples. They do not change U.",
        advisory=True,
    ),
)

CHECKLIST = Block(
    "checks",
    "Checks",
    (sop("5.4 to 5.9"),),
    (
        *CHECKS,
        Note("Working", "subheading"),
        problems(
            "[method.invalid]", *(f"[{block.key}.problems]" for block in (*STANDARDS, *FIELD)), "[budget.problems]"
        ),
    ),
)
