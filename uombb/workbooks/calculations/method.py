"""What the laboratory says of its method, and of how the estimate is to be made."""

from uombb.model.definition import YES_NO, Block, Input, Note
from uombb.model.phrases import options
from uombb.workbooks.calculations.common import UNITS
from uombb.workbooks.opening import text_input
from uombb.workbooks.sources import blue_book, iso
from uombb.workbooks.terms import BASES, BIAS_ROUTES, PRECISION_ROUTES, REGULATION_INPUT

METHOD = Block(
    "method",
    "The method",
    (blue_book("A6"), iso("7")),
    (
        text_input("determinand", "Determinand", "What is measured. It is printed on every page."),
        Input(
            "parameter",
            "Regulated parameter",
            "text",
            options_from="limits.rows.parameter",
            prompt="Brings its value, units, level of interest and target. Leave blank if it is not regulated.",
        ),
        text_input("units", "Units of the results", "Such as µg/l. Leave blank for those of the regulated parameter."),
        Input(
            "basis",
            "Basis",
            "choice",
            options=BASES,
            prompt="Relative, in per cent, for most work. Absolute for pH, and for levels up to "
            "[rules.absolute_up_to_loqs] × LoQ.",
        ),
        Input(
            "precision_route",
            "Precision route",
            "choice",
            options=PRECISION_ROUTES,
            prompt="Matrix control: block A. Synthetic control: B and C. Unstable control: C, with N or a "
            "judgement. Validation: N, a preliminary estimate for a new method.",
        ),
        Input(
            "bias_route",
            "Bias route",
            "choice",
            options=BIAS_ROUTES,
            prompt="One CRM: blocks M and D1. Several CRMs: M and D2. Recovery: F, H and K. Proficiency: G.",
        ),
        Input(
            "stage",
            "Stage of the method",
            "choice",
            options=options("new", ns30="validated to NS30", established="established"),
            prompt="It sets how many precision values are needed.",
        ),
        Input(
            "representative",
            "Data cover all instruments and analysts",
            "choice",
            options=YES_NO,
            prompt="For an established method: the results are from different batches, with every instrument "
            "and every competent analyst.",
        ),
        Note("Specification", "subheading"),
        text_input("laboratory", "Laboratory", "The laboratory that made this estimate."),
        text_input("matrix", "Matrix", "Such as treated water."),
        text_input("analytical_system", "Analytical system", "The technique, and your method's reference.", 2),
        text_input(
            "calculation",
            "Calculation of results",
            "How a result is worked out, or where that is written.",
            2,
        ),
        text_input("valid_range", "Valid concentration range", "The range over which the method is valid."),
        text_input(
            "matrix_interference",
            "Extent of matrix interference",
            "What is known, or where it is written.",
            2,
        ),
        Input("data_from", "Data were gathered from", "date", prompt="Needed where results have no dates."),
        Input("data_to", "Data were gathered to", "date", prompt="Needed where results have no dates."),
        Input("applies_from", "The estimate applies from", "date", prompt="For the laboratory's register."),
        Input("applies_to", "The estimate applies to", "date", prompt="Leave blank while it is current."),
        Note("Only where the usual does not apply", "subheading"),
        REGULATION_INPUT,
        Input(
            "level",
            "Level of the estimate",
            unit=UNITS,
            prompt="The concentration at which it is made. Leave blank for the mean of the precision data.",
        ),
        Input(
            "level_of_interest",
            "Another level of interest",
            unit=UNITS,
            above=0,
            prompt="Give the reason below.",
        ),
        Input("target_pct", "Another target for U, relative", unit="%", above=0, prompt="Give the reason below."),
        Input(
            "target",
            "Or another target for U, absolute",
            unit=UNITS,
            above=0,
            prompt="Give the reason below.",
        ),
        text_input("target_reason", "Reason for that level or target", "Who agreed it, or where it comes from.", 2),
        Input(
            "k",
            "Coverage factor",
            symbol="k",
            above=0,
            default="[rules.coverage_factor]",
            prompt="Leave blank for the Blue Book's. Another needs an exceptional reason.",
        ),
        text_input("k_reason", "Reason for another coverage factor", "Such as few degrees of freedom."),
        Input(
            "sr_pct",
            "Reproducibility in an interlaboratory study",
            symbol="s_R",
            unit="%",
            minimum=0,
            prompt="Optional. Twice this is shown beside U, for comparison only.",
        ),
    ),
)
