"""The usual names of columns, of types of QC and of determinands, which `vocabulary.toml` lists."""

import re
import tomllib
from functools import lru_cache
from importlib.resources import files

from uombb.tabular.text import name_key

_WORDS = tomllib.loads((files("uombb.qc_import") / "vocabulary.toml").read_text(encoding="utf-8"))

HEADINGS: dict[str, list[str]] = {role: [*map(name_key, names)] for role, names in _WORDS["headings"].items()}
SYNONYMS: dict[str, str] = {name_key(name): key for key, names in _WORDS["synonyms"].items() for name in names}
REMARKS, TOTALS, LIMIT_QUALIFIERS = (frozenset(map(name_key, _WORDS[key])) for key in ("remarks", "totals", "limits"))

_ANY_CONTROL = {"control", "controls", "qc", "aqc", "iqc", "quality", "analytical", "sample"}


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", text.casefold())


@lru_cache(maxsize=4096)
def usual_type(text: str) -> str | None:
    """The type of QC that a label names. One that names two, such as a spike's duplicate, is not guessed."""
    words = f" {' '.join(_words(text))} "
    found = [kind for kind, marks in _WORDS["types"].items() if any(f" {mark} " in words for mark in marks)]
    if "ignore" not in found and len({*found} - {"control", "sample"}) > 1:
        return None
    if found[:1] == ["validation"] and (" low " in words or " loq " in words):
        return "validation_low"
    return str(found[0]) if found else None


@lru_cache(maxsize=4096)
def names_a_material(label: str) -> bool:
    """Whether a type's label says more than that it is a control, as `AQC high` does."""
    return not _ANY_CONTROL.issuperset(_words(label))
