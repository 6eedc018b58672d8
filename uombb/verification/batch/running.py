"""Verifying each file of a batch, so that no one of them can stop the others."""

import hashlib
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TypeAlias

from uombb.common.errors import UnreadableError, UombbError
from uombb.common.files import PathLike
from uombb.common.pool import Lost, run_each
from uombb.standards.revision import Revision
from uombb.verification.batch.reviewing import reviewed
from uombb.verification.batch.sources import SourceFile, find_sources
from uombb.verification.codes import unreadable
from uombb.verification.findings import Reviewers, Verification
from uombb.xlsx.read.limits import FILE_BYTES
from uombb.xlsx.read.workbook import read_workbook

Progress: TypeAlias = Callable[[int, int], object]
"""Is told how many files are done, and of how many."""

Runner: TypeAlias = Callable[
    [Callable[[SourceFile], Verification], Sequence[SourceFile]], Generator[Verification | Lost, None, None]
]


@dataclass(frozen=True)
class Settings:
    strict: bool = False
    master: Path | None = None
    revisions: tuple[Revision, ...] = ()
    reviewers: Reviewers = field(default_factory=dict)


def verify_paths(
    paths: PathLike | Iterable[PathLike],
    settings: Settings,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Verification]:
    """Return the verification of each workbook among these files, folders and zips."""
    return verify_sources(find_sources(paths), settings, partial(run_each, jobs=jobs), progress)


def verify_sources(
    sources: Sequence[SourceFile], settings: Settings, run: Runner, progress: Progress | None = None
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
    return reviewed(batch, settings.reviewers, strict=settings.strict)


def verify_source(source: SourceFile, settings: Settings) -> Verification:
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
    from uombb.verification.master import verify_against
    from uombb.verification.workbook import verify_workbook

    if settings.master:
        result = verify_against(content, settings.master, name, strict=settings.strict)
    else:
        result = verify_workbook(
            content, name, strict=settings.strict, revisions=settings.revisions, reviewers=settings.reviewers
        )
    if result.sha256 or len(content) > FILE_BYTES:
        return result
    return replace(result, sha256=hashlib.sha256(content).hexdigest())


def _lost(source: SourceFile, lost: Lost) -> Verification:
    message = f"Verifying {source.name} {lost.words}. Verify it on its own, or ask the laboratory for a fresh copy."
    return unreadable(source.name, UnreadableError(lost.cause, message))
