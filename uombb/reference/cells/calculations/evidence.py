"""What the checks need to know of the data: each series' period, the levels of the bias data, and other evidence."""

import calendar
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from uombb.reference.cells.calculations.estimate import Estimate
from uombb.reference.cells.calculations.materials import BiasRoute
from uombb.reference.cells.calculations.proficiency import MeansTest
from uombb.reference.cells.calculations.result import whole_df
from uombb.reference.cells.calculations.setting import SeriesInUse
from uombb.reference.cells.entries import INCOMPLETE, NOT_MET, FieldValues, met_or_incomplete, with_prefix, yes_no
from uombb.reference.distributions import f_critical, student_t
from uombb.reference.statistics import mean, within

_FARTHEST_BIAS_LEVEL = 10


def months_after(day: date, months: int) -> date:
    """Return the same day of the month so many months later, or that month's last day."""
    years, month = divmod(day.month - 1 + months, 12)
    year = day.year + years
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class ChartSignals:
    """What the control chart shows (Blue Book A11). `cusum` is the greatest cumulative sum, in standard deviations."""

    points: int
    beyond_3s: int
    flagged: int
    cusum: float | None

    @property
    def beyond_allowed(self) -> int:
        return 2 + self.points // 50

    @property
    def flagged_allowed(self) -> int:
        return 5 + self.points * 3 // 20

    @property
    def step(self) -> bool | None:
        """Whether the sum passes Kolmogorov's limit at 99.9 %, and stands for half a standard deviation or more."""
        if self.cusum is None:
            return None
        return not (within(self.cusum, 1.95 * math.sqrt(self.points)) or within(4 * self.cusum / self.points, 0.5))

    @property
    def out_of_control(self) -> bool:
        return self.beyond_3s > self.beyond_allowed or self.flagged > self.flagged_allowed or bool(self.step)


@dataclass(frozen=True)
class Evidence:
    """`proficiency` is block G, whatever the route, and `means_test` is block P's test of it."""

    estimate: Estimate
    proficiency: BiasRoute
    means_test: MeansTest | None
    chart: ChartSignals

    @property
    def series(self) -> list[SeriesInUse | None]:
        """The control, the ranges, the batches of block N and the bias data, where the routes use them."""
        route = self.estimate.route
        return [*self.estimate.precision.series, route.series if route else None]

    @cached_property
    def stated_days(self) -> list[date]:
        """The ends of the period that the laboratory states, as far as it does."""
        days = (self.estimate.method.get(key) for key in ("data_from", "data_to"))
        return [day for day in days if isinstance(day, date)]

    def days(self, series: SeriesInUse | None) -> list[date]:
        """Return the days that count towards a series' period. Results with no date span the period that is stated."""
        if series is None or self._is_proficiency(series):
            return []
        return [*series.period.days, *(self.stated_days if series.period.undated else ())]

    def period_verdict(self, series: SeriesInUse | None) -> str | None:
        """Return whether a series is short enough (Blue Book A4); None for proficiency tests, which are excepted."""
        if series is None or self._is_proficiency(series):
            return None
        days = self.days(series)
        if not days:
            return INCOMPLETE
        if max(days) > months_after(min(days), self.estimate.rules.longest_period_months):
            return NOT_MET
        return met_or_incomplete(not series.period.undated or len(self.stated_days) == 2)

    def _is_proficiency(self, series: SeriesInUse) -> bool:
        return series is self.proficiency.series

    @property
    def precision_last(self) -> date | None:
        return max((day for series in self.estimate.precision.series for day in self.days(series)), default=None)

    @property
    def bias_last(self) -> date | None:
        route = self.estimate.route
        return max([*route.series.period.days, *self.days(route.series)], default=None) if route else None

    @property
    def fewest_values(self) -> int | None:
        precision = self.estimate.precision
        return min(series.used for series in precision.series if series) if precision.total else None

    @property
    def values_needed(self) -> int | None:
        """The fewest precision values. 22 and 60 are asked in Blue Book A7.2a alone; A7.2b and c ask for eight."""
        rules, stage, route = self.estimate.rules, *map(self.estimate.chosen, ("stage", "precision_route"))
        if stage is None:
            return None
        if stage == "new" or route not in ("matrix_control", "validation"):
            return rules.minimum_new
        return rules.minimum_established if (stage, route) == ("established", "matrix_control") else rules.minimum_ns30

    @property
    def bias_levels(self) -> Sequence[float]:
        route = self.estimate.route
        return route.levels if route and route.bias else ()

    @property
    def bias_levels_near(self) -> int | None:
        """How many of the bias data are within ten times the level, either way (Blue Book A7.1)."""
        level = self.estimate.scale.level
        if not self.bias_levels or level is None or level <= 0:
            return None
        ratios = (max(each / level, level / each) for each in self.bias_levels if each > 0)
        return sum(within(ratio, _FARTHEST_BIAS_LEVEL) for ratio in ratios)

    @cached_property
    def by_proficiency(self) -> float | None:
        """U with the bias from proficiency tests in place of the laboratory's own (Blue Book A7.3c)."""
        estimate, external = self.estimate, self.proficiency.bias
        u_rw = estimate.precision.total
        if not (estimate.expanded and u_rw and estimate.bias and external) or estimate.route is self.proficiency:
            return None
        return estimate.expanded_with(u_rw.u, external.u_b)

    @cached_property
    def proficiency_signs(self) -> int | None:
        """How many of three signs say that proficiency tests contradict the bias. Chance often gives one."""
        estimate, external, test = self.estimate, self.proficiency.bias, self.means_test
        if self.by_proficiency is None or external is None or estimate.total is None:
            return None
        expected = math.hypot(estimate.total.u_c, external.u_reference)
        means_differ = test is not None and test.t > student_t(0.01, test.df)
        too_large = (external.bias / expected) ** 2 > f_critical(0.002, external.df, whole_df(estimate))
        misses_target = estimate.meets_target(self.by_proficiency) is False
        return means_differ + too_large + misses_target


def evidence_figures(evidence: Evidence) -> FieldValues:
    """Return the cells of the block `evidence`."""
    estimate, chart, control = evidence.estimate, evidence.chart, evidence.estimate.precision.control
    route, near = estimate.chosen("bias_route"), evidence.bias_levels_near
    return {
        **with_prefix("series", _series_columns(evidence)),
        "fewest": evidence.fewest_values,
        "needed": evidence.values_needed,
        "batches": control.series.batches if control else None,
        "precision_last": evidence.precision_last,
        "bias_last": evidence.bias_last,
        "bias_level": mean(evidence.bias_levels) if evidence.bias_levels else None,
        "spikes_near": near if route == "recovery" else None,
        "rounds_near": near if route == "proficiency" else None,
        "bias_near": near,
        "pt_u": evidence.by_proficiency,
        "pt_compared": None if estimate.low_only else estimate.on_target_basis(evidence.by_proficiency),
        "pt_signs": evidence.proficiency_signs,
        "beyond": chart.beyond_allowed,
        "signals": chart.flagged,
        "signals_allowed": chart.flagged_allowed,
        "cusum": chart.cusum,
        "step": yes_no(chart.step),
    }


def _series_columns(evidence: Evidence) -> FieldValues:
    rows = evidence.series
    dated = [None if evidence.period_verdict(series) is None else series for series in rows]
    return {
        "block": [series.block if series else None for series in rows],
        "used": [series.used if series else None for series in rows],
        "excluded": [series.excluded if series else None for series in rows],
        "share": [series.excluded_pct if series and series.excluded else None for series in rows],
        "undated": [series.period.undated if series else None for series in dated],
        "earliest": [min(series.period.days, default=None) if series else None for series in dated],
        "latest": [max(series.period.days, default=None) if series else None for series in dated],
        "first": [min(evidence.days(series), default=None) for series in rows],
        "last": [max(evidence.days(series), default=None) for series in rows],
        "period": [*map(evidence.period_verdict, rows)],
    }
