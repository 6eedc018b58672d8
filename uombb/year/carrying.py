"""Completing each workbook from last year's, and saying what was carried and how old it is."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from pathlib import PureWindowsPath
from typing import Any

from uombb.common.wording import counted, listed
from uombb.tabular.text import fold, quoted
from uombb.tracing.export import CONTROLS, Export, Names
from uombb.tracing.rounding import is_same
from uombb.workbooks.calculations.common import BASIS_UNITS, UNITS
from uombb.year.columns import CERTIFICATE, MATERIALS, ROUNDS
from uombb.year.draft import Draft, Material, mean_of, name_parts, scaled
from uombb.year.previous import EarlierWorkbook, Previous

_ROUTES = ("method.precision_route", "method.bias_route")
_OF_ITS_YEAR = ("determinand", "units", "data_from", "data_to", "applies_from", "applies_to")
_CARRIED_APART = (MATERIALS, ROUNDS, *_ROUTES, *(f"method.{key}" for key in _OF_ITS_YEAR))
_ALTERNATIVES = (
    {"N.low_batches", "N.loq_sd", "N.loq_df"},
    {"method.target", "method.target_pct"},
    {"precision.between_batch", "precision.between_batch_pct"},
)
"""Where this year has one of a set, last year's others would contradict it."""

_WORDS = {
    "method.representative": "the confirmation that the data cover all instruments and analysts",
    "N.batches": "the validation",
    **dict.fromkeys(("N.low_batches", "N.loq_sd", "N.loq_df", "N.lowest_measurable"), "the LoQ"),
    **dict.fromkeys(("H", "J", "K"), "the uncertainty of the spike"),
    "precision": "the judged variation between batches",
    "further": "the further components",
}
_SAME_LEVEL = 0.25
_SAME_LOT = 0.1
_DAYS_A_MONTH = 30.44


def carry(previous: Previous, export: Export, drafts: Sequence[Draft]) -> list[str]:
    """Complete the drafts from the earlier workbooks. Return the remarks on those that have no counterpart."""
    names = Names([each.determinand for each in previous.workbooks], export.revision)
    matched: set[int] = set()
    new = []
    for draft in drafts:
        places = names.find(draft.determinand)
        matched |= {*places}
        if places:
            _carry(draft, _likeliest(draft, [previous.workbooks[place] for place in places]), export)
        else:
            new.append(draft.determinand)
    gone = [each.determinand for place, each in enumerate(previous.workbooks) if place not in matched]
    gone = [name for name in gone if not export.was_not_asked_for(name)]
    return [
        *previous.remarks,
        *([f"New, with no previous workbook: {listed(new, 20)}."] if new else []),
        *([f"In the previous workbooks, but not in this export: {listed(gone, 20)}."] if gone else []),
    ]


def _is_near(draft: Draft, earlier: EarlierWorkbook) -> bool:
    level, factor = draft.level, draft.factor_from(earlier.units)
    if level is None or earlier.level is None or factor is None:
        return False
    return abs(earlier.level * factor - level) <= _SAME_LEVEL * abs(level)


def _likeliest(draft: Draft, workbooks: Sequence[EarlierWorkbook]) -> EarlierWorkbook:
    """Of a determinand's several workbooks: one at the same level, then the latest year's, then the same file name."""

    def likeness(each: EarlierWorkbook) -> tuple[bool, int, bool, date]:
        last = each.period[1] if each.period else date.min
        is_same_file = fold(PureWindowsPath(each.name).name) == fold(draft.estimate.workbook.file)
        return _is_near(draft, each), last.year, is_same_file, last

    return max(workbooks, key=likeness)


def _carry(draft: Draft, earlier: EarlierWorkbook, export: Export) -> None:
    if not draft.get("method.units") and earlier.units:
        draft.put("method.units", earlier.units)
    carried = [*_details(draft, earlier), *_certificates(draft, earlier), *_rounds(draft, earlier, export)]
    carried += _routes(draft, earlier)
    if "the validation" in carried and draft.get(_ROUTES[0]) in ("validation", "unstable_control"):
        for key in ("data_from", "data_to"):  # Block N has no dates, and these are all that is known of its age.
            if (day := earlier.data["method"].get(key)) and not draft.get(f"method.{key}"):
                draft.put(f"method.{key}", day)
    if earlier.expanded:
        expanded, unit = earlier.expanded
        factor = None if unit == "%" else draft.factor_from(unit)
        draft.last_year = (expanded * factor, draft.units) if factor else earlier.expanded
    if carried:
        draft.notes.append(f"Carried from {earlier.name}, {_age(earlier, export)}: {listed(carried, 20)}.")
    if earlier.unfit:
        draft.remarks.append(
            f"{earlier.name}: {listed(map(quoted, earlier.unfit))} could not be carried, for an entry that does not "
            "fit. uombb verify names it."
        )


def _age(earlier: EarlierWorkbook, export: Export) -> str:
    if not earlier.period:
        return "whose data have no dates"
    first, last = earlier.period
    months = round(((export.period[1] if export.period else date.today()) - last).days / _DAYS_A_MONTH)
    when = "this export ends" if export.period else "today"
    age = f"{counted(months, 'month')} before {when}" if months > 0 else "which is no older than this export"
    return f"whose data run from {first} to {last}, {age}"


def _details(draft: Draft, earlier: EarlierWorkbook) -> list[str]:
    """Carry every input and table of the method that this year lacks. Return what they are, in words."""
    held = {f"{block}.{name}" for block, each in draft.data.items() if isinstance(each, dict) for name in each}
    held -= {"method.basis", "method.parameter"} - draft.given  # The import only guessed these.
    held |= {key for keys in _ALTERNATIVES if keys & held for key in keys}
    held |= {*_CARRIED_APART} if _is_near(draft, earlier) or draft.level is None else {*_CARRIED_APART, "method.level"}
    words = []
    for block, entries in earlier.data.items():
        for name, entry in entries.items():
            if (key := f"{block}.{name}") not in held and (own := _converted(draft, earlier, key, entry)) is not None:
                draft.put(key, own)
                words.append(_WORDS.get(key) or _WORDS.get(block, "the specification"))
    return words


def _converted(draft: Draft, earlier: EarlierWorkbook, key: str, entry: Any) -> Any:
    """An input or a table in this year's units, or None if it cannot be put in them."""
    if isinstance(entry, list):
        rows = [{name: _converted(draft, earlier, f"{key}.{name}", v) for name, v in row.items()} for row in entry]
        return None if any(None in row.values() for row in rows) else rows
    unit, basis = draft.template.layout.inputs[key].unit, earlier.data["method"].get("basis")
    if unit == BASIS_UNITS and "method.basis" in draft.given and basis != draft.get("method.basis"):
        draft.remarks.append(f"{earlier.name}: its further components were not carried, being on another basis.")
        return None
    if isinstance(entry, str) or not (unit == UNITS or (unit == BASIS_UNITS and basis == "absolute")):
        return entry
    if (factor := draft.factor_from(earlier.units)) is None:
        draft.remarks.append(
            f"{earlier.name} is in {earlier.units}, which cannot be converted to this year's {draft.units}, so none of "
            "its amounts was carried."
        )
    return None if factor is None else scaled(entry, factor)


def _routes(draft: Draft, earlier: EarlierWorkbook) -> Iterator[str]:
    """A route stays until someone changes it, but a validation gives way to routine results (Blue Book A7.2)."""
    for key in _ROUTES:
        route = earlier.data["method"].get(key.removeprefix("method."))
        if key in draft.given or not route:
            continue
        if route == "validation" and draft.get(CONTROLS) and not draft.estimate.of("N.batches"):
            draft.remarks.append(
                f"{draft.title}: precision came from the validation in {earlier.name}, and now comes from this year's "
                "controls. Check its stage."
            )
            continue
        draft.put(key, route)
        draft.routes_from[key.removeprefix("method.")] = earlier.name
        yield "the routes"


def _certificates(draft: Draft, earlier: EarlierWorkbook) -> Iterator[str]:
    rows = _converted(draft, earlier, MATERIALS, earlier.data.get("M", {}).get("materials", [])) or []
    if earlier.control_is_crm and rows and (control := draft.control_as_material()):
        draft.materials.append(control)
    factor = draft.factor_from(earlier.units) or 1
    means = [mean and mean * factor for mean in (*earlier.means, *[None] * len(rows))]
    for material in draft.materials:
        if material.certificate.keys() >= {*CERTIFICATE} or not rows:
            continue
        alone = len(draft.materials) == len(rows) == 1
        same = [row for row, mean in zip(rows, means, strict=False) if _is_same_lot(material, row, mean, alone=alone)]
        if len(same) != 1:
            if not material.certificate.keys() >= {"certified", "half_width"}:
                had = listed(quoted(row["name"]) if "name" in row else "a CRM with no name" for row in rows if row)
                draft.remarks.append(
                    f"{draft.determinand}: {material.words} is not known to be the lot in {earlier.name} ({had}), so "
                    "no certificate was carried. Give its own in the methods table."
                )
            continue
        if "half_width" in material.certificate and not is_same(
            material.certificate["half_width"], same[0].get("half_width", 0)
        ):
            continue  # Another ± may have another divisor.
        if lacking := {key: same[0][key] for key in CERTIFICATE if key in same[0] and key not in material.certificate}:
            material.certificate |= lacking
            caution = "" if material.lot else " (no lot is named: check that it has not changed)"
            yield f"the certificate of {material.words}{caution}"
            if not material.lot:
                material.carried_name = same[0].get("name", "")


def _is_same_lot(material: Material, row: Mapping[str, Any], mean: float | None, *, alone: bool) -> bool:
    """Whether a material is the one in a row of last year's block M, on which the results had this `mean`.

    A lot that is named must be named there too. Where none is named, the material must be the same, and either
    its certified value is given and is the same, or its results have not moved.
    """
    certified, was = material.certificate.get("certified"), row.get("certified")
    if certified is not None and was is not None and not is_same(certified, was):
        return False
    name, lot, earlier = name_parts(material.name), name_parts(material.lot), name_parts(str(row.get("name", "")))
    if lot:
        return earlier in (name + lot, lot + name, lot) or (not name and earlier[-len(lot) :] == lot)
    if certified is not None and was is not None:
        return earlier[: len(name)] == name or not earlier
    is_named_alike = earlier == name if name and earlier else alone
    now, before = mean_of(material.series), mean or was
    return is_named_alike and bool(now and before and abs(now - before) <= _SAME_LOT * abs(before))


def _rounds(draft: Draft, earlier: EarlierWorkbook, export: Export) -> Iterator[str]:
    """Add the newest of last year's rounds, until there are as many on different days as are needed (A7.3)."""
    rounds = draft.get(ROUNDS) or []
    older = _converted(draft, earlier, ROUNDS, earlier.data.get("G", {}).get("rounds", [])) or []
    if len(kinds := {row["consensus"] for row in older if "consensus" in row}) == 1:
        for row in rounds:
            if "u_assigned" not in row:
                row.setdefault("consensus", *kinds)

    def identity(row: Mapping[str, Any]) -> object:
        return row.get("date"), row.get("assigned"), row.get("result")

    kept: list[Mapping[str, Any]] = []
    known = {*map(identity, rounds)}
    begins = export.period[0].isoformat() if rounds and export.period else "9"  # From then on, it has them all.
    older = sorted((row for row in older if row.get("date", "") < begins), key=lambda row: row.get("date", ""))
    for row in reversed(older):
        days = {each.get("date", place) for place, each in enumerate((*kept, *rounds)) if "excluded" not in each}
        if len(days) < draft.template.revision.rules.minimum_bias and identity(row) not in known:
            kept.insert(0, row)
    if kept:
        draft.put(ROUNDS, [*kept, *rounds])
        days = {row["date"] for row in kept if "date" in row}
        dated = f" of {' to '.join(dict.fromkeys((min(days), max(days))))}" if days else ""
        yield f"{counted(len(kept), 'proficiency round')}{dated} (this year has {len(rounds)})"
