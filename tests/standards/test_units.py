"""Units as laboratories write them."""

import pytest

from tests.workbooks.calculations.short import ShortFilling
from uombb.reference.units import conversion
from uombb.standards.load import load_revision
from uombb.standards.units import UNITS

# The regulatory value in each unit, by the molar masses where it is as another species.
VALUES = {
    "Nitrate": {
        50: ["mg/l", "mg/L as NO3", "ppm", "mg NO3 l-1"],
        11.3: ["mg N/l", "mg/l as N", "mg/L NO3-N", "mg NO3-N/l", "mg/l (as N)", "ppm N", "mg-N/L"],
        None: ["mg/l NO2-N", "mmol/l", "mg/kg", "Hazen"],
    },
    "Nitrite (tap)": {0.152: ["mg N/l"], 152: ["µg/l NO2-N"]},
    "Ammonium": {0.388: ["mg/l NH4-N", "mg/l NH3-N"], 0.472: ["mg/l as NH3"]},
    "Lead": {10: ["UG/L", "μg/l", "ppb", "ppb Pb", "ng/ml"], 0.01: ["ppm"], None: ["mg N/l", "*g/l", "ppt"]},
    "Boron": {1000: ["ppb"]},
    "Colour": {20: ["Hazen", "°Hazen", "mg/l Pt-Co", "mg/l Pt/Co", "Pt-Co units", "mg/l"]},
    "Conductivity": {2500: ["uS/cm @ 20C", "µS/cm at 20°C", "µS/cm (20 °C)"], 250: ["mS/m"], None: ["uS/cm @ 25C"]},
}
CASES = [(name, unit, value) for name, values in VALUES.items() for value, units in values.items() for unit in units]


@pytest.mark.parametrize(("parameter", "unit", "value"), CASES)
def test_the_regulatory_value_in_the_laboratorys_units(parameter, unit, value):
    limit = load_revision().limit(parameter)
    factor = conversion(limit.unit, unit, limit.species)
    assert (factor and factor * limit.england_value) == (value and pytest.approx(value, rel=2e-3))


@pytest.mark.parametrize(("parameter", "unit", "value"), CASES[::5])
def test_the_workbook_converts_them_alike(parameter, unit, value):
    filled = ShortFilling.of({"kind": "calculations", "method": {"parameter": parameter, "units": unit}})
    assert filled["regulation.level"] == (value and pytest.approx(value, rel=2e-3))


def test_no_spelling_is_in_the_table_twice():
    assert len({unit.spelling for unit in UNITS}) == len(UNITS)
