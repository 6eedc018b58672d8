"""Every template that a returned workbook may have been issued from."""

from collections.abc import Sequence

from uombb.errors import UnreadableError
from uombb.kinds import KINDS, current_layout, template_for
from uombb.model.template import Stamp, Template
from uombb.standards.load import shipped_revisions
from uombb.standards.revision import Revision


def find_template(stamp: Stamp, supplied: Sequence[Revision] = ()) -> Template:
    """The template that a stamp names, among those shipped and those made with the `supplied` revisions."""
    if stamp.kind not in KINDS or stamp.version > current_layout(stamp.kind).version:
        raise UnreadableError("newer_template", f"It is from a newer uombb ({stamp}). Upgrade uombb.")
    for template in known_templates(stamp.kind, supplied):
        if template.stamp == stamp:
            return template
    raise UnreadableError("unknown_revision", f"It was made for revision {stamp.revision}, which is not here.")


def known_templates(kind: str, supplied: Sequence[Revision] = ()) -> list[Template]:
    revisions: list[Revision | str] = [*supplied, *shipped_revisions()]
    return [template_for(kind, revision) for revision in revisions]


def superseded(template: Template) -> str | None:
    """Why a template is out of date, or None if it is the current one."""
    current = template_for(template.layout.kind)
    return None if template.stamp == current.stamp else f"The current one is {current.stamp}."
