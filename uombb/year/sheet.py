"""The methods table as far as it is known, with its gaps: as rows for the page, and as a workbook or a CSV file."""

import io
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from itertools import groupby
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

import xlsxwriter

from uombb.common.errors import UombbError
from uombb.model.entries import choices, expectation
from uombb.model.template import Template
from uombb.report.spreadsheet import csv_bytes
from uombb.year.columns import CERTIFICATE, MATERIALS, ROUNDS, STILL_NEEDED, Column, columns_of
from uombb.year.draft import Draft
from uombb.year.gaps import gaps_in

_SPARE_ROWS = 100
_LONGEST_TITLE, _LONGEST_PROMPT = 32, 255
_GUIDE = (
    "Fill in the yellow cells of the sheet 'methods'. The column still_needed names them, row by row. All others are "
    "optional.",
    "To say something once for many, add a row whose determinand is * or the name of a suite. A determinand's own row "
    "outranks it, cell by cell.",
    "Amounts are in the units of the row. Columns that end in _pct are in per cent.",
)


class SheetRow(NamedTuple):
    """A row's cells as a data document spells them, and the keys of those that are still needed.

    `telling` is the certified value, where nothing else in the export tells the row's CRM from another.
    """

    cells: dict[str, Any]
    gaps: tuple[str, ...] = ()
    has_material: bool = False
    telling: Mapping[str, float] = {}

    def joined(self, cells: Mapping[str, Any], gaps: Sequence[str] = ()) -> "SheetRow":
        return self._replace(cells={**cells, **self.cells}, gaps=(*self.gaps, *gaps))


def sheet_rows(drafts: Sequence[Draft]) -> list[SheetRow]:
    """Return a row for each determinand, and further rows for its further CRMs and its several controls."""
    return [row for _, group in groupby(drafts, lambda each: each.determinand) for row in _rows_of(list(group))]


def _rows_of(drafts: Sequence[Draft]) -> Iterator[SheetRow]:
    first, name = drafts[0], {"determinand": drafts[0].determinand}
    details, gaps = [*map(_details, drafts)], [*map(gaps_in, drafts)]
    wanted = [[gap.column for gap in each if gap.column not in CERTIFICATE] for each in gaps]
    shared = {key: value for key, value in details[0].items() if all(each.get(key) == value for each in details)}
    shared_gaps = [key for key in wanted[0] if all(key in each for each in wanted)]

    is_alone = len(drafts) == 1
    own, *further = [row for row, of_control in _certificates(first) if is_alone or not of_control] or [SheetRow({})]
    yield own.joined(name | shared, shared_gaps)
    yield from (each.joined(name) for each in further)
    for draft, cells, needed in () if is_alone else zip(drafts, details, wanted, strict=True):
        own = next((row for row, of_control in _certificates(draft) if of_control), SheetRow({}))
        apart = {key: value for key, value in cells.items() if key not in shared}
        yield own.joined(name | {"control": draft.control} | apart, [key for key in needed if key not in shared_gaps])


def _certificates(draft: Draft) -> Iterator[tuple[SheetRow, bool]]:
    """A row for each material, and whether that is the control."""
    gaps = [gap for gap in gaps_in(draft) if gap.column in CERTIFICATE]
    for place, material in enumerate(draft.materials):
        cells = {"material": material.name or "control" * material.is_control, "lot": material.lot}
        cells |= {key: material.certificate[key] for key in CERTIFICATE if key in material.certificate}
        exported = material.series.certificate
        telling = {"certified": exported["certified"]} if "certified" in exported and len(draft.materials) > 1 else {}
        needed = tuple(gap.column for gap in gaps if gap.material == place)
        yield SheetRow(cells, needed, True, telling), material.is_control


def _details(draft: Draft) -> dict[str, Any]:
    found = {}
    for key, column in columns_of(draft.template).items():
        if column.field.startswith(f"{ROUNDS}."):
            values = {row.get(column.item.key) for row in draft.get(ROUNDS) or ()}
            found[key] = values.pop() if len(values) == 1 else None
        elif key in ("data_from", "data_to") and column.field not in draft.given:
            continue  # They were worked out for this year, and the table may serve again.
        elif column.field and not column.field.startswith(MATERIALS):
            found[key] = draft.get(column.field)
    return {key: value for key, value in found.items() if value is not None}


def shown(column: Column, entry: object, template: Template) -> str | float:
    """Return an entry as the table shows it: a choice by its label."""
    if column.item.options:
        return next((each.label for each in choices(column.item, template) if each.code == entry), str(entry))
    return float(entry) if isinstance(entry, int | float) else str(entry)


def check_name(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise UombbError(f"{path} does not end in .xlsx or .csv. Give the name of the methods table to write.")


def methods_bytes(rows: Sequence[SheetRow], template: Template, suffix: str = ".xlsx") -> bytes:
    """Return the table as a workbook with drop-downs, or as CSV if `suffix` is .csv. Columns in use come first."""
    wanted = {key for row in rows for key in (*row.gaps, *row.cells)} | {*CERTIFICATE}
    columns = sorted(columns_of(template).values(), key=lambda each: each.key not in wanted)
    columns.insert(1, Column(STILL_NEEDED, "", columns[0].item))
    lines = [[_cell(row, column, template) for column in columns] for row in rows]
    if suffix.lower() == ".csv":
        texts = ([f"{cell:.15g}" if isinstance(cell, float) else cell for cell in line] for line in lines)
        return csv_bytes([[column.key for column in columns], *texts])
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": "uombb methods table", "created": datetime(2000, 1, 1)})
        _write_table(book, columns, rows, lines, template)
        _write_guide(book, [column for column in columns if column.key != STILL_NEEDED], template)
    return content.getvalue()


def _cell(row: SheetRow, column: Column, template: Template) -> str | float:
    if column.key == STILL_NEEDED:
        return ", ".join(row.gaps)
    return shown(column, row.cells[column.key], template) if column.key in row.cells else ""


def _write_table(
    book: Any, columns: Sequence[Column], rows: Sequence[SheetRow], lines: list[list[str | float]], template: Template
) -> None:
    sheet = book.add_worksheet("methods")
    heading = book.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#0F6466", "valign": "vcenter"})
    gap = book.add_format({"bg_color": "#FFE699", "border": 1, "border_color": "#BF9000"})
    formats = {"text": {"num_format": "@"}, "date": {"num_format": "yyyy-mm-dd"}}
    needed = {key for row in rows for key in row.gaps}
    last = len(rows) + _SPARE_ROWS
    for at, column in enumerate(columns):
        extra = {"font_color": "#6B4E00", "font_size": 8, "text_wrap": True} if column.key == STILL_NEEDED else {}
        style = book.add_format({"valign": "top", **formats.get(column.item.type, {}), **extra})
        longest = max(len(text) if isinstance(text, str) else 8 for text in (column.key, *(line[at] for line in lines)))
        sheet.set_column(at, at, min(max(longest, 14 if column.key in needed else 0) + 4, 44), style)
        sheet.write_string(0, at, column.key, heading)
        for number, line in enumerate(lines, 1):
            if (cell := line[at]) != "" and column.item.type == "date":
                sheet.write_datetime(number, at, date.fromisoformat(str(cell)), style)
            elif cell != "":
                (sheet.write_string if isinstance(cell, str) else sheet.write_number)(number, at, cell, style)
        if column.key in needed:
            # It follows its row when the table is sorted, and goes when the cell is filled.
            cell = xlsxwriter.utility.xl_rowcol_to_cell(1, at)
            is_gap = f'=AND({cell}="",ISNUMBER(FIND(", {column.key},",", "&$B2&",")))'
            sheet.conditional_format(1, at, last, at, {"type": "formula", "criteria": is_gap, "format": gap})
        if column.key != STILL_NEEDED:
            sheet.data_validation(1, at, last, at, _validation(column, template))
    sheet.set_row(0, 24)
    for number, row in enumerate(rows, 1):
        sheet.set_row(number, max(18, 11 * len(wrap(", ".join(row.gaps), 54)) + 4))
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    sheet.set_landscape()
    sheet.repeat_rows(0)
    sheet.repeat_columns(0)


def _validation(column: Column, template: Template) -> dict[str, Any]:
    item = column.item
    rule: dict[str, Any] = {"validate": "any"}
    if item.options_from:
        rule = {"validate": "list", "source": f"=guide!$E$6:$E${5 + len(choices(item, template))}"}
    elif item.options:
        rule = {"validate": "list", "source": [option.label for option in item.options]}
    title = item.label if len(item.label) <= _LONGEST_TITLE else column.key
    return rule | {"input_title": title, "input_message": item.prompt[:_LONGEST_PROMPT]}


def _write_guide(book: Any, columns: Sequence[Column], template: Template) -> None:
    sheet = book.add_worksheet("guide")
    bold, wrapped = book.add_format({"bold": True, "bottom": 1}), book.add_format({"text_wrap": True, "valign": "top"})
    for at, width in enumerate((26, 84, 40, 3, 52)):
        sheet.set_column(at, at, width, wrapped if at < 3 else None)
    for number, line in enumerate(_GUIDE):
        sheet.write_string(number, 0, line, book.add_format())
    for at, heading in ((0, "Column"), (1, "What it holds"), (2, "It takes"), (4, "Regulated parameters")):
        sheet.write_string(4, at, heading, bold)
    for number, column in enumerate(columns, 5):
        texts = (column.key, f"{column.item.label}. {column.item.prompt}", expectation(column.item))
        sheet.set_row(number, 15 * max(len(wrap(texts[1], 84)), len(wrap(texts[2], 40))) + 2)
        for at, text in enumerate(texts):
            sheet.write_string(number, at, text, wrapped)
    for number, option in enumerate(choices(columns_of(template)["parameter"].item, template), 5):
        sheet.write_string(number, 4, option.label)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
