"""The top of the opening sheet: the answer, and what is still to do."""

from uombb.model.definition import Block, Note, Output
from uombb.model.phrases import if_numbers
from uombb.workbooks.nested.checks import CHECKS
from uombb.workbooks.nested.common import sop
from uombb.workbooks.opening import next_step, overall, to_review

_SENTENCE = (
    '"The expanded uncertainty is ±"&[routine.u_words]&" % of the result, at "&[routine.confidence]&'
    '" % confidence (k = "&FIXED(ROUND([routine.k],3),3,TRUE)&"). It was estimated from quality control results '
    'by the nested approach, and leaves out bias and sampling."'
)

ANSWER = Block(
    "answer",
    "The answer",
    (sop("A.2.26"),),
    (
        Output(
            "U", "Relative expanded uncertainty", "[routine.expanded]", "percent", symbol="U", unit="%", prominent=True
        ),
        Output(
            "bias",
            "Relative systematic error",
            "[routine.bias]",
            "percent",
            symbol="%B",
            unit="%",
            source=sop("", "A.25"),
        ),
        Output(
            "compliance",
            "The checks, taken together, are",
            overall(CHECKS),
            "verdict",
            source=sop("5.4 to 5.9"),
            prominent=True,
        ),
        to_review(CHECKS),
        Output("sentence", "To report", if_numbers("[U]", then=_SENTENCE), "prose", lines=3, source=sop("7.1")),
        Output(
            "next",
            "Still to do",
            next_step(),
            "prose",
        ),
        Note("", "key"),
    ),
    tint="result",
)
