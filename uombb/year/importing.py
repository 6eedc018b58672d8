"""`import_results`: from a laboratory's export to its workbooks, or to its whole submission."""

import contextlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import count
from pathlib import Path
from typing import Any, Self

from uombb.catalogue.kinds import template_for
from uombb.common.errors import UombbError
from uombb.common.files import PathLike, as_paths, check_destination, write_whole
from uombb.common.pool import Pool
from uombb.qc_import.importing import nothing_placed
from uombb.qc_import.summary import ImportSummary
from uombb.qc_import.wording import summary_lines
from uombb.standards.load import CURRENT_REVISION
from uombb.standards.revision import Revision
from uombb.tabular.table import Source
from uombb.tracing.export import KIND, read_export, sources_in
from uombb.verification.batch.sources import SourceFile, find_sources
from uombb.verification.findings import Verification
from uombb.year.completing import Year, complete, foresee
from uombb.year.outcome import Outcome, table_lines, tally
from uombb.year.previous import Mapper, read_previous
from uombb.year.reading import read_methods
from uombb.year.sheet import check_name, methods_bytes, sheet_rows
from uombb.year.writing import Written, check_year, write_year

_FEWEST_FOR_WORKERS = 6
"""Fewer workbooks than this are done sooner than other processes can start and do them."""

_FORESEEN_IN_ONE_WRITING = 10
"""How many workbooks can have their outcomes calculated in the time that one takes to write."""


@dataclass(frozen=True)
class YearSummary(ImportSummary):
    """An import's summary, with where each workbook stands.

    `remarks` name what could not be used of the methods table and the previous workbooks. A submission has its
    `register`, its `report`, and the `verifications` behind that.
    """

    outcomes: tuple[Outcome, ...] = ()
    remarks: tuple[str, ...] = ()
    methods: Path | None = None
    register: Path | None = None
    report: Path | None = None
    verifications: tuple[Verification, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, year: Year, written: Written) -> Self:
        workbooks = tuple(each.workbook for each in year.planned)
        imported: dict[str, Any] = {
            each.name: getattr(year.export.summary, each.name) for each in fields(ImportSummary)
        }
        imported.update(written._asdict(), workbooks=workbooks, remarks=year.remarks)
        return cls(**imported)

    def as_json(self) -> dict[str, Any]:
        paths = {"methods": self.methods, "register": self.register, "report": self.report}
        return super().as_json() | {
            "outcomes": [each.as_json() for each in self.outcomes],
            "remarks": self.remarks,
            **{key: path and str(path) for key, path in paths.items()},
        }

    def lines(self) -> Iterator[str]:
        """Yield the summary as text, which ends with the table of outcomes."""
        *lines, ending = summary_lines(self)
        yield from lines if self.methods and not self.files else (*lines, ending)
        for words, path in (("methods table", self.methods), ("register", self.register), ("report", self.report)):
            yield from [f"Wrote the {words} to {path}."] if path else []
        yield from ["", "To check", *(f"  {remark}" for remark in self.remarks)] if self.remarks else []
        yield from (f"{each.path} fails verification. See the report." for each in self.verifications if not each.sound)
        if self.outcomes:
            yield from ("", *table_lines(self.outcomes), f"{tally(self.outcomes)}.")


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
    progress: Callable[[int, int], object] | None = None,
    methods: PathLike | None = None,
    previous: PathLike | Sequence[PathLike] | None = None,
    write_methods: PathLike | None = None,
    submission: bool = False,
    **settings: Any,
) -> YearSummary:
    """Read one export or several (CSV, TSV, .xlsx, .xls or DataFrame) and write workbooks into the folder `out`.

    `settings` are keys of a profile, and outrank it. `names` are what messages call the exports. What the export
    lacks is taken from `methods`, a methods table, and then from `previous`, last year's workbooks. `write_methods`
    is where to write that table as far as it is known, and needs no `out`. `submission` also writes the register
    and the report. `progress` is told how many files are done, and of how many. Whatever is refused is refused
    before anything is written.
    """
    if out is None and not dry_run and (write_methods is None or submission):
        raise UombbError("There is nowhere to write the workbooks. Give a folder with --out, or add --dry-run.")
    if jobs is not None and jobs < 1:
        raise UombbError(f"The number of jobs is {jobs}. It must be at least 1.")
    folder, table_path = (None if each is None or dry_run else Path(each) for each in (out, write_methods))
    earlier = _earlier_files(previous)
    given = [*sources_in(export), profile, methods, *(each.path for each in earlier)]
    inputs = [*{Path(each) for each in given if isinstance(each, str | os.PathLike)}]
    if table_path:
        check_name(table_path)
        check_destination(table_path, force=force, inputs=inputs)
    template = template_for(KIND, revision)
    table = None if methods is None else read_methods(methods, template)
    read = read_export(export, profile=profile, revision=revision, names=names, **settings)
    if not read.estimates and not dry_run:
        raise UombbError(nothing_placed(read.summary))

    total, done = len(earlier) + (len(read.estimates) + submission if folder else 0), count()

    def advance() -> None:
        if progress and total:
            progress(next(done), total)

    with contextlib.ExitStack() as stack:
        work = total if folder else total + len(read.estimates) // _FORESEEN_IN_ONE_WRITING
        run = stack.enter_context(_workers(jobs, work))
        advance()
        year = complete(read, table, read_previous(earlier, read.revision, run, advance) if earlier else None)
        if folder:
            check_year(year, folder, submission=submission, force=force, inputs=inputs)
            last_use = _then_closing(run, stack)
            written = write_year(year, folder, last_use, advance, submission=submission, password=password, force=force)
        else:
            written = Written((), tuple(foresee(year, run)))
    if table_path:
        write_whole(table_path, methods_bytes(sheet_rows(year.drafts), template, table_path.suffix), force=force)
    return replace(YearSummary.of(year, written), methods=table_path)


def _earlier_files(previous: PathLike | Sequence[PathLike] | None) -> list[SourceFile]:
    paths = [] if previous is None else as_paths(previous)
    if missing := next((path for path in paths if not os.path.lexists(path)), None):
        raise UombbError(f"{missing} does not exist. Give last year's workbooks, their folder or a zip of them.")
    return find_sources(paths)


@contextlib.contextmanager
def _then_closing(run: Mapper, stack: contextlib.ExitStack) -> Iterator[Mapper]:
    with stack:
        yield run


@contextlib.contextmanager
def _workers(jobs: int | None, files: int) -> Iterator[Mapper]:
    """One pool serves every stage, so that each worker loads the template once."""
    if jobs == 1 or files <= 1 or (jobs is None and files < _FEWEST_FOR_WORKERS):
        yield map
    else:
        with Pool(jobs) as pool:
            yield pool.map
