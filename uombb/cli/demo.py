"""`uombb demo`."""

from pathlib import Path

import click

from uombb.cli import _options


@click.command("demo")
@click.option("--out", type=_options.PATH, metavar="DIR", help="Where to write. By default, a new folder uombb-demo.")
@_options.force
def command(out: Path | None, force: bool) -> None:
    """Fill, verify, damage and repair a published example."""
    from uombb.cli._demonstration import demo

    demo(out, force=force, say=click.echo)
