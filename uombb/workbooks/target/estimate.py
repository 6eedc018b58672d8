"""The F test of an estimated uncertainty against the target."""

from uombb.model.definition import YES_NO, Block, Input, Note, Output
from uombb.model.phrases import BLANK, cases, if_numbers, quoted, text_cases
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
            "Your U, in the target's form",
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
            prominent=True,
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
            "u_max",
            "Greatest standard uncertainty that passes",
            if_numbers(
                "[choice.u]", "[factor]", then=f"IF({_BY_LAW},[choice.expanded]/MAX(2,[k]),[choice.u]*[factor])"
            ),
            symbol="u_max",
            unit=TARGET_UNITS,
            source=_LIMIT,
            prominent=True,
        ),
        Output(
            "expanded_max",
            "Expanded target, with the allowance",
            if_numbers("[u_max]", then="[choice.expanded]*[factor]"),
            symbol="U_max",
            unit=TARGET_UNITS,
            source=_LIMIT,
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
    note="U_max judges one estimate: never quote it as the target. Against a target set by law, your U itself must be "
    "within it.",
    tint="precision",
)
