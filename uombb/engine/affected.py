"""Which formulas a change of constants may affect, so that a program need not run the others again."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from uombb.common.cells import Position
from uombb.engine.sheet import ROW_BITS, ROW_MASK, Compiled
from uombb.engine.tree import Call, DefinedName, Node, Span

_READS_MORE_THAN_IT_NAMES = ("SUMIF", "AVERAGEIF", "SUBTOTAL")
_WIDEST = 64


class Column(NamedTuple):
    """Cells, one under another, that hold the same formula. Its sheet's name is in lower case."""

    sheet: str
    keys: range


class Readers:
    """For each column of each sheet, the formulas that may read it and the rows that they may read."""

    def __init__(self, sheets: Mapping[str, Mapping[int, Compiled]]) -> None:
        self._of: dict[tuple[str, int], list[tuple[int, int, Column]]] = defaultdict(list)
        self._unknown: list[Column] = []
        for name, formulas in sheets.items():
            for column in _columns(name.lower(), formulas):
                self._add(column, formulas[column.keys[0]].tree)

    def _add(self, column: Column, tree: Node | None) -> None:
        rows, across = (column.keys[0] & ROW_MASK, column.keys[-1] & ROW_MASK), column.keys[0] >> ROW_BITS
        for span in set(_spans(tree)):
            if span is None:
                self._unknown.append(column)
                continue
            down = [offset if absolute else row + offset for absolute, offset in span.rows for row in rows]
            left, right = sorted(offset if absolute else across + offset for absolute, offset in span.columns)
            if right - left > _WIDEST:
                self._unknown.append(column)
                continue
            for read in range(left, right + 1):
                self._of[span.sheet or column.sheet, read].append((min(down), max(down), column))

    def affected_by(self, changed: Mapping[str, Iterable[Position]]) -> set[Column]:
        """Return every formula that may depend, at any remove, on these cells. It errs only by returning too many."""
        rows: dict[tuple[str, int], list[int]] = defaultdict(list)
        for name, positions in changed.items():
            for row, across in positions:
                rows[name, across].append(row)
        found = set(self._unknown)
        waiting = [(place, min(each), max(each)) for place, each in rows.items()] + [*map(_extent, found)]
        while waiting:
            place, top, bottom = waiting.pop()
            for first, last, column in self._of.get(place, ()):
                if first <= bottom and top <= last and column not in found:
                    found.add(column)
                    waiting.append(_extent(column))
        return found


def _extent(column: Column) -> tuple[tuple[str, int], int, int]:
    return (column.sheet, column.keys[0] >> ROW_BITS), column.keys[0] & ROW_MASK, column.keys[-1] & ROW_MASK


def _columns(sheet: str, formulas: Mapping[int, Compiled]) -> Iterator[Column]:
    """The formulas are in the order of their keys."""
    first = 0
    for key, formula in formulas.items():
        first = first or key
        if formulas.get(key + 1) is not formula:
            yield Column(sheet, range(first, key + 1))
            first = 0


def _spans(node: Node | None) -> Iterator[Span | None]:
    """Yield each range that a formula names, and None if it may read cells beyond those."""
    if isinstance(node, Span):
        yield node
    elif isinstance(node, Call):
        inner = [span for argument in node.arguments for span in _spans(argument)]
        if node.name in _READS_MORE_THAN_IT_NAMES or (node.name == ":" and not _is_within_one_range(node)):
            yield None
        yield from inner
    elif node is None or isinstance(node, DefinedName):
        yield None


def _is_within_one_range(between: Call) -> bool:
    """Whether the `:` operator joins two cells that INDEX picks from the same range."""
    ranges = [end.arguments[0] if isinstance(end, Call) and end.name == "INDEX" else None for end in between.arguments]
    return isinstance(ranges[0], Span) and ranges[0] == ranges[1]
