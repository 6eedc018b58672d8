"""Helpers for messages: counts and lists in words, and other people's text made safe to show."""

import re
from collections.abc import Iterable

UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
"""Control characters, and the marks that reorder text or break a line."""


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str], most: int = 5) -> str:
    """Return "a, b and c", without repeats, and with "9 more" in place of those past the first `most`."""
    words = list(dict.fromkeys(items))
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def clipped(text: str, longest: int = 80) -> str:
    """Return a user's text on one line, cut to at most `longest` characters."""
    line = UNPRINTABLE.sub(" ", text[: longest + 1])
    return line if len(line) <= longest else line[: longest - 1] + "…"
