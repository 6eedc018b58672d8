"""Blocks M and D1 to D4: bias on reference materials."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from uombb.reference.bias import Bias, bias_from_differences, bias_from_one_material
from uombb.reference.cells.calculations.series import ResultSeries
from uombb.reference.cells.calculations.setting import Period, Scale, SeriesInUse
from uombb.reference.cells.entries import (
    INVALID,
    NOT_A_NUMBER,
    PART_FILLED,
    Entries,
    FieldValues,
    Figure,
    entered,
    faults,
    number,
    numbers,
    unreadable,
    with_prefix,
)
from uombb.reference.statistics import Summary, relative, summarise


@dataclass(frozen=True)
class BiasRoute:
    """What one bias route found.

    `differences` summarises the results less their reference values, on the basis in use. `results` is how many count
    towards the minimum of Blue Book A7.3, and `levels` are the concentrations at which they were obtained, if known.
    """

    bias: Bias | None
    differences: Summary
    results: float | None
    series: SeriesInUse
    levels: Sequence[float]

    def figures(self) -> FieldValues:
        bias = self.bias
        return {
            "bias": bias.bias if bias else None,
            "u_reference": bias.u_reference if bias else None,
            "u_b": bias.u_b if bias else None,
        }


@dataclass(frozen=True)
class Certificate:
    """`u` is a word where the row cannot be used, and `value` is then None."""

    divisor: float | None = None
    u: Figure = None
    value: float | None = None


def _certificate(row: Entries) -> Certificate:
    """Return u_Cref as the half-width over its divisor, which is √3 where none is given (Blue Book A7.3a)."""
    entries = entered(row, "certified", "half_width", "divisor")
    if not entries:
        return Certificate()
    divisor = (number(row["divisor"]) or 0.0) if "divisor" in row else math.sqrt(3)
    if unreadable(*entries):
        return Certificate(divisor, NOT_A_NUMBER)
    if "certified" not in row or "half_width" not in row:
        return Certificate(divisor, PART_FILLED)
    if row["half_width"] < 0 or divisor <= 0:
        return Certificate(divisor, INVALID)
    return Certificate(divisor, row["half_width"] / divisor, row["certified"])


def certificates(block: Entries) -> tuple[list[Certificate], FieldValues]:
    """Return block M's certificates, row for row, and its cells."""
    found = [_certificate(row) for row in block.get("materials", [])]
    columns: FieldValues = {
        "by": [each.divisor for each in found],
        "u": [each.u for each in found],
        "value": [each.value for each in found],
        "u_pct": [relative(number(each.u), each.value) for each in found],
    }
    return found, {**with_prefix("materials", columns), "problems": faults(each.u for each in found)}


def one_material(series: ResultSeries, materials: Sequence[Certificate], scale: Scale) -> tuple[BiasRoute, FieldValues]:
    """Return the bias on the first material of block M (ISO 11352, eq. 6), and the cells of block D1."""
    material = materials[0] if materials else Certificate()
    summary, certified, u_certified = series.summary, material.value, number(material.u)
    spread = scale.from_units(summary.sd, summary.mean) if series.ready else None
    difference = None
    if series.ready and summary.mean is not None and certified is not None:
        difference = summary.mean - certified
    offset = scale.from_units(difference, certified)
    bias = None
    if certified is not None and u_certified is not None and spread is not None and offset is not None:
        bias = bias_from_one_material(summary, certified, u_certified, relative=scale.basis == "relative")
    differences = Summary(summary.n, offset, scale.from_units(summary.sd, certified))
    in_use = SeriesInUse("D1", summary.n, series.exclusions, series.period)
    return BiasRoute(bias, differences, series.period.occasions, in_use, numbers([certified])), {
        "difference": difference,
        "bias": offset,
        "u_mean": None if spread is None else spread / math.sqrt(summary.n),
        "u_reference": scale.from_units(u_certified, certified),
        "u_b": bias.u_b if bias else None,
    }


def _difference(row: Entries, material: Certificate) -> Figure:
    if unreadable(*row.values()):
        return NOT_A_NUMBER
    if not row and material.u is None:
        return None
    if "mean" not in row or material.value is None:
        return PART_FILLED
    if "n" in row and (row["n"] < 1 or row["n"] % 1):
        return INVALID
    return float(row["mean"] - material.value)


def several_materials(block: Entries, materials: Sequence[Certificate], scale: Scale) -> tuple[BiasRoute, FieldValues]:
    """Return the bias on several materials (ISO 11352, eq. 4 and 5), and the cells of block D2."""
    rows = block.get("materials", [])
    pairs = [(row or {}, each or Certificate()) for row, each in zip_longest(rows, materials)] if rows else []
    differences = [_difference(row, material) for row, material in pairs]
    biases, references, sizes = [], [], []
    for (row, material), difference in zip(pairs, map(number, differences), strict=True):
        biases.append(scale.from_units(difference, material.value))
        references.append(None if biases[-1] is None else scale.from_units(number(material.u), material.value))
        sizes.append(None if difference is None else number(row.get("n")))
    count = len(numbers(differences))
    usable = count and not faults(differences) and len(numbers(biases)) == count
    bias = bias_from_differences(numbers(biases), numbers(references)) if usable else None
    fewest = min(numbers(sizes)) if count and len(numbers(sizes)) == count else None
    in_use = SeriesInUse("D2", count, 0, Period(undated=count))
    route = BiasRoute(bias, summarise(numbers(biases)), fewest, in_use, numbers(each.value for each in materials))
    columns: FieldValues = {"difference": differences, "bias": biases, "u_reference": references, "size": sizes}
    return route, {
        **with_prefix("materials", columns),
        "count": count,
        "problems": faults(differences),
        **route.figures(),
    }
