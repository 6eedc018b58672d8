"""One workbook's data document, while a methods table and last year's workbook complete it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from statistics import fmean
from typing import Any

from uombb.model.template import Template
from uombb.standards.revision import Limit
from uombb.tabular.text import fold, name_key, quoted
from uombb.tracing.export import CONTROLS, CRM, Estimate, Export, Series, unit_factor
from uombb.year.columns import MATERIALS, ROUNDS

CRM_ROUTES = ("one_crm", "several_crms")
ROUTE_NEEDS = {
    "matrix_control": {CONTROLS: "control results"},
    "synthetic_control": {CONTROLS: "control results", "C.replicates": "duplicates"},
    "unstable_control": {"C.replicates": "duplicates"},
    "validation": {"N.batches": "validation batches"},
    "one_crm": {CRM: "CRM results"},
    "several_crms": {"D2.materials": "CRM results"},
    "recovery": {"F.experiments": "spikes"},
    "proficiency": {ROUNDS: "PT results"},
}
"""The tables that each route reads, and what to call their rows."""

_LOT_WORDS = {"lot", "batch", "no", "number"}


def name_parts(name: str) -> list[str]:
    """Return the runs of letters and of digits in a material's name: `CRM-1 lot 7` and `crm1, 7` give the same."""
    return [part for part in re.findall(r"\d+|[^\W\d_]+", name.casefold()) if part not in _LOT_WORDS]


@dataclass
class Material:
    """One lot of a CRM. `certificate` is its row in block M, which starts as what the export gives."""

    series: Series
    name: str
    lot: str
    certificate: dict[str, Any]
    carried_name: str = ""
    """Last year's name for it, which may give the lot that the export does not."""

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.name, self.lot)))

    @property
    def words(self) -> str:
        return quoted(self.title) if self.title else "its CRM"

    @property
    def row(self) -> dict[str, Any]:
        return self.certificate | ({"name": name} if (name := self.carried_name or self.title) else {})

    @property
    def is_control(self) -> bool:
        return self.series.table == CONTROLS


def mean_of(series: Series) -> float | None:
    used = [row.entries for row in series.rows if "excluded" not in row.entries]
    results = [value for row in used for key, value in row.items() if key in ("result", "x1", "x2")]
    return fmean(results) if results else None


@dataclass
class Draft:
    """`given` holds the inputs that the profile or the table set, and that last year's workbook therefore does not.

    `notes` say what was done. `remarks` name what could not be done, and stand with the closing table.
    """

    estimate: Estimate
    template: Template
    data: dict[str, Any]
    materials: list[Material]
    given: set[str]
    notes: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    routes_from: dict[str, str] = field(default_factory=dict)
    """Where each route was chosen, unless the export chose it."""

    last_year: tuple[float, str] | None = None
    """Last year's U, and its unit."""

    @classmethod
    def all_in(cls, export: Export, template: Template) -> Iterator["Draft"]:
        """Yield a draft of each workbook. The export stays as it is, so that it can be completed again."""
        for estimate in export.estimates:
            book = estimate.workbook
            data = {block: dict(each) if isinstance(each, dict) else each for block, each in book.data.items()}
            if rounds := data.get("G", {}).get("rounds"):
                data["G"]["rounds"] = [*map(dict, rounds)]
            materials = [Material(each, each.material, each.lot, dict(each.certificate)) for each in estimate.of(CRM)]
            given = {f"method.{key}" for key in export.profile.method_of(book.determinand)}
            yield cls(estimate, template, data, materials, given)

    @property
    def determinand(self) -> str:
        return self.estimate.workbook.determinand

    @property
    def control(self) -> str:
        """What tells it from the determinand's other workbooks, if it has any."""
        return self.estimate.workbook.level

    @property
    def title(self) -> str:
        return f"{self.determinand}, {self.control}" if self.control else self.determinand

    @property
    def limit(self) -> Limit | None:
        return self.template.revision.limit(str(self.get("method.parameter") or ""))

    @property
    def units(self) -> str:
        return str(self.get("method.units") or (self.limit.unit if self.limit else ""))

    @property
    def level(self) -> float | None:
        """The mean of its precision data."""
        tables = (CONTROLS, "N.batches", "C.replicates")
        return next((mean_of(series) for table in tables for series in self.estimate.of(table)), None)

    def get(self, key: str) -> Any:
        """Return an input or a table by its full key, such as `method.stage` or `N.batches`, or None."""
        block, name = key.split(".")
        return self.data.get(block, {}).get(name)

    def put(self, key: str, entry: object) -> None:
        block, name = key.split(".")
        self.data.setdefault(block, {})[name] = entry

    def factor_from(self, units: str) -> float | None:
        return unit_factor(units, self.units, self.get("method.parameter"), self.template.revision)

    def lacking_for(self, route: object) -> list[str]:
        """Return the results that a route needs and that it does not have, in words."""
        if route in CRM_ROUTES:
            return [] if self.materials else ["CRM results"]
        return [words for table, words in ROUTE_NEEDS.get(str(route), {}).items() if not self.get(table)]

    def control_as_material(self) -> Material | None:
        """Return its control as a CRM, for where it has no other. Whether it is one is for the caller to show."""
        controls = [] if self.materials else self.estimate.of(CONTROLS)
        nominal = self.get("chart.nominal")
        certificate = {} if nominal is None else {"certified": nominal}
        return next((Material(each, each.material, each.lot, certificate) for each in controls), None)

    def is_control_named(self, name: str) -> bool:
        series = self.estimate.of(CONTROLS)
        names = (self.control, *(label for each in series for label in (each.material, each.lot)))
        return name_key(name) in {*map(name_key, names)} - {""} or fold(name) == fold(self.control)

    def settle(self) -> None:
        """Make the blocks follow the routes and the certificates, now that those are known."""
        if any(each.certificate for each in self.materials):
            self.put(MATERIALS, [each.row for each in self.materials])
        if any(each.is_control for each in self.materials):
            self.put("D1.source", "L")
        if self.materials and self.get("method.bias_route") in (None, *CRM_ROUTES):
            self.put("method.bias_route", CRM_ROUTES[len(self.materials) > 1])
        if self.get(CONTROLS) and (self.data.pop("A", None) or self.data.pop("B", None)):
            self.put("B.source" if self.get("method.precision_route") == "synthetic_control" else "A.source", "L")
        if self.limit and self.limit.lowest is not None and "method.basis" not in self.given:
            self.put("method.basis", "absolute")
        self._date_the_undated()
        for key, place in self.routes_from.items():
            if lacking := self.lacking_for(route := self.get(f"method.{key}")):
                self.remarks.append(
                    f"{place}: the route {route} needs {' and '.join(lacking)}, and {self.title} has none this year."
                )

    def days_of(self, *tables: str) -> list[date]:
        return [row.date for table in tables for each in self.estimate.of(table) for row in each.rows if row.date]

    def _date_the_undated(self) -> None:
        """Blocks N and D2 have no dates, so the workbook needs the period, which the export knows."""
        routes = (self.get("method.precision_route"), self.get("method.bias_route"))
        undated = ["N.batches"] * (routes[0] in ("validation", "unstable_control")) + [CRM] * (
            routes[1] == CRM_ROUTES[1]
        )
        if (days := self.days_of(*undated)) and not (self.get("method.data_from") or self.get("method.data_to")):
            days += self.days_of(CONTROLS, "C.replicates") if routes[0] != "validation" else []
            self.put("method.data_from", min(days).isoformat())
            self.put("method.data_to", max(days).isoformat())


def scaled(number: float, factor: float) -> float:
    """Return an amount in other units, without the last binary digit that multiplying may add."""
    return number if factor == 1 else float(f"{number * factor:.15g}")
