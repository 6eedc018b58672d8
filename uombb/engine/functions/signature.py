"""What arguments a function takes, and their conversion."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from uombb.common.cells import CellError
from uombb.engine import library
from uombb.engine.blocks import FormulaBlock, Operand, as_block, numbers_in
from uombb.engine.values import to_boolean, to_number, to_text

_MAX_ARGUMENTS = 255
_REMEMBERED = 256


@dataclass(frozen=True)
class Function:
    """`kinds` has a letter for each argument. Capitals may be ranges, and the others are single values.

    n number, t text, b boolean, v any value; R block, L the numbers of a block, V any value or block.
    """

    apply: Callable[..., Operand]
    kinds: str
    optional: int = 0
    repeats: int = 0
    """How many of the last arguments may be given again and again."""
    steps: int = 2
    lazy: bool = False
    """Whether it chooses among its later arguments, so that only one needs to be evaluated."""
    gives_range: bool = False

    def accepts(self, count: int) -> bool:
        extra = count - len(self.kinds)
        if extra <= 0:
            return -extra <= self.optional
        return self.repeats > 0 and extra % self.repeats == 0 and count <= _MAX_ARGUMENTS

    def takes_range(self, place: int) -> bool:
        if place >= len(self.kinds):
            place = (place - len(self.kinds)) % self.repeats - self.repeats
        return self.kinds[place].isupper()


def _block(operand: Operand) -> FormulaBlock | CellError:
    return operand if isinstance(operand, FormulaBlock | CellError) else as_block(operand)


_CONVERTERS: dict[str, Callable[[Any], object]] = {
    "n": to_number,
    "t": to_text,
    "b": to_boolean,
    "v": lambda value: value,
    "R": _block,
    "L": lambda operand: as_block(operand).once(numbers_in),
}


def typed(
    body: Callable[..., Operand], kinds: str, optional: int = 0, steps: int = 10, gives_range: bool = False
) -> Function:
    """A function whose arguments are converted first. The first error among them is its result."""
    converters = [_CONVERTERS[kind] for kind in kinds]

    def apply(*operands: Operand) -> Operand:
        arguments = []
        for convert, operand in zip(converters, operands, strict=False):
            argument = convert(operand)
            if type(argument) is CellError:
                return argument
            arguments.append(argument)
        return body(*arguments)

    def apply_to_one(operand: Operand) -> Operand:
        argument = converters[0](operand)
        return argument if type(argument) is CellError else body(argument)

    converting: Callable[..., Operand] = apply_to_one if len(kinds) == 1 and not optional else apply
    if kinds.islower():  # Down a list, the same single values come again and again.
        converting = lru_cache(maxsize=_REMEMBERED, typed=True)(converting)
    return Function(
        converting,
        kinds,
        optional,
        steps=steps,
        gives_range=gives_range,
    )


def from_kernels(module: str, names: str, kinds: str, optional: int = 0) -> dict[str, Function]:
    """Functions of `formulas` that are too quick to be worth remembering."""
    return {name: typed(partial(library.direct, module, name), kinds, optional) for name in names.split()}


def from_table(module: str, names: str, kinds: str, optional: int = 0, steps: int = 10) -> dict[str, Function]:
    """Functions that `formulas` evaluates as they stand."""
    return {name: typed(partial(library.call, module, name), kinds, optional, steps) for name in names.split()}
