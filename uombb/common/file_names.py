"""Names for the files that uombb makes, which are safe on every system and never collide."""

import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_BYTES = 100
_OWN_SUFFIXES = (".xlsm", ".xltx", ".xltm")


def safe_stem(title: str, ending: str = "") -> str:
    """Return a title, cut to length, and its `ending` as the stem of a file's name that Windows accepts.

    It never starts with a dot or a tilde, which would make it a hidden or a temporary file.
    """
    encoding = sys.getfilesystemencoding()
    stem = "".join(each if each.isprintable() else "_" for each in title).encode(encoding, "replace")
    trimmed = _FORBIDDEN.sub("_", stem[:_LONGEST_BYTES].decode(encoding, "ignore")).lstrip(" .~-$").rstrip(" .")
    whole = (trimmed or "workbook") + ending
    return f"_{whole}" if _DEVICE.match(whole) else whole


def file_names(titles: Iterable[str]) -> Iterator[str]:
    """Yield a workbook's name for each title: `Lead.xlsx`, and then `lead (2).xlsx`."""
    return _told_apart(((safe_stem(title), ".xlsx") for title in titles), " ({})")


def derived_names(paths: Sequence[str], what: str, suffix: str | None = None) -> list[str]:
    """Return `lead-annotated.xlsx` for `north/lead.xlsx`, or `north-lead-annotated.xlsx` if there is another `lead`.

    Unless a `suffix` is given, a workbook that has macros or is a template keeps its own, as Excel demands.
    """
    folders = [re.split(r"[\\/]", path) for path in paths]
    stems = [parts.pop().rsplit(".", 1)[0] for parts in folders]
    while crowded := _crowded(stems, folders):
        for place in crowded:
            stems[place] = f"{folders[place].pop()}-{stems[place]}"
    endings = (suffix or (path[-5:].lower() if path.lower().endswith(_OWN_SUFFIXES) else ".xlsx") for path in paths)
    return [*_told_apart(zip((safe_stem(stem, f"-{what}") for stem in stems), endings, strict=True), "-{}")]


def _told_apart(names: Iterable[tuple[str, str]], numbering: str) -> Iterator[str]:
    """Join each stem to its suffix, with a number where Windows would take it for an earlier name."""
    taken = set()
    for stem, suffix in names:
        for number in count(1):
            name = f"{stem}{numbering.format(number) if number > 1 else ''}{suffix}"
            if (key := unicodedata.normalize("NFKC", name).casefold()) not in taken:
                taken.add(key)
                yield name
                break


def _crowded(stems: Sequence[str], folders: Sequence[Sequence[str]]) -> list[int]:
    """Return the places of the stems that are shared with a file in another folder."""
    distinct = {(stem.casefold(), tuple(parts)) for stem, parts in zip(stems, folders, strict=True)}
    counts = Counter(stem for stem, _ in distinct)
    return [place for place, stem in enumerate(stems) if counts[stem.casefold()] > 1 and folders[place]]
