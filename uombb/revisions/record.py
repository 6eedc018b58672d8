"""The validation record that ISO/IEC 17025 (7.11) asks a laboratory to keep, from checks run then and there."""

import platform
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from jinja2 import ChoiceLoader, PackageLoader

from uombb.catalogue.kinds import KINDS, current_layout, examples_of, named_kinds
from uombb.common import libreoffice
from uombb.common.cells import Value
from uombb.common.errors import UombbError
from uombb.common.files import PathLike, check_destination, write_whole
from uombb.generation.expected_values import RELATIVE_TOLERANCE
from uombb.generation.filling import generate, template_name
from uombb.model.layout import Layout
from uombb.report.files import check_writable
from uombb.report.html import environment
from uombb.revisions.examples import PRINTED_TOLERANCE, TEST_TOLERANCE, Worked, work_examples
from uombb.revisions.inspection import Inspected, inspect_folder
from uombb.revisions.named import Namer
from uombb.revisions.own_program import check_saved
from uombb.standards.revision import Revision
from uombb.verification.values import SAVED_TOLERANCE
from uombb.version import __version__

_LIBRARIES = ("formulas", "XlsxWriter", "openpyxl", "numpy", "scipy")


@dataclass(frozen=True)
class Validation:
    """`path` is the record. `failures` has a sentence for each of the `checks` that failed.

    `programs` names the spreadsheet programs, with their versions, in which the laboratory saved the examples.
    """

    path: Path
    checks: int
    failures: tuple[str, ...]
    programs: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return not self.failures


class _Listed(NamedTuple):
    label: str
    cells: str
    formula: str
    clause: str


def validate(
    out: PathLike,
    kinds: Iterable[str] = (),
    *,
    templates: PathLike | None = None,
    revisions: Sequence[Revision] = (),
    use_libreoffice: bool = True,
    force: bool = False,
    saved: PathLike | None = None,
) -> Validation:
    """Run the checks on `kinds`, or else on all, and write their record as HTML, whether or not they pass.

    `templates` is a folder of blank templates to check; without it they are generated. `revisions` are the
    supplied ones that those templates may have been made with. `saved` is a folder from `write_examples`, once the
    laboratory has opened and saved each file: the record then covers its own spreadsheet program too.
    """
    wanted = named_kinds(kinds)
    layouts = [current_layout(kind) for kind in wanted]
    check_destination(Path(out), force=force, inputs=Path(templates).glob("*.xlsx") if templates else ())
    check_writable(Path(out).parent)
    examples = [example for kind in wanted for example in examples_of(kind)]
    returned = [] if saved is None else check_saved(Path(saved), examples)
    inspected = _inspected(wanted, templates, revisions)
    _check_used(revisions, inspected)
    installed = libreoffice.find() is not None
    worked, program = work_examples(examples, in_libreoffice=use_libreoffice and installed)
    checks = sum(len(each.outcomes) for each in inspected) + sum(len(each.figures) + 1 for each in worked)
    failures = (
        *_failures(inspected, worked),
        *(f"{each.name}, as saved. {each.fault}" for each in returned if each.fault),
    )
    programs = tuple(dict.fromkeys(each.program for each in returned if each.program))
    validation = Validation(Path(out), checks + len(returned), failures, programs)
    page = _page(
        validation=validation,
        versions=_versions(program or ("not run" if installed else "not installed")),
        folder=templates and Path(templates).resolve(),
        inspected=inspected,
        worked=worked,
        returned=returned,
        in_libreoffice=bool(program),
        formulas=[(layout, _formulas(layout)) for layout in layouts],
    )
    write_whole(Path(out), page.encode("utf-8", "backslashreplace"), force=force)
    return validation


def _inspected(kinds: Sequence[str], templates: PathLike | None, revisions: Sequence[Revision]) -> list[Inspected]:
    if templates is not None:
        return inspect_folder(Path(templates), revisions, [template_name(each) for each in KINDS if each not in kinds])
    with tempfile.TemporaryDirectory(prefix="uombb-", ignore_cleanup_errors=True) as folder:
        generate(folder, kinds)
        return inspect_folder(Path(folder), ())


def _check_used(revisions: Sequence[Revision], inspected: Sequence[Inspected]) -> None:
    """A record that passed would otherwise be taken to cover a revision that it never saw."""
    names = {revision.name for revision in revisions}
    if names and all(file.template and file.template.revision.name not in names for file in inspected):
        raise UombbError(
            "No template to be checked was made with the revision or table given. Make them with "
            "`uombb generate --out DIR` and the same options, then add --templates DIR here."
        )


def _failures(inspected: Sequence[Inspected], worked: Sequence[Worked]) -> Iterator[str]:
    for file in inspected:
        yield from (f"{file.name}. {each.check}: failed. {each.found}" for each in file.outcomes if not each.passed)
    for example in worked:
        name = f"Example {example.name}"
        yield from (f"{name}. {each.label}: {each.remark}" for each in example.figures if not each.passed)
        if example.faults:
            yield f"{name}. {' '.join(example.faults)}"


def _versions(libreoffice_version: str) -> dict[str, str]:
    return {
        "uombb": __version__,
        "Python": platform.python_version(),
        "System": f"{platform.system()} {platform.release()}, {platform.machine()}",
        "Libraries": ", ".join(f"{name} {version(name)}" for name in _LIBRARIES),
        "LibreOffice": libreoffice_version.removeprefix("LibreOffice "),
    }


def _formulas(layout: Layout) -> dict[str, list[_Listed]]:
    """Each distinct formula once, under its block. One that only repeats a unit is left out."""
    namer, blocks = Namer(layout), {block.key: block for block in layout.blocks}
    listed: dict[str, dict[str, _Listed]] = {}
    for placed in layout.cells:
        formula = namer.formula(placed)
        if not formula or (not placed.key and formula.count("[") == 1 and formula.startswith("[")):
            continue
        block = blocks.get(placed.block)
        heading = f"{block.name} (sheet '{block.sheet}')" if block else "Page headings"
        label = placed.label or placed.role.replace("_", " ").capitalize()
        entry = _Listed(label, placed.area.cells, formula, placed.source)
        listed.setdefault(heading, {}).setdefault(f"{placed.key}={formula}", entry)
    return {heading: list(entries.values()) for heading, entries in listed.items()}


def _figure(value: Value) -> str:
    return "" if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)


def _page(**content: object) -> str:
    loaders = [PackageLoader("uombb.revisions"), PackageLoader("uombb.report")]
    now = datetime.now().astimezone()
    tolerances = {
        "cells": RELATIVE_TOLERANCE,
        "test": TEST_TOLERANCE,
        "printed": PRINTED_TOLERANCE,
        "saved": SAVED_TOLERANCE,
    }
    template = environment().overlay(loader=ChoiceLoader(loaders)).get_template("validation.html")
    return template.render(
        **content, figure=_figure, tolerances=tolerances, written=f"{now.day} {now:%B %Y at %H:%M %Z}"
    )
