"""The locked tables that come from the standard: its rules, the regulatory limits, and units."""

from collections.abc import Iterable

from uombb.model.definition import Block, Constant, Shows, Source, Table
from uombb.model.phrases import any_of, cases
from uombb.standards.revision import MOST_LIMITS, limit_column_for
from uombb.standards.units import REWRITES, UNITS
from uombb.workbooks.sources import DIRECTIVE, LOQ_REGULATION, OUR_READING, REGULATIONS, blue_book
from uombb.workbooks.terms import REGULATION_CHOICES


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
                _limit("northern_ireland_target", "Northern Ireland target", unit="%"),
                _limit("eu_value", "EU value", 1.3),
                _limit("eu_level", "EU level", 0.6),
                _limit("eu_target", "EU target", 0.6, unit="%"),
                _limit("allowed_target", "Loosest typed target", unit="%"),
                _limit("loq_of", "LoQ held against", shows="word"),
                _limit("whole_sum", "LoQ is for a sum", 0.6, "word"),
                _limit("lowest", "From", 0.5),
                _limit("highest", "To", 0.5),
                _limit("remark", "Remark", 3.6, "word"),
            ),
            printed_rows=0,
        ),
    ),
    note="Wales and Northern Ireland (SR 2017/212) have England's values, and Ireland (S.I. 99/2023) the EU's. "
    "Scotland's are not here. The figures were read from unofficial copies of the legislation: "
    "check those that you rely on.",
)

UNIT_SIZES = Table(
    "sizes",
    "Units that can be converted",
    len(UNITS),
    (
        Constant("spelling", "Plain spelling", tuple(unit.spelling for unit in UNITS), "word", span=3),
        Constant("quantity", "Quantity", tuple(unit.quantity for unit in UNITS), "word", span=2),
        Constant("size", "Relative size", tuple(unit.size for unit in UNITS), span=2, source=OUR_READING),
    ),
    inline=True,
)
UNITS_NOTE = (
    "Case, spaces, hyphens, brackets and degree signs are ignored, and ppb and ppm are µg/l and mg/l. Plain mg/l "
    "is taken to be of the species that the regulations name. Other units are not converted."
)
_PLAIN = (*REWRITES, ("*", "#"), ("?", "#"), ("~", "#"))


def plain_unit(unit: str, rewrites: Iterable[tuple[str, str]] = _PLAIN) -> str:
    """A unit spelt plainly, as the table of units has it, and with nothing that MATCH takes for a wildcard."""
    plain = f"LOWER({unit})"
    for old, new in rewrites:
        plain = f'SUBSTITUTE({plain},"{old}","{new}")'
    return plain


def unit_row(plain: str, species: str) -> str:
    """A plain unit's row in the block `units`, or "". `uombb.standards.units` says how it is found."""
    bare = f'SUBSTITUTE(SUBSTITUTE({plain},"as",""),LOWER({species}),"")'
    row = '""'
    for spelling in (bare, plain, f'{bare}&" for "&{species}'):
        row = f"IFERROR(MATCH({spelling},[units.sizes.spelling],0),{row})"
    return row


def unit_factor(source: str, target: str, source_row: str, target_row: str) -> str:
    """What converts a value from one plain unit to another, given their rows in the block `units`, or ""."""
    quantity, size = (
        [f"INDEX([units.sizes.{column}],{row})" for row in (source_row, target_row)] for column in ("quantity", "size")
    )
    return cases(
        (f"{source}={target}", "1"),
        (f"COUNT({source_row},{target_row})<2", '""'),
        ("=".join(quantity), "/".join(size)),
    )


def limit_column(column: str, row: str) -> str:
    """An entry of the regulatory table, or "" where it has none."""
    entry = f"INDEX([limits.rows.{column}],{row})"
    return f'IF({entry}="","",{entry})'


def limit_under(choice: str, figure: str, row: str) -> str:
    """A parameter's "value", "level" or "target" under the regulations that the input `choice` names, or blank."""
    tests: dict[str, list[str]] = {}
    for option in REGULATION_CHOICES:
        tests.setdefault(limit_column_for(str(option.code), figure), []).append(f"[{choice}={option.code}]")
    return cases(*((any_of(*chosen), limit_column(column, row)) for column, chosen in tests.items()))
