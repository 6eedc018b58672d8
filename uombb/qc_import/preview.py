"""The first rows of each table, with what each column is read as, for someone to check and correct."""

from collections.abc import Sequence
from typing import NamedTuple

from uombb.common.cells import column_letters
from uombb.common.errors import UombbError
from uombb.qc_import.columns import Columns, map_columns
from uombb.qc_import.headings import reference_to
from uombb.qc_import.profile import Profile
from uombb.standards.revision import Revision
from uombb.tabular.shapes import Row
from uombb.tabular.table import DataTable, SheetTables
from uombb.tabular.text import as_text

_TITLES_SHOWN, _ROWS_SHOWN, _TABLES_SHOWN, _COLUMNS_SHOWN = 3, 8, 6, 200


class PreviewColumn(NamedTuple):
    """`reference` is what an option calls it. `use` is empty where the table was refused.

    `determinand` is that of a column of results in a wide table.
    """

    letters: str
    reference: str
    use: str
    determinand: str


class PreviewRow(NamedTuple):
    """`kind` is title, heading or data."""

    line: int
    kind: str
    cells: Sequence[str]


class TablePreview(NamedTuple):
    """`more` counts the rows of data that are not shown."""

    name: str
    columns: Sequence[PreviewColumn]
    rows: Sequence[PreviewRow]
    more: int


def previews(files: Sequence[Sequence[SheetTables]], profile: Profile, revision: Revision) -> list[TablePreview]:
    """Return the tables that hold results or, if none is known to, the tables that might."""
    tables = [table for file in files for sheet in file for table in sheet.tables]
    mapped = [(table, _columns(table, profile, revision)) for table in tables]
    shown = [pair for pair in mapped if pair[1]] or mapped
    return [_preview(*pair) for pair in shown[:_TABLES_SHOWN]]


def _columns(table: DataTable, profile: Profile, revision: Revision) -> Columns | None:
    try:
        return map_columns(table, profile, revision)
    except UombbError:
        return None


def _preview(table: DataTable, columns: Columns | None) -> TablePreview:
    width = min(len(table.header), _COLUMNS_SHOWN)
    names = {series.column: series.name for series in columns.series} if columns and columns.wide else {}

    def shown(line: int, kind: str, cells: Row) -> PreviewRow:
        return PreviewRow(line, kind, [*map(as_text, cells[:width]), *[""] * (width - len(cells))])

    top = table.lines[0]
    headings = [(table.headings[-1].line, table.header)] if table.stacking else table.headings
    rows = [
        *[shown(line, "title", cells) for line, cells in table.titles if line < top][-_TITLES_SHOWN:],
        *(shown(line, "heading", cells) for line, cells in headings if line < top),
        *(shown(line, "data", cells) for line, cells in zip(table.lines[:_ROWS_SHOWN], table.rows, strict=False)),
    ]
    described = [
        PreviewColumn(
            column_letters(at + 1), reference_to(table, at), columns.use(at) if columns else "", names.get(at, "")
        )
        for at in range(width)
    ]
    return TablePreview(
        table.name, described, sorted(rows, key=lambda row: row.line), max(len(table.rows) - _ROWS_SHOWN, 0)
    )
