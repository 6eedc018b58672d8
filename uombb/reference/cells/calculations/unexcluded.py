"""U as it would be if no result had been excluded (Blue Book A7.3), and the columns that it takes them from."""

import math
from collections.abc import Sequence

from uombb.reference.bias import bias_from_one_material, recovery_deviations, recovery_pct
from uombb.reference.cells.calculations.estimate import Estimate
from uombb.reference.cells.calculations.replicates import replicate_results
from uombb.reference.cells.calculations.series import ResultSeries
from uombb.reference.cells.calculations.setting import Scale
from uombb.reference.cells.entries import Entries, FieldValues, entered, is_excluded, number, numbers, with_prefix
from uombb.reference.statistics import Summary, mean, root_mean_square, sd_from_range, summarise

_NO_RESULTS = Summary(0, None, None)


def _range(row: Entries, scale: Scale) -> float | None:
    results = numbers(replicate_results(row))
    return scale.from_units(sd_from_range(results), mean(results)) if len(results) > 1 else None


def _recovery(row: Entries) -> float | None:
    ready, measured = number(row.get("recovery_pct")), numbers(entered(row, "unspiked", "spiked", "added"))
    return recovery_pct(*measured) if ready is None and len(measured) == 3 and measured[2] > 0 else ready


def _difference(row: Entries, scale: Scale) -> float | None:
    values = numbers(entered(row, "result", "assigned"))
    return scale.from_units(values[0] - values[1], values[1]) if len(values) == 2 else None


def with_nothing_excluded(estimate: Estimate, on_material: ResultSeries) -> tuple[float | None, FieldValues]:
    """Return that U on the basis in use, or None if nothing is excluded, and the cells by their full keys.

    The level and the uncertainty of the reference values stay as they are. `on_material` is block D1's series.
    """
    blocks, scale, precision = estimate.blocks, estimate.scale, estimate.precision
    replicates, experiments, rounds = (
        blocks[block].get(table, []) for block, table in (("C", "replicates"), ("F", "experiments"), ("G", "rounds"))
    )
    ranges = [_range(row, scale) if is_excluded(row) else None for row in replicates]
    in_use = (*precision.series[:2], estimate.route.series if estimate.route else None)
    of_control, of_ranges, of_bias = (series.excluded if series and estimate.expanded else 0 for series in in_use)
    count = of_control + of_ranges + of_bias

    control, u_control, u_range = _NO_RESULTS, precision.u("control"), precision.u("range")
    if of_control and precision.control:
        control = summarise(precision.control.series.with_excluded)
        u_control = precision.control.uncertainty(scale, control)
    if of_ranges and u_range is not None and in_use[1]:
        u_range = mean([u_range] * in_use[1].used + numbers(ranges))

    route = estimate.chosen("bias_route") if of_bias else None
    material = summarise(on_material.with_excluded) if route == "one_crm" else _NO_RESULTS
    material_bias = _material_bias(material, estimate)
    b_rms = _b_rms(numbers(map(_recovery, experiments)), blocks["E"]) if route == "recovery" else None
    bias = material_bias if route == "one_crm" else scale.from_per_cent(b_rms)
    if route == "proficiency":
        bias = root_mean_square(numbers(_difference(row, scale) for row in rounds))
    u_b = estimate.bias.u_b if estimate.bias else None
    if route and estimate.bias:
        u_b = None if bias is None else math.hypot(bias, estimate.bias.u_reference)

    lost = (u_control is None and precision.u("control") is not None) or (u_b is None and not estimate.no_bias)
    expanded = estimate.expanded_with(u_control, u_range, precision.u("batch"), u_b) if count and not lost else None
    figures: FieldValues = {
        "count": count,
        "control_mean": control.mean,
        "control_s": control.sd,
        "control_cv": control.cv_pct,
        "material_n": material.n or None,
        "material_mean": material.mean,
        "material_s": material.sd,
        "material_bias": material_bias,
        "b_rms": b_rms,
        "bias": bias,
        "u_control": u_control if count else None,
        "u_range": u_range if count else None,
        "u_b": ("no bias" if estimate.no_bias else u_b) if count else None,
        "expanded": expanded,
        "compared": None if estimate.low_only else estimate.on_target_basis(expanded),
    }
    return expanded, {
        **with_prefix("unexcluded", figures),
        "C.replicates.restored": ranges,
        "F.experiments.restored": [_recovery(row) if is_excluded(row) else None for row in experiments],
        "G.rounds.restored": [_difference(row, scale) if is_excluded(row) else None for row in rounds],
    }


def _material_bias(results: Summary, estimate: Estimate) -> float | None:
    """Return √(b² + s²/n) on one reference material."""
    in_per_cent = estimate.scale.basis == "relative"
    if estimate.route is None or results.mean is None or (in_per_cent and not results.mean):
        return None
    return bias_from_one_material(results, estimate.route.levels[0], 0.0, relative=in_per_cent).u_b


def _b_rms(recoveries: Sequence[float], block_e: Entries) -> float | None:
    corrected = block_e.get("corrected_for_recovery") is True
    if corrected and not mean(recoveries):
        return None
    return root_mean_square(recovery_deviations(recoveries, corrected=corrected))
