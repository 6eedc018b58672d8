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
    """The uncertainty and recovery of one routine measurement (equations A.24 and A.25)."""

    u_pct: float
    k: float
    recovery_pct: float

    @property
    def expanded_pct(self) -> float:
        return self.k * self.u_pct

    @property
    def bias_pct(self) -> float:
        return self.recovery_pct - 100

    def interval(self, result: float, *, corrected: bool = False) -> Interval:
        """Equation A.26, or A.27 where the result is corrected for bias."""
        centre = result / (self.recovery_pct / 100) if corrected else result
        return Interval(centre, abs(centre) * self.expanded_pct / 100)


def deviation(result: float, reference: float) -> float:
    """Equation A.5.1."""
    if reference <= 0:
        raise UombbError(f"A reference value must be above 0, and this is {reference:g}.")
    return (result - reference) / reference * 100


def relative_difference(first: float, second: float) -> float:
    """Equation A.5.2."""
    if first + second <= 0:
        raise UombbError(f"The mean of the duplicates {first:g} and {second:g} must be above 0.")
    return abs(first - second) / mean([first, second]) * 100


def spread(deviations: Sequence[float]) -> float:
    """Equation A.8. Deviations that agree to nine decimals have none."""
    sd = summarise(deviations).sd
    if sd is None:
        raise UombbError("A series needs at least two results.")
    return sd if max(deviations) - min(deviations) >= 5e-10 else 0.0


def back_out(spreads: Mapping[str, float]) -> dict[str, float]:
    """Equations A.9 to A.15: from the spreads of ICS, ICV and so on to IME, SPE and so on, until one is missing."""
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
    """Equations A.16 to A.19: each effect's recovery is its series' over that of the series before."""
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
    """The whole estimate, from the per cent deviations of the four standards."""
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
    """Appendix B: from limits of ± `half_width`, which for a normal distribution are those at 99.7 %."""
    if distribution not in DIVISORS or half_width < 0:
        raise UombbError(f"Give limits that are not negative, and one of: {', '.join(DIVISORS)}.")
    return half_width / DIVISORS[distribution]
