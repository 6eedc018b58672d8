"""Dates as people write them, and whether a table puts the day or the month first."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, TypeAlias

from uombb.common.errors import UombbError
from uombb.model.entries import FIRST_DAY, LAST_DAY
from uombb.tabular.numbers import is_number
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, as_text, from_serial, quoted

Order: TypeAlias = Literal["dmy", "mdy", "ymd"]
DateColumn: TypeAlias = tuple[DataTable, int]

_WORDS: dict[Order, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:size]: n for n, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, 9)}
_TIME = (
    r"(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|gmt|bst)? ?(?:[-+]\d\d?(?::?\d\d)?)?"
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
_OTHERS.append(re.compile(rf"{_WEEKDAY}(?P<month>[a-z]+) {_DAY} {_TIME} (?P<year>\d{{4}})", re.ASCII))
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?", re.ASCII)
_CLOCK = re.compile(_TIME, re.ASCII)


@dataclass(frozen=True)
class Dates:
    """How a table writes dates such as 02/03/26.

    `description` says why, and is empty where it has none. `assumed` says that the order matters and is not proved.
    """

    order: Order = "dmy"
    description: str = ""
    assumed: bool = False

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


def holds_dates(cells: Sequence[Cell]) -> bool:
    """Whether most of these cells are dates. A plain number is not taken for one."""
    dated = [cell for cell in cells if isinstance(cell, datetime) or not is_number(cell)]
    return 2 * sum(any(Dates(order).read(cell) for order in _WORDS) for cell in dated) > len(cells)


def dates_in(table: DataTable, column: int, order: Order | None = None) -> Dates:
    """Return how one column writes dates, as `date_order` does."""
    return date_order([(table, column)], [], order)


def date_order(used: Sequence[DateColumn], others: Sequence[DateColumn], order: Order | None = None) -> Dates:
    """Return the one order of day and month in which the `used` columns are read.

    Any of them or of the `others` may prove it, and proof of both orders is refused. Failing proof, a date in the
    titles above a table is followed, and failing that the day is first.
    """
    numeric = [_numeric(*each) for each in used]
    if not any(numeric):
        return Dates()
    if order:
        return Dates(order, f"{_WORDS[order]}, as asked")
    proofs: dict[Order, tuple[str, str]] = {}
    for (table, column), cells in zip((*used, *others), (*numeric, *(_numeric(*each) for each in others)), strict=True):
        for shown, cell in _proofs(cells).items():
            proofs.setdefault(shown, (quoted(cell), table.find(cell, [column])))
    if len(proofs) > 1:
        (day_first, here), (month_first, there) = proofs["dmy"], proofs["mdy"]
        raise UombbError(
            f"{here}: {day_first} has the day first, but {month_first} ({there}) has the month first. Correct the "
            "dates, or settle it with --dates dmy or --dates mdy."
        )
    for (table, column), cells in zip(used, numeric, strict=True):
        _refuse_year_first(table, column, cells)
        if proofs and cells:
            _refuse_half_converted(table, column, cells)
    for order, (proof, _) in proofs.items():
        return Dates(order, f"{_WORDS[order]}, as {proof} proves")
    return _unproved([table for table, _ in used], [cell for cells in numeric for cell in cells])


def _numeric(table: DataTable, column: int) -> list[str]:
    """A column's different dates that are written in figures, with the day and month in some order."""
    cells = dict.fromkeys(row[column] for row in table.rows)
    return [cell for cell in cells if isinstance(cell, str) and _NUMERIC.fullmatch(cell.lower())]


def _proofs(cells: Iterable[str]) -> dict[Order, str]:
    """The first date that can be read only with the day first, and likewise with the month first."""
    found: dict[Order, str] = {}
    for cell in {cell[:10]: cell for cell in reversed([*cells])}.values():
        by_day, by_month = Dates("dmy").read(cell), Dates("mdy").read(cell)
        if bool(by_day) != bool(by_month):
            found["dmy" if by_day else "mdy"] = cell
    return found


def _unproved(tables: Sequence[DataTable], cells: Sequence[str]) -> Dates:
    in_doubt = any(Dates("dmy").read(cell) != Dates("mdy").read(cell) for cell in cells)
    titles = (cell for table in tables for row in table.titles for cell in row.cells if isinstance(cell, str))
    hints = _proofs(cell for cell in titles if _NUMERIC.fullmatch(cell.lower()))
    if [*hints] == ["mdy"]:
        words = f"month first, like {quoted(hints['mdy'])} in the titles (--dates dmy reads the day first)"
        return Dates("mdy", words, assumed=in_doubt)
    return Dates("dmy", "day first, since nothing proves otherwise (--dates mdy reads the month first)", in_doubt)


def _refuse_year_first(table: DataTable, column: int, cells: Sequence[str]) -> None:
    """26-03-02, 26-03-09 and 26-03-16 are days of one year, and not one day in three years."""
    matches = [match for cell in cells if (match := _NUMERIC.fullmatch(cell.lower())) and len(match["year"]) == 2]
    first, last = ({int(match[part]) for match in matches} for part in ("day", "year"))
    if last and max(first) - min(first) < 2 and min(first) > 12 and max(last) - min(last) > 5 and max(last) <= 31:
        raise UombbError(
            f"{table.find(cells[0], [column])}: {quoted(cells[0])} and the other dates seem to begin with the year. "
            "Settle it with --dates ymd or --dates dmy."
        )


def _refuse_half_converted(table: DataTable, column: int, texts: list[str]) -> None:
    """Excel, given dates in the other order, swaps those that it can and leaves the rest as text."""
    converted = {cell for row in table.rows if isinstance(cell := row[column], datetime)}
    swappable = any(Dates("dmy").read(text) and Dates("mdy").read(text) for text in texts)
    if len(converted) > 2 and not swappable and all(moment.day <= 12 for moment in converted):
        raise UombbError(
            f"{table.find(texts[0], [column])}: {quoted(texts[0])} is text, and every true date in its column is on "
            "or before the 12th, so Excel has probably swapped their days and months. Import the original export "
            "instead. If the dates are right, add --dates dmy or --dates mdy to say how the text is written."
        )
