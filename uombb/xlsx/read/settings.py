"""Listing whatever the reader has no field for, so that the verifier can account for all of it."""

from collections.abc import Container, Iterable
from xml.etree.ElementTree import Element

from uombb.xlsx import markup
from uombb.xlsx.read.package import Relationship
from uombb.xlsx.read.returned import Settings

_DEEPEST = 3
_WRAPPERS = {"extLst": "extension/", "AlternateContent": "alternative/"}


def settings_in(root: Element, already_read: Container[str], links: Iterable[Relationship]) -> Settings:
    """Return the elements and attributes under `root`, but for the children `already_read`, and the linked parts."""
    found: Settings = {f"part/{link.kind}": {""} for link in links}

    def add(element: Element, parent: str) -> None:
        path = parent + markup.local_name(element)
        found.setdefault(path, {""})
        for name, value in element.items():
            found.setdefault(f"{path}@{name.rpartition('}')[2]}", set()).add(value)
        for child in element if path.count("/") + 1 < _DEEPEST else ():
            add(child, path + "/")

    for child in root:
        name = markup.local_name(child)
        if name in _WRAPPERS:
            for wrapped in child.iterfind("*/*"):
                found.setdefault(_WRAPPERS[name] + markup.local_name(wrapped), {""})
        elif name not in already_read:
            add(child, "")
    return found
