"""How far a target that is set at one level can be carried."""

from uombb.model.definition import Block, Output
from uombb.model.phrases import cases, if_numbers, text_cases
from uombb.workbooks.opening import UNITS
from uombb.workbooks.status import COMPLETE, status
from uombb.workbooks.target.bands import RANGE
from uombb.workbooks.target.choice import LOW_LEVEL_ROUTE, uses
from uombb.workbooks.target.common import REACH, paper, when_complete
from uombb.workbooks.target.interval import INTERVAL

_ABSOLUTE = cases(('[choice.set_at]=""', "[answer.target]"), otherwise="INDEX([choice.routes.expanded],[choice.row])")

SPAN = Block(
    "span",
    "The target in use, at other levels",
    (paper("4, 7.6"),),
    (
        Output(
            "level",
            "Level at which it is set",
            when_complete(cases(('[choice.set_at]=""', "[choice.level]"), otherwise="[choice.set_at]")),
            "exact",
            unit=UNITS,
        ),
        Output("lowest", "Lowest level that it covers", if_numbers("[level]", then=f"[level]/{REACH}"), unit=UNITS),
        Output(
            "expanded",
            "Target below the level at which it is set",
            if_numbers("[level]", then=_ABSOLUTE),
            symbol="U_tg",
            unit=UNITS,
        ),
        Output(
            "expanded_pct",
            "Target above that level",
            if_numbers("[level]", then="100*[expanded]/[level]"),
            symbol="U_tg",
            unit="%",
        ),
        Output(
            "highest",
            "For information: five times that level",
            if_numbers("[level]", then=f"[level]*{REACH}"),
            unit=UNITS,
        ),
        status(
            text_cases(
                (uses(RANGE), "See the bands of block J."),
                ('[choice.u]=""', "There is no target yet."),
                (uses(INTERVAL), "This target holds as it is, in and near its interval."),
                (LOW_LEVEL_ROUTE, "This target holds as it is, from the LoD to 5 × LoQ: see block B."),
                ('[choice.level]=""', "Give the level of interest on the start sheet."),
                otherwise=COMPLETE,
            )
        ),
    ),
    guide="An absolute uncertainty changes little within a factor of five, and a relative one falls with level.",
    note="For compliance with a limit, the range that matters is from half of it to twice it (§3.1.1).",
    tint="result",
)
