"""How firm an uncertainty is, given its degrees of freedom (our reading)."""

import math
from statistics import NormalDist

from uombb.reference.distributions import f_critical


def interval(expanded: float, df: float) -> tuple[float, float]:
    """Return the 90 % interval of an uncertainty, U·√(ν/χ²), in its own units. `df` is truncated.

    >>> [round(end, 1) for end in interval(24.55, 12.5)]
    [18.5, 37.2]
    """
    return expanded / math.sqrt(f_critical(0.05, df)), expanded / math.sqrt(f_critical(0.95, df))


def df_to_settle(expanded: float, target: float) -> int | None:
    """Return about how many degrees of freedom would put the target outside U's 90 % interval, if U stayed the same.

    It rests on Wilson and Hilferty's approximation to χ². None where U is on its target, to four decimals.

    >>> df_to_settle(20, 25)
    35
    """
    if round(expanded / target, 4) == 1:
        return None
    z, cube_root = NormalDist().inv_cdf(0.95), math.cbrt((expanded / target) ** 2)
    # With x = √(2 / 9ν), the end of the interval is on the target where 1 − x² ± z·x is that cube root.
    x = z / 2 - math.sqrt(max(0.0, z * z / 4 + 1 - cube_root))
    return math.ceil(round(2 / (9 * x * x), 3))
