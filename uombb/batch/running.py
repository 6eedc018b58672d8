"""Verifying each file of a batch, so that no one of them can stop the others."""

import hashlib
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeAlias

from uombb.batch.reviewing import reviewed
from uombb.batch.sources import Source, find_sources
from uombb.errors import UnreadableError, UombbError
from uombb.files import PathLike
from uombb.pool import Lost, run_each
from uombb.standards.revision import Revision
from uombb.verification.codes import unreadable
from uombb.verification.findings import Verification
from uombb.xlsx.limits import FILE_BYTES
from uombb.xlsx.read import read_workbook

Progress: TypeAlias = Callable[[int, int], object]
"""Is told how many files are done, and of how many."""

Runner: TypeAlias = Callable[
    [Callable[[Source], Verification], Sequence[Source]], Generator[Verification | Lost, None, None]
]


@dataclass(frozen=True)
class Settings:
    strict: bool = False
    master: Path | None = None
    revisions: tuple[Revision, ...] = ()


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
    settings = Settings(strict, None if against is None else Path(against), tuple(revisions))
    return verify_sources(find_sources(paths), settings, partial(run_each, jobs=jobs), progress)


def verify_sources(
    sources: Sequence[Source], settings: Settings, run: Runner, progress: Progress | None = None
) -> list[Verification]:
    if not sources:
        raise UombbError("There is nothing to verify. Give a workbook, a folder or a zip.")
    if settings.master:
        read_workbook(settings.master, f"The master copy {settings.master}")
    batch: list[Verification] = []
    with closing(run(partial(verify_source, settings=settings), sources)) as results:
        for source, result in zip(sources, results, strict=True):
            batch.append(_lost(source, result) if isinstance(result, Lost) else result)
            if progress:
                progress(len(batch), len(sources))
    return reviewed(batch, strict=settings.strict)


def verify_source(source: Source, settings: Settings) -> Verification:
    try:
        return _verify_content(source.read(), source.name, settings)
    except UnreadableError as error:
        return unreadable(source.name, error)
    except Exception as error:
        message = (
            f"uombb failed while verifying {source.name} ({type(error).__name__}: {str(error)[:200]}). "
            "This is a fault of uombb, and says nothing about the workbook. Send the file to uombb's maintainer."
        )
        return unreadable(source.name, UnreadableError("internal", message))


def _verify_content(content: bytes, name: str, settings: Settings) -> Verification:
    # Imported here, so that a process which only hands out the work does not load the engine.
    from uombb.verification.against import verify_against
    from uombb.verification.workbook import verify_workbook

    if settings.master:
        result = verify_against(content, settings.master, name, strict=settings.strict)
    else:
        result = verify_workbook(content, name, strict=settings.strict, revisions=settings.revisions)
    if result.sha256 or len(content) > FILE_BYTES:
        return result
    return replace(result, sha256=hashlib.sha256(content).hexdigest())


def _lost(source: Source, lost: Lost) -> Verification:
    message = f"Verifying {source.name} {lost.words}. Verify it on its own, or ask the laboratory for a fresh copy."
    return unreadable(source.name, UnreadableError(lost.cause, message))
