"""The itemised budget: sources of uncertainty one by one, each with its limits and distribution."""

from uombb.model.definition import INVALID, Block, Constant, Input, Note, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, options, quoted, text_cases
from uombb.workbooks.nested.common import sop
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, count_of, faults_in
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

_DISTRIBUTIONS = options("normal", "triangular", "rectangular", u_shaped="U-shaped")
_DIVISORS = ("3", "SQRT(6)", "SQRT(3)", "SQRT(2)")

_DIVISOR = cases(
    ('[@distribution]=""', BLANK),
    *((f"[@distribution={each.code}]", f"[shapes.divisor#{row}]") for row, each in enumerate(_DISTRIBUTIONS, 1)),
    otherwise=quoted(INVALID),
)
_STANDARD = cases(
    (has_text("[@value:sensitivity]", 3), quoted(NOT_A_NUMBER)),
    ("COUNT([@value:half_width])+LEN([@divisor])+LEN(TRIM([@source]))=0", BLANK),
    ('OR(COUNT([@value:half_width])<2,[@divisor]="")', quoted(PART_FILLED)),
    ("OR([@value]=0,[@half_width]<0,N([@divisor])=0)", quoted(INVALID)),
    otherwise="[@half_width]/[@divisor]",
)
_CONTRIBUTION = if_numbers("[@relative]", then="[@relative]*IF(ISNUMBER([@sensitivity]),ABS([@sensitivity]),1)")

_ITEMS = Table(
    "items",
    "Sources of uncertainty",
    40,
    (
        Input("source", "Source of uncertainty", "text", prompt="The step, and the equipment.", span=3),
        Input("unit", "Unit", "text", prompt="Of the value and its limits.", span=0.6),
        Input("value", "Value", prompt="The nominal value. It cannot be 0.", span=0.8),
        Input(
            "half_width",
            "Limits",
            symbol="± a",
            prompt="Half the range; at 99.7 % for a normal distribution.",
            span=0.8,
        ),
        Input(
            "sensitivity", "Sensitivity", prompt="The per cent change in the result for 1 % in this value. Blank is 1."
        ),
        Input(
            "evaluation",
            "Type",
            "choice",
            options=options("A", "B"),
            prompt="A: from a series of results. B: from anything else.",
            span=0.6,
        ),
        Input(
            "distribution",
            "Distribution",
            "choice",
            options=_DISTRIBUTIONS,
            prompt="The table on the sheet 'budget' says which suits.",
        ),
        Output("divisor", "Divisor", _DIVISOR, "percent", span=0.7),
        Output("u", "Standard uncertainty", _STANDARD, symbol="S"),
        Output(
            "relative", "Relative", if_numbers("[@u]", then="100*[@u]/ABS([@value])"), "percent", unit="%", span=0.8
        ),
        Output("contribution", "With its sensitivity", _CONTRIBUTION, "percent", unit="%"),
        Output(
            "share",
            "Share of variance",
            cases(("AND(ISNUMBER([@u]),N([combined])>0)", "100*([@contribution]/[combined])^2")),
            "percent",
            unit="%",
            span=0.8,
        ),
    ),
    sheet="list of sources",
)

BUDGET = Block(
    "budget",
    "Itemised budget",
    (sop("appendix B"),),
    (
        _ITEMS,
        Table(
            "shapes",
            "Distributions",
            len(_DISTRIBUTIONS),
            (
                Constant("name", "Distribution", tuple(each.label for each in _DISTRIBUTIONS), "word", span=2),
                Output("divisor", "Divisor", _DIVISORS, "percent"),
                Constant(
                    "suits",
                    "Suits",
                    (
                        "Limits that are three standard deviations of a series of results.",
                        "Known limits, with values near the middle more likely.",
                        "Known limits and nothing more, as in a maker's specification.",
                        "A quantity that cycles between its limits, such as an oven's temperature.",
                    ),
                    "word",
                    span=8,
                ),
            ),
            inline=True,
        ),
        Note("Calculated", "subheading"),
        Output("count", "Sources listed", "COUNT([items.u])", "count"),
        problems(faults_in("items.u")),
        Output(
            "combined",
            "Combined relative standard uncertainty",
            cases(("AND([problems]=0,[count]>0)", "SQRT(SUMSQ([items.contribution]))")),
            "percent",
            symbol="u_c,r",
            unit="%",
            source=sop("", "A.4"),
            prominent=True,
        ),
        status(
            text_cases(
                (
                    f"{count_of('items.u', INVALID)}>0",
                    "A value is 0, limits are negative, or a distribution is not in the list.",
                ),
                ("[problems]>0", "Each row needs a value and limits as numbers, and a distribution."),
                ("[count]=0", NOT_USED),
                otherwise=COMPLETE,
            )
        ),
    ),
    note="The total means something only where each sensitivity is right: a time, a temperature or a reagent in "
    "excess seldom acts on the result in proportion.",
    tint="general",
)
