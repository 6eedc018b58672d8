"""The control chart of block L, with its limits and its rules."""

from collections.abc import Callable

from uombb.model.definition import Block, Chart, Column, Constant, Input, Output, Series, SeriesStyle, Source, Table
from uombb.model.phrases import cases, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent
from uombb.workbooks.calculations.common import UNITS
from uombb.workbooks.calculations.controls import CONTROL_ROWS
from uombb.workbooks.rows import count_of
from uombb.workbooks.sources import blue_book
from uombb.workbooks.status import problems, status

_RULES = Source("Nordtest TR 569")
_FLAGS = ("beyond 3 s", "2 of 3 beyond 2 s", "7 rising or falling", "10 of 11 on one side")

_TREND = cases(
    ("[@#]=1", "0"),
    ("[@result]>[@result-1]", "MAX([@trend-1],0)+1"),
    ("[@result]<[@result-1]", "MIN([@trend-1],0)-1"),
    otherwise="0",
)
_FLAG = text_cases(
    ("ABS([@z])>3", _FLAGS[0]),
    ("IF([@z]>2,MAX([@z-1],[@z-2],0)>2,IF([@z]<-2,MIN([@z-1],[@z-2],0)<-2,FALSE))", _FLAGS[1]),
    ("ABS([@trend])>=6", _FLAGS[2]),
    ('LEN([@sides])-MIN(LEN(SUBSTITUTE([@sides],"+","")),LEN(SUBSTITUTE([@sides],"-","")))>=10', _FLAGS[3]),
)

# Excel plots empty text as zero, so a row of L that is not used repeats the point before it.
_PLOTTED = cases(("ISNUMBER([@L.results.used])", "N(INDEX([z],[@L.results.point]+1))"), otherwise="N([@plotted-1])")

_POINTS = Table(
    "points",
    "The results of block L that are used, and the rules",
    CONTROL_ROWS,
    (
        Output("date", "Date", if_numbers("[@row]", then="INDEX([L.results.day],[@row]+1)"), "date"),
        Output("result", "Result", if_numbers("[@row]", then="INDEX([L.results.used],[@row]+1)"), "exact", unit=UNITS),
        Output(
            "row",
            "Row of L",
            cases(("[@#]<=[L.count]", "MATCH([@#],[L.results.point],0)-1")),
            "count",
            span=0.6,
        ),
        Output(
            "z",
            "From the centre",
            cases(("AND(ISNUMBER([@row]),ISNUMBER([lines.upper_3#1]))", "ROUND(([@result]-[centre])/[sd],7)")),
            "percent",
            unit="in SDs",
        ),
        Output("trend", "Steps up or down", if_numbers("[@row]", then=_TREND), "count", span=0.8),
        Output(
            "sides",
            "Last eleven: above or below",
            if_numbers("[@z]", then='RIGHT([@sides-1]&IF([@z]>0,"+",IF([@z]<0,"-","o")),11)'),
            "word",
            span=1.3,
        ),
        Output("flag", "Rule broken", if_numbers("[@z]", then=_FLAG), "word", span=1.7, source=_RULES),
        Output("plotted", "Plotted for this row of L", _PLOTTED, "percent", unit="in SDs"),
    ),
    numbered=True,
    printed_columns=8,
)

_LINES: tuple[tuple[str, int, str, SeriesStyle], ...] = (
    ("lower_3", -3, "Action limits, 3 s", "action"),
    ("lower_2", -2, "Warning limits, 2 s", "warning"),
    ("middle", 0, "Centre", "centre"),
    ("upper_2", 2, "Warning limits, 2 s", "warning"),
    ("upper_3", 3, "Action limits, 3 s", "action"),
)
_DRAWN = "AND(ISNUMBER([centre]),N([sd])>0)"


def _lines(key: str, title: str, line: Callable[[str, str, int], Column]) -> Table:
    """The two ends of each line of a chart."""
    ends = (
        Constant("end", title, ("from", "to"), "word", span=2),
        Output("at", "Point", ("0", "[L.count]+1"), "count"),
    )
    lines = (line(name, f"{sds:+} s" if sds else "Centre", sds) for name, sds, _, _ in _LINES)
    return Table(key, title, 2, (*ends, *lines), inline=True)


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
            "Result",
            (
                Series("Result", "L.results.point", "L.results.result"),
                *(Series(name, "chart.lines.at", f"chart.lines.{key}", style) for key, _, name, style in _LINES),
            ),
            rows=18,
        ),
        Chart(
            "The same, in standard deviations from the centre",
            "scatter",
            "Point",
            "Standard deviations",
            (
                Series("Result", "L.results.point", "chart.points.plotted"),
                *(Series(name, "chart.scale.at", f"chart.scale.{key}", style) for key, _, name, style in _LINES),
            ),
            rows=18,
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
                ("[L.count]=0", quoted("Enter control results in block L, on the sheet 'tables, data'.")),
                (f"NOT({_DRAWN})", quoted("Needs results that differ, or a standard deviation.")),
                (
                    "SUM([flagged_1],[flagged_2],[flagged_3],[flagged_4])>0",
                    quoted("Some points break a rule: see the list."),
                ),
                otherwise=quoted("No rule is broken."),
            )
        ),
        _lines("scale", "Lines, in SDs", lambda key, label, sds: Constant(key, label, (sds, sds))),
        _lines(
            "lines",
            "Lines",
            lambda key, label, _: Output(key, label, cases((_DRAWN, f"[centre]+[@scale.{key}]*[sd]")), unit=UNITS),
        ),
    ),
    tint="precision",
    note="The first chart draws an excluded result at the point before it. It has no part in limits or rules.",
)
