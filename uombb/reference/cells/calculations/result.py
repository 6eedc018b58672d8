"""The combined result, its budget and the two summary rows."""

import math
from dataclasses import dataclass

from uombb.reference.bias import Bias
from uombb.reference.cells.calculations.materials import BiasRoute
from uombb.reference.cells.calculations.precision import Precision
from uombb.reference.cells.calculations.replicates import ValidationStudy
from uombb.reference.cells.calculations.setting import NO_DAYS, Period, Scale
from uombb.reference.cells.entries import (
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    each,
    faults,
    number,
    numbers,
    stated,
    unreadable,
    with_prefix,
    yes_no,
)
from uombb.reference.combination import Component, Uncertainty, combine
from uombb.reference.distributions import confidence_pct, student_t
from uombb.reference.regulation import Requirement
from uombb.reference.statistics import absolute, relative, within
from uombb.standards.revision import Rules

_GREATEST_FINITE_DF = 2e12
_ROUTE_WORDS = {"one_crm": "one CRM", "several_crms": "several CRMs", "none": "no bias"}


@dataclass(frozen=True)
class Findings:
    """All that the blocks found. `route` is the chosen bias route, where it has a block."""

    method: Entries
    rules: Rules
    scale: Scale
    requirement: Requirement
    precision: Precision
    validation: ValidationStudy
    route: BiasRoute | None

    @property
    def k(self) -> float | None:
        return number(self.method.get("k", self.rules.coverage_factor))

    @property
    def bias(self) -> Bias | None:
        return self.route.bias if self.route else None

    @property
    def period(self) -> Period:
        """The days of the precision and the bias data together."""
        return self.precision.period + (self.route.period if self.route else NO_DAYS)

    @property
    def no_bias(self) -> bool:
        return self.method.get("bias_route") == "none"


def _further(row: Entries) -> Figure:
    if "u" not in row:
        return PART_FILLED if stated(row.get("name")) else None
    if unreadable(row["u"]):
        return NOT_A_NUMBER
    return INVALID if row["u"] < 0 else float(row["u"])


def _all_further(column: list[Figure]) -> Figure:
    if faults(column):
        return INVALID
    return math.hypot(*numbers(column)) if numbers(column) else None


def _total(found: Findings, further: list[Figure]) -> Uncertainty | None:
    u_rw, bias = found.precision.total, found.bias
    if u_rw is None or (bias is None and not found.no_bias) or faults(further):
        return None
    from_bias = [Component(bias.u_b, bias.df)] if bias else []
    return combine([u_rw, *from_bias, *map(Component, numbers(further))])


def _u_b(found: Findings) -> Figure:
    if found.no_bias:
        return "no bias"
    return found.bias.u_b if found.bias else None


def _bias_is_negligible(found: Findings) -> bool | None:
    """Whether u_b is under a third of u_Rw."""
    u_rw, bias = found.precision.total, found.bias
    if bias is None or u_rw is None or not u_rw.u:
        return None
    return not bias.u_b or not within(u_rw.u / 3, bias.u_b)


def _words(entry: object) -> str | None:
    if isinstance(entry, str):
        return _ROUTE_WORDS.get(entry, entry.replace("_", " "))
    return INVALID if unreadable(entry) else None


def _compared(expanded: float | None, found: Findings) -> float | None:
    """U on the basis of its target."""
    asked, scale = found.requirement, found.scale
    if asked.target_is == "relative":
        return scale.pick(expanded, relative(expanded, asked.level))
    return scale.pick(absolute(expanded, scale.level), expanded) if asked.target_is == "absolute" else None


def _coverage(total: Uncertainty | None, k: float | None, rules: Rules) -> FieldValues:
    df = total.df if total and total.df < _GREATEST_FINITE_DF else None
    return {
        "weight": 1 / total.df if total and total.u_c else None,
        "df": df,
        "student_k": student_t(0.05, df) if df and round(df, 9) < rules.student_below_df else None,
        "confidence": confidence_pct(k, total.df) if total and k else None,
    }


def combined(found: Findings, further: Entries) -> tuple[float | None, FieldValues]:
    """The figures of the result, and U as it is compared with its target."""
    column = [_further(row) for row in further.get("components", [])]
    u_rw, u_b, u_further = found.precision.total, _u_b(found), _all_further(column)
    total = _total(found, column)
    expanded = total.u_c * found.k if total and found.k else None
    compared = _compared(expanded, found)
    loq, study = found.validation.low.loq, number(found.method.get("sr_pct"))
    low_limit = loq and found.rules.absolute_up_to_loqs * loq
    result: FieldValues = {
        "units": {"relative": "%", "absolute": found.requirement.units or None}.get(found.scale.basis or ""),
        "u_rw": u_rw.u if u_rw else None,
        "u_b": u_b,
        "u_further": u_further,
        "u_c": total.u_c if total else None,
        "expanded": expanded,
        "compared": compared,
        **_coverage(total, found.k, found.rules),
        "negligible": yes_no(_bias_is_negligible(found)),
        "from_study": None if study is None else 2 * study,
        "low_limit": low_limit,
        "low_u": absolute(expanded, low_limit) if found.scale.basis == "relative" else None,
    }
    return compared, {
        **with_prefix("result", result),
        **_components(found, u_further, total),
        "further.components.used": column,
        "further.problems": faults(column),
        "bias.u_b": u_b,
        "answer.U": expanded,
        "answer.target": found.requirement.target,
        "answer.loq": loq,
    }


def _components(found: Findings, u_further: Figure, total: Uncertainty | None) -> FieldValues:
    u_rw, bias, method = found.precision.total, found.bias, found.method
    of_precision = {f"u_{name}": found.precision.u(name) if u_rw else None for name in ("control", "range", "batch")}
    of_bias = {
        "bias": bias.bias if bias else None,
        "u_mean": bias.u_mean if bias else None,
        "u_reference": bias.u_reference if bias else None,
    }
    sizes: list[Figure] = [None if u is None else abs(u) for u in (of_precision | of_bias).values()]
    sizes.append(u_further)
    shares = each(sizes, lambda u: relative(u**2, total.u_c**2 if total else None))
    precision_row: FieldValues = {
        "basis": _words(method.get("basis")),
        "level": found.scale.level,
        "precision_route": _words(method.get("precision_route")),
        **of_precision,
        "df_precision": u_rw.df if u_rw and math.isfinite(u_rw.df) else None,
        "loq": found.validation.low.loq,
        "loq_factor": found.rules.loq_factor if found.validation.low.by_factor else None,
        "low_sd": found.validation.low.sd,
    }
    bias_row: FieldValues = {
        "bias_route": _words(method.get("bias_route")),
        **of_bias,
        "df_bias": bias.df if bias else None,
        "u_further": u_further,
        "k": found.k or INVALID,
    }
    return {
        **with_prefix("precision_summary", precision_row),
        **with_prefix("bias_summary", bias_row),
        "budget.rows.u": sizes,
        "budget.rows.share": shares,
    }
