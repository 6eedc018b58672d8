"""Blocks C and N: rows of replicates, by their ranges and by analysis of variance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from uombb.reference.cells.calculations.setting import Period, day_column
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
from uombb.reference.distributions import f_critical
from uombb.reference.statistics import (
    D2,
    Anova,
    absolute,
    anova,
    mean,
    pooled_sd,
    relative,
    sd_from_range,
    sum_of_squares,
)
from uombb.standards.revision import Rules


@dataclass(frozen=True)
class Replicates:
    rows: Sequence[Entries]

    @cached_property
    def sizes(self) -> list[Figure]:
        def size(row: Entries) -> Figure:
            entries = replicate_results(row)
            if is_excluded(row):
                return EXCLUDED
            if unreadable(*entries):
                return NOT_A_NUMBER
            if len(entries) < 2:
                return PART_FILLED if entries else None
            return len(entries)

        return [size(row) for row in self.rows]

    @cached_property
    def by_row(self) -> list[list[float]]:
        """The results of each row, or none where it is not used."""
        return [
            numbers(replicate_results(row)) if number(size) else []
            for row, size in zip(self.rows, self.sizes, strict=True)
        ]

    @cached_property
    def groups(self) -> list[list[float]]:
        return [group for group in self.by_row if group]

    @property
    def values(self) -> list[float]:
        return [value for group in self.groups for value in group]

    @property
    def average(self) -> float | None:
        return mean(self.values) if self.groups else None

    @property
    def df(self) -> int:
        return len(self.values) - len(self.groups)

    def columns(self) -> FieldValues:
        return {
            "size": self.sizes,
            "mean": [mean(group) if group else None for group in self.by_row],
            "squares": [sum_of_squares(group) if group else None for group in self.by_row],
        }

    def analysis(self) -> Anova | None:
        """The analysis of variance, given two or more batches and no faulty row."""
        return anova(self.groups) if len(self.groups) > 1 and not faults(self.sizes) else None

    def anova_columns(self) -> FieldValues:
        centre = self.average or 0.0
        between = [len(group) * (mean(group) - centre) ** 2 if group else None for group in self.by_row]
        return {**self.columns(), "between": between}


def replicate_results(row: Entries) -> list[object]:
    return entered(row, "x1", "x2", "x3", "x4", "x5")


@dataclass(frozen=True)
class Ranges:
    """Block C. `count` is of ranges, and u_r,range is given on both bases (ISO 11352, annex A)."""

    count: int
    df: int
    exclusions: int
    problems: int
    u_pct: float | None
    u_absolute: float | None
    period: Period


def _ready_size(row: Entries) -> Figure:
    if unreadable(*row.values()):
        return NOT_A_NUMBER
    if len(row) < 2:
        return PART_FILLED if row else None
    return number(row["n"]) if row["range_pct"] >= 0 and row["n"] in D2 else INVALID


def ranges(block: Entries, level: float | None) -> tuple[Ranges, FieldValues]:
    raw, ready_rows = Replicates(block.get("replicates", [])), block.get("ranges", [])
    days = day_column(raw.rows, raw.sizes)
    ready_sizes = [_ready_size(row) for row in ready_rows]
    ready = [
        row["range_pct"] / D2[row["n"]] if number(size) else None
        for row, size in zip(ready_rows, ready_sizes, strict=True)
    ]
    s = [sd_from_range(group) if group else None for group in raw.by_row]
    s_pct = [relative(sd_from_range(group), mean(group)) if group else None for group in raw.by_row]
    in_per_cent = [
        [100 * value / mean(group) for value in group] if group and mean(group) else [] for group in raw.by_row
    ]
    count, problems = len(numbers(s + ready)), faults(raw.sizes, days, ready_sizes)

    def mean_of_all(column: Sequence[float | None]) -> float | None:
        return mean(numbers(column)) if count and not problems and len(numbers(column)) == count else None

    result = Ranges(
        count=count,
        df=int(sum(numbers(raw.sizes + ready_sizes))) - count,
        exclusions=raw.sizes.count(EXCLUDED),
        problems=problems,
        u_pct=mean_of_all(s_pct + ready),
        u_absolute=mean_of_all(s + [absolute(per_cent, level) for per_cent in ready]),
        period=Period.of(days, count),
    )
    poolable = raw.groups and not problems
    return result, {
        **with_prefix("replicates", {**raw.columns(), "s": s, "s_pct": s_pct, "day": days}),
        "replicates.squares_pct": [sum_of_squares(group) if group else None for group in in_per_cent],
        "ranges.size": ready_sizes,
        "ranges.s_pct": ready,
        "count": count,
        "values": result.df + count,
        "df": result.df,
        "average": raw.average,
        "exclusions": result.exclusions,
        **result.period.figures(),
        "problems": problems,
        "u_pct": result.u_pct,
        "u_absolute": result.u_absolute,
        "pooled": pooled_sd(raw.groups) if poolable else None,
        "pooled_pct": pooled_sd([*filter(None, in_per_cent)]) if poolable and result.u_pct is not None else None,
    }


@dataclass(frozen=True)
class LowLevel:
    """What a blank or a low sample shows (Blue Book A10, A16), in the method's units.

    `sd` is the total standard deviation, s0. `by_factor` is whether the LoQ is a multiple of `s_w`, and not the
    lowest measurable value. `results` counts those in the batches, and `zeros` those of them that are 0.
    """

    s_w: float | None
    df: int
    sd: float | None
    loq: float | None
    by_factor: bool
    results: int
    zeros: int


@dataclass(frozen=True)
class ValidationStudy:
    """Block N. `analysis` is of the batches at the level of interest."""

    batches: Replicates
    analysis: Anova | None
    low: LowLevel


def validation(block: Entries, rules: Rules) -> tuple[ValidationStudy, FieldValues]:
    """Return what block N found, and the value of each of its cells."""
    batches, low_batches = Replicates(block.get("batches", [])), Replicates(block.get("low_batches", []))
    analysis = batches.analysis()
    given_twice = bool(low_batches.groups and entered(block, "loq_sd", "loq_df"))
    low, low_figures = _low_level(block, low_batches, rules, given_twice=given_twice)
    return ValidationStudy(batches, analysis, low), {
        **with_prefix("batches", batches.anova_columns()),
        **with_prefix("low_batches", low_batches.anova_columns()),
        "count": len(batches.groups),
        "values": len(batches.values),
        "average": batches.average,
        "df_w": batches.df,
        **_analysis_figures(analysis, number(block.get("target_sd"))),
        **low_figures,
        "problems": invalid_entries(block) + faults(batches.sizes, low_batches.sizes) + given_twice,
    }


def _low_level(block: Entries, batches: Replicates, rules: Rules, *, given_twice: bool) -> tuple[LowLevel, FieldValues]:
    """The low level, from its batches or from their summary."""
    problems = faults(batches.sizes) + (given_twice or unreadable(*entered(block, "loq_sd", "loq_df")))
    df = batches.df if batches.groups else int(number(block.get("loq_df")) or 0)
    s_w, analysis = None, None
    if not problems:
        s_w = pooled_sd(batches.groups) if batches.groups else number(block.get("loq_sd"))
        analysis = batches.analysis()
    multiple, lowest = rules.loq_factor * (s_w or 0), block.get("lowest_measurable")
    loq = None if problems or unreadable(lowest) else max(multiple, lowest or 0) or None
    low = LowLevel(
        s_w=s_w,
        df=df,
        sd=(analysis.s_t if analysis else s_w) or None,
        loq=loq,
        by_factor=loq is not None and multiple > (lowest or 0),
        results=len(batches.values),
        zeros=sum(numbers(replicate_results(row)).count(0) for row in batches.rows),
    )
    return low, {
        "low_count": len(batches.groups),
        "low_problems": problems,
        "low_average": batches.average,
        "low_zeros": low.zeros,
        "low_df": df,
        "low_s_w": s_w,
        "low_m1": analysis.m1 if analysis else None,
        "low_sd": low.sd,
        "lod": rules.lod_factor * s_w if s_w else None,
        "loq": loq,
        "loq_factor": rules.loq_factor if low.by_factor else None,
    }


def _analysis_figures(analysis: Anova | None, target_sd: float | None) -> FieldValues:
    figures: FieldValues = {
        key: getattr(analysis, key, None) for key in ("n0", "m0", "m1", "s_w", "s_b", "s_t", "df_b", "df_t")
    }
    figures["s_b_pct"] = relative(analysis.s_b, analysis.mean) if analysis else None
    figures["s_t_pct"] = relative(analysis.s_t, analysis.mean) if analysis else None
    if analysis is None or target_sd is None:
        return {**figures, "f": None, "f_critical": None, "exceeds": None}
    ratio, critical = analysis.s_t**2 / target_sd**2, f_critical(0.05, analysis.df_t)
    return {**figures, "f": ratio, "f_critical": critical, "exceeds": yes_no(ratio > critical)}
