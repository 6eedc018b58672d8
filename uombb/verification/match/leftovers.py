"""What a returned file holds beside its inputs."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from uombb.common.cells import Address, quote_sheet
from uombb.common.wording import clipped, listed
from uombb.model.layout import Layout, PlacedTable
from uombb.model.template import Template
from uombb.verification.match.diff import Content, TemplateDiff, is_empty
from uombb.verification.match.pattern import addresses
from uombb.verification.wording import around, grouped, spelt_content
from uombb.xlsx.read.returned import ReturnedWorkbook

_LIKE_A_RESULT = re.compile(r"\s*[<>≤≥]?\s*[-+−]?[\d.,]+\s*\S{0,8}\s*")
_MOST_QUOTED = 20


@dataclass(frozen=True)
class LeftBehind:
    """Something that a clean template has no place for. `sheet` and `cell` are as the file has them."""

    kind: Literal["sheet", "stray", "beyond", "inserted", "locked", "formula", "comment", "picture", "macros"]
    sheet: str | None
    cell: str | None
    what: str

    def __str__(self) -> str:
        place = "!".join(filter(None, (self.sheet and quote_sheet(clipped(self.sheet)), self.cell)))
        return f"{place}: {self.what}" if place else self.what


def left_behind(
    workbook: ReturnedWorkbook, template: Template, diff: TemplateDiff, carried: Container[Address]
) -> Iterator[LeftBehind]:
    """`carried` are the file's cells that were read as inputs."""

    def quoting(cells: Sequence[Address], most: int = _MOST_QUOTED) -> tuple[str, str, str]:
        return cells[0].sheet, around(cells).cells, quoted_cells(workbook, cells, most)

    def in_file(cells: Sequence[Address]) -> list[Address]:
        return [*filter(None, map(diff.alignment.address, cells))]

    for name in extra_sheets(workbook, diff):
        yield LeftBehind("sheet", name, None, "a sheet that is not the template's")
    beyond, strays = sort_strays(template.layout, diff)
    for table, cells in beyond.items():
        sheet, cell, contents = quoting(in_file(cells))
        yield LeftBehind("beyond", sheet, cell, f"data outside the list '{table.title}': {contents}")
    inserted = [cell for cell in inserted_cells(workbook, diff) if cell not in carried]
    typed_over = [change.address for change in diff.changes if not is_empty(change.found)]
    formulas = [
        cell
        for sheet in diff.alignment.sheets.values()
        for cell in addresses(sheet.name, workbook.sheets[sheet.name].grid.formulas)
        if cell in carried
    ]
    for sheet, cell, contents in map(quoting, grouped(in_file(strays), lambda _: None)):
        yield LeftBehind("stray", sheet, cell, f"entered outside the white cells: {contents}")
    for sheet, cell, contents in map(quoting, grouped(inserted, lambda _: None)):
        yield LeftBehind("inserted", sheet, cell, f"entered in an inserted row or column: {contents}")
    for sheet, cell, contents in (quoting(cells, 2) for cells in grouped(in_file(typed_over), lambda _: None)):
        yield LeftBehind("locked", sheet, cell, f"entered over a locked cell: {contents}")
    for sheet, cell, contents in map(quoting, grouped(formulas, lambda _: None)):
        yield LeftBehind("formula", sheet, cell, f"a formula, of which only the value is kept: {contents}")
    yield from _floating(workbook, diff)


def _floating(workbook: ReturnedWorkbook, diff: TemplateDiff) -> Iterator[LeftBehind]:
    for sheet in (workbook.sheets[each.name] for each in diff.alignment.sheets.values()):
        for position, text in sheet.comments.items():
            cell = Address(sheet.name, *position).cell
            yield LeftBehind("comment", sheet.name, cell, f'a comment: "{clipped(text, 200)}"')
        for drawing in sheet.drawings:
            yield LeftBehind("picture", sheet.name, str(drawing.area), f"the {drawing.kind} '{clipped(drawing.name)}'")
    if workbook.has_macros:
        yield LeftBehind("macros", None, None, "the workbook's macros")


def content_at(workbook: ReturnedWorkbook, cell: Address) -> Content:
    grid, position = workbook.sheets[cell.sheet].grid, (cell.row, cell.column)
    return grid.formulas.get(position) or grid.values.get(position)


def quoted_cells(workbook: ReturnedWorkbook, cells: Sequence[Address], most: int = _MOST_QUOTED) -> str:
    """What some of the file's cells hold."""
    if len(cells) == 1:
        return spelt_content(content_at(workbook, cells[0]), cells[0])
    quotations = [f"{clipped(spelt_content(content_at(workbook, cell), cell))} in {cell.cell}" for cell in cells[:most]]
    return listed([*quotations, *([f"{len(cells) - most:,} more"] if len(cells) > most else [])], most)


def extra_sheets(workbook: ReturnedWorkbook, diff: TemplateDiff) -> list[str]:
    ours = {sheet.name for sheet in diff.alignment.sheets.values()}
    return [name for name in workbook.sheets if name not in ours]


def inserted_cells(workbook: ReturnedWorkbook, diff: TemplateDiff) -> list[Address]:
    """The file's filled cells in rows and columns that were inserted."""
    found: list[Address] = []
    for sheet in diff.alignment.sheets.values():
        if not sheet.straight:
            grid = workbook.sheets[sheet.name].grid
            filled = {at for at, value in grid.values.items() if not is_empty(value)} | grid.formulas.keys()
            found += addresses(sheet.name, sorted(at for at in filled if sheet.to_template(at) is None))
    return found


def sort_strays(layout: Layout, diff: TemplateDiff) -> tuple[dict[PlacedTable, list[Address]], list[Address]]:
    """Filled cells that the template leaves empty: those beyond the ends of each list, and the others."""
    beyond: dict[PlacedTable, list[Address]] = defaultdict(list)
    others = []
    lists: dict[tuple[str, int], list[PlacedTable]] = defaultdict(list)
    for table in layout.tables if diff.strays else ():
        if any(f"{table.key}.{column}" in layout.inputs for column in table.columns):
            for column in range(table.area.left, table.area.right + 1):
                lists[table.area.sheet, column].append(table)
    # What stands further down the same columns is not below the list.
    ends = {(placed.sheet, placed.column): placed.row for placed in sorted(layout.cells, key=lambda each: each.row)}
    for cell in diff.strays:
        content = diff.content(cell)
        like_data = not isinstance(content, str) or _LIKE_A_RESULT.fullmatch(content[:100])
        for table in lists.get((cell.sheet, cell.column), ()):
            bottom, last = table.area.bottom, ends.get((cell.sheet, cell.column), 0) <= table.area.bottom + 1
            below = cell.row > bottom and (last or cell.row == bottom + 2) and not layout.at(cell)
            if cell.row in (table.area.top - 1, bottom + 1) or (below and like_data):
                beyond[table].append(cell)
                break
        else:
            others.append(cell)
    return beyond, others
