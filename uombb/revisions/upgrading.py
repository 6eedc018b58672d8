"""Moving workbooks to the current template. The originals are only ever read."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from uombb.catalogue.kinds import template_for
from uombb.catalogue.migration import migrate_inputs
from uombb.catalogue.templates import replacement
from uombb.common.errors import UombbError
from uombb.common.files import PathLike, check_destination, write_whole
from uombb.common.pool import Lost, run_each
from uombb.generation.filling import workbook_bytes
from uombb.model.template import as_column
from uombb.report.summary import place_of
from uombb.revisions.outcome import Upgrade, figures, reasons, unmigrated_remarks
from uombb.standards.revision import Revision
from uombb.verification.batch.sources import SourceFile, find_sources
from uombb.verification.codes import explain
from uombb.verification.match.matched import MatchedWorkbook, open_workbook
from uombb.verification.repair import inputs_to_carry, not_carried
from uombb.verification.values import Expected, WorkbookValues
from uombb.verification.workbook import verify_matched

_STILL_TO_DO = "answer.next"
"""The field in which an opening sheet says what its workbook needs."""


class _Move(NamedTuple):
    source: SourceFile
    out: Path


class _Settings(NamedTuple):
    revisions: tuple[Revision, ...]
    to: Revision | None
    password: str
    force: bool


def upgrade(
    path: PathLike,
    out: PathLike,
    *,
    revisions: Sequence[Revision] = (),
    to: Revision | None = None,
    password: str = "",
    force: bool = False,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Upgrade]:
    """Carry a workbook's entries into the current template as `out`, or a folder's into the folder `out`.

    A workbook goes to the revision `to`, or else to the one that has replaced its own. `revisions` are the supplied
    ones that it may have been made with. In a folder, a file that cannot be moved is refused, and the rest go on.
    """
    settings = _Settings((*revisions, *([to] if to else [])), to, password, force)
    if not Path(path).is_dir():
        if Path(out).suffix.lower() != ".xlsx" and not Path(out).is_dir():
            raise UombbError(f"{out} does not end in .xlsx. Give the name of the workbook to write.")
        check_destination(Path(out), force=force, inputs=[Path(path)])
        return [_upgraded(settings, _Move(SourceFile(str(path), Path(path)), Path(out)))]
    moves, done = _moves(Path(path), Path(out), force=force), []
    with contextlib.closing(run_each(partial(_attempted, settings), moves, jobs=jobs)) as results:
        for move, result in zip(moves, results, strict=True):
            done.append(
                Upgrade(move.source.name, refusal=f"It {result.words}.") if isinstance(result, Lost) else result
            )
            if progress:
                progress(len(done), len(moves))
    return done


def _moves(folder: Path, out: Path, *, force: bool) -> list[_Move]:
    """Where each workbook of a folder goes. All is refused now, rather than half way through."""
    if out.is_file() or out.suffix.lower() == ".xlsx":
        raise UombbError(f"{folder} is a folder, so --out must name a folder too, not {out}.")
    if folder.resolve() == out.resolve():
        raise UombbError(f"{out} holds the originals, which are never changed. Give another folder to write to.")
    within = out.resolve().is_relative_to(folder.resolve())
    sources = [
        each for each in find_sources(folder) if not (within and each.path.resolve().is_relative_to(out.resolve()))
    ]
    if not sources or sources[0].path == folder:
        raise UombbError(f"The folder {folder} holds no workbooks to upgrade.")
    originals = {source.path.resolve() for source in sources}
    moves = [_Move(source, out / _new_name(source.path).relative_to(folder)) for source in sources]
    for move in moves:
        if move.out.resolve() in originals:
            raise UombbError(f"{move.out} is one of the originals, which are never changed. Give another folder.")
        check_destination(move.out, force=force)
    return moves


def _new_name(path: Path) -> Path:
    """lead.xlsm becomes lead.xlsx, or lead.xlsm.xlsx where that name is another's."""
    if path.suffix.lower() == ".xlsx":
        return path
    rivals = (other for other in path.parent.iterdir() if other != path and other.stem.lower() == path.stem.lower())
    return path.with_name(f"{path.name}.xlsx") if any(rivals) else path.with_suffix(".xlsx")


def _attempted(settings: _Settings, move: _Move) -> Upgrade:
    if move.source.member is not None:
        return Upgrade(move.source.name, refusal="It is in a zip. Unpack the zip, and upgrade its folder.")
    try:
        return _upgraded(settings, move)
    except UombbError as error:
        return Upgrade(move.source.name, refusal=str(error))


def _upgraded(settings: _Settings, move: _Move) -> Upgrade:
    matched = open_workbook(move.source.read(), move.source.name, revisions=settings.revisions)
    old = matched.template
    new = template_for(old.layout.kind, settings.to) if settings.to else replacement(old)
    carried = migrate_inputs(old, new, inputs_to_carry(matched))
    before, after = WorkbookValues(matched), Expected(new, carried.inputs)
    table = tuple(figures(before, after))
    remarks = [
        *unmigrated_remarks(old, new, carried.unmigrated),
        *(f"Not carried over: {each}" for each in not_carried(matched)),
        *_faults_of(matched),
    ]
    if any(figure.before != figure.after for figure in table):
        remarks += [*reasons(old, after), *_still_to_do(before.expected, after)]
    write_whole(move.out, workbook_bytes(new, carried.inputs, settings.password), force=settings.force)
    entries = sum(v is not None for e in carried.inputs.values() for v in as_column(e))
    return Upgrade(move.source.name, str(move.out), None, old.stamp, new.stamp, entries, table, tuple(remarks))


def _still_to_do(before: Expected, after: Expected) -> Iterator[str]:
    was, now = (
        each.template.read(_STILL_TO_DO, each.values) if _STILL_TO_DO in each.template.layout.fields else None
        for each in (before, after)
    )
    if now not in (None, was):
        yield f"Still to do: {now}"


def _faults_of(matched: MatchedWorkbook) -> Iterator[str]:
    """A clean template hides the damage that the original had, so it is put on record."""
    for each in verify_matched(matched).findings:
        if each.severity == "error" and each.code != explain("template-fault").code:
            place = f" at {place_of(each)}" if each.sheet else ""
            yield f"The original had an error{place} ({each.code}): {each.message}"
