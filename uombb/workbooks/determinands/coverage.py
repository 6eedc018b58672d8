"""Which regulated parameters have a current row, and how their units are read."""

from uombb.model.definition import Block, Output, Table
from uombb.model.phrases import cases
from uombb.standards.revision import MOST_LIMITS
from uombb.workbooks.determinands.common import CURRENT, LOW_RANGE_ONLY, unless_blank
from uombb.workbooks.sources import OUR_READING, REGULATIONS
from uombb.workbooks.tables import UNIT_SIZES, UNITS_NOTE, limit_under, plain_unit, unit_row

_ROWS = (
    f'SUMPRODUCT(([register.rows.limit_row]=[@#])*([register.rows.period]="{CURRENT}")'
    f'*([register.rows.scope]<>"{LOW_RANGE_ONLY}"))'
)
_PLACE = unit_row("[@plain]", "[@limits.rows.species]")

COVERAGE = Block(
    "coverage",
    "Regulated parameters",
    (REGULATIONS,),
    (
        Table(
            "rows",
            "Regulated parameters",
            MOST_LIMITS,
            (
                Output("parameter", "Parameter", '[@limits.rows.parameter]&""', "word", span=3),
                Output("value", "Value", limit_under("laboratory.regulation", "value", "[@#]"), "prose"),
                Output("target", "Target", limit_under("laboratory.regulation", "target", "[@#]"), "prose"),
                Output("count", "Current rows", cases(('[@value]&[@target]<>""', _ROWS)), "count"),
                Output("absent", "Has none", cases(("[@count]=0", '[@parameter]&"; "')), "prose", span=2),
                Output("plain", "Units, spelt plainly", plain_unit("[@limits.rows.unit]"), "prose"),
                Output("place", "Row of the table of units", unless_blank("plain", _PLACE), "count"),
            ),
            inline=True,
            numbered=True,
        ),
        Output(
            "names",
            "Those with no current row",
            "&".join(f"[rows.absent#{row}]" for row in range(1, MOST_LIMITS + 1)),
            "prose",
            lines=9,
        ),
    ),
    note="Rows are counted for each parameter that has a value or a target in the laboratory's regulations. "
    "An estimate for the low range only is not counted.",
)

UNITS = Block(
    "units",
    "Units that can be converted",
    (OUR_READING,),
    (UNIT_SIZES,),
    note=UNITS_NOTE,
)
