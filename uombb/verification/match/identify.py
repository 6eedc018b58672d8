"""Which template a file was made from. Its stamp says so, and its cells have the last word."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from uombb.catalogue.kinds import KINDS, template_for
from uombb.catalogue.templates import find_template, known_templates
from uombb.common.errors import UnreadableError
from uombb.model.layout import Layout
from uombb.model.template import Stamp, Template
from uombb.standards.load import CURRENT_REVISION
from uombb.standards.naming import RevisionName
from uombb.standards.revision import Revision
from uombb.verification.match.diff import TemplateDiff, compare_with
from uombb.verification.match.pattern import pattern_of, words_in
from uombb.xlsx.read.returned import ReturnedWorkbook

_LEAST_SHARE, _SURE_SHARE = 0.3, 0.9
"""Of a kind's words: how many a file must have to be of that kind, and with how many no other kind is tried."""

_NEARLY = 0.03


class Identity(NamedTuple):
    template: Template
    diff: TemplateDiff

    def changed(self, role: str) -> int:
        """How many cells with this role are not the template's."""
        cells = (self.template.layout.at(change.address) for change in self.diff.changes)
        return sum(placed is not None and placed.role == role for placed in cells)

    @property
    def distance(self) -> float:
        """All the stamps together count as one changed cell."""
        stamps = self.changed("stamp")
        return self.diff.distance - stamps + stamps / len(self.template.blank)


def identify(workbook: ReturnedWorkbook, revisions: Sequence[Revision]) -> Identity:
    stamps = _stamps(workbook)
    stamp = stamps.most_common(1)[0][0] if stamps else None
    refusal, claimed = None, None
    if stamp:
        try:
            claimed = _held_against(find_template(stamp, revisions), workbook)
        except UnreadableError as error:
            refusal = UnreadableError(error.cause, f"{workbook.name} cannot be verified. {error.message}")
    if claimed and claimed.diff.distance <= 1 and not claimed.changed("constant"):
        return claimed
    kind = _likeliest_kind(workbook, stamp, claimed)
    if kind is None:
        raise refusal or UnreadableError(
            "not_a_template",
            f"{workbook.name} is a workbook, but was not made from a uombb template. Ask the laboratory to enter its "
            "data in the template, or compare the file with a master copy by `uombb verify --against`.",
        )
    best = _nearest(known_templates(kind, revisions), workbook, claimed if stamp and stamp.kind == kind else None)
    if stamp and refusal and len(stamps) == 1 and _may_be_genuine(stamp, stamps[stamp], best):
        raise refusal
    return best


def _held_against(template: Template, workbook: ReturnedWorkbook) -> Identity:
    return Identity(template, compare_with(pattern_of(template), workbook))


def _stamps(workbook: ReturnedWorkbook) -> Counter[Stamp]:
    return Counter(
        stamp
        for sheet in workbook.sheets.values()
        for word in sorted(word for word in words_in(sheet.grid.values.values()) if "uombb" in word)
        if (stamp := Stamp.parse(word))
    )


def _likeliest_kind(workbook: ReturnedWorkbook, stamp: Stamp | None, claimed: Identity | None) -> str | None:
    words = frozenset().union(*(words_in(sheet.grid.values.values()) for sheet in workbook.sheets.values()))
    shares = {}
    for kind in sorted(KINDS, key=lambda kind: stamp is None or kind != stamp.kind):
        template = claimed.template if claimed and claimed.template.layout.kind == kind else template_for(kind)
        wanted = frozenset().union(*pattern_of(template).words.values())
        shares[kind] = len(wanted & words) / len(wanted)
        if shares[kind] >= _SURE_SHARE:
            return kind
    kind = max(shares, key=shares.__getitem__)
    if shares[kind] >= _LEAST_SHARE and (stamp is None or shares[kind] > 2 * shares.get(stamp.kind, 0)):
        return kind
    return stamp.kind if stamp and shares.get(stamp.kind, 0) >= _LEAST_SHARE / 10 else None


def _of_likely_layouts(templates: Sequence[Template], workbook: ReturnedWorkbook) -> list[Template]:
    """Those of the layouts whose words are most nearly where the file has them. Trying any other is slow, and vain."""
    words = {name: words_in(sheet.grid.values.values()) for name, sheet in workbook.sheets.items()}
    everywhere = frozenset().union(*words.values())
    shares: dict[int, float] = {}
    for template in templates:
        if template.layout.version not in shares:
            wanted = pattern_of(template).words.items()
            found = sum(len(ours & words.get(name, everywhere)) for name, ours in wanted)
            shares[template.layout.version] = found / sum(len(ours) for _, ours in wanted)
    return [each for each in templates if shares[each.layout.version] >= max(shares.values()) - _NEARLY]


def _nearest(templates: Sequence[Template], workbook: ReturnedWorkbook, claimed: Identity | None) -> Identity:
    """Of templates that are equally near, the first. Revisions of one layout differ only in constants and stamps."""
    by_layout = {claimed.template.layout.version: claimed} if claimed else {}
    candidates = []
    for template in _of_likely_layouts(templates, workbook):
        first = by_layout.get(template.layout.version)
        if first is None:
            candidates.append(by_layout.setdefault(template.layout.version, _held_against(template, workbook)))
        elif first.template.stamp == template.stamp:
            candidates.append(first)
        elif first.changed("constant") or first.changed("stamp"):
            candidates.append(Identity(template, compare_with(pattern_of(template), workbook, first.diff.alignment)))
    return min([*candidates, *by_layout.values()], key=lambda each: each.distance)


def is_later(stamp: Stamp, layout: Layout) -> bool:
    """Whether a stamp names a later layout than this one, or a later revision than the current one."""
    revision = RevisionName.parse(stamp.revision).base
    later_revision = revision.isdecimal() and (len(revision), revision) > (len(CURRENT_REVISION), CURRENT_REVISION)
    return stamp.version > layout.version or later_revision


def _may_be_genuine(stamp: Stamp, count: int, nearest: Identity) -> bool:
    """Whether a stamp that names no known template may be telling the truth.

    A later or a supplied template need not differ in any cell, so it is believed where every sheet says so.
    """
    everywhere = count >= len(nearest.diff.alignment.sheets)
    newer = stamp.kind == nearest.template.layout.kind and is_later(stamp, nearest.template.layout)
    return everywhere and (
        newer or RevisionName.parse(stamp.revision).supplied or len(nearest.diff.changes) > nearest.changed("stamp")
    )
