"""Options that several commands share."""

from pathlib import Path

import click

PATH = click.Path(path_type=Path)

force = click.option("--force", is_flag=True, help="Replace what is already there.")
password = click.option("--password", default="", help="Protect the sheets with this password.")
