"""What the target is for, and how it is to be set."""

from uombb.model.definition import Block, Input
from uombb.workbooks.target.choice import ROUTE_OPTIONS
from uombb.workbooks.target.common import UNITS, paper

METHOD = Block(
    "method",
    "The measurement",
    (paper("2"),),
    (
        Input("determinand", "Determinand", "text", prompt="What is measured. It is printed on every page."),
        Input("matrix", "Matrix", "text", prompt="Such as waste water."),
        Input("laboratory", "Laboratory", "text", prompt="The laboratory that sets this target."),
        Input("units", "Units of the results", "text", prompt="Such as µg/l. Give every absolute figure in them."),
        Input(
            "level",
            "Level of interest",
            unit=UNITS,
            prompt="The concentration at which the target matters. It turns relative figures into absolute ones, "
            "and back. Blocks D and G bring their own if it is blank.",
        ),
        Input(
            "route",
            "Route, if not the first that is filled in",
            "choice",
            options=ROUTE_OPTIONS,
            prompt="Usually left blank. To pass over a better route that is filled in, give the reason below.",
        ),
        Input("route_reason", "Reason for that route", "text", prompt="Why a better route is passed over.", lines=2),
        Input(
            "reference",
            "Where the route's figures come from",
            "text",
            prompt="The legislation, specification, scheme, study or certificate.",
            lines=2,
        ),
    ),
)
