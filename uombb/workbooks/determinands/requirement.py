"""What the regulations ask of a row, in the row's units."""

from uombb.model.definition import INVALID, Output
from uombb.model.phrases import BLANK, any_of, cases, quoted, text_cases, yes_no
from uombb.standards.revision import limit_column_for
from uombb.workbooks.determinands.common import IN_UNITS, ON_BASIS, in_use, unless_blank
from uombb.workbooks.sources import LOQ_REGULATION, OUR_READING, REGULATIONS, blue_book
from uombb.workbooks.tables import plain_unit, unit_factor, unit_row
from uombb.workbooks.terms import REGULATION_CHOICES

_UNCONVERTED = quoted("unconverted")


def of_parameter(column: str) -> str:
    """An entry of the regulatory table."""
    return f"INDEX([limits.rows.{column}],[@limit_row])"


def _of_coverage(column: str) -> str:
    return f"INDEX([coverage.rows.{column}],[@limit_row]+1)"


def _tabled(column: str) -> str:
    """The parameter's value, level or target under the row's regulations, which are known."""
    tests: dict[str, list[str]] = {}
    for option in REGULATION_CHOICES:
        tests.setdefault(limit_column_for(str(option.code), column), []).append(f"[@regime]={quoted(option.label)}")
    usual, *others = tests
    return cases(*((any_of(*tests[other]), of_parameter(other)) for other in others), otherwise=of_parameter(usual))


def _if_regulated(formula: str) -> str:
    return cases((f'OR([@regime]="",[@regime]="{INVALID}")', BLANK), otherwise=formula)


def _converted(column: str) -> str:
    entry = _tabled(column)
    return _if_regulated(
        cases((f"SUM({entry})=0", f'{entry}&""'), ('[@factor]=""', _UNCONVERTED), otherwise=f"{entry}*[@factor]")
    )


_MATCH = "MATCH([@parameter],[limits.rows.parameter],0)"
# MATCH alone would take * and ? for wildcards.
_EXACT_MATCH = f'IFERROR(IF(INDEX([limits.rows.parameter],{_MATCH})=[@parameter],{_MATCH},"{INVALID}"),"{INVALID}")'
_CHOSEN = 'IF([@regulation]="",[laboratory.regulation],[@regulation])'
_KNOWN = "|".join(option.label.lower() for option in REGULATION_CHOICES)
_REGIME = cases((f'ISNUMBER(FIND("|"&LOWER({_CHOSEN})&"|","|{_KNOWN}|"))', _CHOSEN), otherwise=quoted(INVALID))
_UNITS = cases(
    ('TRIM([@units])<>""', '[@units]&""'),
    ("ISNUMBER([@limit_row])", of_parameter("unit")),
)
_SPECIES = cases(("ISNUMBER([@limit_row])", of_parameter("species") + '&""'))
_PLACE = unit_row("[@plain]", "[@species]")
_IS_PH = 'OR([@ranged]="yes",IF([@place]="",FALSE,INDEX([units.sizes.quantity],[@place])="pH"))'
_FACTOR = unit_factor(_of_coverage("plain"), "[@plain]", _of_coverage("place"), "[@place]")
_HAS_RANGE = of_parameter("lowest") + '<>""'
_LAW_TARGET = cases((f"N({_tabled('target')})>0", _tabled("target")))
_TABLE_TARGET = cases(('[@ranged]=""', "[@law_target]"), ('[@factor]<>""', "[@law_target]*[@factor]"))

_LOOSEST = f"MAX([@table_target],{of_parameter('allowed_target')})"
_TARGET_AS_IN_LAW = cases(
    ('([@target_is]="absolute")=([@ranged]="yes")', "[@target_used]"),
    ("N([@level])=0", BLANK),
    ('[@ranged]="yes"', "[@target_used]*ABS([@level])/100"),
    otherwise="100*[@target_used]/ABS([@level])",
)
_NEAR = cases(
    ('[@level]=""', BLANK),
    ('[@level_used]<>""', yes_no("ROUND(100*ABS([@level]/[@level_used]-1),7)<=[rules.level_tolerance_pct]")),
    (
        'AND([@ranged]="yes",[@factor]<>"")',
        yes_no(f"AND(ROUND([@level],9)>={of_parameter('lowest')},ROUND([@level],9)<={of_parameter('highest')})"),
    ),
)

WORKING = (
    Output("limit_row", "Row of the regulatory table", in_use(cases(('[@parameter]<>""', _EXACT_MATCH))), "exact"),
    Output("regime", "Regulations in use", cases(("ISNUMBER([@limit_row])", _REGIME)), "word", span=1.6),
    Output("ranged", "Has a range, as pH has", unless_blank("regime", text_cases((_HAS_RANGE, "yes"))), "word"),
    Output("units_used", "Units in use", in_use(_UNITS), "word", source=blue_book("A11")),
    Output("species", "Expressed as", _SPECIES, "prose"),
    Output("plain", "Units, spelt plainly", unless_blank("units_used", plain_unit("[@units_used]")), "prose"),
    Output("place", "Row of the table of units", unless_blank("plain", _PLACE), "count", source=OUR_READING),
    Output("is_ph", "It is pH", in_use(text_cases((_IS_PH, "yes"))), "word", source=blue_book("A6.2")),
    Output("factor", "Regulations' units to these, ×", unless_blank("regime", _FACTOR), "exact", source=OUR_READING),
    Output("table_level", "Regulations' level", _converted("level"), "exact", unit=IN_UNITS, source=REGULATIONS),
    Output("law_target", "Regulations' target", _if_regulated(_LAW_TARGET), "exact", source=REGULATIONS),
    Output("table_target", "In these units", unless_blank("law_target", _TABLE_TARGET), "exact", unit=ON_BASIS),
    Output(
        "loosest_target",
        "Loosest target allowed",
        unless_blank("table_target", _LOOSEST),
        "exact",
        unit=ON_BASIS,
        source=REGULATIONS,
    ),
    Output(
        "target_as_in_law",
        "Target, on the law's basis",
        unless_blank("loosest_target", unless_blank("target_used", _TARGET_AS_IN_LAW)),
        unit=ON_BASIS,
        source=OUR_READING,
    ),
    Output("near", "Level suits the parameter", unless_blank("U", _NEAR), "word", source=blue_book("A6.2")),
)

_TYPED = "[@target_pct:target]"
_TARGET_IS = cases(
    (f"COUNTBLANK({_TYPED})=0", BLANK),
    ("N([@target_pct])>0", quoted("relative")),
    ("N([@target])>0", quoted("absolute")),
    (f'OR(COUNTBLANK({_TYPED})=1,[@table_target]="")', BLANK),
    ('[@ranged]=""', quoted("relative")),
    otherwise=quoted("absolute"),
)

TARGET = (
    Output(
        "target_used",
        "Target for U",
        unless_blank("target_is", f"IF(COUNT({_TYPED})=1,SUM({_TYPED}),[@table_target])"),
        "exact",
        source=blue_book("A9"),
        span=0.6,
    ),
    Output("target_is", "Target is", in_use(_TARGET_IS), "word", source=blue_book("A9"), span=0.75),
)

_LEVEL = cases(
    ("N([@level_of_interest])>0", "[@level_of_interest]"),
    ('AND([@level_of_interest]="",ISNUMBER([@table_level]))', "[@table_level]"),
)
_LOQ_OF = of_parameter("loq_of")
_GREATEST_LOQ = cases(
    (f'{_LOQ_OF}="none"', BLANK),
    (f'AND({_LOQ_OF}="value",ISNUMBER([@pcv]))', "[@pcv]*[rules.loq_limit_pct]/100"),
    ("ISNUMBER([@table_level])", "[@table_level]*[rules.loq_limit_pct]/100"),
)

ASKED = (
    Output("pcv", "PCV or SCV", _converted("value"), "exact", unit=IN_UNITS, source=REGULATIONS),
    Output("level_used", "Level of interest", in_use(_LEVEL), "exact", unit=IN_UNITS, source=blue_book("A6.2")),
    Output(
        "greatest_loq",
        "Greatest LoQ allowed",
        unless_blank("regime", _GREATEST_LOQ),
        "exact",
        unit=IN_UNITS,
        source=LOQ_REGULATION,
    ),
)
