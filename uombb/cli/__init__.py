"""The command line: a thin shell over the public functions.

Each module here whose name has no leading underscore holds one click command, named `command`. It imports
what it needs inside that function, so that `--help` and the other commands do not pay for it.
"""

import io
import pkgutil
import sys
from glob import glob
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import click

from uombb.cli._output import discard_output
from uombb.common.errors import UombbError
from uombb.common.tuning import tune_process
from uombb.version import __version__

_INTERRUPTED, _PIPE_CLOSED = 130, 141


class _Refusal(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        modules = (module.name for module in pkgutil.iter_modules(__path__))
        return sorted(name.rstrip("_") for name in modules if not name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = "import_" if cmd_name == "import" else cmd_name
        command: click.Command = import_module(f"{__name__}.{module}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except UombbError as error:
            raise _Refusal(str(error)) from None
        except BrokenPipeError:
            discard_output()
            ctx.exit(_PIPE_CLOSED)
        except OSError as error:  # Such as a full disk, or a folder that may not be entered.
            if not error.filename:
                discard_output()
            subject = error.filename or "A file or the output"
            raise _Refusal(
                f"{subject} could not be used ({error.strerror or error}). "
                "Check its name, your permission for its folder, and the space on the disk."
            ) from None
        except KeyboardInterrupt:
            click.echo("Stopped.", err=True)
            ctx.exit(_INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="uombb")
def cli() -> None:
    """Make and verify measurement-uncertainty workbooks for SCA Blue Book 282.

    To see it all on a published example, run: uombb demo
    """


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows is in a code page that lacks √ and most other symbols.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    # On Windows click would expand $, %, ~ and wildcards in every argument, passwords included.
    cli(_with_wildcards_expanded(sys.argv[1:]) if sys.platform == "win32" else None, "uombb", windows_expand_args=False)


def _with_wildcards_expanded(arguments: list[str]) -> list[str]:
    """Expand * and ? in paths that do not exist, as Windows' shells do not. An option's value is left alone."""
    command = cli.get_command(click.Context(cli), arguments[0]) if arguments else None
    options = [each for each in (command.params if command else ()) if isinstance(each, click.Option)]
    take_a_value = {name for option in options if not (option.is_flag or option.count) for name in option.opts}
    expanded: list[str] = []
    for before, word in pairwise(["", *arguments]):
        is_pattern = before not in take_a_value and not word.startswith("-") and ("*" in word or "?" in word)
        # Square brackets are ordinary in a name on Windows.
        found = glob(word.replace("[", "[[]")) if is_pattern and not Path(word).exists() else []  # noqa: PTH207
        expanded += sorted(found) or [word]
    return expanded
