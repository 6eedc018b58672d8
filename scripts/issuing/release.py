"""Freezing layouts and revisions by their digests, since workbooks in laboratories are held to them for good."""

import json
from collections.abc import Iterator

from uombb.catalogue import store
from uombb.catalogue.checksums import checksum, read_sums, write_sums
from uombb.catalogue.history import serves
from uombb.catalogue.kinds import KINDS
from uombb.catalogue.templates import parameters_of
from uombb.common.files import write_whole
from uombb.standards.load import shipped_revision, shipped_revisions
from uombb.standards.naming import rules_digest


def is_released(kind: str, version: int) -> bool:
    return store.layout_path(kind, version).name in read_sums(store.released_path())


def layout_digests() -> dict[str, str]:
    """Return the checksum of each issued layout, by the name of its file."""
    return {path.name: checksum(path.read_bytes()) for path in (store.FOLDER / "layouts").glob("*.json")}


def revision_digests() -> dict[str, str]:
    """Return a digest of each shipped revision's rules, and of what each issued layout takes from that revision.

    So a rule or a column of the regulatory table can be added, but none that a workbook holds can change.
    """
    revisions = [shipped_revision(name) for name in shipped_revisions()]
    digests = {f"the rules of revision {each.name}": checksum(rules_digest(each).encode()) for each in revisions}
    for layout in (store.issued_layout(kind, version) for kind in KINDS for version in store.issued_versions(kind)):
        kind, version, names = layout.kind, layout.version, parameters_of(layout)
        for revision in (each for each in revisions if names and serves(kind, version, each.rules)):
            parameters = revision.parameters()
            values = {name: [float(v) if isinstance(v, int) else v for v in parameters.get(name, ())] for name in names}
            name = f"what layout {version} of {kind} takes from revision {revision.name}"
            digests[name] = checksum(json.dumps(values).encode("ascii"))
    return digests


def broken_promises() -> Iterator[str]:
    """Yield a sentence for each released layout or revision that is no longer as it was."""
    layouts = layout_digests()
    if changed := [name for name, digest in read_sums(store.released_path()).items() if layouts.get(name) != digest]:
        yield from (f"{name} was released, and has been changed or removed since. Restore it." for name in changed)
        return
    revisions = revision_digests()
    for name, digest in read_sums(store.released_revisions_path()).items():
        if revisions.get(name) != digest:
            yield (
                f"There is a change to {name}, which is released. Restore the revision file and its regulatory table, "
                "and ship the change as a new revision. A new rule's default must be what held before it."
            )


def release() -> Iterator[str]:
    """Freeze every issued layout and shipped revision, yielding a line for each. A recorded digest is never changed."""
    lists = {store.released_path(): layout_digests(), store.released_revisions_path(): revision_digests()}
    for path, digests in lists.items():
        recorded = read_sums(path)
        write_whole(path, write_sums(digests | recorded), force=True)
        yield from (f"released {name}" for name in sorted(digests.keys() - recorded.keys()))
