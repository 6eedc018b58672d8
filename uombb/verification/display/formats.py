"""Whether a number format or a pair of colours lets a cell show what it holds."""

import colorsys
import re
from functools import lru_cache
from typing import NamedTuple

from uombb.common.cells import Value

_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]?|general|e[-+]|am/pm|a/p|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?", "general")
_HARMLESS_BEFORE = re.compile(r"[\s+£$€]*")
_HARMLESS_AFTER = re.compile(r"[\s)]*(?:[^\W\d][^<>]{0,15}|[%‰°£$€][^\d<>]{0,15})?")
_POWER_OF_TEN = re.compile(r"[\s)]*(?:e\s*[-+−]?\d|[x×]\s*\d)", re.IGNORECASE)
_LEAST_CONTRAST, _LEAST_CLEAR_CONTRAST = 1.5, 2.0


class _Section(NamedTuple):
    """One of the parts of a format between semicolons: its placeholders, and the fixed text around them."""

    before: str
    code: str
    after: str
    white: bool
    red: bool
    conditional: bool


@lru_cache(maxsize=512)
def _sections(number_format: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255] or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts))


def _section(tokens: list[str]) -> _Section:
    brackets = [token.lower() for token in tokens if token[0] == "["]
    shown = [token for token in tokens if token[0] not in "[_*"]
    coded = [
        place
        for place, token in enumerate(shown)
        if token.lower() in (*_DIGITS, "@", "%", ",", ".", "e+", "e-", *"ymdhs")
    ]
    start, stop = (coded[0], coded[-1] + 1) if coded else (len(shown), len(shown))

    def fixed(some: list[str]) -> str:
        return "".join(token.strip('"') if token[0] == '"' else token[-1] for token in some)

    return _Section(
        fixed(shown[:start]) + "".join(token[1] for token in tokens if token[0] == "*" and len(token) > 1),
        "".join(shown[start:stop]).lower(),
        fixed(shown[stop:]),
        white="[white]" in brackets or "[color2]" in brackets,
        red="[red]" in brackets,
        conditional=any(bracket[1:2] in "<>=" for bracket in brackets),
    )


def disguise(number_format: str, value: Value, *, date: bool = False) -> str | None:
    """How a format misrepresents a value, if it does. With `date`, a number is meant to show as one."""
    sections = _sections(number_format)
    if isinstance(value, str):
        text = sections[3] if len(sections) > 3 else next((each for each in sections if "@" in each.code), None)
        if text is None or (
            text.code in ("@", "general") and not (text.before + text.after).strip() and not text.white
        ):
            return None
        return "shows other text" if (text.before + text.after).strip() else "hides the text"
    if not isinstance(value, float):
        return None
    numeric = [each for each in sections[:3] if "@" not in each.code]
    if any(each.conditional for each in numeric):
        return next(filter(None, (_fault(each, value, date=date, own_sign=False) for each in numeric)), None)
    place = 1 if value < 0 and len(numeric) > 1 else 2 if value == 0 and len(numeric) > 2 else 0
    if not numeric or (place == 2 and numeric[2].before.strip() in ("-", "–") and not numeric[2].white):
        return None
    return _fault(numeric[place], value, date=date, own_sign=place == 1)


def _fault(section: _Section, value: float, *, date: bool, own_sign: bool) -> str | None:
    code, before = section.code, section.before
    if section.white or not (code or (before + section.after).strip()):
        return "hides the value"
    is_date = bool(re.search("[ymdhs]", re.sub(r'general|"[^"]*"|\\.', "", code)))
    if is_date:
        return "shows a date" if not date else "shows fixed figures" if re.search(r"[1-9]", before + code) else None
    if not any(digit in code for digit in _DIGITS):
        return "shows fixed text in place of the value"
    if "%" in code or re.search(r"[0#?],+(?:\.|$)", code):
        return "shows the value on another scale"
    if own_sign:
        if not (section.red or re.search("[-−(]", before + section.after)):
            return "drops the minus sign"
        before = re.sub("[-−(]", "", before)
    plain = re.fullmatch(r"general|[0#?,. ]+(?:e[-+][0#]+)?|[0#? ]+/[0#?]+", code.replace("\\ ", " "))
    if _POWER_OF_TEN.match(section.after):
        return "shows the value on another scale"
    if plain and _HARMLESS_BEFORE.fullmatch(before) and _HARMLESS_AFTER.fullmatch(section.after):
        return None
    return "adds fixed text to the value"


def rounding(number_format: str, value: Value) -> float:
    """By what share of itself a number is changed in being shown."""
    code = _sections(number_format)[0].code
    if not isinstance(value, float) or not value or not re.fullmatch(r"[0#?,.]+(?:e[-+][0#]+)?", code):
        return 0.0
    mantissa, exponent, _ = code.partition("e")
    decimals = len(mantissa.partition(".")[2])
    return abs(float(f"{value:.{decimals}{'e' if exponent else 'f'}}") / value - 1)


def added_text(number_format: str) -> str:
    """The fixed text that a format puts around a positive number."""
    section = _sections(number_format)[0]
    return (section.before + section.after).strip("+ ")


def same_format(one: str, other: str) -> bool:
    return _sections(one)[0] == _sections(other)[0]


def illegible(font: str | None, fill: str | None) -> bool:
    """Return whether text is too like its background to be read. Automatic text is black, and no fill is white."""
    return _contrast(font, fill) < _LEAST_CONTRAST


def faint(font: str | None, fill: str | None) -> bool:
    """Return whether text is at best hard to read."""
    return _contrast(font, fill) < _LEAST_CLEAR_CONTRAST


@lru_cache(maxsize=512)
def hue_of(colour: str | None) -> str | None:
    """Return "green" or "red" if a colour would be called one of them."""
    hue, saturation, brightness = colorsys.rgb_to_hsv(*bytes.fromhex(colour or "000000"))
    if saturation < 0.07 or brightness < 50:
        return None
    return "green" if 70 <= 360 * hue <= 168 else "red" if not 15 < 360 * hue < 340 else None


@lru_cache(maxsize=512)
def _contrast(font: str | None, fill: str | None) -> float:
    """The contrast ratio of WCAG 2, from 1 to 21."""
    darker, lighter = sorted((_luminance(font or "000000"), _luminance(fill or "FFFFFF")))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: str) -> float:
    channels = (int(colour[start : start + 2], 16) / 255 for start in (0, 2, 4))
    linear = (each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in channels)
    return float(sum(weight * each for weight, each in zip((0.2126, 0.7152, 0.0722), linear, strict=True)))
