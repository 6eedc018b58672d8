"""Writing the report, the CSV summary and the annotated copies of what `verify` returned."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.file_names import derived_names
from uombb.common.files import WORKBOOK_STARTS, PathLike, check_destination, whole_file, write_whole
from uombb.common.pool import Lost, run_each
from uombb.report.annotation import annotated_bytes, faults_of
from uombb.report.html import report_pieces
from uombb.report.sections import Section, section_of
from uombb.report.spreadsheet import summary_csv
from uombb.verification.batch.reviewing import comparisons
from uombb.verification.batch.running import Progress
from uombb.verification.batch.sources import SourceFile, sources_named
from uombb.verification.findings import Reviewers, Verification

_WORTH_A_POOL = 30

Batch = Verification | Iterable[Verification]


def write_html(
    batch: Batch,
    out: PathLike,
    reviewers: Reviewers,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
    force: bool = False,
) -> Path:
    """Write one printable HTML file. It replaces an earlier report, but a workbook only with `force`."""
    verifications = _listed(batch)
    check_report_destination(Path(out), force=force, inputs=_inputs(verifications))
    jobs = jobs if len(verifications) >= _WORTH_A_POOL else 1
    sections: list[Section] = []
    with closing(run_each(section_of, verifications, jobs=jobs)) as made:
        for verification, section in zip(verifications, made, strict=True):
            if isinstance(section, Lost):
                raise UombbError(f"The report on {verification.path} {section.words}. Try again with --jobs 1.")
            sections.append(section)
            if progress:
                progress(len(sections), len(verifications))
    with whole_file(Path(out), force=True) as partial, partial.open("wb") as file:
        file.writelines(report_pieces(verifications, sections, comparisons(verifications, reviewers)))
    return Path(out)


def write_csv(batch: Batch, out: PathLike, *, force: bool = False) -> Path:
    """Write a row for each file. It replaces an earlier summary, but a workbook only with `force`."""
    verifications = _listed(batch)
    check_report_destination(Path(out), force=force, inputs=_inputs(verifications))
    return write_whole(Path(out), summary_csv(verifications), force=True)


def annotate(batch: Batch, out: PathLike, *, progress: Progress | None = None, force: bool = False) -> list[Path]:
    """Write into the folder `out` a marked copy of each workbook that has errors or warnings.

    A workbook that cannot be copied, having changed or gone, is reported once the others are written.
    """
    verifications = _listed(batch)
    targets = annotated_paths([verification.path for verification in verifications], Path(out))
    wanted = {target: each for target, each in zip(targets, verifications, strict=True) if faults_of(each)}
    inputs = _inputs(verifications)
    for target in wanted:
        check_destination(target, force=force, inputs=inputs)
    written, refusals = [], []
    for done, (target, verification) in enumerate(wanted.items(), 1):
        try:
            content = annotated_copy(verification, sources_named(verification.path))
            written.append(write_whole(target, content, force=force))
        except UombbError as error:
            refusals.append(str(error))
        if progress:
            progress(done, len(wanted))
    if refusals:
        raise UombbError("\n".join([f"{len(written)} of {len(wanted)} annotated copies were written.", *refusals]))
    return written


def annotated_copy(verification: Verification, sources: Iterable[SourceFile]) -> bytes:
    """The marked copy of whichever of the `sources` is the file that was verified."""
    for source in sources:
        if hashlib.sha256(content := source.read()).hexdigest() == verification.sha256:
            return annotated_bytes(content, verification.path, faults_of(verification))
    raise UombbError(f"{verification.path} has changed since it was verified. Verify it again.")


def annotated_paths(names: Sequence[str], folder: Path) -> list[Path]:
    return [folder / name for name in derived_names(names, "annotated")]


def check_report_destination(path: Path, *, force: bool, inputs: Iterable[Path]) -> None:
    check_destination(path, force=force or not _is_workbook(path), inputs=inputs)
    if path.suffix.lower() == ".xlsx" and not force:
        raise UombbError(f"{path} would not open in Excel. Name a report FILE.html, and a summary FILE.csv.")


def check_writable(folder: Path) -> None:
    """Refuse a folder that could be neither written to nor made."""
    nearest = next((each for each in (folder, *folder.parents) if os.path.lexists(each)), None)
    if not (nearest and nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise UombbError(f"{nearest or folder} is not a folder that can be written to. Choose another place.")


def _is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) in WORKBOOK_STARTS
    except OSError:
        return False


def _listed(batch: Batch) -> list[Verification]:
    verifications = [batch] if isinstance(batch, Verification) else list(batch)
    if not verifications:
        raise UombbError("There are no verified workbooks to write about. Pass what uombb.verify returned.")
    return verifications


def _inputs(batch: Sequence[Verification]) -> list[Path]:
    return [Path(verification.path) for verification in batch]
