"""Names for the files that are made from other people's, which are safe on every system and never collide."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import count

_FORBIDDEN = re.compile('[\x00-\x1f\x7f<>:"|?*\u202a-\u202e\u2066-\u2069\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *\.", re.IGNORECASE)
_LONGEST_STEM_BYTES = 150
_OWN_SUFFIXES = (".xlsm", ".xltx", ".xltm")


def derived_names(paths: Sequence[str], what: str, suffix: str | None = None) -> list[str]:
    """`lead-annotated.xlsx` for `north/lead.xlsx`, or `north-lead-annotated.xlsx` if there is another `lead`.

    Unless a `suffix` is given, a workbook that has macros or is a template keeps its own, as Excel demands.
    """
    folders = [re.split(r"[\\/]", path) for path in paths]
    stems = [parts.pop().rsplit(".", 1)[0] for parts in folders]
    while crowded := _crowded(stems, folders):
        for place in crowded:
            stems[place] = f"{folders[place].pop()}-{stems[place]}"
    names: dict[str, str] = {}
    for path, stem in zip(paths, stems, strict=True):
        ending = suffix or (path[-5:].lower() if path.lower().endswith(_OWN_SUFFIXES) else ".xlsx")
        tries = (f"{_safe(stem)}-{what}{f'-{number}' if number > 1 else ''}{ending}" for number in count(1))
        name = next(name for name in tries if name.casefold() not in names)
        names[name.casefold()] = name
    return list(names.values())


def _safe(stem: str) -> str:
    safe = _FORBIDDEN.sub("_", stem).encode()[-_LONGEST_STEM_BYTES:].decode(errors="ignore").lstrip(" .-~$")
    return f"_{safe}" if _DEVICE.match(safe) else safe or "workbook"


def _crowded(stems: Sequence[str], folders: Sequence[Sequence[str]]) -> list[int]:
    """The places of the stems that are shared with a file in another folder."""
    distinct = {(stem.casefold(), tuple(parts)) for stem, parts in zip(stems, folders, strict=True)}
    counts = Counter(stem for stem, _ in distinct)
    return [place for place, stem in enumerate(stems) if counts[stem.casefold()] > 1 and folders[place]]
