"""Which tables of an import's files are read, and the one order of day and month in which they are."""

from collections.abc import Sequence
from typing import NamedTuple

from uombb.common.errors import UombbError
from uombb.qc_import.assignment import NoResultsError
from uombb.qc_import.columns import Columns, map_columns
from uombb.qc_import.headings import columns_named, described
from uombb.qc_import.profile import Profile
from uombb.qc_import.results import ResultReader
from uombb.qc_import.summary import Assumed, ImportedSheet
from uombb.qc_import.vocabulary import OTHER_TABLES, words_of
from uombb.standards.revision import Revision
from uombb.tabular.dates import date_order
from uombb.tabular.table import DataTable, SheetTables
from uombb.tabular.text import quoted


class UnreadTable(NamedTuple):
    """A table without results, on a sheet that has some."""

    table: DataTable
    reason: str


class Choice(NamedTuple):
    """A reader for each table of results, the other tables of their sheets, what became of each sheet, and why."""

    readers: list[ResultReader]
    unread: list[UnreadTable]
    sheets: list[ImportedSheet]
    notes: list[Assumed]


_Mapped = tuple[DataTable, Columns | NoResultsError]


def choose_tables(files: Sequence[Sequence[SheetTables]], profile: Profile, revision: Revision) -> Choice:
    """Return the tables to read. A file that has no table of results is refused, with its likeliest table's fault."""
    _check_options([table for file in files for sheet in file for table in sheet.tables], files, profile)
    mapped: list[tuple[DataTable, Columns]] = []
    unread, sheets, notes = [], [], []
    for file in files:
        outcomes = [[(table, _mapped(table, profile, revision)) for table in sheet.tables] for sheet in file]
        doubts = _doubts(file, outcomes, profile)
        for sheet, found in zip(file, outcomes, strict=True):
            readable = [(table, columns) for table, columns in found if isinstance(columns, Columns)]
            taken = [(table, columns) for table, columns in readable if not doubts[id(table)]]
            if taken:
                mapped += sorted(taken, key=lambda pair: pair[0].lines[0])
                others = (table for table, _ in found if doubts.get(id(table)) != "")
                unread += [UnreadTable(table, _no_results_under(table)) for table in others]
                why = "--sheet names it." if profile.sheets else "It has a table of results."
            elif readable:
                why = f"{doubts[id(readable[0][0])]} (--sheet reads it)."
                notes.append(Assumed(f"{sheet.name} was not read. {why}"))
            else:
                why = (sheet.fault or str(found[0][1])).replace(sheet.name, "It", 1).partition(". ")[0].rstrip(
                    "."
                ) + "."
            sheets.append(ImportedSheet(sheet.name, sheet.rows, bool(taken), why))
    used = {(id(table), at): (table, at) for table, columns in mapped for at in _date_columns(columns)}
    proving = [(table, at) for table, columns in mapped for at in columns.dates if (id(table), at) not in used]
    dates = date_order([*used.values()], proving, profile.dates)
    return Choice([ResultReader(table, columns, profile, dates) for table, columns in mapped], unread, sheets, notes)


def _doubts(file: Sequence[SheetTables], outcomes: Sequence[Sequence[_Mapped]], profile: Profile) -> dict[int, str]:
    """Why each table that could be read, by its `id`, should not be. Where all are in doubt, none is."""
    readable = [
        (sheet, table, columns)
        for sheet, found in zip(file, outcomes, strict=True)
        for table, columns in found
        if isinstance(columns, Columns)
    ]
    if not readable:
        raise _likeliest_fault(file, outcomes)
    dated = any(_date_columns(columns) for _, _, columns in readable)

    def doubt(sheet: SheetTables, columns: Columns) -> str:
        # Beside a table that names its determinands, one that names none is a calibration or a summary.
        if columns.unnamed and any(each is sheet and not other.unnamed for each, _, other in readable):
            return "It names no determinand"
        if profile.sheets:
            return ""
        if not OTHER_TABLES.isdisjoint(words_of(sheet.title)):
            return "Its name says that it is of another quantity than the results"
        if not any(columns.contents[series.column].is_results for series in columns.series):
            return "Few of its cells are results"
        if dated and columns.wide and not _date_columns(columns) and not columns.names and "type" not in columns.roles:
            return "It has no dates, samples or types, and so may hold limits or a summary"
        return ""

    doubts = {id(table): doubt(sheet, columns) for sheet, table, columns in readable}
    return dict.fromkeys(doubts, "") if all(doubts.values()) else doubts


def _date_columns(columns: Columns) -> list[int]:
    return [series.roles["date"] for series in columns.series if "date" in series.roles]


def _check_options(tables: Sequence[DataTable], files: Sequence[Sequence[SheetTables]], profile: Profile) -> None:
    """A column that an option names must be in some table. One that chooses rows must be in every file."""

    def require(heading: str, among: Sequence[DataTable]) -> None:
        if among and not any(columns_named(table, heading) for table in among):
            table = max(among, key=lambda each: each.known)
            shown = [column for column, each in enumerate(table.header) if each or not table.headings]
            raise UombbError(
                f"{table.name} has no column {quoted(heading)}. Give a heading or a letter: {described(table, shown)}."
            )

    for heading in filter(None, (*profile.columns.values(), *profile.series, *profile.ignore, *profile.drop)):
        require(heading, tables)
    for file in files:
        for heading in profile.keep:
            require(heading, [table for sheet in file for table in sheet.tables])


def _mapped(table: DataTable, profile: Profile, revision: Revision) -> Columns | NoResultsError:
    for heading in (heading for heading in profile.keep if not columns_named(table, heading)):
        return NoResultsError(f"{table.name} has no column {quoted(heading)} to choose rows by. Leave out --keep.")
    try:
        return map_columns(table, profile, revision)
    except NoResultsError as error:
        return error


def _likeliest_fault(file: Sequence[SheetTables], outcomes: Sequence[Sequence[_Mapped]]) -> UombbError:
    faults = [(table, fault) for each in outcomes for table, fault in each if isinstance(fault, NoResultsError)]
    if faults:
        return max(faults, key=lambda pair: (pair[0].known > 0, len(pair[0].rows) * len(pair[0].header)))[1]
    return UombbError(file[0].fault)


def _no_results_under(table: DataTable) -> str:
    return f"under other headings, in row {table.headings[0].line}, which are not known to be of results"
