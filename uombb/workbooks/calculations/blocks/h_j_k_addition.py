"""Blocks H, J and K: the uncertainty of the amount added in a recovery test."""

from uombb.model.definition import INVALID, Block, Input, Item, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent, root_sum_of_squares
from uombb.workbooks.calculations.common import CORRECT
from uombb.workbooks.calculations.series import FROM_LIST
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, count_of, faults_in, used_result
from uombb.workbooks.sources import OUR_READING, iso
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

MOST_ITEMS = 10
MOST_REPLICATES = 60
_REPLICATE_SOURCES = (iso("table B.6"), OUR_READING)

_GIVEN = "[@count:repeatability_pct]"
_ITEM = cases(
    (f"COUNTBLANK({_GIVEN})=3", BLANK),
    (has_text(_GIVEN, 3), quoted(NOT_A_NUMBER)),
    (f"COUNT({_GIVEN})<3", quoted(PART_FILLED)),
    (f"OR(MIN({_GIVEN})<0,MOD([@count],1)>0)", quoted(INVALID)),
    otherwise="SQRT([@count]*([@max_deviation_pct]^2/3+[@repeatability_pct]^2))",
)

H = Block(
    "H",
    "Standard addition: the spiking solution",
    (iso("B.3.3.2.1"), OUR_READING),
    (
        Input(
            "stock_uncertainty_pct",
            "Standard uncertainty of the stock",
            unit="%",
            minimum=0,
            prompt="From its certificate, divided by the coverage factor. Leave blank if it is negligible.",
        ),
        Table(
            "items",
            "Glassware",
            MOST_ITEMS,
            (
                Input("item", "Glassware", "text", prompt="Such as a 20 ml flask.", span=3),
                Input("count", "Times used", "count", minimum=0, prompt="How often in making the solution."),
                Input(
                    "max_deviation_pct",
                    "Maximum deviation",
                    unit="%",
                    minimum=0,
                    prompt="The maker's tolerance.",
                ),
                Input(
                    "repeatability_pct",
                    "Repeatability",
                    span=2,
                    unit="%",
                    minimum=0,
                    prompt="A standard deviation. Type 0 if it is negligible.",
                ),
                Output("u", "Together", _ITEM, "percent", symbol="u", unit="%"),
            ),
            inline=True,
        ),
        problems("[invalid]", faults_in("items.u")),
        Output(
            "u_conc",
            "Uncertainty of its concentration",
            cases(
                (
                    "AND([problems]=0,COUNT([items.u],[stock_uncertainty_pct])>0)",
                    root_sum_of_squares("[items.u]", "[stock_uncertainty_pct]"),
                )
            ),
            "percent",
            symbol="u_conc",
            unit="%",
            prominent=True,
        ),
        status(text_cases(("[problems]>0", CORRECT), ('[u_conc]=""', NOT_USED), otherwise=COMPLETE)),
    ),
    letter="H",
    tint="bias",
    note="u_conc² = the stock's u² + Σ count × (deviation² ÷ 3 + repeatability²).",
)

REPLICATE_ITEMS: tuple[Item, ...] = (
    Table(
        "results",
        "Replicate values",
        MOST_REPLICATES,
        (Input("result", "Value", prompt="One value, such as a weighing."), used_result(excludable=False)),
        shorthand=("result",),
    ),
    Output("count", "Values used", FROM_LIST["count"], "count", symbol="n"),
    Output("average", "Mean", FROM_LIST["average"], symbol="mean", unit="as typed"),
    Output("s", "Standard deviation", FROM_LIST["s"], symbol="s", unit="as typed"),
    problems(count_of("results.used", NOT_A_NUMBER)),
    Output(
        "cv",
        "Coefficient of variation",
        cases(("[problems]=0", per_cent("[s]", "[average]"))),
        "percent",
        symbol="CV",
        unit="%",
        prominent=True,
    ),
    status(
        text_cases(
            ("[problems]>0", CORRECT),
            ("[count]=0", NOT_USED),
            ('[cv]=""', "Needs two or more values, with a mean that is not 0."),
            otherwise=COMPLETE,
        )
    ),
)

J = Block(
    "J",
    "Replicates",
    _REPLICATE_SOURCES,
    REPLICATE_ITEMS,
    letter="J",
    tint="bias",
    guide="Repeated weighings of the volume added give its repeatability for block K.",
)

K = Block(
    "K",
    "Standard addition: summary",
    (iso("8.3.4", "12 to 14"), OUR_READING),
    (
        Input(
            "volume_max_deviation_pct",
            "Maximum deviation of the volume added",
            symbol="ε_V,max",
            unit="%",
            minimum=0,
            prompt="The maker's tolerance for the syringe or pipette.",
        ),
        Input(
            "volume_repeatability_pct",
            "Repeatability of the volume added",
            symbol="u_V,rep",
            unit="%",
            minimum=0,
            default="[J.cv]",
            prompt="A standard deviation. Leave blank to use block J.",
        ),
        problems("[invalid]"),
        Output(
            "u_v",
            "Uncertainty of the volume",
            if_numbers(
                "[volume_max_deviation_pct]",
                "[volume_repeatability_pct]",
                then="SQRT([volume_max_deviation_pct]^2/3+[volume_repeatability_pct]^2)",
            ),
            "percent",
            symbol="u_V",
            unit="%",
            source=iso("8.3.4", "12, 13"),
        ),
        Output(
            "u_add",
            "Uncertainty of the amount added",
            if_numbers("[u_v]", "[H.u_conc]", then=root_sum_of_squares("[u_v]", "[H.u_conc]")),
            "percent",
            symbol="u_add",
            unit="%",
            source=iso("8.3.4", "14"),
            prominent=True,
        ),
        status(
            text_cases(
                ("[problems]>0", CORRECT),
                ('[u_v]=""', "Needs the volume's maximum deviation and repeatability."),
                ('[u_add]=""', "Needs block H."),
                otherwise=COMPLETE,
            )
        ),
    ),
    letter="K",
    tint="bias",
    note="u_V² = ε_V,max² ÷ 3 + u_V,rep²; u_add² = u_V² + u_conc².",
)
