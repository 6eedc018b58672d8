"""What the laboratory says of its method, and the result that it wants an interval for."""

from uombb.model.definition import ALWAYS, Block, Input, Option
from uombb.model.phrases import quoted
from uombb.workbooks.nested.common import sop
from uombb.workbooks.opening import UNITS, text_input

CONFIDENCE_LEVELS = ("80", "90", "95", "99")

# In words, since a spreadsheet would turn "95 %" into the number 0.95.
_LEVELS = tuple(Option(level, f"{level} per cent") for level in CONFIDENCE_LEVELS)

METHOD = Block(
    "method",
    "The method",
    (sop("5.4, 5.9"),),
    (
        Input(
            "determinand",
            "Determinand (analyte)",
            "text",
            prompt="What is measured. It is printed on every page.",
            needed=ALWAYS,
        ),
        Input("matrix", "Matrix", "text", prompt="Such as wastewater.", needed=ALWAYS),
        Input("technology", "Analytical technology", "text", prompt="Such as ICP.", needed=ALWAYS),
        text_input("laboratory", "Laboratory", "The laboratory that made this estimate."),
        Input(
            "confidence",
            "Confidence level",
            "choice",
            options=_LEVELS,
            default=quoted("95 per cent"),
            prompt="Leave blank for 95 per cent.",
        ),
        text_input("units", "Units of the results", "Such as mg/l."),
        Input("result", "A sample's result", symbol="C_m", unit=UNITS, prompt="Optional. Its interval is shown below."),
    ),
    needed=ALWAYS,
)
