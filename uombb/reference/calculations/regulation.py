"""What the regulations ask of a determinand, in the method's units."""

from dataclasses import dataclass

from uombb.reference.entries import Account, Entries, number, stated
from uombb.reference.units import conversion, known_unit
from uombb.standards.revision import Limit, Revision
from uombb.standards.units import UNITS


@dataclass(frozen=True)
class Requirement:
    """`factor` converts the regulations' units to the method's. `limited` is whether they set a value."""

    limit: Limit | None
    units: str
    factor: float | None
    level: float | None
    target: float | None
    target_is: str | None
    greatest_loq: float | None
    limited: bool


def _times(value: object, factor: float | None) -> float | None:
    amount = number(value)
    return None if amount is None or factor is None else amount * factor


def _target(
    method: Entries, limit: Limit | None, tabled: float | None, factor: float | None
) -> tuple[float | None, str]:
    if "target" in method:
        return None if "target_pct" in method else number(method["target"]), "absolute"
    if "target_pct" in method:
        return number(method["target_pct"]), "relative"
    return (_times(tabled, factor), "absolute") if limit and limit.lowest is not None else (tabled, "relative")


def requirement(method: Entries, revision: Revision) -> tuple[Requirement, Account]:
    parameter = method.get("parameter")
    limit = revision.limit(parameter) if isinstance(parameter, str) else None
    units = method["units"] if stated(method.get("units")) else limit.unit if limit else ""
    factor = conversion(limit.unit, units, limit.species) if limit else None
    value, table_level, table_target = (
        getattr(limit, f"{method.get('regulation', 'england')}_{column}", None)
        for column in ("value", "level", "target")
    )
    level = number(method["level_of_interest"]) if "level_of_interest" in method else _times(table_level, factor)
    target, target_is = _target(method, limit, table_target, factor)
    greatest_loq = None
    if limit and limit.loq_of != "none":
        held_against = value if limit.loq_of == "value" and number(value) is not None else table_level
        greatest_loq = _times(_times(held_against, factor), revision.rules.loq_limit_pct / 100)
    limited = value is not None or table_level is not None
    result = Requirement(limit, units, factor, level, target, target_is if target else None, greatest_loq, limited)
    species = limit.species if limit else None

    def row_of(text: str) -> int | None:
        unit = known_unit(text, species)
        return UNITS.index(unit) + 1 if unit else None

    return result, {
        "units.row": revision.limits.index(limit) + 1 if limit else None,
        "units.regulated": limit.unit if limit else None,
        "units.species": species,
        "units.regulated_place": row_of(limit.unit) if limit else None,
        "units.place": row_of(units),
        "units.factor": factor,
        "regulation.units": units or None,
        "regulation.value": value,
        "regulation.table_level": table_level,
        "regulation.table_target": table_target,
        "regulation.lowest": limit.lowest if limit else None,
        "regulation.highest": limit.highest if limit else None,
        "regulation.loq_of": limit.loq_of if limit else None,
        "regulation.level": level,
        "regulation.target_is": result.target_is,
        "regulation.target": target,
        "regulation.greatest_loq": greatest_loq,
    }
