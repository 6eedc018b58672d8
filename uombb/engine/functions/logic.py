"""Choices, logic and tests of type."""

from collections.abc import Callable
from functools import partial

from uombb.common.cells import CellError, Value
from uombb.engine.blocks import FormulaBlock, Operand, first_error
from uombb.engine.functions.signature import Function, from_table, typed
from uombb.engine.library import call, kernel, remembering
from uombb.engine.limits import spend
from uombb.engine.values import NA, VALUE, compare, to_boolean, to_number


def _if(test: Value, yes: Operand, no: Operand = False) -> Operand:
    outcome = to_boolean(test)
    if isinstance(outcome, CellError):
        return outcome
    chosen: Operand = kernel("logic", "IF")(outcome, yes, no)
    return chosen


def _choose(position: Value, *choices: Operand) -> Operand:
    number = to_number(position)
    if isinstance(number, CellError):
        return number
    return choices[int(number) - 1] if 1 <= number < len(choices) + 1 else VALUE


def _switch(subject: Value, *cases: Value) -> Value:
    for case, result in zip(cases[::2], cases[1::2], strict=False):
        order = compare(subject, case)
        if order == 0 or isinstance(order, CellError):
            return order if isinstance(order, CellError) else result
    return cases[-1] if len(cases) % 2 else NA


def _truths(block: FormulaBlock) -> list[bool] | CellError:
    values = block.filled() if block.rest is None else block.padded(block.size)
    return first_error(values) or [bool(value) for value in values if isinstance(value, float | bool)]


def _combine(name: str, *operands: Operand) -> Value:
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
    distinct = truths if name == "XOR" else set(truths)
    return remembering("logic", name)(*distinct) if truths else VALUE


def _test_of_type(test: Callable[[Value], Value], value: Value) -> Value:
    """One number or text stands for all of them, so that the library is seldom asked."""
    return test(0.0 if type(value) is float else "text" if type(value) is str else value)


def _number_or_zero(value: Value) -> Value:
    return 0.0 if isinstance(value, str) else to_number(value)


FUNCTIONS: dict[str, Function] = {
    "IF": Function(_if, "vvv", 1, lazy=True),
    "IFERROR": Function(lambda value, other: other if type(value) is CellError else value, "vv", lazy=True),
    "IFNA": Function(lambda value, other: other if value == NA else value, "vv", lazy=True),
    "CHOOSE": Function(_choose, "vv", repeats=1, lazy=True),
    "IFS": Function(partial(call, "logic", "IFS"), "vv", repeats=2),
    "SWITCH": Function(_switch, "vvv", repeats=1),
    **{name: Function(partial(_combine, name), "V", repeats=1) for name in ("AND", "OR", "XOR")},
    "NOT": typed(remembering("logic", "NOT"), "b", steps=4),
    "NA": Function(remembering("info", "NA"), ""),
    "N": Function(_number_or_zero, "v"),
    "T": Function(partial(call, "text", "T"), "v"),
    "ISNUMBER": Function(lambda value: type(value) is float, "v"),
    **{
        name: Function(partial(_test_of_type, remembering("info", name)), "v")
        for name in ("ISTEXT", "ISNONTEXT", "ISLOGICAL", "ISBLANK", "ISERROR", "ISERR", "ISNA")
    },
    **from_table("info", "ISEVEN ISODD", "n"),
}
