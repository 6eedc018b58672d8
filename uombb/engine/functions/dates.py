"""Dates and times, in the 1900 date system."""

from math import floor

from uombb.common.cells import Value
from uombb.engine.functions.signature import Function, from_table, typed
from uombb.engine.library import call
from uombb.engine.values import NUM

LAST_DAY = 2_958_465


def _date(year: float, month: float, day: float) -> Value:
    """The days are added here, because `formulas` recurses once for each month that they overflow."""
    first = call("date", "DATE", year, month, 1.0) if 0 <= year < 10_000 else NUM
    if not isinstance(first, float):
        return NUM
    serial = first + floor(day) - 1
    return serial if 0 <= serial <= LAST_DAY else NUM


FUNCTIONS: dict[str, Function] = {
    "DATE": typed(_date, "nnn"),
    **from_table("date", "YEAR MONTH DAY HOUR MINUTE SECOND", "n"),
    **from_table("date", "EDATE EOMONTH DAYS", "nn"),
    **from_table("date", "WEEKDAY WEEKNUM", "nn", 1),
    **from_table("date", "TIME", "nnn"),
}
