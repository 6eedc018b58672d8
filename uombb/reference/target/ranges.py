"""The target across a range of concentrations (da Silva 2013, section 4)."""

from collections.abc import Iterable
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.statistics import within
from uombb.reference.target.routes import require_positive

CONSTANT_WITHIN = 5
"""The factor, either way, within which an absolute uncertainty is taken as constant."""


@dataclass(frozen=True)
class Band:
    """From `start` to just below `end`, if it has one. `u` is in per cent where the band is `relative`."""

    start: float
    end: float | None
    u: float
    relative: bool

    def holds(self, level: float) -> bool:
        """Return whether a level lies in this band."""
        return level > 0 and within(self.start, level) and (self.end is None or not within(self.end, level))


def bands(points: Iterable[tuple[float, float]]) -> list[Band]:
    """Return the target in each band of concentration, lowest first (§4 and §7.9).

    Each point is a level and a relative standard uncertainty in per cent; the largest at each level is taken. The
    lowest band is absolute, in the units of the levels, and the others are in per cent.

    >>> bands([(10, 32), (10, 70), (200, 26)])[:2]
    [Band(start=2.0, end=10, u=7.0, relative=False), Band(start=10, end=200, u=70, relative=True)]
    """
    worst: dict[float, float] = {}
    for level, u_pct in points:
        require_positive(level=level, uncertainty=u_pct)
        worst[level] = max(u_pct, worst.get(level, 0))
    if not worst:
        raise UombbError("There are no levels. Give at least one, with its relative standard uncertainty.")
    levels = sorted(worst)
    lowest = levels[0]
    ends: list[float | None] = [*levels[1:], None]
    return [
        Band(lowest / CONSTANT_WITHIN, lowest, lowest * worst[lowest] / 100, relative=False),
        *(Band(start, end, worst[start], relative=True) for start, end in zip(levels, ends, strict=True)),
    ]
