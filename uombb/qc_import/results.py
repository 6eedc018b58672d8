"""From the rows of a table to results, each of which is later placed in a workbook or listed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import NamedTuple

from uombb.common.cells import column_letters
from uombb.common.errors import UombbError
from uombb.qc_import.columns import AMOUNTS, FIGURES, Columns, column_named
from uombb.qc_import.profile import Profile
from uombb.qc_import.vocabulary import LIMIT_QUALIFIERS, TOTALS, usual_type
from uombb.tabular.dates import Dates, dates_in, time_of_day
from uombb.tabular.heading import Row, is_figure
from uombb.tabular.numbers import numbers_in
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, as_text, fold, name_key, quoted
from uombb.tabular.units import spell_unit, split_heading

_NOT_EXCLUDED = {"", "no", "n", "false", "0", "-"}
_JUST_EXCLUDED = {"yes", "y", "true", "1", "x"}
_RESULT_SUFFIX = re.compile(r"[ _]results?$", re.IGNORECASE)


class Reading(NamedTuple):
    """A cell that should hold a number. `value` is None where it holds text such as <0.05."""

    value: float | None
    unit: str
    text: str


@dataclass(slots=True, eq=False)
class Result:
    """One result. It ends either `placed`, or with the `reason` for which it is listed."""

    origin: "ResultReader" = field(repr=False)
    index: int
    column: int
    determinand: str
    reading: Reading
    type: str
    moment: datetime | None
    reason: str = ""
    placed: bool = False

    @property
    def row(self) -> Row:
        return self.origin.table.rows[self.index]

    def label(self, role: str) -> str:
        column = self.origin.columns.roles.get(role)
        return "" if column is None else as_text(self.row[column])

    @property
    def material(self) -> str:
        """What the export calls the control or the reference material."""
        return self.label("material")

    def other(self, role: str) -> Reading | None:
        """Another number in the result's row, if it is there."""
        column = self.origin.columns.roles.get(role)
        if column is None or self.row[column] == "":
            return None
        return self.origin.reading(self.row[column], self.origin.units[column] or self.reading.unit)

    @property
    def exclusion(self) -> str:
        """The export's own reason for leaving it out."""
        text = self.label("excluded")
        return "" if fold(text) in _NOT_EXCLUDED else "excluded in the export" if fold(text) in _JUST_EXCLUDED else text


class ResultReader:
    """Reads the results of one table. Each different cell is interpreted once."""

    def __init__(self, table: DataTable, columns: Columns, profile: Profile) -> None:
        self.table, self.columns, self._profile = table, columns, profile
        roles = columns.roles
        self.units = [split_heading(heading)[1] for heading in table.header]
        self._keep, self._drop = (
            [(column_named(table, heading), {*map(fold, values)}) for heading, values in wanted.items()]
            for wanted in (profile.keep, profile.drop)
        )
        numeric = [*columns.series, *(roles[role] for role in (*AMOUNTS, *FIGURES) if role in roles)]
        self.numbers = numbers_in(table, numeric, profile.decimal)
        self.dates = dates_in(table, roles["date"], profile.dates) if "date" in roles else Dates()
        self._types = {fold(label): kind for kind, labels in profile.types.items() for label in labels}
        self._renamed = {fold(old): new for old, new in profile.rename.items()}
        self._moment, self._name = cache(self.dates.read), cache(self._name_and_unit)
        self.reading = cache(self._reading)
        self._check_dates()

    @property
    def usual_type(self) -> str:
        """The type of every row, where no column gives it."""
        signs = {"participants": "pt", "u_assigned": "pt", "unspiked": "spike", "duplicate": "duplicate"}
        return self._profile.type or next((signs[role] for role in signs if role in self.columns.roles), "control")

    def own_column(self, column: int) -> str:
        """What tells a column of a wide table from another of the same determinand."""
        return f"column {column_letters(column + 1)}" if self.columns.wide else ""

    def _check_dates(self) -> None:
        column = self.columns.roles.get("date")
        if column is None:
            if self._profile.since or self._profile.until or self._profile.latest:
                raise UombbError(f"{self.table.name} has no dates to choose by. Name them with --column date=HEADING.")
        elif not any(self._moment(row[column]) for row in self.table.rows):
            index = next((index for index, row in enumerate(self.table.rows) if row[column] != ""), 0)
            raise UombbError(
                f"{self.table.place(index, column)}: {quoted(self.table.rows[index][column])} is not a date from 1950 "
                "to 2099, nor is any other in the column. Write dates as 2026-03-02, or give their order with --dates."
            )

    def _reading(self, cell: Cell, unit: str, qualifier: str = "") -> Reading:
        if qualifier and cell == "":
            return Reading(None, unit, qualifier)
        if qualifier[:1] in ("<", ">", "≤", "≥") or name_key(qualifier) in LIMIT_QUALIFIERS:
            gap = " " if qualifier[-1].isalpha() else ""
            return Reading(None, unit, f"{qualifier}{gap}{as_text(cell).removeprefix(qualifier)}")
        value, own_unit = self.numbers.read_with_unit(cell)
        return Reading(value, own_unit or unit, as_text(cell))

    def _name_and_unit(self, cell: Cell) -> tuple[str, str]:
        name, unit = split_heading(as_text(cell))
        name = _RESULT_SUFFIX.sub("", name)
        return self._renamed.get(fold(name), name), unit

    def _cell(self, row: Row, role: str, column: int = -1) -> Cell:
        """The row's cell in a role: that which belongs to a column of results, or else the table's."""
        place = self.columns.own.get((column, role), self.columns.roles.get(role))
        return "" if place is None else row[place]

    def results(self) -> Iterator[Result]:
        """One for each row of a long table, and for each filled cell of a wide one. No row gives none."""
        series = self.columns.series
        for index, row in enumerate(self.table.rows):
            moment = self._moment(self._cell(row, "date"))
            if moment and (clock := self._cell(row, "time")) != "":
                moment = datetime.combine(moment, datetime.min.time()) + time_of_day(clock)
            kind, reason = self._type(row)
            reason = self._filtered(row) or self._date_fault(row, moment) or reason
            for column in [each for each in series if row[each] != ""] or [next(iter(series))]:
                name, named_unit = self._name(series[column] or self._cell(row, "determinand"))
                given_unit = spell_unit(as_text(self._cell(row, "units", column)))
                shared = self.columns.wide and (column, "units") not in self.columns.own
                unit = (named_unit or given_unit) if shared else (given_unit or named_unit)
                unit = unit or self.units[column] or spell_unit(self._profile.units)
                reading = self.reading(row[column], unit, as_text(self._cell(row, "qualifier", column)))
                fault = "no result" if not reading.text else "" if name else "no determinand"
                name = "" if self.columns.wide and fault else name
                yield Result(self, index, column, name, reading, kind, moment, fault or reason)

    def _type(self, row: Row) -> tuple[str, str]:
        if "type" not in self.columns.roles:
            return self.usual_type, "its type is ignored" if self.usual_type == "ignore" else ""
        label = as_text(self._cell(row, "type"))
        kind = self._types.get(fold(label)) or usual_type(label) or (None if label else self._profile.type)
        if kind == "ignore":
            return kind, f"no block takes the type {quoted(label)}"
        if kind is None:
            return "", f"the type {quoted(label)} is not known (--type sends it to a block)" if label else "no QC type"
        return kind, ""

    def _filtered(self, row: Row) -> str:
        for filters, wanted in ((self._keep, True), (self._drop, False)):
            for column, values in filters:
                if (fold(as_text(row[column])) in values) != wanted:
                    return f"filtered out by {quoted(self.table.label(column))}"
        return ""

    def _date_fault(self, row: Row, moment: datetime | None) -> str:
        since, until = self._profile.since, self._profile.until
        if moment:
            outside = (since and moment.date() < since) or (until and moment.date() > until)
            return "outside the period" if outside else ""
        if any(name_key(str(cell)) in TOTALS for cell in row[:2] if not is_figure(cell)):
            return "a row of totals"
        if self._cell(row, "date") != "":
            return "its date cannot be read"
        return "no date, so not known to be in the period" if since or until else ""
