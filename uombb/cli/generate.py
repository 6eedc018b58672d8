"""`uombb generate`."""

from pathlib import Path

import click

from uombb.cli import _options, _revision


@click.command("generate")
@click.argument("kinds", nargs=-1, metavar="[KIND]...")
@click.option("--out", type=_options.PATH, required=True, metavar="DIR", help="The folder to write to.")
@_revision.chosen("A revision of the Blue Book, such as 276, or a revision file. The current one by default.")
@_options.password
@_options.force
def command(
    kinds: tuple[str, ...], out: Path, revision: str | None, limits: Path | None, password: str, force: bool
) -> None:
    """Write blank, protected templates and their checksums.

    KIND is calculations, determinands, target, ospar or nested. All are written unless some are named.
    """
    from uombb.generation.filling import generate
    from uombb.standards.load import CURRENT_REVISION, load_revision

    chosen = load_revision(revision or CURRENT_REVISION, limits)
    for path in generate(out, kinds, revision=chosen, password=password, force=force):
        click.echo(path)
