"""Means, spreads, ranges and the analysis of variance."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from uombb.common.errors import UombbError
from uombb.reference.distributions import student_t

D2 = {2: 1.128, 3: 1.693, 4: 2.059, 5: 2.326}
"""ISO 11352, table A.1."""


@dataclass(frozen=True)
class Summary:
    """A series of results. What too few results cannot give is None."""

    n: int
    mean: float | None
    sd: float | None

    @property
    def cv_pct(self) -> float | None:
        return relative(self.sd, self.mean)


@dataclass(frozen=True)
class Anova:
    """A one-way analysis of variance. `df_b` is None where `s_b` is 0."""

    mean: float
    n0: float
    m0: float
    m1: float
    s_w: float
    s_b: float
    s_t: float
    df_w: int
    df_b: float | None
    df_t: float


def relative(value: float | None, to: float | None) -> float | None:
    """`value` in per cent of the size of `to`."""
    return value / abs(to) * 100 if value is not None and to else None


def absolute(per_cent: float | None, of: float | None) -> float | None:
    return per_cent / 100 * abs(of) if per_cent is not None and of else None


def within(value: float, limit: float) -> bool:
    """Whether a value is at most a positive limit. Half a part in 10⁹ over it still counts as on it."""
    return value / limit < 1 + 5e-10


def mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)


def all_alike(values: Sequence[float]) -> bool:
    """Whether the values agree to the 15 digits that a spreadsheet keeps."""
    return f"{min(values):.14e}" == f"{max(values):.14e}"


def sum_of_squares(values: Sequence[float]) -> float:
    """The sum of squared deviations from the mean."""
    centre = mean(values)
    return 0.0 if all_alike(values) else math.fsum((value - centre) ** 2 for value in values)


def root_mean_square(values: Sequence[float]) -> float:
    return math.hypot(*values) / math.sqrt(len(values))


def summarise(results: Iterable[float]) -> Summary:
    values = list(results)
    n = len(values)
    return Summary(n, mean(values) if n else None, math.sqrt(sum_of_squares(values) / (n - 1)) if n > 1 else None)


def grubbs_critical(n: int) -> float:
    """The two-sided critical distance from the mean at 95 %, in standard deviations."""
    t_squared = student_t(0.05 / n, n - 2) ** 2
    return (n - 1) / math.sqrt(n) * math.sqrt(t_squared / (n - 2 + t_squared))


def sd_from_range(replicates: Sequence[float]) -> float:
    """The range of two to five replicates over d2 (ISO 11352, equation A.1)."""
    if len(replicates) not in D2:
        raise UombbError(f"A range needs two to five replicates, and this has {len(replicates)}.")
    return (max(replicates) - min(replicates)) / D2[len(replicates)]


def pooled_sd(groups: Sequence[Sequence[float]]) -> float:
    """The standard deviation within groups of replicates."""
    if not groups or min(map(len, groups)) < 2:
        raise UombbError("Pooling needs at least one group, each of at least two results.")
    return math.sqrt(math.fsum(map(sum_of_squares, groups)) / sum(len(group) - 1 for group in groups))


def anova(batches: Sequence[Sequence[float]]) -> Anova:
    """Separate the variation within batches from that between them. Batches may differ in size."""
    if len(batches) < 2:
        raise UombbError("An analysis of variance needs at least two batches.")
    s_w = pooled_sd(batches)
    sizes, means = [len(batch) for batch in batches], [mean(batch) for batch in batches]
    total, df_between = sum(sizes), len(batches) - 1
    df_w = total - len(batches)
    grand = mean([value for batch in batches for value in batch])
    between = math.fsum(size * (each - grand) ** 2 for size, each in zip(sizes, means, strict=True))
    m0, m1 = s_w**2, 0.0 if all_alike(means) else between / df_between
    n0 = (total**2 - sum(size**2 for size in sizes)) / (total * df_between)

    def satterthwaite(weight_of_m0: float) -> float:
        of_m1, of_m0 = m1 / n0, weight_of_m0 * m0
        return (of_m1 + of_m0) ** 2 / (of_m1**2 / df_between + of_m0**2 / df_w)

    if not m1 or not within(m0, m1):
        return Anova(grand, n0, m0, m1, s_w, 0.0, s_w, df_w, None, df_w)
    df_t = satterthwaite(1 - 1 / n0)
    if m0 and within(m1, m0):
        return Anova(grand, n0, m0, m1, s_w, 0.0, s_w, df_w, None, df_t)
    s_b = math.sqrt((m1 - m0) / n0)
    return Anova(grand, n0, m0, m1, s_w, s_b, math.hypot(s_w, s_b), df_w, satterthwaite(-1 / n0), df_t)
