"""The command line: a thin shell over the public functions.

Each module here whose name has no leading underscore holds one click command, named `command`. It imports
what it needs inside that function, so that `--help` and the other commands do not pay for it.
"""

import io
import pkgutil
import sys
from importlib import import_module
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
    cli(prog_name="uombb")
