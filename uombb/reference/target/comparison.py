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
    """F at 95 %, one-tailed. Its root is the allowance of equation 14."""
    return 1.0 if math.isinf(require_df(df)) else f_critical(0.05, math.floor(df), require_df(target_df))


@dataclass(frozen=True)
class Comparison:
    """`f` is the ratio of the variances (equation 13), and `u_max` the greatest estimate that passes (14)."""

    f: float
    f_critical: float
    u_max: float
    met: bool


def compare(u: float, target: Target, *, df: float = USUAL_DF, regulatory: bool = False) -> Comparison:
    """Test a standard uncertainty. Against a regulatory target it gets no allowance."""
    require_positive(standard_uncertainty=u)
    critical = critical_ratio(df, target.df)
    u_max = target.u if regulatory else target.u * math.sqrt(critical)
    return Comparison(u * u / (target.u * target.u), critical, u_max, within(u, u_max))


@dataclass(frozen=True)
class Replication:
    """A single result's standard uncertainty `u`, and the two parts of it that averaging reduces."""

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
        """Equation 17, of which 15 is the case of one day and 16 that of one replicate."""
        require_positive(number_of_replicates=replicates, number_of_days=days)
        return math.hypot(self.between_days / math.sqrt(days), self.repeatability / math.sqrt(replicates * days))

    def u_of_mean(self, replicates: int = 1, days: int = 1) -> float:
        return math.hypot(self.remainder, self.sd_of_mean(replicates, days))

    def replicates_needed(self, goal: float) -> int | None:
        """The fewest on one day whose mean has a standard uncertainty within `goal`, if under 1,000 will do."""
        return self._fewest(goal, self.repeatability, math.hypot(self.remainder, self.between_days))

    def days_needed(self, goal: float, *, replicates: int = 1) -> int | None:
        """The fewest days, likewise, with so many replicates on each."""
        return self._fewest(goal, self.sd_of_mean(replicates), self.remainder)

    def _fewest(self, goal: float, averaged: float, fixed: float) -> int | None:
        require_positive(goal=goal)
        if within(self.u, goal):
            return 1
        room = (goal - fixed) * (goal + fixed)
        if averaged**2 >= MOST_RESULTS * room:
            return None
        return max(1, math.ceil(round(averaged**2 / room, 9)))
