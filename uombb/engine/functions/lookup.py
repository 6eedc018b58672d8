"""References and look-ups."""

from functools import partial

from uombb.common.cells import CellError, Value
from uombb.engine.blocks import FormulaBlock, Operand
from uombb.engine.functions.criteria import has_wildcards, wildcard_matcher
from uombb.engine.functions.signature import Function, typed
from uombb.engine.library import spread
from uombb.engine.limits import Refusal, spend, spend_on_cells
from uombb.engine.sheet import CellRange, key_of
from uombb.engine.values import NA, REF, VALUE, compare, metered, to_number

_STEPS_TO_INDEX_A_CELL = 10


def _index(block: FormulaBlock, row: float, column: float | None = None, area: float = 1.0) -> Operand:
    if column is None:
        row, column = (0.0, row) if block.height == 1 else (row, 0.0)
    down, across = int(row), int(column)
    if down < 0 or across < 0:
        return VALUE
    if down > block.height or across > block.width or int(area) != 1:
        return REF
    return block.part(
        down and down - 1, across and across - 1, 1 if down else block.height, 1 if across else block.width
    )


def _between(first: FormulaBlock, second: FormulaBlock) -> Operand:
    """The `:` operator, as in A1:INDEX(A1:A9, 3)."""
    if not (isinstance(first, CellRange) and isinstance(second, CellRange) and first.sheet is second.sheet):
        return VALUE
    bottom = max(first.top + first.height, second.top + second.height) - 1
    right = max(first.left + first.width, second.left + second.width) - 1
    corner = key_of(min(first.top, second.top), min(first.left, second.left))
    return first.sheet.area(corner, key_of(bottom, right))


def _lookup_key(value: Value) -> object:
    """Equal for values that match exactly: text in any case, but not TRUE and 1."""
    if type(value) is str:
        return metered(value).lower()
    return (value,) if type(value) is bool else value


def _first_places(line: FormulaBlock) -> dict[object, int]:
    values = [*line.leading(), line.rest][: line.size]
    spend(len(values) * _STEPS_TO_INDEX_A_CELL)
    keys = [value if type(value) is float else _lookup_key(value) for value in reversed(values)]
    return dict(zip(keys, range(len(keys) - 1, -1, -1), strict=True))


def _exact(target: Value, line: FormulaBlock, wildcards: bool = True) -> int | None:
    places = line.once(_first_places)
    if wildcards and isinstance(target, str) and has_wildcards(target):
        match = wildcard_matcher(target)
        spend(len(places) * 3)
        return min((place for key, place in places.items() if isinstance(key, str) and match(key)), default=None)
    return None if target is None else places.get(_lookup_key(target))


def _places_of_type(line: FormulaBlock, kind: type) -> list[int]:
    spend(len(line.leading()) * 4)
    return [place for place, value in enumerate(line.leading()) if type(value) is kind]


def _nearest(target: Value, line: FormulaBlock, past: int) -> int | None:
    """By bisection among values of the target's type, the last whose order against it is not `past`.

    Like Excel, it stops at the first equal value that it meets, and takes the last of that run. That decides the
    answer where the values are not in order.
    """
    values, places = line.leading(), line.once(_places_of_type, type(target))
    low, high = 0, len(places) - 1
    while low <= high:
        middle = (low + high) // 2
        order = compare(values[places[middle]], target)
        if order == 0 and target is not None:
            spend(high - middle)
            unequal = (later for later in range(middle, high) if compare(values[places[later + 1]], target))
            return places[next(unequal, high)]
        if order == past:
            high = middle - 1
        else:
            low = middle + 1
    return places[high] if high >= 0 and target is not None else None


def _match(target: Value, line: FormulaBlock, mode: float = 1.0) -> Value:
    if line.height > 1 and line.width > 1:
        return NA
    place = _nearest(target, line, 1 if mode > 0 else -1) if mode else _exact(target, line)
    return NA if place is None else place + 1.0


def _table_lookup(vertical: bool, target: Value, table: FormulaBlock, line: float, nearest: bool = True) -> Value:
    if not 1 <= line < (table.width if vertical else table.height) + 1:
        return VALUE if line < 1 else REF
    keys = table.part(0, 0, table.height, 1) if vertical else table.part(0, 0, 1, table.width)
    place = _nearest(target, keys, 1) if nearest else _exact(target, keys)
    if place is None:
        return NA
    return table.at(place, int(line) - 1) if vertical else table.at(int(line) - 1, place)


def _lookup(target: Value, keys: FormulaBlock, results: FormulaBlock | None = None) -> Value:
    if results is None:
        vertical = keys.height >= keys.width
        return _table_lookup(vertical, target, keys, keys.width if vertical else keys.height)
    place = _nearest(target, keys, 1)
    return NA if place is None or place >= results.size else results.at(*divmod(place, results.width))


def _xlookup(target: Value, keys: Operand, results: Operand, missing: Value = None, *modes: Value) -> Operand:
    if [to_number(mode) for mode in modes] not in ([], [0], [0, 1]):
        if isinstance(target, str) and has_wildcards(target):  # The library's patterns can take any time.
            raise Refusal("unknown_function", "XLOOKUP with wildcards")
        return spread("look", "XLOOKUP", target, keys, results, NA if missing is None else missing, *modes)
    if isinstance(target, CellError) or not (isinstance(keys, FormulaBlock) and isinstance(results, FormulaBlock)):
        return next((error for error in (target, keys, results) if isinstance(error, CellError)), VALUE)
    vertical = keys.width == 1 and keys.height == results.height
    if not vertical and not (keys.height == 1 and keys.width == results.width):
        return VALUE
    place = _exact(target, keys, wildcards=False)
    if place is None:
        return NA if missing is None else missing
    return results.part(place, 0, 1, results.width) if vertical else results.part(0, place, results.height, 1)


def _numbering(rows: bool, area: FormulaBlock) -> Operand:
    if not isinstance(area, CellRange):
        return VALUE
    first, count = (area.top, area.height) if rows else (area.left, area.width)
    if count == 1:
        return float(first)
    spend_on_cells(count, 4)
    numbers = [float(number) for number in range(first, first + count)]
    return FormulaBlock(count, 1, numbers) if rows else FormulaBlock(1, count, numbers)


FUNCTIONS: dict[str, Function] = {
    ":": typed(_between, "RR", gives_range=True),
    "INDEX": typed(_index, "Rnnn", 2, gives_range=True),
    "MATCH": typed(_match, "vRn", 1, steps=20),
    "VLOOKUP": typed(partial(_table_lookup, True), "vRnb", 1, steps=20),
    "HLOOKUP": typed(partial(_table_lookup, False), "vRnb", 1, steps=20),
    "LOOKUP": typed(_lookup, "vRR", 1, steps=20),
    "XLOOKUP": Function(_xlookup, "vVVvvv", 3, steps=20, gives_range=True),
    "ROW": typed(partial(_numbering, True), "R", 1, gives_range=True),
    "COLUMN": typed(partial(_numbering, False), "R", 1, gives_range=True),
    "ROWS": typed(lambda block: float(block.height), "R"),
    "COLUMNS": typed(lambda block: float(block.width), "R"),
}
