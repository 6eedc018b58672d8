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
        """The coverage factor for 95 %: 2, or Student's t where the degrees of freedom are finite (§3.2.2)."""
        return coverage_factor(self.df)

    @property
    def expanded(self) -> float:
        """The target expanded uncertainty, in the units of `u`."""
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
    """Return the target from a stated expanded uncertainty, in its units (§3.1.1).

    A target that is taken from another scope is multiplied by `factor` (§3.4).

    >>> from_expanded(14, factor=2).u
    14.0
    """
    require_positive(expanded_uncertainty=expanded, factor=factor)
    return Target(expanded / 2 * factor)


def from_performance(sd: float, mean_error: float, *, distribution: Distribution = "normal") -> Target:
    """Return the target from the greatest SD and mean error allowed, in their units (§3.1.2, eq. 1).

    The SD is that of intermediate precision. For cadmium, in µg/l (§7.2):

    >>> round(from_performance(sd=0.25, mean_error=0.5).u, 2)
    0.35
    """
    require_positive(standard_deviation=sd)
    return Target(math.sqrt(sd * sd + mean_error * mean_error / SQUARED_DIVISORS[distribution]))


def from_interval(lowest: float, highest: float) -> Target:
    """Return the target from the interval within which a result complies, in its units (§3.1.3, eq. 2).

    >>> from_interval(6, 9).expanded
    0.375
    """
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
    """Return the target from a threshold beyond a maximum or a minimum, in their units (§3.1.4, eq. 3 to 6).

    Cases (iii) and (iv) have no guard band.

    >>> round(from_risk(10, 12, maximum=True, guard_band=True).u, 3)
    0.608
    """
    if threshold == limit or (threshold > limit) != maximum:
        side = "above a maximum" if maximum else "below a minimum"
        raise UombbError(f"The threshold is {threshold:g} and the limit {limit:g}. It must lie {side}.")
    unguarded = abs(threshold - limit) / one_tailed_t(confidence_pct, df)
    return Target(unguarded / 2 if guard_band else unguarded)


def from_proficiency(sd: float) -> Target:
    """Return the target from the SD by which a proficiency test is scored, in its units (§3.2.1, eq. 7).

    >>> from_proficiency(10).expanded
    20.0
    """
    return Target(sd)


def from_reproducibility(sd: float, *, bias: float = 0.0, df: float = math.inf) -> Target:
    """Return the target from a reproducibility SD and a target bias, in their units (§3.2.2, eq. 8).

    >>> from_reproducibility(3, bias=8).u, round(from_reproducibility(9, df=5).expanded, 1)
    (5.0, 23.1)
    """
    require_positive(standard_deviation=sd)
    return Target(math.hypot(sd, bias / 2), require_df(df))


def from_tolerance(tolerance: float, *, uncertainty: float = 0.0, k: float = 2.0) -> Target:
    """Return the target from a CRM's tolerance for one result, in its units (§3.2.3, eq. 9 and 10).

    The tolerance is a half-width. The certified value's expanded `uncertainty` is taken out of it. For lead (§7.6):

    >>> round(from_tolerance(0.08, uncertainty=0.01).expanded, 3)
    0.079
    """
    require_positive(tolerance=tolerance, coverage_factor=k)
    allowed, certified = tolerance / 2, abs(uncertainty) / k
    if round(certified / allowed, 9) >= 1:
        raise UombbError("The certified value's uncertainty must be less than the tolerance.")
    return Target(math.sqrt((allowed - certified) * (allowed + certified)))


def from_trend(difference: float, *, k: float = 3.0) -> Target:
    """Return the target from the smallest difference that must be detected, in its units (§3.3, eq. 11 and 12).

    >>> round(from_trend(5).u, 2)
    1.18
    """
    require_positive(difference=difference, coverage_factor=k)
    return Target(difference / math.hypot(k, k))
