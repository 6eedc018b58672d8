"""Components that neither the precision nor the bias data cover."""

from uombb.model.definition import INVALID, Block, Input, Output, Table
from uombb.model.phrases import cases, quoted
from uombb.workbooks.calculations.common import BASIS_UNITS
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, faults_in
from uombb.workbooks.sources import blue_book
from uombb.workbooks.status import problems

MOST_FURTHER = 5

_FURTHER_USED = cases(
    ("ISNUMBER([@u])", cases(("[@u]>=0", "[@u]"), otherwise=quoted(INVALID))),
    ('[@u]<>""', quoted(NOT_A_NUMBER)),
    ('TRIM([@name])<>""', quoted(PART_FILLED)),
)

FURTHER = Block(
    "further",
    "Further components",
    (blue_book("A5b, A8.1"),),
    (
        Table(
            "components",
            "Further components",
            MOST_FURTHER,
            (
                Input(
                    "name",
                    "Source of uncertainty",
                    "text",
                    prompt="Such as a step that the control misses.",
                    span=4,
                ),
                Input(
                    "u",
                    "Standard uncertainty",
                    unit=BASIS_UNITS,
                    minimum=0,
                    prompt="In per cent on a relative basis, and in the method's units on an absolute one.",
                    span=2,
                ),
                Output("used", "Value used", _FURTHER_USED, "exact", span=2),
            ),
            inline=True,
        ),
        problems(faults_in("components.used")),
    ),
    tint="result",
    guide="Optional: anything that neither the precision nor the bias data cover.",
)
