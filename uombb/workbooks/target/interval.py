"""Block C: a target from the interval within which a result must lie."""

from uombb.model.definition import Block, Input
from uombb.workbooks.opening import UNITS
from uombb.workbooks.target.common import outcome, paper

_SOURCE = paper("3.1.3", "2")

INTERVAL = Block(
    "interval",
    "A compliance interval",
    (_SOURCE,),
    (
        Input("lowest", "Lowest value allowed", symbol="q_min", unit=UNITS, prompt="The bottom of the interval."),
        Input("highest", "Highest value allowed", symbol="q_max", unit=UNITS, prompt="The top of the interval."),
        *outcome(
            "([highest]-[lowest])/8/2",
            _SOURCE,
            ("[lowest]", "[highest]"),
            ("COUNT([lowest],[highest])<2", "Give both ends of the interval."),
            ("[highest]<=[lowest]", "The highest value must be above the lowest."),
            unit=UNITS,
        ),
    ),
    letter="C",
    guide="For a determinand with both a minimum and a maximum, such as pH.",
    note="U_tg = (q_max − q_min) ÷ 8.",
)
