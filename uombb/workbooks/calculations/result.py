"""The combined and expanded uncertainty."""

from uombb.model.definition import INVALID, Block, Output
from uombb.model.phrases import BLANK, at_most, cases, if_numbers, quoted, text_cases, yes_no
from uombb.workbooks.arithmetic import MOST_DF, confidence_pct, from_per_cent, per_cent, root_sum_of_squares
from uombb.workbooks.calculations.common import BASIS_UNITS, TARGET_UNITS, UNITS, near, on_basis
from uombb.workbooks.calculations.firmness import FIRMNESS
from uombb.workbooks.calculations.low_range import LOW_RANGE, expanded_at
from uombb.workbooks.calculations.sentence import SENTENCE_PARTS
from uombb.workbooks.sources import OUR_READING, blue_book, iso

_PARTS = ("[precision.u_rw]", "[bias.u_b]", "[u_further]")
_WEIGHT = "N([precision.weight])*([precision.u_rw]/[u_c])^4+IF(ISNUMBER([bias.u_b]),([bias.u_b]/[u_c])^4/[bias.df],0)"
_WHOLE_DF = f'IF([df]="",{MOST_DF},MAX(1,INT(ROUND(MIN([df],{MOST_DF}),9))))'
_COMPARED = cases(
    ('[expanded]=""', BLANK),
    (
        '[regulation.target_is]="relative"',
        on_basis("[expanded]", per_cent("[expanded]", "[divisor]")),
    ),
    (
        '[regulation.target_is]="absolute"',
        on_basis(from_per_cent("[expanded]", "[divisor]"), "[expanded]"),
    ),
)
# A level that is typed above the data would make an absolute U look smaller, so the lower of the two is taken.
_DIVISOR = if_numbers(
    "[precision.level]",
    then="IF(N([precision.data_level])>0,MIN([precision.level],[precision.data_level]),[precision.level])",
)
_TARGET_AS_IN_LAW = cases(
    ('[regulation.target]=""', BLANK),
    ('([regulation.target_is]="absolute")=ISNUMBER([regulation.lowest])', "[regulation.target]"),
    ('[regulation.lowest]=""', per_cent("[regulation.target]", "[divisor]")),
    otherwise=from_per_cent("[regulation.target]", "[divisor]"),
)
_LOW_ONLY = text_cases(
    (
        'NOT(AND([method.basis=absolute],[regulation.lowest]="",COUNT([precision.level],[low_limit],[regulation.level])=3))',
        "no",
    ),
    (
        f"AND({at_most('[precision.level]', '[low_limit]')},NOT({near('[precision.level]', '[regulation.level]')}))",
        "yes",
    ),
    otherwise="no",
)

RESULT = Block(
    "result",
    "Combined and expanded uncertainty",
    (iso("9, 10", "15 to 19"), blue_book("A8, A9")),
    (
        Output(
            "units",
            "The components are in",
            on_basis(quoted("%"), "[regulation.units]"),
            "word",
            source=blue_book("A6.2"),
        ),
        Output(
            "u_rw",
            "Within-laboratory reproducibility",
            "[precision.u_rw]",
            symbol="u_Rw",
            unit=BASIS_UNITS,
            source=iso("8.2"),
        ),
        Output("u_b", "Uncertainty from bias", "[bias.u_b]", symbol="u_b", unit=BASIS_UNITS, source=iso("8.3")),
        Output(
            "u_further",
            "Further components",
            cases(
                ("[further.problems]>0", quoted(INVALID)),
                ("COUNT([further.components.used])>0", root_sum_of_squares("[further.components.used]")),
            ),
            symbol="u_j",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_c",
            "Combined standard uncertainty",
            cases(('AND(ISNUMBER([u_rw]),[u_b]<>"",[further.problems]=0)', root_sum_of_squares(*_PARTS))),
            symbol="u_c",
            unit=BASIS_UNITS,
        ),
        Output(
            "expanded",
            "Expanded uncertainty",
            if_numbers("[u_c]", "[method.k]", then="[method.k]*[u_c]"),
            symbol="U",
            unit=BASIS_UNITS,
            prominent=True,
        ),
        Output("divisor", "Level for changing the basis of U", _DIVISOR, unit=UNITS, source=OUR_READING),
        Output("target_as_in_law", "The target, on the regulations' basis", _TARGET_AS_IN_LAW, source=OUR_READING),
        Output(
            "compared",
            "U as it is compared with the target",
            _COMPARED,
            unit=TARGET_UNITS,
            source=OUR_READING,
        ),
        Output("weight", "Sum of (u ÷ u_c)⁴ ÷ ν", cases(("N([u_c])>0", _WEIGHT)), source=OUR_READING),
        Output(
            "df",
            "Effective degrees of freedom",
            cases(("ROUND(N([weight]),12)>0", "1/[weight]")),
            "percent",
            symbol="ν_eff",
            source=blue_book("A9"),
        ),
        Output(
            "student_k",
            "With so few, Student's factor would be",
            if_numbers("[df]", then=cases(("ROUND([df],9)<[rules.student_below_df]", f"TINV(0.05,{_WHOLE_DF})"))),
            "percent",
            symbol="k",
            source=blue_book("A9"),
        ),
        Output(
            "confidence",
            "Confidence level, about",
            if_numbers("[expanded]", then=confidence_pct("[method.k]", _WHOLE_DF)),
            "exact",
            unit="%",
            source=blue_book("A9"),
        ),
        Output(
            "negligible",
            "u_b is negligible, under a third of u_Rw",
            cases(
                (
                    "AND(ISNUMBER([u_b]),N([u_rw])>0)",
                    yes_no("ROUND(3*[u_b]/[u_rw],9)<1"),
                )
            ),
            "word",
            source=iso("8.3.1"),
        ),
        Output(
            "from_study",
            "For comparison: U from the interlaboratory study",
            if_numbers("[method.sr_pct]", then="2*[method.sr_pct]"),
            "percent",
            symbol="2 s_R",
            unit="%",
            source=iso("11"),
        ),
        Output(
            "low_limit",
            "U is reported as absolute up to",
            if_numbers("[N.loq]", then="[rules.absolute_up_to_loqs]*[N.loq]"),
            unit=UNITS,
            source=blue_book("A6.2"),
        ),
        Output(
            "low_u",
            "U up to there, derived",
            if_numbers("[low_range.s1_pct]", then=expanded_at("[low_limit]")),
            symbol="U",
            unit=UNITS,
            source=OUR_READING,
        ),
        Output("low_only", "The estimate is for the low range only", _LOW_ONLY, "word", source=blue_book("A6.2")),
        *FIRMNESS,
        *SENTENCE_PARTS,
    ),
    tint="result",
    note="u_c = √(u_Rw² + u_b² + further components²) and U = k × u_c. Nothing is rounded until it is shown.",
)

RESULT_BLOCKS = (RESULT, LOW_RANGE)
"""U, and the blocks that follow from it."""
