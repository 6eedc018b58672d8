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
    """The number, mean and standard deviation of some results. The mean needs one result, and `sd` two; else None."""

    n: int
    mean: float | None
    sd: float | None

    @property
    def cv_pct(self) -> float | None:
        """The coefficient of variation, in per cent; None where the mean is 0."""
        return relative(self.sd, self.mean)


@dataclass(frozen=True)
class Anova:
    """A one-way analysis of variance.

    `m0` and `m1` are the mean squares within and between batches, and `n0` is the effective size of a batch. `s_w`,
    `s_b` and `s_t` are the standard deviations within batches, between them and in total, in the results' units.
    `df_b` is None where `s_b` is 0.
    """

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
    """Return `value` in per cent of the size of `to`; None if either is missing or `to` is 0."""
    return value / abs(to) * 100 if value is not None and to else None


def absolute(per_cent: float | None, of: float | None) -> float | None:
    """Return a per cent of the size of `of`, in its units; None if either is missing or `of` is 0."""
    return per_cent / 100 * abs(of) if per_cent is not None and of else None


def within(value: float, limit: float) -> bool:
    """Return whether a value is at most a positive limit. Half a part in 10⁹ over it still counts as on it."""
    return value / limit < 1 + 5e-10


def mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)


def all_alike(values: Sequence[float]) -> bool:
    """Return whether the values agree to the 15 digits that a spreadsheet keeps."""
    return f"{min(values):.14e}" == f"{max(values):.14e}"


def sum_of_squares(values: Sequence[float]) -> float:
    """Return the sum of squared deviations from the mean."""
    centre = mean(values)
    return 0.0 if all_alike(values) else math.fsum((value - centre) ** 2 for value in values)


def root_mean_square(values: Sequence[float]) -> float:
    return math.hypot(*values) / math.sqrt(len(values))


def summarise(results: Iterable[float]) -> Summary:
    """Return the number, mean and standard deviation of some results, in their units (ISO 11352, 8.2.2).

    >>> summarise([9, 10, 11])
    Summary(n=3, mean=10.0, sd=1.0)
    """
    values = list(results)
    n = len(values)
    return Summary(n, mean(values) if n else None, math.sqrt(sum_of_squares(values) / (n - 1)) if n > 1 else None)


def grubbs_critical(n: int) -> float:
    """Return Grubbs' two-sided critical distance from the mean at 95 %, in standard deviations.

    >>> round(grubbs_critical(10), 3)
    2.29
    """
    t_squared = student_t(0.05 / n, n - 2) ** 2
    return (n - 1) / math.sqrt(n) * math.sqrt(t_squared / (n - 2 + t_squared))


def sd_from_range(replicates: Sequence[float]) -> float:
    """Return the range of two to five replicates over d2, in their units (ISO 11352, eq. A.1).

    >>> round(sd_from_range([9, 11]), 3)
    1.773
    """
    if len(replicates) not in D2:
        raise UombbError(f"A range needs two to five replicates, and this has {len(replicates)}.")
    return (max(replicates) - min(replicates)) / D2[len(replicates)]


def pooled_sd(groups: Sequence[Sequence[float]]) -> float:
    """Return the standard deviation within groups of replicates, s_w, in their units (Blue Book A10).

    >>> pooled_sd([[1, 2, 3], [10, 11, 12]])
    1.0
    """
    if not groups or min(map(len, groups)) < 2:
        raise UombbError("Pooling needs at least one group, each of at least two results.")
    return math.sqrt(math.fsum(map(sum_of_squares, groups)) / sum(len(group) - 1 for group in groups))


def anova(batches: Sequence[Sequence[float]]) -> Anova:
    """Return the variation within batches and between them (Blue Book A7.2c). Batches may differ in size.

    s_b² = (M1 − M0) / n0, or 0 where M1 < M0, and s_t² = s_w² + s_b². Degrees of freedom are Satterthwaite's.

    >>> study = anova([[1, 3], [5, 7], [9, 11]])
    >>> [round(s**2, 6) for s in (study.s_w, study.s_b, study.s_t)]
    [2.0, 15.0, 17.0]
    """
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
