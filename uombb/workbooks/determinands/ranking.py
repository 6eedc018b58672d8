"""The chart of U against its target. It takes the highest rows, so that it can be read however long the register is."""

from uombb.model.definition import NOT_MET, Block, Chart, Constant, Output, Series, Table
from uombb.model.phrases import cases
from uombb.workbooks.determinands.common import unless_blank
from uombb.workbooks.sources import OUR_READING, blue_book

PLOTTED = 30
_LONGEST_NAME, _TALLEST = 22, 200
_RANKS = "[register.rows.rank]"


def _of_row(column: str) -> str:
    return f"INDEX([register.rows.{column}],[@row]+1)"


RANKING = Block(
    "ranking",
    "The chart's figures",
    (OUR_READING,),
    (
        Table(
            "rows",
            "The chart's figures",
            PLOTTED,
            (
                Output(
                    "row",
                    "Its number in the register",
                    cases((f"[@#]<=COUNT({_RANKS})", f"MATCH(LARGE({_RANKS},[@#]),{_RANKS},0)-1")),
                    "count",
                    span=2,
                ),
                Output(
                    "name",
                    "Determinand",
                    unless_blank("row", f'LEFT(TRIM({_of_row("determinand")}),{_LONGEST_NAME})&" ("&[@row]&")"'),
                    "prose",
                    span=3,
                ),
                Output(
                    "share",
                    f"U as a share of its target, up to {_TALLEST}",
                    unless_blank("row", f"MIN({_of_row('share')},{_TALLEST})"),
                    "percent",
                    unit="%",
                    span=2,
                ),
                Output(
                    "over",
                    "The same, where the target is missed",
                    unless_blank("row", cases((f'{_of_row("u_verdict")}="{NOT_MET}"', "[@share]"))),
                    "percent",
                    unit="%",
                    span=2,
                ),
                Constant("target", "Target", (100,) * PLOTTED, unit="%"),
            ),
            inline=True,
            numbered=True,
        ),
    ),
)

CHART = Block(
    "chart",
    "U against its target",
    (blue_book("A9"),),
    (
        Chart(
            "U as a share of its target",
            "column",
            "",
            "Share of the target, %",
            (
                Series("U", "ranking.rows.name", "ranking.rows.share"),
                Series("U over its target", "ranking.rows.name", "ranking.rows.over", "flagged"),
                Series("Target", "ranking.rows.name", "ranking.rows.target", "action"),
            ),
            rows=20,
            fitted=True,
        ),
    ),
    tint="result",
    note=f"Up to {PLOTTED} current rows, those with the greatest share, each with its number in the register. "
    f"A bar stops at {_TALLEST} %.",
)
