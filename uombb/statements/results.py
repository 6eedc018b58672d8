"""Statements for a table of results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.register.loading import open_register
from uombb.register.table import Line
from uombb.report.spreadsheet import csv_bytes
from uombb.standards.revision import Revision
from uombb.statements.choosing import SampleResult
from uombb.statements.stating import SOURCES, Statement, state
from uombb.tabular.dates import Dates, Order, dates_in
from uombb.tabular.numbers import Decimal, Numbers, numbers_in
from uombb.tabular.table import DataTable, read_table
from uombb.tabular.text import Cell, as_text, name_key, quoted
from uombb.tabular.units import spell_unit, split_heading

_HEADINGS = {
    "result": ("result", "results", "value", "result value", "concentration", "measured value"),
    "determinand": ("determinand", "determinand name", "analyte", "parameter", "test"),
    "matrix": ("matrix", "sample matrix"),
    "range": ("range",),
    "units": ("units", "unit", "result units", "result unit"),
    "date": ("date", "analysis date", "date analysed", "date of analysis", "analysed", "sample date"),
    "qualifier": ("qualifier", "result qualifier", "prefix", "operator", "sign"),
}
_ADDED = ("reported", "rounded_result", "U", "reported_units", "k", "confidence_pct", "statement", "remark")
_CENSORED = tuple("<>≤≥")


@dataclass(frozen=True)
class StatedResult:
    """A row of the table. Without a `statement`, `remark` says why, and `failed` whether that is a fault."""

    place: str
    cells: tuple[str | float, ...]
    statement: Statement | None
    remark: str = ""
    failed: bool = False


@dataclass(frozen=True)
class StatedResults:
    """`notes` say how the file was read."""

    header: tuple[str, ...]
    rows: tuple[StatedResult, ...]
    notes: tuple[str, ...]

    def csv(self) -> bytes:
        """The table as it came, with the statement's columns after its own."""
        return csv_bytes([(*self.header, *_ADDED), *((*row.cells, *_added(row)) for row in self.rows)])


class _Figure:
    """A number as written, such as -0.50, which is to keep its digits and not be taken for a formula."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def _added(row: StatedResult) -> tuple[object, ...]:
    said = row.statement
    if said is None:
        return (*[""] * (len(_ADDED) - 1), row.remark)
    coverage = (f"{said.k:g}", f"{said.confidence_pct:g}") if said.uncertainty else ("", "")
    return (said.text, _Figure(said.result), said.uncertainty, said.units, *coverage, said.sentence, said.remark)


def state_results(
    workbook: PathLike,
    results: PathLike,
    *,
    determinand: str = "",
    matrix: str = "",
    range: str = "",
    units: str = "",
    on: date | None = None,
    decimal: Decimal | None = None,
    dates: Order | None = None,
    encoding: str | None = None,
    revisions: Sequence[Revision] = (),
) -> StatedResults:
    """A statement for each row of a CSV or Excel table. The options stand in for columns that it lacks.

    `decimal`, `dates` and `encoding` say how it is written, where the table itself does not show that.
    """
    table = read_table(results, _is_heading, encoding=encoding)
    columns = _columns(table)
    numbers = numbers_in(table, [columns["result"]], decimal)
    days = dates_in(table, columns["date"], dates) if "date" in columns else Dates()
    units = split_heading(table.header[columns["result"]])[1] or units
    lines = open_register(workbook, revisions, SOURCES).lines
    if not determinand and "determinand" not in columns and len({line.subject[0] for line in lines}) > 1:
        raise UombbError(f"{table.name} has no column headed 'determinand'. Add one, or give --determinand.")
    given = SampleResult(0, determinand, matrix, range, units, on or date.today())
    reader = _Reader(table, columns, numbers, days, given, lines)
    notes = (*table.notes, *([f"Dates were read {days.description}."] if days.description else []))
    return StatedResults(table.header, tuple(reader.stated(index) for index, _ in enumerate(table.rows)), notes)


def _key(heading: str) -> str:
    return name_key(split_heading(heading)[0])


def _is_heading(text: str) -> bool:
    return any(_key(text) == name_key(name) for names in _HEADINGS.values() for name in names)


def _columns(table: DataTable) -> dict[str, int]:
    keys, columns = [*map(_key, table.header)], {}
    for role, names in _HEADINGS.items():
        if key := next((key for key in map(name_key, names) if key in keys), None):
            if keys.count(key) > 1:
                heading = quoted(table.header[keys.index(key)])
                raise UombbError(f"{table.name} has more than one column headed {heading}. Rename all but one.")
            columns[role] = keys.index(key)
    if "result" not in columns:
        headings = ", ".join(map(quoted, table.header[:12]))
        raise UombbError(f"{table.name} has no column headed 'result'. Its headings are {headings}. Rename one.")
    return columns


@dataclass(frozen=True)
class _Reader:
    """`given` holds what the options say of every result."""

    table: DataTable
    columns: dict[str, int]
    numbers: Numbers
    dates: Dates
    given: SampleResult
    lines: Sequence[Line]

    def stated(self, index: int) -> StatedResult:
        row = self.table.rows[index]
        cells = {role: row[column] for role, column in self.columns.items()}
        plain = StatedResult(self.table.place(index), tuple(map(self._echo, row)), None)
        if cells["result"] == "":
            return replace(plain, remark="There is no result.")
        if any(as_text(cells.get(role, "")).startswith(_CENSORED) for role in ("result", "qualifier")):
            return replace(plain, remark="The result is a limit, so no uncertainty is given.")
        try:
            return replace(plain, statement=state(self._result(cells), self.lines))
        except UombbError as error:
            return replace(plain, remark=str(error), failed=True)

    def _echo(self, cell: Cell) -> str | float:
        """A negative number stays a number, which a spreadsheet will not take for a formula."""
        text = as_text(cell)
        number = self.numbers.read(cell) if text.startswith("-") else None
        return text if number is None else number

    def _result(self, cells: dict[str, Cell]) -> SampleResult:
        value, own_units = self.numbers.read_with_unit(cells["result"])
        if value is None:
            raise UombbError(f"The result {quoted(cells['result'])} is not a number.")
        day = self.given.day
        if cells.get("date", "") != "":
            if (moment := self.dates.read(cells["date"])) is None:
                raise UombbError(f"{quoted(cells['date'])} is not a date. Write it as 2026-03-02.")
            day = moment.date()
        determinand, matrix, span = (
            as_text(cells.get(role, "")) or getattr(self.given, role) for role in ("determinand", "matrix", "range")
        )
        units = own_units or spell_unit(as_text(cells.get("units", ""))) or self.given.units
        return SampleResult(value, determinand, matrix, span, units, day)
