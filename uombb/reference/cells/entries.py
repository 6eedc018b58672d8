"""Reading a workbook's inputs, as the `expected_values` of every kind of workbook receives them.

The inputs come as a data document in its long form. Each row is an object, and an empty row is kept as {}.
A date is a `datetime.date` and a choice is its code. An entry that is not of its cell's type is a CellError,
and so is a single number outside its cell's bounds; a number in a table comes as it is.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import Any, TypeAlias, TypeVar

from uombb.common.cells import CellError

Entries: TypeAlias = Mapping[str, Any]
Figure: TypeAlias = float | str | date | None
FieldValues: TypeAlias = dict[str, Figure | Sequence[Figure]]
"""What each calculated field should hold, by its full key. None is a cell that shows nothing."""

EXCLUDED, NOT_A_NUMBER, NOT_A_DATE = "excluded", "not a number", "not a date"
PART_FILLED, INVALID = "part-filled", "invalid"
MET, NOT_MET, INCOMPLETE, NOT_APPLICABLE = "met", "not met", "incomplete", "not applicable"
TO_REVIEW = "to review"

_T = TypeVar("_T")


def number(entry: object) -> float | None:
    return float(entry) if isinstance(entry, int | float) and not isinstance(entry, bool) else None


def numbers(figures: Iterable[object]) -> list[float]:
    return [value for value in map(number, figures) if value is not None]


def unreadable(*entries: object) -> bool:
    return any(isinstance(entry, CellError) for entry in entries)


def invalid_entries(block: Entries) -> int:
    """How many of a block's single inputs cannot be read."""
    return sum(map(unreadable, block.values()))


def stated(entry: object) -> bool:
    """Whether a text cell holds more than spaces."""
    return isinstance(entry, str) and bool(entry.strip(" "))


def is_excluded(row: Entries) -> bool:
    return stated(row.get("excluded"))


def entered(row: Entries, *keys: str) -> list[Any]:
    """What a row holds in these columns, less its blanks."""
    return [row[key] for key in keys if key in row]


def faults(*columns: Iterable[object]) -> int:
    """How many cells say that their row cannot be read."""
    return sum(cell in (NOT_A_NUMBER, NOT_A_DATE, PART_FILLED, INVALID) for column in columns for cell in column)


def yes_no(answer: bool | None) -> str | None:
    return None if answer is None else "yes" if answer else "no"


def verdict(holds: bool | None) -> str:
    return INCOMPLETE if holds is None else MET if holds else NOT_MET


def met_or_incomplete(done: bool) -> str:
    """The verdict on something that is either there or still to come."""
    return MET if done else INCOMPLETE


def overall(verdicts: Iterable[str]) -> str:
    given = set(verdicts)
    return next((worst for worst in (NOT_MET, INCOMPLETE) if worst in given), MET)


def each(column: Iterable[object], function: Callable[[float], _T]) -> list[_T | None]:
    """A column worked out from those cells of another that hold numbers."""
    return [None if value is None else function(value) for value in map(number, column)]


def with_prefix(prefix: str, figures: Mapping[str, Figure | Sequence[Figure]]) -> FieldValues:
    return {f"{prefix}.{key}": figure for key, figure in figures.items()}
