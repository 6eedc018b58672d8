"""How large an export may be. An .xlsx file is also held to `uombb.xlsx.read.limits`."""

from uombb.common.errors import UombbError

MEGABYTES = 100
ROWS = 500_000
"""Rows of one table, and results of one import."""

CELLS = 15_000_000
WORKBOOKS = 1_000


def too_large(name: str, excess: str) -> UombbError:
    return UombbError(
        f"{name} is too large: the limit is {excess}. Export a shorter period, or fewer determinands at a time."
    )


def check_size(name: str, rows: int, cells: int = 0) -> None:
    if rows > ROWS:
        raise too_large(name, f"{ROWS:,} rows")
    if cells > CELLS:
        raise too_large(name, f"{CELLS:,} cells")
