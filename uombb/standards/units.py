"""Units as laboratories write them, and their sizes: one table for the workbooks, the reference and the importer.

A unit is first spelt plainly, by `REWRITES`. It is then looked up in `UNITS` in three ways, and the first that
is found holds:

1. less the word "as" and the species that the regulations name, and followed by " for " and that species:
   mg/l as N is `mg/ln for no3` where the parameter is nitrate;
2. as it stands;
3. less "as" and the species, so that mg NO3/l is `mg/l`.
"""

from typing import NamedTuple

LOOKALIKES = ((" ", ""), ("µ", "u"), ("μ", "u"))
"""Two units that differ only in these, and in case, are spelt alike."""

REWRITES = (
    *LOOKALIKES,
    ("-", ""),
    ("(", ""),
    (")", ""),
    ("°", ""),
    ("ppb", "ug/l"),
    ("ppm", "mg/l"),
)
"""What is replaced, in this order, in a unit in lower case. A litre of water is taken to weigh a kilogram."""


class Unit(NamedTuple):
    """A plain spelling, what it measures, and its size relative to the other units of that quantity."""

    spelling: str
    quantity: str
    size: float


def _units(quantity: str, size: float, *spellings: str, of: str = "") -> tuple[Unit, ...]:
    suffix = f" for {of}" if of else ""
    return tuple(Unit(spelling + suffix, quantity, float(f"{size:.12g}")) for spelling in spellings)


_MASS = "mass concentration"
# Grams in a mole, from IUPAC's conventional atomic weights: H 1.008, N 14.007, O 15.999.
_N, _NH3, _MOLAR_MASS = 14.007, 17.031, {"no3": 62.004, "no2": 46.005, "nh4": 18.039}


def _as_nitrogen(quantity: str, micrograms: float, species: str = "") -> tuple[Unit, ...]:
    """The units "as N", where a microgram of nitrogen stands for so many `micrograms` of the species."""
    return (
        *_units(quantity, micrograms, "ugn/l", "ug/ln", of=species),
        *_units(quantity, 1_000 * micrograms, "mgn/l", "mg/ln", "mgnl1", of=species),
    )


UNITS = (
    *_units(_MASS, 0.001, "ng/l", "ngl1"),
    *_units(_MASS, 1, "ug/l", "ugl1", "ug/litre", "mcg/l", "ng/ml"),
    *_units(_MASS, 1_000, "mg/l", "mgl1", "mg/litre", "ug/ml"),
    *_units(_MASS, 1_000_000, "g/l"),
    *_as_nitrogen("nitrogen", 1),
    *(unit for species, mass in _MOLAR_MASS.items() for unit in _as_nitrogen(_MASS, mass / _N, species)),
    *_units(_MASS, 1_000 * _MOLAR_MASS["nh4"] / _N, "mgnh3n/l", "mg/lnh3n", of="nh4"),
    *_units(_MASS, 1_000 * _MOLAR_MASS["nh4"] / _NH3, "mgnh3/l", "mg/lnh3", of="nh4"),
    *_units(_MASS, 1_000, "hazen", "hazenunits", "mg/lhazen", "mg/lptco", "mgptco/l", "mgpt/l", of="pt/co"),
    *_units(_MASS, 1_000, "ptco", "ptcounits", "pcu", "tcu", of="pt/co"),
    *_units("conductivity", 1, "us/cm", "uscm1", "umho/cm", "umhos/cm"),
    *_units("conductivity", 1, "us/cmat20c", "us/cm@20c", "us/cm20c", "us/cmat20degc", "us/cm@20degc", "uscm1at20c"),
    *_units("conductivity", 10, "ms/m", "ms/mat20c"),
    *_units("conductivity", 1_000, "ms/cm", "ms/cmat20c"),
    *_units("turbidity", 1, "ntu", "fnu", "ftu"),
    *_units("pH", 1, "ph", "phunit", "phunits", "phvalue"),
)
