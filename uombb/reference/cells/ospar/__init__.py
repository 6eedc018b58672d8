"""What every calculated cell of an ospar workbook should hold."""

from collections import defaultdict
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
from uombb.reference.cells.ospar import application, components, quality
from uombb.reference.ospar.equations import expanded_uncertainty
from uombb.reference.statistics import within
from uombb.standards.revision import Revision


def expected_values(document: Entries, revision: Revision) -> FieldValues:
    blocks: Entries = defaultdict(dict, document)
    method = blocks["method"]
    lod = number(method.get("lod"))
    level = number(method.get("level", lod and lod * 10))
    worked = {
        "control": quality.control(blocks["control"], lod, low=False),
        "low_control": quality.control(blocks["low_control"], lod, low=True),
        "duplicates": quality.duplicates(blocks["duplicates"], lod),
        "crm": quality.materials(blocks["crm"], lod),
        "pt": quality.proficiency(blocks["pt"], lod),
    }
    worked["v"] = components.variation(blocks["v"], worked, method.get("weights", "equal"))
    worked["d"] = components.constant_error(blocks["d"], worked, lod)
    d, v = number(worked["d"]["used"]), number(worked["v"]["used"])
    worked["samples"] = application.samples(blocks["samples"], d, v)
    problems = sum(numbers(figures["problems"] for figures in worked.values()))
    problems += invalid_entries(method) + invalid_entries(blocks["curve"])
    required = {
        "entries": verdict(not problems),
        "described": met_or_incomplete(all([stated(method.get("determinand")), stated(method.get("units")), lod])),
        "components": met_or_incomplete(None not in (d, v)),
        "reasons": verdict(
            _explained(blocks["v"]) and _explained(blocks["d"]) and not worked["samples"]["unexplained"]
        ),
    }
    worked["checks"] = {**required, **_advisory(blocks, worked), "problems": problems}
    worked["curve"] = application.curve(
        blocks["curve"], d, v, numbers([level, *_column(worked["samples"], "results.read")])
    )
    worked["method"] = {"high": lod and lod * 3, "low": lod and lod * 2}
    worked["answer"] = {
        "d": d,
        "v": v,
        "level": level,
        "U": None if d is None or v is None or level is None else expanded_uncertainty(level, d, v),
        "compliance": overall(required.values()),
    }
    return {key: figure for block, figures in worked.items() for key, figure in with_prefix(block, figures).items()}


def _column(figures: FieldValues, key: str) -> list[object]:
    column = figures[key]
    return [*column] if isinstance(column, list) else []


def _explained(block: Entries) -> bool:
    return set(block) <= {"reason"} or stated(block.get("reason"))


def _advisory(blocks: Entries, worked: Mapping[str, FieldValues]) -> dict[str, str]:
    def lowered(figures: FieldValues) -> bool:
        own, used = number(figures["own"]), number(figures["used"])
        return bool(own and used and not within(own, used))

    borrowed_v, borrowed_d = number(blocks["v"].get("borrowed_pct")), number(blocks["d"].get("borrowed"))
    all_four = None if worked["v"]["own"] is None else None not in _column(worked["v"], "estimates.value")
    return {
        "all_four": NOT_APPLICABLE if borrowed_v else verdict(all_four),
        "not_lowered": verdict(not lowered(worked["v"]) and not lowered(worked["d"]))
        if borrowed_v or borrowed_d
        else NOT_APPLICABLE,
    }
