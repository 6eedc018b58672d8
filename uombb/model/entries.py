"""What a white cell accepts: the one rule behind a data document and a returned workbook alike."""

from datetime import date
from typing import Literal, TypeAlias

from uombb.common.cells import CellError, Value, date_to_serial
from uombb.model.definition import Input, Option
from uombb.model.phrases import FIRST_YEAR, LAST_YEAR
from uombb.model.template import Template

LARGEST_NUMBER = 1e15
FIRST_DAY, LAST_DAY = date(FIRST_YEAR, 1, 1), date(LAST_YEAR, 12, 31)

Fault: TypeAlias = Literal["error_value", "boolean", "text", "out_of_range", "not_a_date", "not_listed"]


def choices(item: Input, template: Template) -> tuple[Option, ...]:
    """The options of a drop-down, whether they are its own or come from a table."""
    if item.options_from:
        return tuple(Option(name, name) for name in template.listed(item.options_from))
    return item.options


def chosen(item: Input, template: Template, value: Value) -> Option | None:
    """The option that a cell names. Letter case is ignored, as it is by the formulas."""
    text = value.lower() if isinstance(value, str) else None
    return next((option for option in choices(item, template) if option.label.lower() == text), None)


def fault_in(item: Input, template: Template, value: Value) -> Fault | None:
    """Why a value does not belong in this input, if it does not."""
    if value is None or value == "":
        return None
    if isinstance(value, CellError):
        return "error_value"
    if item.has_drop_down:
        return None if chosen(item, template, value) else "not_listed"
    if item.type == "text":
        return None
    if isinstance(value, bool):
        return "boolean"
    if item.type == "date":
        believed = not isinstance(value, str) and date_to_serial(FIRST_DAY) <= value < date_to_serial(LAST_DAY) + 1
        return None if believed else "not_a_date"
    if isinstance(value, str):
        return "text"
    return None if _within_bounds(item, value) else "out_of_range"


def _within_bounds(item: Input, number: float) -> bool:
    return (
        abs(number) <= LARGEST_NUMBER
        and (item.minimum is None or number >= item.minimum)
        and (item.above is None or number > item.above)
        and (item.maximum is None or number <= item.maximum)
        and (item.type != "count" or number == int(number))
    )


def expectation(item: Input) -> str:
    """What the input takes, in words that can follow "It must be"."""
    if item.options:
        return "one of: " + ", ".join(option.label for option in item.options)
    if item.options_from:
        return "a name from its drop-down list"
    if item.type == "text":
        return "text"
    if item.type == "date":
        return f"a date from {FIRST_YEAR} to {LAST_YEAR}"
    limits = (("at least", item.minimum), ("above", item.above), ("at most", item.maximum))
    bounds = " and ".join(f"{words} {limit:g}" for words, limit in limits if limit is not None)
    number = "a whole number" if item.type == "count" else "a number"
    return f"{number}, {bounds}" if bounds else number
