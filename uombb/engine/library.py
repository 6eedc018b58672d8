"""The way into `formulas`. Each of its modules is imported when first needed, and none is changed."""

import importlib
import inspect
import warnings
from collections.abc import Callable
from functools import cache, lru_cache, partial
from types import ModuleType
from typing import Any

from uombb.common.cells import CellError, Value
from uombb.common.pool import by_helper
from uombb.engine.blocks import FormulaBlock, Operand
from uombb.engine.limits import spend, spend_on_cells
from uombb.engine.values import NUM, VALUE, finite

_SHORT_LIST = 32
_STEPS_FOR_A_CALL = 100
_STEPS_FOR_A_NUMBER = 5
_STEPS_FOR_A_CELL = 50
_NEED_SCIPY = ("stat", "comp")


@cache
def load(module: str) -> ModuleType:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SyntaxWarning)
        return importlib.import_module(f"formulas.{module}")


def entry(module: str, name: str) -> Any:
    """A function or an operator from the table of one module, such as `math` or `operators`."""
    source = load(f"functions.{module}")
    found = (source.OPERATORS if module == "operators" else source.FUNCTIONS)[name]
    return found["function"] if isinstance(found, dict) else found


@cache
def kernel(module: str, name: str) -> Callable[..., Any]:
    """An entry without the wrapper that converts and broadcasts its arguments, where most time goes."""
    function: Callable[..., Any] = inspect.unwrap(entry(module, name))
    return function


@cache
def _blank() -> object:
    return load("functions").sh.EMPTY


def foreign(operand: Operand | tuple[float, ...]) -> object:
    """One of their values, from one of ours. A tuple stands for a column of numbers."""
    import numpy as np

    if isinstance(operand, tuple):
        return np.array(operand, object).reshape(-1, 1)
    if isinstance(operand, FormulaBlock):
        spend_on_cells(operand.size, _STEPS_FOR_A_CELL)
        return np.array([*map(foreign, operand.padded(operand.size))], object).reshape(operand.height, operand.width)
    if isinstance(operand, CellError):
        errors = load("tokens.operand").Error.errors
        return errors.get(operand.text, errors[VALUE.text])
    return _blank() if operand is None else operand


def plain(result: Any) -> Value:
    """One of our values, from one of theirs."""
    if isinstance(result, float):
        return finite(float(result))
    if hasattr(result, "item"):
        return plain(result.item(0)) if result.size else VALUE
    if isinstance(result, str):
        if result is _blank():
            return None
        is_error = isinstance(result, load("tokens.operand").XlError)
        return CellError(str(result)) if is_error else result
    if isinstance(result, bool):
        return result
    return float(result) if isinstance(result, int) else VALUE


def direct(module: str, name: str, *arguments: object) -> Value:
    """Call a kernel on arguments that already have the types that it needs."""
    try:
        return plain(kernel(module, name)(*arguments))
    except ArithmeticError:
        return NUM
    except ValueError:
        return VALUE


def raw(module: str, name: str, *arguments: Operand | tuple[float, ...]) -> Any:
    """Call an entry, and return its result as it stands."""
    return entry(module, name)(*map(foreign, arguments))


def _evaluate(module: str, name: str, *arguments: Value | tuple[float, ...]) -> Value:
    if module in _NEED_SCIPY:
        return by_helper(_evaluate_quietly, (module, name, *arguments))
    return _evaluate_here(module, name, *arguments)


def _evaluate_here(module: str, name: str, *arguments: Value | tuple[float, ...]) -> Value:
    try:
        return plain(raw(module, name, *arguments))
    except (ArithmeticError, load("errors").BaseError):
        return NUM


def _evaluate_quietly(asked: tuple[Any, ...]) -> Value:
    import numpy as np

    with np.errstate(all="ignore"):
        return _evaluate_here(*asked)


def spread(module: str, name: str, *arguments: Operand) -> Operand:
    """The value or the array that an entry gives for whole ranges, with their text and blanks."""
    import numpy as np

    given = [*map(foreign, arguments)]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = np.atleast_2d(np.asarray(entry(module, name)(*given), object))
    except Exception:  # The library lets many kinds escape when it is given arguments that it does not expect.
        return VALUE
    if result.size <= 1 or result.ndim > 2:
        return plain(result)
    spend_on_cells(result.size, _STEPS_FOR_A_CELL)
    height, width = result.shape
    return FormulaBlock(height, width, [plain(value) for value in result.flat])


@cache
def remembering(module: str, name: str) -> Callable[..., Value]:
    """An entry for single values that is asked once for each, as a test of type or of truth can be."""
    return lru_cache(maxsize=4096, typed=True)(partial(_evaluate, module, name))


_remembered = lru_cache(maxsize=20_000, typed=True)(_evaluate)


def call(module: str, name: str, *arguments: Value | tuple[float, ...]) -> Value:
    """The single value of an entry. Equal small calls are made once, but always charged for."""
    size = sum(len(argument) for argument in arguments if isinstance(argument, tuple))
    spend(_STEPS_FOR_A_CALL + _STEPS_FOR_A_NUMBER * size)
    return (_remembered if size <= _SHORT_LIST else _evaluate)(module, name, *arguments)
