"""The checks of an ospar workbook, and its verdict."""

from collections.abc import Mapping

from uombb.reference.cells.entries import (
    NOT_APPLICABLE,
    Entries,
    FieldValues,
    invalid_entries,
    met_or_incomplete,
    number,
    numbers,
    overall,
    stated,
    verdict,
    with_prefix,
)
from uombb.reference.cells.reviews import TO_REVIEW, few_exclusions, review
from uombb.reference.ospar.equations import expanded_uncertainty
from uombb.reference.statistics import within

_TABLES = {"control": "results", "low_control": "results", "duplicates": "pairs", "crm": "results", "pt": "results"}


def column(figures: FieldValues, key: str) -> list[object]:
    """Return the cells of one column of a block, or none if it has no such column."""
    cells = figures.get(key)
    return [*cells] if isinstance(cells, list) else []


def checklist(blocks: Entries, worked: Mapping[str, FieldValues]) -> FieldValues:
    """Return the block `checks` and the verdict, from the entries and what the other blocks made of them."""
    method, lod = blocks["method"], number(blocks["method"].get("lod"))
    problems = sum(numbers(figures.get("problems") for figures in worked.values()))
    problems += invalid_entries(method) + invalid_entries(blocks["curve"])
    explained = all(set(blocks[name]) <= {"reason"} or stated(blocks[name].get("reason")) for name in "vd")
    d, v = number(worked["d"]["used"]), number(worked["v"]["used"])
    deciding = {
        "entries": met_or_incomplete(not problems),
        "described": met_or_incomplete(all([stated(method.get("determinand")), stated(method.get("units")), lod])),
        "components": met_or_incomplete(d is not None and v is not None and round(v, 9) > 0),
        "reasons": verdict(explained and not worked["samples"]["unexplained"]),
    }
    reviews, working = _reviews(blocks, worked, lod)
    all_four = None if worked["v"]["own"] is None else None not in column(worked["v"], "estimates.value")
    note = NOT_APPLICABLE if number(blocks["v"].get("borrowed_pct")) else verdict(all_four)
    return {
        **with_prefix("checks", {**deciding, **reviews, **working, "all_four": note, "problems": problems}),
        "answer.compliance": overall(deciding.values()),
        "answer.to_review": [*reviews.values()].count(TO_REVIEW),
    }


def _reviews(
    blocks: Entries, worked: Mapping[str, FieldValues], lod: float | None
) -> tuple[dict[str, str], FieldValues]:
    """Return the verdict of each review, and the figures that they rest on."""
    borrowed = {"v": blocks["v"].get("borrowed_pct"), "d": blocks["d"].get("borrowed")}
    of_v, of_d = (
        numbers(column(worked[name], "estimates.value")) if worked[name]["own"] is not None and loan is None else []
        for name, loan in borrowed.items()
    )
    n_v = sum(numbers(column(worked["v"], "estimates.n")))
    misses = [miss for name, table in _TABLES.items() for miss in numbers(column(worked[name], f"{table}.miss"))]
    d, v = number(worked["d"]["used"]), number(worked["v"]["used"])
    worst = max(misses) / expanded_uncertainty(3 * lod, d, v) if misses and lod and d and v is not None else None
    charts = [worked[name] for name in ("control", "low_control") if lod and worked[name]["level"] is not None]
    read = [column(worked[name], f"{table}.read") for name, table in _TABLES.items()]
    relative = {"F": of_v, "G": [each / (lod or 1) for each in of_d]}
    zero = next((block for block, values in relative.items() if any(round(each, 9) == 0 for each in values)), None)
    reviews = {
        "enough": review(n_v >= 6 if of_v else None),
        "varied": review(zero is None if of_v or of_d else None),
        "charts": review(not any(chart["unused"] for chart in charts) if charts else None),
        "left_out": review(None if worst is None else within(worst, 2)),
        "plausible_v": review(within(max(of_v), 50) if of_v else None),
        "plausible_d": review(within(max(of_d), lod) if of_d and lod else None),
        "not_lowered": review(not any(_lowered(worked[name]) for name in "vd") if numbers(borrowed.values()) else None),
        "exclusions": few_exclusions((cells.count("excluded"), len(numbers(cells))) for cells in read),
    }
    return reviews, {"n_v": n_v, "zero": zero, "worst_miss": worst}


def _lowered(figures: FieldValues) -> bool:
    own, used = number(figures["own"]), number(figures["used"])
    return bool(own and used and not within(own, used))
