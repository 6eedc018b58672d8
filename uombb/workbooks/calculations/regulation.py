"""What the regulations ask of this determinand, in the method's units."""

from uombb.model.definition import Block, Output, Source
from uombb.model.phrases import BLANK, cases, if_numbers, quoted, yes_no
from uombb.workbooks.calculations.common import TARGET_UNITS, UNITS
from uombb.workbooks.calculations.rule import say
from uombb.workbooks.sources import DIRECTIVE, LOQ_REGULATION, OUR_READING, REGULATIONS, blue_book
from uombb.workbooks.status import COMPLETE, status
from uombb.workbooks.tables import UNIT_SIZES, UNITS_NOTE, limit_column, limit_under, plain_unit, unit_factor, unit_row

_ROW = "[units.row]"
_TABLE_UNITS = "=[units.regulated]"


def _looked_up(column: str) -> str:
    return if_numbers(_ROW, then=limit_column(column, _ROW))


def _by_regulation(figure: str) -> str:
    return if_numbers(_ROW, then=limit_under("method.regulation", figure, _ROW))


def _converted(name: str) -> str:
    return if_numbers(name, "[units.factor]", then=f"{name}*[units.factor]")


_MATCH = "MATCH([method.parameter],[limits.rows.parameter],0)"
# MATCH alone would take * and ? for wildcards.
_EXACT_MATCH = cases((f"INDEX([limits.rows.parameter],{_MATCH})=[method.parameter]", _MATCH))
_FACTOR = if_numbers("[row]", then=unit_factor("[regulated_plain]", "[plain]", "[regulated_place]", "[place]"))

UNIT_WORKING = Block(
    "units",
    "Looking up the parameter and converting its units",
    (OUR_READING,),
    (
        Output(
            "row",
            "Its row in the regulatory table",
            cases(('[method.parameter]<>""', f'IFERROR({_EXACT_MATCH},"")')),
            "count",
        ),
        Output("target", "Its target for U", _by_regulation("target"), "exact"),
        Output("regulated", "The regulations' units", _looked_up("unit"), "word"),
        Output("species", "Expressed as", _looked_up("species"), "word"),
        Output("regulated_plain", "The regulations' units, spelt plainly", plain_unit("[regulated]"), "prose"),
        Output("plain", "The method's units, spelt plainly", plain_unit("[regulation.units]"), "prose"),
        Output(
            "regulated_place",
            "Row below of the regulations' units",
            unit_row("[regulated_plain]", "[species]"),
            "count",
        ),
        Output("place", "Row below of the method's units", unit_row("[plain]", "[species]"), "count"),
        Output("factor", "From the regulations' units to the method's ×", _FACTOR, "exact"),
        UNIT_SIZES,
    ),
    note=UNITS_NOTE,
)

_ANOTHER_TARGET = '[method.target_pct]&[method.target]<>""'
_IS_PH = 'OR(ISNUMBER([lowest]),IF([units.place]="",FALSE,INDEX([units.sizes.quantity],[units.place])="pH"))'
_LEGAL_UNITS = '=IF([lowest]="","%",[regulation.units])'

REGULATION = Block(
    "regulation",
    "What the regulations ask",
    (Source("The regulatory table"), REGULATIONS, DIRECTIVE, blue_book("A6.2, A9")),
    (
        Output(
            "units",
            "Units in use",
            cases(('TRIM([method.units])=""', "[units.regulated]"), otherwise='[method.units]&""'),
            "word",
            source=blue_book("A11"),
        ),
        Output(
            "value",
            "Prescribed or specification value",
            _by_regulation("value"),
            "exact",
            symbol="PCV",
            unit=_TABLE_UNITS,
        ),
        Output("table_level", "Its level of interest", _by_regulation("level"), "exact", unit=_TABLE_UNITS),
        Output(
            "table_target",
            "Its target for U",
            "[units.target]",
            "exact",
            unit='=IF([lowest]="","%",[units.regulated])',
        ),
        Output("lowest", "For pH, the range is from", _looked_up("lowest"), "exact"),
        Output("highest", "For pH, the range is to", _looked_up("highest"), "exact"),
        Output("is_ph", "The determinand is pH", yes_no(_IS_PH), "word", source=blue_book("A6.2")),
        Output("whole_sum", "The LoQ allowed is for a whole sum", _looked_up("whole_sum"), "word", source=OUR_READING),
        Output("loq_of", "The LoQ is held against its", _looked_up("loq_of"), "word", source=LOQ_REGULATION),
        Output(
            "level",
            "Level of interest in use",
            cases(
                ('[method.level_of_interest]=""', _converted("[table_level]")),
                ("ISNUMBER([method.level_of_interest])", "[method.level_of_interest]"),
            ),
            "exact",
            unit=UNITS,
            source=blue_book("A6.2"),
        ),
        Output(
            "target_is",
            "The target in use is",
            cases(
                ('AND(ISNUMBER([method.target_pct]),[method.target]="")', quoted("relative")),
                ('AND(ISNUMBER([method.target]),[method.target_pct]="")', quoted("absolute")),
                (f'OR({_ANOTHER_TARGET},[table_target]="")', BLANK),
                ('[lowest]=""', quoted("relative")),
                ("ISNUMBER([units.factor])", quoted("absolute")),
            ),
            "word",
            source=blue_book("A9"),
        ),
        Output(
            "target",
            "Target for U in use",
            cases(
                ('[target_is]=""', BLANK),
                (_ANOTHER_TARGET, "SUM([method.target_pct],[method.target])"),
                ('[lowest]=""', "[table_target]"),
                otherwise="[table_target]*[units.factor]",
            ),
            "exact",
            unit=TARGET_UNITS,
            source=blue_book("A9"),
            prominent=True,
        ),
        Output(
            "legal_target",
            "The regulations' target, in the method's units",
            cases(('[lowest]=""', "[table_target]"), otherwise=_converted("[table_target]")),
            "exact",
            unit=_LEGAL_UNITS,
            source=blue_book("A9"),
        ),
        Output(
            "loosest_target",
            "Loosest target that may be typed",
            if_numbers("[legal_target]", then=f"MAX([legal_target],N(INDEX([limits.rows.allowed_target],{_ROW})))"),
            "exact",
            unit=_LEGAL_UNITS,
            source=blue_book("A9"),
        ),
        Output(
            "greatest_loq",
            "Greatest LoQ allowed",
            cases(
                ('OR([loq_of]="none",[units.factor]="")', BLANK),
                (
                    'AND([loq_of]="value",ISNUMBER([value]))',
                    "[value]*[units.factor]*[rules.loq_limit_pct]/100",
                ),
                ("ISNUMBER([table_level])", "[table_level]*[units.factor]*[rules.loq_limit_pct]/100"),
            ),
            "exact",
            unit=UNITS,
            source=LOQ_REGULATION,
        ),
        Output("remark", "Remark", _looked_up("remark"), "prose"),
        status(
            cases(
                (
                    'AND([units.row]<>"",[units.factor]="")',
                    say("The units '[units]' cannot be converted to the regulations' [units.regulated]."),
                ),
                ('AND([method.target_pct]<>"",[method.target]<>"")', quoted("Type one target, not both.")),
                ('[target]=""', quoted("Choose a regulated parameter that has a target, or type one.")),
                ('[level]&[lowest]=""', quoted("Type the level of interest.")),
                otherwise=quoted(COMPLETE),
            )
        ),
    ),
)
