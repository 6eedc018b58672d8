"""Bringing one determinand's results to the same units."""

from collections import Counter
from collections.abc import Sequence

from uombb.common.wording import counted
from uombb.qc_import.results import Reading, Result
from uombb.qc_import.summary import Assumed
from uombb.reference.units import conversion
from uombb.standards.revision import Limit
from uombb.tabular.text import fold, quoted
from uombb.tabular.units import PER_CENT, PH_UNITS


class Converter(dict[str, float | None]):
    """The factor from each unit to `units`. A result with no unit has the factor `unstated`."""

    def __init__(self, units: str, species: str | None, unstated: float | None) -> None:
        super().__init__({"": unstated})
        self.units, self._species = units, species

    def __missing__(self, unit: str) -> float | None:
        self[unit] = factor = conversion(unit, self.units, self._species)
        return factor

    def value(self, reading: Reading | None) -> float | None:
        """The reading in these units, without the last binary digit that multiplying may add."""
        if reading is None or reading.value is None or (factor := self[reading.unit]) is None:
            return None
        return reading.value if factor == 1 else float(f"{reading.value * factor:.15g}")

    def text(self, reading: Reading) -> str:
        """Why a reading gives no value: its own text, with its unit where that is the obstacle."""
        stated = reading.value is None or reading.text.endswith(reading.unit)
        return reading.text if stated else f"{reading.text} {reading.unit}"


def is_recovery(result: Result) -> bool:
    return result.type == "spike" and result.reading.unit == PER_CENT


def convert(results: Sequence[Result], wanted: str, limit: Limit | None) -> tuple[Converter, list[str]]:
    """Choose the units, list the results that cannot be put in them, and say what was done.

    The units are those `wanted`, or else the commonest among the controls, or among all the QC results.
    """
    numeric = [each for each in results if each.reading.value is not None and not is_recovery(each)]
    tested = [each for each in numeric if each.type != "sample"]
    controls = [each for each in tested if each.type == "control"]
    species = limit.species if limit else None
    censored = [each for each in results if not is_recovery(each)]
    units = wanted or _commonest(controls, limit) or _commonest(tested, limit) or _commonest(censored, limit)
    stated = {fold(each.reading.unit) for each in tested} - {""}
    # Where units differ, a result that has none could be in either.
    converter = Converter(units, species, 1.0 if stated <= {fold(units)} else None)
    for each in numeric:
        if converter[each.reading.unit] is None:
            unit = each.reading.unit
            each.reason = f"{quoted(unit)} cannot be converted to {units}" if unit else "no units, among mixed units"
    found = Counter(each.reading.unit for each in tested if not each.reason)
    notes = [
        f"{counted(count, 'result')} converted from {unit} to {units}."
        for unit, count in found.items()
        if converter[unit] != 1
    ]
    if found[""] and units not in ("", PH_UNITS):
        notes.append(Assumed(f"{counted(found[''], 'result')} without units taken to be in {units}."))
    return converter, notes


def _commonest(results: Sequence[Result], limit: Limit | None) -> str:
    """A tie goes to the regulations' unit."""
    counts = Counter(each.reading.unit for each in results if each.reading.unit)

    def standing(unit: str) -> tuple[int, bool]:
        return counts[unit], bool(limit and conversion(unit, limit.unit, limit.species) == 1)

    return max(counts, key=standing, default="")
