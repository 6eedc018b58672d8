"""File names that Windows accepts and tells apart."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_BYTES = 100


def file_names(titles: Iterable[str]) -> Iterator[str]:
    taken = set()
    for stem in map(_safe, titles):
        for number in count(1):
            name = f"{stem}.xlsx" if number == 1 else f"{stem} ({number}).xlsx"
            if (key := unicodedata.normalize("NFKC", name).casefold()) not in taken:
                taken.add(key)
                yield name
                break


def _safe(title: str) -> str:
    """A name that starts with a dot or a tilde would be taken for a hidden or a temporary file."""
    encoding = sys.getfilesystemencoding()
    stem = "".join(each if each.isprintable() else "_" for each in title).encode(encoding, "replace")
    trimmed = _FORBIDDEN.sub("_", stem[:_LONGEST_BYTES].decode(encoding, "ignore")).lstrip(" .~-").rstrip(" .")
    return f"_{trimmed}" if not trimmed or _DEVICE.match(trimmed) else trimmed
