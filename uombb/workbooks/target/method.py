"""What the target is for, and how it is to be set."""

from uombb.model.definition import ALWAYS, Block, Input
from uombb.workbooks.opening import UNITS, text_input
from uombb.workbooks.target.choice import LOW_LEVEL_ROUTE, ROUTE_OPTIONS
from uombb.workbooks.target.common import ABSOLUTE, paper

METHOD = Block(
    "method",
    "The measurement",
    (paper("2"),),
    (
        Input(
            "determinand", "Determinand", "text", prompt="What is measured. It is printed on every page.", needed=ALWAYS
        ),
        text_input("matrix", "Matrix", "Such as waste water."),
        text_input("laboratory", "Laboratory", "The laboratory that sets this target."),
        text_input("units", "Units of the results", "Such as µg/l. Give every absolute figure in them."),
        Input(
            "level",
            "Level of interest",
            unit=UNITS,
            prompt="The concentration at which the target matters. It turns relative figures into absolute ones, "
            "and back. Blocks D and G bring their own if it is blank.",
            needed=f"AND({LOW_LEVEL_ROUTE},[performance.basis]={ABSOLUTE})",
        ),
        Input(
            "route",
            "Route, if not the first that is filled in",
            "choice",
            options=ROUTE_OPTIONS,
            prompt="Usually left blank. To pass over a better route that is filled in, give the reason below.",
        ),
        Input(
            "route_reason",
            "Reason for that route",
            "text",
            prompt="Why a better route is passed over.",
            lines=2,
            needed="AND(COUNT([choice.row],[choice.first])=2,[choice.row]>[choice.first])",
        ),
        text_input(
            "reference",
            "Where the route's figures come from",
            "The legislation, specification, scheme, study or certificate.",
            lines=2,
        ),
    ),
    needed=ALWAYS,
)
