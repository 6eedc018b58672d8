"""What an import read, and where each result went. The command line and the page both show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from uombb.common.wording import counted

BLOCK_WORDS = {
    "L.results": "control results",
    "C.replicates": "duplicates",
    "D1.results": "CRM results",
    "D2.materials": "CRM means",
    "F.experiments": "spikes",
    "G.rounds": "PT results",
    "N.batches": "validation batches",
    "N.low_batches": "low-level batches",
}


class Assumed(str):
    """A note of something that was taken to be so without proof. The summary gathers these at its top."""

    __slots__ = ()


MATRIX_CONTROLS = Assumed(
    "Controls were taken to be matrix controls, so block A reads block L. If they are synthetic, say so in the "
    'methods table, or put precision_route = "synthetic_control" under [method] in a profile.'
)


class Filled(NamedTuple):
    """One table of a workbook, by its key in the data document. `rows` includes those that are `excluded`."""

    table: str
    rows: int
    excluded: int

    def __str__(self) -> str:
        words = f"{BLOCK_WORDS[self.table]} (block {self.table.partition('.')[0]}): {self.rows:,}"
        return f"{words}, of which {self.excluded:,} excluded" if self.excluded else words


class SkippedRow(NamedTuple):
    """A result that is in no workbook. `row` is its number in the file, and `text` is the result as it stood."""

    table: str
    row: int
    determinand: str
    text: str
    reason: str


class ImportedSheet(NamedTuple):
    """A file, or one of its sheets, with its count of rows that are not empty, and `why` it was `read` or was not."""

    name: str
    rows: int
    read: bool
    why: str


class RowCount(NamedTuple):
    """What became of the rows of every file that are not empty. A row is `placed` if any of its results is."""

    total: int = 0
    headings: int = 0
    titles: int = 0
    placed: int = 0
    listed: int = 0
    on_other_sheets: int = 0

    def __str__(self) -> str:
        others = f" + {self.on_other_sheets:,} on sheets that were not read" if self.on_other_sheets else ""
        return (
            f"{counted(self.total, 'row')} in the export = {counted(self.headings, 'heading')} + "
            f"{counted(self.titles, 'title')} + {self.placed:,} placed + {self.listed:,} listed{others}"
        )


@dataclass(frozen=True)
class ImportedTable:
    """How one table was read. `layout` is long or wide, and `columns` pairs each heading with its use."""

    name: str
    form: str
    layout: str
    rows: int
    headings: tuple[str, ...]
    columns: tuple[tuple[str, str], ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class ImportedWorkbook:
    """`level` tells it from a determinand's other workbooks, and `data` is its data document."""

    file: str
    determinand: str
    level: str
    blocks: tuple[Filled, ...]
    notes: tuple[str, ...]
    data: Mapping[str, Any] = field(repr=False)

    @property
    def parameter(self) -> str:
        """The regulated parameter, or nothing."""
        return str(self.data["method"].get("parameter", ""))

    @property
    def units(self) -> str:
        return str(self.data["method"].get("units", ""))

    @property
    def contents(self) -> str:
        return "; ".join(map(str, self.blocks))

    @property
    def routes(self) -> str:
        """The basis and the routes that were set, in words."""
        keys = {"basis": "basis", "precision": "precision_route", "bias": "bias_route"}
        chosen = {name: str(self.data["method"].get(key, "not set")) for name, key in keys.items()}
        return ", ".join(f"{name}: {code.replace('_', ' ').replace('crm', 'CRM')}" for name, code in chosen.items())


@dataclass(frozen=True)
class ImportSummary:
    """`read` counts the rows of a long table and the results of a wide one. A dry run has no `files`.

    `rows` accounts for every row of the files, and `assumed` says what was taken to be so without proof.
    """

    tables: tuple[ImportedTable, ...]
    workbooks: tuple[ImportedWorkbook, ...]
    read: int
    placed: int
    listed: tuple[SkippedRow, ...]
    notes: tuple[str, ...]
    files: tuple[Path, ...] = ()
    assumed: tuple[str, ...] = ()
    rows: RowCount = field(default_factory=RowCount)
    sheets: tuple[ImportedSheet, ...] = ()

    @property
    def balance(self) -> str:
        noun = "result" if any(table.layout == "wide" for table in self.tables) else "row"
        return f"{counted(self.read, noun)} read = {self.placed:,} placed + {len(self.listed):,} listed"

    def reasons(self) -> dict[str, list[SkippedRow]]:
        """What is listed, by reason, the commonest first."""
        found: dict[str, list[SkippedRow]] = {}
        for each in self.listed:
            found.setdefault(each.reason, []).append(each)
        return dict(sorted(found.items(), key=lambda pair: -len(pair[1])))

    def as_json(self) -> dict[str, Any]:
        workbooks = [{**vars(each), "blocks": [block._asdict() for block in each.blocks]} for each in self.workbooks]
        return {
            "assumed": self.assumed,
            "sheets": [each._asdict() for each in self.sheets],
            "rows": self.rows._asdict(),
            "tables": [vars(table) for table in self.tables],
            "workbooks": workbooks,
            "read": self.read,
            "placed": self.placed,
            "listed": [each._asdict() for each in self.listed],
            "notes": self.notes,
            "files": [str(file) for file in self.files],
        }
