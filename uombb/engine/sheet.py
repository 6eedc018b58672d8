"""The cells of one sheet during a recalculation.

A cell's key is one integer, its column above its row, so that a relative reference is one addition.
"""

from collections.abc import Callable, Container, Mapping, Sequence
from itertools import chain, repeat
from typing import NamedTuple, Protocol, TypeAlias

from uombb.common.cells import Address, Value
from uombb.engine.blocks import FormulaBlock, Operand
from uombb.engine.limits import spend, spend_on_cells
from uombb.engine.tokens import LAST_COLUMN, LAST_ROW
from uombb.engine.tree import DefinedName, Node
from uombb.engine.values import REF, VALUE

ROW_BITS = 22
ROW_MASK = (1 << ROW_BITS) - 1
NEXT_COLUMN = 1 << ROW_BITS

_STEPS_FOR_AN_AREA = 150

Scalar: TypeAlias = Callable[["SheetCells", int], Value]
"""A formula, or part of one, that gives one value for the sheet and the key of the cell where it stands."""

General: TypeAlias = Callable[["SheetCells", int], Operand]
"""The same, where a range or an array is welcome."""


class Compiled(NamedTuple):
    """A formula ready to run. `subtotal` marks one that holds SUBTOTAL, whose cell another SUBTOTAL passes over."""

    evaluate: General
    depth: int
    steps: int
    tree: Node | None = None
    subtotal: bool = False


class BookCells(Protocol):
    """What a sheet needs from the recalculation that it is part of."""

    sheets: dict[str, "SheetCells"]

    def evaluate(self, sheet: "SheetCells", key: int, compiled: Compiled) -> Value: ...

    def evaluate_name(self, name: DefinedName, sheet: "SheetCells", key: int, general: bool) -> Operand: ...


def key_of(row: int, column: int) -> int:
    return (column << ROW_BITS) + row


def on_sheet(key: int) -> bool:
    return 0 < key & ROW_MASK <= LAST_ROW and 0 < key >> ROW_BITS <= LAST_COLUMN


class SheetCells(dict[int, Value]):
    """Values by key. Reading a formula's cell for the first time calculates it."""

    __slots__ = ("active", "areas", "book", "formulas", "hidden_rows", "last_column", "last_row", "name")

    def __init__(self, book: BookCells, name: str, formulas: dict[int, Compiled], known: Mapping[int, Value]) -> None:
        super().__init__(known)
        self.book = book
        self.name = name
        self.formulas = formulas
        self.hidden_rows: Container[int] = ()
        self.active: set[int] = set()
        self.areas: dict[tuple[int, int], CellRange] = {}
        self.last_row = max(map(ROW_MASK.__and__, chain([0], known, formulas)))
        self.last_column = max(chain([0], known, formulas)) >> ROW_BITS

    def __missing__(self, key: int) -> Value:
        compiled = self.formulas.get(key)
        if compiled is not None:
            return self.book.evaluate(self, key, compiled)
        return None if 0 < key & ROW_MASK <= LAST_ROW and 0 < key >> ROW_BITS <= LAST_COLUMN else REF

    def address(self, key: int) -> Address:
        return Address(self.name, key & ROW_MASK, key >> ROW_BITS)

    def area(self, corner: int, opposite: int) -> Operand:
        """The range between two keys. It is made once, so that what is learnt about it is kept."""
        area = self.areas.get((corner, opposite))
        if area is None:
            if not (on_sheet(corner) and on_sheet(opposite)):
                return REF
            spend(_STEPS_FOR_AN_AREA)
            top, bottom = sorted((corner & ROW_MASK, opposite & ROW_MASK))
            left, right = sorted((corner >> ROW_BITS, opposite >> ROW_BITS))
            area = self.areas[corner, opposite] = CellRange(self, top, left, bottom - top + 1, right - left + 1)
        return area


class CellRange(FormulaBlock):
    """A range. Its cells are read only when they are needed, and only within the used part of the sheet."""

    __slots__ = ("first", "left", "sheet", "top")

    def __init__(self, sheet: SheetCells, top: int, left: int, height: int, width: int) -> None:
        super().__init__(height, width)
        self.sheet = sheet
        self.top = top
        self.left = left
        self.first = key_of(top, left)

    def _used(self) -> tuple[int, int]:
        height = min(self.height, self.sheet.last_row - self.top + 1)
        width = min(self.width, self.sheet.last_column - self.left + 1)
        return (height, width) if height > 0 and width > 0 else (0, 0)

    def _read(self, keep_places: bool) -> list[Value]:
        height, width = self._used()
        gap = self.width - width if keep_places and height > 1 else 0
        spend_on_cells(height * (width + gap))
        read = self.sheet.__getitem__
        if width == 1 and not gap:
            return list(map(read, range(self.first, self.first + height)))
        if height > width and not gap:  # A column at a time is much quicker than a row at a time.
            starts = range(self.first, self.first + width * NEXT_COLUMN, NEXT_COLUMN)
            return [*chain.from_iterable(zip(*([*map(read, range(top, top + height))] for top in starts), strict=True))]
        values: list[Value] = []
        for start in range(self.first, self.first + height):
            values.extend(map(read, range(start, start + width * NEXT_COLUMN, NEXT_COLUMN)))
            values.extend(repeat(None, gap))
        return values

    def leading(self) -> Sequence[Value]:
        return self.once(CellRange._read, True)

    def filled(self) -> Sequence[Value]:
        return self.once(CellRange._read, self.left + self.width - 1 <= self.sheet.last_column)

    def at(self, row: int, column: int) -> Value:
        return self.sheet[self.first + row + column * NEXT_COLUMN]

    def part(self, row: int, column: int, height: int, width: int) -> FormulaBlock:
        corner = self.first + row + column * NEXT_COLUMN
        area = self.sheet.area(corner, corner + height - 1 + (width - 1) * NEXT_COLUMN)
        return area if isinstance(area, FormulaBlock) else FormulaBlock(height, width, (), area)

    def single(self, key: int) -> Value:
        """The cell in line with the formula: a spreadsheet's implicit intersection."""
        row = 0 if self.height == 1 else (key & ROW_MASK) - self.top
        column = 0 if self.width == 1 else (key >> ROW_BITS) - self.left
        return self.at(row, column) if 0 <= row < self.height and 0 <= column < self.width else VALUE
