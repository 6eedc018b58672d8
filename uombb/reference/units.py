"""Telling whether two units are the same, and converting between them."""

from collections.abc import Iterable

from uombb.standards.units import LOOKALIKES, REWRITES, UNITS, Unit

_BY_SPELLING = {unit.spelling: unit for unit in UNITS}


def same_units(one: str, other: str) -> bool:
    """Return whether two spellings are of one unit, such as µg/l, UG/L and ppb."""
    return _plain(one) == _plain(other)


def spelt_alike(one: str, other: str) -> bool:
    """Return whether two units differ only in case, spaces and the form of µ."""
    return _plain(one, LOOKALIKES) == _plain(other, LOOKALIKES)


def known_unit(text: str, species: str | None = None) -> Unit | None:
    """Return the row of the table of units that a spelling names, or None.

    `species` is what the regulations express the parameter as, such as NO3. The spelling may name it too.
    """
    plain, species = _plain(text), (species or "").lower()
    bare = plain.replace("as", "").replace(species, "")
    return next(filter(None, map(_BY_SPELLING.get, (f"{bare} for {species}", plain, bare))), None)


def unit_row(text: str, species: str | None) -> int | None:
    """Return a unit's row in the workbooks' table of units, from 1."""
    unit = known_unit(text, species)
    return UNITS.index(unit) + 1 if unit else None


def conversion(source: str, target: str, species: str | None = None) -> float | None:
    """Return what multiplies a value in `source` units to give it in `target` units, or None if nothing does.

    >>> conversion("mg/L", "ppb")
    1000.0
    >>> round(50 * conversion("mg NO3/l", "mg/l as N", "NO3"), 1)
    11.3
    """
    if same_units(source, target):
        return 1.0
    old, new = known_unit(source, species), known_unit(target, species)
    return old.size / new.size if old and new and old.quantity == new.quantity else None


def _plain(text: str, rewrites: Iterable[tuple[str, str]] = REWRITES) -> str:
    text = text.lower()
    for old, new in rewrites:
        text = text.replace(old, new)
    return text
