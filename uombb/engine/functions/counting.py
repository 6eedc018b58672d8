"""Counts, and the sums and averages that choose their cells by criteria."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from functools import partial

from uombb.common.cells import CellError, Value
from uombb.engine.blocks import FormulaBlock, Operand, aligned, as_block
from uombb.engine.functions.criteria import Test, criterion_test
from uombb.engine.functions.signature import Function, typed
from uombb.engine.functions.statistics import summarise
from uombb.engine.limits import Refusal, spend
from uombb.engine.sheet import CellRange, key_of
from uombb.engine.values import VALUE, to_number

_STEPS_FOR_A_TEST = 3
_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


def _kinds(block: FormulaBlock) -> tuple[int, int, int]:
    """How many of a block's values are numbers, how many are blank, and how many are empty text."""
    values, rest = block.filled(), block.rest
    spend(len(values))
    others = block.size - len(values)
    return (
        list(map(type, values)).count(float) + others * (type(rest) is float),
        values.count(None) + others * (rest is None),
        values.count("") + others * (rest == ""),
    )


def _count(*operands: Operand) -> float:
    total = 0.0
    for operand in operands:
        total += operand.once(_kinds)[0] if isinstance(operand, FormulaBlock) else type(to_number(operand)) is float
    return total


def _count_filled(*operands: Operand) -> float:
    return float(sum(item.size - item.once(_kinds)[1] if isinstance(item, FormulaBlock) else 1 for item in operands))


def _count_blank(block: FormulaBlock) -> float:
    _, blank, empty = block.once(_kinds)
    return float(blank + empty)


def _tally(block: FormulaBlock) -> Counter[tuple[type, Value]]:
    """How often each value occurs. Its type keeps TRUE apart from 1."""
    values = block.filled()
    spend(len(values) * 10)
    tally: Counter[tuple[type, Value]] = Counter(zip(map(type, values), values, strict=True))
    tally[type(block.rest), block.rest] += block.size - len(values)
    return tally


def _count_if(cells: Operand, criterion: Value) -> Value:
    if isinstance(cells, CellError):
        return cells
    tally, test = as_block(cells).once(_tally), criterion_test(criterion)
    spend(len(tally) * _STEPS_FOR_A_TEST)
    return float(sum(count for (_, value), count in tally.items() if test(value)))


def _select(source: Operand, conditions: Sequence[Operand]) -> FormulaBlock | CellError:
    """The values of `source` in the places where every range meets its criterion."""
    ranges = [source, *conditions[::2]]
    blocks = [block for block in ranges if isinstance(block, FormulaBlock)]
    if len(blocks) < len(ranges) or len({(block.height, block.width) for block in blocks}) > 1:
        return next((error for error in ranges if isinstance(error, CellError)), VALUE)
    tests: list[Test] = [criterion_test(as_block(criterion).at(0, 0)) for criterion in conditions[1::2]]
    values, *columns = aligned(blocks)
    places: Sequence[int] = range(len(values))
    for test, column in zip(tests, columns, strict=True):
        spend(len(places) * _STEPS_FOR_A_TEST)
        places = [place for place in places if test(column[place])]
    rest_passes = all(test(block.rest) for test, block in zip(tests, blocks[1:], strict=True))
    others = blocks[0].size - len(values) if rest_passes else 0
    return FormulaBlock(len(places) + others, 1, [values[place] for place in places], blocks[0].rest)


def _count_ifs(*conditions: Operand) -> Value:
    chosen = _select(conditions[0], conditions)
    return chosen if isinstance(chosen, CellError) else float(chosen.size)


def _summarise_ifs(name: str, source: Operand, *conditions: Operand) -> Value:
    chosen = _select(source, conditions)
    return chosen if isinstance(chosen, CellError) else summarise(name, chosen)


def _summarise_if(name: str, cells: Operand, criterion: Value, source: Operand = None) -> Value:
    """SUMIF and AVERAGEIF take only the first corner of `source`, and the shape of `cells`."""
    if isinstance(source, CellRange) and isinstance(cells, FormulaBlock):
        source = source.part(0, 0, cells.height, cells.width)
    return _summarise_ifs(name, cells if source is None else source, cells, criterion)


def _subtotal(code: Value, *ranges: Operand) -> Value:
    """A statistic, chosen by its code, of cells that hold no SUBTOTAL. Codes over 100 leave out hidden rows."""
    number = to_number(code)
    if isinstance(number, CellError):
        return number
    hundreds, place = divmod(int(number), 100)
    areas = [area for area in ranges if isinstance(area, CellRange)]
    if hundreds not in (0, 1) or not 1 <= place <= len(_SUBTOTALS) or len(areas) < len(ranges):
        return VALUE
    values: list[Value] = []
    for area in areas:
        spend(len(area.leading()) * _STEPS_FOR_A_TEST)
        for index, value in enumerate(area.leading()):
            row, column = area.top + index // area.width, area.left + index % area.width
            formula = area.sheet.formulas.get(key_of(row, column))
            if value is None or (formula and formula.subtotal):
                continue
            if row not in area.sheet.hidden_rows:
                values.append(value)
            elif not hundreds:
                raise Refusal("unknown_function", "SUBTOTAL over hidden rows, which may or may not be filtered")
    name, kept = _SUBTOTALS[place - 1], FormulaBlock(len(values), 1, values)
    return {"COUNT": _count, "COUNTA": _count_filled}.get(name, partial(summarise, name))(kept)


def _frequency(data: tuple[float, ...], bins: tuple[float, ...]) -> FormulaBlock:
    """The counts keep the order of the bins, and a repeated bin counts nothing."""
    spend(3 * (len(data) + len(bins)))
    edges = sorted(set(bins))
    counts = Counter(bisect_left(edges, number) for number in data)
    places = [*(bisect_left(edges, edge) for edge in bins), len(edges)]
    return FormulaBlock(len(places), 1, [float(counts.pop(place, 0)) for place in places])


FUNCTIONS: dict[str, Function] = {
    "COUNT": Function(_count, "V", repeats=1),
    "COUNTA": Function(_count_filled, "V", repeats=1),
    "COUNTBLANK": typed(_count_blank, "R"),
    "COUNTIF": Function(_count_if, "Vv", steps=20),
    "COUNTIFS": Function(_count_ifs, "Vv", repeats=2, steps=20),
    "SUBTOTAL": Function(_subtotal, "vV", repeats=1, steps=20),
    "FREQUENCY": typed(_frequency, "LL", gives_range=True),
    **{f"{name}IF": Function(partial(_summarise_if, name), "VvV", 1, steps=20) for name in ("SUM", "AVERAGE")},
    **{
        f"{name}IFS": Function(partial(_summarise_ifs, name), "VVv", repeats=2, steps=20)
        for name in ("SUM", "AVERAGE", "MAX", "MIN")
    },
}
