"""Options that several commands share."""

from pathlib import Path

import click

from uombb.common.errors import UombbError

PATH = click.Path(path_type=Path)

force = click.option("--force", is_flag=True, help="Replace what is already there.")
password = click.option("--password", default="", help="Protect the sheets with this password.")


def _named_as_workbook(_: click.Context, __: click.Parameter, path: Path) -> Path:
    if path.suffix.lower() != ".xlsx":
        raise UombbError(f"{path} does not end in .xlsx. Give the name of the workbook to write.")
    return path


workbook_out = click.option(
    "--out", type=PATH, required=True, callback=_named_as_workbook, metavar="FILE.xlsx", help="The workbook to write."
)
