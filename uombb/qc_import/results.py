"""From the rows of a table to results, each of which is later placed in a workbook or listed."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, lru_cache
from typing import NamedTuple

from uombb.common.errors import UombbError
from uombb.qc_import.columns import Columns, Series
from uombb.qc_import.headings import column_named, option
from uombb.qc_import.names import is_symbol_among
from uombb.qc_import.profile import Profile
from uombb.qc_import.qc_types import RowType, RowTypes, material_in, partner_of
from uombb.qc_import.roles import AMOUNTS, FIGURES, REPLICATES
from uombb.qc_import.vocabulary import LISTS, OTHER_TABLES, TOTALS, keys, words_of
from uombb.tabular.dates import Dates, time_of_day
from uombb.tabular.numbers import numbers_in
from uombb.tabular.shapes import MISSING, Row, is_figure, says_nothing
from uombb.tabular.table import SECTION_TITLE, DataTable
from uombb.tabular.text import Cell, as_text, fold, name_key, quoted
from uombb.tabular.units import spell_unit, split_heading

_LIMITS, _REJECTED, _REJECTED_QUALIFIERS = map(keys, ("limits", "rejected", "rejected_qualifiers"))
_STATISTICS = keys("statistics")
_YES, _NO = frozenset(LISTS["yes"]), frozenset(LISTS["no"])
_NO_RESULTS = frozenset(LISTS["no_results"])
_RESULT_SUFFIX = re.compile(r"[ _]results?$", re.IGNORECASE)
_TITLE_PREFIX = re.compile(r"^[^:]*: ?")
_INTERNAL_STANDARD = re.compile(r"\bISTD\b|\(IS\)|\bsurr(ogate)?\b|[a-z]{3}-d\d\d?$|^13C\d*[- ]", re.IGNORECASE)
_TYPES_BY_ROLE = {"participants": "pt", "u_assigned": "pt", "unspiked": "spike", "duplicate": "duplicate"}


class Reading(NamedTuple):
    """A cell that should hold a number. `value` is None where it holds text such as <0.05."""

    value: float | None
    unit: str
    text: str


@dataclass(slots=True, eq=False)
class Result:
    """One result. It ends either `placed`, or with the `reason` for which it is listed.

    `name` is the sample's name, where that showed its `type`. `row_at_fault` says that the reason is in another cell.
    """

    origin: "ResultReader" = field(repr=False)
    index: int
    row: Row
    series: Series
    determinand: str
    reading: Reading
    type: str
    name: str
    moment: datetime | None
    reason: str = ""
    row_at_fault: bool = False
    placed: bool = False

    def label(self, role: str) -> str:
        """Return the text of the row in a role, or nothing. An analyst's initials may be NA."""
        column = self.series.roles.get(role)
        if column is None:
            return ""
        return as_text(self.row[column]) if role == "analyst" else _text(self.row[column])

    @property
    def material(self) -> str:
        """What the export calls the control or the reference material."""
        return self.label("material") or self.name

    @property
    def sample(self) -> str:
        """The sample that was analysed, which is the same for a routine result and its duplicate or spike."""
        if self.type in ("duplicate", "spike"):
            return self.label("parent") or partner_of(self.label("sample"))
        return self.label("sample")

    @property
    def kind_of_control(self) -> str:
        """The type's label, where it names a material."""
        return "" if self.name else material_in(self.label("type"))

    def other(self, role: str) -> Reading | None:
        """Return another number in the result's row, if it is there."""
        column = self.series.roles.get(role)
        if column is None or (cell := self.row[column]) in MISSING or (role not in REPLICATES and says_nothing(cell)):
            return None
        return self.origin.reading(cell, self.origin.columns.units[column] or self.reading.unit)

    @property
    def exclusion(self) -> str:
        """The export's own reason for leaving it out, or nothing."""
        if not self.origin.can_exclude:
            return ""
        if (text := self.label("excluded")) and fold(text) not in _NO:
            return "excluded in the export" if fold(text) in _YES else text
        if fold(self.label("accepted")) in _NO:
            return "not accepted in the export"
        rejections = self.origin.rejections.items()
        shared = (self.row[at] for at, cells in rejections if self.row[at] in cells and self._is_own(at))
        return next((f"marked {quoted(cell)} in the export" for cell in shared), "")

    def _is_own(self, column: int) -> bool:
        return column in self.series.roles.values() or column not in self.origin.owned


@lru_cache(maxsize=4096)
def _text(cell: Cell) -> str:
    return "" if says_nothing(cell) else as_text(cell)


class ResultReader:
    """Reads the results of one table, with `dates` in the import's order. Each different cell is interpreted once."""

    def __init__(self, table: DataTable, columns: Columns, profile: Profile, dates: Dates) -> None:
        self.table, self.columns, self.dates, self._profile = table, columns, dates, profile
        self._filters = [
            (column, {*map(fold, values)}, wanted)
            for filters, wanted in ((profile.keep, True), (profile.drop, False))
            for heading, values in filters.items()
            if (column := column_named(table, heading)) is not None
        ]
        roles = [(role, column) for series in columns.series for role, column in series.roles.items()]
        numeric = [series.column for series in columns.series]
        numeric += [column for role, column in roles if role in (*AMOUNTS, *FIGURES)]
        self.numbers = numbers_in(table, dict.fromkeys(numeric), profile.decimal)
        self.owned = {column for _, column in roles} - {*columns.roles.values()}
        self.rejections = self._rejections([column for role, column in roles if role == "qualifier"])
        self.can_exclude = bool(self.rejections) or any(role in ("excluded", "accepted") for role, _ in roles)
        self._section = table.header.index(SECTION_TITLE) if SECTION_TITLE in table.header else None
        self._renamed = {fold(old): new for old, new in profile.rename.items()}
        self._moment, self._name, self._unit = cache(dates.read), cache(self._name_and_unit), cache(self._spelt_unit)
        self.reading = cache(self._reading)
        self._typing = self._typing_cells()
        usual = next((kind for role, kind in _TYPES_BY_ROLE.items() if role in dict(roles)), "control")
        samples = any(column != columns.roles.get("material") for column in columns.names)
        self.types = RowTypes(dict.fromkeys(self._typing), profile, profile.type or usual, samples=samples)
        self._check_dates()

    def _typing_cells(self) -> list[tuple[str | None, tuple[str, ...]]]:
        """Each row's label in the column of types, and its names."""
        column, rows, text = self.columns.roles.get("type"), self.table.rows, _text
        labels = [None] * len(rows) if column is None else [text(row[column]) for row in rows]
        names = zip(*([text(row[at]) for row in rows] for at in self.columns.names), strict=True)
        return [*zip(labels, names if self.columns.names else [()] * len(rows), strict=True)]

    def _rejections(self, qualifiers: Sequence[int]) -> dict[int, set[Cell]]:
        """The cells of each column that reject their row, such as a status of Void."""
        found = {}
        for column in (*self.columns.unused, *qualifiers, *self.columns.qualifiers):
            contents = self.columns.contents[column]
            words = _REJECTED if column in self.columns.unused else _REJECTED | _REJECTED_QUALIFIERS
            if contents.is_words and (cells := {each for each in contents.values if fold(str(each)) in words}):
                found[column] = cells
        return found

    def _check_dates(self) -> None:
        table, profile = self.table, self._profile
        columns = {series.roles["date"] for series in self.columns.series if "date" in series.roles}
        if not columns and (profile.since or profile.until or profile.latest):
            raise UombbError(
                f"{table.name} has no dates to choose by. Leave out --from, --to and --latest, or name the column "
                "of dates with --column date=HEADING."
            )
        for column in (each for each in columns if not any(self._moment(row[each]) for row in table.rows)):
            index = next((index for index, row in enumerate(table.rows) if row[column] != ""), 0)
            cell = table.rows[index][column]
            orders = [
                f"give their order with --dates {each}" for each in ("dmy", "mdy", "ymd") if Dates(each).read(cell)
            ]
            remedy = orders[0] if orders else f"take the results without them, with {option('column', 'date=')}"
            raise UombbError(
                f"{table.place(index, column)}: {quoted(cell)} is not a date from 1950 to 2099, nor is any other in "
                f"the column. Write dates as 2026-03-02, or {remedy}."
            )

    def _reading(self, cell: Cell, unit: str, qualifier: str = "") -> Reading:
        if cell in MISSING:
            return Reading(None, unit, qualifier)
        if _is_limit(qualifier):
            gap = " " if qualifier[-1].isalpha() else ""
            return Reading(None, unit, f"{qualifier}{gap}{as_text(cell).removeprefix(qualifier)}")
        value, own_unit = self.numbers.read_with_unit(cell)
        return Reading(None if value in _NO_RESULTS else value, own_unit or unit, as_text(cell))

    def _name_and_unit(self, cell: Cell) -> tuple[str, str]:
        text, column = as_text(cell), self.columns.roles.get("determinand")
        if column is not None and text in MISSING:
            text = text if is_symbol_among(text, self.columns.contents[column].texts) else ""
        name, unit = split_heading(_TITLE_PREFIX.sub("", text) if column == self._section is not None else text)
        name = _RESULT_SUFFIX.sub("", name)
        return self._renamed.get(fold(name), name), unit

    @staticmethod
    def _spelt_unit(cell: Cell) -> str:
        return spell_unit(_text(cell))

    def results(self) -> Iterator[Result]:
        """Yield one for each row of a long table, and for each filled cell of a wide one. Every row yields some."""
        readers = [(series.column, self._reader(series)) for series in self.columns.series]
        for index, row in enumerate(self.table.rows):
            row_type, reason = self.types.types[self._typing[index]], self._filtered(row)
            for read in [read for column, read in readers if row[column] != ""] or [readers[0][1]]:
                yield read(index, row, row_type, reason)

    def _reader(self, series: Series) -> Callable[[int, Row, RowType, str], Result]:
        date, clock, named, units = map(series.roles.get, ("date", "time", "determinand", "units"))
        qualified = bool(self.columns.qualifiers or {"qualifier", "detected"} & series.roles.keys())
        # A column of units that a wide table's determinands share does not outrank their headings.
        heading_first = self.columns.wide and not series.own_units
        period, default = self._profile.since or self._profile.until, spell_unit(self._profile.units)

        def read(index: int, row: Row, row_type: RowType, filtered: str) -> Result:
            moment = None if date is None else self._moment(row[date])
            if moment and clock is not None and row[clock] != "":
                moment = datetime.combine(moment, datetime.min.time()) + time_of_day(row[clock])
            name, named_unit = self._name(series.name or ("" if named is None else row[named]))
            given_unit = "" if units is None else self._unit(row[units])
            unit = (series.unit or named_unit or given_unit) if heading_first else (given_unit or named_unit)
            qualifier = self._qualifier(row, series) if qualified else ""
            reading = self.reading(row[series.column], unit or series.unit or default, qualifier)
            result = Result(self, index, row, series, name, reading, row_type.kind, row_type.name, moment)
            if not reading.text:
                result.reason, result.row_at_fault = "no result", True
                result.determinand = "" if self.columns.wide and row[series.column] == "" else name
            elif not name:
                result.reason, result.row_at_fault = "no determinand", True
            else:
                result.reason = filtered or (self._date_fault(result) if period or not moment else "")
                result.reason = result.reason or row_type.reason or _internal_standard(name)
            return result

        return read

    def _qualifier(self, row: Row, series: Series) -> str:
        """Of several qualifiers, one that makes the result a limit."""
        own = [series.roles["qualifier"]] if "qualifier" in series.roles else []
        found = [text for column in (*own, *self.columns.qualifiers) if (text := _text(row[column]))]
        if "detected" in series.roles and fold(as_text(row[series.roles["detected"]])) in _NO:
            found.append("not detected")
        return next(filter(_is_limit, found), found[0] if found else "")

    def _filtered(self, row: Row) -> str:
        for column, values, wanted in self._filters:
            if (fold(as_text(row[column])) in values) != wanted:
                return f"filtered out by {quoted(self.table.label(column))}"
        if self._section is not None and not OTHER_TABLES.isdisjoint(words_of(str(row[self._section]))):
            return f"under the title {quoted(row[self._section])}, which is of another quantity"
        return ""

    def _date_fault(self, result: Result) -> str:
        since, until = self._profile.since, self._profile.until
        if result.moment:
            outside = (since and result.moment.date() < since) or (until and result.moment.date() > until)
            return "outside the period" if outside else ""
        codes = [result.series.roles.get(role) for role in ("determinand", "type", "excluded", "accepted", "detected")]
        first = (cell for column, cell in enumerate(result.row[:3]) if column not in codes and not is_figure(cell))
        if any(_is_total(str(cell)) for cell in first):
            return "a row of totals"
        if result.label("date"):
            result.row_at_fault = True
            return "its date cannot be read"
        return "no date, so not known to be in the period" if since or until else ""


@lru_cache(maxsize=4096)
def _is_total(label: str) -> bool:
    """Whether a label is such as `Mean`, `Certified value` or `AQC SD`."""
    return name_key(label) in TOTALS or not _STATISTICS.isdisjoint(words_of(label)[-1:])


def _is_limit(qualifier: str) -> bool:
    return bool(qualifier) and (qualifier[0] in "<>≤≥" or name_key(qualifier) in _LIMITS)


@lru_cache(maxsize=4096)
def _internal_standard(name: str) -> str:
    return "an internal standard or a surrogate" if _INTERNAL_STANDARD.search(name) else ""
