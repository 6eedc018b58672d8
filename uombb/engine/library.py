"""The way into `formulas`. Each of its modules is imported when first needed, and none is changed."""

import importlib
import inspect
import warnings
from collections.abc import Callable
from functools import cache, lru_cache
from types import ModuleType
from typing import Any

from uombb.common.cells import CellError, Value
from uombb.engine.limits import spend
from uombb.engine.values import NUM, VALUE, finite

_SHORT_LIST = 32
_STEPS_FOR_A_CALL = 100
_STEPS_FOR_A_NUMBER = 5


@cache
def load(module: str) -> ModuleType:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SyntaxWarning)
        return importlib.import_module(f"formulas.{module}")


def entry(module: str, name: str) -> Any:
    """A function or an operator from the table of one module, such as `math` or `operators`."""
    source = load(f"functions.{module}")
    return (source.OPERATORS if module == "operators" else source.FUNCTIONS)[name]


@cache
def kernel(module: str, name: str) -> Callable[..., Any]:
    """An entry without the wrapper that converts and broadcasts its arguments, where most time goes."""
    function: Callable[..., Any] = inspect.unwrap(entry(module, name))
    return function


def plain(result: Any) -> Value:
    """One of our values, from one of theirs."""
    if isinstance(result, float):
        return finite(float(result))
    if hasattr(result, "item"):
        return plain(result.item(0)) if result.size else VALUE
    if isinstance(result, str):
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


def raw(module: str, name: str, *arguments: object) -> Any:
    """Call an entry. A tuple stands for a range of numbers."""
    import numpy as np

    given = [np.array(item, object).reshape(-1, 1) if isinstance(item, tuple) else item for item in arguments]
    return entry(module, name)(*given)


def _evaluate(module: str, name: str, *arguments: object) -> Value:
    try:
        return plain(raw(module, name, *arguments))
    except (ArithmeticError, load("errors").BaseError):
        return NUM


_remembered = lru_cache(maxsize=20_000, typed=True)(_evaluate)


def call(module: str, name: str, *arguments: float | tuple[float, ...]) -> Value:
    """The single value of an entry. Equal small calls are made once, but always charged for."""
    size = sum(len(argument) for argument in arguments if isinstance(argument, tuple))
    spend(_STEPS_FOR_A_CALL + _STEPS_FOR_A_NUMBER * size)
    return (_remembered if size <= _SHORT_LIST else _evaluate)(module, name, *arguments)
