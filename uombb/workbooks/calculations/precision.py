"""Within-laboratory reproducibility, u_Rw, by the chosen route; and the precision sheet's summary row."""

from uombb.model.definition import Block, Input, Note, Output
from uombb.model.phrases import if_numbers
from uombb.workbooks.arithmetic import root_sum_of_squares
from uombb.workbooks.calculations import precision_routes as routes
from uombb.workbooks.calculations.common import BASIS_UNITS, UNITS, by_precision_route, summary_row
from uombb.workbooks.sources import blue_book, iso
from uombb.workbooks.terms import PRECISION_TERMS

# ISO 11352, 8.2.2, eq. 1; Blue Book A7.2a: u_Rw = s_Rw. A validation's s_t stands in for it at first (Blue Book A5).
CONTROL_ALONE = if_numbers("[u_control]", then="[u_control]")

# ISO 11352, 8.2.3, eq. 2; Blue Book A7.2b: u_Rw = √(u_Rw,stand² + u_r,range²).
CONTROL_AND_RANGES = if_numbers("[u_control]", "[u_range]", then=root_sum_of_squares("[u_control]", "[u_range]"))

# ISO 11352, 8.2.4, eq. 3; Blue Book A7.2c: u_Rw = √(u_r,range² + u_Rw,bat²).
RANGES_AND_BATCHES = if_numbers("[u_range]", "[u_batch]", then=root_sum_of_squares("[u_range]", "[u_batch]"))

_U_RW = by_precision_route(
    matrix_control=CONTROL_ALONE,
    synthetic_control=f'IF([uses_c]="yes",{CONTROL_AND_RANGES},{CONTROL_ALONE})',
    unstable_control=RANGES_AND_BATCHES,
    validation=CONTROL_ALONE,
)


def _judgement(key: str, basis: str, unit: str) -> Input:
    prompt = "Only for an unstable control. Leave both blank to use s_b from block N."
    return Input(key, f"Between batches by judgement, {basis}", symbol="u_Rw,bat", unit=unit, minimum=0, prompt=prompt)


PRECISION = Block(
    "precision",
    "Within-laboratory reproducibility",
    (iso("8.2", "1 to 3"), blue_book("A7.2")),
    (
        _judgement("between_batch_pct", "relative", "%"),
        _judgement("between_batch", "absolute", UNITS),
        Input(
            "between_batch_reason",
            "Reason for that judgement",
            "text",
            prompt="The data or experience on which it rests.",
            lines=2,
            needed='[precision.batch_from]="judgement"',
        ),
        Note("Calculated", "subheading"),
        *routes.COMPONENTS,
        Output("u_rw", "Within-laboratory reproducibility", _U_RW, symbol="u_Rw", unit=BASIS_UNITS, prominent=True),
        Note("The level", "subheading"),
        *routes.LEVELS,
        Note("Degrees of freedom", "subheading"),
        *routes.DEGREES_OF_FREEDOM,
        *routes.STATUS,
    ),
    tint="precision",
    note="Matrix control or validation: u_Rw = s_Rw. Synthetic control: √(u_Rw,stand² + u_r,range²). "
    "Unstable control: √(u_r,range² + u_Rw,bat²).",
)

PRECISION_SUMMARY = Block(
    "precision_summary",
    "Precision summary row",
    (blue_book("A12.1"),),
    (
        summary_row(
            PRECISION_TERMS,
            basis="[method.basis]",
            level="[precision.level]",
            precision_route="[method.precision_route]",
            u_control=if_numbers("[precision.u_rw]", then="[precision.u_control]"),
            u_range=if_numbers("[precision.u_rw]", then="[precision.u_range]"),
            u_batch=if_numbers("[precision.u_rw]", then="[precision.u_batch]"),
            df_precision="[precision.df]",
            loq="[N.loq]",
            loq_factor="[N.loq_factor]",
            low_sd="[N.low_sd]",
        ),
    ),
    tint="precision",
    guide="Copy this row, and paste it as values into the blue columns of the determinands workbook.",
)
