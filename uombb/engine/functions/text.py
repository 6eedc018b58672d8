"""Text functions. The length of a result is checked before it is made."""

from collections.abc import Iterable
from functools import partial

from uombb.common.cells import CellError, Value
from uombb.engine.blocks import Operand, as_block
from uombb.engine.functions.criteria import has_wildcards, wildcard_matcher
from uombb.engine.functions.signature import Function, from_kernels, typed
from uombb.engine.library import direct, kernel
from uombb.engine.limits import MAX_TEXT_LENGTH, spend
from uombb.engine.values import VALUE, calculated_text, parse_number, to_boolean, to_text

_STEPS_TO_JOIN_A_TEXT = 10


def _bounded(name: str, *arguments: object) -> Value:
    result = direct("text", name, *arguments)
    return calculated_text(result) if isinstance(result, str) else result


def _join_two(left: str, right: str) -> Value:
    return calculated_text(kernel("operators", "&")(left, right))


def _join(separator: str, skip_empty: bool, values: Iterable[Value]) -> Value:
    texts = []
    length = -len(separator)
    for value in values:
        text = to_text(value)
        if isinstance(text, CellError):
            return text
        if text or not skip_empty:
            texts.append(text)
            length += len(text) + len(separator)
        if length > MAX_TEXT_LENGTH:
            return VALUE
    spend(_STEPS_TO_JOIN_A_TEXT * len(texts))
    return _bounded("TEXTJOIN", separator, False, *texts) if texts else ""


def _join_ranges(separator: Value, skip_empty: Value, *operands: Operand) -> Value:
    between, skip = to_text(separator), to_boolean(skip_empty)
    if isinstance(between, CellError):
        return between
    if isinstance(skip, CellError):
        return skip
    values: list[Value] = []
    for block in map(as_block, operands):
        found = block.filled() if skip and block.rest is None else block.padded(block.size)
        spend(len(found) * 3)
        values += found
    return _join(between, skip, values)


def _repeat(text: str, times: float) -> Value:
    if times < 0 or len(text) * int(times) > MAX_TEXT_LENGTH:
        return VALUE
    return _bounded("REPT", text, times) if text else ""


def _substitute(text: str, old: str, new: str, *instance: float) -> Value:
    if not old:
        return text
    if not instance and len(text) + text.count(old) * (len(new) - len(old)) > MAX_TEXT_LENGTH:
        return VALUE
    return _bounded("SUBSTITUTE", text, old, new, *instance)


def _trim(text: str) -> str:
    return " ".join(word for word in text.split(" ") if word)


def _search(pattern: str, text: str, start: float = 1.0) -> Value:
    if not 1 <= start <= len(text) + 1:
        return VALUE
    if not has_wildcards(pattern):
        return direct("text", "SEARCH", pattern, text, start)
    match = wildcard_matcher(f"*{pattern}{'~' * (pattern.replace('~~', '').endswith('~'))}*")
    found = match(text[int(start) - 1 :])
    return VALUE if found is None else float(found.start(1) + int(start))


def _value(value: Value) -> Value:
    number = parse_number(value) if isinstance(value, str) else (0.0 if value is None else value)
    return number if type(number) is float else VALUE


FUNCTIONS: dict[str, Function] = {
    "&": typed(_join_two, "tt", steps=6),
    "CONCATENATE": Function(lambda *values: _join("", True, values), "v", repeats=1, steps=10),
    "CONCAT": Function(partial(_join_ranges, "", True), "V", repeats=1, steps=10),
    "TEXTJOIN": Function(_join_ranges, "vvV", repeats=1, steps=10),
    **from_kernels("text", "LEN", "t"),
    **from_kernels("text", "LEFT RIGHT", "tn", 1),
    **from_kernels("text", "MID", "tnn"),
    **from_kernels("text", "FIND", "ttn", 1),
    **from_kernels("text", "EXACT", "tt"),
    **{name: typed(partial(_bounded, name), "t") for name in ("LOWER", "UPPER", "PROPER")},
    "CHAR": typed(lambda code: direct("text", "CHAR", int(code)) if 1 <= code < 256 else VALUE, "n"),
    "REPLACE": typed(partial(_bounded, "REPLACE"), "tnnt"),
    "REPT": typed(_repeat, "tn"),
    "SUBSTITUTE": typed(_substitute, "tttn", 1),
    "TRIM": typed(_trim, "t"),
    "SEARCH": typed(_search, "ttn", 1),
    "VALUE": typed(_value, "v"),
}
