"""Equations A.5 to A.27 of the QC-based nested approach. Everything relative is in per cent."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.distributions import student_t
from uombb.reference.statistics import mean, summarise

STANDARDS = {"ICS": "IME", "ICV": "SPE", "LCS": "PME", "MIS": "MIE"}
FIELD_SAMPLES = {"FDS": "SCE", "CLS": "SLE", "SFS": "SSE"}
DIVISORS = {"normal": 3.0, "triangular": math.sqrt(6), "rectangular": math.sqrt(3), "u_shaped": math.sqrt(2)}


@dataclass(frozen=True)
class Interval:
    """A result and its expanded uncertainty, in the units of the result."""

    centre: float
    half_width: float

    @property
    def low(self) -> float:
        return self.centre - self.half_width

    @property
    def high(self) -> float:
        return self.centre + self.half_width


@dataclass(frozen=True)
class Routine:
    """One routine measurement's standard uncertainty (eq. A.24), coverage factor and recovery (eq. A.25)."""

    u_pct: float
    k: float
    recovery_pct: float

    @property
    def expanded_pct(self) -> float:
        """The expanded uncertainty, in per cent of the result (A.2.26)."""
        return self.k * self.u_pct

    @property
    def bias_pct(self) -> float:
        """The systematic error, in per cent (eq. A.25). It is not part of the expanded uncertainty."""
        return self.recovery_pct - 100

    def interval(self, result: float, *, corrected: bool = False) -> Interval:
        """Return the interval about a result, in its units (eq. A.26), or about it once corrected for bias (A.27).

        >>> Routine(u_pct=5, k=2, recovery_pct=80).interval(10, corrected=True)
        Interval(centre=12.5, half_width=1.25)
        """
        centre = result / (self.recovery_pct / 100) if corrected else result
        return Interval(centre, abs(centre) * self.expanded_pct / 100)


def deviation(result: float, reference: float) -> float:
    """Return the deviation of a result from its reference value, in per cent (eq. A.5.1).

    >>> deviation(19, reference=20)
    -5.0
    """
    if reference <= 0:
        raise UombbError(f"A reference value must be above 0, and this is {reference:g}.")
    return (result - reference) / reference * 100


def relative_difference(first: float, second: float) -> float:
    """Return the difference between duplicates, without its sign, in per cent of their mean (eq. A.5.2).

    >>> relative_difference(9, 11)
    20.0
    """
    if first + second <= 0:
        raise UombbError(f"The mean of the duplicates {first:g} and {second:g} must be above 0.")
    return abs(first - second) / mean([first, second]) * 100


def spread(deviations: Sequence[float]) -> float:
    """Return the standard deviation of a series of deviations, in per cent (eq. A.8).

    It is 0 where they all agree to nine decimals.

    >>> spread([-3, 0, 3])
    3.0
    """
    sd = summarise(deviations).sd
    if sd is None:
        raise UombbError("A series needs at least two results.")
    return sd if max(deviations) - min(deviations) >= 5e-10 else 0.0


def back_out(spreads: Mapping[str, float]) -> dict[str, float]:
    """Return each effect's standard uncertainty from those of the series, all in per cent (eq. A.9 to A.15).

    An effect is 0 where its series varies no more than the effects beneath it (A.2.14). The list stops at the first
    series that is missing.

    >>> back_out({"ICS": 3, "ICV": 5, "LCS": 13, "MIS": 12})
    {'IME': 3.0, 'SPE': 4.0, 'PME': 12.0, 'MIE': 0.0}
    """
    components: dict[str, float] = {}
    for series, effect in (STANDARDS | FIELD_SAMPLES).items():
        if series not in spreads:
            break
        # A field sample is not spiked.
        beneath = math.hypot(*(u for name, u in components.items() if series in STANDARDS or name != "SPE"))
        s = spreads[series]
        components[effect] = math.sqrt((s - beneath) * (s + beneath)) if s > beneath * (1 + 5e-10) else 0.0
    return components


def recoveries(mean_deviations: Mapping[str, float]) -> dict[str, float]:
    """Return each effect's recovery from the mean deviations of the series, all in per cent (eq. A.16 to A.19).

    It is the recovery of its series over that of the series before.

    >>> recoveries({"ICS": 25, "ICV": 0})
    {'IME': 125.0, 'SPE': 80.0}
    """
    found, before = {}, 100.0
    for series, effect in STANDARDS.items():
        if series not in mean_deviations:
            break
        recovery = 100 + mean_deviations[series]
        if recovery <= 0:
            raise UombbError(f"The mean recovery of {series} must be above 0, and it is {recovery:g} %.")
        found[effect], before = recovery / before * 100, recovery
    return found


def routine(
    ics: Sequence[float], icv: Sequence[float], lcs: Sequence[float], mis: Sequence[float], *, confidence: float = 95
) -> Routine:
    """Return a routine measurement's uncertainty and recovery, in per cent (A.2.23 to A.2.27).

    The arguments are the per cent deviations of the four laboratory series. The coverage factor is Student's t for
    the shortest of them.

    >>> estimate = routine([-3, 0, 3], [-5, 0, 5], [-5, 0, 5], [-5, 0, 5])
    >>> round(estimate.u_pct, 3), round(estimate.k, 3), round(estimate.expanded_pct, 1)
    (3.0, 4.303, 12.9)
    """
    if not 0 < confidence < 100:
        raise UombbError(f"The confidence level must be between 0 and 100 %, and this is {confidence:g}.")
    series = dict(zip(STANDARDS, (ics, icv, lcs, mis), strict=True))
    u = back_out({name: spread(values) for name, values in series.items()})
    recovered = recoveries({name: mean(values) for name, values in series.items()})
    return Routine(
        u_pct=math.hypot(u["IME"], u["PME"], u["MIE"]),
        k=student_t((100 - confidence) / 100, min(map(len, series.values())) - 1),
        recovery_pct=recovered["IME"] * recovered["PME"] * recovered["MIE"] / 100**2,
    )


def standard_uncertainty(half_width: float, distribution: str) -> float:
    """Return the standard uncertainty of limits of ± `half_width`, in their units (appendix B).

    For a normal distribution the limits are those at 99.7 %.

    >>> standard_uncertainty(6, "normal"), round(standard_uncertainty(1, "rectangular"), 2)
    (2.0, 0.58)
    """
    if distribution not in DIVISORS or half_width < 0:
        raise UombbError(f"Give limits that are not negative, and one of: {', '.join(DIVISORS)}.")
    return half_width / DIVISORS[distribution]
