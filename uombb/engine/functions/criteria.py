"""Wildcards, and the criteria of COUNTIF and its like."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

from uombb.common.cells import CellError, Value
from uombb.engine.limits import Refusal, spend
from uombb.engine.values import compare, metered, parse_number

Test: TypeAlias = Callable[[Value], bool]

_MAX_PATTERN_LENGTH = 255
_STEPS_TO_COMPILE_A_CHARACTER = 10
_OPERATOR = re.compile(r"<=|>=|<>|[<>=]|")
_PIECE = re.compile(r"~[*?~]|.", re.DOTALL)
_ORDERS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
_WORDS: dict[str, Value] = {
    "true": True,
    "false": False,
    **{
        error.lower(): CellError(error)
        for error in ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
    },
}


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=256)
def _translate(pattern: str) -> re.Pattern[str]:
    """Each run between two stars takes its first fit and keeps it, so matching never backtracks far."""
    runs = [""]
    for piece in _PIECE.findall(pattern):
        if piece == "*":
            runs.append("")
        else:
            runs[-1] += "." if piece == "?" else re.escape(piece[-1])
    middle = "".join(f"(?>.*?{run})" for run in runs[2:-1])
    second = f"(?>.*?({runs[1]}))" if len(runs) > 2 else ""
    ending = f".*{runs[-1]}" if len(runs) > 1 else ""
    return re.compile(runs[0] + second + middle + ending, re.IGNORECASE | re.DOTALL)


def wildcard_matcher(pattern: str) -> Callable[[str], re.Match[str] | None]:
    """Matches whole texts. Group 1, if there are two stars, is what follows the first."""
    if len(pattern) > _MAX_PATTERN_LENGTH:
        raise Refusal("limit", f"a text with wildcards is longer than {_MAX_PATTERN_LENGTH} characters")
    spend(_STEPS_TO_COMPILE_A_CHARACTER * len(pattern))
    expression = _translate(pattern)

    def match(text: str) -> re.Match[str] | None:
        spend(len(text) * len(pattern) // 16)
        return expression.fullmatch(text)

    return match


def criterion_test(criterion: Value) -> Test:
    if not isinstance(criterion, str):
        return _loosely_equal_to(0.0 if criterion is None else criterion)
    if not criterion:
        return lambda value: value is None or value == ""
    operator = next(_OPERATOR.finditer(metered(criterion)))[0]
    text = criterion[len(operator) :]
    number = parse_number(text)
    target = _WORDS.get(text.lower(), text) if number is None else number
    if operator in _ORDERS:
        orders = _ORDERS[operator] if text else ()
        return lambda value: type(value) is type(target) and compare(value, target) in orders
    if not text:
        return lambda value: (value is None) is (operator == "=")
    if operator == "<>":
        equal = _equal_to(target)
        return lambda value: not equal(value)
    return _loosely_equal_to(target)


def _loosely_equal_to(target: Value) -> Test:
    """In Excel the criterion 23 also picks the text "23", although ">=23" does not and "<>23" does."""
    equal = _equal_to(target)
    if type(target) is not float:
        return equal
    return lambda value: equal(parse_number(value) if isinstance(value, str) else value)


def _equal_to(target: Value) -> Test:
    if isinstance(target, str) and has_wildcards(target):
        match = wildcard_matcher(target)
        return lambda value: isinstance(value, str) and match(value) is not None
    if isinstance(target, CellError):
        return lambda value: value == target
    return lambda value: type(value) is type(target) and compare(value, target) == 0
