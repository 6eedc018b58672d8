"""From tables to the summary of an import, with every workbook's data and nothing yet written."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from uombb.common.errors import UombbError
from uombb.common.wording import counted
from uombb.model.template import Template
from uombb.qc_import.blocks import leave
from uombb.qc_import.columns import map_columns
from uombb.qc_import.determinand import Determinand
from uombb.qc_import.file_names import file_names
from uombb.qc_import.levels import grouped
from uombb.qc_import.plan import ImportPlan
from uombb.qc_import.profile import Profile
from uombb.qc_import.results import Result, ResultReader
from uombb.qc_import.summary import ImportedTable, ImportedWorkbook, ImportSummary, SkippedRow
from uombb.tabular import limits
from uombb.tabular.table import DataTable
from uombb.tabular.text import as_text, fold, quoted

_REJECTED_STATUS = re.compile(r"(reject|void|cancel|invalid|fail)\w*", re.IGNORECASE)


def plan(tables: Sequence[DataTable], profile: Profile, template: Template, *, capped: bool) -> ImportPlan:
    readers = [ResultReader(table, map_columns(table, profile, template.revision), profile) for table in tables]
    results = list(islice((result for reader in readers for result in reader.results()), limits.ROWS + 1))
    if len(results) > limits.ROWS:
        raise limits.too_large(tables[0].name, f"{limits.ROWS:,} results")
    _choose_determinands(results, profile)
    if len(readers) > 1:
        _leave_repeats(results)
    by_name = grouped(results, lambda each: fold(each.determinand))
    determinands = [
        by_name[name] for name in dict.fromkeys(fold(each.determinand) for each in results if not each.reason)
    ]
    if len(determinands) > limits.WORKBOOKS:
        raise limits.too_large(tables[0].name, f"{limits.WORKBOOKS:,} determinands")
    planned = [
        each for group in determinands for each in Determinand(group, profile, template, capped=capped).workbooks()
    ]
    drafts = [each.workbook for each in planned]
    names = file_names(f"{book.determinand} - {book.level}" if book.level else book.determinand for book in drafts)
    workbooks = tuple(replace(book, file=name) for book, name in zip(drafts, names, strict=True))
    by_table = grouped(results, lambda each: each.origin)
    summary = ImportSummary(
        tables=tuple(_described(reader, by_table[reader]) for reader in readers),
        workbooks=workbooks,
        read=len(results),
        placed=sum(each.placed for each in results),
        listed=tuple(_listed(each) for each in results if each.reason and not each.placed),
        notes=tuple(_notes(workbooks, results, profile)),
    )
    return ImportPlan(summary, {book.file: each for book, each in zip(workbooks, planned, strict=True)})


def _choose_determinands(results: Sequence[Result], profile: Profile) -> None:
    wanted = {fold(name): name for name in profile.only}
    if not wanted:
        return
    names = dict.fromkeys(each.determinand for each in results if each.determinand)
    for missing in wanted.keys() - map(fold, names):
        found = ", ".join(map(quoted, islice(names, 40)))
        raise UombbError(f"The export has no determinand {quoted(wanted[missing])}. It has {found}.")
    for each in results:
        if each.determinand and fold(each.determinand) not in wanted:
            each.reason = "its determinand was not asked for"


def _leave_repeats(results: Sequence[Result]) -> None:
    """Exports that overlap hold some rows twice. Where most results of the days they share differ, it is chance."""
    earlier: Counter[tuple[object, ...]] = Counter()
    for group in grouped((each for each in results if not each.reason), lambda each: each.origin).values():
        days = {key[:2] for key in earlier}
        here: Counter[tuple[object, ...]] = Counter()
        shared, repeats = 0, []
        for each in group:
            key = _identity(each)
            here[key] += 1
            shared += key[:2] in days
            if here[key] <= earlier[key]:
                repeats.append(each)
        if 2 * len(repeats) > shared:
            leave(repeats, "already read from an earlier file or sheet")
        earlier |= here


def _identity(result: Result) -> tuple[object, ...]:
    labels = map(result.label, ("sample", "batch", "material", "lot", "analyst", "instrument"))
    value = result.reading.text if result.reading.value is None else result.reading.value
    when = result.moment or tuple(result.row)
    return fold(result.determinand), when, value, result.reading.unit, result.type, *labels


def _listed(result: Result) -> SkippedRow:
    table = result.origin.table
    whole_row = result.reason in ("no result", "its date cannot be read") or not result.determinand
    text = " | ".join(filter(None, map(as_text, result.row)))[:200] if whole_row else result.reading.text
    return SkippedRow(table.name, table.lines[result.index], result.determinand, text, result.reason)


def _described(reader: ResultReader, results: Sequence[Result]) -> ImportedTable:
    table, columns = reader.table, reader.columns

    def use(column: int) -> str:
        roles = [role for role, place in columns.roles.items() if place == column]
        roles += [role for (_, role), place in columns.own.items() if place == column]
        return ", ".join(roles) or ("results" if column in columns.series else "not used")

    shown = [column for column, heading in enumerate(table.header) if heading or column in columns.unused]
    return ImportedTable(
        name=table.name,
        form=table.form,
        layout="wide" if columns.wide else "long",
        rows=len(table.rows),
        headings=tuple(filter(None, table.header)),
        columns=tuple((table.label(column), use(column)) for column in sorted({*shown, *columns.roles.values()})),
        notes=(*table.notes, *_table_notes(reader, [each for each in results if each.placed])),
    )


def _table_notes(reader: ResultReader, placed: Sequence[Result]) -> Iterator[str]:
    table, columns = reader.table, reader.columns
    if table.delimiter or reader.numbers.marks != ".":
        yield f"Numbers were read with {reader.numbers.description}."
    if reader.dates.description:
        yield f"Dates were read {reader.dates.description}."
    if moments := [each.moment for each in placed if each.moment]:
        yield f"The results placed are dated from {min(moments).date()} to {max(moments).date()}."
    if "type" not in columns.roles:
        yield f"No column gives the type of QC, so every row was taken to be of the type {reader.usual_type}."
    if not columns.wide and "determinand" not in columns.roles:
        yield f"No column names the determinand, so it was taken to be {quoted(*columns.series.values())} (--name)."
    flags = Counter(each.label("qualifier") for each in placed if each.reading.value is not None)
    for flag in sorted(flags.keys() - {"", "="})[:10]:
        yield f"{counted(flags[flag], 'result')} with the qualifier {quoted(flag)} used as numbers."
    for column in columns.unused:
        cells = Counter(each.row[column] for each in placed)
        for cell in [cell for cell in cells if isinstance(cell, str) and _REJECTED_STATUS.fullmatch(cell)][:10]:
            where = quoted(table.label(column))
            yield f"{counted(cells[cell], 'result')} marked {quoted(cell)} in {where} used (--drop leaves rows out)."


def _notes(workbooks: Sequence[ImportedWorkbook], results: Sequence[Result], profile: Profile) -> Iterator[str]:
    unchosen = (book for book in workbooks if "precision_route" not in profile.method_of(book.determinand))
    if any(book.data["method"].get("precision_route") == "matrix_control" for book in unchosen):
        yield (
            "Controls were taken to be matrix controls, so block A reads block L. For synthetic controls, put "
            'precision_route = "synthetic_control" under [method] in a profile.'
        )
    names = {fold(each.determinand) for each in results}
    for name in (*profile.determinands, *profile.rename.values()):
        if fold(name) not in names:
            yield f"The profile names {quoted(name)}, which is not in the export."
