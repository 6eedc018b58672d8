"""The uncertainty from method and laboratory bias (ISO 11352, 8.3)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.statistics import Summary, mean, root_mean_square


@dataclass(frozen=True)
class Bias:
    """The parts of u_b. `u_mean` is the standard error of the mean, which only a single material has."""

    bias: float
    u_reference: float
    df: int
    u_mean: float | None = None

    @property
    def u_b(self) -> float:
        return math.hypot(self.bias, self.u_mean or 0.0, self.u_reference)


def bias_from_one_material(results: Summary, certified: float, u_certified: float, *, relative: bool) -> Bias:
    """Equation 6. In per cent, the standard deviation is over the mean and the rest over the certified value."""
    if results.mean is None or results.sd is None or (relative and not (certified and results.mean)):
        raise UombbError("The bias needs two or more results, and in per cent a mean and a value that are not 0.")
    of_certified, of_mean = (100 / abs(certified), 100 / abs(results.mean)) if relative else (1.0, 1.0)
    return Bias(
        bias=(results.mean - certified) * of_certified,
        u_reference=u_certified * of_certified,
        df=results.n - 1,
        u_mean=results.sd * of_mean / math.sqrt(results.n),
    )


def bias_from_differences(differences: Sequence[float], u_references: Sequence[float]) -> Bias:
    """Equations 4, 9 and 10: several materials, proficiency tests or recoveries, all on one basis."""
    if not differences or not u_references:
        raise UombbError("The bias needs at least one difference, and the uncertainty of its reference.")
    return Bias(root_mean_square(differences), mean(u_references), len(differences))


def recovery_pct(unspiked: float, spiked: float, added: float) -> float:
    """Return the recovery of an addition, in per cent (ISO 11352, 8.3.4)."""
    return (spiked - unspiked) / added * 100


def recovery_deviations(recoveries_pct: Sequence[float], *, corrected: bool = False) -> list[float]:
    """Per cent deviations from complete recovery, or from the mean where results are corrected by it."""
    centre = mean(recoveries_pct) if corrected and recoveries_pct else 100.0
    if not centre:
        raise UombbError("Results cannot be corrected by a mean recovery of 0.")
    return [(recovery - centre) / abs(centre) * 100 for recovery in recoveries_pct]


def volume_uncertainty(max_deviation: float, repeatability: float) -> float:
    """Equations 12 and 13."""
    return math.hypot(max_deviation / math.sqrt(3), repeatability)
