"""The F test of an estimated uncertainty against the target."""

from uombb.model.definition import YES_NO, Block, Input, Note, Output
from uombb.model.phrases import BLANK, cases, if_numbers, quoted, text_cases
from uombb.workbooks.sources import OUR_READING
from uombb.workbooks.status import COMPLETE, status
from uombb.workbooks.target.choice import uses
from uombb.workbooks.target.common import (
    INVALID_ENTRY,
    TARGET_UNITS,
    both_forms,
    degrees_of_freedom,
    either,
    empty,
    needs_level,
    on_basis,
    paper,
    twice,
    when_complete,
)
from uombb.workbooks.target.reproducibility import REPRODUCIBILITY

_TEST, _LIMIT = paper("5", "13"), paper("5", "14")
_BY_LAW = '[choice.regulatory]="yes"'
_CRITICAL = cases(
    (f"AND({uses(REPRODUCIBILITY)},ISNUMBER([reproducibility.df]))", "FINV(0.05,[df],[reproducibility.df])"),
    otherwise="CHIINV(0.05,[df])/INT([df])",
)
_FACTOR = cases(("[invalid]>0", BLANK), (f"OR({_BY_LAW},[allowance=no])", "1"), otherwise="SQRT([f_critical])")
_GOAL = f"IF({_BY_LAW},[choice.expanded]/[k_95],MAX([choice.u],[choice.expanded]/[k_95]))"

ESTIMATE = Block(
    "estimate",
    "Your method's uncertainty",
    (paper("5", "13, 14"),),
    (
        *either("expanded", "Expanded uncertainty", "U", "Your estimate at the level of interest."),
        Input(
            "k",
            "Its coverage factor",
            symbol="k",
            above=0,
            default="2",
            prompt="Blank means 2. Type 1 if you gave a standard uncertainty.",
        ),
        degrees_of_freedom("ν", "The effective degrees of freedom of your estimate. Blank means 50.", default="50"),
        Input(
            "allowance",
            "Allow for chance in the estimate",
            "choice",
            options=YES_NO,
            default=quoted("yes"),
            prompt="Blank means yes: an estimate a little above the target passes the F test. Choose no for a "
            "strict limit. A target set by law never gets the allowance.",
        ),
        Note("The test", "subheading"),
        Output(
            "compared",
            "Your figure, in the target's form",
            on_basis("expanded", "[choice.basis]", "[choice.level]"),
            symbol="U",
            unit=TARGET_UNITS,
            source=_TEST,
        ),
        Output(
            "u",
            "Your standard uncertainty",
            when_complete("[compared]/[k]"),
            symbol="u",
            unit=TARGET_UNITS,
            source=_TEST,
        ),
        Output(
            "k_95",
            "Its coverage factor, for 95 % or more",
            if_numbers("[k]", then="IF([k]<1.96,2,[k])"),
            "exact",
            symbol="k",
            source=OUR_READING,
        ),
        Output(
            "f", "Variance ratio, u² ÷ u_tg²", if_numbers("[u]", then="([u]/[choice.u])^2"), symbol="F", source=_TEST
        ),
        Output(
            "f_critical",
            "Its critical value, one-tailed 95 %",
            if_numbers("[df]", then=_CRITICAL),
            symbol="F₁",
            source=_TEST,
        ),
        Output("factor", "Allowance: √F₁, or 1 for none", _FACTOR, symbol="×", source=_LIMIT),
        Output(
            "goal",
            "Greatest u that needs no allowance",
            if_numbers("[choice.u]", "[factor]", then=_GOAL),
            unit=TARGET_UNITS,
            source=paper("5"),
        ),
        Output(
            "u_max",
            "Greatest standard uncertainty that passes",
            if_numbers("[goal]", then=f"IF({_BY_LAW},[goal],MAX([goal],[choice.u]*[factor]))"),
            symbol="u_max",
            unit=TARGET_UNITS,
            source=_LIMIT,
        ),
        Output(
            "expanded_95",
            "Your expanded uncertainty",
            if_numbers("[u]", then="[k_95]*[u]"),
            symbol="U",
            unit=TARGET_UNITS,
            source=paper("5"),
            prominent=True,
        ),
        Output(
            "expanded_max",
            "Greatest expanded uncertainty that passes",
            if_numbers("[u_max]", then="[k_95]*[u_max]"),
            symbol="U_max",
            unit=TARGET_UNITS,
            source=_LIMIT,
            prominent=True,
        ),
        status(
            text_cases(
                INVALID_ENTRY,
                (empty(*both_forms("expanded")), "To test your method, type its uncertainty."),
                twice("expanded"),
                ('[choice.u]=""', "There is no target yet."),
                needs_level("[compared]"),
                otherwise=COMPLETE,
            )
        ),
    ),
    guide="Optional. An estimate varies by chance, so one a little above the target can still be consistent with it.",
    note="A U within the target always passes. U_max = k × u_max judges one estimate: never quote it as the target. "
    "A figure with k below 1.96 is expanded again, with k = 2.",
    tint="precision",
)
