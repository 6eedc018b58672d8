"""Telling whether two units are the same, and converting between them."""

from uombb.standards.units import UNITS, Unit

_FOLDED = str.maketrans({" ": None, "µ": "u", "μ": "u"})
_BY_SPELLING = {unit.spelling: unit for unit in UNITS}


def same_units(one: str, other: str) -> bool:
    return _fold(one) == _fold(other)


def _known_unit(text: str, species: str | None) -> Unit | None:
    """The unit that a spelling names, which may also name the species that it is expressed as."""
    return _BY_SPELLING.get(_fold(text).replace("as", "").replace((species or "").lower(), ""))


def unit_row(text: str, species: str | None) -> int | None:
    """A unit's row in the workbooks' table of units, from 1."""
    unit = _known_unit(text, species)
    return UNITS.index(unit) + 1 if unit else None


def conversion(source: str, target: str, species: str | None = None) -> float | None:
    """What multiplies a value in `source` units to give it in `target` units, if anything does."""
    if same_units(source, target):
        return 1.0
    old, new = _known_unit(source, species), _known_unit(target, species)
    return old.size / new.size if old and new and old.quantity == new.quantity else None


def _fold(text: str) -> str:
    return text.lower().translate(_FOLDED)
