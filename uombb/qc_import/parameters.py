"""Matching a determinand to a regulated parameter. No match is better than a wrong one."""

import re
from functools import lru_cache

from uombb.qc_import.vocabulary import SYNONYMS
from uombb.standards.revision import Limit, Revision
from uombb.tabular.text import name_key

_TOTAL = re.compile(r"^total\b|\btotal\W*$", re.IGNORECASE)
_EXPRESSED_AS = re.compile(r"(.+?)[ ,]*(?:\(?\bas (\w+)\)?|[(\[](\w+)[)\]])", re.IGNORECASE)
_LONGEST_NAME = 100


@lru_cache(maxsize=8)
def _names(revision: Revision) -> dict[str, Limit]:
    synonyms = {key: limit for key, parameter in SYNONYMS.items() if (limit := revision.limit(parameter))}
    return synonyms | {name_key(limit.parameter): limit for limit in revision.limits}


def parameter_named(name: str, revision: Revision) -> Limit | None:
    """The parameter that a name means: `Pb`, `Lead (Pb)` or `total lead`; not `dissolved lead` or `nitrate as N`."""
    names = _names(revision)
    if (limit := names.get(name_key(name))) or len(name) > _LONGEST_NAME:
        return limit
    if _TOTAL.search(name):
        limit = parameter_named(_TOTAL.sub("", name).strip(" ,(-"), revision)
        return limit if limit and limit.species not in (None, "Cl") else None  # Total Cl is chlorine.
    if (match := _EXPRESSED_AS.fullmatch(name)) and (limit := parameter_named(match[1], revision)):
        other = name_key(match[2] or match[3])
        return limit if other == name_key(limit.species or "") or names.get(other) == limit else None
    return None


def alternatives(name: str, limit: Limit, revision: Revision) -> list[str]:
    """The other parameters that a name could mean, as nitrite has one at the tap and one at the works."""
    stem, _, place = limit.parameter.partition(" (")
    if not place or name_key(place) in name_key(name) or "works" in place:
        return []
    return [each.parameter for each in revision.limits if each != limit and each.parameter.startswith(f"{stem} (")]
