"""`uombb verify`."""

from __future__ import annotations

from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from uombb.cli import _options, _revision
from uombb.cli._output import discard_output
from uombb.cli._progress import progress
from uombb.common.errors import UombbError

if TYPE_CHECKING:
    from uombb.verification.batch.sources import SourceFile
    from uombb.verification.findings import Verification


@click.command("verify")
@click.argument("paths", type=click.Path(path_type=Path, readable=False), nargs=-1, required=True, metavar="PATH...")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", help="How to print the results.")
@click.option("--report", type=_options.PATH, metavar="FILE.html", help="Write a report to print and sign.")
@click.option("--csv", type=_options.PATH, metavar="FILE.csv", help="Write a summary, with a row for each file.")
@click.option("--annotate", type=_options.PATH, metavar="DIR", help="Write copies with each faulty cell marked.")
@click.option("--against", type=_options.PATH, metavar="MASTER.xlsx", help="Compare with this, not uombb's templates.")
@click.option("--source", type=_options.PATH, multiple=True, metavar="EXPORT", help="Trace each entry to this export.")
@click.option("--profile", type=_options.PATH, metavar="FILE.toml", help="The import's settings, to read the export.")
@click.option("--strict", is_flag=True, help="Count warnings as errors.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Files at a time. By default, one for each core.")
@_options.force
@_revision.supplied
def command(paths: tuple[Path, ...], **options: Any) -> None:
    """Say whether each workbook is sound, and its method compliant.

    A PATH is a workbook, a folder or a zip. The exit status is 0 if no error was found, 1 if a workbook has an
    error, and 2 if a file could not be verified.
    """
    from uombb.common.pool import default_jobs, helper_process

    # A batch keeps every core busy with a file. One workbook leaves a core idle, to import SciPy's statistics.
    is_one_workbook = len(paths) == 1 and paths[0].suffix.lower() == ".xlsx"
    has_idle_core = is_one_workbook and (options["jobs"] or default_jobs()) > 1
    with helper_process("scipy.stats") if has_idle_core else nullcontext():
        _verify(paths, **options)


def _verify(paths: tuple[Path, ...], form: str, against: Path | None, strict: bool, **options: Any) -> None:
    from uombb.report.data import json_lines
    from uombb.report.summary import exit_status
    from uombb.report.text import text_lines
    from uombb.verification.batch.sources import find_sources
    from uombb.verifier import verify

    revisions, exports, profile = (options.pop(name) for name in ("revisions", "source", "profile"))
    outputs = _Outputs(**options)
    outputs.check(find_sources(paths), [*filter(None, (against, profile, *exports))])
    with progress("Verifying") as tell:
        batch = verify(
            paths,
            strict=strict,
            against=against,
            revisions=revisions,
            jobs=outputs.jobs,
            progress=tell,
            source=exports or None,
            profile=profile,
        )
    try:
        for line in json_lines(batch) if form == "json" else text_lines(batch):
            click.echo(line)
    except BrokenPipeError:  # Its reader stopped early, as `head` does. The exit status is still the verdict.
        discard_output()
    finally:
        outputs.write(batch)
    raise click.exceptions.Exit(exit_status(batch))


@dataclass(frozen=True)
class _Outputs:
    """The files that were asked for, and how they are to be made."""

    report: Path | None
    csv: Path | None
    annotate: Path | None
    jobs: int | None
    force: bool

    def check(self, sources: list[SourceFile], others: list[Path]) -> None:
        """Refuse now, rather than after a long run."""
        if not (asked := [*filter(None, (self.report, self.csv, self.annotate))]):
            return
        from uombb.common.files import check_destination
        from uombb.report.files import annotated_paths, check_report_destination, check_writable

        if len({path.resolve() for path in asked}) < len(asked):
            raise UombbError("--report, --csv and --annotate cannot share a name. Give each its own.")
        inputs = {*(source.path for source in sources), *others}
        for path in filter(None, (self.report, self.csv)):
            check_writable(path.parent)
            check_report_destination(path, force=self.force, inputs=inputs)
        if self.annotate:
            check_writable(self.annotate)
            for path in annotated_paths([source.name for source in sources], self.annotate):
                check_destination(path, force=self.force, inputs=inputs)

    def write(self, batch: list[Verification]) -> None:
        if not (self.report or self.csv or self.annotate):
            return
        from uombb.report.files import annotate, write_csv
        from uombb.verifier import write_report

        if self.csv:
            click.echo(f"Wrote the summary to {write_csv(batch, self.csv, force=self.force)}", err=True)
        if self.report:
            with progress("Writing the report") as tell:
                write_report(batch, self.report, jobs=self.jobs, progress=tell, force=self.force)
            click.echo(f"Wrote the report to {self.report}", err=True)
        if self.annotate:
            with progress("Annotating") as tell:
                copies = annotate(batch, self.annotate, progress=tell, force=self.force)
            wrote = f"Wrote {len(copies):,} annotated {'copy' if len(copies) == 1 else 'copies'} to {self.annotate}"
            click.echo(wrote if copies else "No workbook has a cell to mark, so none was annotated.", err=True)
