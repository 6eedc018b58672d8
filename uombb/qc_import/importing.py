"""Importing a laboratory's QC export, as one filled calculations workbook for each determinand."""

import contextlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from uombb.catalogue.kinds import template_for
from uombb.common.errors import UombbError
from uombb.common.files import PathLike, check_destination, write_whole
from uombb.common.pool import Lost, run_each
from uombb.common.wording import counted
from uombb.document.parse import parse_document
from uombb.generation.filling import workbook_bytes
from uombb.model.template import Inputs
from uombb.qc_import.headings import known_headings
from uombb.qc_import.plan import ImportPlan
from uombb.qc_import.planning import plan
from uombb.qc_import.profile import Profile, load_profile
from uombb.qc_import.summary import ImportSummary
from uombb.standards.load import CURRENT_REVISION
from uombb.standards.revision import Revision
from uombb.tabular.table import SheetTables, Source, read_sheets

_KIND = "calculations"
_FEWEST_FOR_WORKERS = 10
"""Fewer workbooks than this are written sooner than other processes can start and write them."""


def import_results(
    export: "Source | Sequence[Source]",
    out: PathLike | None = None,
    *,
    profile: PathLike | Mapping[str, Any] | None = None,
    dry_run: bool = False,
    revision: Revision | str = CURRENT_REVISION,
    password: str = "",
    force: bool = False,
    jobs: int | None = None,
    names: Sequence[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
    **settings: Any,
) -> ImportSummary:
    """Read one export or several (CSV, TSV, .xlsx, .xls or DataFrame) and write workbooks into the folder `out`.

    `settings` are keys of a profile, and outrank it. `names` are what messages call the exports. `progress` is told
    how many workbooks are written, and of how many. Whatever is refused is refused before anything is written.
    """
    if out is None and not dry_run:
        raise UombbError("There is nowhere to write the workbooks. Give a folder with --out, or add --dry-run.")
    summary = plan_import(export, profile=profile, revision=revision, names=names, **settings).summary
    inputs = [Path(each) for each in _sources(export) if isinstance(each, str | os.PathLike)]
    return write_workbooks(
        summary,
        None if dry_run else out,
        revision=revision,
        password=password,
        force=force,
        jobs=jobs,
        inputs=inputs,
        progress=progress,
    )


def plan_import(
    export: "Source | Sequence[Source]",
    *,
    profile: PathLike | Mapping[str, Any] | None = None,
    revision: Revision | str = CURRENT_REVISION,
    names: Sequence[str] | None = None,
    capped: bool = True,
    **settings: Any,
) -> ImportPlan:
    """Return what `import_results` would write. Unless `capped`, a block takes more rows than a workbook holds."""
    chosen, template = load_profile(profile, settings), template_for(_KIND, revision)
    for method in (chosen.method, *chosen.determinands.values()):
        name = str(profile) if isinstance(profile, str | os.PathLike) else "The profile"
        parse_document({"kind": _KIND, "method": method}, name, template.revision)
    return plan(read_exports(_sources(export), names, chosen, template.revision), chosen, template, capped=capped)


def write_workbooks(
    summary: ImportSummary,
    out: PathLike | None,
    *,
    revision: Revision | str = CURRENT_REVISION,
    password: str = "",
    force: bool = False,
    jobs: int | None = None,
    inputs: Sequence[Path] = (),
    progress: Callable[[int, int], None] | None = None,
) -> ImportSummary:
    """Write a summary's workbooks into the folder `out`, and return it with its `files`.

    With no folder, their data are only checked. `inputs` are files that must not be replaced.
    """
    if not summary.workbooks and out is not None:
        raise UombbError(nothing_placed(summary))
    revision = template_for(_KIND, revision).revision
    entries = [parse_document(book.data, book.determinand, revision)[1] for book in summary.workbooks]
    if out is None:
        return summary
    paths = [Path(out) / book.file for book in summary.workbooks]
    for path in paths:
        check_destination(path, force=force, inputs=inputs)
    jobs = jobs if jobs is not None or len(paths) >= _FEWEST_FOR_WORKERS else 1
    with contextlib.closing(run_each(partial(_workbook, revision, password), entries, jobs=jobs)) as contents:
        _write(paths, contents, force, progress or (lambda _done, _total: None))
    return replace(summary, files=tuple(paths))


def _sources(export: "Source | Sequence[Source]") -> "list[Source]":
    return list(export) if isinstance(export, Sequence) and not isinstance(export, str) else [export]


def read_exports(
    sources: Sequence[Source], names: Sequence[str] | None, profile: Profile, revision: Revision
) -> list[list[SheetTables]]:
    """Return the sheets of each export, with their tables."""
    if not sources:
        raise UombbError("There is no export to import. Give a CSV or Excel file.")
    read = partial(
        read_sheets,
        known=known_headings(profile, revision),
        sheets=profile.sheets,
        encoding=profile.encoding,
        heading_rows=profile.heading_rows,
    )
    return [read(source, name=name) for source, name in zip_longest(sources, names or ())]


def nothing_placed(summary: ImportSummary) -> str:
    """Return the refusal of an import that has no workbook to write."""
    reasons = [f"  {counted(len(rows), 'row')}: {reason}" for reason, rows in summary.reasons().items()]
    return "\n".join(
        [f"{summary.tables[0].name} has no result that a workbook can take:", *reasons[:10], *summary.notes]
    )


def _workbook(revision: Revision, password: str, inputs: Inputs) -> bytes:
    return workbook_bytes(template_for(_KIND, revision), inputs, password)


def _write(
    paths: list[Path], contents: Iterator[bytes | Lost], force: bool, progress: Callable[[int, int], None]
) -> None:
    progress(0, len(paths))
    for done, (path, content) in enumerate(zip(paths, contents, strict=True), 1):
        if isinstance(content, Lost):
            raise UombbError(f"The process making {path} {content.words}. Try again with --jobs 1 --force.")
        write_whole(path, content, force=force)
        progress(done, len(paths))
