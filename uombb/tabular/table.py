"""A table as people save it: under titles, in any encoding, with empty rows and repeated headings."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from uombb.common.cells import column_letters
from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.common.wording import counted
from uombb.tabular import limits
from uombb.tabular.heading import Heading, Known, Row, bare_unit, find_heading, is_figure, is_unit_row
from uombb.tabular.sheets import RawSheet, file_sheets, frame_sheet
from uombb.tabular.text import Cell, as_text, fold, name_key, quoted

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "PathLike | DataFrame"


@dataclass(frozen=True)
class DataTable:
    """Every row is as wide as `header`, and `lines` holds its number in the file.

    `name` is what messages call the table, and `title` is the name of its sheet or else of its file.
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

    def label(self, column: int) -> str:
        return self.header[column] or f"column {column_letters(column + 1)}"

    def place(self, index: int, column: int | None = None) -> str:
        """Where `rows[index]` is, for a message."""
        return f"{self.name}, row {self.lines[index]}" + ("" if column is None else f", {quoted(self.label(column))}")

    def find(self, cell: Cell, columns: Sequence[int]) -> str:
        """Where a value first is, for a message."""
        return next(self.place(index, at) for index, row in enumerate(self.rows) for at in columns if row[at] == cell)


def read_table(source: Source, known: Known, *, encoding: str | None = None) -> DataTable:
    """The one table in a CSV, TSV, .xlsx or .xls file, or a DataFrame. `known` tells its headings."""
    first, *others = read_tables(source, known, encoding=encoding)
    if others:
        raise UombbError(f"{first.name} and sheet {quoted(others[0].title)} both hold a table. Save one of them alone.")
    return first


def read_tables(
    source: Source,
    known: Known,
    *,
    sheets: Sequence[str] = (),
    encoding: str | None = None,
    name: str | None = None,
) -> list[DataTable]:
    """The tables of the sheets that are named, or else of those whose headings are known. There is at least one."""
    if isinstance(source, str | os.PathLike):
        name, title = name or str(source), Path(name or source).stem
        found = file_sheets(Path(source), name, known, encoding)
    else:
        name, title = name or "The DataFrame", ""
        found = [frame_sheet(source, name)]
    several = len(found) > 1
    if sheets and found[0].title:
        found = [_named(found, wanted, name) for wanted in dict.fromkeys(sheets)]
    headed = [(sheet, heading) for sheet in found if (heading := find_heading(sheet.rows, known))]
    if not headed:
        what = "has no row of headings" if any(sheet.rows for sheet in found) else "is empty"
        raise UombbError(f"{name} {what}. It needs a row that names the columns, and the data below that.")
    if not sheets:
        best = max(headed, key=lambda pair: pair[1].score)
        headed = [pair for pair in headed if pair is best or (pair[1].has_data and pair[1].known > 1)]
    tables = (
        _table(sheet, heading, known, f"{name}, sheet {quoted(sheet.title)}", sheet.title)
        if several
        else _table(sheet, heading, known, name, title)
        for sheet, heading in headed
    )
    return [replace(table, file=name) for table in tables]


def _named(sheets: list[RawSheet], wanted: str, name: str) -> RawSheet:
    for sheet in sheets:
        if fold(sheet.title) == fold(wanted):
            return sheet
    titles = ", ".join(quoted(sheet.title) for sheet in sheets)
    raise UombbError(f"{name} has no sheet {quoted(wanted)}. Choose one of: {titles}.")


def _table(sheet: RawSheet, heading: Heading, known: Known, name: str, title: str) -> DataTable:
    header = _header(sheet.rows, heading.place, known)
    kept, repeats = _data_rows(sheet, heading.place, known, name)
    if not kept:
        raise UombbError(f"{name} has headings in row {sheet.lines[heading.place]}, and no data. Export it again.")
    if sheet.delimiter:
        _refuse_long_rows(sheet, kept, len(sheet.rows[heading.place]), name)
    width = max(len(header), *(len(sheet.rows[index]) for index in kept))
    limits.check_size(name, len(kept), len(kept) * width)
    rows = [row if len(row := sheet.rows[index]) == width else (*row, *[""] * (width - len(row))) for index in kept]
    notes = list(sheet.notes)
    if heading.place:
        notes.append(f"{counted(heading.place, 'row')} above the headings passed over.")
    if repeats:
        notes.append(f"{counted(repeats, 'repeat')} of the headings passed over.")
    header += ("",) * (width - len(header))
    return DataTable(
        name, title, sheet.form, sheet.delimiter, header, rows, [sheet.lines[i] for i in kept], tuple(notes)
    )


def _unit_row(rows: Sequence[Row], place: int, known: Known) -> Row:
    return rows[place + 1] if place + 1 < len(rows) and is_unit_row(rows[place + 1], known) else ()


def _header(rows: Sequence[Row], place: int, known: Known) -> tuple[str, ...]:
    """The headings, each with any unit that stands in a row below it."""
    pairs = zip_longest(map(as_text, rows[place]), map(bare_unit, _unit_row(rows, place, known)), fillvalue="")
    return tuple(f"{name} ({unit})" if name and unit else name for name, unit in pairs)


def _data_rows(sheet: RawSheet, first: int, known: Known, name: str) -> tuple[list[int], int]:
    """The places of the rows below the headings, and how often those are repeated. Other headings are refused."""

    def keys_at(place: int) -> list[str]:
        return "\n".join(map(name_key, _header(sheet.rows, place, known))).rstrip().split("\n")

    keys = keys_at(first)
    names = {fold(as_text(cell)) for cell in sheet.rows[first]} - {""}
    spellings = {cell for cell in set().union(*sheet.rows) if isinstance(cell, str) and fold(cell) in names}
    kept, repeats, resume = [], -1, first
    for place in range(first, len(sheet.rows)):
        row = sheet.rows[place]
        if not spellings.isdisjoint(row) or place == first:
            if keys_at(place) == keys:
                repeats, resume = repeats + 1, place + 1 + bool(_unit_row(sheet.rows, place, known))
            elif len(row) - row.count("") > 1 and not any(map(is_figure, row)):
                raise UombbError(
                    f"{name}, row {sheet.lines[place]}: these headings differ from those in row {sheet.lines[first]}. "
                    "Save each table as a file of its own."
                )
        if place >= resume:
            kept.append(place)
    return kept, repeats


def _refuse_long_rows(sheet: RawSheet, kept: list[int], width: int, name: str) -> None:
    """A separator within a value, such as a decimal comma, moves the rest of its row to the wrong columns."""
    usual = Counter(len(sheet.rows[index]) for index in kept).most_common(1)[0][0]
    for index in kept:
        row = sheet.rows[index]
        if len(row) > width and (any(row[width:]) or (len(row) > usual and _has_split_number(row))):
            raise UombbError(
                f"{name}, row {sheet.lines[index]} has {len(row)} values under {width} headings. A value may hold "
                f"the separator {sheet.delimiter!r}, as a decimal comma does. Put that value in double quotes, or "
                "give every column a heading."
            )


def _has_split_number(row: Row) -> bool:
    return any(re.fullmatch(r"[<>-]?\d+,\d[\d.]*", f"{left},{right}") for left, right in pairwise(row))
