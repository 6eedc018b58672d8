"""An export as series of results, each row with its place in the file. All of it can be pickled."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from uombb.catalogue.kinds import template_for
from uombb.common.files import PathLike
from uombb.qc_import.importing import plan_import
from uombb.qc_import.parameters import parameter_named
from uombb.qc_import.plan import ImportPlan, PlannedEntry, SourceResult
from uombb.qc_import.profile import Profile, load_profile
from uombb.qc_import.summary import ImportedWorkbook, ImportSummary
from uombb.reference.units import conversion
from uombb.standards.load import CURRENT_REVISION
from uombb.standards.revision import Revision
from uombb.tabular.table import Source
from uombb.tabular.text import fold, name_key

KIND = "calculations"
CONTROLS, CRM = "L.results", "D1.results"

_MANY_COMPOUNDS = re.compile(r"\((?:each|sum of \d+)\)")


class ExportRow(NamedTuple):
    """One row of a block as a data document spells it, and where its first result stands in the export."""

    entries: Mapping[str, Any]
    date: date | None
    file: str
    line: int


class Series(NamedTuple):
    """The rows that belong together in one table of a workbook, such as the results on one lot of a CRM.

    `certificate` is as much of a CRM's row in block M as the export gives.
    """

    table: str
    rows: tuple[ExportRow, ...]
    material: str = ""
    lot: str = ""
    certificate: Mapping[str, Any] = {}


class Estimate(NamedTuple):
    """What the export holds for one workbook. `labels` are the words in its rows, such as the name of its suite."""

    workbook: ImportedWorkbook
    series: tuple[Series, ...]
    labels: frozenset[str]

    def of(self, table: str) -> list[Series]:
        return [series for series in self.series if series.table == table]


@dataclass(frozen=True)
class Export:
    """`files` gives the name and the SHA-256 of each file that was read."""

    files: tuple[tuple[str, str], ...]
    summary: ImportSummary
    estimates: tuple[Estimate, ...]
    profile: Profile
    revision: Revision

    @cached_property
    def period(self) -> tuple[date, date] | None:
        """The first and the last day of its results."""
        days = {row.date for each in self.estimates for series in each.series for row in series.rows if row.date}
        return (min(days), max(days)) if days else None

    @cached_property
    def determinands(self) -> "Names":
        return Names([each.workbook.determinand for each in self.estimates], self.revision)

    def was_not_asked_for(self, name: str) -> bool:
        """Whether it has this determinand, but only others were to be taken."""
        return bool(self.profile.only and self._unplaced.find(name))

    @cached_property
    def _unplaced(self) -> "Names":
        return Names([*{each.determinand for each in self.summary.listed}], self.revision)


class Names:
    """A list of determinands, in which one can be found by another of its spellings."""

    def __init__(self, names: Sequence[str], revision: Revision) -> None:
        self._revision = revision
        self._places: dict[tuple[int, str], list[int]] = {}
        for place, name in enumerate(names):
            for spelling in self._spellings(name):
                self._places.setdefault(spelling, []).append(place)
        self._folded = [*map(fold, names)]

    def find(self, name: str) -> list[int]:
        """Return the places of the one determinand that a name means: `lead`, or else `Pb`. One in doubt has none."""
        places = next(filter(None, map(self._places.get, self._spellings(name))), [])
        return places if len({self._folded[place] for place in places}) == 1 else []

    def _spellings(self, name: str) -> list[tuple[int, str]]:
        limit = parameter_named(name, self._revision)
        parameter = limit.parameter if limit and not _MANY_COMPOUNDS.search(limit.parameter) else ""
        return [(rank, key) for rank, key in enumerate((fold(name), name_key(name), parameter)) if key]


def unit_factor(source: str, target: str, parameter: object, revision: Revision) -> float | None:
    """Return what multiplies an amount in `source` units to give `target` units: 1 if either is not stated."""
    limit = revision.limit(str(parameter or ""))
    return conversion(source, target, limit.species if limit else None) if source and target else 1.0


def sources_in(export: "Source | Sequence[Source]") -> "list[Source]":
    return list(export) if isinstance(export, Sequence) and not isinstance(export, str) else [export]


def read_export(
    export: "Source | Sequence[Source]",
    *,
    profile: PathLike | Mapping[str, Any] | None = None,
    revision: Revision | str = CURRENT_REVISION,
    names: Sequence[str] | None = None,
    capped: bool = True,
    **settings: Any,
) -> Export:
    """Read one export or several as `uombb import` does. Unless `capped`, a series may be longer than its block."""
    sources = sources_in(export)
    plan = plan_import(sources, profile=profile, revision=revision, names=names, capped=capped, **settings)
    return Export(
        files=tuple(_identity(source, name) for source, name in zip_longest(sources, names or ())),
        summary=plan.summary,
        estimates=tuple(
            Estimate(book, tuple(_series(plan, book)), plan.labels(book)) for book in plan.summary.workbooks
        ),
        profile=load_profile(profile, settings),
        revision=template_for(KIND, revision).revision,
    )


def _identity(source: Source, name: str | None) -> tuple[str, str]:
    """A DataFrame has no bytes of its own, so it is known by its CSV."""
    if not isinstance(source, str | os.PathLike):
        return name or "The DataFrame", hashlib.sha256(source.to_csv(lineterminator="\n").encode()).hexdigest()
    with Path(source).open("rb") as file:
        return name or str(source), hashlib.file_digest(file, "sha256").hexdigest()


def _series(plan: ImportPlan, workbook: ImportedWorkbook) -> Iterator[Series]:
    """A CRM gives its single results, even where the workbook takes only their mean."""
    tables = plan.entries(workbook)
    certificates = [entry.row for entry in tables.pop("M.materials", [])]
    several = [
        [PlannedEntry({"result": result.value}, (result,)) for result in mean.sources]
        for mean in tables.pop("D2.materials", [])
    ]
    materials = [tables.pop(CRM)] if CRM in tables else several
    for table, entries in tables.items():
        yield _one_series(table, entries)
    for entries, certificate in zip_longest(materials, certificates[: len(materials)]):
        yield _one_series(CRM, entries)._replace(certificate=certificate or {})


def _one_series(table: str, entries: Sequence[PlannedEntry]) -> Series:
    firsts: list[SourceResult] = [entry.sources[0] for entry in entries]

    def named(labels: Iterator[str]) -> str:
        return " + ".join({fold(label): label for label in labels if label}.values())

    return Series(
        table,
        tuple(ExportRow(entry.row, at.date, at.table, at.row) for entry, at in zip(entries, firsts, strict=True)),
        named(each.material for each in firsts),
        named(each.lot for each in firsts),
    )
