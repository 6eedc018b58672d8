"""Equations 1 to 13 of the OSPAR JAMP guidelines (Agreement 2011-3). Coefficients of variation are in per cent."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

from uombb.common.errors import UombbError
from uombb.reference.statistics import mean, root_mean_square, summarise

Pairs = Sequence[tuple[float, float]]


def counts_for_v(result: float, lod: float) -> bool:
    """Return whether a material counts for v: whether its level is above 3 × LoD (§11).

    `result` is the level of the material, in the units of `lod`: its certified or reference value, or else the
    mean of its results. Sorting single results by it would drop the worst of them.

    >>> counts_for_v(0.31, lod=0.1), counts_for_v(0.3, lod=0.1)
    (True, False)
    """
    return result >= 3 * lod * (1 + 5e-10)


def counts_for_d(result: float, lod: float) -> bool:
    """Return whether a material counts for d: whether its level, `result`, is under 2 × LoD (§18).

    >>> counts_for_d(-0.02, lod=0.1), counts_for_d(0.2, lod=0.1)
    (True, False)
    """
    return result < 2 * lod * (1 - 5e-10)


def d_from_lod(lod: float) -> float:
    """Return the constant error that a limit of detection implies, in its units (§19, eq. 7).

    >>> d_from_lod(0.75)
    0.25
    """
    return lod / 3


def d_from_control(results: Sequence[float], certified: float | None = None) -> float:
    """Return the constant error from a low control material, in the units of its results (§20).

    It is their spread about the certified value (eq. 8a), or their standard deviation where there is none (8b).

    >>> round(d_from_control([0.1, 0.2, 0.3]), 4), round(d_from_control([0.1, 0.2, 0.3], certified=0.1), 4)
    (0.1, 0.1291)
    """
    if certified is not None:
        return d_from_references([(result, certified) for result in results])
    sd = summarise(results).sd
    if sd is None:
        raise UombbError("A control material with no certified value needs at least two results.")
    return sd


def d_from_references(results: Pairs) -> float:
    """Return the constant error, in the results' units, from pairs of a result and its certified value (§20, eq. 9).

    >>> round(d_from_references([(0.13, 0.12), (0.05, 0.12)]), 4)
    0.05
    """
    return _pooled([result - certified for result, certified in results])


def d_from_duplicates(pairs: Pairs) -> float:
    """Return the constant error from duplicates near the LoD, in their units (§21, eq. 10).

    >>> round(d_from_duplicates([(0.08, 0.11), (0.15, 0.11)]), 4)
    0.025
    """
    return d_from_references(pairs) * math.sqrt(0.5)


def v_from_control(results: Sequence[float], certified: float | None = None) -> float:
    """Return the coefficient of variation of a control material, in per cent (§12).

    It is relative to the certified value (eq. 1a), or to the mean where there is none (1b).

    >>> round(v_from_control([4.8, 5.0, 5.2]), 4)
    4.0
    """
    return _per_cent(d_from_control(results, certified), mean(results) if certified is None else certified)


def v_from_duplicates(pairs: Pairs) -> float:
    """Return the coefficient of variation from duplicates, in per cent (§13, eq. 2).

    >>> round(v_from_duplicates([(9.7, 10.3), (52, 48)]), 4)
    5.0
    """
    return math.sqrt(2) * _pooled([_per_cent(a - b, a + b) for a, b in pairs])


def v_from_references(results: Pairs) -> float:
    """Return the coefficient of variation, in per cent, from certified materials or proficiency tests.

    Each pair is a result and its certified or assigned value (§14 and §15, eq. 3 and 4).

    >>> round(v_from_references([(2.02, 2), (9.3, 10)]), 4)
    5.0
    """
    return _pooled([_per_cent(result - reference, reference) for result, reference in results])


def merge(estimates: Sequence[float], counts: Sequence[int] | None = None) -> float:
    """Return one v or d from several estimates of it, in their units (§17 and §23).

    They have equal weights (eq. 6 and 11), unless `counts` gives the number of results behind each (eq. 5).

    >>> round(merge([1, 7]), 4), round(merge([1, 7], counts=[15, 1]), 4)
    (5.0, 2.0)
    """
    if counts is None:
        return _pooled(estimates)
    if len(counts) != len(estimates) or min(counts, default=0) < 1:
        raise UombbError("Give one count, of at least 1, for each estimate.")
    return math.hypot(*(each * math.sqrt(n / sum(counts)) for each, n in zip(estimates, counts, strict=True)))


def expanded_uncertainty(concentration: float, d: float, v_pct: float) -> float:
    """Return the expanded uncertainty of a result, with k = 2, in the units of the result (§24, eq. 12 and 13).

    >>> round(expanded_uncertainty(4, d=0.3, v_pct=10), 4)
    1.0
    """
    return 2 * math.hypot(d, concentration * v_pct / 100)


def three_figures(value: float) -> Decimal:
    """Return an uncertainty to three significant figures, in its own units (§29). A half goes up, as in a spreadsheet.

    >>> three_figures(1.005), three_figures(0.12)
    (Decimal('1.01'), Decimal('0.120'))
    """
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
