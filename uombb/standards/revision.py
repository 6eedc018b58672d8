"""A revision of the standard: its rules and its regulatory table, as data."""

from dataclasses import dataclass, field, fields
from typing import Literal, TypeAlias

Parameter: TypeAlias = tuple[float | str | None, ...]

MOST_LIMITS = 80
ROUTES = {
    "precision_routes": ("matrix_control", "synthetic_control", "unstable_control", "validation"),
    "bias_routes": ("one_crm", "several_crms", "recovery", "proficiency"),
}


REGULATIONS = {"england": "england", "northern_ireland": "england", "eu": "eu", "ireland": "eu"}
"""Each set of regulations, and the columns of the regulatory table that it takes. Wales has England's."""

# What the law adds for a few parameters, by name in lower case. It stands apart from the table's columns so that it
# holds for a table that a maintainer supplies too, and leaves that table's digest as it is.
_PESTICIDES = ("aldrin, dieldrin, heptachlor, heptachlor epoxide (each)", "other pesticides (each)")
_LOOSEST_TARGETS_PCT = {"benzo(a)pyrene": 60.0, **dict.fromkeys(_PESTICIDES, 80.0)}
_SUMS = ("haloacetic acids (sum of 5)", "pesticides: total", "pfas total", "sum of pfas (20)")
_NO_TARGET_IN_NORTHERN_IRELAND = ("colour",)
_DERIVED_COLUMNS = ("northern_ireland_target", "allowed_target", "whole_sum")


def limit_column_for(regulation: str, figure: str) -> str:
    """Return the attribute of a `Limit` that holds its "value", "level" or "target" under a set of regulations."""
    own = f"{regulation}_{figure}"
    return own if own in _DERIVED_COLUMNS else f"{REGULATIONS[regulation]}_{figure}"


@dataclass(frozen=True)
class Rules:
    """A rule added after a release needs a default, which is what held before it: older files do not give it."""

    coverage_factor: float
    student_below_df: float
    minimum_new: int
    minimum_ns30: int
    minimum_established: int
    minimum_bias: int
    minimum_df: float
    longest_period_months: int
    level_tolerance_pct: float
    loq_factor: float
    lod_factor: float
    loq_limit_pct: float
    absolute_up_to_loqs: float
    synthetic_needs_range: bool
    recovery_correction_allowed: bool
    precision_routes: tuple[str, ...]
    bias_routes: tuple[str, ...]


@dataclass(frozen=True)
class Limit:
    """One regulated parameter, in England and Wales and under Directive (EU) 2020/2184.

    A value is the PCV or SCV, or words where the law gives no number. A level is the level of interest.
    A target is U in per cent, except for a parameter that has a range, `lowest` to `highest`, in place of a
    level: that is pH, whose target is in its own units. `loq_of` says what the LoQ is held against.
    `species` is what the unit may be expressed as, such as NO3.
    `loosest_target` is how far a typed target may go, in per cent, where a table says so itself.
    """

    parameter: str
    unit: str
    species: str | None
    england_value: float | str | None
    england_level: float | None
    england_target: float | None
    eu_value: float | str | None
    eu_level: float | None
    eu_target: float | None
    loq_of: Literal["value", "level", "none"]
    lowest: float | None
    highest: float | None
    remark: str | None
    loosest_target: float | None = None

    @property
    def northern_ireland_target(self) -> float | None:
        """England's target, which SR 2017/212 repeats for every parameter but colour."""
        return None if self.parameter.lower() in _NO_TARGET_IN_NORTHERN_IRELAND else self.england_target

    @property
    def allowed_target(self) -> float | None:
        """The loosest target that may be typed, in per cent. None where the law allows none looser than its own."""
        return self.loosest_target or _LOOSEST_TARGETS_PCT.get(self.parameter.lower())

    @property
    def whole_sum(self) -> str | None:
        """The word "yes" where the greatest LoQ is that of a sum, for which the law gives no compound its share."""
        return "yes" if self.loq_of == "value" and self.parameter.lower() in _SUMS else None


@dataclass(frozen=True)
class Revision:
    """`name` is what a workbook's stamp records, and has no spaces. `note` is for those who compare revisions."""

    name: str
    title: str
    rules: Rules
    limits: tuple[Limit, ...]
    note: str = field(default="", compare=False)

    def limit(self, parameter: str) -> Limit | None:
        return next((limit for limit in self.limits if limit.parameter.lower() == parameter.lower()), None)

    def parameters(self) -> dict[str, Parameter]:
        """The values that a workbook's constants can take from this revision, by name."""
        rules = {rule.name: (_for_cell(getattr(self.rules, rule.name)),) for rule in fields(Rules)}
        columns = (*(column.name for column in fields(Limit)), *_DERIVED_COLUMNS)
        limits = {f"limits.{column}": tuple(getattr(limit, column) for limit in self.limits) for column in columns}
        return {"title": (self.title,), **rules, **limits}


def _for_cell(rule: float | bool | tuple[str, ...]) -> float | str:
    if isinstance(rule, bool):
        return "yes" if rule else "no"
    return ", ".join(rule).replace("_", " ") if isinstance(rule, tuple) else rule
