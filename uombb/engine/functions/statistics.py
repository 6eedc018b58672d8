"""Sums, statistics and distributions. `formulas` calculates them, and is given nothing but numbers."""

from functools import partial
from itertools import compress
from typing import NamedTuple

from uombb.common.cells import CellError, Value
from uombb.engine.blocks import FormulaBlock, Operand, aligned, as_block, first_error, numbers_in
from uombb.engine.functions.signature import Function, from_table, typed
from uombb.engine.library import call, plain, raw
from uombb.engine.limits import Refusal, spend
from uombb.engine.values import DIV0, NA, NUM, REF, VALUE, fifteen_digits, finite, number_or_nothing, to_number

_STEPS_FOR_SCIPY = 500


class _Summary(NamedTuple):
    module: str
    fewest: int = 1
    too_few: Value = DIV0
    all_equal: Value = None
    """The result for equal values, where rounding in their mean would spoil it."""


_SUMMARIES = {
    **dict.fromkeys(("SUM", "SUMSQ", "PRODUCT"), _Summary("math", 1, 0.0)),
    **dict.fromkeys(("MAX", "MIN"), _Summary("stat", 1, 0.0)),
    **dict.fromkeys(("MEDIAN", "GEOMEAN", "HARMEAN"), _Summary("stat", 1, NUM)),
    **dict.fromkeys(("DEVSQ", "AVEDEV"), _Summary("stat", 1, NUM, 0.0)),
    **dict.fromkeys(("STDEV", "VAR"), _Summary("comp", 2, DIV0, 0.0)),
    **dict.fromkeys(("STDEVP", "VARP"), _Summary("comp", 1, DIV0, 0.0)),
    "AVERAGE": _Summary("stat"),
    "MODE": _Summary("comp", 2, NA),
    "SKEW": _Summary("stat", 3, DIV0, DIV0),
    "KURT": _Summary("stat", 4, DIV0, DIV0),
}


def _of_numbers(name: str, numbers: tuple[float, ...]) -> Value:
    module, fewest, too_few, all_equal = _SUMMARIES[name]
    if len(numbers) < fewest:
        return too_few
    if all_equal is not None and numbers.count(numbers[0]) == len(numbers):
        return all_equal
    if name in ("SKEW", "KURT"):
        # `formulas` takes a variance under 1e-8 for zero, and neither statistic depends on the scale.
        spend(_STEPS_FOR_SCIPY * 4)
        low, high = min(numbers), max(numbers)
        numbers = tuple((number - low) / (high - low) for number in numbers)
    return call(module, name, numbers)


def _of_block(block: FormulaBlock, name: str) -> Value:
    numbers = block.once(numbers_in)
    return numbers if isinstance(numbers, CellError) else _of_numbers(name, numbers)


def summarise(name: str, *operands: Operand) -> Value:
    """A statistic of the numbers in ranges, and of other arguments converted to numbers."""
    if len(operands) == 1 and isinstance(operands[0], FormulaBlock):
        block = operands[0]
        return number_or_nothing(block.at(0, 0)) if block.size == 1 and name == "SUM" else block.once(_of_block, name)
    numbers: list[float] = []
    for operand in operands:
        found = operand.once(numbers_in) if isinstance(operand, FormulaBlock) else to_number(operand)
        if isinstance(found, CellError):
            return found
        if isinstance(found, tuple):
            spend(len(found))
            numbers += found
        else:
            numbers.append(found)
    return _of_numbers(name, tuple(numbers))


def _text_as_zero(block: FormulaBlock) -> FormulaBlock:
    values = block.filled() if block.rest is None else block.padded(block.size)
    spend(len(values) * 2)
    kept = [0.0 if isinstance(value, str) else to_number(value) for value in values if value is not None]
    return FormulaBlock(len(kept), 1, kept)


def _summarise_all(name: str, *operands: Operand) -> Value:
    """AVERAGEA and its like count the text and booleans of a range."""
    return summarise(name, *(item.once(_text_as_zero) if isinstance(item, FormulaBlock) else item for item in operands))


def _sum_of_products(*operands: Operand) -> Value:
    blocks = [as_block(operand) for operand in operands]
    if len({(block.height, block.width) for block in blocks}) > 1:
        return next((error for error in operands if isinstance(error, CellError)), VALUE)
    columns = aligned(blocks)
    others = blocks[0].size - len(columns[0])
    rests = [block.rest if others else None for block in blocks]
    for column in (*columns, rests):
        if error := first_error(column):
            return error
    rows = [row for row in compress(zip(*columns, strict=True), columns[0]) if _all_numbers(row)]  # Zeros add nothing.
    total = call("math", "SUMPRODUCT", *zip(*rows, strict=True)) if rows else 0.0
    each_other = summarise("PRODUCT", *rests) if _all_numbers(tuple(rests)) else 0.0
    if isinstance(total, float) and isinstance(each_other, float):
        return finite(total + others * each_other)
    return NUM


def _all_numbers(values: tuple[Value, ...]) -> bool:
    return all(type(value) is float for value in values)


def _pairs(first: FormulaBlock, second: FormulaBlock) -> tuple[tuple[float, ...], ...] | CellError:
    """The two columns of the places where both blocks hold a number."""
    if first.size != second.size:
        return NA
    whole = first.rest is not None or second.rest is not None
    columns = [first.padded(first.size), second.padded(first.size)] if whole else aligned([first, second])
    rows = [row for row in zip(*columns, strict=True) if _all_numbers(row)]
    return first_error(columns[0]) or first_error(columns[1]) or tuple(zip(*rows, strict=True)) or DIV0


def _paired(module: str, name: str, first: FormulaBlock, second: FormulaBlock) -> Value:
    pairs = _pairs(first, second)
    if isinstance(pairs, CellError):
        return pairs
    varying = {"CORREL": pairs, "PEARSON": pairs, "RSQ": pairs}.get(name, ())
    varying = pairs[1:] if name in ("SLOPE", "INTERCEPT", "STEYX") else varying
    return DIV0 if any(len(set(column)) == 1 for column in varying) else call(module, name, *pairs)


def _forecast(x: float, known_y: FormulaBlock, known_x: FormulaBlock) -> Value:
    pairs = _pairs(known_y, known_x)
    if isinstance(pairs, CellError):
        return pairs
    return DIV0 if len(set(pairs[1])) == 1 else call("stat", "FORECAST", x, *pairs)


def _line(known_y: FormulaBlock, known_x: FormulaBlock, intercept: bool = True, statistics: bool = False) -> Operand:
    """LINEST, for one variable."""
    if known_x.size > known_y.size:
        raise Refusal("unknown_function", "LINEST of several variables")
    pairs = _pairs(known_y, known_x)
    if isinstance(pairs, CellError) or len(pairs[0]) < known_y.size:
        return REF if known_x.size < known_y.size else VALUE
    spend(known_y.size * 10)
    if len(set(pairs[1])) == 1 or (statistics and known_y.size < 3):
        raise Refusal("unknown_function", "LINEST of too few distinct points")
    table = [plain(value) for value in raw("stat", "LINEST", *pairs, intercept, statistics).flat]
    if len(table) != (10 if statistics else 2):
        return VALUE
    if statistics and intercept:
        # `formulas` gives the standard errors in the wrong order, and counts the intercept in the F ratio.
        table[2], table[3] = table[3], table[2]
        table[6] = finite(2 * table[6]) if isinstance(table[6], float) else table[6]
    return FormulaBlock(len(table) // 2, 2, table)


def _t_test(first: FormulaBlock, second: FormulaBlock, tails: float, kind: float) -> Value:
    samples = _pairs(first, second) if kind == 1 else (first.once(numbers_in), second.once(numbers_in))
    if isinstance(samples, CellError):
        return samples
    one, other = samples
    if isinstance(one, CellError) or isinstance(other, CellError):
        return one if isinstance(one, CellError) else other  # type: ignore[return-value]
    return DIV0 if min(len(one), len(other)) < 2 else call("stat", "T.TEST", one, other, tails, kind)


def _ranked(name: str, numbers: tuple[float, ...], rank: float) -> Value:
    return _quantile("stat", name, numbers, fifteen_digits(rank))


def _quantile(module: str, name: str, numbers: tuple[float, ...], level: float) -> Value:
    return call(module, name, numbers, level) if numbers else NUM


def _distributions(module: str, signatures: dict[str, str]) -> dict[str, Function]:
    tables = (from_table(module, names, kinds, steps=_STEPS_FOR_SCIPY) for kinds, names in signatures.items())
    return {name: function for table in tables for name, function in table.items()}


_PAIRED = {
    "stat": "SLOPE INTERCEPT STEYX CORREL PEARSON RSQ COVARIANCE.P COVARIANCE.S",
    "comp": "COVAR",
    "math": "SUMXMY2 SUMX2MY2 SUMX2PY2",
}
_QUANTILES = {
    "stat": "PERCENTILE.EXC QUARTILE.EXC TRIMMEAN",
    "comp": "PERCENTILE QUARTILE",
}

FUNCTIONS: dict[str, Function] = {
    **{name: Function(partial(summarise, name), "V", repeats=1) for name in _SUMMARIES},
    **{
        f"{name}A": Function(partial(_summarise_all, name), "V", repeats=1)
        for name in ("AVERAGE", "MAX", "MIN", "STDEV", "STDEVP", "VAR", "VARP")
    },
    "SUMPRODUCT": Function(_sum_of_products, "V", repeats=1, steps=20),
    **{
        name: typed(partial(_paired, module, name), "RR", steps=200)
        for module, names in _PAIRED.items()
        for name in names.split()
    },
    **{
        name: typed(partial(_quantile, module, name), "Ln", steps=200)
        for module, names in _QUANTILES.items()
        for name in names.split()
    },
    "FORECAST": typed(_forecast, "nRR", steps=200),
    "TTEST": typed(_t_test, "RRnn", steps=_STEPS_FOR_SCIPY),
    "LINEST": typed(_line, "RRbb", 2, steps=2 * _STEPS_FOR_SCIPY, gives_range=True),
    "LARGE": typed(partial(_ranked, "LARGE"), "Ln"),
    "SMALL": typed(partial(_ranked, "SMALL"), "Ln"),
    **from_table("comp", "RANK", "nLn", 1),
    **from_table("stat", "RANK.AVG", "nLn", 1),
    **_distributions(
        "comp",
        {
            "n": "NORMSINV NORMSDIST",
            "nn": "TINV CHIINV CHIDIST",
            "nnn": "FINV FDIST TDIST NORMINV CONFIDENCE",
            "nnb": "POISSON",
            "nnnb": "NORMDIST BINOMDIST",
            "LL": "FTEST",
        },
    ),
    **_distributions(
        "stat",
        {
            "n": "GAMMALN GAMMA FISHER FISHERINV",
            "nb": "NORM.S.DIST",
            "nn": "T.INV T.DIST.2T T.DIST.RT CHISQ.INV",
            "nnb": "T.DIST CHISQ.DIST POISSON.DIST",
            "nnn": "F.INV CONFIDENCE.NORM CONFIDENCE.T STANDARDIZE",
            "nnnb": "F.DIST",
        },
    ),
}
