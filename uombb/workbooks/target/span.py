"""How far a target that is set at one level can be carried."""

from uombb.model.definition import Block, Output
from uombb.model.phrases import cases, given, says
from uombb.workbooks.rows import status
from uombb.workbooks.target.choice import INTERVAL, RANGE, uses
from uombb.workbooks.target.common import COMPLETE, REACH, UNITS, paper, when_complete

SPAN = Block(
    "span",
    "The target in use, at other levels",
    (paper("4"), paper("7.6")),
    (
        Output(
            "level",
            "It is set at",
            when_complete(cases(('[choice.set_at]=""', "[choice.level]"), otherwise="[choice.set_at]")),
            "exact",
            unit=UNITS,
        ),
        Output("lowest", "Below that, down to", given("[level]", then=f"[level]/{REACH}"), unit=UNITS),
        Output("expanded", "    the target is", given("[level]", then="[answer.target]"), symbol="U_tg", unit=UNITS),
        Output(
            "expanded_pct",
            "Above that level, the target is",
            given("[level]", then="100*[expanded]/[level]"),
            symbol="U_tg",
            unit="%",
        ),
        Output(
            "highest",
            "Or keep the absolute target, up to",
            given("[level]", then=f"[level]*{REACH}"),
            unit=UNITS,
        ),
        status(
            says(
                (uses(RANGE), "See the bands of block J."),
                ('[choice.u]=""', "There is no target yet."),
                (uses(INTERVAL), "This target holds as it is, in and near its interval."),
                ('[choice.level]=""', "Give the level of interest on the start sheet."),
                otherwise=COMPLETE,
            )
        ),
    ),
    guide="An absolute uncertainty changes little within a factor of five, and a relative one falls with level.",
    tint="result",
)
