"""Choices, logic and tests of type."""

from collections.abc import Callable
from functools import partial

from uombb.common.cells import CellError, Value
from uombb.engine.blocks import FormulaBlock, Operand, first_error
from uombb.engine.functions.signature import Function, typed
from uombb.engine.limits import spend
from uombb.engine.values import NA, VALUE, compare, to_boolean, to_number


def _if(test: Value, yes: Operand, no: Operand = False) -> Operand:
    outcome = to_boolean(test)
    if isinstance(outcome, CellError):
        return outcome
    return yes if outcome else no


def _choose(position: Value, *choices: Operand) -> Operand:
    number = to_number(position)
    if isinstance(number, CellError):
        return number
    return choices[int(number) - 1] if 1 <= number < len(choices) + 1 else VALUE


def _ifs(*pairs: Value) -> Value:
    for test, result in zip(pairs[::2], pairs[1::2], strict=True):
        if outcome := to_boolean(test):
            return result if outcome is True else outcome
    return NA


def _switch(subject: Value, *cases: Value) -> Value:
    for case, result in zip(cases[::2], cases[1::2], strict=False):
        order = compare(subject, case)
        if order == 0 or isinstance(order, CellError):
            return order if isinstance(order, CellError) else result
    return cases[-1] if len(cases) % 2 else NA


def _truths(block: FormulaBlock) -> list[bool] | CellError:
    values = block.filled() if block.rest is None else block.padded(block.size)
    return first_error(values) or [bool(value) for value in values if isinstance(value, float | bool)]


def _combine(rule: Callable[[list[bool]], bool], *operands: Operand) -> Value:
    """AND and its like. Text and blanks in a range are left out, and no argument is skipped."""
    truths: list[bool] = []
    for operand in operands:
        if type(operand) is bool:
            truths.append(operand)
            continue
        found = operand.once(_truths) if isinstance(operand, FormulaBlock) else to_boolean(operand)
        if isinstance(found, CellError):
            return found
        truths += found if isinstance(found, list) else [found]
        spend(len(truths))
    return rule(truths) if truths else VALUE


def _number_or_zero(value: Value) -> Value:
    return 0.0 if isinstance(value, str) else to_number(value)


FUNCTIONS: dict[str, Function] = {
    "IF": Function(_if, "vvv", 1, lazy=True),
    "IFERROR": Function(lambda value, other: other if type(value) is CellError else value, "vv", lazy=True),
    "IFNA": Function(lambda value, other: other if value == NA else value, "vv", lazy=True),
    "CHOOSE": Function(_choose, "vv", repeats=1, lazy=True),
    "IFS": Function(_ifs, "vv", repeats=2),
    "SWITCH": Function(_switch, "vvv", repeats=1),
    "AND": Function(partial(_combine, all), "V", repeats=1),
    "OR": Function(partial(_combine, any), "V", repeats=1),
    "XOR": Function(partial(_combine, lambda truths: sum(truths) % 2 == 1), "V", repeats=1),
    "NOT": typed(lambda truth: not truth, "b", steps=4),
    "NA": Function(lambda: NA, ""),
    "N": Function(_number_or_zero, "v"),
    "T": Function(lambda value: value if isinstance(value, str | CellError) else "", "v"),
    "ISNUMBER": Function(lambda value: type(value) is float, "v"),
    "ISTEXT": Function(lambda value: type(value) is str, "v"),
    "ISNONTEXT": Function(lambda value: type(value) is not str, "v"),
    "ISLOGICAL": Function(lambda value: type(value) is bool, "v"),
    "ISBLANK": Function(lambda value: value is None, "v"),
    "ISERROR": Function(lambda value: type(value) is CellError, "v"),
    "ISERR": Function(lambda value: type(value) is CellError and value != NA, "v"),
    "ISNA": Function(lambda value: value == NA, "v"),
    "ISEVEN": typed(lambda number: int(number) % 2 == 0, "n"),
    "ISODD": typed(lambda number: int(number) % 2 == 1, "n"),
}
