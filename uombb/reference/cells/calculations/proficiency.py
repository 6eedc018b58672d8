"""Blocks G and P: bias from proficiency tests, and its comparison with the laboratory's own estimate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from uombb.reference.bias import Bias
from uombb.reference.cells.calculations.materials import BiasRoute
from uombb.reference.cells.calculations.setting import Period, Scale, SeriesInUse, day_column
from uombb.reference.cells.entries import (
    EXCLUDED,
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    entered,
    faults,
    invalid_entries,
    is_excluded,
    number,
    numbers,
    unreadable,
    with_prefix,
    yes_no,
)
from uombb.reference.distributions import f_critical, student_t
from uombb.reference.statistics import mean, root_mean_square, summarise, within

_CONSENSUS_FACTORS = {"robust": 1.25, "mean": 1.0}


@dataclass(frozen=True)
class _Sample:
    difference: Figure = None
    labs: Figure = None
    scale: float | None = None
    bias: float | None = None
    s_r: float | None = None
    u_reference: Figure = None


def _difference(row: Entries) -> Figure:
    spreads = entered(row, "sr_pct", "participants", "u_assigned")
    values = entered(row, "assigned", "result")
    if is_excluded(row):
        return EXCLUDED
    if unreadable(*values, *spreads):
        return NOT_A_NUMBER
    if len(values) < 2:
        return PART_FILLED if values or spreads else None
    return INVALID if any(spread < 0 for spread in spreads) else float(row["result"] - row["assigned"])


def _sample(row: Entries, scale: Scale, *, pooled: bool) -> _Sample:
    difference = _difference(row)
    if not isinstance(difference, float):
        return _Sample(difference)
    labs: Figure = row.get("participants") if "sr_pct" in row else None
    if "participants" in row and (row["participants"] < 2 or row["participants"] % 1):
        labs = INVALID
    factor = scale.from_units(1.0, row["assigned"])
    if factor is None:
        return _Sample(difference, labs)
    s_r = abs(row["assigned"]) * row["sr_pct"] / 100 * factor if number(labs) else None
    u_reference: Figure = PART_FILLED
    if pooled:
        u_reference = None
    elif "u_assigned" in row:
        u_reference = row["u_assigned"] * factor
    elif s_r is not None and row.get("consensus") in _CONSENSUS_FACTORS:
        u_reference = _CONSENSUS_FACTORS[row["consensus"]] * s_r / math.sqrt(row["participants"])
    return _Sample(difference, labs, factor, difference * factor, s_r, u_reference)


def _pooled_reference(samples: Sequence[_Sample]) -> float | None:
    """Blue Book A7.3c."""
    labs, spreads = numbers(each.labs for each in samples), numbers(each.s_r for each in samples)
    if len(labs) < len(samples):
        return None
    variance = math.fsum((n - 1) * s**2 for n, s in zip(labs, spreads, strict=True)) / sum(n - 1 for n in labs)
    return math.sqrt(variance) / math.sqrt(mean(labs))


def proficiency(block: Entries, scale: Scale) -> tuple[BiasRoute, FieldValues]:
    rows, pooled = block.get("rounds", []), block.get("pooled") is True
    samples = [_sample(row, scale, pooled=pooled) for row in rows]
    columns = {column.name: [getattr(each, column.name) for each in samples] for column in fields(_Sample)}
    columns["day"] = day_column(rows, columns["difference"])
    used = [each for each in samples if isinstance(each.difference, float)]
    problems = invalid_entries(block) + faults(*columns.values())
    differences = numbers(columns["bias"])
    d_rms, u_reference = None, None
    if used and not problems and len(differences) == len(used):
        d_rms = root_mean_square(differences)
        u_reference = _pooled_reference(used) if pooled else mean(numbers(columns["u_reference"]))
    bias = None if d_rms is None or u_reference is None else Bias(d_rms, u_reference, len(used))
    period = Period.of(columns["day"], len(used))
    in_use = SeriesInUse("G", len(used), columns["difference"].count(EXCLUDED), period)
    assigned = [row["assigned"] for row, each in zip(rows, samples, strict=True) if isinstance(each.difference, float)]
    route = BiasRoute(bias, summarise(differences), period.occasions, in_use, assigned)
    return route, {
        **with_prefix("rounds", columns),
        "count": len(used),
        "exclusions": in_use.excluded,
        "days": len(period.days),
        "undated": period.undated,
        "problems": problems,
        **route.figures(),
        "bias": d_rms,
    }


@dataclass(frozen=True)
class ProficiencyEstimate:
    """One side of the comparison."""

    mean: float | None = None
    sd: float | None = None
    n: float | None = None
    u_b: float | None = None
    df: float | None = None

    @property
    def variance_of_mean(self) -> float | None:
        if self.mean is None or self.sd is None or self.n is None or self.n <= 1:
            return None
        return self.sd**2 / self.n


def estimate_of(route: BiasRoute | None, scale: Scale) -> ProficiencyEstimate:
    """Return a route as one side of the comparison. Differences that part only in a float's last digits are tied."""
    if route is None or route.bias is None:
        return ProficiencyEstimate()
    differences, size = route.differences, route.bias.u_b + (scale.from_per_cent(1) or 0)
    sd = differences.sd and (0.0 if differences.sd < size * 1e-9 else differences.sd)
    return ProficiencyEstimate(differences.mean, sd, differences.n, route.bias.u_b, route.bias.df)


def typed_estimate(block: Entries, side: str) -> ProficiencyEstimate:
    return ProficiencyEstimate(*(number(block.get(f"{side}_{figure.name}")) for figure in fields(ProficiencyEstimate)))


class MeansTest(NamedTuple):
    """Welch's t for the difference of two means, and its degrees of freedom."""

    t: float
    df: float


def comparison(
    block: Entries, own: ProficiencyEstimate, pt: ProficiencyEstimate
) -> tuple[MeansTest | None, FieldValues]:
    """Return the test of the mean differences, and block P's cells (Blue Book A7.3c)."""
    test = None
    figures: FieldValues = dict.fromkeys(("t", "t_df", "t_critical", "means_differ", "f", "f_critical", "sizes_differ"))
    v_own, v_pt = own.variance_of_mean, pt.variance_of_mean
    if v_own is not None and v_pt is not None and own.n and pt.n and v_own + v_pt:
        t = abs((own.mean or 0) - (pt.mean or 0)) / math.sqrt(v_own + v_pt)
        share = v_own / (v_own + v_pt)
        df = 1 / (share**2 / (own.n - 1) + (1 - share) ** 2 / (pt.n - 1))
        test, critical = MeansTest(t, df), student_t(0.05, df)
        figures |= {"t": t, "t_df": df, "t_critical": critical, "means_differ": yes_no(t > critical)}
    if own.u_b and pt.u_b and own.df and pt.df:
        sides = [(own.u_b, own.df), (pt.u_b, pt.df)]
        (larger, df_over), (smaller, df_under) = sides if within(pt.u_b, own.u_b) else reversed(sides)
        ratio, critical = larger**2 / smaller**2, f_critical(0.025, df_over, df_under)
        figures |= {"f": ratio, "f_critical": critical, "sizes_differ": yes_no(ratio > critical)}
    return test, {**figures, "own_v": v_own, "pt_v": v_pt, "problems": invalid_entries(block)}
