"""The combined and expanded uncertainty, its budget, and the words in which it is reported."""

from uombb.model.definition import INVALID, Block, Chart, Constant, Input, Note, Output, Series, Table
from uombb.model.phrases import BLANK, cases, given, quoted, rounded_text, yes_no
from uombb.workbooks.arithmetic import MOST_DF, confidence_pct, from_per_cent, per_cent, root_sum_of_squares
from uombb.workbooks.calculations.common import BASIS_UNITS, TARGET_UNITS, UNITS, by_route, on_basis
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, faults_in
from uombb.workbooks.sources import OUR_READING, blue_book, iso
from uombb.workbooks.status import problems

MOST_FURTHER = 5

_FURTHER_USED = cases(
    ("ISNUMBER([@u])", cases(("[@u]>=0", "[@u]"), otherwise=quoted(INVALID))),
    ('[@u]<>""', quoted(NOT_A_NUMBER)),
    ('TRIM([@name])<>""', quoted(PART_FILLED)),
)

FURTHER = Block(
    "further",
    "Further components",
    (blue_book("A5b, A8.1"),),
    (
        Table(
            "components",
            "Further components",
            MOST_FURTHER,
            (
                Input(
                    "name",
                    "Source of uncertainty",
                    "text",
                    prompt="Such as a step that the control misses.",
                    span=4,
                ),
                Input(
                    "u",
                    "Standard uncertainty",
                    unit=BASIS_UNITS,
                    minimum=0,
                    prompt="In per cent on a relative basis, and in the method's units on an absolute one.",
                    span=2,
                ),
                Output("used", "Value used", _FURTHER_USED, "exact", span=2),
            ),
            inline=True,
        ),
        problems(faults_in("components.used")),
    ),
    tint="result",
    guide="Optional: anything that neither the precision nor the bias data cover.",
)

_PARTS = ("[precision.u_rw]", "[bias.u_b]", "[u_further]")
_WEIGHT = "N([precision.weight])*([precision.u_rw]/[u_c])^4+IF(ISNUMBER([bias.u_b]),([bias.u_b]/[u_c])^4/[bias.df],0)"
_WHOLE_DF = f'IF([df]="",{MOST_DF},MAX(1,INT(ROUND(MIN([df],{MOST_DF}),9))))'
_COMPARED = cases(
    ('[expanded]=""', BLANK),
    (
        '[regulation.target_is]="relative"',
        on_basis("[expanded]", per_cent("[expanded]", "[regulation.level]")),
    ),
    (
        '[regulation.target_is]="absolute"',
        on_basis(from_per_cent("[expanded]", "[precision.level]"), "[expanded]"),
    ),
)
_LEVEL_WORDS = cases(("N([precision.level])>0", rounded_text("[precision.level]", 3)))
_RANGE_WORDS = cases(
    (
        "ISNUMBER([low_u])",
        '" above "&[low_limit_words]&" "&[regulation.units]&", and ±"&[low_u_words]&" "&[regulation.units]&'
        '" (derived) up to that level"',
    ),
    (
        'AND([method.basis=absolute],[level_words]<>"",[regulation.lowest]="")',
        '" at about "&[level_words]&" "&[regulation.units]',
    ),
)
_STUDENT_WORDS = cases(
    (
        "N([student_k])>N([method.k])+0.005",
        '" (with so few degrees of freedom, 95 % needs k = "&FIXED(ROUND([student_k],2),2,TRUE)&")"',
    )
)
_PRECISION_WORDS = by_route(
    "method.precision_route",
    matrix_control=quoted("results on a matrix control"),
    synthetic_control='"results on a synthetic control"&IF([precision.uses_c]="yes"," and ranges on samples","")',
    unstable_control=quoted("ranges on samples and the variation between batches"),
    validation=quoted("validation data (a preliminary estimate)"),
)
_BIAS_WORDS = by_route(
    "method.bias_route",
    one_crm=quoted("bias from one reference material"),
    several_crms=quoted("bias from several reference materials"),
    recovery=quoted("bias from recovery tests"),
    proficiency=quoted("bias from proficiency tests"),
    none=quoted("no allowance for bias"),
)
_BUDGET = (
    ("Control or validation", "[precision_summary.u_control]"),
    ("Ranges", "[precision_summary.u_range]"),
    ("Between batches", "[precision_summary.u_batch]"),
    ("Bias", given("[bias_summary.bias]", then="ABS([bias_summary.bias])")),
    ("Mean of the CRM results", "[bias_summary.u_mean]"),
    ("Reference or addition", "[bias_summary.u_reference]"),
    ("Further components", "[result.u_further]"),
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
            given("[u_c]", "[method.k]", then="[method.k]*[u_c]"),
            symbol="U",
            unit=BASIS_UNITS,
            prominent=True,
        ),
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
            given("[df]", then=cases(("ROUND([df],9)<[rules.student_below_df]", f"TINV(0.05,{_WHOLE_DF})"))),
            "percent",
            symbol="k",
            source=blue_book("A9"),
        ),
        Output(
            "confidence",
            "Confidence level, about",
            given("[expanded]", then=confidence_pct("[method.k]", _WHOLE_DF)),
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
            given("[method.sr_pct]", then="2*[method.sr_pct]"),
            "percent",
            symbol="2 s_R",
            unit="%",
            source=iso("11"),
        ),
        Output(
            "low_limit",
            "U is reported as absolute up to",
            given("[N.loq]", then="[rules.absolute_up_to_loqs]*[N.loq]"),
            unit=UNITS,
            source=blue_book("A6.2"),
        ),
        Output(
            "low_u",
            "U up to there, derived from the relative U",
            cases(("[method.basis=relative]", from_per_cent("[expanded]", "[low_limit]"))),
            symbol="U",
            unit=UNITS,
            source=OUR_READING,
        ),
        Note("For the reporting sentence", "subheading"),
        Output(
            "u_words",
            "U, to two significant figures",
            given("[expanded]", then=rounded_text("[expanded]", 2)),
            "prose",
        ),
        Output(
            "low_u_words",
            "The low-range U, likewise",
            given("[low_u]", then=rounded_text("[low_u]", 2)),
            "prose",
        ),
        Output(
            "low_limit_words",
            "Its limit, to three figures",
            given("[low_u]", then=rounded_text("[low_limit]", 3)),
            "prose",
        ),
        Output("level_words", "The level, likewise", _LEVEL_WORDS, "prose"),
        Output("range_words", "Where U applies", _RANGE_WORDS, "prose"),
        Output("student_words", "With few degrees of freedom", _STUDENT_WORDS, "prose"),
        Output("precision_words", "Precision is from", _PRECISION_WORDS, "prose"),
        Output("bias_words", "It is combined with", _BIAS_WORDS, "prose"),
    ),
    tint="result",
    note="u_c = √(u_Rw² + u_b² + further components²) and U = k × u_c. Nothing is rounded until it is shown.",
)

BUDGET = Block(
    "budget",
    "Uncertainty budget",
    (blue_book("A8.1"),),
    (
        Table(
            "rows",
            "Uncertainty budget",
            len(_BUDGET),
            (
                Constant("name", "Component", tuple(name for name, _ in _BUDGET), "word", span=4),
                Output(
                    "u",
                    "Standard uncertainty",
                    tuple(formula for _, formula in _BUDGET),
                    unit=BASIS_UNITS,
                    span=2,
                ),
                Output(
                    "share",
                    "Share of the variance",
                    cases(("AND(ISNUMBER([@u]),N([result.u_c])>0)", "100*([@u]/[result.u_c])^2")),
                    "percent",
                    unit="%",
                    span=2,
                ),
            ),
            inline=True,
        ),
        Chart(
            "Uncertainty budget",
            "bar",
            "",
            "Share of the variance, %",
            (Series("Share of the variance", "budget.rows.name", "budget.rows.share"),),
            rows=14,
        ),
    ),
    tint="result",
)
