"""Rectangles of values: the ranges of a sheet, and the arrays that formulas make."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any, TypeAlias, TypeVar

from uombb.common.cells import CellError, Value
from uombb.engine.limits import spend, spend_on_cells
from uombb.engine.values import NA

T = TypeVar("T")


class FormulaBlock:
    """An array, row by row. Only its leading values are held: all the others are `rest`.

    That is what makes a whole column cost no more than its used part.
    """

    __slots__ = ("_memo", "_values", "height", "rest", "width")

    def __init__(self, height: int, width: int, values: Sequence[Value] = (), rest: Value = None) -> None:
        self.height = height
        self.width = width
        self.rest = rest
        self._values = values
        self._memo: dict[object, Any] = {}

    @property
    def size(self) -> int:
        return self.height * self.width

    def leading(self) -> Sequence[Value]:
        return self._values

    def filled(self) -> Sequence[Value]:
        """Every value that may differ from `rest`, in order but not always at its place."""
        return self.leading()

    def padded(self, length: int) -> Sequence[Value]:
        """The first `length` values, where that is no fewer than the leading ones."""
        spend_on_cells(length)
        values = self.leading()
        return values if len(values) == length else [*values, *repeat(self.rest, length - len(values))]

    def at(self, row: int, column: int) -> Value:
        """One value. Rows and columns count from 0."""
        place = row * self.width + column
        return self._values[place] if place < len(self._values) else self.rest

    def part(self, row: int, column: int, height: int, width: int) -> "FormulaBlock":
        spend_on_cells(height * width, 2)
        rows, columns = range(row, row + height), range(column, column + width)
        return FormulaBlock(height, width, [self.at(down, across) for down in rows for across in columns])

    def single(self, key: int) -> Value:
        """The value that a formula in the cell with this key takes, where it needs just one."""
        return self.at(0, 0)

    def once(self, work: Callable[..., T], *arguments: object) -> T:
        """`work(self, *arguments)`, remembered for as long as the block lasts."""
        key = (work, arguments)
        if key not in self._memo:
            self._memo[key] = work(self, *arguments)
        result: T = self._memo[key]
        return result


Operand: TypeAlias = Value | FormulaBlock


def as_block(operand: Operand) -> FormulaBlock:
    return operand if isinstance(operand, FormulaBlock) else FormulaBlock(1, 1, (operand,))


def first_error(values: Sequence[Value]) -> CellError | None:
    if CellError not in map(type, values):
        return None
    return next(value for value in values if isinstance(value, CellError))


def numbers_in(block: FormulaBlock) -> tuple[float, ...] | CellError:
    """The numbers of a block, or its first error. Text, booleans and blanks are left out."""
    values = block.padded(block.size) if isinstance(block.rest, float | CellError) else block.filled()
    spend(len(values))
    return first_error(values) or tuple([value for value in values if type(value) is float])


def aligned(blocks: Sequence[FormulaBlock]) -> list[Sequence[Value]]:
    """The leading values of blocks of one size, padded to one length."""
    length = max(len(block.leading()) for block in blocks)
    return [block.padded(length) for block in blocks]


def broadcast(apply: Callable[..., Operand], operands: list[Operand], places: list[int], steps: int) -> FormulaBlock:
    """Apply a function of single values to each element of the blocks at `places` among its operands."""
    blocks = [as_block(operands[place]) for place in places]
    height, width = max(block.height for block in blocks), max(block.width for block in blocks)
    columns = aligned([_stretched(block, height, width) for block in blocks])
    spend_on_cells(len(columns[0]) + 1, steps + len(operands) + 4)

    def element(values: Sequence[Value]) -> Value:
        for place, value in zip(places, values, strict=True):
            operands[place] = value
        result = apply(*operands)
        result = result.at(0, 0) if isinstance(result, FormulaBlock) else result
        return 0.0 if result is None else result

    if len(columns) == 1:  # A list holds few distinct values, and most of it is blank.
        values = list(map(lru_cache(maxsize=None, typed=True)(lambda value: element([value])), columns[0]))
    else:
        values = [element(row) for row in zip(*columns, strict=True)]
    rest = element([block.rest for block in blocks]) if len(values) < height * width else None
    return FormulaBlock(height, width, values, rest)


def _stretched(block: FormulaBlock, height: int, width: int) -> FormulaBlock:
    """A single row or column repeats to fill the shape. Any other gap is #N/A."""
    if (block.height, block.width) == (height, width):
        return block
    spend_on_cells(height * width, 2)
    rows = [0] * height if block.height == 1 else range(height)
    columns = [0] * width if block.width == 1 else range(width)
    values = [
        block.at(row, column) if row < block.height and column < block.width else NA
        for row in rows
        for column in columns
    ]
    return FormulaBlock(height, width, values)
