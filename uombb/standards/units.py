"""The units that can be converted into one another."""

from typing import NamedTuple


class Unit(NamedTuple):
    """`spelling` is in lower case, without spaces or the species, and with u for µ."""

    spelling: str
    quantity: str
    size: float


UNITS = (
    Unit("ng/l", "mass concentration", 0.001),
    Unit("ug/l", "mass concentration", 1),
    Unit("mg/l", "mass concentration", 1_000),
    Unit("g/l", "mass concentration", 1_000_000),
    Unit("ng/ml", "mass concentration", 1),
    Unit("ug/ml", "mass concentration", 1_000),
    Unit("ugl-1", "mass concentration", 1),
    Unit("mgl-1", "mass concentration", 1_000),
    Unit("us/cm", "conductivity", 1),
    Unit("us/cmat20°c", "conductivity", 1),
    Unit("ms/m", "conductivity", 10),
    Unit("ms/cm", "conductivity", 1_000),
    Unit("ntu", "turbidity", 1),
    Unit("fnu", "turbidity", 1),
    Unit("ftu", "turbidity", 1),
    Unit("ph", "pH", 1),
    Unit("phunit", "pH", 1),
    Unit("phunits", "pH", 1),
)
