"""An estimate against its target, and what averaging would do for it (da Silva 2013, sections 5 and 6)."""

import math
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.distributions import f_critical
from uombb.reference.statistics import within
from uombb.reference.target.routes import Target, require_df, require_positive

USUAL_DF = 50.0
MOST_RESULTS = 1000


def critical_ratio(df: float = USUAL_DF, target_df: float = math.inf) -> float:
    """Return the one-tailed 95 % value of F, which has no units (§5). Its root is the allowance of eq. 14.

    >>> round(critical_ratio(), 2), round(critical_ratio(50, 5), 2)
    (1.35, 4.44)
    """
    return 1.0 if math.isinf(require_df(df)) else f_critical(0.05, math.floor(df), require_df(target_df))


@dataclass(frozen=True)
class Comparison:
    """`f` is the ratio of the variances (equation 13), and `u_max` the greatest estimate that passes (14)."""

    f: float
    f_critical: float
    u_max: float
    met: bool


def compare(u: float, target: Target, *, df: float = USUAL_DF, regulatory: bool = False) -> Comparison:
    """Return the F test of a standard uncertainty, given in the target's units (§5, eq. 13 and 14).

    Against a regulatory target it gets no allowance. For cadmium, in µg/l (§7.2):

    >>> test = compare(0.42, Target(0.354))
    >>> round(test.u_max, 2), test.met
    (0.41, False)
    """
    require_positive(standard_uncertainty=u)
    critical = critical_ratio(df, target.df)
    u_max = target.u if regulatory else target.u * math.sqrt(critical)
    return Comparison(u * u / (target.u * target.u), critical, u_max, within(u, u_max))


@dataclass(frozen=True)
class Replication:
    """A single result's standard uncertainty `u`, and the two SDs within it that averaging reduces (§6).

    All three are in the same units, and so is whatever the methods return.

    >>> method = Replication(u=13, repeatability=12, between_days=4)
    >>> method.replicates_needed(7), method.days_needed(7), round(method.u_of_mean(days=4), 3)
    (6, 4, 7.0)
    """

    u: float
    repeatability: float
    between_days: float

    def __post_init__(self) -> None:
        require_positive(standard_uncertainty=self.u)
        if min(self.repeatability, self.between_days) < 0 or not within(self.sd_of_mean(), self.u):
            raise UombbError("The two standard deviations must be at least 0, and together no more than u.")

    @property
    def remainder(self) -> float:
        """The part of `u` that is the same in every result."""
        share = self.sd_of_mean() / self.u
        return 0.0 if round(share, 9) == 1 else self.u * math.sqrt(1 - share * share)

    def sd_of_mean(self, replicates: int = 1, days: int = 1) -> float:
        """Return the SD of a mean of so many replicates on each of so many days (eq. 15 to 17)."""
        require_positive(number_of_replicates=replicates, number_of_days=days)
        return math.hypot(self.between_days / math.sqrt(days), self.repeatability / math.sqrt(replicates * days))

    def u_of_mean(self, replicates: int = 1, days: int = 1) -> float:
        """Return the standard uncertainty of such a mean, with the part that does not average."""
        return math.hypot(self.remainder, self.sd_of_mean(replicates, days))

    def replicates_needed(self, goal: float) -> int | None:
        """Return the fewest replicates on one day that bring u within `goal`, or None if 1,000 will not (eq. 15)."""
        return self._fewest(goal, self.repeatability, math.hypot(self.remainder, self.between_days))

    def days_needed(self, goal: float, *, replicates: int = 1) -> int | None:
        """Return the fewest days that bring u within `goal`, or None if 1,000 will not (eq. 16 and 17)."""
        return self._fewest(goal, self.sd_of_mean(replicates), self.remainder)

    def _fewest(self, goal: float, averaged: float, fixed: float) -> int | None:
        require_positive(goal=goal)
        if within(self.u, goal):
            return 1
        room = (goal - fixed) * (goal + fixed)
        if averaged**2 >= MOST_RESULTS * room:
            return None
        return max(1, math.ceil(round(averaged**2 / room, 9)))
