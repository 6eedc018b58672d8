"""How each role of cell looks. Content lives in the layout; every colour and font lives here."""

from typing import Any

from uombb.model import guidance
from uombb.model.canvas import LINE_HEIGHT, ROW_HEIGHT
from uombb.model.definition import INCOMPLETE, INVALID, MET, NOT_MET, Shows, Tint
from uombb.model.layout import Placed, PlacedSheet, Role

FONT = "Arial"
INK, MUTED, RULE, BOX = "#1F2933", "#52606D", "#D5DAE0", "#8A96A3"

# Dark for a title bar, mid for a header, pale for a calculated cell.
TINTS: dict[Tint, tuple[str, str, str]] = {
    "general": ("#3E4C59", "#D9DFE6", "#EDF0F4"),
    "precision": ("#1F5C99", "#C5DCF3", "#E3EEFA"),
    "bias": ("#6B3F93", "#DDCDEE", "#F0E8F8"),
    "result": ("#0F6466", "#BDE3E0", "#DFF3F1"),
}

GOOD = {"bg_color": "#CDEBD3", "font_color": "#14532D"}
BAD = {"bg_color": "#FAD2CF", "font_color": "#8F1410"}
PENDING = {"bg_color": "#FDF0C4", "font_color": "#6B4E00"}
WORD_STYLES = {
    MET: GOOD,
    INCOMPLETE: PENDING,
    **dict.fromkeys((NOT_MET, INVALID, "not a number", "not a date", "part-filled", "no reason"), BAD),
}
STATE_STYLES = {
    guidance.DONE: GOOD,
    guidance.TO_DO: PENDING,
    guidance.TO_CORRECT: BAD,
    guidance.ERROR_VALUE: BAD,
}
GREYED = {"bg_color": "#ECECEC", "font_color": "#6E6E6E"}

NUMBER_FORMATS: dict[Shows, str] = {
    "amount": "0.0000",
    "percent": "0.000",
    "count": "0",
    "date": "yyyy-mm-dd",
}
# LibreOffice gives a General formula the format of a cell that it reads. Version 7.4 can crash if that happens while
# it draws a conditional format. This looks the same, and is left alone.
FIXED_GENERAL = "General_)"
# A plain format with a conditional one for extreme sizes: formats with sections of their own treat the minus
# sign differently from one program to the next.
EXTREME_FORMAT = "0.000E+00"
SMALLEST_PLAIN, LARGEST_PLAIN = 0.01, 100_000

SERIES_COLOURS = {
    "data": TINTS["precision"][0],
    "curve": TINTS["precision"][0],
    "centre": "#2F7D4A",
    "warning": "#C98A00",
    "action": "#B3261E",
    "flagged": "#B3261E",
}

_SMALL = {"font_size": 8.5, "font_color": MUTED}
_WRAP = {"text_wrap": True}
_SEPARATED = {"bottom": 1, "bottom_color": RULE}
_ROLES: dict[Role, dict[str, Any]] = {
    "title": {"font_size": 15, "bold": True},
    "heading": {"bold": True, "shrink": True},
    "stamp": _SMALL,
    "introduction": {**_WRAP, "valign": "top"},
    "block": {"bold": True, "font_color": "#FFFFFF", "shrink": True},
    "subheading": {"bold": True, "bottom": 1, "bottom_color": RULE},
    "note": _WRAP,
    "label": _WRAP,
    "symbol": {"italic": True, "align": "right", "indent": 1, "shrink": True},
    "unit": {"shrink": True, "align": "left", "indent": 1},
    "source": {**_SMALL, **_WRAP, "align": "left", "indent": 1},
    "reading": {**_SMALL, "align": "left", "shrink": True},
    "state": {**_SEPARATED, "font_size": 9, "bold": True, "align": "center", "shrink": True},
    "guidance": {**_SEPARATED, "font_size": 9, "align": "left", "indent": 1},
    "flag": {**_SMALL, "align": "center", "shrink": True},
    "signature": {**_SMALL, "valign": "top", "border": 1, "border_color": BOX},
    "link": {"font_color": "#0B57D0", "underline": 1},
    "header": {**_WRAP, "font_size": 9, "bold": True, "align": "center", "valign": "bottom"},
    "header_unit": {**_SMALL, "font_color": INK, "align": "center", "shrink": True},
    "guard": {},
    "row_number": {**_SMALL, "align": "center", "bg_color": TINTS["general"][2]},
    "input": {"locked": False, "bg_color": "#FFFFFF", "border": 1, "border_color": BOX},
    "key_input": {"bg_color": "#FFFFFF", "border": 1, "border_color": BOX, "align": "center"},
    "key_output": {"align": "center"},
    "output": _SEPARATED,
    "constant": _SEPARATED,
    "prominent": {**_SEPARATED, "bold": True},
}
_SHADES: dict[Role, int] = {
    "block": 0,
    "header": 1,
    "header_unit": 1,
    "guard": 1,
    "prominent": 1,
    "output": 2,
    "constant": 2,
    "key_output": 2,
}
_FIELDS = ("input", "output", "constant", "prominent")


def number_format(placed: Placed) -> str:
    if placed.input and placed.input.type == "text":
        return "@"  # So that whatever is typed stays text.
    return NUMBER_FORMATS.get(placed.shows, "General")


def _on_one_line(placed: Placed, sheet: PlacedSheet) -> bool:
    if placed.input is not None and placed.input.lines > 1:
        return False
    rows = range(placed.row, placed.row + placed.rows) if placed.rows == 1 or placed.values else ()
    return all(sheet.heights.get(row, ROW_HEIGHT) < 2 * LINE_HEIGHT for row in rows)


def style_for(placed: Placed, sheet: PlacedSheet) -> dict[str, Any]:
    """Return XlsxWriter's format properties for a cell. Text in a field wraps in a tall row, and otherwise shrinks."""
    one_line = _on_one_line(placed, sheet)
    style = {
        "font_name": FONT,
        "font_size": 10,
        "font_color": INK,
        "valign": "vcenter",
        **_ROLES[placed.role],
    }
    style["num_format"] = number_format(placed)
    if sheet.tab and placed.formula and style["num_format"] == "General":
        style["num_format"] = FIXED_GENERAL
    if placed.role in _SHADES:
        style["bg_color"] = TINTS[placed.tint][_SHADES[placed.role]]
    elif placed.formula or (placed.role == "unit" and (placed.values or sheet.tab)):
        style["bg_color"] = TINTS[placed.tint][2]
    if placed.role == "guidance" or (placed.role == "link" and sheet.tab):
        style["shrink" if one_line else "text_wrap"] = True
    if placed.role in _FIELDS:
        words = placed.shows in ("prose", "word", "verdict")
        style["shrink" if one_line or not words else "text_wrap"] = True
        if words:
            style |= {"align": "center"} if placed.shows == "verdict" else {"align": "left", "indent": 1}
        elif sheet.tab and placed.index is not None and placed.width > 1:
            style["align"] = "center"  # Under the heading of a wide column.
    if sheet.one_page and not one_line and placed.role in ("label", "output"):
        style["valign"] = "top"
    return style
