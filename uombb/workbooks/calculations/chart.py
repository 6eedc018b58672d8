"""The control chart of block L, with its limits and its rules."""

from uombb.model.definition import (
    COMPLETE,
    Block,
    Chart,
    Constant,
    Input,
    Output,
    Series,
    SeriesStyle,
    Source,
    Table,
)
from uombb.model.phrases import cases, decimals_for, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent
from uombb.workbooks.calculations.blocks.l_control_data import CONTROL_ROWS
from uombb.workbooks.calculations.common import UNITS
from uombb.workbooks.rows import count_of
from uombb.workbooks.sources import blue_book
from uombb.workbooks.status import problems, status

_RULES = Source("Nordtest TR 569")
_FLAGS = ("beyond 3 s", "2 of 3 beyond 2 s", "7 rising or falling", "10 of 11 on one side")
_USED = "ISNUMBER([@L.results.used])"

_TREND = cases(
    ("[@L.results.point]=1", "0"),
    ("[@z]>[@z-1]", "MAX([@trend-1],0)+1"),
    ("[@z]<[@z-1]", "MIN([@trend-1],0)-1"),
    otherwise="0",
)
_Z = "ROUND([@z],7)"  # So that a result on a line is on it in every program.
_ZONE = text_cases((f"{_Z}>2", "H"), (f"{_Z}>0", "+"), (f"{_Z}<-2", "L"), (f"{_Z}<0", "-"), otherwise="o")
_NOT_ABOVE, _NOT_BELOW = (f'LEN(SUBSTITUTE(SUBSTITUTE([@zones],"{a}",""),"{b}",""))' for a, b in ("+H", "-L"))
_FLAG = text_cases(
    (f"ABS({_Z})>3", _FLAGS[0]),
    (f"AND(ABS({_Z})>2,FIND(RIGHT([@zones],1),RIGHT([@zones],3))<MIN(3,LEN([@zones])))", _FLAGS[1]),
    ("ABS([@trend])>=6", _FLAGS[2]),
    (f"LEN([@zones])-MIN({_NOT_ABOVE},{_NOT_BELOW})>=10", _FLAGS[3]),
)

# Excel plots empty text as zero, so a row of L that is not used repeats the point before it,
# and the mark of a point that breaks no rule is put to the left of the chart.
_POINTS = Table(
    "points",
    "The chart's rules, row for row with block L",
    CONTROL_ROWS,
    (
        Output("flag", "Rule broken", cases((_USED, _FLAG)), "word", span=1.7, source=_RULES),
        Output(
            "z",
            "From the centre",
            cases(
                ("COUNT([@L.results.used],[middle])=2", "([@L.results.used]-[middle])/[sd]"),
                otherwise="N([@z-1])",
            ),
            "percent",
            unit="in SDs",
        ),
        Output("trend", "Steps up or down", cases((_USED, _TREND), otherwise="N([@trend-1])"), "count"),
        Output(
            "zones",
            "Last eleven: + above, − below, H or L beyond 2 s",
            cases((_USED, f"RIGHT([@zones-1]&{_ZONE},11)"), otherwise='[@zones-1]&""'),
            "word",
            span=2.2,
        ),
        Output("marked", "Marked at point", 'IF([@flag]="",-1,[@L.results.point])', "count"),
    ),
    printed_rows=0,
    sheet="list L",
)

_LINES: tuple[tuple[str, int, str, SeriesStyle], ...] = (
    ("upper_3", 3, "Upper action limit", "action"),
    ("upper_2", 2, "Upper warning limit", "warning"),
    ("middle", 0, "Centre line", "centre"),
    ("lower_2", -2, "Lower warning limit", "warning"),
    ("lower_3", -3, "Lower action limit", "action"),
)
_DRAWN = "AND(ISNUMBER([centre]),N([sd])>0)"
_DECIMALS = f"MIN(12,MAX(0,{decimals_for('[sd]', 2)}))"


def _line_name(sds: int) -> str:
    return f"{sds:+} s".replace("-", "−") if sds else "Centre"


def _line_label(key: str, sds: int, label: str) -> Output:
    """Return the words at the end of a line, which give its value in the results' units."""
    value = f'": "&FIXED(ROUND([{key}],{_DECIMALS}),{_DECIMALS},TRUE)'
    formula = f"{quoted(_line_name(sds))}&{if_numbers(f'[{key}]', then=value)}"
    return Output(f"{key}_label", f"{label}, as labelled", formula, "prose")


_SCALE = Table(
    "scale",
    "Lines, in SDs",
    2,
    (
        Constant("end", "Lines, in SDs", ("from", "to"), "word", span=2),
        Output("at", "Point", ("0", "[L.count]+1"), "count"),
        *(Constant(key, _line_name(sds), (sds, sds)) for key, sds, _, _ in _LINES),
    ),
    inline=True,
)

CHART = Block(
    "chart",
    "Control chart",
    (blue_book("A12.1"), _RULES),
    (
        Input(
            "nominal",
            "Chart set-up: nominal value",
            unit=UNITS,
            prompt="Optional: the control's known value.",
        ),
        Input(
            "centre",
            "Chart set-up: centre line",
            unit=UNITS,
            default="[L.average]",
            prompt="Leave blank for the mean.",
        ),
        Input(
            "sd",
            "Chart set-up: standard deviation",
            symbol="s",
            unit=UNITS,
            above=0,
            default="[L.s]",
            prompt="Leave blank for that of the results.",
        ),
        Chart(
            "Control chart",
            "scatter",
            "Point",
            "Standard deviations from the centre",
            (
                Series("Result", "L.results.point", "chart.points.z"),
                Series("Breaks a rule", "chart.points.marked", "chart.points.z", "flagged"),
                *(
                    Series(name, "chart.scale.at", f"chart.scale.{key}", style, end_label=f"chart.{key}_label")
                    for key, _, name, style in _LINES
                ),
            ),
            rows=19,
            x_from=0,
        ),
        *(
            Output(key, name, cases((_DRAWN, f"[centre]{sds:+}*[sd]" if sds else "[centre]")), unit=UNITS)
            for key, sds, name, _ in _LINES
        ),
        _POINTS,
        *(
            Output(
                f"flagged_{place}",
                f"Points flagged: {flag}",
                count_of("points.flag", flag),
                "count",
                source=_RULES,
            )
            for place, flag in enumerate(_FLAGS, 1)
        ),
        Output(
            "offset",
            "Mean less the nominal value",
            if_numbers("[L.average]", "[nominal]", then="[L.average]-[nominal]"),
            unit=UNITS,
        ),
        Output("offset_pct", "The same, relative", per_cent("[offset]", "[nominal]"), "percent", unit="%"),
        problems("[invalid]"),
        status(
            cases(
                (
                    "[problems]+[L.problems]>0",
                    quoted("Correct the entries that are marked here or in block L."),
                ),
                ("[L.count]=0", quoted("Enter control results in block L, to plot them.")),
                (f"NOT({_DRAWN})", quoted("Needs results that differ, or a standard deviation.")),
                (
                    "SUM([flagged_1],[flagged_2],[flagged_3],[flagged_4])>0",
                    quoted(f"{COMPLETE} Some points break a rule: the list of block L says which."),
                ),
                otherwise=quoted(f"{COMPLETE} No rule is broken."),
            )
        ),
        *(_line_label(key, sds, name) for key, sds, name, _ in _LINES),
        _SCALE,
    ),
    tint="precision",
    note="Results are drawn in standard deviations, so that the chart always fits them. Excluded results are left "
    "out of the chart, its limits and its rules.",
)
