"""The lines that open a report on a workbook: its answer, and what it is about."""

from uombb.common.cells import Address, Value
from uombb.common.wording import clipped
from uombb.model.layout import Placed
from uombb.model.template import FieldValue
from uombb.verification.findings import Detail
from uombb.verification.values import Expected, value_at
from uombb.verification.wording import spelt, spelt_date

_FIGURES = 5
_LONGEST_TEXT = 2000


def unit_of(expected: Expected, placed: Placed) -> str:
    """A unit that is a formula is read from the cell that shows it, beside the value or over its column."""
    if not placed.unit.startswith("="):
        return placed.unit
    sheet, row, column = placed.address
    for cell in (Address(sheet, row, column + 1), Address(sheet, row - 1, column), Address(sheet, row - 2, column)):
        if (beside := expected.template.layout.at(cell)) and beside.role in ("unit", "header_unit"):
            return clipped(str(value_at(expected.values, cell) or ""))
    return ""


def with_unit(value: Value, unit: str, figures: int = _FIGURES) -> str:
    if isinstance(value, float):
        return f"{spelt(value, figures)} {unit}".strip()
    return clipped(value, _LONGEST_TEXT) if isinstance(value, str) and value else spelt(value)


def answer_of(expected: Expected) -> Detail | None:
    """None where the workbook has no single answer, or none yet."""
    headline = expected.template.layout.headline
    value = expected.results.get(headline.answer)
    if not isinstance(value, float):
        return None
    placed = expected.template.layout.field(headline.results[headline.answer])
    return Detail(headline.answer, with_unit(value, unit_of(expected, placed)))


def details_of(expected: Expected) -> tuple[Detail, ...]:
    details = []
    for key in expected.template.layout.headline.details:
        placed = expected.template.layout.field(key)
        value: FieldValue = expected.reference.get(key, expected.template.read(key, expected.values))
        if value is None or value == "" or isinstance(value, list):
            continue
        dated = placed.shows == "date"
        details.append(
            Detail(placed.label, spelt_date(value) if dated else with_unit(value, unit_of(expected, placed)))
        )
    return tuple(details)
