"""Reading what floats over a sheet, and which cells it covers."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element, SubElement

from uombb.common.cells import cell_name
from uombb.xlsx import markup
from uombb.xlsx.read.charts import read_plot
from uombb.xlsx.read.limits import Allowance
from uombb.xlsx.read.package import Package
from uombb.xlsx.read.returned import Drawing, Plot, Rectangle, ReturnedSheet

_KINDS = {"pic": "picture", "sp": "shape", "cxnSp": "line", "grpSp": "group", "graphicFrame": "object"}
# Drawings are measured in English metric units. A character is 7 pixels wide in the usual font.
_UNITS_PER_POINT = 12_700
_UNITS_PER_CHARACTER = 7 * 9_525
_POINTS_PER_UNIT = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "pt": 1, "pc": 12, "pi": 12}
_THICKEST_LINE = 4 * _UNITS_PER_POINT
_LONGEST_SPAN = 5_000
_LEGACY_SHAPE = re.compile(r"<(?:\w{1,20}:)?(?:shape|rect|roundrect|oval|image)(?=[\s>])")
_PLACE_IN_A_STYLE = ("margin-left", "margin-top", "width", "height")


def read_drawings(package: Package, part: str, sheet: ReturnedSheet) -> Iterator[Drawing]:
    """Yield the pictures, shapes and charts in a sheet's drawing."""
    for entry in package.tree(part):
        anchor = _first_choice(entry)
        if not anchor.tag.endswith("Anchor"):
            continue
        contents = (markup.local_name(_first_choice(child)) for child in anchor)
        kind = next((_KINDS[content] for content in contents if content in _KINDS), "object")
        if kind == "line" and _length(markup.attribute(anchor.find(".//{*}ln"), "w", "0")) > _THICKEST_LINE:
            kind = "shape"
        plot, chart = Plot(), anchor.find(".//{*}graphicData/{*}chart")
        if kind == "object" and chart is not None:
            kind, link = "chart", package.relationships(part).get(markup.relationship_id(chart))
            if link and link.target in package.parts:
                plot = read_plot(package.tree(link.target))
        name = markup.attribute(anchor.find(".//{*}cNvPr"), "name")
        lines = ("".join(run.text or "" for run in line.iterfind(".//{*}t")) for line in anchor.iterfind(".//{*}p"))
        yield Drawing(kind, name, _area(anchor, sheet, package.cells), " ".join(lines).strip(), plot)


def read_legacy_drawings(data: bytes, sheet: ReturnedSheet, cells: Allowance) -> Iterator[Drawing]:
    """Yield the controls, and the comments that are always on show, in a drawing in VML."""
    for shape, style in _legacy_shapes(data):
        is_comment = bool(re.search(r"""ObjectType\s*=\s*["']Note""", shape))
        shown = re.search(r"[<:]Visible\s*(?:/>|>\s*(?:<|t))", shape, re.IGNORECASE)
        if not (shown or style.get("visibility", "hidden" if is_comment else "visible") != "hidden"):
            continue
        cells.spend(1)
        if anchor := re.search(r"[<:]Anchor>([\s\d,-]{15,200})<", shape):
            left, _, top, _, right, across, bottom, down = (max(0, int(each)) for each in anchor[1].split(",")[:8])
            area = Rectangle(top + 1, left + 1, max(top + 1, bottom + (down > 0)), max(left + 1, right + (across > 0)))
        else:
            x, y, width, height = (_points(style.get(name, "")) * _UNITS_PER_POINT for name in _PLACE_IN_A_STYLE)
            placed = Element("anchor")
            SubElement(placed, "pos", x=str(x), y=str(y))
            SubElement(placed, "ext", cx=str(width), cy=str(height))
            area = _area(placed, sheet, cells)
        row, column = (re.search(rf"[<:]{line}>\s*(\d{{1,7}})", shape) for line in ("Row", "Column"))
        cell = (int(row[1]) + 1, int(column[1]) + 1) if row and column else None
        name, text = (cell_name(*cell), sheet.comments.get(cell, "")) if cell else ("", "")
        yield Drawing("comment" if is_comment else "control", name, area, text)


def tallest_legacy_shape(data: bytes) -> float:
    """Return the height in points of the tallest shape in a drawing in VML, such as a header's picture."""
    return max((_points(style.get("height", "")) for _, style in _legacy_shapes(data)), default=0.0)


def _legacy_shapes(data: bytes) -> Iterator[tuple[str, dict[str, str]]]:
    """Each shape's markup and its style. Excel's VML need not be well-formed XML, so it is not parsed."""
    for shape in _LEGACY_SHAPE.split(data.replace(b"\0", b"").decode("latin-1"))[1:]:
        style = re.search(r"""\bstyle\s*=\s*("[^"]*"|'[^']*')""", shape.partition(">")[0])
        entries = (entry.partition(":") for entry in (style[1][1:-1].lower().split(";") if style else ()))
        yield shape, {name.strip(): value.strip() for name, _, value in entries}


def _points(text: str) -> float:
    """A length in a style of VML, where a bare number is in pixels."""
    length = re.fullmatch(r"(\d{1,9}(?:\.\d*)?)(mm|cm|in|pt|pc|px|)", text)
    return float(length[1]) * _POINTS_PER_UNIT.get(length[2], 0.75) if length else 0.0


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
    points = _POINTS_PER_UNIT.get(text[-2:])
    return float(text) if points is None else float(text[:-2]) * points * _UNITS_PER_POINT
