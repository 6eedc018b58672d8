"""Every template that a returned workbook may have been issued from."""

from collections.abc import Sequence

from uombb.catalogue.history import embodied_rules, serves
from uombb.catalogue.kinds import KINDS, defined_layout, template_for
from uombb.catalogue.store import issued_layout, issued_template, issued_versions
from uombb.common.errors import UnreadableError
from uombb.model.layout import Layout
from uombb.model.placement import STAMP_PARAMETER
from uombb.model.template import Stamp, Template
from uombb.standards.load import find_revision, shipped_revision, shipped_revisions, successor
from uombb.standards.naming import what_is_missing
from uombb.standards.revision import Revision


def find_template(stamp: Stamp, supplied: Sequence[Revision] = ()) -> Template:
    """The template that a stamp names, among those shipped and those made with the `supplied` revisions."""
    if stamp.kind not in KINDS or stamp.version not in versions_of(stamp.kind):
        raise UnreadableError("newer_template", f"It is from a newer uombb ({stamp}). Upgrade uombb.")
    revision = find_revision(stamp.revision, supplied)
    if revision is None:
        missing = what_is_missing(stamp.revision, supplied)
        raise UnreadableError("unknown_revision", f"It was made for revision {stamp.revision}. {missing}")
    return template_of(stamp.kind, stamp.version, revision)


def versions_of(kind: str) -> list[int]:
    """The layout versions of a kind, newest first."""
    newest = defined_layout(kind).version
    return [newest, *(version for version in reversed(issued_versions(kind)) if version < newest)]


def layout_of(kind: str, version: int) -> Layout:
    newest = defined_layout(kind)
    return newest if version == newest.version else issued_layout(kind, version)


def template_of(kind: str, version: int, revision: Revision) -> Template:
    if version == defined_layout(kind).version and serves(kind, version, revision.rules):
        return template_for(kind, revision)
    return issued_template(kind, version, revision)


def known_templates(kind: str, supplied: Sequence[Revision] = ()) -> list[Template]:
    """Newest first, and those of the `supplied` revisions before the shipped."""
    revisions = dict.fromkeys([*supplied, shipped_revision(), *map(shipped_revision, shipped_revisions())])
    pairs = ((version, revision) for version in versions_of(kind) for revision in revisions)
    return [
        template_of(kind, version, revision) for version, revision in pairs if serves(kind, version, revision.rules)
    ]


def shipped_templates(kind: str, version: int) -> list[Template]:
    """Return a layout with each shipped revision that it serves, earliest first."""
    revisions = map(shipped_revision, shipped_revisions())
    return [template_of(kind, version, each) for each in revisions if serves(kind, version, each.rules)]


def parameters_of(layout: Layout) -> list[str]:
    """Return the names of the rules, and of the regulatory table's columns, that a layout takes from its revision."""
    return sorted({placed.parameter for placed in layout.cells} - {"", STAMP_PARAMETER})


def follows_revisions(kind: str) -> bool:
    """Return whether a kind takes anything from the Blue Book. If not, no revision of it supersedes the kind."""
    newest = defined_layout(kind)
    return bool(parameters_of(newest) or embodied_rules(kind, newest.version))


def replacement(template: Template) -> Template:
    """The template to use now in place of this one, which may be itself. What was supplied as a file is kept."""
    kind = template.layout.kind
    return template_for(kind, successor(template.revision) if follows_revisions(kind) else template.revision)


def superseded(template: Template) -> str | None:
    """Why a template is out of date, or None if it is the current one."""
    stamp, current = template.stamp, replacement(template).stamp
    reasons = []
    if stamp.revision != current.revision:
        reasons.append(f"revision {current.revision} has replaced {stamp.revision}")
    if stamp.version != current.version:
        reasons.append(f"layout {current.version} has replaced {stamp.version}")
    return f"Since it was issued, {' and '.join(reasons)}." if reasons else None
