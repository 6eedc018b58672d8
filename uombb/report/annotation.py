"""The copy that goes back to the laboratory: what it sent, with each faulty cell marked and commented."""

from collections.abc import Sequence
from itertools import islice, product

from uombb.common.cells import Position
from uombb.report.comments import add_comments
from uombb.report.copies import Copy
from uombb.report.marks import Palette, colour_tab, mark_cells, open_sheet
from uombb.report.summary import place_of
from uombb.verification.findings import Finding, Verification
from uombb.xlsx import markup
from uombb.xlsx.read.package import PartError
from uombb.xlsx.read.returned import Rectangle

_CORNER = (1, 1)
_MOST_CELLS_MARKED = 5_000
_MOST_LISTED = 25
_LONGEST_COMMENT = 8_000


def faults_of(verification: Verification) -> list[Finding]:
    """What an annotated copy would show: errors, then warnings. A file that cannot be read has no copy."""
    faults = [finding for finding in verification.findings if finding.severity != "note"]
    return faults if verification.readable else []


def annotated_bytes(content: bytes, name: str, faults: Sequence[Finding]) -> bytes:
    """A workbook with its `faults` marked, and listed in a comment on its first cell."""
    copy = Copy(content, name)
    with copy.reading("a part that was to be annotated"):
        palette = Palette(copy)
        for place, (sheet, part) in enumerate(copy.worksheets.items()):
            contents = _contents(faults, copy) if place == 0 else None
            own = [fault for fault in faults if fault.sheet == sheet]
            if own or contents:
                _annotate_sheet(copy, part, own, contents, palette)
        palette.save()
    return bytes(copy)


def _annotate_sheet(copy: Copy, part: str, faults: Sequence[Finding], contents: str | None, palette: Palette) -> None:
    remarks: dict[Position, list[str]] = {_CORNER: [contents]} if contents else {}
    marks: dict[Position, str] = {}
    for fault in faults:
        area = _area(fault)
        remarks.setdefault((area.first_row, area.first_column) if area else _CORNER, []).append(_remark(fault))
        for position in _cells(area) if area else ():
            marks.setdefault(position, fault.severity)
    document = open_sheet(copy.parts[part], marks)
    mark_cells(document.root, marks, palette)
    if faults:
        colour_tab(document.root, faults[0].severity)
    texts = {position: "\n\n".join(lines)[:_LONGEST_COMMENT] for position, lines in remarks.items()}
    add_comments(copy, part, document.root, texts)
    copy.parts[part] = bytes(document)


def _area(fault: Finding) -> Rectangle | None:
    try:
        return markup.area(fault.cell) if fault.cell else None
    except PartError:
        return None


def _cells(area: Rectangle) -> list[Position]:
    """Whole rows or columns are marked by their first cells."""
    rows = range(area.first_row, (area.first_row if area.last_row == markup.LAST_ROW else area.last_row) + 1)
    last_column = area.first_column if area.last_column == markup.LAST_COLUMN else area.last_column
    return list(islice(product(rows, range(area.first_column, last_column + 1)), _MOST_CELLS_MARKED))


def _remark(fault: Finding) -> str:
    return f"{fault.severity.capitalize()} {fault.code}: {fault.message}"


def _contents(faults: Sequence[Finding], copy: Copy) -> str:
    """Where to look, and in full whatever has no sheet to stand on."""
    placed = [f"{place_of(fault)}: {fault.severity} {fault.code}" for fault in faults if fault.sheet in copy.worksheets]
    if len(placed) > _MOST_LISTED:
        placed[_MOST_LISTED:] = [f"and {len(placed) - _MOST_LISTED} more"]
    heading = "Annotated by uombb. Errors are red and warnings amber: point at a marked cell to read why."
    unplaced = [_remark(fault) for fault in faults if fault.sheet not in copy.worksheets]
    return "\n\n".join(["\n".join([heading, *placed]), *unplaced])
