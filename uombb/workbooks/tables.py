"""The locked tables that come from the standard: its rules, the regulatory limits, and units."""

from uombb.model.definition import Block, Constant, Shows, Source, Table
from uombb.standards.revision import MOST_LIMITS
from uombb.standards.units import UNITS
from uombb.workbooks.sources import DIRECTIVE, LOQ_REGULATION, OUR_READING, REGULATIONS, blue_book


def _rule(key: str, label: str, source: Source, unit: str = "", shows: Shows = "exact") -> Constant:
    return Constant(key, label, shows=shows, parameter=key, unit=unit, source=source)


RULES = Block(
    "rules",
    "Rules of this revision",
    (blue_book("A4 to A16"),),
    (
        _rule("title", "Revision", blue_book(""), shows="word"),
        _rule("coverage_factor", "Coverage factor", blue_book("A9")),
        _rule("student_below_df", "Student's k is shown below", blue_book("A9"), "degrees of freedom"),
        _rule("minimum_new", "Fewest precision values, new method", blue_book("A7.2")),
        _rule("minimum_ns30", "Fewest precision values, NS30 validation", blue_book("A7.2a")),
        _rule("minimum_established", "Fewest precision values, established method", blue_book("A7.2a")),
        _rule("minimum_bias", "Fewest bias values", blue_book("A7.3")),
        _rule("minimum_df", "Fewest degrees of freedom", blue_book("A5, A10")),
        _rule("longest_period_months", "Longest period of data", blue_book("A4"), "months"),
        _rule("level_tolerance_pct", "Greatest distance from the level of interest", blue_book("A6.2"), "%"),
        _rule("loq_factor", "LoQ as a multiple of s_w", blue_book("A16")),
        _rule("lod_factor", "LoD as a multiple of s_w", blue_book("A16")),
        _rule("loq_limit_pct", "Greatest LoQ", LOQ_REGULATION, "% of the PCV"),
        _rule("absolute_up_to_loqs", "U is absolute up to", blue_book("A6.2"), "× LoQ"),
        _rule("synthetic_needs_range", "Block B needs block C", blue_book("A7.2b"), shows="word"),
        _rule(
            "recovery_correction_allowed",
            "Correction for recovery is allowed",
            blue_book("A7.3"),
            shows="word",
        ),
        _rule("precision_routes", "Precision routes allowed", blue_book("A7.2"), shows="prose"),
        _rule("bias_routes", "Bias routes allowed", blue_book("A7.3"), shows="prose"),
    ),
)


def _limit(key: str, label: str, span: float = 0.75, shows: Shows = "exact", unit: str = "") -> Constant:
    return Constant(key, label, shows=shows, parameter=f"limits.{key}", span=span, unit=unit)


LIMITS = Block(
    "limits",
    "Regulatory values and targets",
    (REGULATIONS, DIRECTIVE),
    (
        Table(
            "rows",
            "Regulatory values and targets",
            MOST_LIMITS,
            (
                _limit("parameter", "Parameter", 3.4, "word"),
                _limit("unit", "Unit", 1.25, "word"),
                _limit("species", "As", 0.5, "word"),
                _limit("england_value", "England value", 1.3),
                _limit("england_level", "England level"),
                _limit("england_target", "England target", unit="%"),
                _limit("eu_value", "EU value", 1.3),
                _limit("eu_level", "EU level", 0.6),
                _limit("eu_target", "EU target", 0.6, unit="%"),
                _limit("loq_of", "LoQ held against", shows="word"),
                _limit("lowest", "From", 0.5),
                _limit("highest", "To", 0.5),
                _limit("remark", "Remark", 3.6, "word"),
            ),
            printed_rows=0,
        ),
    ),
    note="Wales has England's targets; Scotland's are not here. The figures were read from unofficial copies "
    "of the legislation: check those that you rely on.",
)

UNIT_SIZES = Table(
    "sizes",
    "Units that can be converted",
    len(UNITS),
    (
        Constant("spelling", "Spelling", tuple(unit.spelling for unit in UNITS), "word", span=2),
        Constant("quantity", "Quantity", tuple(unit.quantity for unit in UNITS), "word", span=2),
        Constant("size", "Relative size", tuple(unit.size for unit in UNITS), span=2, source=OUR_READING),
    ),
    inline=True,
)
UNITS_NOTE = (
    "Plain mg/l or µg/l is taken to be of the species that the regulations name. Other units are not converted."
)


def plain_unit(unit: str) -> str:
    """A unit in lower case, without spaces, with u for µ, and with nothing that MATCH takes for a wildcard."""
    plain = f"LOWER({unit})"
    for old, new in ((" ", ""), ("µ", "u"), ("μ", "u"), ("*", "#"), ("?", "#"), ("~", "#")):
        plain = f'SUBSTITUTE({plain},"{old}","{new}")'
    return plain


def unit_row(plain: str, species: str) -> str:
    """A plain unit's row in the block `units`, or "". Its species is left out, so that mg NO3/l is mg/l."""
    bare = f'SUBSTITUTE(SUBSTITUTE({plain},"as",""),LOWER({species}),"")'
    return f'IFERROR(MATCH({bare},[units.sizes.spelling],0),"")'


def limit_column(column: str, row: str) -> str:
    """An entry of the regulatory table, or "" where it has none."""
    entry = f"INDEX([limits.rows.{column}],{row})"
    return f'IF({entry}="","",{entry})'
