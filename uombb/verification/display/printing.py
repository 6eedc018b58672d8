"""What a print-out leaves out, and what its headers and footers add."""

import re
from collections.abc import Iterator, Sequence

from uombb.common.cells import Formula
from uombb.common.wording import clipped
from uombb.engine import references
from uombb.model.template import Stamp
from uombb.verification.display.claims import READS_AS_A_RESULT, reads_as_a_result
from uombb.verification.display.issued import rectangle
from uombb.verification.display.remarks import CELLS, Remark
from uombb.verification.display.styles import is_unformatted
from uombb.verification.display.view import MOST_EXAMINED, SheetView, ShownCell
from uombb.xlsx.read.returned import Rectangle

_CODE = re.compile(r'&(?:"[^"]*"|\d{1,3}|K[0-9A-F]{6}|K\d\d[-+]\d{3}|[A-Z])')
_SECTION = re.compile("&[LCR]")
_STAMP = re.compile(r"uombb template: \w+, revision \S+, layout \d+")
_MOST_HEADER_LINES, _TALLEST_LOGO = 4, 90.0
_LEAST_SCALE = 30
_LONGEST_PRINT_AREA = 8_192


def printing_remarks(view: SheetView) -> Iterator[Remark]:
    if view.unmoved:
        yield from _print_area(view)
    yield from _headers(view)
    yield from _page(view)


def _always_printed(view: SheetView) -> list[Rectangle]:
    """A guided workbook that uombb fills in leaves out the steps and the lists that it did not use."""
    layout, areas = view.layout, view.issued.sheet.print_areas
    if not (layout.guided and areas):
        return list(map(rectangle, areas))
    form = [block for block in layout.blocks if block.sheet == view.name and block.printed]
    if any(block.state for block in form) and not view.headline:
        return []
    return [rectangle(block.area) for block in form if block.area and not block.state]


def _print_area(view: SheetView) -> Iterator[Remark]:
    names = view.workbook.sheet_names.get(view.sheet.name, {})
    text = next((text for name, text in names.items() if name.lower().endswith("print_area")), "")
    found = references(Formula(text[:_LONGEST_PRINT_AREA], 1, 1), view.sheet.name)
    printed = [Rectangle(*each[1:5]) for each in found[:MOST_EXAMINED]]
    if not printed:
        return

    def is_printed(area: Rectangle) -> bool:
        return any(each.covers(area[:2]) and each.covers(area[2:]) for each in printed)

    cut = [area for area in _always_printed(view) if not is_printed(area)]
    inside = {cell.at for cell in view.within(printed)} if cut else set()
    left_out = [cell for cell in view.within(cut) if cell.at not in inside] if cut else []
    words = f"The print area is {clipped(', '.join(map(str, printed)))}, which leaves out {CELLS}."
    if answer := [cell for cell in view.headline if cell.at in {each.at for each in left_out}]:
        yield view.remark("print-changed", "area", words, answer, "error")
    elif data := [cell for cell in left_out if cell.is_data]:
        yield view.remark("print-changed", "area", words, data)
    elif unprinted := left_out or _unprinted_entries(view, printed):
        yield view.remark("print-changed", "area", words, unprinted, "note")


def _unprinted_entries(view: SheetView, printed: Sequence[Rectangle]) -> list[ShownCell]:
    """Entries that a blank template would print."""
    blank = list(map(rectangle, view.issued.sheet.print_areas))
    entries = (cell for cell in view.file_values.matched.carried if cell.sheet == view.name)
    missed = [cell[1:] for cell in entries if not any(area.covers(cell[1:]) for area in printed)]
    return [view.shown[at] for at in missed if any(area.covers(at) for area in blank) and at in view.shown]


def _headers(view: SheetView) -> Iterator[Remark]:
    """A sensitivity label, a document number and a logo are harmless."""
    sheet, stamp = view.sheet, view.file_values.template.stamp
    if sheet.headers == view.issued.headers:
        return
    sections = [_CODE.sub("", each) for text in sheet.headers[:6] for each in _SECTION.split(text[:1000])]
    stamps = {Stamp.parse(each) for text in sections for each in _STAMP.findall(text)}
    for text in (_STAMP.sub("", each) for each in sections):
        if reads_as_a_result(text, beside_the_answer=not text.strip().isdecimal()):
            words = f'A printed header or footer reads "{clipped(text.strip(), 200)}". {READS_AS_A_RESULT}'
            yield view.remark("rival-result", "header", words)
        elif len(text.strip().splitlines()) > _MOST_HEADER_LINES or len(text.splitlines()) > 2 * _MOST_HEADER_LINES:
            yield view.remark("print-changed", "header", "A header or footer is long enough to print over the cells.")
    if sheet.header_picture_height > _TALLEST_LOGO:
        words = "A picture in a header or footer is tall enough to be printed among the cells."
        yield view.remark("print-changed", "header", words)
    stamps_changed = any(change.expected == str(stamp) for change in view.file_values.matched.diff.changes)
    if stamps - {stamp} and not stamps_changed:
        words = f'The printed footer names another template than the workbook\'s, which is "{stamp}".'
        yield view.remark("print-changed", "stamp", words)
    elif not stamps and not is_unformatted(sheet):
        yield view.remark("print-changed", "stamp", "The printed footer no longer names the template.", severity="note")


def _page(view: SheetView) -> Iterator[Remark]:
    settings = view.sheet.settings
    scales = [int(each) for each in settings.get("pageSetup@scale", ()) if each.isdecimal()]
    fitted = not settings.get("sheetPr/pageSetUpPr@fitToPage", set()).isdisjoint(("1", "true"))
    if scales and min(scales) < _LEAST_SCALE and not fitted:
        yield view.remark("print-changed", "scale", f"The sheet is printed at {min(scales)} %, too small to be read.")
