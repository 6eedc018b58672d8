"""From one determinand's results to the rows of each block."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from uombb.qc_import.conversion import Converter, is_recovery
from uombb.qc_import.levels import grouped
from uombb.qc_import.results import Reading, Result
from uombb.qc_import.roles import REPLICATES
from uombb.tabular.text import fold, quoted

MOST_REPLICATES = 5
_CONSENSUS = {"robust": "robust", "robustmean": "robust", "median": "robust", "mean": "mean", "arithmeticmean": "mean"}
_LONGEST_REASON = 250
_LONGEST_BATCH = timedelta(days=3)


class Entry(NamedTuple):
    """One row of a block, as a data document spells it, and the results that it is made from."""

    row: dict[str, Any]
    results: Sequence[Result]


def leave(results: Sequence[Result], reason: str) -> None:
    for result in results:
        result.reason = reason


def _occasion(result: Result) -> tuple[str, str, date | None, str]:
    """What a routine result shares with its duplicate or its spike."""
    day = result.moment and result.moment.date()
    return fold(result.sample), fold(result.label("batch")), day, fold(result.label("fraction"))


def _batch_names(results: Sequence[Result]) -> list[str]:
    """Each result's batch. Names that recur, as Run 1 does each day, would join batches, and are left out."""
    names = [each.label("batch") for each in results]
    first: dict[str, datetime] = {}
    for name, each in zip(names, results, strict=True):
        if name and each.moment and abs(each.moment - first.setdefault(name, each.moment)) > _LONGEST_BATCH:
            return [""] * len(names)
    return [name[:_LONGEST_REASON] for name in names]


def _figure(result: Result, role: str) -> float | None:
    reading = result.other(role)
    return reading.value if reading else None


@dataclass(frozen=True)
class Rows:
    """Makes rows in one determinand's units. `samples` are routine results, which may be a QC result's partner."""

    converter: Converter
    samples: Sequence[Result]
    spiked_blanks: bool

    def _entry(self, results: Sequence[Result], readings: dict[str, Reading | None], **others: object) -> Entry:
        """A reading that is not a number excludes the row, with its text as the reason."""
        row: dict[str, Any] = {"date": results[0].moment and results[0].moment.date().isoformat(), **others}
        reasons = [result.exclusion for result in results]
        for key, reading in readings.items():
            row[key] = self.converter.value(reading)
            if reading and row[key] is None:
                reasons.append(self.converter.text(reading))
        row["excluded"] = "; ".join(dict.fromkeys(filter(None, reasons)))[:_LONGEST_REASON]
        return Entry({key: value for key, value in row.items() if value is not None and value != ""}, results)

    def controls(self, results: Sequence[Result]) -> Iterator[Entry]:
        for each, batch in zip(results, _batch_names(results), strict=True):
            analyst, instrument = each.label("analyst"), each.label("instrument")
            yield self._entry((each,), {"result": each.reading}, batch=batch, analyst=analyst, instrument=instrument)

    def reference_material(self, results: Sequence[Result]) -> Iterator[Entry]:
        for each, batch in zip(results, _batch_names(results), strict=True):
            yield self._entry((each,), {"result": each.reading}, batch=batch)

    def duplicates(self, results: Sequence[Result]) -> Iterator[Entry]:
        """Replicates stand side by side in one row, or in rows with the same sample, batch and day."""
        if second_in_reference(results):
            yield from (self._entry((each,), {"x1": each.reading, "x2": each.other("reference")}) for each in results)
            return
        originals = grouped((each for each in self.samples if each.label("sample")), _occasion)
        apart = grouped((each for each in results if len(_replicates(each)) == 1), _occasion)
        for each in results:
            if len(_replicates(each)) > 1:
                yield self._replicate_entry((each,))
        for occasion, group in apart.items():
            whole = [*originals.get(occasion, ()), *group]
            if len(whole) == 1 and (source := whole[0].other("unspiked")):
                yield self._entry(whole, {"x1": source, "x2": whole[0].reading})
            elif len(whole) == 1:
                leave(group, "a duplicate with no partner (--column duplicate=HEADING names a second result)")
            elif len(whole) > (MOST_REPLICATES if occasion[0] else 2) or not any(occasion[:3]):
                leave(group, "duplicates that cannot be paired (--column sample=HEADING names their samples)")
            else:
                yield self._replicate_entry(whole)

    def _replicate_entry(self, results: Sequence[Result]) -> Entry:
        readings = [reading for each in results for reading in _replicates(each)]
        return self._entry(results, {f"x{place}": reading for place, reading in enumerate(readings, 1)})

    def batches(self, results: Sequence[Result]) -> Iterator[Entry]:
        """Block N has no dates and no exclusions, so what cannot be used is listed."""
        for each in results:
            if reason := self._replicate_entry((each,)).row.get("excluded"):
                each.reason = f"{quoted(reason)} in a validation batch, where a row cannot be excluded"
        usable = (each for each in results if not each.reason)
        for group in grouped(usable, lambda each: each if len(_replicates(each)) > 1 else _occasion(each)[1:]).values():
            entry = self._replicate_entry(group)
            entry.row.pop("date", None)
            if 2 <= len(entry.row) <= MOST_REPLICATES:
                yield entry
            else:
                leave(group, f"a validation batch needs from 2 to {MOST_REPLICATES} results")

    def spikes(self, results: Sequence[Result]) -> Iterator[Entry]:
        originals = grouped((each for each in self.samples if each.label("sample")), _occasion)
        for each in results:
            partners = [] if each.other("unspiked") else originals.get(_occasion(each), [])
            partners = partners if len(partners) == 1 else []
            unspiked = partners[0].reading if partners else each.other("unspiked")
            added = each.other("added")
            if self.spiked_blanks and not unspiked:
                unspiked, added = Reading(0.0, self.converter.units, "0"), added or each.other("reference")
            if unspiked and added and (self.converter[each.reading.unit] or not is_recovery(each)):
                yield self._entry((each, *partners), {"unspiked": unspiked, "spiked": each.reading, "added": added})
            elif recovery := each.reading if is_recovery(each) else each.other("recovery"):
                unread = {"recovery_pct": recovery} if recovery.value is None else {}
                yield self._entry((each,), {**unread}, recovery_pct=recovery.value)
            else:
                each.reason = "a spike needs its recovery, or both the unspiked result and the amount added"

    def proficiency(self, results: Sequence[Result]) -> Iterator[Entry]:
        for each in results:
            if not each.other("reference"):
                each.reason = "a PT result needs its assigned value (--column reference=HEADING)"
                continue
            yield self._entry(
                (each,),
                {"assigned": each.other("reference"), "result": each.reading},
                sample=each.label("sample") or each.label("material"),
                u_assigned=self.converter.value(each.other("u_assigned")),
                sr_pct=_figure(each, "sr_pct"),
                participants=_figure(each, "participants"),
                consensus=_CONSENSUS.get(fold(each.label("consensus"))),
            )

    def certificate(self, results: Sequence[Result], label: str) -> dict[str, Any]:
        """A material's row in block M. A figure on which its results disagree is left for the laboratory to type."""
        names = dict.fromkeys(each.label(role) for role in ("material", "lot") for each in results)
        found: dict[str, set[object]] = {
            "name": {", ".join(filter(None, names))[:_LONGEST_REASON] or label or None},
            "certified": {self.converter.value(each.other("reference")) for each in results},
            "half_width": {self.converter.value(each.other("half_width")) for each in results},
            "divisor": {_figure(each, "divisor") for each in results},
        }
        stated = {key: [each for each in values if each is not None] for key, values in found.items()}
        return {key: values[0] for key, values in stated.items() if len(values) == 1}


def second_in_reference(duplicates: Sequence[Result]) -> bool:
    """Whether each duplicate of an unnamed sample has its other result as its reference value, as WQX templates do."""
    if any(each.label("sample") or each.other("duplicate") or not each.other("reference") for each in duplicates):
        return False
    return len({each.other("reference") for each in duplicates}) > max(1, len(duplicates) / 4)


def _replicates(result: Result) -> list[Reading]:
    return [result.reading, *filter(None, map(result.other, REPLICATES))]
