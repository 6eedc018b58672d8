"""Reading what floats over a sheet, and which cells it covers."""

from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from uombb.xlsx import markup
from uombb.xlsx.read.limits import Allowance
from uombb.xlsx.read.returned import Drawing, Rectangle, ReturnedSheet

_KINDS = {"pic": "picture", "sp": "shape", "cxnSp": "line", "grpSp": "group", "graphicFrame": "object"}
# Drawings are measured in English metric units. A character is 7 pixels wide in the usual font.
_UNITS_PER_POINT = 12_700
_UNITS_PER_CHARACTER = 7 * 9_525
_LONGEST_SPAN = 5_000


def read_drawings(root: Element, sheet: ReturnedSheet, cells: Allowance) -> Iterator[Drawing]:
    for entry in root:
        anchor = _first_choice(entry)
        if not anchor.tag.endswith("Anchor"):
            continue
        contents = (markup.local_name(_first_choice(child)) for child in anchor)
        kind = next((_KINDS[content] for content in contents if content in _KINDS), "object")
        if kind == "object" and anchor.find(".//{*}graphicData/{*}chart") is not None:
            kind = "chart"
        name = markup.attribute(anchor.find(".//{*}cNvPr"), "name")
        yield Drawing(kind, name, _area(anchor, sheet, cells))


def _first_choice(element: Element) -> Element:
    choice = element.find("*/*") if markup.local_name(element) == "AlternateContent" else None
    return element if choice is None else choice


def _area(anchor: Element, sheet: ReturnedSheet, cells: Allowance) -> Rectangle:
    """An anchor gives two corners, or a corner and a size, or a place and a size."""

    def width(column: int) -> float:
        return sheet.column_width(column) * _UNITS_PER_CHARACTER

    def height(row: int) -> float:
        return sheet.row_height(row) * _UNITS_PER_POINT

    left, right = _span(anchor, "col", "x", width, cells)
    top, bottom = _span(anchor, "row", "y", height, cells)
    return Rectangle(top, left, bottom, right)


def _span(anchor: Element, line: str, axis: str, size: Callable[[int], float], cells: Allowance) -> tuple[int, int]:
    """The first and last of the rows, or of the columns, that an anchor covers."""

    def corner(name: str) -> tuple[int, float]:
        index, offset = (anchor.findtext(f"{{*}}{name}/{{*}}{tag}") or "0" for tag in (line, line + "Off"))
        return max(int(index), 0) + 1, _length(offset)

    def reach(start: int, distance: float) -> int:
        end = start
        while (distance := distance - size(end)) > 0 and end - start < _LONGEST_SPAN:
            end += 1
        cells.spend(end - start)
        return end

    start, offset = corner("from")
    if anchor.find("{*}to") is not None:
        end, beyond = corner("to")
        return start, max(start, end if beyond > 0 else end - 1)
    place = _length(markup.attribute(anchor.find("{*}pos"), axis, "0"))
    extent = _length(markup.attribute(anchor.find("{*}ext"), "c" + axis, "0"))
    return reach(start, place + 1) if place else start, reach(start, place + offset + extent)


def _length(text: str) -> float:
    """Strict files may give a length with a unit."""
    points = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "pt": 1, "pc": 12, "pi": 12}.get(text[-2:])
    return float(text) if points is None else float(text[:-2]) * points * _UNITS_PER_POINT
