"""Blocks H and J: U for each result in a list, and across the range of concentration."""

from uombb.model.definition import ALWAYS, INVALID, Block, Chart, Input, Note, Output, Series, Table
from uombb.model.phrases import BLANK, cases, decimals_for, has_text, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent, root_sum_of_squares
from uombb.workbooks.opening import UNITS
from uombb.workbooks.ospar.common import RESULT, amount, expanded_at, jamp
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, faults_in
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

_STEPS = 20
_D_OF_ROW = "MAX([d.used],N([@raised_d]))"
_LOWERED = "AND(ISNUMBER([@raised_d]),N([@raised_d])*(1+10^-9)<N([d.used]))"
_STANDARD_DEVIATION = root_sum_of_squares(_D_OF_ROW, "[v.used]*[@read]/100")
_READ = cases(
    (has_text("[@result:factor]", 3), quoted(NOT_A_NUMBER)),
    ("COUNT([@result:factor])=0", BLANK),
    ('[@result]=""', quoted(PART_FILLED)),
    (f"OR({_LOWERED},AND(ISNUMBER([@factor]),[@factor]<1))", quoted(INVALID)),
    otherwise="[@result]",
)
_UNEXPLAINED = cases(
    (
        "AND(ISNUMBER([@read]),COUNT([@raised_d:factor])>0)",
        text_cases(('TRIM([@reason])=""', "no reason"), otherwise="yes"),
    )
)

SAMPLES = Block(
    "samples",
    "Uncertainty of each result",
    (jamp("24", "12, 13"), jamp("23, 27, 29")),
    (
        Table(
            "results",
            "Results and their uncertainties",
            500,
            (
                Input("sample", "Sample", "text", prompt="Its name or number. It may be left blank.", span=1.3),
                RESULT,
                amount("raised_d", "Optional: d raised to", "For this sample alone, as where there is interference."),
                Input("factor", "Optional: factor on U", prompt="At least 1, by judgement, for this sample alone."),
                Input("reason", "Reason for raising", "text", prompt="Needed with a raised d or a factor.", span=1.5),
                Output("read", "Result, as read", _READ, "exact"),
                Output("raised", "Raised", _UNEXPLAINED, "word", span=0.8),
                Output(
                    "s",
                    "Standard deviation",
                    if_numbers("[@read]", "[d.used]", "[v.used]", then=_STANDARD_DEVIATION),
                    symbol="s_C",
                    unit=UNITS,
                ),
                Output(
                    "expanded",
                    "Expanded",
                    if_numbers("[@s]", then="2*[@s]*MAX(1,N([@factor]))"),
                    symbol="U_C",
                    unit=UNITS,
                ),
                Output(
                    "reported",
                    "U to report",
                    cases(("N([@expanded])>0", f"ROUND([@expanded],{decimals_for('[@expanded]', 3)})")),
                    "exact",
                    unit=UNITS,
                    prominent=True,
                ),
            ),
            shorthand=("result",),
        ),
        Note("Calculated", "subheading"),
        Output("count", "Results with an uncertainty", "COUNT([results.expanded])", "count"),
        Output(
            "unexplained",
            "Results raised with no reason",
            'COUNTIF([results.raised],"no reason")',
            "count",
            source=jamp("27"),
        ),
        problems(faults_in("results.read")),
        status(
            text_cases(
                (f'COUNTIF([results.read],"{INVALID}")>0', "A raised d is below d, or a factor is below 1."),
                ("[problems]>0", "Correct the rows that are marked."),
                ("COUNT([results.read])=0", NOT_USED),
                ("[count]=0", "Needs d and v: see the sheet 'd and v'."),
                ("[unexplained]>0", "Give a reason in each row that is raised."),
                otherwise=COMPLETE,
            )
        ),
    ),
    letter="H",
    guide="Report U in the units of the result, not in per cent. It is rounded to three significant figures.",
    note="U = 2 × √(d² + (v × C)²).",
    tint="result",
)

_TOP = cases(
    ("COUNT([d.used],[v.used])<2", BLANK),
    ("ISNUMBER([up_to])", "[up_to]"),
    ("[invalid]=0", "MAX(N([method.level]),30*[d.used],MAX([samples.results.read]))"),
)

CURVE = Block(
    "curve",
    "U against concentration",
    (jamp("24", "12, 13"),),
    (
        Input(
            "up_to", "Draw the chart up to", unit=UNITS, above=0, prompt="Leave blank to cover the results in block H."
        ),
        Output("top", "The chart ends at", _TOP, unit=UNITS),
        Chart(
            "Expanded uncertainty against concentration",
            "scatter",
            "Concentration, in the units of the results",
            "U, in the same units",
            (Series("U", "curve.points.concentration", "curve.points.expanded", "curve"),),
            rows=18,
        ),
        Table(
            "points",
            "Points of the chart",
            _STEPS + 1,
            (
                # With no d or v every point is at 0, so that a program that plots "" as 0 draws no line.
                Output("concentration", "Concentration", f"N([top])*([@#]-1)/{_STEPS}", symbol="C", unit=UNITS, span=2),
                Output(
                    "expanded",
                    "Expanded uncertainty",
                    if_numbers("[top]", then=expanded_at("[@concentration]")),
                    symbol="U",
                    unit=UNITS,
                    span=2,
                ),
                Output(
                    "relative",
                    "Relative to C",
                    per_cent("[@expanded]", "[@concentration]"),
                    "percent",
                    unit="%",
                    span=2,
                ),
            ),
            numbered=True,
            sheet="chart points",
            printed_rows=0,
        ),
    ),
    letter="J",
    needed="COUNT([d.used],[v.used])=2",
    optional=ALWAYS,
    tint="result",
)
