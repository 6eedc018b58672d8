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
    """`df` is Welch and Satterthwaite's effective degrees of freedom."""

    u_c: float
    df: float
    k: float

    @property
    def expanded(self) -> float:
        return self.k * self.u_c


def combine(components: Iterable[Component], k: float = 2.0) -> Uncertainty:
    parts = list(components)
    u_c = math.hypot(*(part.u for part in parts))
    spread = math.fsum(part.u**4 / part.df for part in parts)
    return Uncertainty(u_c, u_c**4 / spread if spread else math.inf, k)
