"""Dates as people write them, and whether a table puts the day or the month first."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, TypeAlias

from uombb.common.errors import UombbError
from uombb.model.entries import FIRST_DAY, LAST_DAY
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, as_text, from_serial, quoted

Order: TypeAlias = Literal["dmy", "mdy", "ymd"]

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:size]: n for n, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, 9)}
_TIME = (
    r"(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|gmt|bst|[-+]\d\d(?::?\d\d)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_GAP = r"(?: ?[-/.] ?| )"
_NUMERIC, *_OTHERS = (
    re.compile(rf"'?{_WEEKDAY}{form}(?:(?:t|,? |:| at ){_TIME})?", re.ASCII)
    for form in (
        rf"(?P<day>\d\d?){_GAP}(?P<month>\d\d?){_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}(?P<month>\d\d?|[a-z]+){_GAP}{_DAY}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:[t ]?(?P<clock>\d{4})(?:\d\d)?z?)?",
        rf"{_DAY}{_GAP}?(?P<month>[a-z]+),?{_GAP}?{_YEAR}",
        rf"(?P<month>[a-z]+){_GAP}{_DAY},?{_GAP}{_YEAR}",
    )
)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_CLOCK = re.compile(_TIME, re.ASCII)


@dataclass(frozen=True)
class Dates:
    """How a table writes dates such as 02/03/26. `description` says why, and is empty where it has none."""

    order: Order = "dmy"
    description: str = ""

    def read(self, cell: Cell) -> datetime | None:
        """The moment that a cell names, if it is one that a workbook takes. A time zone is ignored."""
        try:
            moment = cell if isinstance(cell, datetime) else self._parse(as_text(cell).lower())
        except (ValueError, KeyError):
            return None
        return moment if moment and FIRST_DAY <= moment.date() <= LAST_DAY else None

    def _parse(self, text: str) -> datetime | None:
        if _SERIAL.fullmatch(text):
            return from_serial(float(text.replace(",", ".")))
        if match := _NUMERIC.fullmatch(text):
            parts = dict(zip(self.order, match.group("day", "month", "year"), strict=True))
            return _moment(parts["y"], parts["m"], parts["d"]) + _time(match)
        for form in _OTHERS:
            if match := form.fullmatch(text):
                return _moment(*match.group("year", "month", "day")) + _time(match)
        return None


def time_of_day(cell: Cell) -> timedelta:
    """The time in a column of its own. It only orders one day's results, so anything else is midnight."""
    if isinstance(cell, float):
        return timedelta(days=cell if 0 <= cell < 1 else 0)
    match = _CLOCK.search(as_text(cell).lower())
    return _time(match) if match else timedelta()


def _moment(year: str, month: str, day: str) -> datetime:
    century = 0 if len(year) == 4 else 1900 if int(year) >= FIRST_DAY.year % 100 else 2000
    return datetime(century + int(year), int(month) if month.isdigit() else _MONTH_NUMBERS[month], int(day))


def _time(match: re.Match[str]) -> timedelta:
    clock = match.groupdict().get("clock") or "0000"
    hour, minute = int(match["hour"] or clock[:2]), int(match["minute"] or clock[2:])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    return min(timedelta(hours=hour, minutes=minute, seconds=int(match["second"] or 0)), timedelta(seconds=86399))


def dates_in(table: DataTable, column: int, order: Order | None = None) -> Dates:
    """How a column writes dates: day first, unless it proves otherwise. One that proves both is refused."""
    cells = dict.fromkeys(row[column] for row in table.rows)
    numeric = [cell for cell in cells if isinstance(cell, str) and _NUMERIC.fullmatch(cell.lower())]
    if not numeric:
        return Dates()
    words = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
    if order:
        return Dates(order, f"{words[order]}, as asked")
    by_day, by_month = Dates("dmy"), Dates("mdy")
    day_first = next((cell for cell in numeric if by_day.read(cell) and not by_month.read(cell)), None)
    month_first = next((cell for cell in numeric if by_month.read(cell) and not by_day.read(cell)), None)
    if day_first and month_first:
        raise UombbError(
            f"{table.find(day_first, [column])}: {quoted(day_first)} has the day first, but {quoted(month_first)} "
            f"({table.find(month_first, [column])}) has the month first. Correct the dates, or settle it with "
            "--dates dmy or --dates mdy."
        )
    if proof := day_first or month_first:
        _refuse_half_converted(table, column, [*cells], numeric)
        order = "dmy" if day_first else "mdy"
        return Dates(order, f"{words[order]}, as {quoted(proof)} proves")
    return Dates("dmy", "day first, since nothing proves otherwise (--dates mdy reads the month first)")


def _refuse_half_converted(table: DataTable, column: int, cells: list[Cell], texts: list[str]) -> None:
    """Excel, given dates in the other order, swaps those that it can and leaves the rest as text."""
    converted = [cell for cell in cells if isinstance(cell, datetime)]
    swappable = any(Dates("dmy").read(text) and Dates("mdy").read(text) for text in texts)
    if len(converted) > 2 and not swappable and all(moment.day <= 12 for moment in converted):
        raise UombbError(
            f"{table.find(texts[0], [column])}: {quoted(texts[0])} is text, and every true date in its column is on "
            "or before the 12th, so Excel has probably swapped their days and months. Import the original export "
            "instead. If the dates are right, add --dates dmy or --dates mdy to say how the text is written."
        )
