"""Reading the methods table, as people save it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from math import sqrt
from pathlib import Path
from typing import NamedTuple, TypeAlias

from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.common.spelling import nearest
from uombb.document.schema import LONGEST_TEXT
from uombb.model.entries import choices, expectation, fault_in
from uombb.model.template import Template
from uombb.qc_import.parameters import parameter_named
from uombb.tabular.dates import dates_in
from uombb.tabular.numbers import Numbers, numbers_in
from uombb.tabular.sheets import RawSheet, file_sheets
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, as_text, fold, name_key, quoted
from uombb.tabular.units import PER_CENT, spell_unit, split_heading
from uombb.year.columns import STILL_NEEDED, Column, columns_of, heading_key, headings_of

_YES = {"y", "yes", "true", "t", "1", "x", "✓", "✔", "ok", "confirmed"}
_NO = {"n", "no", "false", "f", "0", "✗"}
_NOTHING = {"-", "–", "—", "n/a", "na", "?", "tbc", "tbd"}
_FOR_PEOPLE = {heading_key(STILL_NEEDED), "note", "notes", "comment", "comments", "remark", "remarks"}
_KEPT_AS_TEXT = re.compile(r"'(?=[=+\-@])")
_BEFORE_A_NUMBER = re.compile(r"(?:±|\+/-|k ?=) ?", re.IGNORECASE)
_ROOT = re.compile(r"(?:√|sqrt|root) ?\(?(\d)\)?", re.IGNORECASE)
_MOST_FAULTS_SHOWN = 10


class Amount(NamedTuple):
    """A number in the method's units, unless `unit` gives its own."""

    number: float
    unit: str = ""


Entry: TypeAlias = Amount | float | str | bool
"""As a data document spells it, but for an amount, which may still need converting."""


class MethodRow(NamedTuple):
    """A row's filled cells by their columns' keys. One that `outranks` is laid over others for the same names."""

    place: str
    entries: Mapping[str, Entry]
    outranks: bool = False

    def text(self, key: str) -> str:
        return str(self.entries.get(key, ""))


class MethodsTable(NamedTuple):
    rows: tuple[MethodRow, ...] = ()
    remarks: tuple[str, ...] = ()


def read_methods(path: PathLike, template: Template, name: str | None = None) -> MethodsTable:
    """Return the methods table in a CSV or Excel file. Every cell that cannot be read is named in one refusal."""
    name, headings = name or str(path), headings_of(template)

    def is_known(heading: str) -> bool:
        return _column_named(heading, headings) is not None

    sheets = file_sheets(Path(path), name, is_known, None)
    tables = [table for sheet in sheets if (table := _table_in(sheet, name, template, several=len(sheets) > 1))]
    if not tables:
        raise UombbError(
            f"{name} has no column headed 'determinand', so it is not a methods table. Write one to start from with "
            "--write-methods."
        )
    read = [parse_methods(table, template) for table in tables]
    return MethodsTable(sum((each.rows for each in read), ()), sum((each.remarks for each in read), ()))


def _column_named(heading: str, headings: Mapping[str, Column]) -> Column | None:
    """A heading may end in its unit, as in `Certified value (µg/l)` and `Repeatability (%)`."""
    name, unit = split_heading(heading)
    return headings.get(heading_key(heading)) or (headings.get(heading_key(name)) if unit else None)


def _table_in(sheet: RawSheet, name: str, template: Template, *, several: bool) -> DataTable | None:
    """The headings are the first row that has `determinand`, and another known heading unless it is the first row."""
    headings = headings_of(template)
    for place, row in enumerate(sheet.rows):
        keys = [column.key for cell in row if (column := _column_named(as_text(cell), headings))]
        if "determinand" in keys and (len({*keys}) > 1 or not place):
            width = max(map(len, sheet.rows[place:]))
            header, *rows = [(*each, *[""] * (width - len(each))) for each in sheet.rows[place:]]
            return DataTable(
                name=f"{name}, sheet {quoted(sheet.title)}" if several else name,
                title=sheet.title,
                form=sheet.form,
                delimiter=sheet.delimiter,
                header=tuple(map(as_text, header)),
                rows=rows,
                lines=sheet.lines[place + 1 :],
                notes=(),
            )
    return None


def parse_methods(table: DataTable, template: Template) -> MethodsTable:
    """Return a table's rows, checked against the template's inputs."""
    faults: list[str] = []
    remarks: list[str] = []
    columns = dict(_columns_in(table, template, faults, remarks))
    numbers = _numbers_in(table, [at for at, column in columns.items() if column.item.type in ("number", "count")])
    rows = []
    for index, cells in enumerate(table.rows):
        if tuple(cells) == table.header:
            continue
        entries: dict[str, Entry] = {}
        for at, column in columns.items():
            cell = _KEPT_AS_TEXT.sub("", text, 1) if isinstance(text := cells[at], str) and text[:1] == "'" else text
            if cell == "" or (column.item.type != "text" and fold(as_text(cell)) in _NOTHING):
                continue
            try:
                entries[column.key] = _entry(cell, column, template, table, at, numbers)
            except ValueError as remedy:
                whose = f" for {entries['determinand']}" if "determinand" in entries else ""
                faults.append(f"{table.place(index, at)}: {quoted(cell)}{whose} cannot be used. {remedy}")
        if entries and not entries.keys() & {"determinand", "suite"}:
            faults.append(f"{table.place(index)} has no determinand. Give its name, or * for every determinand.")
        elif entries:
            rows.append(MethodRow(table.place(index), entries))
    if faults:
        more = len(faults) - _MOST_FAULTS_SHOWN
        raise UombbError("\n".join([*faults[:_MOST_FAULTS_SHOWN], *[f"There are {more:,} more faults."] * (more > 0)]))
    return MethodsTable(tuple(rows), tuple(remarks))


def _numbers_in(table: DataTable, columns: Sequence[int]) -> Numbers:
    try:
        return numbers_in(table, columns)
    except UombbError as error:
        advice = "In the methods table, write it with no mark between the thousands, or save the table as .xlsx."
        raise UombbError(f"{error}\n{advice}") from None


def _columns_in(
    table: DataTable, template: Template, faults: list[str], remarks: list[str]
) -> Iterator[tuple[int, Column]]:
    """A heading that is nearly a known one is a slip, and is refused. Any other is the laboratory's own."""
    headings = headings_of(template)
    taken: dict[str, str] = {}
    for at, heading in enumerate(table.header):
        if column := _column_named(heading, headings):
            if column.key in taken:
                faults.append(
                    f"{table.name}: {quoted(taken[column.key])} and {quoted(heading)} are one column. Remove one."
                )
            taken[column.key] = heading
            yield at, column
        elif heading_key(heading) not in _FOR_PEOPLE and any(row[at] != "" for row in table.rows):
            if close := get_close_matches(heading_key(heading), headings, 1, 0.85):
                key = headings[close[0]].key
                faults.append(
                    f"{table.name}: the heading {quoted(heading)} is not known. If it is '{key}', spell it so."
                )
            else:
                remarks.append(
                    f"{table.name}: {quoted(table.label(at))} is not a column of the methods table, and was not used. "
                    f"The nearest is '{nearest(heading, columns_of(template))}'."
                )


def _entry(cell: Cell, column: Column, template: Template, table: DataTable, at: int, numbers: Numbers) -> Entry:
    """Raises ValueError, whose text is the remedy."""
    item, text = column.item, as_text(cell)
    if item.has_drop_down:
        return _choice(text, column, template)
    if item.type == "text":
        if len(text) > LONGEST_TEXT:
            raise ValueError(f"It must have at most {LONGEST_TEXT:,} characters.")
        return spell_unit(text) if column.key == "units" else text
    if item.type == "date":
        if moment := dates_in(table, at).read(cell):
            return moment.date().isoformat()
        raise ValueError(f"It must be {expectation(item)}, such as 2026-03-02.")
    if column.key == "divisor" and (root := _ROOT.fullmatch(text)):
        cell = sqrt(int(root[1]))
    number, unit = numbers.read_with_unit(_BEFORE_A_NUMBER.sub("", cell, 1) if isinstance(cell, str) else cell)
    unit = unit or split_heading(table.header[at])[1]
    if number is None or fault_in(item, template, number):
        raise ValueError(f"It must be {expectation(item)}.")
    if column.is_amount and (unit != PER_CENT or column.key == "half_width"):
        return Amount(number, unit)
    if unit not in ("", PER_CENT if column.is_per_cent else ""):
        wanted = (
            "in per cent" if column.is_per_cent else "in the method's units" if column.is_amount else "with no unit"
        )
        raise ValueError(f"It must be a number {wanted}.")
    return number


def _choice(text: str, column: Column, template: Template) -> str | bool:
    options = choices(column.item, template)
    if isinstance(options[0].code, bool):
        if fold(text) in _YES | _NO:
            return fold(text) in _YES
        raise ValueError("It must be yes or no.")
    spellings = {name_key(str(name)): option.code for option in options for name in (option.label, option.code)}
    if code := spellings.get(name_key(text)):
        return code
    if not column.item.options_from:
        raise ValueError(f"It must be {expectation(column.item)}.")
    if limit := parameter_named(text, template.revision):
        return limit.parameter
    closest = nearest(text, [option.label for option in options])
    raise ValueError(
        f"It must be {expectation(column.item)}; the nearest is '{closest}'. Leave it blank if it has none."
    )
