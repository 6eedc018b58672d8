"""Block D: a target from the risk of a wrong decision on compliance."""

from uombb.model.definition import YES_NO, Block, Input, Output
from uombb.model.phrases import cases, if_numbers, options
from uombb.workbooks.opening import UNITS
from uombb.workbooks.target.common import degrees_of_freedom, outcome, paper

_SOURCE = paper("3.1.4", "3 to 6")
_CASES = options(
    maximum_true="(i) maximum; the threshold is a true value",
    minimum_true="(ii) minimum; the threshold is a true value",
    maximum_measured="(iii) maximum; the threshold is a result",
    minimum_measured="(iv) minimum; the threshold is a result",
)
_T = cases(
    ('[df]=""', "NORMSINV([confidence_pct]/100)"),
    ("ISNUMBER([df])", "TINV(2*(1-[confidence_pct]/100),[df])"),
)
_MULTIPLE = cases(
    ("OR([case=maximum_measured],[case=minimum_measured])", "1"),
    ("OR([case=maximum_true],[case=minimum_true])", cases(("[guard_band=yes]", "2"), ("[guard_band=no]", "1"))),
)
_MARGIN = cases(
    ("OR([case=maximum_true],[case=maximum_measured])", "[threshold]-[limit]"),
    ("OR([case=minimum_true],[case=minimum_measured])", "[limit]-[threshold]"),
)

RISK = Block(
    "risk",
    "The risk of a wrong decision",
    (_SOURCE,),
    (
        Input(
            "case", "Case", "choice", options=_CASES, prompt="The kind of limit, and what the threshold is. See above."
        ),
        Input("limit", "Limit", symbol="q_tg", unit=UNITS, prompt="The maximum or minimum value allowed."),
        Input(
            "threshold",
            "Threshold",
            symbol="q_tr",
            unit=UNITS,
            prompt="It lies above a maximum, or below a minimum.",
        ),
        Input(
            "guard_band",
            "In (i) or (ii), the decision uses a guard band",
            "choice",
            options=YES_NO,
            prompt="Cases (i) and (ii) only. Yes if a sample fails only when its result passes the limit by t₁ × u.",
        ),
        Input(
            "confidence_pct",
            "Chance of the right decision",
            unit="%",
            minimum=60,
            maximum=99.99,
            default="95",
            prompt="Blank means 95 %.",
        ),
        degrees_of_freedom("ν", "Those of the method's uncertainty. Leave blank if there are many."),
        Output("t", "Student's t, one-tailed", if_numbers("[confidence_pct]", then=_T), symbol="t₁"),
        Output("multiple", "Multiple of t₁", _MULTIPLE, "count"),
        Output("margin", "Margin beyond the limit", if_numbers("[limit]", "[threshold]", then=_MARGIN), unit=UNITS),
        *outcome(
            "[margin]/([multiple]*[t])",
            _SOURCE,
            ("[limit]", "[threshold]"),
            ('[margin]=""', "Give the case, the limit and the threshold."),
            ("[margin]<=0", "The threshold must be above a maximum, or below a minimum."),
            ('[multiple]=""', "Say whether the decision uses a guard band."),
            unit=UNITS,
        ),
    ),
    letter="D",
    guide="For a single limit, with a threshold beyond it. In cases (i) and (ii), a sample whose true value is at the "
    "threshold must almost always be failed. In (iii) and (iv), a sample that just complies must seldom give a result "
    "beyond the threshold.",
    note="u_tg = margin ÷ t₁, or half of that with a guard band, which is where the decision allows for uncertainty.",
)
