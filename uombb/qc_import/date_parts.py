"""Dates that are written as a year, a month and a day in three columns."""

from dataclasses import replace

from uombb.qc_import.contents import Contents
from uombb.qc_import.vocabulary import LISTS
from uombb.tabular.dates import holds_dates
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, as_text, name_key

_HEADING = "Year, month and day"
_ROWS_SAMPLED = 50


def with_joined_dates(table: DataTable) -> DataTable:
    """Return a table with one more column, of whole dates, if it has their three parts and no other dates."""
    headings = [*map(name_key, table.header)]
    parts = [[at for at, key in enumerate(headings) if key in names] for names in LISTS["date_parts"]]
    if table.stacking or any(len(each) != 1 for each in parts):
        return table
    dates = [_joined(*(row[column] for (column,) in parts)) for row in table.rows]
    if not holds_dates([*filter(None, dates)][:_ROWS_SAMPLED]):
        return table
    if any(Contents(table, column).is_dates for column in range(len(headings))):
        return table
    return replace(
        table,
        header=(*table.header, _HEADING),
        parts=[*table.parts, (_HEADING,)],
        rows=[(*row, date) for row, date in zip(table.rows, dates, strict=True)],
    )


def _joined(year: Cell, month: Cell, day: Cell) -> str:
    year, month, day = (as_text(each).removesuffix(".0") for each in (year, month, day))
    return "-".join(filter(None, (f"20{year}" if len(year) == 2 and year.isdigit() else year, month, day)))
