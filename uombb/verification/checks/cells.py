"""Locked cells that are not the template's, and entries in cells that it leaves empty."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from uombb.catalogue.kinds import KINDS
from uombb.common.cells import Address, Formula
from uombb.model.layout import Layout
from uombb.model.template import Stamp
from uombb.verification.codes import finding
from uombb.verification.display.claims import READS_AS_A_RESULT, is_beside_the_answer, reads_as_a_result
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.findings import Finding
from uombb.verification.match.diff import CellChange, Content, TemplateDiff, is_empty
from uombb.verification.match.identify import is_later
from uombb.verification.match.leftovers import quoted_cells, sort_strays
from uombb.verification.values import WorkbookValues, same_value, value_at
from uombb.verification.wording import around, citation, field_at, group_prefix, grouped, spelt_content, subject

_VALUES = ("constant", "row_number")
_MOST_READ = 500
_FURNITURE = (None, "guard")


class Damage(NamedTuple):
    """A finding, with the changes to the template's cells that it is about."""

    finding: Finding
    changes: Sequence[CellChange]


def cell_damage(file_values: WorkbookValues) -> Iterator[Damage]:
    diff, layout = file_values.matched.diff, file_values.template.layout
    beyond, strays = sort_strays(layout, diff)
    written_in = [cell for cell in strays if _role(layout, cell) not in _FURNITURE]
    changes = [*diff.changes, *_as_changes(diff, written_in)]
    stamps: dict[Content, list[CellChange]] = {}
    for code, group in alike(changes, lambda change: _code(layout, change), field_at(layout)):
        if code == "stamp-changed":
            stamps.setdefault(group[0].found, []).extend(group)
        else:
            yield Damage(describe(code, group, diff, layout), group)
    yield from (_stamp_damage(group, diff, layout) for group in stamps.values())
    for table, cells in beyond.items():
        contents = quoted_cells(file_values.matched.workbook, [*filter(None, map(diff.alignment.address, cells))], 5)
        rows = diff.alignment.place(table.area).cell
        message = (
            f"Data stand outside the list '{table.title}', whose {table.capacity:,} rows are {rows}: "
            f"{contents}. They are not among the inputs. Move them into the list."
        )
        where = diff.alignment.place(around(cells))._asdict()
        cited = citation(layout, Address(table.area.sheet, table.area.top, table.area.left))
        yield Damage(finding("data-beyond-list", message, found=contents, **where, **cited), _as_changes(diff, cells))
    yield from _strays(file_values, [cell for cell in strays if _role(layout, cell) in _FURNITURE])


def _role(layout: Layout, cell: Address) -> str | None:
    placed = layout.at(cell)
    return placed.role if placed else None


def _as_changes(diff: TemplateDiff, cells: Iterable[Address]) -> list[CellChange]:
    return [CellChange(cell, None, diff.content(cell)) for cell in cells]


def _code(layout: Layout, change: CellChange) -> str:
    if isinstance(change.expected, Formula):
        return formula_code(change)
    role = _role(layout, change.address)
    return "stamp-changed" if role == "stamp" else "constant-changed" if role in _VALUES else "label-changed"


def formula_code(change: CellChange) -> str:
    if isinstance(change.found, Formula):
        return "reference-broken" if "#REF!" in change.found.text else "formula-changed"
    return "formula-cleared" if is_empty(change.found) else "formula-overwritten"


def alike(
    changes: Iterable[CellChange], code_of: Callable[[CellChange], str], field: Callable[[Address], Hashable]
) -> Iterator[tuple[str, list[CellChange]]]:
    """Changes that one act may have made, each group with its code and with a typical change first."""
    kinds: dict[str, dict[Address, CellChange]] = {}
    for change in changes:
        # Pasting a column as values leaves numbers in its first rows and nothing in the rest.
        kind = code_of(change).replace("formula-cleared", "formula-overwritten")
        kinds.setdefault(kind, {})[change.address] = change
    for by_address in kinds.values():
        for cells in grouped(by_address, field):
            group = sorted((by_address[cell] for cell in cells), key=lambda change: is_empty(change.found))
            yield code_of(group[0]), group


def describe(code: str, group: Sequence[CellChange], diff: TemplateDiff, layout: Layout | None) -> Finding:
    first = group[0]
    cells = [diff.alignment.address(change.address) or change.address for change in group]
    expected, found = spelt_content(first.expected, first.address), spelt_content(first.found, cells[0])
    what = subject(layout, first.address) if layout else cells[0].cell
    original = "template" if layout else "master"
    openings = {
        "formula-overwritten": f"The formula of {what} was replaced by the fixed value {found}.",
        "formula-added": f"The formula {found} was added in {what}.",
        "formula-cleared": f"The formula of {what} was cleared.",
        "formula-changed": f"The formula of {what} was changed to {found}.",
        "reference-broken": f"The formula of {what} has a broken reference: {found}.",
    }
    opening = openings.get(code, f"In place of {what} stands {found}.")
    message = f"{group_prefix(cells)}{opening} The {original} has {expected}."
    return finding(
        code,
        message,
        sheet=cells[0].sheet,
        cell=around(cells).cells,
        expected=expected,
        found=found,
        **(citation(layout, first.address) if layout else {}),
    )


def _stamp_damage(group: Sequence[CellChange], diff: TemplateDiff, layout: Layout) -> Damage:
    """Stamps that were changed alike are one fault, which is placed on the first of their sheets."""
    sheets = list(diff.grids)
    first = min(group, key=lambda change: sheets.index(change.address.sheet))
    about = describe("stamp-changed", [first], diff, layout)
    fault = "was removed" if is_empty(first.found) else f"reads {about.found}"
    where = f" on {len(group)} sheets" if len(group) > 1 else ""
    message = f'The stamp{where} {fault}. The workbook matches "{first.expected}", and was held against that.'
    claimed = Stamp.parse(first.found) if isinstance(first.found, str) else None
    if claimed and (claimed.kind not in KINDS or is_later(claimed, layout)):
        message += " If it really is from a newer uombb, upgrade uombb."
    return Damage(replace(about, message=message), group)


def _reads_as_a_result(file_values: WorkbookValues, cell: Address) -> bool:
    """By what the cell shows, with any words of its number format and the entry to its right."""
    matched = file_values.matched
    in_file = matched.alignment.address(cell) or cell
    sheet, beside = matched.workbook.sheets[in_file.sheet], cell._replace(column=cell.column + 1)
    shown: list[Content] = [sheet.grid.values.get(in_file[1:], spelt_content(matched.diff.content(cell), cell))]
    shown += re.findall(r'"([^"]*)"', sheet.style_at(in_file[1:]).number_format)
    shown += [matched.diff.content(beside) or ""] if file_values.template.layout.at(beside) is None else []
    text = " ".join(f"{each:g}" if isinstance(each, float) else str(each) for each in shown).strip()
    return reads_as_a_result(text, beside_the_answer=is_beside_the_answer(file_values.template.layout, cell))


def _strays(file_values: WorkbookValues, cells: Sequence[Address]) -> Iterator[Damage]:
    if not cells:
        return
    diff, layout = file_values.matched.diff, file_values.template.layout
    dependence = dependence_of(layout)

    def matters(cell: Address) -> bool:
        """Words that a formula passes over, as in a range that it counts, do no harm."""
        if not dependence.is_read(cell):
            return False
        if not isinstance(diff.content(cell), str):
            return True
        readers = dependence.readers([cell])
        pairs = ((value_at(file_values.own, at), value_at(file_values.expected.values, at)) for at in readers)
        return not (diff.changes or diff.structural_edits) and not all(same_value(*pair) for pair in pairs)

    read = {cell for cell in cells if matters(cell)}
    for is_read in (True, False):
        for group in grouped((cell for cell in cells if (cell in read) == is_read), lambda _: None):
            in_file = [*filter(None, map(diff.alignment.address, group))]
            contents = quoted_cells(file_values.matched.workbook, in_file, 5)
            use = "A formula reads that place." if is_read else "The template's formulas make no use of it."
            message = f"Entered where the template has nothing: {contents}. {use}"
            where = diff.alignment.place(around(group))._asdict()
            code = "read-cell-filled" if is_read else "stray-entry"
            if not is_read and any(_reads_as_a_result(file_values, cell) for cell in group[:_MOST_READ]):
                code, message = "rival-result", f"{message} {READS_AS_A_RESULT}"
            yield Damage(finding(code, message, found=contents, **where), _as_changes(diff, group))
