"""One determinand's workbooks: its parameter, its units, its blocks and the routes that those allow."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import Any

from uombb.common.errors import UombbError
from uombb.common.wording import counted
from uombb.model.template import Template
from uombb.qc_import.blocks import Entry, Rows, leave
from uombb.qc_import.conversion import convert
from uombb.qc_import.draft import Draft
from uombb.qc_import.levels import WIDE_SPREAD_PCT, by_material, grouped, is_widely_spread
from uombb.qc_import.parameters import alternatives, parameter_named
from uombb.qc_import.plan import PlannedWorkbook
from uombb.qc_import.profile import Profile
from uombb.qc_import.results import Result
from uombb.qc_import.summary import ImportedWorkbook
from uombb.reference.units import conversion
from uombb.standards.revision import Limit
from uombb.tabular.text import fold, quoted
from uombb.tabular.units import PH_UNITS, spell_unit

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
        return parameter_named(self.name, revision)

    def _checked(self, limit: Limit) -> Limit | None:
        """A name matches only in units that the regulations' can be converted to. What is assumed is said."""
        units = self._converter.units
        if units and conversion(limit.unit, units, limit.species) is None:
            self._notes.append(f"Not matched to {limit.parameter}, whose {limit.unit} cannot be converted to {units}.")
            return None
        if not units and limit.lowest is None:
            self._notes.append(f"No units are given, so the workbook takes the regulations' {limit.unit}. Check that.")
        elif (
            limit.species and f" {limit.species}/" in limit.unit and fold(limit.species) not in fold(self.name + units)
        ):
            self._notes.append(f"Taken to be expressed as {limit.species}, as in the regulations.")
        for other in alternatives(self.name, limit, self._template.revision):
            self._notes.append(f"Taken to be {limit.parameter}. The start sheet also offers {other}.")
        return limit

    def _materials(self, kind: str) -> dict[str, list[Result]]:
        results = self._types.get(kind, [])
        if self._profile.pool and kind == "crm":
            certified = grouped(results, lambda each: self._converter.value(each.other("reference")))
            return {f"{value:.15g}" if value is not None else "": group for value, group in certified.items()}
        return {"": results} if self._profile.pool or not results else by_material(results, self._converter, self.name)

    def workbooks(self) -> Iterator[PlannedWorkbook]:
        """One workbook, or one for each control where there are several. They share the other blocks."""
        controls = self._materials("control")
        for level, results in controls.items():
            name = f"{self.name}, {level}" if level else self.name
            draft = Draft(name, self._template, self._profile.latest, self._capped)
            draft.notes += self._notes
            if len(controls) > 1:
                draft.notes.append(f"One of {len(controls)} controls, which are kept apart (--pool joins them).")
            self._fill_controls(draft, results)
            draft.fill("C.replicates", self._rows.duplicates(self._types.get("duplicate", [])))
            self._fill_materials(draft)
            draft.fill("F.experiments", self._rows.spikes(self._types.get("spike", [])))
            self._fill_rounds(draft)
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
        if is_widely_spread([row["result"] for row in rows if "excluded" not in row]):
            draft.notes.append(
                f"The control results vary by more than {WIDE_SPREAD_PCT} %. Check that they are of one control, "
                "in one unit."
            )
        if any(each.other("duplicate") for each in results):
            draft.notes.append("Block L takes each control's first result, and not its duplicate.")
        if rows and (nominal := self._rows.certificate(results, "").get("certified")) is not None:
            draft.blocks["chart"] = {"nominal": nominal}

    def _fill_rounds(self, draft: Draft) -> None:
        draft.fill("G.rounds", self._rows.proficiency(self._types.get("pt", [])))
        used = [row for row in draft.blocks.get("G", {}).get("rounds", []) if not row.get("excluded")]
        if any(row.get("u_assigned") is None and row.get("sr_pct") is None for row in used):
            draft.notes.append("Complete block G from the organiser's reports.")

    def _fill_materials(self, draft: Draft) -> None:
        materials = {label: results for label, results in self._materials("crm").items() if results}
        if len(materials) == 1:
            draft.fill("D1.results", self._rows.reference_material(*materials.values()))
        elif materials:
            materials = self._fill_means(draft, materials)
        certificates = [self._rows.certificate(results, label) for label, results in materials.items()]
        if any(certificates):
            draft.blocks["M"] = {"materials": certificates}
            draft.entries["M.materials"] = [*map(Entry, certificates, materials.values())]
        if any(not {"certified", "half_width"} <= row.keys() for row in certificates):
            draft.notes.append("Complete block M from the certificate.")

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
        first, *others = (materials := self._materials(kind))
        if others:
            raise UombbError(
                f"{self.name} has validation results on {quoted(first)} and on {quoted(others[0])}, which are never "
                "pooled unasked. Choose one with --keep, send the low one to its place with --type "
                "validation_low=LABEL, or add --pool."
            )
        draft.fill(table, self._rows.batches(materials[first]))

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
