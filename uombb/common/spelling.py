"""Suggesting what was meant."""

from collections.abc import Iterable
from difflib import SequenceMatcher


def nearest(word: str, known: Iterable[str]) -> str:
    """The known word that is most like this one."""
    return max(known, key=lambda other: SequenceMatcher(None, word[:100].lower(), other.lower()).ratio())
