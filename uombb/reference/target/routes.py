"""The routes to a target (da Silva 2013, section 3).

Each function takes its figures in one form, relative or absolute, and gives the target in that form.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

from uombb.common.errors import UombbError
from uombb.reference.distributions import student_t

Distribution = Literal["normal", "rectangular", "triangular"]

SQUARED_DIVISORS = {"normal": 4, "rectangular": 3, "triangular": 6}
LIMIT_IN_SDS = 2.83
"""A repeatability or reproducibility limit, in standard deviations."""
REPRODUCIBILITY_IN_REPEATABILITIES = 3 / 2


@dataclass(frozen=True)
class Target:
    """A target standard uncertainty, with its degrees of freedom. A target set by convention has infinitely many."""

    u: float
    df: float = math.inf

    def __post_init__(self) -> None:
        require_positive(target=self.u)

    @property
    def k(self) -> float:
        return coverage_factor(self.df)

    @property
    def expanded(self) -> float:
        return self.k * self.u


def require_positive(**figures: float) -> None:
    for name, figure in figures.items():
        if not 0 < figure < math.inf:
            raise UombbError(f"The {name.replace('_', ' ')} is {figure:g}. It must be a number above 0.")


def require_df(df: float) -> float:
    if not df >= 1:
        raise UombbError(f"The degrees of freedom are {df:g}. They must be at least 1.")
    return df


def coverage_factor(df: float) -> float:
    return 2.0 if math.isinf(require_df(df)) else student_t(0.05, df)


def one_tailed_t(confidence_pct: float, df: float) -> float:
    if not 50 < confidence_pct < 100:
        raise UombbError(f"The confidence is {confidence_pct:g} %. It must be above 50 and below 100.")
    tail = (100 - confidence_pct) / 100
    return -NormalDist().inv_cdf(tail) if math.isinf(require_df(df)) else student_t(2 * tail, df)


def from_expanded(expanded: float, *, factor: float = 1.0) -> Target:
    """A stated target (3.1.1), or `factor` times that of another scope (3.4)."""
    require_positive(expanded_uncertainty=expanded, factor=factor)
    return Target(expanded / 2 * factor)


def from_performance(sd: float, mean_error: float, *, distribution: Distribution = "normal") -> Target:
    """From the greatest intermediate-precision SD and mean error allowed (equation 1)."""
    require_positive(standard_deviation=sd)
    return Target(math.sqrt(sd * sd + mean_error * mean_error / SQUARED_DIVISORS[distribution]))


def from_interval(lowest: float, highest: float) -> Target:
    """From the interval within which a result complies (equation 2)."""
    require_positive(width_of_the_interval=highest - lowest)
    return from_expanded((highest - lowest) / 8)


def from_risk(
    limit: float,
    threshold: float,
    *,
    maximum: bool,
    guard_band: bool,
    confidence_pct: float = 95.0,
    df: float = math.inf,
) -> Target:
    """From a threshold beyond a maximum or a minimum (equations 3 to 6). Cases iii and iv have no guard band."""
    if threshold == limit or (threshold > limit) != maximum:
        side = "above a maximum" if maximum else "below a minimum"
        raise UombbError(f"The threshold is {threshold:g} and the limit {limit:g}. It must lie {side}.")
    unguarded = abs(threshold - limit) / one_tailed_t(confidence_pct, df)
    return Target(unguarded / 2 if guard_band else unguarded)


def from_proficiency(sd: float) -> Target:
    """From the standard deviation of a scheme's z-scores (equation 7)."""
    return Target(sd)


def from_reproducibility(sd: float, *, bias: float = 0.0, df: float = math.inf) -> Target:
    """From a reproducibility SD and a target bias (equation 8)."""
    require_positive(standard_deviation=sd)
    return Target(math.hypot(sd, bias / 2), require_df(df))


def from_tolerance(tolerance: float, *, uncertainty: float = 0.0, k: float = 2.0) -> Target:
    """From a CRM's tolerance for one result, as a half-width, less its own uncertainty (equations 9 and 10)."""
    require_positive(tolerance=tolerance, coverage_factor=k)
    allowed, certified = tolerance / 2, abs(uncertainty) / k
    if round(certified / allowed, 9) >= 1:
        raise UombbError("The certified value's uncertainty must be less than the tolerance.")
    return Target(math.sqrt((allowed - certified) * (allowed + certified)))


def from_trend(difference: float, *, k: float = 3.0) -> Target:
    """From the smallest difference between two results that must be detected (equations 11 and 12)."""
    require_positive(difference=difference, coverage_factor=k)
    return Target(difference / math.hypot(k, k))
