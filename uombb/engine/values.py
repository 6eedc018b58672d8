"""How a spreadsheet converts, compares and rounds single values."""

import re
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from math import isfinite

from uombb.common.cells import CellError, Value, date_to_serial
from uombb.engine.limits import MAX_TEXT_LENGTH, spend

DIV0 = CellError("#DIV/0!")
NA = CellError("#N/A")
NAME = CellError("#NAME?")
NUM = CellError("#NUM!")
REF = CellError("#REF!")
VALUE = CellError("#VALUE!")

_SHORT_TEXT = 32
_NUMBER = re.compile(r" *+([-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?) *+(%?) *+")
_ISO_DATE = re.compile(r" *+([0-9]{4}-[0-9]{2}-[0-9]{2}) *+")
_EXACT = Context(prec=1000)
_RANK = {float: 0, str: 1, bool: 2}


def metered(text: str) -> str:
    """Charge for handling a text, if it is long."""
    if len(text) > _SHORT_TEXT:
        spend(len(text))
    return text


def calculated_text(text: str) -> str | CellError:
    return metered(text) if len(text) <= MAX_TEXT_LENGTH else VALUE


def finite(number: float) -> float | CellError:
    return number if isfinite(number) else NUM


def fifteen_digits(number: float) -> float:
    return float(f"{number:.15g}")


def rounded(number: float, places: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """Round the 15 digits that a spreadsheet shows, not the binary fraction behind them."""
    step = Decimal((0, (1,), -max(-400, min(places, 400))))
    result = Decimal(f"{number:.15g}").quantize(step, rounding, _EXACT)
    return result if result else result.copy_abs()


def parse_number(text: str) -> float | None:
    """The number that a text stands for in every locale with a decimal point, if any."""
    if match := _NUMBER.fullmatch(metered(text)):
        number = float(match[1]) / (100 if match[2] else 1)
        return number if isfinite(number) else None
    if match := _ISO_DATE.fullmatch(text):
        try:
            return date_to_serial(date.fromisoformat(match[1]))
        except ValueError:
            return None
    return None


def to_number(value: Value) -> float | CellError:
    if type(value) is float or isinstance(value, CellError):
        return value
    if isinstance(value, str):
        number = parse_number(value)
        return VALUE if number is None else number
    return 1.0 if value else 0.0


def number_or_nothing(value: Value) -> float | CellError:
    """What a cell adds to a sum: 0 unless it holds a number or an error."""
    return value if isinstance(value, float | CellError) else 0.0


def to_boolean(value: Value) -> bool | CellError:
    if isinstance(value, str):
        return {"TRUE": True, "FALSE": False}.get(metered(value).upper(), VALUE)
    return value if isinstance(value, CellError) else bool(value)


def to_text(value: Value) -> str | CellError:
    if isinstance(value, str):
        return metered(value)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        return _general(value)
    return "" if value is None else value


def _general(number: float) -> str:
    text = f"{number + 0.0:.15G}"
    if "E" not in text:
        return text
    plain = format(Decimal(text), "f")
    return plain if len(plain.lstrip("-")) <= 20 else text


def compare(left: Value, right: Value) -> int | CellError:
    """-1, 0 or 1. Numbers are compared to 15 digits and come before text, whose case is ignored."""
    if type(left) is float and type(right) is float:
        if left == right:
            return 0
        if abs(left - right) < 2e-14 * abs(left) and fifteen_digits(left) == fifteen_digits(right):
            return 0
        return -1 if left < right else 1
    if isinstance(left, CellError):
        return left
    if isinstance(right, CellError):
        return right
    if left is None or right is None:
        return _against_blank(left) - _against_blank(right)
    if isinstance(left, str) and isinstance(right, str):
        first, second = metered(left).lower(), metered(right).lower()
        return (first > second) - (first < second)
    difference = _RANK[type(left)] - _RANK[type(right)] or (left is True) - (right is True)
    return (difference > 0) - (difference < 0)


def _against_blank(value: float | str | bool | None) -> int:
    return -1 if isinstance(value, float) and value < 0 else int(bool(value))
