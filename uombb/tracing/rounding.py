"""When a typed number is an export's number, rounded."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from statistics import median_low
from types import MappingProxyType
from typing import NamedTuple, Self

_ALWAYS_ENOUGH_FIGURES = 3
_FEWEST_FIGURES = 2
_FINEST_PLACE = -300


def is_same(one: float, other: float) -> bool:
    """Whether two numbers differ only by what converting their units may add."""
    return abs(one - other) <= 1e-11 * abs(other)


@lru_cache(maxsize=65536)
def _places(number: float, in_tens: bool = False) -> tuple[int, int]:
    """The powers of ten of a number's first and last figures. The zero of 250 is a figure, unless `in_tens`."""
    digits = Decimal(f"{number:.12g}").normalize()
    return digits.adjusted(), min(int(digits.as_tuple().exponent), max(0, digits.adjusted() - (1 if in_tens else 2)))


def _is_in_tens(numbers: Sequence[float]) -> bool:
    """Whether a column shows that it has two figures from 100 up: it has several such numbers, and none has more."""
    large = [number for number in numbers if abs(number) >= 100]
    return len(large) >= 5 and len(set(large)) > 1 and all(number == float(f"{number:.2g}") for number in numbers)


class Rounding(NamedTuple):
    """How a column is usually rounded: to the power of ten `place`, or to so many significant `figures`.

    A cell does not keep trailing zeros, so 10 among 9.8 and 10.3 is 10.0, and is no rounding of 10.4. A column that
    straddles 10 may fit either sort of rounding, so `by_size` has the usual last place for each first one.

    >>> column = Rounding.of([9.8, 10.0, 10.3])
    >>> column.explains(10.0, 10.04), column.explains(10.0, 10.4)
    (True, False)
    """

    place: int = _FINEST_PLACE
    figures: int = _ALWAYS_ENOUGH_FIGURES
    by_size: Mapping[int, int] = MappingProxyType({})
    in_tens: bool = False

    @classmethod
    def of(cls, numbers: Sequence[float]) -> Self:
        in_tens = _is_in_tens(numbers)
        places = [_places(number, in_tens) for number in numbers if number]
        if not places:
            return cls()
        figures = -median_low(last - first - 1 for first, last in places)
        return cls(
            median_low(last for _, last in places),
            min(max(figures, _FEWEST_FIGURES), _ALWAYS_ENOUGH_FIGURES),
            {size: median_low(last for first, last in places if first == size) for size in dict(places)},
            in_tens,
        )

    def explains(self, rounded: float, exact: float) -> bool:
        """Whether `rounded`, which stands in this column, is `exact` to the figures that it has."""
        first, last = _places(rounded, self.in_tens)
        usual = min(max(self.place, first + 1 - self.figures), self.by_size.get(first, last))
        place = min(last, max(usual, first + 1 - _ALWAYS_ENOUGH_FIGURES)) if rounded else self.place
        return abs(rounded - exact) <= 0.5 * 10.0**place + 1e-11 * abs(exact)
