"""A row's components, combined and expanded."""

import math
from dataclasses import dataclass

from uombb.common.cells import CellError
from uombb.reference.cells.entries import Entries, unreadable
from uombb.reference.combination import Component, Uncertainty, combine
from uombb.reference.distributions import confidence_pct
from uombb.reference.regulation import DEPARTURES
from uombb.standards.revision import Rules

PRECISION_PARTS = ("u_control", "u_range", "u_batch")
BIAS_PARTS = ("bias", "u_mean", "u_reference")
ERROR_VALUE = "An entry is an error value"

ROUTE_TAKES = {
    "matrix_control": {"u_control"},
    "synthetic_control": {"u_control", "u_range"},
    "unstable_control": {"u_range", "u_batch"},
    "validation": {"u_control"},
    "one_crm": {"bias", "u_mean", "u_reference"},
    "several_crms": {"bias", "u_reference"},
    "recovery": {"bias", "u_reference"},
    "proficiency": {"bias", "u_reference"},
    "none": set(),
}
_NOT_NEGATIVE = (*PRECISION_PARTS, "u_mean", "u_reference", "u_further", "low_sd")
_POSITIVE = ("df_precision", "loq", "loq_factor", "df_bias", "k", *DEPARTURES)


@dataclass(frozen=True)
class Estimate:
    """`bias` is None where no allowance is made for it."""

    precision: Component
    bias: Component | None
    total: Uncertainty

    @property
    def confidence(self) -> float:
        return confidence_pct(self.total.k, self.total.df)


def error_values(row: Entries) -> list[str]:
    """Return the columns in which a row holds an error value, such as #REF!."""
    return [key for key, entry in row.items() if entry == CellError("error_value")]


def fits(row: Entries, route: str, parts: tuple[str, ...], rules: Rules) -> bool:
    """Return whether, of these `parts`, a row holds just those that its route takes."""
    held = {part for part in parts if part in row}
    alone = row.get(route) == "synthetic_control" and not rules.synthetic_needs_range and held == {"u_control"}
    return alone or held == ROUTE_TAKES.get(row.get(route, ""))


def lack(row: Entries, rules: Rules) -> str | None:
    """Why a row gives no estimate, if it gives none."""
    if error_values(row):
        return ERROR_VALUE
    if not isinstance(row.get("basis"), str):
        return "Choose the basis"
    if not fits(row, "precision_route", PRECISION_PARTS, rules):
        return "Precision does not fit its route"
    if not fits(row, "bias_route", BIAS_PARTS, rules):
        return "Bias does not fit its route"
    if unreadable(*map(row.get, ("level", "bias", *_NOT_NEGATIVE, *_POSITIVE))):
        return "An entry is not a number"
    if any(row.get(key, 0) < 0 for key in _NOT_NEGATIVE) or any(row.get(key, 1) <= 0 for key in _POSITIVE):
        return "A number is out of range"
    return None


def estimate(row: Entries, rules: Rules) -> Estimate | None:
    """Return a row's components combined (Blue Book A8.1, A9), on its own basis, or None if it lacks any."""
    if lack(row, rules):
        return None

    def component(parts: tuple[str, ...], df: str) -> Component:
        return Component(math.hypot(*(row.get(part, 0.0) for part in parts)), row.get(df, math.inf))

    precision = component(PRECISION_PARTS, "df_precision")
    bias = None if row["bias_route"] == "none" else component(BIAS_PARTS, "df_bias")
    parts = [precision, Component(row.get("u_further", 0.0)), *([bias] if bias else [])]
    return Estimate(precision, bias, combine(parts, row.get("k", rules.coverage_factor)))
