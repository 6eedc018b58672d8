"""Whether results that nothing labels are of more than one level."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise, product
from statistics import fmean

_FEWEST_RESULTS = 3
# Neighbouring clusters lie more than 5 + 40 / df pooled standard deviations apart. Cutting one normal series in two
# puts the halves 2.7 apart, and more by chance where there are few results.
_APART_IN_SDS, _ALLOWANCE = 5, 40
_APART_IN_STEPS = 2.5
"""Results that are rounded coarsely take two or three values, which are not clusters."""


def clusters_in(values: Sequence[float]) -> list[list[float]]:
    """Return the two to four clusters into which results fall, lowest first, or nothing if they form one series.

    >>> [len(each) for each in clusters_in([100.1, 99.9, 104.1, 100.0, 103.9, 100.2, 104.0, 104.2])]
    [4, 4]
    """
    halves = _halves(sorted(values))
    if len(halves) < 2:
        return []
    step = 10.0 ** -max(len(f"{value:.10f}".rstrip("0").partition(".")[2]) for value in {*values})
    step = min(high - low for low, high in pairwise(sorted({*values}))) if len({*values}) > 2 else step
    choices = ([[half], _halves(half)] for half in halves)
    partitions = ([*low, *high] for low, high in product(*choices))
    return max((each for each in partitions if _are_apart(each, step)), key=len, default=[])


def _halves(ordered: list[float]) -> list[list[float]]:
    """The cut that leaves the least scatter within its two sides, or the whole where it cannot be cut."""
    count = len(ordered)
    if count < 2 * _FEWEST_RESULTS or ordered[0] == ordered[-1]:
        return [ordered]
    mean = fmean(ordered)
    sums = [0.0, *accumulate(value - mean for value in ordered)]
    cut = max(range(_FEWEST_RESULTS, count - _FEWEST_RESULTS + 1), key=lambda at: sums[at] ** 2 / (at * (count - at)))
    return [ordered[:cut], ordered[cut:]]


def _are_apart(groups: Sequence[Sequence[float]], step: float) -> bool:
    means = [*map(fmean, groups)]
    df = sum(map(len, groups)) - len(groups)
    sd = math.sqrt(sum((value - mean) ** 2 for group, mean in zip(groups, means, strict=True) for value in group) / df)
    nearest = min(high - low for low, high in pairwise(means))
    return nearest > (_APART_IN_SDS + _ALLOWANCE / df) * sd and nearest > _APART_IN_STEPS * step
