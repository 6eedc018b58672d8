"""Finding and reading revisions: those that are shipped, and those that a maintainer supplies as files."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.standards.naming import RevisionName, limits_digest, rules_digest, what_is_missing
from uombb.standards.read_limits import read_limits
from uombb.standards.read_rules import read_revision_file
from uombb.standards.revision import Limit, Revision

CURRENT_REVISION = os.environ.get("UOMBB_REVISION") or "282"
"""The revision in force. The variable keeps an installation on an earlier one, as it does the tests."""

_HERE = Path(__file__).parent


def shipped_revisions() -> list[str]:
    """Return the names of the revisions that come with uombb, earliest first."""
    return sorted((file.stem for file in (_HERE / "revisions").glob("*.toml")), key=_order)


def _order(name: str) -> tuple[int, str]:
    return len(name), name


@cache
def shipped_revision(name: str = CURRENT_REVISION) -> Revision:
    """A revision by its name alone. This is for names that come out of a file, which must never be taken as paths."""
    if RevisionName.parse(name).supplied:
        raise UombbError(f"Revision {name} is not one that uombb ships. {what_is_missing(name)}")
    if name not in shipped_revisions():
        raise UombbError(
            f"There is no revision {name}. Choose one of: {', '.join(shipped_revisions())}; or give a revision file."
        )
    return _read(_HERE / "revisions" / f"{name}.toml")


def load_revision(name_or_path: PathLike = CURRENT_REVISION, limits: PathLike | None = None) -> Revision:
    """A shipped revision, or one from a TOML file. `limits` is a CSV file that replaces its regulatory table."""
    path = Path(name_or_path)
    named = isinstance(name_or_path, str) and (
        name_or_path in shipped_revisions()
        or not (path.is_file() or path.suffix.lower() == ".toml" or len(path.parts) > 1)
    )
    revision = shipped_revision(str(name_or_path)) if named else _read(path)
    if limits is not None:
        revision = replace(revision, limits=read_limits(Path(limits), revision.limits))
    return _named(revision)


def supplied_revisions(names_or_paths: Iterable[PathLike] = (), limits: Iterable[PathLike] = ()) -> list[Revision]:
    """What these files hold, for `find_revision` to choose from."""
    sources, tables = list(names_or_paths), list(limits)
    revisions = [load_revision(source) for source in sources]
    return revisions + [load_revision(source, table) for table in tables for source in (*sources, CURRENT_REVISION)]


def find_revision(wanted: str, supplied: Iterable[Revision] = ()) -> Revision | None:
    """The revision that a stamp names. Its rules and its table are each known by their digest, wherever they are."""
    name = RevisionName.parse(wanted)
    shipped = shipped_revision(name.base) if name.base in shipped_revisions() else None
    if not name.supplied:
        return shipped
    known = [*supplied, *map(shipped_revision, shipped_revisions())]
    revision = next((each for each in known if rules_digest(each) == name.rules), None) if name.rules else shipped
    if revision is None:
        return None
    usual = _first_table() if name.rules else revision.limits
    limits = next((each.limits for each in known if limits_digest(each) == name.limits), ()) if name.limits else usual
    return replace(revision, name=wanted, limits=limits) if limits else None


def successor(revision: Revision) -> Revision:
    """The revision that has replaced this one, or else itself.

    What was supplied as a file is never replaced, and nor is a revision with a later number than the current one.
    """
    name = RevisionName.parse(revision.name)
    if name.rules or _order(name.base) > _order(CURRENT_REVISION):
        return revision
    current = shipped_revision(CURRENT_REVISION)
    return _named(replace(current, limits=revision.limits)) if name.limits else current


@cache
def _first_table() -> tuple[Limit, ...]:
    return read_limits(_HERE / "limits.csv")


def _read(path: Path) -> Revision:
    file = read_revision_file(path)
    if file.based_on and file.based_on not in shipped_revisions():
        raise file.fault("based_on", f"based_on is '{file.based_on}'. Choose one of: {', '.join(shipped_revisions())}.")
    if file.limits and not file.limits.is_file():
        raise file.fault("limits", f"there is no file {file.limits}. Keep the regulatory table beside this file.")
    base = shipped_revision(file.based_on) if file.based_on else None
    limits = base.limits if base else _first_table()
    if file.limits:
        limits = read_limits(file.limits, limits)
    rules = file.rules(base.rules if base else None)
    return Revision(file.name, file.title or f"Revision {file.name}", rules, limits, file.note)


def _named(revision: Revision) -> Revision:
    """The revision under the name that a stamp gives it, with a digest of each part that is not shipped."""
    shipped = shipped_revision(revision.name) if revision.name in shipped_revisions() else None
    same_rules = shipped is not None and (shipped.title, shipped.rules) == (revision.title, revision.rules)
    same_table = revision.limits == (shipped.limits if shipped and same_rules else _first_table())
    if shipped and same_rules and same_table:
        return shipped
    name = RevisionName(
        revision.name, "" if same_rules else rules_digest(revision), "" if same_table else limits_digest(revision)
    )
    return replace(revision, name=str(name))
