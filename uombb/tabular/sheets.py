"""The rows of a CSV file, a workbook or a DataFrame, before anything is made of them."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from itertools import islice
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uombb.common.cells import Position
from uombb.common.errors import UnreadableError, UombbError
from uombb.common.files import WORKBOOK_STARTS
from uombb.common.wording import counted
from uombb.tabular import limits
from uombb.tabular.heading import ROWS_SEARCHED, Known
from uombb.tabular.shapes import Row, is_figure, is_filler, texts_of
from uombb.tabular.text import Cell, as_text, decode, from_serial, tidy
from uombb.xlsx.read import limits as workbook_limits
from uombb.xlsx.read.returned import ReturnedSheet
from uombb.xlsx.read.workbook import read_workbook

if TYPE_CHECKING:
    from pandas import DataFrame

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}

_NOT_A_TABLE = re.compile(r"\s*(?:%PDF|<\?xml|<!doctype|<html|<table|\{\s*\"|\[\s*\{)", re.IGNORECASE)
_BINARY = re.compile("[\x01-\x08\x0e-\x19]")
_DECLARED = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)
_SAVE_AS = "Save the table as CSV or as an Excel Workbook (.xlsx)."
_LAST_SERIAL = 2_900_000
_DAYS_TO_1904 = 1462


@dataclass
class RawSheet:
    """The rows that hold something, each with its number in the file. `form` says how the file was read."""

    title: str
    form: str
    delimiter: str = ""
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def extend(self, numbered: Iterable[tuple[int, Row]]) -> "RawSheet":
        for line, row in numbered:
            if not all(map(is_filler, row)):
                self.rows.append(row)
                self.lines.append(line)
        return self


class _Tidied(dict[str, str]):
    """Each different text is tidied, and held, once."""

    def __missing__(self, text: str) -> str:
        self[text] = tidied = tidy(text)
        return tidied


def file_sheets(path: Path, name: str, known: Known, encoding: str | None) -> list[RawSheet]:
    """A file's sheets. What kind of file it is comes from its content, whatever its name says."""
    content = _load(path, name)
    if not content.startswith(WORKBOOK_STARTS):
        return [_text_sheet(content, name, known, encoding)]
    try:
        workbook = read_workbook(content, name)
    except UnreadableError as error:
        if error.cause == "xls":
            return _xls_sheets(content, name)
        raise UombbError(f"{name} {_workbook_fault(error.cause)}") from error
    shift = _DAYS_TO_1904 if workbook.date1904 else 0
    return [_xlsx_sheet(sheet, shift, name) for sheet in workbook.sheets.values()]


def _load(path: Path, name: str) -> bytes:
    try:
        if not path.is_file():
            what = "is not a file" if path.exists() else "does not exist"
            raise UombbError(f"{name} {what}. Give the name of a CSV or Excel file.")
        if path.stat().st_size > limits.MEGABYTES * workbook_limits.MEGABYTE:
            raise limits.too_large(name, f"{limits.MEGABYTES} MB")
        return path.read_bytes()
    except OSError as error:
        raise UombbError(f"{name} could not be opened ({error.strerror}). Close it if it is open.") from error


def _workbook_fault(cause: str) -> str:
    if cause == "too_large":
        return (
            f"is too large: the limit for a workbook is {workbook_limits.CELLS:,} cells, and "
            f"{workbook_limits.UNPACKED_BYTES // workbook_limits.MEGABYTE} MB unpacked. Save the table as CSV."
        )
    if cause in ("damaged", "truncated"):
        return "is damaged or cut short. Export it again."
    if cause == "encrypted":
        return "is encrypted. Save a copy that opens without a password."
    return f"is not a CSV, .xlsx or .xls file. {_SAVE_AS}"


def _text_sheet(content: bytes, name: str, known: Known, encoding: str | None) -> RawSheet:
    text, encoding = decode(content, name, encoding)
    if _NOT_A_TABLE.match(text[:1000]) or len(_BINARY.findall(text[:2000])) > 5:
        raise UombbError(f"{name} is not a CSV, .xlsx or .xls file. {_SAVE_AS}")
    limits.check_size(name, max(text.count("\n"), text.count("\r")) - ROWS_SEARCHED, max(map(text.count, DELIMITERS)))
    declared = _DECLARED.match(text)
    delimiter = declared[1] if declared and declared[1] in DELIMITERS else _find_delimiter(text[:200_000], known)
    sheet = RawSheet("", f"{encoding} text, separated by {DELIMITERS[delimiter]}", delimiter)
    return sheet.extend(_checked_rows(text, delimiter, name))


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)


def _find_delimiter(start: str, known: Known) -> str:
    """The separator that leaves the most known headings and figures standing alone, at the start of a text."""

    def likelihood(delimiter: str) -> tuple[int, ...]:
        try:
            rows = [[*map(tidy, row)] for row in islice(_reader(start, delimiter), ROWS_SEARCHED)]
        except csv.Error:
            return ()
        split = [row for row in rows if len(row) > 1]
        wordy = [row for row in split if not any(map(is_figure, row))]
        recognised = max((sum(map(known, texts_of(row).values())) for row in wordy), default=0)
        figures = sum(is_figure(cell) for row in split for cell in row)
        return figures > 0, recognised if recognised > 1 else 0, len(split), figures

    return max([each for each in DELIMITERS if each in start] or [","], key=likelihood)


def _checked_rows(text: str, delimiter: str, name: str) -> Iterator[tuple[int, Row]]:
    """A quote that is never closed would swallow the rows below it."""
    reader, tidied, line = _reader(text, delimiter), _Tidied(), 1
    try:
        for row in reader:
            if reader.line_num > line:
                swallowed = (part for cell in row for part in cell.split("\n")[1:])
                if any(part.count(delimiter) >= max(len(row) - 1, 1) for part in swallowed):
                    raise csv.Error
            if not (len(row) == 1 and row[0].startswith("```")):
                yield line, tuple(map(tidied.__getitem__, row))
            line = reader.line_num + 1
    except csv.Error:
        raise UombbError(
            f'{name}, row {line}: a quotation mark (") is opened and not closed. Remove it, or close it.'
        ) from None


def _xlsx_sheet(sheet: ReturnedSheet, shift: int, name: str) -> RawSheet:
    tidied = _Tidied()
    cells: dict[Position, Cell] = dict.fromkeys(sheet.grid.formulas, "a formula with no saved value")
    for position, value in sheet.grid.values.items():
        if isinstance(value, float):
            style = sheet.style_at(position)
            cells[position] = _shown(value, shift, is_date=style.is_date, is_percent=style.is_percent)
        elif value is not None:
            cells[position] = tidied[str(value).upper() if isinstance(value, bool) else str(value)]
    rows: dict[int, list[Cell]] = {}
    filled = [position for position, cell in cells.items() if cell != ""]
    width = max((column for _, column in filled), default=0)
    height = len({row for row, _ in filled})
    limits.check_size(name, height - ROWS_SEARCHED, height * width)
    for row, column in filled:
        if row not in rows:
            rows[row] = [""] * width
        rows[row][column - 1] = cells[row, column]
    _fill_merged(rows, (area[:3] for area in sheet.merged))
    found = RawSheet(sheet.name, "an Excel workbook").extend(sorted(rows.items()))
    if hidden := len(sheet.hidden_rows & rows.keys()):
        found.notes.append(f"{counted(hidden, 'hidden row')} read like the others.")
    return found


def _fill_merged(rows: dict[int, list[Cell]], merged: Iterable[tuple[int, int, int]]) -> None:
    """A name or a date that is merged down a column belongs to each of its rows. A result does not."""
    budget = limits.CELLS
    for top, column, bottom in merged:
        cell = rows[top][column - 1] if top in rows and column <= len(rows[top]) else ""
        is_label = isinstance(cell, datetime) or (isinstance(cell, str) and not re.fullmatch(r"[-\d]*[.,]?\d*", cell))
        if is_label and (budget := budget - (bottom - top)) > 0:
            for row in rows.keys() & range(top + 1, bottom + 1):
                rows[row] += [""] * (column - len(rows[row]))
                rows[row][column - 1] = cell


def _shown(number: float, shift: int, *, is_date: bool, is_percent: bool) -> Cell:
    """A number as its format shows it: 0.98 as 98 %, and a serial number as its date or time."""
    if is_percent:
        return f"{number * 100:.15g} %"
    if is_date and 0 <= number < 1:
        return from_serial(number).time().isoformat()
    return from_serial(number + shift) if is_date and 0 < number < _LAST_SERIAL else number


def _xls_sheets(content: bytes, name: str) -> list[RawSheet]:
    import xlrd

    def cell_of(cell: Any) -> Cell:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            is_percent = "%" in re.sub(r'"[^"]*"|\\.', "", code)
            shift = _DAYS_TO_1904 * book.datemode
            return _shown(float(cell.value), shift, is_date=cell.ctype == xlrd.XL_CELL_DATE, is_percent=is_percent)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return str(bool(cell.value)).upper() if cell.ctype == xlrd.XL_CELL_BOOLEAN else tidy(cell.value)

    def sheet_of(sheet: Any) -> RawSheet:
        rows = {line: [*map(cell_of, row)] for line, row in enumerate(sheet.get_rows(), 1)}
        _fill_merged(rows, ((top + 1, left + 1, bottom) for top, bottom, left, _ in sheet.merged_cells))
        return RawSheet(sheet.name, "an Excel 97-2003 workbook").extend(rows.items())

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True)
        return [*map(sheet_of, book.sheets())]
    except Exception as error:  # A damaged file can fail in any way.
        raise UombbError(f"{name} is damaged or encrypted. {_SAVE_AS}") from error


def frame_sheet(frame: "DataFrame", name: str) -> RawSheet:
    """A DataFrame's rows, counted from 1. An index of names or dates is one more column."""
    import pandas as pd

    def cell_of(value: Any) -> Cell:
        if isinstance(value, str):
            return tidied[value]
        if value is None or value is pd.NaT or value is pd.NA:
            return ""
        if isinstance(value, date):
            clock = value.time() if isinstance(value, datetime) else time()
            return datetime.combine(date(value.year, value.month, value.day), clock)
        if isinstance(value, Real) and not isinstance(value, bool):
            return "" if math.isnan(value) else float(str(value))
        return tidied[str(value)]

    limits.check_size(name, len(frame), frame.size)
    if any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.reset_index(allow_duplicates=True)
    tidied = _Tidied()
    names = (each if isinstance(each, tuple) else (each,) for each in frame.columns)
    heading = [tidy(" ".join(as_text(cell_of(part)) for part in parts)) for parts in names]
    # An array keeps single precision as it is, so that 10.1 does not become 10.100000381.
    columns = (each.to_numpy() if each.dtype.kind == "f" else each for _, each in frame.items())
    rows = zip(*([*map(cell_of, column)] for column in columns), strict=True)
    return RawSheet("", "a DataFrame").extend([(0, heading)]).extend(enumerate(rows, 1))
