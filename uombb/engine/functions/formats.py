"""Numbers as text: FIXED and TEXT. A format that is not understood is refused, never guessed at."""

import re
from decimal import Decimal

from uombb.common.cells import Value
from uombb.engine.functions.dates import LAST_DAY
from uombb.engine.functions.signature import Function, typed
from uombb.engine.library import call, plain, raw
from uombb.engine.limits import Refusal
from uombb.engine.values import VALUE, finite, parse_number, rounded, to_text

_MAX_PLACES = 127
_MAX_FORMAT_LENGTH = 255
_LITERAL = r"""(?:"[^"]*+"|\\.|[-+ ()$£€±<>=:%])*+"""
_NUMBER_FORMAT = re.compile(
    rf"""(?P<before>{_LITERAL})(?P<whole>[#0]++(?:,[#0]++)*+)(?P<fraction>\.0*+\#*+)?
    (?:E\+(?P<exponent>0++))?(?P<after>{_LITERAL})""",
    re.VERBOSE | re.IGNORECASE,
)
_LITERAL_PIECE = re.compile(r'"([^"]*)"|\\(.)|(.)')
_DATE_FORMAT = re.compile(r"(?:y{4}|yy|m{1,4}+(?!m)|d{1,4}+(?!d)|[-/ .,])++")
_DATE_PIECE = re.compile(r"y+|m+|d+")


def _fixed(number: float, places: float = 2.0, no_commas: bool = False) -> Value:
    if places > _MAX_PLACES:
        return VALUE
    return call("text", "FIXED", float(rounded(number, int(places))), max(0.0, places), no_commas)


def _text(value: Value, code: str) -> Value:
    number = parse_number(value) if isinstance(value, str) else (0.0 if value is None else value)
    if type(number) is not float or code.lower() in ("general", "@"):
        return to_text(value)
    if not code:
        return ""
    if len(code) > _MAX_FORMAT_LENGTH:
        return VALUE
    if _DATE_FORMAT.fullmatch(code.lower()):
        return _as_date(number, code.lower())
    sections = [_NUMBER_FORMAT.fullmatch(section) for section in code.split(";")]
    place = 1 if number < 0 else 2 if number == 0 else 0
    own_section = place < len(sections)
    section = sections[place if own_section else 0]
    if section is None or (section["exponent"] and section["whole"] != "0"):
        raise Refusal("unknown_function", f"TEXT with the format {code}")
    return _as_number(abs(number) if own_section else number, section)


def _as_date(serial: float, code: str) -> Value:
    if not 1 <= serial < LAST_DAY + 1:
        return VALUE if serial < 0 or serial > 1 else _as_day_zero(code)

    def piece(match: re.Match[str]) -> str:
        name = {"y": "YEAR", "m": "MONTH", "d": "DAY"}[match[0][0]]
        if name != "YEAR" and len(match[0]) > 2:
            return str(plain(raw("text", "TEXT", serial, match[0])))
        digits = str(to_text(call("date", name, serial))).zfill(len(match[0]))
        return digits[-2:] if match[0] == "yy" else digits

    return _DATE_PIECE.sub(piece, code)


def _as_day_zero(code: str) -> str:
    """Excel's reading of an empty date cell: Saturday 0 January 1900."""
    pieces = {"yyyy": "1900", "yy": "00", "m": "1", "mm": "01", "mmm": "Jan", "mmmm": "January"}
    pieces |= {"d": "0", "dd": "00", "ddd": "Sat", "dddd": "Saturday"}
    return _DATE_PIECE.sub(lambda match: pieces.get(match[0], "1900"), code)


def _as_number(number: float, form: re.Match[str]) -> Value:
    before, after = _LITERAL_PIECE.findall(form["before"]), _LITERAL_PIECE.findall(form["after"])
    scaled = finite(number * 100 if ("", "", "%") in before + after else number)
    if not isinstance(scaled, float):
        return VALUE
    fraction = form["fraction"] or ""
    places = max(len(fraction) - 1, 0)
    exponent = ""
    if form["exponent"]:
        power = rounded(scaled, places - Decimal(f"{scaled:.15g}").adjusted()).adjusted() if scaled else 0
        scaled = float(Decimal(f"{scaled:.15g}").scaleb(-power))
        exponent = f"E{power:+0{len(form['exponent']) + 1}d}"
    shown = rounded(scaled, places)
    whole, _, decimals = format(shown.copy_abs(), ",f" if "," in form["whole"] else "f").partition(".")
    digits = whole.lstrip("0").zfill(form["whole"].count("0"))
    if fraction:
        digits += "." + decimals.rstrip("0").ljust(fraction.count("0"), "0")
    return "-" * (shown < 0) + "".join(map("".join, before)) + digits + exponent + "".join(map("".join, after))


FUNCTIONS: dict[str, Function] = {
    "FIXED": typed(_fixed, "nnb", 2, steps=100),
    "TEXT": typed(_text, "vt", steps=200),
}
