"""A parsed formula. It holds nothing of its spelling or its position."""

from typing import NamedTuple, TypeAlias

from uombb.common.cells import Value


class LiteralValue(NamedTuple):
    """A literal. None is an argument left empty."""

    value: Value


class Array(NamedTuple):
    """A literal such as {1,2;3,4}, row by row."""

    width: int
    values: tuple[Value, ...]


Edge: TypeAlias = tuple[bool, int]
"""Whether a row or column is absolute, then its number if so and its distance from the formula if not."""


class Span(NamedTuple):
    """A cell or a range. `sheet` is in lower case, and None for the formula's own."""

    book: str | None
    sheet: str | None
    rows: tuple[Edge, Edge]
    columns: tuple[Edge, Edge]

    @property
    def single(self) -> bool:
        return self.rows[0] == self.rows[1] and self.columns[0] == self.columns[1]


class DefinedName(NamedTuple):
    """A defined name, in lower case."""

    book: str | None
    sheet: str | None
    name: str


class Call(NamedTuple):
    """A function or an operator. The signs before an operand are `u-`, or `u--` if they cancel."""

    name: str
    arguments: tuple["Node", ...]


Node: TypeAlias = LiteralValue | Array | Span | DefinedName | Call
