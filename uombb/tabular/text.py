"""Text as people save it: its encoding, its stray characters, and when two spellings are one name."""

import codecs
import re
import unicodedata
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import TypeAlias

from uombb.common.cells import serial_to_date
from uombb.common.errors import UombbError

Cell: TypeAlias = str | float | datetime
"""One cell of a table. Text is tidied, and an empty cell is ""."""

# UTF-32's little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_OTHER_SCRIPT = re.compile("[\udcc0-\udcff]{4}")  # No Western word has four accented letters in a row.
_UNSEEN = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """A file's text and the name of its encoding. Bytes that are not UTF-8 are taken as Windows-1252."""
    marked = next((each for mark, each in _MARKS.items() if content.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(content[:2000]):
        try:
            return content.decode(known).removeprefix("\ufeff"), known
        except LookupError:
            raise UombbError(f"There is no encoding named '{known}'. Give one such as utf-8 or cp1250.") from None
        except UnicodeError:
            raise UombbError(f"{name} is not whole {known} text. Save it again, as CSV UTF-8.") from None
    text = content.decode("utf-8-sig", "surrogateescape")
    if other := _OTHER_SCRIPT.search(text):
        line = text.count("\n", 0, other.start()) + 1
        raise UombbError(
            f"{name}, line {line}: this is neither UTF-8 nor Windows-1252 text. Save it as CSV UTF-8, or name its "
            "code page with --encoding."
        )
    mended = strays_as_windows(text)
    return mended, "UTF-8" if mended == text else "Windows-1252"


def strays_as_windows(text: str) -> str:
    """UTF-8 text that was read with `surrogateescape`, with each byte that was escaped taken as Windows-1252."""
    return _ESCAPED_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd, most = start[::2].count(0), start[1::2].count(0), len(start) / 4
    if odd > most > 4 * even:
        return "UTF-16-LE"
    return "UTF-16-BE" if even > most > 4 * odd else None


def tidy(text: str) -> str:
    """Text with single spaces, composed accents and nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _UNSEEN.sub("", text)).translate(_FULL_WIDTH)
    text = " ".join(text.split())
    return kept[1].strip() if text.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(text)) else text


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """What two spellings of one value share: they may differ in case, spaces and a closing full stop."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split()).rstrip(".")


def name_key(text: str) -> str:
    """What two spellings of one heading share: its letters and digits, in lower case and without accents."""
    return "".join(each for each in unicodedata.normalize("NFKD", text).casefold() if each.isalnum() or each == "%")


def from_serial(serial: float) -> datetime:
    """The moment that a spreadsheet's serial number means, to the second."""
    return datetime.combine(serial_to_date(serial), time()) + timedelta(seconds=round(serial % 1 * 86400))


def as_text(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ", "seconds")
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: Cell) -> str:
    """A cell as a message shows it."""
    text = as_text(cell)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
