"""The small notations of SpreadsheetML: flags, escaped text, cell names and ranges."""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from uombb.common.cells import Position, column_number
from uombb.xlsx.read.package import PartError
from uombb.xlsx.read.returned import Rectangle

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?")


def namespace(element: Element) -> str:
    """The `{...}` that begins the tag of an element."""
    return element.tag[: element.tag.find("}") + 1]


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def attribute(element: Element | None, name: str, default: str = "") -> str:
    return default if element is None else element.get(name, default)


def flag(element: Element | None, name: str, default: bool = False) -> bool:
    text = attribute(element, name).strip().lower()
    return text in ("1", "true", "on") if text else default


def relationship_id(element: Element) -> str:
    return next((value for name, value in element.items() if name.endswith("}id")), "")


def unescape(text: str) -> str:
    """Undo `_x000D_`, the spelling of characters that XML cannot hold."""
    if "_x" not in text or not _ESCAPE.search(text):
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def string(element: Element) -> str:
    """The text of a plain or rich string, without its phonetic guides."""
    space = namespace(element)
    pieces = []
    for child in element:
        if child.tag == space + "t":
            pieces.append(unescape(child.text or ""))
        elif child.tag == space + "r":
            pieces.append(unescape(child.findtext(space + "t", "")))
    return "".join(pieces)


def position(name: str) -> Position:
    row, column = _corner(name)
    if row is None or column is None:
        raise PartError(f"{name[:20]!r} is not the name of a cell")
    return row, column


@lru_cache(maxsize=20_000)  # Every workbook of a template has the same thousands of merged ranges.
def area(text: str) -> Rectangle:
    first, _, last = text.partition(":")
    (top, left), (bottom, right) = _corner(first), _corner(last or first)
    top, bottom = sorted((top or 1, bottom or LAST_ROW))
    left, right = sorted((left or 1, right or LAST_COLUMN))
    return Rectangle(top, left, bottom, right)


def _corner(text: str) -> tuple[int | None, int | None]:
    if (match := _CORNER.fullmatch(text)) and any(match.groups()):
        row = int(match[2]) if match[2] else None
        column = column_number(match[1]) if match[1] else None
        if (row is None or 1 <= row <= LAST_ROW) and (column is None or column <= LAST_COLUMN):
            return row, column
    raise PartError(f"{text[:20]!r} is not a place on a sheet")
