"""Which tables of an import's files are read, and the one order of day and month in which they are."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from uombb.common.errors import UombbError
from uombb.qc_import.assignment import NoResultsError
from uombb.qc_import.columns import Columns, map_columns
from uombb.qc_import.headings import columns_named, described
from uombb.qc_import.profile import Profile
from uombb.qc_import.results import ResultReader
from uombb.qc_import.summary import ImportedSheet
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
    """A reader for each table of results, the other tables of their sheets, and what became of each sheet."""

    readers: list[ResultReader]
    unread: list[UnreadTable]
    sheets: list[ImportedSheet]


def choose_tables(files: Sequence[Sequence[SheetTables]], profile: Profile, revision: Revision) -> Choice:
    """Return the tables to read. A file that has no table of results is refused, with its likeliest table's fault."""
    _check_options([table for file in files for sheet in file for table in sheet.tables], files, profile)
    mapped: list[tuple[DataTable, Columns]] = []
    unread, sheets = [], []
    for file in files:
        outcomes = [[(table, _mapped(table, profile, revision)) for table in sheet.tables] for sheet in file]
        readable = [any(isinstance(columns, Columns) for _, columns in each) for each in outcomes]
        if not any(readable):
            raise _likeliest_fault(file, outcomes)
        plain = [
            is_read and not _repeats_results(sheet, profile) for sheet, is_read in zip(file, readable, strict=True)
        ]
        for sheet, found, is_read, has_results in zip(
            file, outcomes, plain if any(plain) else readable, readable, strict=True
        ):
            if is_read:
                taken = [*_tables_of_results(found)]
                mapped += sorted(taken, key=lambda pair: pair[0].lines[0])
                others = (table for table, _ in found if not any(table is each for each, _ in taken))
                unread += [UnreadTable(table, _no_results_under(table)) for table in others]
            why = _why(sheet, found, profile, is_read=is_read, has_results=has_results)
            sheets.append(ImportedSheet(sheet.name, sheet.rows, is_read, why))
    used = {(id(table), at): (table, at) for table, columns in mapped for at in _date_columns(columns)}
    proving = [(table, at) for table, columns in mapped for at in columns.dates if (id(table), at) not in used]
    dates = date_order([*used.values()], proving, profile.dates)
    return Choice([ResultReader(table, columns, profile, dates) for table, columns in mapped], unread, sheets)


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


def _tables_of_results(
    found: Sequence[tuple[DataTable, Columns | NoResultsError]],
) -> Iterator[tuple[DataTable, Columns]]:
    """Beside another table of results, one that names no determinand is a calibration or a summary."""
    readable = [(table, columns) for table, columns in found if isinstance(columns, Columns)]
    named = [(table, columns) for table, columns in readable if not columns.unnamed]
    yield from named or readable


def _repeats_results(sheet: SheetTables, profile: Profile) -> bool:
    return not profile.sheets and not OTHER_TABLES.isdisjoint(words_of(sheet.title))


def _likeliest_fault(
    file: Sequence[SheetTables], outcomes: Sequence[Sequence[tuple[DataTable, Columns | NoResultsError]]]
) -> UombbError:
    faults = [(table, fault) for each in outcomes for table, fault in each if isinstance(fault, NoResultsError)]
    if faults:
        return max(faults, key=lambda pair: (pair[0].known > 0, len(pair[0].rows) * len(pair[0].header)))[1]
    return UombbError(file[0].fault)


def _no_results_under(table: DataTable) -> str:
    return f"under other headings, in row {table.headings[0].line}, which name no determinand's results"


def _why(
    sheet: SheetTables,
    found: Sequence[tuple[DataTable, Columns | NoResultsError]],
    profile: Profile,
    *,
    is_read: bool,
    has_results: bool,
) -> str:
    if is_read:
        return "--sheet names it." if profile.sheets else "It has a table of results."
    if has_results:
        return "Its name says that it is of another quantity than the results (--sheet reads it)."
    return sheet.fault or str(found[0][1])
