"""Block G: a target from the tolerance that a reference material's producer gives for single results."""

from uombb.model.definition import Block, Input
from uombb.workbooks.opening import UNITS
from uombb.workbooks.target.common import outcome, paper

_SOURCE = paper("3.2.3", "9, 10")

CRM = Block(
    "crm",
    "A reference material's tolerance",
    (_SOURCE,),
    (
        Input("certified", "Certified value", unit=UNITS, prompt="From the certificate."),
        Input(
            "tolerance",
            "Tolerance for a single result",
            symbol="±",
            unit=UNITS,
            prompt="Half the width of the interval within which a user's result should lie.",
        ),
        Input(
            "uncertainty",
            "Uncertainty of the certified value",
            symbol="U_CRM",
            unit=UNITS,
            minimum=0,
            default="0",
            prompt="The expanded uncertainty, to be taken out of the tolerance. Leave blank if it is negligible.",
        ),
        Input("k", "Its coverage factor", symbol="k", above=0, default="2", prompt="Blank means 2."),
        *outcome(
            "SQRT(([tolerance]/2)^2-([uncertainty]/[k])^2)",
            _SOURCE,
            ("[certified]", "[tolerance]"),
            ("COUNT([certified],[tolerance])<2", "Give the certified value and the tolerance."),
            ("MIN([certified],[tolerance])<=0", "The certified value and the tolerance must be above 0."),
            (
                "ROUND(2*[uncertainty]/[k]/[tolerance],9)>=1",
                "The certified value's uncertainty must be less than the tolerance.",
            ),
            unit=UNITS,
        ),
    ),
    letter="G",
    guide="For a certificate that says how far a routine result may lie from the certified value.",
    note="u_tg = √((tolerance ÷ 2)² − (U_CRM ÷ k)²).",
)
