"""Reading the text of a revision file or a regulatory table, and saying where it is at fault."""

import codecs
import re
import unicodedata
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.files import WORKBOOK_STARTS, read_start

LARGEST_FILE = 1_000_000
LONGEST_TEXT = 250

# Outside these, text that is not UTF-8 could be in any code page.
_NOT_PLAINLY_WINDOWS = re.compile("[^\x00-\x7f\xa0µ°±²³×–—‘’“”]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffd-\uffff]")
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")


def fault(path: Path, line: int, cause: str) -> UombbError:
    return UombbError(f"{path}, line {line}: {cause}")


def read_text(path: Path, form: str) -> str:
    """A file's text, with plain line ends. `form` is what it should have been saved as."""
    content = read_start(path, LARGEST_FILE + 1)
    if content.startswith(WORKBOOK_STARTS):
        raise UombbError(f"{path} is a workbook or an archive, not text. Save it as {form}, in UTF-8.")
    if len(content) > LARGEST_FILE:
        raise UombbError(f"{path} is over {LARGEST_FILE // 10**6} MB, far more than a workbook has room for.")
    text, doubtful = _decoded(content)
    text = re.sub("\r*\n|\r", "\n", _INVISIBLE.sub("", text)).removesuffix("\x1a")
    if odd := doubtful.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        raise fault(path, line, f"this is not plain UTF-8 text. Save the file as {form}, in UTF-8.")
    return text


def _decoded(content: bytes) -> tuple[str, re.Pattern[str]]:
    """The text, and the characters in it that would show it to have been misread."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace"), _UNPRINTABLE
    try:
        return content.decode("utf-8"), _UNPRINTABLE
    except UnicodeDecodeError:
        either = re.compile(f"{_UNPRINTABLE.pattern}|{_NOT_PLAINLY_WINDOWS.pattern}")
        return content.decode("cp1252", errors="replace"), either


def tidied(text: str) -> str:
    """Text with one spelling for what looks alike, so that the digest follows its meaning."""
    return " ".join(unicodedata.normalize("NFC", text).replace("\u03bc", "µ").split())


def shown(entry: object) -> str:
    """An entry as a message quotes it."""
    text = str(entry).lower() if isinstance(entry, bool) else repr(entry) if isinstance(entry, str) else str(entry)
    return text if len(text) <= 60 else f"{text[:56]} ..."
