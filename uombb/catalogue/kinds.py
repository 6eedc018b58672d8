"""The kinds of workbook, and the templates made from them.

A kind is a name in `KINDS`, a package `uombb.workbooks.<name>` with its `BOOK` and its `examples/`, and a
module `uombb.reference.cells.<name>` with its `expected_values`.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.resources import files
from typing import Any

from uombb.catalogue.history import embodied_rules, serves
from uombb.catalogue.store import issued_template
from uombb.common.errors import UombbError
from uombb.model.layout import Layout
from uombb.model.placement import place
from uombb.model.template import Template
from uombb.reference.cells.entries import Entries, FieldValues
from uombb.standards.load import CURRENT_REVISION, shipped_revision
from uombb.standards.revision import Revision

KINDS = ("calculations", "determinands", "target", "ospar", "nested")


@dataclass(frozen=True)
class Example:
    """A worked example. `expected` holds its results in full, and `printed` as its source prints them."""

    name: str
    source: str
    data: Mapping[str, Any]
    expected: Mapping[str, Any]
    printed: Mapping[str, Any]


def _known(kind: str) -> str:
    if kind not in KINDS:
        raise UombbError(f"There is no kind of workbook named '{kind}'. Choose one of: {', '.join(KINDS)}.")
    return kind


def named_kinds(kinds: Iterable[str]) -> list[str]:
    """Return the kinds that a caller named, each once, or all of them if it named none."""
    return [*map(_known, dict.fromkeys([kinds] if isinstance(kinds, str) else kinds))] or list(KINDS)


@cache
def defined_layout(kind: str) -> Layout:
    """Return the layout that a kind's definitions give, which is its newest."""
    return place(import_module(f"uombb.workbooks.{_known(kind)}").BOOK)


def current_layout(kind: str) -> Layout:
    """Return the layout that is issued for the current revision."""
    return template_for(kind).layout


@cache
def template_for(kind: str, revision: Revision | str = CURRENT_REVISION) -> Template:
    """Return the template to issue for a revision: the newest layout that does its arithmetic."""
    if isinstance(revision, str):
        return template_for(kind, shipped_revision(revision))
    newest = defined_layout(kind)
    for version in range(newest.version, 0, -1):
        if serves(kind, version, revision.rules):
            return Template(newest, revision) if version == newest.version else issued_template(kind, version, revision)
    needed = ", ".join(f"{name} = {json.dumps(value)}" for name, value in embodied_rules(kind, newest.version).items())
    raise UombbError(
        f"No layout of the {kind} workbook has formulas for the rules of revision {revision.name}. "
        f"Give it the values of a shipped revision, such as {needed}."
    )


def reference_for(kind: str) -> Callable[[Entries, Revision], FieldValues]:
    module = import_module(f"uombb.reference.cells.{_known(kind)}")
    expected_values: Callable[[Entries, Revision], FieldValues] = module.expected_values
    return expected_values


def examples_of(kind: str) -> list[Example]:
    folder = files("uombb.workbooks") / _known(kind) / "examples"
    return [
        Example(file.name.removesuffix(".json"), **json.loads(file.read_text(encoding="utf-8")))
        for file in sorted(folder.iterdir(), key=lambda file: file.name)
    ]
