"""The whole verifier: the checks that every workbook gets, the further checks of each kind, and tracing."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uombb import plausibility
from uombb.common.cells import Address
from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.common.pool import run_each
from uombb.register import review
from uombb.standards.revision import Revision
from uombb.verification.batch.running import Progress, Settings, verify_sources
from uombb.verification.batch.sources import SourceFile, find_sources
from uombb.verification.findings import Reviewers, Verification

if TYPE_CHECKING:
    from uombb.tabular.table import Source
    from uombb.tracing.export import Export

REVIEWERS: Reviewers = {**review.REVIEWERS, **plausibility.REVIEWERS}


def verify(
    paths: PathLike | Iterable[PathLike],
    *,
    strict: bool = False,
    against: PathLike | None = None,
    revisions: Sequence[Revision] = (),
    jobs: int | None = None,
    progress: Progress | None = None,
    source: Source | Sequence[Source] | None = None,
    profile: PathLike | Mapping[str, Any] | None = None,
) -> list[Verification]:
    """Verify workbooks, folders of them and zips of them. A file that cannot be read is a result, not an exception.

    `strict` makes warnings errors. `against` is a master copy to compare with, in place of our templates.
    `revisions` are those, not shipped, that workbooks were made with. `jobs` is how many processes share the work:
    by default one for each core, and with 1, only this one. `source` is the laboratory's export, or several, to
    which every entry is traced; it is read as `import_results` reads it, with the same `profile`.
    """
    settings = Settings(strict, None if against is None else Path(against), tuple(revisions), REVIEWERS)
    if source is None and profile is not None:
        raise UombbError("A profile says how to read an export, and there is none. Give the export with --source.")
    if source is not None and against is not None:
        raise UombbError("Entries are traced only in uombb's own templates. Give --source or --against, not both.")
    export = None if source is None else read_source(source, profile)
    files = find_sources(paths)
    batch = verify_sources(files, settings, partial(run_each, jobs=jobs), progress)
    return batch if export is None else trace_batch(batch, files, export, settings)


def read_source(
    source: Source | Sequence[Source], profile: PathLike | Mapping[str, Any] | None, names: Sequence[str] | None = None
) -> Export:
    """Return the export to trace to, with every row of each series however long it is."""
    from uombb.tracing.export import read_export  # Here, so that verifying without one does not load the importer.

    try:
        return read_export(source, profile=profile, names=names, capped=False)
    except UombbError as error:
        advice = "The source is read as `uombb import` reads it. To give it an option, put that in a profile."
        raise UombbError(f"{error}\n{advice}") from None


def trace_batch(
    batch: Sequence[Verification], files: Sequence[SourceFile], export: Export, settings: Settings
) -> list[Verification]:
    """Return the verifications of these files, each with its entries traced to the export."""
    from uombb.tracing.workbook import traced

    def cells_in(file: SourceFile, verification: Verification) -> Mapping[str, Mapping[int, Address]]:
        """Only in a workbook with an error can cells have moved, so only such a one is opened again."""
        from uombb.verification.match.matched import open_workbook

        try:
            moved = not verification.sound
            return open_workbook(file.read(), file.name, revisions=settings.revisions).input_cells if moved else {}
        except UombbError:
            return {}

    return [
        traced(each, export, strict=settings.strict, cells=partial(cells_in, file, each))
        for each, file in zip(batch, files, strict=True)
    ]


def write_report(
    batch: Verification | Iterable[Verification],
    out: PathLike,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
    force: bool = False,
) -> Path:
    """Write what `verify` returned as one printable HTML file, and return its path.

    It replaces an earlier report, but a workbook only with `force`.
    """
    from uombb.report.files import write_html  # Here, so that verifying without a report does not load Jinja.

    return write_html(batch, out, REVIEWERS, jobs=jobs, progress=progress, force=force)
