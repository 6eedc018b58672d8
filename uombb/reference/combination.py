"""The combined and expanded uncertainty (ISO 11352, 9 and 10)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Component:
    """A standard uncertainty. A judgement or a certificate has infinite degrees of freedom."""

    u: float
    df: float = math.inf


@dataclass(frozen=True)
class Uncertainty:
    """A combined standard uncertainty, its effective degrees of freedom (Welch and Satterthwaite), and k."""

    u_c: float
    df: float
    k: float

    @property
    def expanded(self) -> float:
        """U = k·u_c (ISO 11352, eq. 18 and 19)."""
        return self.k * self.u_c


def combine(components: Iterable[Component], k: float = 2.0) -> Uncertainty:
    """Return the root sum of squares of standard uncertainties that are on one basis (ISO 11352, eq. 15 to 17).

    >>> total = combine([Component(3.0, df=10), Component(4.0)])
    >>> total.u_c, total.expanded, round(total.df, 1)
    (5.0, 10.0, 77.2)
    """
    parts = list(components)
    u_c = math.hypot(*(part.u for part in parts))
    spread = math.fsum(part.u**4 / part.df for part in parts)
    return Uncertainty(u_c, u_c**4 / spread if spread else math.inf, k)
