"""Suggesting what was meant by a word that is not known."""

from collections.abc import Iterable
from difflib import SequenceMatcher

_ALIKE = 0.6


def nearest(word: str, known: Iterable[str]) -> str:
    """Return the known word that is most like this one."""
    return max(known, key=lambda other: _likeness(word, other))


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return a sentence that names the nearest known word, or lists them all if none is near."""
    words = list(known)
    if words and _likeness(word, close := nearest(word, words)) >= _ALIKE:
        return f"The nearest is '{close}'."
    return f"Choose from: {', '.join(words)}."


def _likeness(word: str, other: str) -> float:
    return SequenceMatcher(None, word[:100].lower(), other.lower()).ratio()
