"""What the regulations ask of a determinand, in its own units: for a calculations workbook and a register alike."""

from dataclasses import dataclass

from uombb.reference.cells.entries import NOT_APPLICABLE, Entries, number, stated, verdict
from uombb.reference.statistics import within
from uombb.reference.units import conversion
from uombb.standards.revision import Limit, Revision

DEPARTURES = ("level_of_interest", "target_pct", "target")
"""The entries that take the place of the regulations' own, and need a reason."""


@dataclass(frozen=True)
class Requirement:
    """`factor` converts the regulations' units to `units`. `loq_applies` is whether the LoQ is to be judged."""

    limit: Limit | None
    units: str
    factor: float | None
    level: float | None
    target: float | None
    target_is: str | None
    greatest_loq: float | None
    loq_applies: bool

    def loq_verdict(self, loq: float | None) -> str:
        if not self.loq_applies:
            return NOT_APPLICABLE
        return verdict(within(loq, self.greatest_loq) if loq and self.greatest_loq else None)


def in_table(limit: Limit | None, regulation: object, column: str) -> float | str | None:
    """A parameter's value, level or target under one set of regulations, in their units."""
    return getattr(limit, f"{regulation}_{column}", None)


def requirement(method: Entries, revision: Revision) -> Requirement:
    parameter, regulation = method.get("parameter"), method.get("regulation", "england")
    limit = revision.limit(parameter) if isinstance(parameter, str) else None
    value, table_level, table_target = (in_table(limit, regulation, key) for key in ("value", "level", "target"))
    units = limit.unit if limit else ""
    if stated(method.get("units")):
        units = method["units"]
    factor = conversion(limit.unit, units, limit.species) if limit else None
    own_level = "level_of_interest" in method
    level = number(method["level_of_interest"]) if own_level else _times(table_level, factor)
    target, target_is = _target(method, limit, number(table_target), factor)

    exempt = limit is not None and limit.loq_of == "none"
    greatest_loq = None
    if limit and not exempt:
        held_against = value if limit.loq_of == "value" and number(value) is not None else table_level
        greatest_loq = _times(_times(held_against, factor), revision.rules.loq_limit_pct / 100)
    unregulated = own_level and value is None and table_level is None
    loq_applies = not exempt and not unregulated
    return Requirement(limit, units, factor, level, target, target_is if target else None, greatest_loq, loq_applies)


def _times(value: object, factor: float | None) -> float | None:
    amount = number(value)
    return None if amount is None or factor is None else amount * factor


def _target(
    method: Entries, limit: Limit | None, tabled: float | None, factor: float | None
) -> tuple[float | None, str]:
    """The target and its basis. Two typed targets give none."""
    if "target" in method:
        return None if "target_pct" in method else number(method["target"]), "absolute"
    if "target_pct" in method:
        return number(method["target_pct"]), "relative"
    if limit and limit.lowest is not None:
        return _times(tabled, factor), "absolute"
    return tabled, "relative"
