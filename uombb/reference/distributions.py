"""Quantiles and tail areas. Degrees of freedom are truncated, as they are in printed tables and spreadsheets."""

import math

from uombb.common.pool import by_helper

MOST_DF = 1_000_000
"""What stands for infinitely many degrees of freedom, where a distribution needs a number."""


def _special(name: str, *arguments: float) -> float:
    """Return the value of one of SciPy's special functions."""
    return by_helper(_from_scipy, (name, arguments))


def _from_scipy(asked: tuple[str, tuple[float, ...]]) -> float:
    import scipy.special  # Slow to import, and not always needed.

    name, arguments = asked
    return float(getattr(scipy.special, name)(*arguments))


def whole(df: float) -> int:
    """Return degrees of freedom, truncated but not for a float's last digits, and at least 1."""
    return max(1, math.floor(round(df, 9)))


def student_t(two_sided_alpha: float, df: float) -> float:
    """Return the value of Student's t that is exceeded, on either side, with probability `two_sided_alpha`."""
    return -_special("stdtrit", whole(df), two_sided_alpha / 2)


def confidence_pct(k: float, df: float) -> float:
    """Return the confidence level for a coverage factor, in per cent: 95 for 2, and otherwise from Student's t."""
    if k == 2:
        return 95
    coverage = 1 - 2 * _special("stdtr", whole(min(df, MOST_DF)), -k)
    return min(99.9, round(100 * coverage, 1))


def f_critical(alpha: float, df_over: float, df_under: float = math.inf) -> float:
    """Return the variance ratio that is exceeded with probability `alpha`."""
    if math.isinf(df_under):
        return _special("chdtri", whole(df_over), alpha) / whole(df_over)
    return _special("fdtri", whole(df_over), whole(df_under), 1 - alpha)
