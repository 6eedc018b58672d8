"""Reading number formats, protection and colours.

openpyxl's tables are imported on first use, because importing any of it takes longer than reading a workbook.
"""

import colorsys
import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from uombb.xlsx.markup import attribute, flag, local_name, namespace, unescape
from uombb.xlsx.read.package import PartError
from uombb.xlsx.read.returned import CellStyle

_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
_REGIONAL_DATE_FORMATS = {*range(27, 37), *range(50, 59), *range(71, 82)}
_SHORT_DATE_FORMAT = 14
_LONGEST_FORMAT = 1_000
_FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]', re.IGNORECASE)
_RGB = re.compile("[0-9A-F]{6}")


class Overlay(NamedTuple):
    """What a conditional format changes."""

    number_format: str | None = None
    font_colour: str | None = None
    fill_colour: str | None = None


class Styles:
    """The styles of a workbook, from its styles part and its theme, either of which it may lack."""

    def __init__(self, root: Element | None, theme: Element | None) -> None:
        from openpyxl.styles.colors import COLOR_INDEX
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        self._root = Element("styleSheet") if root is None else root
        self._space = namespace(self._root)
        self._theme = _theme_colours(theme)
        own_palette = [colour.get("rgb", "") for colour in self._list("colors", "indexedColors")]
        self._palette = [*own_palette, *COLOR_INDEX[len(own_palette) : 64]]
        self._formats = (
            dict.fromkeys(_REGIONAL_DATE_FORMATS, BUILTIN_FORMATS[_SHORT_DATE_FORMAT])
            | BUILTIN_FORMATS
            | {int(entry.attrib["numFmtId"]): _format_code(entry) for entry in self._list("numFmts")}
        )
        self._fonts = dict(enumerate(map(self._font_colour, self._list("fonts"))))
        self._fills = dict(enumerate(map(self._fill_colour, self._list("fills"))))
        self.cells = tuple(map(self._cell_style, self._list("cellXfs"))) or (CellStyle(),)
        self.overlays = dict(enumerate(map(self.overlay, self._list("dxfs"))))

    def overlay(self, dxf: Element) -> Overlay:
        number_format = dxf.find("{*}numFmt")
        # Unlike a cell's own fill, a solid conditional one has its colour in the background.
        fill = self._colour(dxf.find("{*}fill//{*}bgColor")) or self._colour(dxf.find("{*}fill//{*}fgColor"))
        return Overlay(
            None if number_format is None else _format_code(number_format),
            self._colour(dxf.find("{*}font/{*}color")),
            fill,
        )

    def _list(self, *path: str) -> list[Element]:
        parent = self._root.find("/".join(self._space + step for step in path))
        return [] if parent is None else [_without_alternatives(child) for child in parent]

    def _cell_style(self, xf: Element) -> CellStyle:
        number_format = self._formats.get(int(xf.get("numFmtId", "0")), "General")
        protection = xf.find(self._space + "protection")
        return CellStyle(
            number_format,
            flag(protection, "locked", default=True),
            flag(protection, "hidden"),
            *_date_and_percent(number_format),
            self._fonts.get(int(xf.get("fontId", "0"))),
            self._fills.get(int(xf.get("fillId", "0"))),
        )

    def _font_colour(self, font: Element) -> str | None:
        return self._colour(font.find(self._space + "color"))

    def _fill_colour(self, fill: Element) -> str | None:
        pattern = fill.find(self._space + "patternFill")
        if pattern is None:
            return self._colour(fill.find(f".//{self._space}color"))
        if pattern.get("patternType", "none") == "none":
            return None
        return self._colour(pattern.find(self._space + "fgColor"))

    def _colour(self, colour: Element | None) -> str | None:
        if colour is None or flag(colour, "auto"):
            return None
        rgb = colour.get("rgb", "")
        if "theme" in colour.attrib:
            rgb = _entry(self._theme, colour.attrib["theme"]) or rgb
        elif "indexed" in colour.attrib:
            rgb = _entry(self._palette, colour.attrib["indexed"]) or rgb
        rgb = rgb[-6:].upper()
        return _tinted(rgb, float(colour.get("tint", "0"))) if _RGB.fullmatch(rgb) else None


def _without_alternatives(element: Element) -> Element:
    """An entry that is offered in several dialects, in its plainest."""
    return element[-1][0] if local_name(element) == "AlternateContent" else element


def _entry(colours: list[str], index: str) -> str:
    return colours[int(index)] if 0 <= int(index) < len(colours) else ""


def _theme_colours(theme: Element | None) -> list[str]:
    scheme = None if theme is None else theme.find("{*}themeElements/{*}clrScheme")
    if scheme is None:
        return ["FFFFFF", "000000"]
    colours = (scheme.find(f"{{*}}{name}/*") for name in _THEME_ORDER)
    return [attribute(colour, "lastClr") or attribute(colour, "val") for colour in colours]


def _tinted(rgb: str, tint: float) -> str:
    if not tint:
        return rgb
    hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(rgb)))
    light = light * (1 + tint) if tint < 0 else light * (1 - tint) + tint
    parts = colorsys.hls_to_rgb(hue, min(max(light, 0), 1), saturation)
    return bytes(round(part * 255) for part in parts).hex().upper()


def _format_code(entry: Element) -> str:
    code = unescape(entry.get("formatCode", ""))
    if len(code) > _LONGEST_FORMAT:
        raise PartError("a number format is longer than any spreadsheet program allows")
    return "General" if code.lower() in ("", "general") else code


@lru_cache(maxsize=1024)
def _date_and_percent(number_format: str) -> tuple[bool, bool]:
    """Whether a positive number is shown as a date or a time, and whether as a percentage."""
    from openpyxl.styles.numbers import is_date_format

    codes = _FORMAT_LITERAL.sub("", number_format).partition(";")[0]
    return is_date_format(codes), "%" in codes
