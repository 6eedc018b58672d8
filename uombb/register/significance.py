"""Whether precision or bias has changed significantly from one estimate to the next (Blue Book A11).

The Blue Book names no test. These are two-sided at 95 %, and missing degrees of freedom count as infinite.
"""

import math

from uombb.reference.combination import Component, combine
from uombb.reference.distributions import MOST_DF, f_critical, student_t
from uombb.reference.units import conversion
from uombb.register.table import Line
from uombb.register.wording import shown

_ALPHA = 0.05


def factor_between(source: Line, target: Line) -> float | None:
    """What turns an amount in one row's units into the other's. A row that names none is taken to agree."""
    if not (source.units and target.units):
        return 1.0
    limit = target.row.asked.limit or source.row.asked.limit
    return conversion(source.units, target.units, limit.species if limit else None)


def variances_differ(one: Component, other: Component) -> bool:
    """The F test."""
    smaller, larger = sorted((one, other), key=lambda component: component.u)
    critical = f_critical(_ALPHA / 2, min(larger.df, MOST_DF), min(smaller.df, MOST_DF))
    return larger.u**2 > critical * smaller.u**2


def means_differ(difference: float, one: Component, other: Component) -> bool:
    """Welch's t test, given the standard error of each mean."""
    error = combine([one, other])
    return abs(difference) > student_t(_ALPHA, min(error.df, MOST_DF)) * error.u_c


def significant_changes(old: Line, new: Line) -> list[str]:
    """What changed between two estimates on one basis, each as a phrase."""
    before, after = old.row.estimate, new.row.estimate
    if before is None or after is None:
        return []
    factor = factor_between(old, new) if new.absolute else 1.0
    if factor is None:
        return [f"its units went from {old.units} to {new.units}, so the two cannot be compared"]

    def phrase(name: str, was: float, now: float, test: str) -> str:
        return f"{name} went from {shown(was, new.u_units)} to {shown(now, new.u_units)} ({test} test at 95 %)"

    changes = []
    precision = Component(before.precision.u * factor, before.precision.df)
    if variances_differ(precision, after.precision):
        changes.append(phrase("its precision, u_Rw,", precision.u, after.precision.u, "F"))
    if old.text("bias_route") == new.text("bias_route") == "one_crm":
        (was, was_error), (now, now_error) = _mean_bias(old, factor), _mean_bias(new, 1.0)
        if means_differ(now - was, was_error, now_error):
            changes.append(phrase("its bias", was, now, "t"))
    elif before.bias and after.bias:
        bias = Component(before.bias.u * factor, before.bias.df)
        if variances_differ(bias, after.bias):
            changes.append(phrase("its uncertainty from bias, u_b,", bias.u, after.bias.u, "F"))
    return changes


def _mean_bias(line: Line, factor: float) -> tuple[float, Component]:
    entries = line.row.entries
    return entries["bias"] * factor, Component(entries["u_mean"] * factor, entries.get("df_bias", math.inf))
