"""The name by which a stamp records a revision that came from files.

It is the revision's own name, then a digest of its rules and one of its regulatory table, each only where
that part is not shipped: `283+rules.1a2b3c4d`, `282+limits.9f8e7d6c`. A digest follows the meaning, so
comments, spacing and the spelling of numbers do not change it.
"""

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import fields
from typing import NamedTuple, Self

from uombb.standards.revision import Limit, Revision, Rules

PLAIN_NAME = r"[A-Za-z0-9][A-Za-z0-9._-]{0,23}"
_DIGITS = 10
_NAME = re.compile(rf"({PLAIN_NAME})(?:\+rules\.([0-9a-f]{{{_DIGITS}}}))?(?:\+limits\.([0-9a-f]{{{_DIGITS}}}))?")


class RevisionName(NamedTuple):
    base: str
    rules: str = ""
    limits: str = ""

    def __str__(self) -> str:
        digests = (f"+{part}.{digest}" for part, digest in (("rules", self.rules), ("limits", self.limits)) if digest)
        return self.base + "".join(digests)

    @classmethod
    def parse(cls, text: str) -> Self:
        match = _NAME.fullmatch(text)
        return cls(*match.groups("")) if match else cls(text)

    @property
    def supplied(self) -> bool:
        return bool(self.rules or self.limits)


def rules_digest(revision: Revision) -> str:
    return _digest([revision.title, _meaning(revision.rules)])


def limits_digest(revision: Revision) -> str:
    return _digest([_meaning(limit) for limit in revision.limits])


def _meaning(record: Rules | Limit) -> dict[str, object]:
    """What stands at its default is left out, so that a field added later leaves every earlier name as it was."""
    values = ((field, getattr(record, field.name)) for field in fields(record))
    return {field.name: float(v) if type(v) is int else v for field, v in values if v != field.default}


def _digest(meaning: object) -> str:
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode("ascii")).hexdigest()[:_DIGITS]


def what_is_missing(wanted: str, supplied: Iterable[Revision] = ()) -> str:
    """Which files would give the revision named `wanted`, and how those that were supplied fall short."""
    name, given = RevisionName.parse(wanted), [RevisionName.parse(revision.name) for revision in supplied]
    needs = []
    if name.rules and not any(each[:2] == name[:2] for each in given):
        others = {each.rules for each in given if each.base == name.base and each.rules}
        needs.append(
            f"The file given for revision {name.base} has another title or other rules (digest "
            f"{', '.join(sorted(others))}, not {name.rules}). Give the file as it was then, with --revision FILE."
            if others
            else f"The file that defines revision {name.base} is missing. Give it with --revision FILE."
        )
    if name.limits and not any(each.limits == name.limits for each in given):
        others = {each.limits for each in given if each.limits}
        needs.append(
            f"The regulatory table given has other content (digest {', '.join(sorted(others))}, not {name.limits}). "
            "Give the table as it was then, with --limits FILE."
            if others
            else "Its regulatory table came from a file, which is missing. Give it with --limits FILE."
        )
    return " ".join(needs) or f"This uombb has no revision {name.base}. Upgrade uombb."
