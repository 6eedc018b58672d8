"""`uombb validate`."""

from datetime import date
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import click

from uombb.cli import _options, _revision

if TYPE_CHECKING:
    from uombb.standards.revision import Revision

_USUAL_FOLDER = Path("templates")


@click.command("validate")
@click.argument("kinds", nargs=-1, metavar="[KIND]...")
@click.option("--out", type=_options.PATH, metavar="FILE.html", help="The record. By default it is named by the date.")
@click.option(
    "--templates",
    type=_options.PATH,
    metavar="DIR",
    help="The blank templates to check. By default ./templates, if it has a SHA256SUMS; or else they are generated.",
)
@click.option("--no-libreoffice", is_flag=True, help="Do not recalculate the examples in LibreOffice.")
@click.option(
    "--write-examples",
    "examples",
    type=_options.PATH,
    metavar="DIR",
    help="Write no record, but the worked examples with no saved values, to open and save in your own Excel.",
)
@click.option(
    "--saved",
    type=_options.PATH,
    metavar="DIR",
    help="Those examples, once saved. The record then says whether your Excel reproduced every figure.",
)
@_options.force
@_revision.supplied
def command(
    kinds: tuple[str, ...],
    out: Path | None,
    templates: Path | None,
    no_libreoffice: bool,
    examples: Path | None,
    saved: Path | None,
    force: bool,
    revisions: list["Revision"],
) -> None:
    """Check the templates, and write an ISO/IEC 17025 record.

    It covers every kind of workbook, unless some are named. The exit status is 1 if a check fails.
    """
    from uombb.catalogue.checksums import SUMS
    from uombb.report.text import printable
    from uombb.revisions.record import validate

    if examples is not None:
        if out or templates or saved or revisions:
            raise click.UsageError("--write-examples writes no record, so it takes only KIND and --force.")
        _write_examples(examples, kinds, force=force)
        return
    if templates is None and (_USUAL_FOLDER / SUMS).is_file():
        templates = _USUAL_FOLDER
    which = f"the templates in {templates}" if templates else "newly generated templates"
    click.echo(f"Checking {which}, and working the examples. This can take a minute.", err=True)
    done = validate(
        out or _unused_name(),
        kinds,
        templates=templates,
        revisions=revisions,
        use_libreoffice=not no_libreoffice,
        force=force,
        saved=saved,
    )
    for failure in done.failures:
        click.echo(printable(failure))
    if done.programs:
        click.echo(printable(f"The examples were saved by {' and '.join(done.programs)}."))
    verdict = (
        f"All {done.checks} checks passed" if done.passed else f"{len(done.failures)} of {done.checks} checks failed"
    )
    click.echo(f"{verdict}. The record is {done.path}")
    raise click.exceptions.Exit(0 if done.passed else 1)


def _write_examples(folder: Path, kinds: tuple[str, ...], *, force: bool) -> None:
    from uombb.revisions.own_program import write_examples

    for path in write_examples(folder, kinds, force=force):
        click.echo(path)
    again = " ".join(["uombb validate", *kinds, "--saved", f'"{folder}"' if " " in str(folder) else str(folder)])
    click.echo(
        f"Open each in your spreadsheet program, enable editing, save it and close it. Then run: {again}", err=True
    )


def _unused_name() -> Path:
    """A record is kept, so an earlier one of the same day is not replaced."""
    names = (Path(f"uombb-validation-{date.today()}{f'-{n}' if n > 1 else ''}.html") for n in count(1))
    return next(name for name in names if not name.exists())
