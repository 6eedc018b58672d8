"""How much of a cell's text can be read, estimated from its font, its alignment and the room that it has."""

import math
import re
from typing import NamedTuple

from uombb.common.cells import Value
from uombb.xlsx.read.returned import CellStyle

POINTS_PER_CHARACTER = 5.25
"""The unit of a column's width: seven pixels."""

SMALLEST_FONT = 6.0
"""In points. Text below this size counts as partly lost, in proportion."""

_POINTS_PER_INDENT, _PADDING = 9.0, 3.0
_LINE_HEIGHT, _LETTER_HEIGHT = 1.15, 0.85
_WIDTHS = dict.fromkeys(" .,:;'|!()-/fijlrtI", 0.29) | dict.fromkeys("mwMW%", 0.85)
_USUAL_WIDTH = 0.55
"""Like `_WIDTHS`, as a share of the font's size. They are those of Arial, which is wider than most."""

_STACKED = 255
_SYMBOL_FONTS = re.compile(r"dings|dingbat|^symbol$|marlett|mt extra|bookshelf|mdl2|icons|barcode|blank|redact|outlook")
_TEXT_FONTS = re.compile(
    r"arial|aptos|calibri|cambria|carlito|caladea|liberation|dejavu|helvetica|times|verdana|tahoma|segoe ui|courier"
    r"|consolas|georgia|trebuchet|garamond|palatino|lucida|century|gill|frutiger|roboto|noto|sans|serif|dialog|geneva"
)


class Room(NamedTuple):
    """The size of a cell in points. `height` is infinite where the row grows to fit."""

    width: float
    height: float


def is_symbol_font(name: str) -> bool:
    return bool(_SYMBOL_FONTS.search(name.lower()))


def is_text_font(name: str) -> bool:
    """Return whether a font is one of the usual ones, which are known to draw each character as itself."""
    return bool(_TEXT_FONTS.search(name.lower())) and not is_symbol_font(name)


def text_width(value: Value, style: CellStyle) -> float:
    """Return the width in points of a value on one line."""
    return style.font_size * sum(_WIDTHS.get(each, _USUAL_WIDTH) for each in _as_shown(value, style.number_format))


def _as_shown(value: Value, number_format: str) -> str:
    """Text of about the right length. The General format drops digits to fit, and three are taken to be enough."""
    if not isinstance(value, float):
        return str(value)
    if "yy" in number_format.lower():
        return "2000-01-01"
    decimals = re.search(r"0\.(0{1,30})", number_format)
    if "E+" in number_format.upper() or abs(value) >= 1e5:
        return "1.0E+00"
    return f"{value:.{len(decimals[1])}f}" if decimals else f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"[:5]


def legible_share(value: Value, style: CellStyle, room: Room) -> float:
    """Return the share of a value that can be read, from 0 to 1. A number that does not fit shows as ####."""
    size, needed = style.font_size, text_width(value, style)
    indented = style.horizontal in ("left", "right", "distributed")
    width = room.width - _PADDING - _POINTS_PER_INDENT * style.indent * indented
    if style.rotation == _STACKED:
        width = room.height * _USUAL_WIDTH / _LINE_HEIGHT
    elif style.rotation:
        width = min(width, room.height / abs(math.sin(math.radians((style.rotation - 1) % 90 + 1))))
    if width <= 0 or needed <= 0 or style.horizontal == "fill":
        return 0.0
    if isinstance(value, str) and (style.wrap or style.horizontal in ("justify", "distributed")):
        share = max(1.0, room.height / (size * _LINE_HEIGHT)) / max(1, math.ceil(needed / width))
    elif style.shrink:
        size, share = min(size, size * width / needed), 1.0
    else:
        share = width / needed if isinstance(value, str) else float(width >= 0.9 * needed)
    return min(1.0, share) * min(1.0, size / SMALLEST_FONT) * min(1.0, room.height / (size * _LETTER_HEIGHT))
