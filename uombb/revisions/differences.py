"""What differs between two revisions, layouts or workbooks."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from uombb.catalogue.history import steps_between
from uombb.catalogue.templates import layout_of, versions_of
from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.model.layout import Layout
from uombb.model.template import Template
from uombb.revisions.change import Change, Changes
from uombb.revisions.layout_changes import layout_changes
from uombb.revisions.revision_changes import revision_changes
from uombb.standards.load import CURRENT_REVISION, load_revision, shipped_revision
from uombb.standards.revision import Revision

_LAYOUT = re.compile(r"([a-z]{2,}):(\d{1,6})")


class _Side(NamedTuple):
    layout: Layout | None = None
    revision: Revision | None = None


def changes(old: Revision | PathLike, new: Revision | PathLike, *, revisions: Sequence[Revision] = ()) -> Changes:
    """List what differs, by block and clause.

    Each side is a revision (its name, or a TOML file), a regulatory table (a CSV file), a layout such as
    `calculations:1`, or a workbook, which stands for its template. Only what both sides have is compared.
    `revisions` are the supplied ones that such a workbook may have been made with.
    """
    was, now = _side(old, revisions), _side(new, revisions)
    items: list[Change] = []
    notes: list[str] = []
    names: list[tuple[str, str]] = []
    if was.revision and now.revision:
        items += revision_changes(was.revision, now.revision)
        notes += _revision_notes(was.revision, now.revision)
        names.append((f"revision {was.revision.name}", f"revision {now.revision.name}"))
    if was.layout and now.layout:
        _check_comparable(was.layout, now.layout)
        items += layout_changes(was.layout, now.layout)
        steps = steps_between(was.layout.kind, was.layout.version, now.layout.version)
        notes += [f"Layout {step.version}: {step.summary}" for step in steps]
        names.append((f"{was.layout.kind} layout {was.layout.version}", f"layout {now.layout.version}"))
    if not names:
        raise UombbError(f"Of {old} and {new}, one is a revision and one a layout. Give two of a sort.")
    old_name, new_name = (", ".join(parts) for parts in zip(*names, strict=True))
    return Changes(old_name, new_name, tuple(items), tuple(notes))


def _side(given: Revision | PathLike, revisions: Sequence[Revision]) -> _Side:
    if isinstance(given, Revision):
        return _Side(revision=given)
    if named := _LAYOUT.fullmatch(str(given)):
        kind, version = named[1], int(named[2])
        if version not in versions_of(kind):
            known = ", ".join(f"{kind}:{each}" for each in reversed(versions_of(kind)))
            raise UombbError(f"There is no layout {given}. Choose from: {known}.")
        return _Side(layout=Template(layout_of(kind, version), shipped_revision()).layout)
    suffix = Path(given).suffix.lower()
    if suffix.startswith(".xl"):
        from uombb.verification.match.matched import (
            open_workbook,  # Reading a workbook is most of the cost of starting.
        )

        template = open_workbook(given, revisions=revisions).template
        return _Side(template.layout, template.revision)
    if suffix in (".csv", ".tsv"):
        return _Side(revision=load_revision(CURRENT_REVISION, given))
    return _Side(revision=load_revision(given))


def _check_comparable(old: Layout, new: Layout) -> None:
    if old.kind != new.kind:
        raise UombbError(f"One is a {old.kind} workbook and the other is {new.kind}. Give two of one kind.")
    if old.version > new.version:
        raise UombbError(f"Layout {old.version} is later than layout {new.version}. Give the older one first.")


def _revision_notes(old: Revision, new: Revision) -> Iterator[str]:
    if old.title != new.title:
        yield f"The title was '{old.title}', and is '{new.title}'."
    if old.note != new.note:
        yield from (f"Note on revision {each.name}: {each.note}" for each in (old, new) if each.note)
