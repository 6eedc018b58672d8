"""The usual names of columns, of types of QC and of determinands, which `vocabulary.toml` lists."""

import re
import tomllib
from importlib.resources import files
from typing import Any

from uombb.tabular.text import name_key

LISTS: dict[str, Any] = tomllib.loads((files("uombb.qc_import") / "vocabulary.toml").read_text(encoding="utf-8"))

_WORD = re.compile(r"[^\W\d_]+|\d+")
_NEW_WORD = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


def keys(name: str) -> frozenset[str]:
    """Return one of the vocabulary's lists, with each entry as `name_key` spells it."""
    return frozenset(map(name_key, LISTS[name]))


def words_of(text: str) -> list[str]:
    """Return the words and the numbers of a label, in lower case.

    >>> words_of("CalStd_10ppb")
    ['cal', 'std', '10', 'ppb']
    """
    return _WORD.findall(_NEW_WORD.sub(" ", text).casefold())


HEADINGS: dict[str, list[str]] = {role: [*map(name_key, names)] for role, names in LISTS["headings"].items()}
SYNONYMS: dict[str, str] = {name_key(name): key for key, names in LISTS["synonyms"].items() for name in names}
DERIVED = keys("derived")
REMARKS = keys("remarks") | DERIVED
TOTALS = keys("totals")
OTHER_TABLES = keys("other_tables")
