"""Block F: a target from a method's reproducibility, with a target bias."""

from uombb.model.definition import Block, Input, Output
from uombb.model.phrases import cases, options, quoted
from uombb.workbooks.arithmetic import root_sum_of_squares
from uombb.workbooks.status import COMPLETE
from uombb.workbooks.target.common import (
    OWN_UNITS,
    basis_of,
    both_forms,
    degrees_of_freedom,
    either,
    empty,
    needs_level,
    on_basis,
    outcome,
    paper,
    twice,
    typed,
)

_SOURCE = paper("3.2.2", "8")
_FORMS = options(
    sd="the reproducibility SD",
    limit="the reproducibility limit R",
    repeatability="the repeatability SD",
)
_SD = cases(
    ("[precision_as=sd]", typed("precision")),
    ("[precision_as=limit]", f"{typed('precision')}/2.83"),
    ("[precision_as=repeatability]", f"{typed('precision')}*1.5"),
)

REPRODUCIBILITY = Block(
    "reproducibility",
    "Reproducibility between laboratories",
    (_SOURCE,),
    (
        *either("precision", "Precision", "", "From the standard method, or an interlaboratory study."),
        Input(
            "precision_as",
            "That figure is",
            "choice",
            options=_FORMS,
            default=quoted(_FORMS[0].label),
            prompt="Blank means the reproducibility SD. It is R ÷ 2.83, or 1.5 × the repeatability SD.",
        ),
        degrees_of_freedom("ν_tg", "Those of that figure. Leave blank if there are many."),
        *either(
            "bias",
            "Target bias",
            "δ",
            "Only where the study's laboratories shared a method that may be biased.",
            may_be_zero=True,
        ),
        basis_of("precision"),
        Output("sd", "Reproducibility SD", cases(('[basis]<>""', _SD)), symbol="s_R", unit=OWN_UNITS),
        Output(
            "target_bias",
            "Target bias, in the target's form",
            on_basis("bias", "[basis]", "[method.level]"),
            symbol="δ",
            unit=OWN_UNITS,
        ),
        Output("k", "Coverage factor", cases(('[df]=""', "2"), ("ISNUMBER([df])", "TINV(0.05,[df])")), symbol="k"),
        *outcome(
            root_sum_of_squares("[sd]", "N([target_bias])/2"),
            _SOURCE,
            (*both_forms("precision"), *both_forms("bias")),
            twice("precision", "bias"),
            ('[sd]=""', "Give the precision."),
            (empty(*both_forms("bias")), COMPLETE),
            needs_level("[target_bias]"),
            k="[k]",
        ),
    ),
    letter="F",
    guide="For one level. For reproducibilities at several levels, use block J on the sheet 'range'.",
    note="u_tg = √(s_R² + (δ ÷ 2)²). With degrees of freedom, k is Student's t for 95 %.",
)
