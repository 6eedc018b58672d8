"""The expanded uncertainty below the level at which a relative estimate was made.

A per cent alone understates it, because the noise of a blank does not shrink with the result. The variance is taken
as a constant part and a part in proportion to the concentration c (our reading, after Eurachem/CITAC QUAM, E.4):

    s₁² = max(0, u² − (s₀ / level)²)
    U(c) = k · max(u·c, √(s₀² + s₁²c²))
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class LowRange:
    """A relative estimate, with the spread of results near zero.

    `u_pct` is the combined standard uncertainty in per cent, found at the concentration `level`, and `k` is the
    coverage factor. `s0` is the total standard deviation of the low batches, or s_w where only that is known; 0 if
    neither is. `level` and `s0` are in the method's units. A level of None takes the whole of u as proportional,
    which errs on the large side.

    >>> nitrate = LowRange(u_pct=2.0, level=50.0, s0=0.2)
    >>> round(nitrate.expanded(50), 3), round(nitrate.expanded(6), 3)
    (2.0, 0.464)
    """

    u_pct: float
    level: float | None
    s0: float
    k: float = 2.0

    @property
    def s1_pct(self) -> float:
        """The part of the standard uncertainty that is in proportion to the concentration, in per cent."""
        constant_pct = 100 * self.s0 / self.level if self.level else 0.0
        return math.sqrt(max(0.0, self.u_pct**2 - constant_pct**2))

    def expanded(self, concentration: float) -> float:
        """Return U(c) in the method's units. Up to 3 × LoQ, quote its value at 3 × LoQ (Blue Book A6.2)."""
        c = abs(concentration)
        return self.k * max(self.u_pct * c / 100, math.hypot(self.s0, self.s1_pct * c / 100))

    def expanded_pct(self, concentration: float) -> float:
        """Return U(c) in per cent of a concentration that is not 0."""
        return 100 * self.expanded(concentration) / abs(concentration)

    def is_raised(self, concentration: float) -> bool:
        """Return whether U(c) exceeds the Blue Book's per cent by over a tenth, which is then worth saying."""
        return round(self.expanded_pct(concentration) - 1.1 * self.k * self.u_pct, 9) > 0

    @property
    def per_cent_from(self) -> float | None:
        """The concentration from which U(c) is the Blue Book's per cent, k·u; None without a level or a u.

        It is the level, unless s₀ alone is more than u of the level.
        """
        if not (self.level and self.u_pct):
            return None
        return max(abs(self.level), 100 * self.s0 / self.u_pct)
