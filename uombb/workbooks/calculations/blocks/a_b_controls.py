"""Blocks A and B: precision from control results."""

from uombb.model.definition import Block, Input, Output, Source
from uombb.model.phrases import cases, if_numbers, yes_no
from uombb.standards.units import LOOKALIKES
from uombb.workbooks.arithmetic import from_per_cent
from uombb.workbooks.calculations.common import BASIS_UNITS, UNITS, on_basis
from uombb.workbooks.calculations.series import (
    series_items,
    series_status,
)
from uombb.workbooks.sources import OUR_READING, blue_book, iso
from uombb.workbooks.status import status
from uombb.workbooks.tables import plain_unit, unit_factor, unit_row

_CONVERSION = (
    Output("plain", "Its units, spelt plainly", plain_unit("[units]"), "prose"),
    Output("place", "Their row in the table of units", unit_row("[plain]", "[units.species]"), "count"),
    Output(
        "factor",
        "From its units to the method's ×",
        cases(
            ('[same_units]="yes"', "1"), otherwise=unit_factor("[plain]", "[units.plain]", "[place]", "[units.place]")
        ),
        "exact",
        source=OUR_READING,
    ),
    Output(
        "converted_mean",
        "Mean, in the method's units",
        if_numbers("[average]", "[factor]", then="[average]*[factor]"),
        unit=UNITS,
    ),
)


def _control(letter: str, material: str, symbol: str, sources: tuple[Source, ...], guide: str) -> Block:
    own_units = (
        f'OR(TRIM([units])="",{plain_unit("[units]", LOOKALIKES)}={plain_unit("[regulation.units]", LOOKALIKES)})'
    )
    absolute = cases(('[same_units]="yes"', "[s]"), otherwise=from_per_cent("[cv]", "[precision.level]"))
    return Block(
        letter,
        f"Precision from a {material} control",
        sources,
        (
            Input("units", "Units, if not the method's", "text", prompt="Leave blank for the method's units."),
            *series_items(f"Results on the {material} control", '=IF(TRIM([units])="",[regulation.units],[units]&"")'),
            Output(
                "same_units",
                "It is in the method's units",
                yes_no(own_units),
                "word",
                source=OUR_READING,
            ),
            *_CONVERSION,
            Output(
                "u",
                "Standard uncertainty",
                cases(('[ready]="yes"', on_basis("[cv]", absolute))),
                symbol=symbol,
                unit=BASIS_UNITS,
                prominent=True,
            ),
            status(series_status(('[u]=""', "Needs the basis, a mean that is not 0, or the level."))),
        ),
        letter=letter,
        tint="precision",
        guide=guide,
        note="The standard uncertainty is CV on a relative basis and s on an absolute one. "
        "In units of its own, a control gives CV × the level.",
    )


A = _control(
    "A",
    "matrix",
    "s_Rw",
    (iso("8.2.2", "1"), blue_book("A7.2a")),
    "A stable control in a matrix like the samples', taken through the whole method with each batch.",
)
B = _control(
    "B",
    "synthetic",
    "u_Rw,stand",
    (iso("8.2.3", "2"), blue_book("A7.2b")),
    "A standard solution, where there is no matrix control. Block C adds the effect of real samples.",
)
