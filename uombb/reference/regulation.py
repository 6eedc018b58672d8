"""What the regulations ask of a determinand, in its own units: for a calculations workbook and a register alike."""

from dataclasses import dataclass

from uombb.reference.cells.entries import NOT_APPLICABLE, Entries, number, stated, verdict
from uombb.reference.statistics import absolute, relative, within
from uombb.reference.units import conversion, known_unit
from uombb.standards.revision import REGULATIONS, Limit, Revision, Rules, limit_column_for

DEPARTURES = ("level_of_interest", "target_pct", "target")
"""The entries that take the place of the regulations' own, and need a reason."""


@dataclass(frozen=True)
class Requirement:
    """`factor` converts the regulations' units to `units`. `loq_applies` is whether the LoQ is to be judged.

    `level` and `target` are those in use, typed or not. `legal_level` and `legal_target` are the regulations' own,
    and `loosest_target` is how far they let a typed target go. Those two targets are in per cent, or for pH in `units`.
    """

    limit: Limit | None
    units: str
    factor: float | None
    level: float | None
    target: float | None
    target_is: str | None
    greatest_loq: float | None
    loq_applies: bool
    legal_level: float | None = None
    legal_target: float | None = None
    loosest_target: float | None = None

    @property
    def ranged(self) -> bool:
        """Whether the parameter has a range in place of a level of interest, as pH has."""
        return self.limit is not None and self.limit.lowest is not None

    @property
    def species(self) -> str | None:
        """What the regulations express the parameter as, such as NO3."""
        return self.limit.species if self.limit else None

    @property
    def is_ph(self) -> bool:
        """Whether the determinand is pH, by its parameter or by its units."""
        unit = known_unit(self.units, self.species)
        return self.ranged or (unit is not None and unit.quantity == "pH")

    def target_as_in_law(self, level: float | None) -> float | None:
        """Return the target in use on the basis of the regulations' own, for an estimate made at `level`."""
        if self.target_is == ("absolute" if self.ranged else "relative"):
            return self.target
        return absolute(self.target, level) if self.ranged else relative(self.target, level)

    def target_allowed(self, level: float | None) -> bool | None:
        """Return whether the target in use is no looser than the law allows (Blue Book A9), or None if unknown."""
        if self.loosest_target is None:
            return True
        target = self.target_as_in_law(level)
        return None if target is None else within(target, self.loosest_target)

    def loq_verdict(self, loq: float | None) -> str:
        """Return the verdict on an LoQ, in `units` (SI 2016/614, regulation 16(5)(b))."""
        if not self.loq_applies:
            return NOT_APPLICABLE
        return verdict(within(loq, self.greatest_loq) if loq and self.greatest_loq else None)


def in_table(limit: Limit | None, regulation: object, column: str) -> float | str | None:
    """Return a parameter's value, level or target under one set of regulations, in their units."""
    if limit is None or not isinstance(regulation, str) or regulation not in REGULATIONS:
        return None
    figure: float | str | None = getattr(limit, limit_column_for(regulation, column))
    return figure


def requirement(method: Entries, revision: Revision) -> Requirement:
    """Return what is asked of a method, from its parameter, regulations, units and any typed level or target."""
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
    legal_target = _times(table_target, factor if limit and limit.lowest is not None else 1)
    return Requirement(
        limit,
        units,
        factor,
        level,
        target,
        target_is if target else None,
        greatest_loq,
        loq_applies,
        legal_level=_times(table_level, factor),
        legal_target=legal_target,
        loosest_target=legal_target and max(legal_target, (limit and limit.allowed_target) or 0),
    )


def near_level(level: float, level_of_interest: float, rules: Rules) -> bool:
    """Return whether a level is close enough to the level of interest (Blue Book A6.2), the limits included."""
    return abs(level - level_of_interest) < abs(level_of_interest) * (rules.level_tolerance_pct / 100 + 5e-10)


def low_range_only(basis: str | None, level: float | None, loq: float | None, asked: Requirement, rules: Rules) -> bool:
    """Return whether an estimate is absolute, in the low range, and not near its level of interest.

    The rules on the level and the target do not apply to it, and it does not cover its parameter.
    """
    if basis != "absolute" or asked.ranged or level is None or not loq or not asked.level:
        return False
    return within(level, rules.absolute_up_to_loqs * loq) and not near_level(level, asked.level, rules)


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
