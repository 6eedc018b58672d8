"""Numbers as people write them, and which mark is a table's decimal one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Literal, TypeAlias

from uombb.common.errors import UombbError
from uombb.model.entries import LARGEST_NUMBER
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, quoted
from uombb.tabular.units import is_unit, spell_unit

Decimal: TypeAlias = Literal["point", "comma"]

_NUMBER = re.compile(r"'?([-+−–]?) ?([0-9.,](?:[0-9.,]|[ '’](?=[0-9]{3}))*)([eE][-+]?[0-9]{1,3})?(?: ?([^0-9].*))?")
_PLAIN = re.compile(r"[0-9]{1,9}(?:\.[0-9]+)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_FORMS = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '’][0-9]{{3}})+)(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
_REMEDY = "Add --decimal comma if a comma marks the decimals, or --decimal point if a full stop does."


@dataclass(frozen=True)
class Numbers:
    """How a table writes numbers. `marks` are those that mark decimals: both, where a typist mixed them."""

    marks: str = "."

    @property
    def description(self) -> str:
        return {".": "decimal points", ",": "decimal commas"}.get(self.marks, "both decimal points and decimal commas")

    def read(self, cell: Cell) -> float | None:
        """The number that a cell holds, alone. Text such as `<0.05`, `ND` or `5 mg/l` gives None."""
        number, unit = self.read_with_unit(cell)
        return None if unit else number

    def read_with_unit(self, cell: Cell) -> tuple[float | None, str]:
        """A cell's number, and any unit that follows it."""
        if isinstance(cell, float):
            return (cell if abs(cell) <= LARGEST_NUMBER else None), ""
        if self.marks == "." and isinstance(cell, str) and _PLAIN.fullmatch(cell):
            return float(cell), ""
        match = _match(cell)
        mark = self._mark(match[2]) if match else None
        if match is None or mark is None:
            return None, ""
        whole, _, fraction = match[2].partition(mark)
        number = float(f"{re.sub('[^0-9]', '', whole)}.{fraction}{match[3] or ''}")
        if number > LARGEST_NUMBER:
            return None, ""
        return (number if match[1] in "+" else -number), spell_unit(match[4]) if match[4] else ""

    def _mark(self, digits: str) -> str | None:
        if len(self.marks) > 1 and _EITHER.fullmatch(digits):
            return digits[-4]
        return next((mark for mark in self.marks if _FORMS[mark].fullmatch(digits)), None)


def _match(cell: Cell) -> re.Match[str] | None:
    match = _NUMBER.fullmatch(cell) if isinstance(cell, str) else None
    return match if match and match[2].strip(".,'’ ") and (not match[4] or is_unit(match[4])) else None


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number with one decimal mark or the other."""
    return Numbers(".,").read_with_unit(cell)[0] is not None


def numbers_in(table: DataTable, columns: Iterable[int], decimal: Decimal | None = None) -> Numbers:
    """How these columns write numbers. A value such as 1,234 is refused unless the table shows what it means."""
    if decimal:
        return Numbers("." if decimal == "point" else ",")
    cells = {column: dict.fromkeys(row[column] for row in table.rows) for column in columns}
    evidence = _Evidence(chain(*cells.values()))
    for mark in evidence.doubtful:
        if not evidence.settles(mark, table.delimiter):
            for column, own in cells.items():
                _check_column(table, column, _Evidence(own), mark, mark in evidence.grouping)
    marks = evidence.decimal | (evidence.doubtful.keys() - evidence.grouping)
    return Numbers("".join(sorted(marks)) or ".")


def _check_column(table: DataTable, column: int, own: "_Evidence", mark: str, groups_elsewhere: bool) -> None:
    """Where the table as a whole does not settle a mark, a column's own decimals may."""
    if (cell := own.doubtful.get(mark)) and (own.decimal != {mark} or groups_elsewhere):
        digits = re.sub("[^0-9.,]", "", str(cell))
        raise UombbError(
            f"{table.find(cell, [column])}: {quoted(cell)} is ambiguous. It could be {digits.replace(mark, '')} "
            f"or {digits.replace(',', '.')}. {_REMEDY}"
        )


class _Evidence:
    """Which marks some cell proves to be decimal or to group thousands, and the first cell in doubt for each."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self.decimal: set[str] = set()
        self.grouping: set[str] = set()
        self.doubtful: dict[str, Cell] = {}
        self.hundreds = False
        for cell in cells:
            if match := _match(cell.lstrip("<>≤≥= ") if isinstance(cell, str) else cell):
                self._weigh(cell, match[2], scientific=bool(match[3]))

    def _weigh(self, cell: Cell, digits: str, *, scientific: bool) -> None:
        if digits.isdigit():
            self.hundreds |= len(digits) == 3
        elif _EITHER.fullmatch(digits) and not scientific:
            self.doubtful.setdefault(digits[-4], cell)
        elif scientific and _EITHER.fullmatch(digits):
            self.decimal.add(digits[-4])
        else:
            for mark, other in (".,", ",."):
                if _FORMS[mark].fullmatch(digits) and not _FORMS[other].fullmatch(digits):
                    self.decimal.add(mark)
                    self.grouping.update({other} & set(digits))

    def settles(self, mark: str, delimiter: str) -> bool:
        """Whether `mark`, before exactly three digits, can mean only one thing."""
        other = "," if mark == "." else "."
        if mark in self.grouping:
            return mark not in self.decimal
        if other in self.decimal:
            return mark == "." and mark in self.decimal and delimiter == ","
        if mark in self.decimal:
            return True
        # Semicolons go with decimal commas. Whole hundreds beside 1,234 or 1.234 suggest thousands.
        if delimiter == ";":
            return not self.hundreds and other not in self.doubtful
        return mark == "."
