"""The options by which a command is given a revision or a regulatory table."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from uombb.cli._options import PATH

_Command = Callable[..., None]


def chosen(revision_help: str) -> Callable[[_Command], _Command]:
    """For a command that issues workbooks. It receives `revision` and `limits`, to pass to `load_revision`."""

    def decorate(command: _Command) -> _Command:
        command = click.option(
            "--limits", type=PATH, metavar="FILE.csv", help="A regulatory table, in place of the revision's own."
        )(command)
        return click.option("--revision", metavar="NAME|FILE", help=revision_help)(command)

    return decorate


def supplied(command: _Command) -> _Command:
    """For a command that reads workbooks. It receives `revisions`, a list of those that the files given hold."""

    @click.option(
        "--revision",
        "revision_files",
        multiple=True,
        metavar="FILE.toml",
        help="A revision file that workbooks were made with. May be repeated.",
    )
    @click.option(
        "--limits",
        "limits_files",
        type=PATH,
        multiple=True,
        metavar="FILE.csv",
        help="A regulatory table that workbooks were made with. May be repeated.",
    )
    @functools.wraps(command)
    def loading(*, revision_files: tuple[str, ...], limits_files: tuple[Path, ...], **options: Any) -> None:
        from uombb.standards.load import supplied_revisions

        command(revisions=supplied_revisions(revision_files, limits_files), **options)

    return loading
