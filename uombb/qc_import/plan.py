"""An import that is planned and not yet written, with the place in the export that each entry came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from uombb.qc_import.blocks import Entry
from uombb.qc_import.conversion import Converter, is_recovery
from uombb.qc_import.results import Result
from uombb.qc_import.summary import ImportedWorkbook, ImportSummary
from uombb.tabular.shapes import is_figure


class SourceResult(NamedTuple):
    """One result of an export.

    `table` is the file with its sheet, `row` the number there and `column` the letter. `text` is the result as it
    stood, and `value` its number in the workbook's units, if it has one. `reason` says why it is in no workbook.
    """

    file: str
    table: str
    row: int
    column: str
    determinand: str
    type: str
    date: date | None
    text: str
    value: float | None
    material: str
    lot: str
    sample: str
    batch: str
    reason: str


class PlannedEntry(NamedTuple):
    """One row of a block, as a data document spells it, and the results that it is made from."""

    row: Mapping[str, Any]
    sources: tuple[SourceResult, ...]


class PlannedWorkbook(NamedTuple):
    """A workbook with the entries of each of its tables, and all the results of its determinand."""

    workbook: ImportedWorkbook
    entries: Mapping[str, Sequence[Entry]]
    results: Sequence[Result]
    converter: Converter

    def source(self, result: Result) -> SourceResult:
        table = result.origin.table
        return SourceResult(
            file=table.file,
            table=table.name,
            row=table.lines[result.index],
            column=table.letters(result.index, result.series.column),
            determinand=result.determinand,
            type=result.type,
            date=result.moment.date() if result.moment else None,
            text=result.reading.text,
            value=result.reading.value if is_recovery(result) else self.converter.value(result.reading),
            material=result.material,
            lot=result.label("lot"),
            sample=result.label("sample"),
            batch=result.label("batch"),
            reason="" if result.placed else result.reason,
        )


@dataclass(frozen=True)
class ImportPlan:
    """What an import would write. A workbook is known by its `file`, so its data may be replaced."""

    summary: ImportSummary
    _planned: Mapping[str, PlannedWorkbook]

    def entries(self, workbook: ImportedWorkbook) -> dict[str, list[PlannedEntry]]:
        """Return the rows of each table, such as `L.results`, in the data document's order and with their sources.

        The sources of a row of `M.materials` or `D2.materials` are the results on that material.
        """
        planned = self._planned[workbook.file]
        return {
            table: [PlannedEntry(entry.row, tuple(map(planned.source, entry.results))) for entry in entries]
            for table, entries in planned.entries.items()
        }

    def labels(self, workbook: ImportedWorkbook) -> frozenset[str]:
        """Return the different words, from any column, in the rows that are placed in a workbook."""
        entries = self._planned[workbook.file].entries.values()
        cells = set().union(*(result.row for table in entries for entry in table for result in entry.results))
        return frozenset(cell for cell in cells if isinstance(cell, str) and cell and not is_figure(cell))

    def left_out(self, workbook: ImportedWorkbook) -> list[SourceResult]:
        """Return the results of a workbook's determinand that are in no workbook, each with its reason."""
        planned = self._planned[workbook.file]
        return [planned.source(each) for each in planned.results if not each.placed]
