"""The whole verifier: the checks that every workbook gets, joined to the further checks of each kind."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from uombb.common.files import PathLike
from uombb.register.review import REVIEWERS as REVIEWERS
from uombb.standards.revision import Revision
from uombb.verification.batch.running import Progress, Settings, verify_paths
from uombb.verification.findings import Verification


def verify(
    paths: PathLike | Iterable[PathLike],
    *,
    strict: bool = False,
    against: PathLike | None = None,
    revisions: Sequence[Revision] = (),
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Verification]:
    """Verify workbooks, folders of them and zips of them. A file that cannot be read is a result, not an exception.

    `strict` makes warnings errors. `against` is a master copy to compare with, in place of our templates.
    `revisions` are those, not shipped, that workbooks were made with. `jobs` is how many processes share the work:
    by default one for each core, and with 1, only this one.
    """
    settings = Settings(strict, None if against is None else Path(against), tuple(revisions), REVIEWERS)
    return verify_paths(paths, settings, jobs=jobs, progress=progress)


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
