"""Reading number formats, protection, fonts, fills and alignment.

openpyxl's tables are imported only for a file that needs them: importing it takes longer than reading a workbook.
"""

import colorsys
import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from uombb.xlsx.markup import attribute, flag, local_name, namespace, unescape
from uombb.xlsx.read.package import PartError
from uombb.xlsx.read.returned import CellStyle, TextRun

_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
_REGIONAL_DATE_FORMATS = {*range(27, 37), *range(50, 59), *range(71, 82)}
_SHORT_DATE_FORMAT = 14
_USUAL_FORMATS = {0: "General", 1: "0", 2: "0.00", 49: "@"}
_PALETTE_SIZE = 64
_PLAIN_FONT = TextRun(None, "Calibri", 11.0, struck=False)
_LONGEST_FORMAT = 1_000
_FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]', re.IGNORECASE)
_RGB = re.compile("[0-9A-F]{6}")


class Overlay(NamedTuple):
    """What a conditional format changes."""

    number_format: str | None = None
    font_colour: str | None = None
    fill_colour: str | None = None
    struck: bool = False
    font_name: str | None = None
    font_size: float | None = None


class _Fill(NamedTuple):
    colour: str | None = None
    pattern: str = ""
    pattern_colours: tuple[str, ...] = ()


class Styles:
    """The styles of a workbook, from its styles part and its theme, either of which it may lack."""

    def __init__(self, root: Element | None, theme: Element | None) -> None:
        self._root = Element("styleSheet") if root is None else root
        self._space = namespace(self._root)
        self._theme = _theme_colours(theme)
        self._palette = [colour.get("rgb", "") for colour in self._list("colors", "indexedColors")]
        own_formats = {int(entry.attrib["numFmtId"]): _format_code(entry) for entry in self._list("numFmts")}
        self._formats = _USUAL_FORMATS | own_formats
        self._fonts = dict(enumerate(map(self.font, self._list("fonts"))))
        self._fills = dict(enumerate(map(self._fill, self._list("fills"))))
        self._crossed = {
            index
            for index, border in enumerate(self._list("borders"))
            if (flag(border, "diagonalUp") or flag(border, "diagonalDown"))
            and attribute(border.find("{*}diagonal"), "style", "none") != "none"
        }
        self.cells = tuple(map(self._cell_style, self._list("cellXfs"))) or (CellStyle(),)
        self.overlays = dict(enumerate(map(self.overlay, self._list("dxfs"))))

    def overlay(self, dxf: Element) -> Overlay:
        """Return what the style of a conditional format changes."""
        number_format, size = dxf.find("{*}numFmt"), attribute(dxf.find("{*}font/{*}sz"), "val")
        # Unlike a cell's own fill, a solid conditional one has its colour in the background.
        colours = [self._colour(dxf.find(f"{{*}}fill//{{*}}{name}")) for name in ("bgColor", "fgColor", "color")]
        if attribute(dxf.find("{*}fill/{*}patternFill"), "patternType").startswith(("dark", "medium")):
            colours.insert(0, colours[1] or "000000")
        return Overlay(
            None if number_format is None else _format_code(number_format),
            self._colour(dxf.find("{*}font/{*}color")),
            next(filter(None, colours), None),
            _is_on(dxf.find("{*}font/{*}strike")),
            attribute(dxf.find("{*}font/{*}name"), "val") or None,
            float(size) if size else None,
        )

    def font(self, font: Element) -> TextRun:
        """Return the font of a style, or of a run of rich text."""
        parts = {local_name(part): part for part in font}
        return TextRun(
            self._colour(parts.get("color")),
            attribute(parts.get("name", parts.get("rFont")), "val", _PLAIN_FONT.font_name),
            float(attribute(parts.get("sz"), "val") or _PLAIN_FONT.font_size),
            _is_on(parts.get("strike")),
        )

    def runs(self, text: Element) -> tuple[TextRun, ...]:
        """Return the fonts within a string, of which a plain one has none."""
        space = namespace(text)
        runs = (run for run in text.findall(space + "r") if run.findtext(space + "t", "").strip())
        return tuple(dict.fromkeys(self.font(font) for run in runs for font in run.findall(space + "rPr")))

    def _list(self, *path: str) -> list[Element]:
        parent = self._root.find("/".join(self._space + step for step in path))
        return [] if parent is None else [_without_alternatives(child) for child in parent]

    def _cell_style(self, xf: Element) -> CellStyle:
        number = int(xf.get("numFmtId", "0"))
        number_format = self._formats.get(number) or _built_in_format(number)
        protection, alignment = xf.find(self._space + "protection"), xf.find(self._space + "alignment")
        font = self._fonts.get(int(xf.get("fontId", "0")), _PLAIN_FONT)
        fill = self._fills.get(int(xf.get("fillId", "0")), _Fill())
        return CellStyle(
            number_format,
            flag(protection, "locked", default=True),
            flag(protection, "hidden"),
            *_date_and_percent(number_format),
            font_colour=font.font_colour,
            fill_colour=fill.colour,
            font_name=font.font_name,
            font_size=font.font_size,
            struck=font.struck or int(xf.get("borderId", "0")) in self._crossed,
            pattern=fill.pattern,
            pattern_colours=fill.pattern_colours,
            horizontal=attribute(alignment, "horizontal", "general"),
            indent=int(attribute(alignment, "indent") or 0),
            rotation=int(attribute(alignment, "textRotation") or 0),
            wrap=flag(alignment, "wrapText"),
            shrink=flag(alignment, "shrinkToFit"),
            extended=xf.find(self._space + "extLst") is not None,
        )

    def _fill(self, fill: Element) -> _Fill:
        pattern = fill.find(self._space + "patternFill")
        if pattern is None:
            stops = tuple(filter(None, map(self._colour, fill.iter(self._space + "color"))))
            return _Fill(stops[0], "gradient", stops) if stops else _Fill()
        kind = pattern.get("patternType", "none")
        front, back = (self._colour(pattern.find(self._space + name)) for name in ("fgColor", "bgColor"))
        if kind in ("none", "solid"):
            return _Fill(front if kind == "solid" else None)
        return _Fill(back, kind, (front or "000000",))

    def _indexed(self, index: str) -> str:
        if len(self._palette) <= int(index) < _PALETTE_SIZE:
            from openpyxl.styles.colors import COLOR_INDEX

            self._palette += COLOR_INDEX[len(self._palette) : _PALETTE_SIZE]
        return _entry(self._palette, index)

    def _colour(self, colour: Element | None) -> str | None:
        if colour is None or flag(colour, "auto"):
            return None
        rgb = colour.get("rgb", "")
        if "theme" in colour.attrib:
            rgb = _entry(self._theme, colour.attrib["theme"]) or rgb
        elif "indexed" in colour.attrib:
            rgb = self._indexed(colour.attrib["indexed"]) or rgb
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


def _built_in_format(number: int) -> str:
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    return BUILTIN_FORMATS.get(_SHORT_DATE_FORMAT if number in _REGIONAL_DATE_FORMATS else number, "General")


def _is_on(switch: Element | None) -> bool:
    """Whether an element such as `<strike/>` is there, and not turned off."""
    return switch is not None and flag(switch, "val", default=True)


def _format_code(entry: Element) -> str:
    code = unescape(entry.get("formatCode", ""))
    if len(code) > _LONGEST_FORMAT:
        raise PartError("a number format is longer than any spreadsheet program allows")
    # The last only adds a little room on the right, and is what the writer gives a formula in place of General.
    return "General" if code.lower() in ("", "general", "general_)") else code


@lru_cache(maxsize=1024)
def _date_and_percent(number_format: str) -> tuple[bool, bool]:
    """Whether a positive number is shown as a date or a time, and whether as a percentage."""
    codes = _FORMAT_LITERAL.sub("", number_format).partition(";")[0]
    return bool(re.search("[dmhysDMHYS]", codes)), "%" in codes
