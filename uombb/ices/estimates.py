"""The d and v of verified ospar workbooks, and which of them applies to a row of results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.units import conversion, same_units
from uombb.tabular.text import as_text, fold, quoted, tidy
from uombb.tabular.units import spell_unit
from uombb.verification.findings import Verification

CODES = ("param", "matrx", "basis", "alabo", "myear")
"""The columns by which a workbook says which rows it covers."""

_MASS_FRACTIONS = {"pg/g": -3, "ng/kg": -3, "ng/g": 0, "ug/kg": 0, "ug/g": 3, "mg/kg": 3, "mg/g": 6, "g/kg": 6}


@dataclass(frozen=True, eq=False)
class OsparEstimate:
    """One workbook's answer. `codes` holds only those that it states."""

    path: str
    codes: Mapping[str, str]
    units: str
    d: float
    v_pct: float
    compliance: str
    to_review: Sequence[str]

    def covers(self, row: Mapping[str, str]) -> bool:
        return all(fold(code) == fold(row[column]) for column, code in self.codes.items())


def estimate_in(workbook: Verification) -> OsparEstimate:
    """Return a workbook's d and v, as the reference gives them. It must be sound, and say which rows it covers."""

    def entry(key: str) -> str:
        value = workbook.inputs.get(key)
        return tidy(as_text(value)) if isinstance(value, str | float) else ""

    name = workbook.path
    if workbook.status != "pass":
        first = next((each.message for each in workbook.findings if each.severity == "error"), "")
        raise UombbError(f"{name} fails verification. {first} To see every finding, run 'uombb verify' on it.")
    if workbook.kind != "ospar":
        raise UombbError(f"{name} is a {workbook.kind} workbook. Give an ospar workbook.")
    d, v = workbook.results["d"], workbook.results["v"]
    if not (isinstance(d, float) and isinstance(v, float)):
        raise UombbError(f"{name} does not yet give both d and v. Its sheet 'start' says what is still to do.")
    if round(v, 9) == 0:
        raise UombbError(
            f"{name} gives v = 0, since the results behind it do not vary. Enter more, unrounded, or borrow a v."
        )
    for key, what in (("ices.param", "the ICES parameter code"), ("method.units", "the units of the results")):
        if not entry(key):
            raise UombbError(f"{name} does not state {what}. Fill that in on its sheet 'start'.")
    codes = {column: code for column in CODES if (code := entry(f"ices.{column}"))}
    return OsparEstimate(name, codes, entry("method.units"), d, v, workbook.compliance, workbook.to_review)


def choose(
    candidates: Sequence[OsparEstimate], units: str, place: str, *, convert: bool
) -> tuple[OsparEstimate, float]:
    """Return the one estimate for a row in these units, among those that cover it, and its d in those units."""
    alike = [each for each in candidates if same_units(spell_unit(each.units), spell_unit(units))]
    first, *others = alike or candidates
    if others and (alike or convert):
        raise UombbError(
            f"{place} is covered by both {first.path} and {others[0].path}. "
            "Leave one out, or give them different ICES codes on their sheet 'start'."
        )
    if alike:
        return first, first.d
    factor = _factor(spell_unit(first.units), spell_unit(units))
    if convert and factor:
        return first, first.d * factor
    remedy = "Add --convert to convert d, or give" if factor else "Correct the units, or give"
    raise UombbError(
        f"{place} {f'is in {quoted(units)}' if units else 'has no units'}, and {first.path} is in "
        f"{quoted(first.units)}. {remedy} a workbook in the row's units."
    )


def _factor(source: str, target: str) -> float | None:
    powers = [power for unit in (source, target) for name, power in _MASS_FRACTIONS.items() if same_units(unit, name)]
    return 10.0 ** (powers[0] - powers[1]) if len(powers) == 2 else conversion(source, target)
