"""The itemised budget of a nested workbook."""

import math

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
)
from uombb.reference.nested.equations import DIVISORS, standard_uncertainty


def _item(row: Entries) -> dict[str, Figure]:
    shape = row.get("distribution")
    figures: dict[str, Figure] = {"divisor": None if shape is None else DIVISORS.get(shape, INVALID)}
    value, limits = number(row.get("value")), number(row.get("half_width"))
    if unreadable(*map(row.get, ("value", "half_width", "sensitivity"))):
        return figures | {"u": NOT_A_NUMBER}
    if value is None or limits is None or shape is None:
        begun = stated(row.get("source")) or (value, limits, shape) != (None, None, None)
        return figures | {"u": PART_FILLED if begun else None}
    if not value or limits < 0 or unreadable(shape):
        return figures | {"u": INVALID}
    u = standard_uncertainty(limits, shape)
    relative = u / abs(value) * 100
    return figures | {"u": u, "relative": relative, "contribution": abs(row.get("sensitivity", 1) * relative)}


def budget(block: Entries) -> FieldValues:
    items = [*map(_item, block.get("items", []))]
    columns = {key: [item.get(key) for item in items] for key in ("divisor", "u", "relative", "contribution")}
    parts, problems = numbers(columns["contribution"]), faults(columns["u"])
    combined = math.hypot(*parts) if parts and not problems else None
    return {
        **with_prefix("items", columns),
        "items.share": each(columns["contribution"], lambda part: (part / combined) ** 2 * 100) if combined else [],
        "shapes.divisor": [*DIVISORS.values()],
        "count": len(parts),
        "problems": problems,
        "combined": combined,
    }
