"""Block B: a target from limits on precision and trueness."""

from uombb.model.definition import Block, Input, Option, Output
from uombb.model.phrases import all_of, at_most, cases, if_numbers, options, quoted, text_cases, yes_no
from uombb.workbooks.arithmetic import root_sum_of_squares
from uombb.workbooks.target.common import (
    OWN_UNITS,
    RELATIVE,
    basis_of,
    both_forms,
    either,
    empty,
    needs_level,
    on_basis,
    outcome,
    paper,
    twice,
    typed,
)

_TABLE = paper("3.1.2, table 1")
_LIMITS = {
    Option("sd", "a standard deviation or CV"): "1",
    Option("twice_sd", "twice the standard deviation"): "2",
    Option("duplicate_range", "the range of duplicates"): "2.83",
    Option("lod_3", "a limit of detection (3 s)"): "3",
    Option("lod_3_3", "a limit of detection (3.3 s)"): "3.3",
    Option("loq", "a limit of quantification (10 s)"): "10",
}
_DISTRIBUTIONS = {"normal": "2", "rectangular": "SQRT(3)", "triangular": "SQRT(6)"}
_CONDITIONS = options(intermediate="intermediate precision", repeatability="repeatability")

_RANDOM = cases(
    (
        'AND([basis]<>"",ISNUMBER([divisor]),[invalid]=0)',
        f"{typed('precision')}/[divisor]*IF([conditions=repeatability],1.5,1)",
    )
)
_IS_LOD = "OR([precision_as=lod_3],[precision_as=lod_3_3])"
_FROM_LOW_LEVEL = f"AND(ISNUMBER([u_random]),OR({_IS_LOD},[precision_as=loq]))"
_LOWEST = cases((_FROM_LOW_LEVEL, f"{typed('precision')}*IF({_IS_LOD},1,3/[divisor])"))
_HIGHEST = if_numbers("[lowest]", then=f"5*10*{typed('precision')}/[divisor]")
_LEVEL = if_numbers("[lowest]", then=cases((f"[basis]={RELATIVE}", "100"), ("N([method.level])>0", "[method.level]")))
_HOLDS = if_numbers("[level]", then=yes_no(all_of(at_most("[lowest]", "[level]"), at_most("[level]", "[highest]"))))
_LACKS = text_cases(
    ('[u_random]=""', "Give the limit on precision, and say what it is."),
    (empty(*both_forms("trueness")), "Give the limit on trueness, or 0."),
    needs_level("[mean_error]"),
    ('[holds]="no"', "The level is not between the LoD and 5 × LoQ: use another limit or route."),
)
_DIVISOR = cases(*((f"[distribution={code}]", divisor) for code, divisor in _DISTRIBUTIONS.items()))

PERFORMANCE = Block(
    "performance",
    "Limits on precision and trueness",
    (paper("3.1.2, table 1", "1"),),
    (
        *either(
            "precision", "Limit on precision", "", "The greatest value that the legislation or specification allows."
        ),
        Input(
            "precision_as",
            "That limit is",
            "choice",
            options=tuple(_LIMITS),
            prompt="Check how the document defines it. In Directive 98/83/EC, precision is twice the SD.",
        ),
        Input(
            "divisor",
            "Or divide it by this, to give an SD",
            above=0,
            default=cases(*((f"[precision_as={option.code}]", divisor) for option, divisor in _LIMITS.items())),
            prompt="Only for another kind of limit, such as the critical range of three or more results. "
            "It replaces the choice above.",
        ),
        Input(
            "conditions",
            "Under conditions of",
            "choice",
            options=_CONDITIONS,
            default=quoted(_CONDITIONS[0].label),
            prompt="Blank means intermediate precision. A limit on repeatability is multiplied by 1.5.",
        ),
        *either(
            "trueness",
            "Limit on trueness",
            "|E|",
            "The greatest mean error, or departure of the mean recovery from 100 %. Type 0 if it is negligible.",
            may_be_zero=True,
        ),
        Input(
            "distribution",
            "Distribution of the mean error",
            "choice",
            options=options(*_DISTRIBUTIONS),
            default=quoted("normal"),
            prompt="Blank means normal, which divides it by 2. Rectangular divides by √3, and triangular by √6.",
        ),
        basis_of("precision"),
        Output("u_random", "From random effects", _RANDOM, symbol="u_ra", unit=OWN_UNITS, source=_TABLE),
        Output(
            "mean_error",
            "Limit on trueness, in the target's form",
            on_basis("trueness", "[basis]", "[method.level]"),
            symbol="|E|",
            unit=OWN_UNITS,
            source=_TABLE,
        ),
        Output(
            "u_systematic",
            "From systematic effects",
            if_numbers("[u_random]", "[mean_error]", then=f"[mean_error]/{_DIVISOR}"),
            symbol="u_sy",
            unit=OWN_UNITS,
            source=_TABLE,
        ),
        Output("lowest", "From an LoD or LoQ, it holds from the LoD", _LOWEST, unit=OWN_UNITS, source=_TABLE),
        Output("highest", "Up to 5 × LoQ", _HIGHEST, unit=OWN_UNITS, source=_TABLE),
        Output("level", "Level of interest, in the same form", _LEVEL, unit=OWN_UNITS),
        Output("holds", "It lies in that range", _HOLDS, "word", source=_TABLE),
        Output("lacks", "Still needed", _LACKS, "prose"),
        *outcome(
            root_sum_of_squares("[u_random]", "[u_systematic]"),
            paper("3.1.2", "1"),
            (*both_forms("precision"), *both_forms("trueness")),
            twice("precision", "trueness"),
            lacks="[lacks]",
        ),
    ),
    letter="B",
    guide="For legislation or a specification that limits a method's performance, and not its uncertainty.",
    note="u_tg = √(u_ra² + u_sy²). A target from a limit of detection or quantification holds only from the "
    "LoD to five times the LoQ, which is taken as ten standard deviations.",
)
