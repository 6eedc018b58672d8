"""One determinand's workbooks: its parameter, its units, its blocks and the routes that those allow."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import Any

from uombb.common.errors import UombbError
from uombb.common.wording import counted
from uombb.model.template import Template
from uombb.qc_import.blocks import Entry, Rows, leave, second_in_reference
from uombb.qc_import.clusters import clusters_in
from uombb.qc_import.conversion import convert
from uombb.qc_import.draft import Draft
from uombb.qc_import.headings import option
from uombb.qc_import.levels import MOST_MATERIALS, Materials, by_material, grouped
from uombb.qc_import.names import element_of
from uombb.qc_import.parameters import alternatives, parameter_named
from uombb.qc_import.plan import PlannedWorkbook
from uombb.qc_import.profile import Profile
from uombb.qc_import.results import Result
from uombb.qc_import.summary import Assumed, ImportedWorkbook
from uombb.reference.statistics import pooled_sd
from uombb.reference.units import conversion
from uombb.standards.revision import Limit
from uombb.tabular.text import fold, quoted
from uombb.tabular.units import PER_CENT, PH_UNITS, spell_unit

_WIDE_SPREAD_PCT = 25
_SPREAD_OF_SAMPLES_PCT, _FEWEST_SAMPLES = 50, 4
"""Results under so many names that vary by this much are of routine samples, even if they fall into clusters."""

# Where several blocks have data, the first one's route is taken.
_PRECISION_ROUTES = {"L.results": "matrix_control", "N.batches": "validation"}
_BIAS_ROUTES = {
    "D1.results": "one_crm",
    "D2.materials": "several_crms",
    "F.experiments": "recovery",
    "G.rounds": "proficiency",
}


class Determinand:
    """The results under one name, in whatever case and spacing."""

    def __init__(self, results: Sequence[Result], profile: Profile, template: Template, *, capped: bool) -> None:
        self._profile, self._template, self._capped, self._results = profile, template, capped, results
        results = [each for each in results if not each.reason]
        spellings = Counter(result.determinand for result in results)
        self.name = max(spellings, key=spellings.__getitem__)
        self._given = profile.method_of(self.name)
        self._notes = [f"Also spelt {quoted(other)}." for other in spellings if other != self.name]
        if "units" not in self._given:
            self._notes += _controls_as_recoveries(results)
            results = [each for each in results if not each.reason]
        limit = self._named_limit()
        self._converter, notes = convert(results, spell_unit(str(self._given.get("units", ""))), limit)
        self._notes += notes
        self._limit = limit if limit is None or "parameter" in self._given else self._checked(limit)
        self._types = grouped((each for each in results if not each.reason), lambda each: each.type)
        samples = self._types.get("sample", [])
        leave(samples, "a routine sample, with no duplicate or spike to pair with")
        self._rows = Rows(self._converter, samples, profile.spiked_blanks)

    def _named_limit(self) -> Limit | None:
        revision = self._template.revision
        if "parameter" in self._given:
            return revision.limit(str(self._given["parameter"]).strip())
        return parameter_named(element_of(self.name) or self.name, revision)

    def _checked(self, limit: Limit) -> Limit | None:
        """A name matches only in units that the regulations' can be converted to. What is assumed is said."""
        units = self._converter.units
        if units and conversion(limit.unit, units, limit.species) is None:
            self._notes.append(f"Not matched to {limit.parameter}, whose {limit.unit} cannot be converted to {units}.")
            return None
        if not units and limit.lowest is None:
            self._notes.append(
                Assumed(f"No units are given, so the workbook takes the regulations' {limit.unit}. Check that.")
            )
        elif (
            limit.species
            and f" {limit.species}/" in limit.unit
            and fold(limit.species) not in fold(self.name)
            and conversion(units, "mg/l") is not None
        ):
            self._notes.append(Assumed(f"Taken to be expressed as {limit.species}, as in the regulations."))
        for other in alternatives(self.name, limit, self._template.revision):
            self._notes.append(Assumed(f"Taken to be {limit.parameter}. The start sheet also offers {other}."))
        return limit

    def _materials(self, kind: str) -> Materials:
        results = [*self._types.get(kind, [])]
        if self._profile.pool and kind == "crm":
            certified = grouped(results, lambda each: self._converter.value(each.other("reference")))
            return Materials(
                {"" if value is None else f"{value:.15g}": group for value, group in certified.items()}, []
            )
        if self._profile.pool or not results:
            return Materials({"": results}, [])
        materials = by_material(results, self._converter)
        if self._capped and len(materials.groups) > MOST_MATERIALS:
            raise UombbError(
                f"{self.name} has results on {len(materials.groups):,} different materials, such as "
                f"{' and '.join(map(quoted, list(materials.groups)[:2]))}. Choose some with --keep, --from or --to, "
                "or add --pool if they are all one."
            )
        return materials

    def _are_routine_samples(self, results: Sequence[Result]) -> bool:
        """Whether rows that were taken for controls only because nothing gave their type are too unlike to be."""
        if self._profile.pool or not results or not all(each.origin.types.is_guessed for each in results):
            return False
        values = [value for each in results if (value := self._converter.value(each.reading)) is not None]
        names = {each.label("sample") for each in results}
        if len(names) < _FEWEST_SAMPLES or (spread := _spread_pct(values)) <= _WIDE_SPREAD_PCT:
            return False
        return spread > _SPREAD_OF_SAMPLES_PCT or not clusters_in(values)

    def workbooks(self) -> Iterator[PlannedWorkbook]:
        """One workbook, or one for each control where there are several. They share the other blocks."""
        controls, notes = self._materials("control")
        for level, results in controls.items():
            if self._are_routine_samples(results):
                leave(results, "one of many samples, with nothing to say which is a control (--type names it)")
                results.clear()
            name = f"{self.name}, {level}" if level else self.name
            draft = Draft(name, self._template, self._profile.latest, self._capped)
            draft.notes += (*self._notes, *notes)
            if len(controls) > 1:
                draft.notes.append(f"One of {len(controls)} controls, which are kept apart (--pool joins them).")
            self._fill_controls(draft, results)
            self._fill_duplicates(draft)
            self._fill_materials(draft)
            draft.fill("F.experiments", self._rows.spikes(self._types.get("spike", [])))
            draft.fill("G.rounds", self._rows.proficiency(self._types.get("pt", [])))
            self._fill_validation(draft, "validation", "N.batches")
            self._fill_validation(draft, "validation_low", "N.low_batches")
            if draft.filled:
                data = {"kind": self._template.layout.kind, "method": self._method(draft, results), **draft.blocks}
                workbook = ImportedWorkbook("", self.name, level, tuple(draft.filled), tuple(draft.notes), data)
                yield PlannedWorkbook(workbook, draft.entries, self._results, self._converter)

    def _fill_controls(self, draft: Draft, results: Sequence[Result]) -> None:
        rows = [entry.row for entry in draft.fill("L.results", self._rows.controls(results))]
        if undated := sum("date" not in row for row in rows):
            draft.notes.append(f"{counted(undated, 'control result')} without a date, in the export's order.")
        draft.notes += _doubts(rows, "control")
        if any(each.label("batch") for each in results) and not any("batch" in row for row in rows):
            draft.notes.append("The batches' names come round again on other days, so the dates stand for them.")
        if any(each.other("duplicate") for each in results):
            draft.notes.append("Block L takes each control's first result, and not its duplicate.")
        has_nominal = any("reference" in series.roles for series in {each.series for each in results})
        if rows and has_nominal and (nominal := self._rows.certificate(results, "").get("certified")) is not None:
            draft.blocks["chart"] = {"nominal": nominal}

    def _fill_duplicates(self, draft: Draft) -> None:
        results = self._types.get("duplicate", [])
        entries = draft.fill("C.replicates", self._rows.duplicates(results))
        if entries and second_in_reference(results):
            draft.notes.append(Assumed("Each duplicate's reference value was taken to be its second result."))
        elif any(entry.results[1:] and not entry.results[0].sample for entry in entries):
            draft.notes.append(Assumed("Two duplicates of one day and batch were taken to be of one sample."))

    def _fill_materials(self, draft: Draft) -> None:
        groups, notes = self._materials("crm")
        materials = {label: results for label, results in groups.items() if results}
        draft.notes += notes
        if len(materials) == 1:
            entries = draft.fill("D1.results", self._rows.reference_material(*materials.values()))
            draft.notes += _doubts([entry.row for entry in entries], "CRM")
        elif materials:
            materials = self._fill_means(draft, materials)
        certificates = [self._rows.certificate(results, label) for label, results in materials.items()]
        if any(certificates):
            draft.blocks["M"] = {"materials": certificates}
        if certificates:
            draft.entries["M.materials"] = [*map(Entry, certificates, materials.values())]

    def _fill_means(self, draft: Draft, materials: dict[str, list[Result]]) -> dict[str, list[Result]]:
        """Block D2 holds each material's mean, so what cannot be averaged is listed. Returns the materials taken."""
        taken, means = {}, []
        for label, results in materials.items():
            entries = list(self._rows.reference_material(results))
            for entry in entries:
                if reason := entry.row.get("excluded"):
                    leave(entry.results, f"{quoted(reason)} on one of several CRMs, of which only means are entered")
            if usable := [entry for entry in entries if "excluded" not in entry.row]:
                row = {"mean": fmean(entry.row["result"] for entry in usable), "n": len(usable)}
                means.append(Entry(row, [entry.results[0] for entry in usable]))
                taken[label] = results
        if means:
            draft.put("D2.materials", means)
        return taken

    def _fill_validation(self, draft: Draft, kind: str, table: str) -> None:
        first, *others = (materials := self._materials(kind).groups)
        if others and self._capped:
            raise UombbError(
                f"{self.name} has validation results on {quoted(first)} and on {quoted(others[0])}, which are never "
                "pooled unasked. Choose one with --keep, send the low one to its place, as in "
                f"{option('type', 'validation_low', first)}, or add --pool."
            )
        draft.fill(table, (entry for results in materials.values() for entry in self._rows.batches(results)))

    def _method(self, draft: Draft, controls: Sequence[Result]) -> dict[str, Any]:
        """The method's details, with the routes that have data. Block A or B is pointed at block L."""
        is_ph = self._converter.units == PH_UNITS or bool(self._limit and self._limit.lowest is not None)
        precision = [route for table, route in _PRECISION_ROUTES.items() if draft.has_usable(table)]
        if precision[:1] == ["matrix_control"] and all("synthetic" in fold(each.label("type")) for each in controls):
            precision[0] = "synthetic_control"
        bias = [route for table, route in _BIAS_ROUTES.items() if draft.has_usable(table)]
        method = {
            "determinand": self.name,
            "parameter": self._limit and self._limit.parameter,
            "basis": "absolute" if is_ph else "relative",
            "precision_route": next(iter(precision), None),
            "bias_route": next(iter(bias), None),
            **self._given,
            "units": self._converter.units or (PH_UNITS if is_ph else None),
        }
        if len(bias) > 1 and "bias_route" not in self._given:
            draft.notes.append(f"There are also data for another bias route: {', '.join(bias[1:]).replace('_', ' ')}.")
        if draft.has_usable("L.results"):
            draft.blocks["B" if "synthetic" in fold(str(method["precision_route"])) else "A"] = {"source": "L"}
        return {key: value for key, value in method.items() if value is not None and value != ""}


def _controls_as_recoveries(results: Sequence[Result]) -> list[str]:
    """Controls in per cent, beside samples in a concentration, are recoveries. Returns a note if there were any."""
    controls = [each for each in results if each.type == "control"]
    others = [each for each in controls if each.reading.unit != PER_CENT]
    # Numbered QC samples, of which some are recoveries, are a batch's blank, duplicates and spikes.
    numbered = len({each.name for each in controls} - {""}) == len(controls)
    if len(others) == len(controls) or (others and not numbered):
        return []
    if not any("/" in each.reading.unit for each in results):
        return [Assumed("The controls are in per cent. If they are recoveries, --type sends them to block F.")]
    leave(others, "named as QC, with nothing to say of which type (--type names it)")
    for each in controls:
        each.type = "spike" if each.reading.unit == PER_CENT else each.type
    return [Assumed("The controls are in per cent and the other results are not, so they were taken to be recoveries.")]


def _spread_pct(values: Sequence[float]) -> float:
    """The coefficient of variation, in per cent: 0 for fewer than three results, and infinite about a mean of 0."""
    if len(values) < 3 or not (sd := pooled_sd([values])):
        return 0.0
    return 100 * sd / abs(mean) if (mean := fmean(values)) else math.inf


def _doubts(rows: Sequence[dict[str, Any]], material: str) -> Iterator[str]:
    """What suggests that a series is not of one material."""
    values = [row["result"] for row in rows if "excluded" not in row]
    if clusters := clusters_in(values):
        about = ", ".join(f"{len(each):,} about {fmean(each):.4g}" for each in clusters)
        yield Assumed(
            f"The {material} results fall into {len(clusters)} clusters: {about}. They were kept as one series."
        )
    if _spread_pct(values) > _WIDE_SPREAD_PCT:
        yield Assumed(
            f"The {material} results vary by more than {_WIDE_SPREAD_PCT} %. Check that they are of one {material}, "
            "in one unit."
        )
