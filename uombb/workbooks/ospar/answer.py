"""The top of the opening sheet: the answer, and what is still to do."""

from uombb.model.definition import Block, Note, Output
from uombb.model.phrases import if_numbers
from uombb.workbooks.opening import UNITS, next_step, overall, to_review
from uombb.workbooks.ospar.checks import CHECKS
from uombb.workbooks.ospar.common import above_zero, expanded_at, jamp

_U = if_numbers("[d]", "[v]", "[level]", then=expanded_at("[level]"))
_NEXT = next_step(
    (f"NOT({above_zero('N([v])')})", "[v.status]"),
    ('[d]=""', "[d.status]"),
)

ANSWER = Block(
    "answer",
    "The answer",
    (jamp("24", "12, 13"),),
    (
        Output("d", "Constant error", "[d.used]", symbol="d_C", unit=UNITS, source=jamp("23"), prominent=True),
        Output(
            "v",
            "Coefficient of variation",
            "[v.used]",
            "percent",
            symbol="v_C",
            unit="%",
            source=jamp("17"),
            prominent=True,
        ),
        Output(
            "level",
            "Concentration at which U is shown",
            if_numbers("[method.level]", then="[method.level]"),
            symbol="C",
            unit=UNITS,
        ),
        Output("U", "Expanded uncertainty at that concentration", _U, symbol="U_C", unit=UNITS, prominent=True),
        Output(
            "compliance",
            "The checks, taken together, are",
            overall(CHECKS),
            "verdict",
            source=jamp("6 to 29"),
            prominent=True,
        ),
        to_review(CHECKS),
        Output("next", "Still to do", _NEXT, "prose"),
        Note("", "key"),
    ),
    note="For any result C, U = 2 × √(d² + (v × C)²), at about 95 % confidence.",
    tint="result",
)
