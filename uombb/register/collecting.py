"""A determinands workbook from verified calculations workbooks."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.files import PathLike, as_paths, check_destination, write_whole
from uombb.common.wording import counted
from uombb.generation.filling import workbook_bytes
from uombb.model.entries import FIRST_DAY, LAST_DAY
from uombb.model.template import FieldValue
from uombb.reference.cells.entries import INCOMPLETE, NOT_MET
from uombb.register.history import History
from uombb.register.loading import open_register, why_unsound
from uombb.register.opening import CALCULATIONS, register_in
from uombb.register.table import KIND, ROWS, Line, Register, folded
from uombb.register.tracing import VerifiedRegister
from uombb.standards.load import successor
from uombb.standards.revision import Revision
from uombb.verification.batch.running import Settings, verify_paths
from uombb.verification.findings import Verification
from uombb.workbooks.terms import REGULATION_CHOICES


@dataclass(frozen=True)
class LeftOut:
    """A file that failed verification, or could not be read."""

    path: str
    reason: str


@dataclass(frozen=True)
class Collected:
    """`path` is None where every workbook was left out. `changed` and `notes` are sentences."""

    path: Path | None
    rows: int
    collected: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    changed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def lines(self) -> list[str]:
        """All that is to be told, ready to show."""
        total = f"Collected {counted(len(self.collected), 'workbook')} into a register of {counted(self.rows, 'row')}"
        ending = f"{total}, and left out {len(self.left_out)}." if self.left_out else f"{total}."
        return [
            *self.notes,
            *self.changed,
            *(f"Left out {each.path}, which fails verification. {each.reason}" for each in self.left_out),
            ending if self.path else "No workbook could be collected, so nothing was written.",
        ]


def collect(
    paths: PathLike | Iterable[PathLike],
    out: PathLike,
    *,
    previous: PathLike | None = None,
    applies_from: date | None = None,
    revisions: Sequence[Revision] = (),
    password: str = "",
    force: bool = False,
    jobs: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Collected:
    """Write a determinands workbook with a row for each sound calculations workbook in these files, folders or zips.

    The rows of `previous`, an earlier table, are kept. An estimate that gives no first day applies from
    `applies_from`, which is by default today.
    """
    given = as_paths(paths)
    if missing := next((path for path in given if not os.path.lexists(path)), None):
        raise UombbError(f"{missing} does not exist. Check its name.")
    if applies_from and not FIRST_DAY < applies_from <= LAST_DAY:
        raise UombbError(f"Estimates cannot apply from {applies_from}. Give a day after {FIRST_DAY}, to {LAST_DAY}.")
    check_destination(Path(out), force=force, inputs=[*given, *([Path(previous)] if previous else [])])
    earlier = open_register(previous, revisions) if previous else None
    own = {os.path.realpath(path) for path in (out, previous) if path}
    batch = [
        each
        for each in verify_paths(given, Settings(revisions=tuple(revisions)), jobs=jobs, progress=progress)
        if each.kind != KIND or os.path.realpath(each.path) not in own
    ]
    return collect_verified(batch, out, earlier=earlier, applies_from=applies_from, password=password, force=force)


def collect_verified(
    batch: Sequence[Verification],
    out: PathLike,
    *,
    earlier: Register | None = None,
    applies_from: date | None = None,
    password: str = "",
    force: bool = False,
) -> Collected:
    """Write a determinands workbook from workbooks that have been verified already. None is read again."""
    sources, left_out, notes = _sort(batch)
    if not sources:
        if left_out:
            return Collected(None, 0, (), tuple(left_out), notes=tuple(notes))
        raise UombbError("There is no filled calculations workbook among these files. Give those, or their folder.")
    history = History(applies_from or date.today())
    register = register_of(sources, earlier, history)
    content = workbook_bytes(register.issued, register.inputs, password)
    written = write_whole(Path(out), content, force=force, inputs=[Path(each.path) for each in batch])
    names = tuple(source.verification.path for source in sources)
    return Collected(
        written, len(register.lines), names, tuple(left_out), tuple(history.changed), (*notes, *history.notes)
    )


def _sort(batch: Sequence[Verification]) -> tuple[list[VerifiedRegister], list[LeftOut], list[str]]:
    """The workbooks to collect, those that fail, and remarks."""
    sources, left_out, notes = [], [], []
    for each in batch:
        if each.readable and each.kind != CALCULATIONS:
            notes.append(f"Passed over {each.path}, which is not a calculations workbook.")
        elif not each.sound or (register := register_in(each)) is None:
            left_out.append(LeftOut(each.path, why_unsound(each)))
        elif not each.inputs:
            notes.append(f"Passed over {each.path}, which is blank.")
        else:
            sources.append(VerifiedRegister(each, register))
            if words := _shortfall(register.lines[0]):
                notes.append(f"{each.path} {words}")
    return sources, left_out, notes


def _shortfall(line: Line) -> str:
    """Return what there is to say of a sound workbook's verdict, to follow its name."""
    if line.row.expanded is None:
        return "gives no U yet, so its row is incomplete."
    if line.verdict == NOT_MET or line.row.data_verdict == NOT_MET:
        return "is sound, but misses a requirement, so its row fails. The row says which."
    if line.row.data_verdict == INCOMPLETE:
        return "is sound, but its checks are incomplete, and so is its row. The row says which."
    count = int(line.row.to_review or 0)
    return f"is met, with {counted(count, 'thing')} to review. The row says which." if count else ""


def register_of(sources: Sequence[VerifiedRegister], earlier: Register | None, history: History) -> Register:
    lines = [source.register.lines[0] for source in sources]
    rows = history.merge(earlier.lines if earlier else (), lines)
    heading = _heading(sources, earlier, history.notes)
    england = REGULATION_CHOICES[0].label
    if folded(heading.get("laboratory.regulation", england)) != folded(england):
        # A calculations workbook that names no regulations means England's, whatever the register's are.
        digests = {line.text("sha256") for line in lines}
        for row in rows:
            if row.get("sha256") in digests:
                row.setdefault("regulation", england)
    register = Register.from_rows(_revision(sources, history.notes), rows, heading)
    room = register.issued.layout.field(f"{ROWS}determinand").rows
    if len(rows) > room:
        raise UombbError(
            f"The register would have {len(rows):,} rows, and has room for {room}. Collect the workbooks into "
            "several registers, or clear old rows from a copy of the previous one."
        )
    return register


def _heading(sources: Sequence[VerifiedRegister], earlier: Register | None, notes: list[str]) -> dict[str, FieldValue]:
    heading = dict(earlier.heading) if earlier else {}
    heading.pop("laboratory.as_at", None)
    registers = [*([earlier] if earlier else []), *(source.register for source in sources)]
    names = {folded(each.laboratory): each.laboratory for each in reversed(registers) if each.laboratory}
    if len(names) > 1:
        notes.append(f"The workbooks name more than one laboratory: {'; '.join(sorted(names.values()))}.")
    elif names:
        heading["laboratory.name"] = next(iter(names.values()))
    chosen = {source.register.lines[0].entered.get("regulation") for source in sources}
    if not earlier and len(chosen) == 1 and None not in chosen:
        heading["laboratory.regulation"] = chosen.pop()
    return heading


def _revision(sources: Sequence[VerifiedRegister], notes: list[str]) -> Revision:
    """The revision of the workbooks; where they differ, the commonest of those that are not superseded."""
    counts = Counter(source.register.issued.revision for source in sources)
    chosen = max(counts, key=lambda revision: (successor(revision) == revision, counts[revision]))
    notes += [
        f"{source.verification.path} was made for revision {source.verification.revision}, and its row is judged by "
        f"{chosen.name}."
        for source in sources
        if source.register.issued.revision != chosen
    ]
    return chosen
