"""The top of the opening sheet: what to do, and the answer."""

from uombb.model.definition import Block, Note, Output
from uombb.model.phrases import if_numbers, quoted
from uombb.workbooks.calculations.checks import CHECKS
from uombb.workbooks.calculations.common import BASIS_UNITS, TARGET_UNITS, UNITS
from uombb.workbooks.calculations.sentence import SENTENCE
from uombb.workbooks.opening import next_step, overall, to_review
from uombb.workbooks.sources import blue_book, iso

_NEXT = next_step(
    ('[precision.u_rw]=""', "[precision.status]"),
    ('[bias.u_b]=""', "[bias.status]"),
    ('[precision.level]=""', quoted("Fill in 'Level of the estimate', under 'The method'.")),
)
_REMARK = 'IF([checks.remark]="","","Note: "&[checks.remark]&". ")&[result.firmness]'

ANSWER = Block(
    "answer",
    "The answer",
    (blue_book("A9"), iso("12")),
    (
        Output(
            "U",
            "Expanded uncertainty",
            "[result.expanded]",
            "percent",
            symbol="U",
            unit=BASIS_UNITS,
            prominent=True,
        ),
        Output("target", "Its target", "[regulation.target]", "exact", unit=TARGET_UNITS),
        Output("loq", "Limit of quantification", "[N.loq]", symbol="LoQ", unit=UNITS, source=blue_book("A10")),
        Output(
            "compliance",
            "The Blue Book's requirements are",
            overall(CHECKS),
            "verdict",
            source=blue_book("A4 to A10"),
            prominent=True,
        ),
        to_review(CHECKS),
        Output("remark", "Remarks, and how firm U is", _REMARK, "prose", lines=3),
        Output("sentence", "To report", if_numbers("[U]", then=SENTENCE), "prose", lines=5, source=iso("12")),
        Output("next", "Still to do", _NEXT, "prose", lines=3, prominent=True),
        Note("", "key"),
    ),
    tint="result",
)
