"""The uncertainty from method and laboratory bias (ISO 11352, 8.3)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.statistics import Summary, mean, root_mean_square


@dataclass(frozen=True)
class Bias:
    """The parts of u_b, all in per cent or all in the method's units.

    `bias` is b, or the root mean square of several differences. `u_reference` is the uncertainty of the reference
    values. `u_mean` is the standard error of the mean, which only a single material has.
    """

    bias: float
    u_reference: float
    df: int
    u_mean: float | None = None

    @property
    def u_b(self) -> float:
        """The standard uncertainty from bias: the root sum of squares of the parts."""
        return math.hypot(self.bias, self.u_mean or 0.0, self.u_reference)


def bias_from_one_material(results: Summary, certified: float, u_certified: float, *, relative: bool) -> Bias:
    """Return the bias on one reference material, u_b = √(b² + s²/n + u_Cref²) (ISO 11352, eq. 6).

    The arguments are in the method's units, and so is the result unless it is `relative`. It is then in per cent:
    the standard deviation of the mean result, and the rest of the certified value.

    >>> found = bias_from_one_material(Summary(n=16, mean=10.2, sd=0.4), 10.0, 0.2, relative=False)
    >>> round(found.u_b, 6)
    0.3
    """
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
    """Return the bias from several materials, proficiency tests or recoveries (ISO 11352, eq. 4, 9 and 10).

    u_b = √(rms² + (mean u_reference)²), on the basis of the arguments: per cent, or the method's units.

    >>> round(bias_from_differences([3.0, -3.0], [4.0, 4.0]).u_b, 6)
    5.0
    """
    if not differences or not u_references:
        raise UombbError("The bias needs at least one difference, and the uncertainty of its reference.")
    return Bias(root_mean_square(differences), mean(u_references), len(differences))


def recovery_pct(unspiked: float, spiked: float, added: float) -> float:
    """Return the recovery of an addition, in per cent (ISO 11352, 8.3.4)."""
    return (spiked - unspiked) / added * 100


def recovery_deviations(recoveries_pct: Sequence[float], *, corrected: bool = False) -> list[float]:
    """Return each recovery's deviation from 100 %, in per cent (ISO 11352, 8.3.4).

    Where results are `corrected` by the mean recovery, the deviations are from that mean and relative to it.

    >>> recovery_deviations([95.0, 102.0])
    [-5.0, 2.0]
    """
    centre = mean(recoveries_pct) if corrected and recoveries_pct else 100.0
    if not centre:
        raise UombbError("Results cannot be corrected by a mean recovery of 0.")
    return [(recovery - centre) / abs(centre) * 100 for recovery in recoveries_pct]


def volume_uncertainty(max_deviation: float, repeatability: float) -> float:
    """Return the standard uncertainty of an added volume, in per cent (ISO 11352, eq. 12 and 13).

    >>> round(volume_uncertainty(max_deviation=3.0, repeatability=1.0), 6)
    2.0
    """
    return math.hypot(max_deviation / math.sqrt(3), repeatability)
