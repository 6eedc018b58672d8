"""A table as people save it: under titles, in any encoding, with empty rows and repeated headings."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from uombb.common.cells import column_letters
from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.common.wording import counted
from uombb.tabular.heading import Known
from uombb.tabular.sections import Body, EmptyTableError, NumberedRow, Stacking, bodies_of
from uombb.tabular.shapes import Row, bare_unit
from uombb.tabular.sheets import RawSheet, file_sheets, frame_sheet
from uombb.tabular.text import Cell, fold, quoted

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "PathLike | DataFrame"

SECTION_TITLE = "Section title"
"""The heading of a column that is added where each section of a table has its own title, to hold that title."""


@dataclass(frozen=True)
class DataTable:
    """Every row is as wide as `header`, and `lines` holds its number in the file.

    `name` is what messages call the table, and `title` is the name of its sheet or else of its file. `parts` holds
    each heading row by row, top first. The other rows of its part of the sheet are its `headings`, its `titles`, or
    `strays`, which look like data and stand outside it. `known` counts the headings that the reader knew.
    """

    name: str
    title: str
    form: str
    delimiter: str
    header: tuple[str, ...]
    rows: Sequence[Row]
    lines: Sequence[int]
    notes: tuple[str, ...]
    file: str = ""
    parts: Sequence[tuple[str, ...]] = ()
    headings: Sequence[NumberedRow] = ()
    titles: Sequence[NumberedRow] = ()
    strays: Sequence[NumberedRow] = ()
    known: int = 0
    stacking: Stacking | None = None

    def label(self, column: int) -> str:
        return self.header[column] or f"column {column_letters(column + 1)}"

    def letters(self, index: int, column: int) -> str:
        """Return the letters of the file's column from which a result came."""
        return column_letters((self.stacking.columns[index] if self.stacking else column) + 1)

    def place(self, index: int, column: int | None = None) -> str:
        """Return where `rows[index]` is, for a message."""
        if self.stacking and column is not None and column >= self.stacking.labels:
            row = f"row {self.lines[index]}" if column == len(self.header) - 1 else "the headings"
            return f"{self.name}, {row} of column {self.letters(index, column)}"
        return f"{self.name}, row {self.lines[index]}" + ("" if column is None else f", {quoted(self.label(column))}")

    def find(self, cell: Cell, columns: Sequence[int]) -> str:
        """Return where a value first is, for a message."""
        return next(self.place(index, at) for index, row in enumerate(self.rows) for at in columns if row[at] == cell)


class SheetTables(NamedTuple):
    """A sheet's tables, the main one first, and its count of rows that are not empty. `fault` says why it has none."""

    name: str
    title: str
    rows: int
    tables: Sequence[DataTable]
    fault: str = ""


def read_table(source: Source, known: Known, *, encoding: str | None = None) -> DataTable:
    """Return the one table in a CSV, TSV, .xlsx or .xls file, or a DataFrame. `known` tells its headings."""
    sheets = read_sheets(source, known, encoding=encoding, section_titles=False)
    tables = [table for sheet in sheets for table in sheet.tables if table.headings]
    if not tables:
        raise UombbError(
            sheets[0].fault or f"{sheets[0].name} has no row of headings. Add a row that names the columns."
        )
    best = max(tables, key=lambda table: table.known)
    for other in (table for table in tables if table is not best and table.known > 1):
        raise UombbError(
            f"{other.name} has other headings, in row {other.headings[0].line}, than {best.name} has in row "
            f"{best.headings[0].line}. Save one of the two tables alone."
        )
    for stray in best.strays:
        raise UombbError(
            f"{best.name}, row {stray.line} is outside the table. Move it under the headings, or remove it."
        )
    return best


def read_sheets(
    source: Source,
    known: Known,
    *,
    sheets: Sequence[str] = (),
    encoding: str | None = None,
    name: str | None = None,
    heading_rows: range | int | None = None,
    section_titles: bool = True,
    arrange: Callable[[RawSheet, str], list[Body]] | None = None,
) -> list[SheetTables]:
    """Return every sheet of a file with its tables. Where `sheets` names some, the others have none.

    `heading_rows` is the number of the main row of headings, or the numbers of all of them. 0 says that there are none.
    `arrange` makes the tables of a sheet, given its name, in place of the search for headings.
    """
    if isinstance(source, str | os.PathLike):
        file, title = name or str(source), Path(name or source).stem
        found = file_sheets(Path(source), file, known, encoding)
    else:
        file, title = name or "The DataFrame", ""
        found, heading_rows = [frame_sheet(source, file)], range(1)
    wanted = [_named(found, each, file) for each in sheets] if sheets and found[0].title else found
    read = []
    for sheet in [*{id(each): each for each in (*wanted, *found)}.values()]:
        called, own_title = (f"{file}, sheet {quoted(sheet.title)}", sheet.title) if len(found) > 1 else (file, title)
        tables, fault = [], ""
        if not any(sheet is each for each in wanted):
            fault = "--sheet does not name it."
        else:
            try:
                titled = SECTION_TITLE if section_titles else ""
                bodies = arrange(sheet, called) if arrange else bodies_of(sheet, known, called, heading_rows, titled)
                tables = [_table(sheet, body, called, own_title, file) for body in bodies]
            except EmptyTableError as error:
                fault = str(error)
        read.append(SheetTables(called, own_title, len(sheet.rows), tables, fault))
    return read


def _named(sheets: list[RawSheet], wanted: str, name: str) -> RawSheet:
    for sheet in sheets:
        if fold(sheet.title) == fold(wanted):
            return sheet
    titles = ", ".join(quoted(sheet.title) for sheet in sheets)
    raise UombbError(f"{name} has no sheet {quoted(wanted)}. Choose one of: {titles}.")


def _table(sheet: RawSheet, body: Body, name: str, title: str, file: str) -> DataTable:
    notes = list(sheet.notes)
    if body.titles:
        notes.append(f"{counted(len(body.titles), 'row')} of titles passed over.")
    if body.repeats:
        notes.append(f"{counted(body.repeats, 'repeat')} of the headings passed over.")
    return DataTable(
        name=name,
        title=title,
        form=sheet.form,
        delimiter=sheet.delimiter,
        header=tuple(map(_joined, body.parts)),
        rows=body.rows,
        lines=body.lines,
        notes=tuple(notes),
        file=file,
        parts=body.parts,
        headings=body.headings,
        titles=body.titles,
        strays=body.strays,
        known=body.known,
        stacking=body.stacking,
    )


def _joined(parts: tuple[str, ...]) -> str:
    """A heading in one line, which ends in any unit that has a row of its own."""
    units = [part for part in parts[1:] if bare_unit(part)][:1]
    words = [part for part, below in zip_longest(parts, parts[1:], fillvalue="") if not below.startswith(f"{part} ")]
    return " ".join([*(part for part in words if part not in units), *(f"({bare_unit(unit)})" for unit in units)])
