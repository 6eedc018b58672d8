"""The account of an import: how each table was read, what was assumed, and what became of every row."""

from collections import Counter
from collections.abc import Iterator, Sequence

from uombb.common.wording import counted, listed
from uombb.qc_import.headings import option, reference_to
from uombb.qc_import.levels import grouped
from uombb.qc_import.profile import Profile
from uombb.qc_import.reading import Choice
from uombb.qc_import.results import Result, ResultReader
from uombb.qc_import.summary import (
    MATRIX_CONTROLS,
    Assumed,
    ImportedTable,
    ImportedWorkbook,
    ImportSummary,
    RowCount,
    SkippedRow,
)
from uombb.qc_import.vocabulary import keys
from uombb.tabular.shapes import Row
from uombb.tabular.text import as_text, fold, quoted

_FAILED = keys("failed")
_MOST_SHOWN = 10
_LONGEST_ROW = 200


def summarise(
    choice: Choice, results: Sequence[Result], workbooks: tuple[ImportedWorkbook, ...], profile: Profile
) -> ImportSummary:
    """Return the summary of results that have each been placed, or given the reason why not."""
    placed = grouped((each for each in results if each.placed), lambda each: each.origin)
    tables = tuple(_described(reader, placed.get(reader, [])) for reader in choice.readers)
    outside = [*_outside_tables(choice)]
    notes = tuple(_notes(workbooks, results, profile))
    every = [*(reader.table for reader in choice.readers), *(each.table for each in choice.unread)]
    with_results = sum(len({reader.table.lines[each.index] for each in group}) for reader, group in placed.items())
    rows = RowCount(
        total=sum(sheet.rows for sheet in choice.sheets),
        headings=sum(len(table.headings) for table in every),
        titles=sum(len(table.titles) for table in every),
        placed=with_results,
        listed=sum(len({*reader.table.lines}) for reader in choice.readers) - with_results + len(outside),
        on_other_sheets=sum(sheet.rows for sheet in choice.sheets if not sheet.read),
    )
    return ImportSummary(
        tables=tables,
        workbooks=workbooks,
        read=len(results) + len(outside),
        placed=sum(map(len, placed.values())),
        listed=(*(_listed(each) for each in results if not each.placed), *outside),
        notes=notes,
        assumed=(
            *choice.notes,
            *_gathered(tables, workbooks),
            *_passed_over(outside),
            *(n for n in notes if isinstance(n, Assumed)),
        ),
        rows=rows,
        sheets=tuple(choice.sheets),
    )


def _whole(row: Row) -> str:
    return " | ".join(filter(None, map(as_text, row)))[:_LONGEST_ROW]


def _listed(result: Result) -> SkippedRow:
    table = result.origin.table
    text = _whole(result.row) if result.row_at_fault else result.reading.text
    return SkippedRow(table.name, table.lines[result.index], result.determinand, text, result.reason)


def _outside_tables(choice: Choice) -> Iterator[SkippedRow]:
    for table in (*(reader.table for reader in choice.readers), *(each.table for each in choice.unread)):
        for line, row in table.strays:
            where = "above the headings" if line < table.headings[0].line else "under headings that are not known"
            yield SkippedRow(table.name, line, "", _whole(row), f"{where} (--heading-row gives their row)")
    for table, reason in choice.unread:
        for line, row in zip(table.lines, table.rows, strict=True):
            yield SkippedRow(table.name, line, "", _whole(row), reason)


def _passed_over(outside: Sequence[SkippedRow]) -> Iterator[str]:
    for (name, reason), count in Counter((each.table, each.reason) for each in outside).items():
        yield f"{name}: {counted(count, 'row')} taken to hold no results, being {reason}."


def _gathered(tables: Sequence[ImportedTable], workbooks: Sequence[ImportedWorkbook]) -> Iterator[str]:
    """Each assumption once, after the names of what it concerns. That is left unsaid where it is every table."""
    of_tables: dict[str, dict[str, None]] = {}
    of_workbooks: dict[str, dict[str, None]] = {}
    for table in tables:
        for note in (note for note in table.notes if isinstance(note, Assumed)):
            of_tables.setdefault(note, {})[table.name] = None
    for book in workbooks:
        for note in (note for note in book.notes if isinstance(note, Assumed)):
            of_workbooks.setdefault(note, {})[book.determinand] = None
    for sentence, names in (*of_tables.items(), *of_workbooks.items()):
        everywhere = sentence in of_tables and len(names) == len({table.name for table in tables})
        yield str(sentence) if everywhere else f"{listed(names, _MOST_SHOWN)}: {sentence}"


def _described(reader: ResultReader, placed: Sequence[Result]) -> ImportedTable:
    table, columns = reader.table, reader.columns
    shown = [column for column, heading in enumerate(table.header) if heading or columns.contents[column].is_filled]
    return ImportedTable(
        name=table.name,
        form=table.form,
        layout="wide" if columns.wide else "long",
        rows=len({*table.lines}),
        headings=tuple(filter(None, table.header)),
        columns=tuple((table.label(column), columns.use(column)) for column in shown),
        notes=(
            *table.notes,
            *_table_notes(reader, placed),
            *columns.notes,
            *reader.types.notes(),
            *_flags(reader, placed),
        ),
    )


def _table_notes(reader: ResultReader, placed: Sequence[Result]) -> Iterator[str]:
    table, dates = reader.table, reader.dates
    first = [row.line for row in table.headings[: max(map(len, table.parts))]]
    if table.stacking:
        yield "Each column was read as a sample or a date, and each row as a determinand (--transpose)."
    elif first and first[-1] > 1:
        yield f"The headings are in {f'rows {first[0]} to {first[-1]}' if first[1:] else f'row {first[0]}'}."
    if table.delimiter or reader.numbers.marks != ".":
        yield f"Numbers were read with {reader.numbers.description}."
    if moments := [each.moment for each in placed if each.moment]:
        if dates.description:
            yield (Assumed if dates.assumed else str)(f"Dates were read {dates.description}.")
        yield f"The results placed are dated from {min(moments).date()} to {max(moments).date()}."


def _flags(reader: ResultReader, placed: Sequence[Result]) -> Iterator[str]:
    """What was done with results that carry a qualifier or a status."""
    table, columns = reader.table, reader.columns
    for column, cells in reader.rejections.items():
        for cell, count in Counter(each.row[column] for each in placed if each.row[column] in cells).items():
            where = f"marked {quoted(cell)} in {quoted(table.label(column))}"
            advice = option("ignore", reference_to(table, column))
            yield Assumed(f"{counted(count, 'result')} {where} taken to be rejected, and excluded ({advice}).")
    if any("qualifier" in series.roles for series in columns.series):
        flags = Counter(
            each.label("qualifier") for each in placed if each.reading.value is not None and not each.exclusion
        )
        for flag in sorted(flags.keys() - {"", "="})[:_MOST_SHOWN]:
            yield Assumed(f"{counted(flags[flag], 'result')} with the qualifier {quoted(flag)} used as numbers.")
    for column in (column for column in columns.unused if columns.contents[column].is_words):
        for cell in (cell for cell in columns.contents[column].values if fold(str(cell)) in _FAILED):
            if count := sum(each.row[column] == cell for each in placed):
                where = f"marked {quoted(cell)} in {quoted(table.label(column))}"
                yield Assumed(f"{counted(count, 'result')} {where} used (--drop leaves rows out).")


def _notes(workbooks: Sequence[ImportedWorkbook], results: Sequence[Result], profile: Profile) -> Iterator[str]:
    unchosen = (book for book in workbooks if "precision_route" not in profile.method_of(book.determinand))
    if any(book.data["method"].get("precision_route") == "matrix_control" for book in unchosen):
        yield MATRIX_CONTROLS
    if not any("L" in book.data for book in workbooks):
        yield from _likeliest_control(results)
    names = {*map(fold, {each.determinand for each in results})}
    for name in (*profile.determinands, *profile.rename.values()):
        if fold(name) not in names:
            yield f"The profile names {quoted(name)}, which is not in the export."


def _likeliest_control(results: Sequence[Result]) -> Iterator[str]:
    """Where there are no controls, the label that is repeated most among the rows that have no place."""
    spare = [each for each in results if not each.placed and each.reading.value is not None]
    spare = [each for each in spare if each.type != "control" or each.origin.types.is_guessed]
    spare = [each for each in spare if each.type != "ignore"] or spare
    names = Counter(filter(None, (each.label("sample") for each in spare)))
    labels = Counter(filter(None, (each.label("type") for each in spare)))
    repeated = len(names) * len({each.determinand for each in spare}) < names.total()
    for label, _ in (names if repeated or not labels else labels).most_common(1):
        advice = option("type", "control", label)
        yield f"No row is known to be a control. Name one by its type or its sample, as in {advice}."
