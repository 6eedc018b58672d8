"""What the laboratory says of its method, and which rows of an ICES file it covers."""

from uombb.model.definition import ALWAYS, Block, Input, Note, Output
from uombb.model.phrases import if_numbers, options, quoted
from uombb.workbooks.opening import UNITS, text_input
from uombb.workbooks.ospar.common import jamp

_WEIGHTS = options(equal="equal weights", by_number="by number of results")

METHOD = Block(
    "method",
    "The method",
    (jamp("6 to 11, 17, 18"),),
    (
        Input(
            "determinand", "Determinand", "text", prompt="What is measured. It is printed on every page.", needed=ALWAYS
        ),
        text_input("matrix", "Matrix", "Such as mussel tissue."),
        text_input("laboratory", "Laboratory", "The laboratory that made this estimate."),
        Input(
            "units",
            "Units of the results",
            "text",
            prompt="Such as µg/kg. Every concentration here is in these units.",
            needed=ALWAYS,
        ),
        Input(
            "lod",
            "Limit of detection",
            symbol="LoD",
            unit=UNITS,
            above=0,
            prompt="Three standard deviations of blanks or of very low samples.",
            needed=ALWAYS,
        ),
        Note("Only where the usual does not apply", "subheading"),
        Input(
            "weights",
            "Merge the estimates of v with",
            "choice",
            options=_WEIGHTS,
            default=quoted(_WEIGHTS[0].label),
            prompt="Leave blank for equal weights (equation 6), which the guidelines recommend over equation 5.",
        ),
        Input(
            "level",
            "Another concentration at which to show U",
            symbol="C",
            unit=UNITS,
            default=if_numbers("[lod]", then="10*[lod]"),
            prompt="Leave blank for 10 × LoD. It changes neither d nor v.",
        ),
        Note("Calculated", "subheading"),
        Output(
            "high",
            "A material counts for v above 3 × LoD",
            if_numbers("[lod]", then="3*[lod]"),
            unit=UNITS,
            source=jamp("11"),
        ),
        Output(
            "low",
            "A material counts for d under 2 × LoD",
            if_numbers("[lod]", then="2*[lod]"),
            unit=UNITS,
            source=jamp("18"),
        ),
    ),
    needed=ALWAYS,
)

_ANY = "Leave blank for any."

ICES = Block(
    "ices",
    "Rows of an ICES file that this estimate covers",
    (jamp("28"),),
    (
        text_input("param", "Parameter code (param)", "Such as CD or CB153."),
        text_input("matrx", "Matrix code (matrx)", f"Such as WT, SB or SEDTOT. {_ANY}"),
        text_input("basis", "Basis code (basis)", f"W for wet weight, D for dry, L for lipid. {_ANY}"),
        text_input("alabo", "Analytical laboratory's code (alabo)", _ANY),
        text_input("myear", "Monitoring year (myear)", f"Such as 2025. {_ANY}"),
    ),
    guide="Optional: only the command 'uombb ices' reads this. It needs the parameter code; other blanks mean any.",
)
