"""Blocks D1 to D4: the bias found on one reference material, or on several."""

from uombb.model.definition import INVALID, Block, Input, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent, root_mean_square, root_sum_of_squares
from uombb.workbooks.calculations.blocks.m_certificates import MOST_MATERIALS
from uombb.workbooks.calculations.common import BASIS_UNITS, UNITS, on_basis, uncertainty_from_bias
from uombb.workbooks.calculations.series import series_items, series_status
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, faults_in
from uombb.workbooks.sources import blue_book, iso
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

_CERTIFIED = "[M.materials.value#1]"
_D1_PARTS = ("[bias]", "[u_mean]", "[u_reference]")

D1 = Block(
    "D1",
    "Bias from one reference material",
    (iso("8.3.2", "6"), iso("B.1.3"), blue_book("A7.3a")),
    (
        *series_items("Results on the reference material", UNITS),
        Output(
            "difference",
            "Mean less the certified value",
            cases((f'AND([ready]="yes",ISNUMBER({_CERTIFIED}))', f"[average]-{_CERTIFIED}")),
            unit=UNITS,
        ),
        Output(
            "bias",
            "Bias",
            on_basis(per_cent("[difference]", _CERTIFIED), "[difference]"),
            symbol="b",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_mean",
            "Standard error of the mean",
            cases(('[ready]="yes"', on_basis(if_numbers("[cv]", then="[cv]/SQRT([count])"), "[s]/SQRT([count])"))),
            symbol="s/√n",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_reference",
            "Uncertainty of the certified value",
            if_numbers(_CERTIFIED, then=on_basis("[M.materials.u_pct#1]", "[M.materials.u#1]")),
            symbol="u_Cref",
            unit=BASIS_UNITS,
        ),
        uncertainty_from_bias(if_numbers(*_D1_PARTS, then=root_sum_of_squares(*_D1_PARTS))),
        status(
            series_status(
                ('[difference]=""', "Needs the certified value and its ± in the first row of block M."),
                ('[u_b]=""', "Needs the basis, and values that are not 0."),
            )
        ),
    ),
    letter="D1/D3",
    tint="bias",
    guide="Results on the first material of block M. This is D1 on a relative basis and D3 on an absolute one.",
    note="u_b = √(b² + s²/n + u_Cref²). In per cent, b and u_Cref are over the certified value and s over the mean.",
)

_BOTH = "[@mean:n]"
_DIFFERENCE = cases(
    (has_text(_BOTH, 2), quoted(NOT_A_NUMBER)),
    (f'AND(COUNTBLANK({_BOTH})=2,[@M.materials.u]="")', BLANK),
    ('OR([@mean]="",[@M.materials.value]="")', quoted(PART_FILLED)),
    ('AND([@n]<>"",OR(N([@n])<1,MOD(N([@n]),1)>0))', quoted(INVALID)),
    otherwise="[@mean]-[@M.materials.value]",
)
_ENTERED = "COUNTA([materials.mean],[materials.n])>0"
_ALL_USABLE = "AND([problems]=0,[count]>0,COUNT([materials.bias])=[count])"

D2 = Block(
    "D2",
    "Bias from several reference materials",
    (iso("8.3.2", "4, 5"), blue_book("A7.3a")),
    (
        Table(
            "materials",
            "Mean results on the reference materials",
            MOST_MATERIALS,
            (
                Output("name", "Material of block M", '[@M.materials.name]&""', "prose", span=3),
                Input(
                    "mean",
                    "Mean result",
                    unit=UNITS,
                    prompt="The mean on the material in this row of block M.",
                ),
                Input(
                    "n",
                    "Results",
                    "count",
                    symbol="n",
                    minimum=1,
                    prompt="How many, each on a different day.",
                ),
                Output("difference", "Less certified", cases((_ENTERED, _DIFFERENCE)), unit=UNITS),
                Output(
                    "bias",
                    "Bias",
                    if_numbers(
                        "[@difference]",
                        then=on_basis(per_cent("[@difference]", "[@M.materials.value]"), "[@difference]"),
                    ),
                    symbol="b_i",
                    unit=BASIS_UNITS,
                ),
                Output(
                    "u_reference",
                    "Certificate",
                    if_numbers("[@bias]", then=on_basis("[@M.materials.u_pct]", "[@M.materials.u]")),
                    symbol="u_Cref",
                    unit=BASIS_UNITS,
                ),
                Output("size", "Results used", cases((numbers("[@difference]", "[@n]"), "[@n]")), "count"),
            ),
            inline=True,
            positional=True,
        ),
        Output("count", "Materials used", "COUNT([materials.difference])", "count", symbol="n_r"),
        problems(faults_in("materials.difference")),
        Output(
            "bias",
            "Root mean square of the biases",
            cases((_ALL_USABLE, root_mean_square("materials.bias"))),
            symbol="b_rms",
            unit=BASIS_UNITS,
        ),
        Output(
            "u_reference",
            "Mean uncertainty of the certified values",
            if_numbers("[D2.bias]", then="AVERAGE([materials.u_reference])"),
            symbol="u_Cref",
            unit=BASIS_UNITS,
        ),
        uncertainty_from_bias(if_numbers("[bias]", then=root_sum_of_squares("[bias]", "[u_reference]"))),
        status(
            text_cases(
                (
                    "[problems]>0",
                    "Each material of block M needs a sound row here, and each row here one there.",
                ),
                ("[count]=0", NOT_USED),
                ('[u_b]=""', "Needs the basis, and certified values that are not 0."),
                otherwise=COMPLETE,
            )
        ),
    ),
    letter="D2/D4",
    tint="bias",
    guide="Row for row with block M. This is D2 on a relative basis and D4 on an absolute one.",
    note="u_b = √(b_rms² + (mean u_Cref)²).",
)
