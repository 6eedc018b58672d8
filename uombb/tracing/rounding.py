"""When a typed number is an export's number, rounded."""

from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from statistics import median_low
from typing import NamedTuple, Self

_ALWAYS_ENOUGH_FIGURES = 3
_FEWEST_FIGURES = 2
_FINEST_PLACE = -300


def is_same(one: float, other: float) -> bool:
    """Whether two numbers differ only by what converting their units may add."""
    return abs(one - other) <= 1e-11 * abs(other)


@lru_cache(maxsize=65536)
def _places(number: float) -> tuple[int, int]:
    """The powers of ten of a number's first and last figures. The last zero of 250 counts as a figure."""
    digits = Decimal(f"{number:.12g}").normalize()
    return digits.adjusted(), min(int(digits.as_tuple().exponent), max(0, digits.adjusted() - 2))


class Rounding(NamedTuple):
    """How a column is usually rounded: to the power of ten `place`, or to so many significant `figures`.

    A cell does not keep trailing zeros, so 10 among 9.8 and 10.3 is 10.0, and is no rounding of 10.4.

    >>> column = Rounding.of([9.8, 10.0, 10.3])
    >>> column.explains(10.0, 10.04), column.explains(10.0, 10.4)
    (True, False)
    """

    place: int = _FINEST_PLACE
    figures: int = _ALWAYS_ENOUGH_FIGURES

    @classmethod
    def of(cls, numbers: Iterable[float]) -> Self:
        places = [_places(number) for number in numbers if number]
        if not places:
            return cls()
        figures = median_low(last - first - 1 for first, last in places)
        return cls(median_low(last for _, last in places), min(max(-figures, _FEWEST_FIGURES), _ALWAYS_ENOUGH_FIGURES))

    def explains(self, rounded: float, exact: float) -> bool:
        """Whether `rounded`, which stands in this column, is `exact` to the figures that it has."""
        first, last = _places(rounded)
        place = min(last, max(self.place, first + 1 - self.figures)) if rounded else self.place
        return abs(rounded - exact) <= 0.5 * 10.0**place + 1e-11 * abs(exact)
