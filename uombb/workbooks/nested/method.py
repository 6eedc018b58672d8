"""What the laboratory says of its method, and the result that it wants an interval for."""

from uombb.model.definition import Block, Input, Option
from uombb.model.phrases import quoted
from uombb.workbooks.nested.common import UNITS, sop
from uombb.workbooks.opening import text_input

# In words, since a spreadsheet would turn "95 %" into the number 0.95.
_LEVELS = tuple(Option(level, f"{level} per cent") for level in ("80", "90", "95", "99"))

METHOD = Block(
    "method",
    "The method",
    (sop("5.4, 5.9"),),
    (
        text_input("determinand", "Determinand (analyte)", "What is measured. It is printed on every page."),
        text_input("matrix", "Matrix", "Such as wastewater."),
        text_input("technology", "Analytical technology", "Such as ICP."),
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
)
