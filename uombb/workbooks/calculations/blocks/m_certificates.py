"""Block M: the certificates of reference materials."""

from uombb.model.definition import INVALID, Block, Input, Output, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent
from uombb.workbooks.calculations.common import CORRECT, UNITS
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, faults_in
from uombb.workbooks.sources import OUR_READING, blue_book
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

MOST_MATERIALS = 10
_CERTIFICATE = "[@certified:divisor]"
_U_CREF = cases(
    (f"COUNTBLANK({_CERTIFICATE})=3", BLANK),
    (has_text(_CERTIFICATE, 3), quoted(NOT_A_NUMBER)),
    ("COUNT([@certified:half_width])<2", quoted(PART_FILLED)),
    ("OR([@half_width]<0,[@by]<=0)", quoted(INVALID)),
    otherwise="[@half_width]/[@by]",
)

M = Block(
    "M",
    "Reference materials",
    (blue_book("A7.3a"), OUR_READING),
    (
        Table(
            "materials",
            "Reference materials",
            MOST_MATERIALS,
            (
                Input(
                    "name",
                    "Material",
                    "text",
                    prompt="Its name and lot. Block D1 uses the first row.",
                    span=3,
                ),
                Input("certified", "Certified value", unit=UNITS, prompt="From the certificate."),
                Input("half_width", "Half-width ±", unit=UNITS, minimum=0, prompt="The ± on the certificate."),
                Input(
                    "divisor",
                    "Divisor",
                    above=0,
                    prompt="The certificate's coverage factor, often 2. Leave blank for √3 where it does not say.",
                ),
                Output(
                    "by",
                    "Divisor used",
                    'IF(COUNTBLANK([@certified:divisor])=3,"",IF([@divisor]="",SQRT(3),N([@divisor])))',
                ),
                Output("u", "Standard", _U_CREF, symbol="u_Cref", unit=UNITS),
                Output("value", "Value used", if_numbers("[@u]", then="[@certified]"), "exact", unit=UNITS),
                Output("u_pct", "Relative", per_cent("[@u]", "[@value]"), "percent", symbol="u_Cref", unit="%"),
            ),
            inline=True,
            positional=True,
        ),
        problems(faults_in("materials.u")),
        status(text_cases(("[problems]>0", CORRECT), ("COUNT([materials.u])=0", NOT_USED), otherwise=COMPLETE)),
    ),
    letter="M",
    tint="bias",
    note="u_Cref = half-width ÷ divisor.",
)
