"""What the regulations ask of a row, in the row's units."""

from uombb.model.definition import INVALID, Output
from uombb.model.phrases import BLANK, cases, quoted
from uombb.workbooks.determinands.common import IN_UNITS, ON_BASIS, in_use, unless_blank
from uombb.workbooks.sources import LOQ_REGULATION, OUR_READING, REGULATIONS, blue_book
from uombb.workbooks.tables import plain_unit, unit_row
from uombb.workbooks.terms import REGULATION_CHOICES

_ENGLAND, _EU = (quoted(option.label) for option in REGULATION_CHOICES)
_UNCONVERTED = quoted("unconverted")


def of_parameter(column: str) -> str:
    """An entry of the regulatory table."""
    return f"INDEX([limits.rows.{column}],[@limit_row])"


def _of_coverage(column: str) -> str:
    return f"INDEX([coverage.rows.{column}],[@limit_row]+1)"


def _tabled(column: str) -> str:
    england, eu = (of_parameter(f"{code}_{column}") for code in ("england", "eu"))
    return f'IF([@regime]="EU",{eu},{england})'


def _if_regulated(formula: str) -> str:
    return cases((f'OR([@regime]="",[@regime]="{INVALID}")', BLANK), otherwise=formula)


def _converted(column: str) -> str:
    entry = _tabled(column)
    return _if_regulated(
        cases((f"N({entry})=0", f'{entry}&""'), ('[@factor]=""', _UNCONVERTED), otherwise=f"{entry}*[@factor]")
    )


_MATCH = "MATCH([@parameter],[limits.rows.parameter],0)"
# MATCH alone would take * and ? for wildcards.
_EXACT_MATCH = f'IFERROR(IF(INDEX([limits.rows.parameter],{_MATCH})=[@parameter],{_MATCH},"{INVALID}"),"{INVALID}")'
_CHOSEN = 'IF([@regulation]="",[laboratory.regulation],[@regulation])'
_REGIME = cases(
    (f"{_CHOSEN}={_ENGLAND}", quoted("England")), (f"{_CHOSEN}={_EU}", quoted("EU")), otherwise=quoted(INVALID)
)
_UNITS = cases(
    ('TRIM([@units])<>""', '[@units]&""'),
    ("ISNUMBER([@limit_row])", of_parameter("unit")),
)
_PLACE = unit_row("[@plain]", of_parameter("species"))
_REGULATED_PLACE = _of_coverage("place")
_FACTOR = cases(
    (f"[@plain]={_of_coverage('plain')}", "1"),
    (f'OR([@place]="",{_REGULATED_PLACE}="")', BLANK),
    (
        f"INDEX([units.sizes.quantity],[@place])=INDEX([units.sizes.quantity],{_REGULATED_PLACE})",
        f"INDEX([units.sizes.size],{_REGULATED_PLACE})/INDEX([units.sizes.size],[@place])",
    ),
)
_HAS_NO_RANGE = of_parameter("lowest") + '=""'
_TABLE_TARGET = cases(
    (f"N({_tabled('target')})=0", BLANK),
    (_HAS_NO_RANGE, _tabled("target")),
    ('[@factor]<>""', f"{_tabled('target')}*[@factor]"),
)

WORKING = (
    Output("limit_row", "Row of the regulatory table", in_use(cases(('[@parameter]<>""', _EXACT_MATCH))), "exact"),
    Output("regime", "Regulations in use", cases(("ISNUMBER([@limit_row])", _REGIME)), "word"),
    Output("units_used", "Units in use", in_use(_UNITS), "word", source=blue_book("A11")),
    Output("plain", "Units, spelt plainly", unless_blank("regime", plain_unit("[@units_used]")), "prose"),
    Output("place", "Row of the table of units", unless_blank("regime", _PLACE), "count", source=OUR_READING),
    Output("factor", "Regulations' units to these, ×", unless_blank("regime", _FACTOR), "exact", source=OUR_READING),
    Output("table_level", "Regulations' level", _converted("level"), "exact", unit=IN_UNITS, source=REGULATIONS),
    Output(
        "table_target", "Regulations' target", _if_regulated(_TABLE_TARGET), "exact", unit=ON_BASIS, source=REGULATIONS
    ),
)

_TYPED = "[@target_pct:target]"
_TARGET_IS = cases(
    (f"COUNTBLANK({_TYPED})=0", BLANK),
    ("N([@target_pct])>0", quoted("relative")),
    ("N([@target])>0", quoted("absolute")),
    (f'OR(COUNTBLANK({_TYPED})=1,[@table_target]="")', BLANK),
    (_HAS_NO_RANGE, quoted("relative")),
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
