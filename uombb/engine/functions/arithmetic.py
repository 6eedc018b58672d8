"""Operators, elementary functions and rounding."""

from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP
from functools import partial
from math import copysign
from typing import Any

from uombb.common.cells import CellError, Value
from uombb.engine.functions.signature import Function, from_kernels, typed
from uombb.engine.library import direct, kernel, plain
from uombb.engine.values import DIV0, NUM, compare, fifteen_digits, finite, rounded, to_number

_NOISE = 2.0**-48
_PLAINLY_APART = 1e-13
_LARGEST = 1.7976931348623157e308
_LARGEST_FACTORIAL = 170


def _operator(symbol: str) -> Function:
    """One of + - * /. A sum that cancels to within the last bits is zero, as in a spreadsheet."""
    noise = _NOISE if symbol in "+-" else 0.0
    operate: Callable[[float, float], Any] | None = None

    def apply(left: Value, right: Value) -> Value:
        nonlocal operate
        if type(left) is not float and type(left := to_number(left)) is not float:
            return left
        if type(right) is not float and type(right := to_number(right)) is not float:
            return right
        if operate is None:
            operate = kernel("operators", symbol)
        result = operate(left, right)
        if type(result) is not float:
            return plain(result)
        if noise * abs(left) < abs(result) <= _LARGEST:
            return result
        return finite(result + 0.0) if left.is_integer() and right.is_integer() else finite(result - result)

    return Function(apply, "vv")


def _comparison(*orders: int) -> Function:
    less, greater = -1 in orders, 1 in orders

    def apply(left: Value, right: Value) -> Value:
        if type(left) is float and type(right) is float and abs(left - right) > _PLAINLY_APART * abs(left):
            return greater if left > right else less
        order = compare(left, right)
        return order if type(order) is CellError else order in orders

    return Function(apply, "vv")


def _equality(equal: bool) -> Function:
    def apply(left: Value, right: Value) -> Value:
        if right == "" and type(left) is not CellError:
            return (left is None or left == "") is equal
        order = compare(left, right)
        return order if type(order) is CellError else (order == 0) is equal

    return Function(apply, "vv")


def _round(rounding: str, number: float, places: float = 0) -> Value:
    return finite(float(rounded(number, int(places), rounding)))


def _whole(name: str, number: float) -> Value:
    return direct("math", name, number if number.is_integer() else fifteen_digits(number))


def _to_multiple(name: str, number: float, step: float = 1.0, *mode: float) -> Value:
    """CEILING and FLOOR, from the number of steps to 15 digits."""
    if not step:
        return direct("math", name, number, step)
    count = direct("math", name, fifteen_digits(number / abs(step)), copysign(1.0, step), *mode)
    return finite(fifteen_digits(count * abs(step))) if isinstance(count, float) else count


def _nearest_multiple(number: float, step: float) -> Value:
    if not step:
        return 0.0
    count = finite(number / step)
    if isinstance(count, CellError) or count < 0:
        return NUM
    return finite(fifteen_digits(float(rounded(count, 0)) * step))


def _logarithm(number: float, base: float = 10.0) -> Value:
    if base == 10:
        return direct("math", "LOG10", number)
    return DIV0 if base == 1 else direct("math", "LOG", number, base)


def _factorial(number: float) -> Value:
    return NUM if number >= _LARGEST_FACTORIAL + 1 else direct("math", "FACT", number)


_POWER = typed(partial(direct, "math", "POWER"), "nn")

FUNCTIONS: dict[str, Function] = {
    **{symbol: _operator(symbol) for symbol in "+-*/"},
    "^": _POWER,
    "u-": typed(partial(direct, "operators", "U-"), "n", steps=4),
    "u--": Function(to_number, "v"),
    "%": typed(partial(direct, "operators", "%"), "n"),
    "=": _equality(True),
    "<>": _equality(False),
    "<": _comparison(-1),
    "<=": _comparison(-1, 0),
    ">": _comparison(1),
    ">=": _comparison(0, 1),
    **from_kernels("math", "PI", ""),
    **from_kernels("math", "ABS SIGN SQRT EXP LN LOG10 DEGREES RADIANS", "n"),
    **from_kernels("math", "SIN COS TAN ASIN ACOS ATAN SINH COSH TANH", "n"),
    **from_kernels("math", "MOD ATAN2", "nn"),
    "POWER": _POWER,
    "LOG": typed(_logarithm, "nn", 1),
    "FACT": typed(_factorial, "n"),
    "ROUND": typed(partial(_round, ROUND_HALF_UP), "nn", 1),
    "ROUNDUP": typed(partial(_round, ROUND_UP), "nn", 1),
    "ROUNDDOWN": typed(partial(_round, ROUND_DOWN), "nn", 1),
    "TRUNC": typed(partial(_round, ROUND_DOWN), "nn", 1),
    "MROUND": typed(_nearest_multiple, "nn"),
    **{name: typed(partial(_whole, name), "n") for name in ("INT", "EVEN", "ODD")},
    **{name: typed(partial(_to_multiple, name), "nn") for name in ("CEILING", "FLOOR")},
    **{name: typed(partial(_to_multiple, name), "nnn", 2) for name in ("CEILING.MATH", "FLOOR.MATH")},
}
