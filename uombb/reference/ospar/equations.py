"""Equations 1 to 13 of the OSPAR JAMP guidelines (Agreement 2011-3). Coefficients of variation are in per cent."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

from uombb.common.errors import UombbError
from uombb.reference.statistics import mean, root_mean_square, summarise

Pairs = Sequence[tuple[float, float]]


def counts_for_v(result: float, lod: float) -> bool:
    """Whether a result is above three times the LoD, by more than a float's last digits."""
    return result >= 3 * lod * (1 + 5e-10)


def counts_for_d(result: float, lod: float) -> bool:
    """Whether a result is under twice the LoD, by more than a float's last digits."""
    return result < 2 * lod * (1 - 5e-10)


def d_from_lod(lod: float) -> float:
    """Equation 7."""
    return lod / 3


def d_from_control(results: Sequence[float], certified: float | None = None) -> float:
    """Equation 8a, or 8b where there is no certified value."""
    if certified is not None:
        return d_from_references([(result, certified) for result in results])
    sd = summarise(results).sd
    if sd is None:
        raise UombbError("A control material with no certified value needs at least two results.")
    return sd


def d_from_references(results: Pairs) -> float:
    """Equation 9, from pairs of a result and its certified value."""
    return _pooled([result - certified for result, certified in results])


def d_from_duplicates(pairs: Pairs) -> float:
    """Equation 10."""
    return d_from_references(pairs) * math.sqrt(0.5)


def v_from_control(results: Sequence[float], certified: float | None = None) -> float:
    """Equation 1a, or 1b over the mean where there is no certified value."""
    return _per_cent(d_from_control(results, certified), mean(results) if certified is None else certified)


def v_from_duplicates(pairs: Pairs) -> float:
    """Equation 2."""
    return math.sqrt(2) * _pooled([_per_cent(a - b, a + b) for a, b in pairs])


def v_from_references(results: Pairs) -> float:
    """Equations 3 and 4, from pairs of a result and its certified or assigned value."""
    return _pooled([_per_cent(result - reference, reference) for result, reference in results])


def merge(estimates: Sequence[float], counts: Sequence[int] | None = None) -> float:
    """Equations 6 and 11; or equation 5, given the number of results behind each estimate."""
    if counts is None:
        return _pooled(estimates)
    if len(counts) != len(estimates) or min(counts, default=0) < 1:
        raise UombbError("Give one count, of at least 1, for each estimate.")
    return math.hypot(*(each * math.sqrt(n / sum(counts)) for each, n in zip(estimates, counts, strict=True)))


def expanded_uncertainty(concentration: float, d: float, v_pct: float) -> float:
    """Equations 12 and 13, in the units of the concentration."""
    return 2 * math.hypot(d, concentration * v_pct / 100)


def three_figures(value: float) -> Decimal:
    """An uncertainty as it is reported. A half goes up, as in a spreadsheet."""
    digits = Decimal(f"{value:.14e}")
    rounded = digits.quantize(Decimal(1).scaleb(digits.adjusted() - 2), ROUND_HALF_UP)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - 2)) if value else Decimal(0)


def _pooled(values: Sequence[float]) -> float:
    if not values:
        raise UombbError("There are no results to estimate from.")
    return root_mean_square(values)


def _per_cent(part: float, whole: float) -> float:
    if whole <= 0:
        raise UombbError(f"A relative difference needs a concentration above 0, and this is {whole:g}.")
    return part / whole * 100
