"""Completing each workbook from the rows of the methods table that serve it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from enum import IntEnum
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from uombb.common.errors import UombbError
from uombb.common.wording import counted
from uombb.tabular.text import fold, quoted
from uombb.tabular.units import PER_CENT
from uombb.tracing.export import CONTROLS, Export
from uombb.tracing.rounding import is_same
from uombb.year.columns import CERTIFICATE, MATERIALS, ROUNDS, Column, columns_of
from uombb.year.draft import Draft, Material, name_parts, scaled
from uombb.year.reading import Amount, Entry, MethodRow, MethodsTable

EVERY = "*"

_EVERY_WORDS = {*map(fold, (EVERY, "all", "all determinands", "every determinand", "default"))}
_BETWEEN_NAMES = re.compile(r" ?[;|] ?|, ")
_LOW_LEVEL = ("loq_sd", "loq_df")
_SPIKE = ("H.", "K.")


class Reach(IntEnum):
    """How closely a row names a determinand. The closer row outranks the other, cell by cell."""

    EVERY = 0
    PATTERN = 1
    SUITE = 2
    OWN = 3
    CONTROL = 4


class _Serving(NamedTuple):
    row: MethodRow
    reach: Reach

    @property
    def rank(self) -> tuple[Reach, bool]:
        return self.reach, self.row.outranks


def apply_methods(table: MethodsTable, export: Export, drafts: Sequence[Draft]) -> list[str]:
    """Complete the drafts from the table. Return the remarks on rows that match nothing."""
    remarks = [*table.remarks]
    serving: list[list[_Serving]] = [[] for _ in drafts]
    suites: dict[str, set[int]] = defaultdict(set)
    for row in table.rows:
        if row.text("suite") and row.text("determinand"):
            suites[fold(row.text("suite"))] |= {*_served(row, export, drafts, {}, [])[0]}
    for row in table.rows:
        places, reach = _served(row, export, drafts, suites, remarks)
        if control := row.text("control"):
            named = [place for place in places if drafts[place].is_control_named(control)]
            if places and not named:
                remarks.append(f"{row.place}: the export has no control {quoted(control)} for it, so it was not used.")
            places, reach = named, Reach.CONTROL if reach == Reach.OWN else reach
        for place in places:
            serving[place].append(_Serving(row, reach))
    for draft, rows in zip(drafts, serving, strict=True):
        if rows:
            _complete(draft, sorted(rows, key=lambda each: each.rank, reverse=True))
    return remarks


def _served(
    row: MethodRow, export: Export, drafts: Sequence[Draft], suites: Mapping[str, set[int]], remarks: list[str]
) -> tuple[list[int], Reach]:
    """The places of the drafts that a row serves."""
    name, find = row.text("determinand") or row.text("suite"), export.determinands.find
    if not any(mark in name for mark in "*?") and (own := find(name)):
        return own, Reach.OWN
    if fold(name) in _EVERY_WORDS:
        return [*range(len(drafts))], Reach.EVERY
    matching = [
        place
        for place, draft in enumerate(drafts)
        if fnmatchcase(fold(draft.determinand), fold(name).replace("[", "[[]"))
        or fold(name) in map(fold, draft.estimate.labels)
    ]
    if members := suites.get(fold(name)):
        return sorted({*members, *matching}), Reach.SUITE
    if matching:
        return matching, Reach.PATTERN
    parts = {part: find(part) for part in _BETWEEN_NAMES.split(name) if part}
    is_list = any(parts.values()) and (all(parts.values()) or ";" in name or sum(map(bool, parts.values())) > 1)
    known = [draft.determinand for draft in drafts]
    for missing in [part for part, places in parts.items() if not places] if is_list else [name]:
        if export.was_not_asked_for(missing):
            continue
        closest = "".join(f" The nearest is {quoted(each)}." for each in get_close_matches(missing, known, 1))
        remarks.append(f"{row.place}: {quoted(missing)} matches no determinand or suite of the export.{closest}")
    return sorted({place for places in parts.values() for place in places}) if is_list else [], Reach.SUITE


def _chosen(draft: Draft, rows: Iterable[_Serving], keys: Iterable[str]) -> Iterator[tuple[str, Entry, MethodRow]]:
    """Each column's entry, from the closest row that has one. Rows that are equally close must agree."""
    rows = list(rows)
    for key in keys:
        if not (giving := [each for each in rows if key in each.row.entries]):
            continue
        first, *others = giving
        for other in others:
            if other.rank == first.rank and other.row.entries[key] != first.row.entries[key]:
                raise UombbError(
                    f"{first.row.place} and {other.row.place} give {draft.title} different values of '{key}'. "
                    "Keep one. If they are for different controls or CRMs, name those under 'control' or 'material'."
                )
        yield key, first.row.entries[key], first.row


def _complete(draft: Draft, rows: Sequence[_Serving]) -> None:
    columns = columns_of(draft.template)
    keys = [key for key, column in columns.items() if column.field and not column.field.startswith(MATERIALS)]
    chosen = {key: (entry, row) for key, entry, row in _chosen(draft, rows, keys)}
    if draft.lacking_for("recovery"):  # A shared row's figures for the spike would print blocks that it does not use.
        own = {key for each in rows if each.reach >= Reach.OWN for key in each.row.entries}
        chosen = {key: each for key, each in chosen.items() if key in own or not columns[key].field.startswith(_SPIKE)}
    units, row = chosen.pop("units", ("", None))
    if "parameter" in chosen:
        _set(draft, columns["parameter"], *chosen.pop("parameter"), "")
    if row:
        _take_units(draft, str(units), row)
    for key, (entry, row) in chosen.items():
        _set(draft, columns[key], entry, row, str(units))
    _certificates(draft, [each for each in rows if each.row.entries.keys() & {*CERTIFICATE}], str(units))
    for key in ("precision_route", "bias_route"):
        if key in chosen:
            draft.routes_from[key] = chosen[key][1].place


def _take_units(draft: Draft, units: str, row: MethodRow) -> None:
    """The results stay in the export's units, and the table's amounts are converted to those."""
    exported = draft.estimate.workbook.units
    if not exported:
        draft.put("method.units", units)
        draft.given.add("method.units")
    elif (factor := draft.factor_from(units)) is None:
        draft.remarks.append(
            f"{row.place}: the units {quoted(units)} contradict the export, which has {draft.determinand} in "
            f"{exported}. No amount in those units was used."
        )
    elif factor != 1:
        draft.remarks.append(
            f"{row.place}: the units are {units}, but the export has {draft.determinand} in {exported}. The table's "
            f"amounts were converted to {exported}."
        )


def _in_own_units(draft: Draft, entry: Entry, row: MethodRow, units: str) -> Any:
    """An entry as the workbook takes it, or None for an amount that cannot be converted."""
    if not isinstance(entry, Amount):
        return entry
    stated = entry.unit or row.text("units") or units
    if (factor := draft.factor_from(stated)) is not None:
        return scaled(entry.number, factor)
    if stated != units:
        draft.remarks.append(
            f"{row.place}: {entry.number:g} {stated} cannot be converted to the {draft.units} of {draft.determinand}, "
            "and was not used."
        )
    return None


def _set(draft: Draft, column: Column, entry: Entry, row: MethodRow, units: str) -> None:
    if (value := _in_own_units(draft, entry, row, units)) is None:
        return
    if column.field.startswith(f"{ROUNDS}."):
        _fill_rounds(draft, column.item.key, value)
    elif column.key in _LOW_LEVEL and draft.get("N.low_batches"):
        if column.key == _LOW_LEVEL[0]:
            draft.remarks.append(
                f"{row.place}: loq_sd was not used for {draft.determinand}, since the export has its low-level batches."
            )
    else:
        if contradiction := _contradiction(draft, column.key, value):
            draft.remarks.append(f"{row.place}: {contradiction} The table was followed.")
        draft.put(column.field, value)
        draft.given.add(column.field)


def _contradiction(draft: Draft, key: str, value: Any) -> str:
    matched = draft.estimate.workbook.parameter
    if key == "parameter" and matched and value != matched:
        return f"the parameter is {quoted(value)}, but the export's {draft.determinand} is {quoted(matched)}."
    if key in ("data_from", "data_to"):
        days = [day.isoformat() for day in draft.days_of(CONTROLS, "C.replicates")]
        if outside := sum(day < value if key == "data_from" else day > value for day in days):
            side = "before" if key == "data_from" else "after"
            return f"{key} is {value}, but the export has {counted(outside, 'result')} of {draft.title} {side} that."
    return ""


def _fill_rounds(draft: Draft, key: str, value: object) -> None:
    """A round has either the organiser's standard uncertainty, or the spread between laboratories."""
    for each in draft.get(ROUNDS) or ():
        if "u_assigned" not in each and not (key == "u_assigned" and each.keys() & {"sr_pct", "participants"}):
            each.setdefault(key, value)


def _certificates(draft: Draft, rows: Sequence[_Serving], units: str) -> None:
    control = draft.control_as_material()
    if control and any(_is_for_control(draft, control, each.row, units) for each in rows):
        draft.materials.append(control)
        draft.notes.append("The control is also the CRM, so block D1 reads block L.")
    serving: list[list[_Serving]] = [[] for _ in draft.materials]
    for each in rows:
        places = _materials_for(draft, each.row, units)
        for place in places:
            serving[place].append(each)
        if not places and each.reach >= Reach.OWN and each.row.entries.keys() & {"certified", "half_width"}:
            draft.remarks.append(f"{each.row.place}: the certificate was not used. {_why_unmatched(draft, each.row)}")
    for material, its_rows in zip(draft.materials, serving, strict=True):
        _certify(draft, material, its_rows, units)


def _parts(row: MethodRow) -> list[str]:
    return name_parts(f"{row.text('material')} {row.text('lot')}")


def _gives_value(draft: Draft, row: MethodRow, material: Material, units: str) -> bool:
    certified, exported = row.entries.get("certified"), material.certificate.get("certified")
    if not isinstance(certified, Amount) or exported is None:
        return False
    return is_same(certified.number * (draft.factor_from(certified.unit or row.text("units") or units) or 0), exported)


def _is_for_control(draft: Draft, control: Material, row: MethodRow, units: str) -> bool:
    """That the control is the CRM must be shown: by its name, by its certified value, or in so many words."""
    if _parts(row)[:1] == ["control"] and len(name_parts(row.text("material"))) == 1:
        return True
    if _parts(row) and control.title:
        return _parts(row) in (name_parts(control.title), name_parts(control.name))
    return _gives_value(draft, row, control, units)


def _materials_for(draft: Draft, row: MethodRow, units: str) -> list[int]:
    """The places of the materials that a row's certificate is for. One certificate never serves two lots."""
    name, lot = name_parts(row.text("material")), name_parts(row.text("lot"))

    def fits(each: Material) -> bool:
        if each.is_control:
            return _is_for_control(draft, each, row, units) or not row.entries.keys() & {"material", "certified"}
        own_name, own_lot = name_parts(each.name), name_parts(each.lot)
        if name + lot == own_name + own_lot:
            return True
        if own_lot and not own_name and name and not lot:
            # The export names only the lot, so what the row calls the material may be a lot, or end in one.
            is_a_lot = "lot" in row.text("material").lower() or name[0] == own_lot[0] or name[0].isdigit()
            return name[-len(own_lot) :] == own_lot or not is_a_lot
        return all(given == own or not (given and own) for given, own in ((name, own_name), (lot, own_lot)))

    places = [place for place, each in enumerate(draft.materials) if fits(each)]
    if len(places) > 1 and row.entries.keys() & {"certified", "half_width"}:
        places = [place for place in places if _gives_value(draft, row, draft.materials[place], units)]
        return places if len(places) == 1 else []
    return places


def _why_unmatched(draft: Draft, row: MethodRow) -> str:
    if not draft.materials:
        return (
            f"The export has no CRM results for {draft.determinand}. If its control is the CRM, put 'control' under "
            "'material'."
        )
    has = " and ".join(each.words for each in draft.materials)
    named = ", ".join(filter(None, (row.text("material"), row.text("lot"))))
    return (
        f"It is for {quoted(named) if named else 'no one material'}, and the export has {draft.determinand} on {has}. "
        "Give each lot a row, with its material and its lot."
    )


def _certify(draft: Draft, material: Material, rows: Sequence[_Serving], units: str) -> None:
    """A row whose certified value is not the export's is for another lot, so nothing is taken from it."""
    exported = dict(material.certificate)
    usable = []
    for each in rows:
        if "certified" in exported.keys() & each.row.entries and not _gives_value(draft, each.row, material, units):
            value = _in_own_units(draft, each.row.entries["certified"], each.row, units)
            if value is not None:
                draft.remarks.append(
                    f"{each.row.place}: the certified value {value:.15g} contradicts the export, which has "
                    f"{exported['certified']:.15g} for {draft.determinand} on {material.words}. It may be another "
                    "lot's, so the row's certificate was not used."
                )
        else:
            usable.append(each)
    for key, entry, row in _chosen(draft, usable, CERTIFICATE):
        if isinstance(entry, Amount) and entry.unit == PER_CENT:
            certified = material.certificate.get("certified")
            value = certified and scaled(abs(certified), entry.number / 100)
        else:
            value = _in_own_units(draft, entry, row, units)
        if key in exported and value is not None and not is_same(value, exported[key]):
            draft.remarks.append(
                f"{row.place}: {key} is {value:.15g}, which contradicts the export's {exported[key]:.15g} for "
                f"{draft.determinand} on {material.words}. The export's was used."
            )
        elif value is not None:
            material.certificate.setdefault(key, value)
            if fold(row.text("material")) != "control":
                material.name = material.name or row.text("material")
            material.lot = material.lot or ("" if _parts(row) == name_parts(material.name) else row.text("lot"))
