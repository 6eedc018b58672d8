"""Blocks F and G: v and d, merged and then perhaps borrowed or raised."""

from collections.abc import Mapping

from uombb.reference.cells.entries import Entries, FieldValues, invalid_entries, number, numbers
from uombb.reference.ospar.equations import d_from_lod, merge
from uombb.reference.statistics import within


def _faults(lists: Mapping[str, FieldValues], *names: str) -> int:
    return int(sum(numbers(lists[name]["problems"] for name in names)))


def _adjusted(block: Entries, own: float | None, borrowed: str, raised: str) -> FieldValues:
    base, higher = number(block.get(borrowed, own)), number(block.get(raised))
    problems = invalid_entries(block) + (base is not None and higher is not None and not within(base, higher))
    used = None if problems or base is None else higher or base
    return {"own": own, "base": base, "problems": problems, "used": used}


def variation(block: Entries, lists: Mapping[str, FieldValues], weights: object) -> FieldValues:
    names = ("control", "duplicates", "crm", "pt")
    values = [number(lists[name]["v"]) for name in names]
    counts = [
        None if value is None else number(lists[name].get("n_v", lists[name].get("count")))
        for name, value in zip(names, values, strict=True)
    ]
    faults, known = _faults(lists, *names), numbers(values)
    merged: dict[object, float] = {}
    if known and not faults:
        merged = {"equal": merge(known), "by_number": merge(known, [*map(int, numbers(counts))])}
    return {
        "estimates.value": values,
        "estimates.n": counts,
        "estimates.weighted": [
            None if v is None or n is None else v * v * n for v, n in zip(values, counts, strict=True)
        ],
        "faults": faults,
        "equal": merged.get("equal"),
        "by_number": merged.get("by_number"),
        **_adjusted(block, merged.get(weights), "borrowed_pct", "raised_pct"),
    }


def constant_error(block: Entries, lists: Mapping[str, FieldValues], lod: float | None) -> FieldValues:
    names = ("low_control", "duplicates", "crm")
    values = [lod and d_from_lod(lod), *(number(lists[name]["d"]) for name in names)]
    faults = _faults(lists, *names)
    own = merge(numbers(values)) if lod and not faults else None
    return {
        "from_lod": values[0],
        "estimates.value": values,
        "faults": faults,
        **_adjusted(block, own, "borrowed", "raised"),
    }
