"""Formula text as tokens: finding, moving and rewriting references, in time linear in its length."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from uombb.common.cells import Formula, column_letters, column_number, quote_sheet

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

Token: TypeAlias = re.Match[str]

_COLUMN = r"\$?(?:[A-W][A-Z]{2}|X[A-E][A-Z]|XF[A-D]|[A-Z]{1,2})"
_ROW = r"\$?(?:10[0-3][0-9]{4}|104[0-7][0-9]{3}|1048[0-4][0-9]{2}|10485[0-6][0-9]|104857[0-6]|[1-9][0-9]{0,5})"
_END = r"(?![\w.(!\[])"
_PREFIX = rf"""
    '(?:[^']|'')++'!
  | \[[^\[\]]*+\][\w.:]*+!
  | (?<![\w.])(?:(?!{_COLUMN}{_ROW}:)[\w.]++:)?[\w.]++!
"""
_TOKEN = re.compile(
    rf"""
    (?P<symbol><=|>=|<>|[-+*/^&=<>%:(),;{{}}])
  | (?P<text>"(?:[^"]|"")*+")
  | (?P<function>[^\W\d][\w.]*+\()
  | (?P<prefix>{_PREFIX})?
    (?:
        (?P<reference>(?a:
            (?P<column>{_COLUMN})(?P<row>{_ROW})
            (?::(?P=prefix)?(?P<to_column>{_COLUMN})(?P<to_row>{_ROW}))?
          | (?P<columns>{_COLUMN}:{_COLUMN})
          | (?P<rows>{_ROW}:{_ROW})
        )){_END}
      | (?P<error>\#REF![\w$]*+|\#(?:NULL!|DIV/0!|VALUE!|NAME\?|NUM!|N/A))
      | (?P<name>(?:[^\W\d]|\\)[\w.\\?]*+)
    )
  | (?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:E[-+]?[0-9]++)?)
  | (?P<space>\s++)
  | (?P<other>"(?:[^"]|"")*+|'(?:[^']|'')*+'?|\[[^\[\]]*+\]|.)
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_FUNCTION_PREFIX = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")


class Reference(NamedTuple):
    """A cell or a range. A whole column runs from row 1 to the last, absolutely, and a whole row likewise."""

    sheet: str
    first_row: int
    first_column: int
    last_row: int
    last_column: int
    first_row_absolute: bool = False
    first_column_absolute: bool = False
    last_row_absolute: bool = False
    last_column_absolute: bool = False
    book: str | None = None
    """The other workbook that it points into, as the formula names it: usually a number."""

    def moved(self, rows: int, columns: int) -> "Reference":
        """The reference as it reads in a copy of its formula so many rows down and columns across."""
        return self._replace(
            first_row=self.first_row + (0 if self.first_row_absolute else rows),
            first_column=self.first_column + (0 if self.first_column_absolute else columns),
            last_row=self.last_row + (0 if self.last_row_absolute else rows),
            last_column=self.last_column + (0 if self.last_column_absolute else columns),
        )


def scan(text: str) -> Iterator[Token]:
    """The tokens that make up the whole text. The kind of each is its `lastgroup`."""
    return _TOKEN.finditer(text)


def function_name(token: Token) -> str:
    return _FUNCTION_PREFIX.sub("", token[0][:-1].upper())


def book_and_sheet(token: Token, own_sheet: str) -> tuple[str | None, str]:
    """What stands before the `!` of a reference or a name."""
    if not token["prefix"]:
        return None, own_sheet
    prefix = token["prefix"][:-1]
    if prefix.startswith("'"):
        prefix = prefix[1:-1].replace("''", "'")
    book, bracket, sheet = prefix.rpartition("]")
    book = book.replace("[", "")
    return (book if bracket and book != "0" else None), sheet


def read_reference(token: Token, own_sheet: str) -> Reference:
    if token["row"]:
        top, left = token["row"], token["column"]
        bottom, right = token["to_row"] or top, token["to_column"] or left
    elif token["columns"]:
        top, bottom = "$1", f"${LAST_ROW}"
        left, right = token["columns"].split(":")
    else:
        top, bottom = token["rows"].split(":")
        left, right = "$A", "$XFD"
    book, sheet = book_and_sheet(token, own_sheet)
    return Reference(
        sheet,
        int(top.lstrip("$")),
        column_number(left.lstrip("$")),
        int(bottom.lstrip("$")),
        column_number(right.lstrip("$")),
        top[0] == "$",
        left[0] == "$",
        bottom[0] == "$",
        right[0] == "$",
        book,
    )


def references(formula: Formula, sheet: str) -> tuple[Reference, ...]:
    """The references of a formula on `sheet`, in order, as they read at its own `row` and `column`."""
    return tuple(read_reference(token, sheet) for token in scan(formula.text) if token["reference"])


def names_used(formula: Formula) -> tuple[str, ...]:
    """The defined names in a formula, each once, as it spells them."""
    names = (token[0] for token in scan(formula.text) if token["name"])
    return tuple(dict.fromkeys(name for name in names if name.upper() not in ("TRUE", "FALSE")))


def functions_used(formula: Formula) -> tuple[str, ...]:
    """The functions in a formula, each once, in capitals and without `_xlfn.`."""
    return tuple(dict.fromkeys(function_name(token) for token in scan(formula.text) if token["function"]))


def text_at(formula: Formula, row: int, column: int) -> str:
    """The text as it reads in another cell. A reference that would leave the sheet becomes #REF!."""
    rows, columns = row - formula.row, column - formula.column
    if not rows and not columns:
        return formula.text
    return rewrite_references(formula.text, lambda reference: reference.moved(rows, columns))


def rewrite_references(text: str, mapper: Callable[[Reference], Reference | None], sheet: str = "") -> str:
    """Put `mapper`'s answer in place of each reference, or #REF! for None. All else keeps its spelling.

    A reference that names no sheet reaches `mapper` with `sheet`. Whole columns and rows stay whole.
    """

    def rewrite(token: Token) -> str:
        if not token["reference"]:
            return token[0]
        old = read_reference(token, sheet)
        new = mapper(old)
        if new == old:
            return token[0]
        if new is None or (cells := _spell_cells(new, token)) is None:
            return "#REF!"
        same_place = (new.book, new.sheet) == (old.book, old.sheet)
        return ((token["prefix"] or "") if same_place else _spell_prefix(new)) + cells

    return _TOKEN.sub(rewrite, text)


def _spell_prefix(reference: Reference) -> str:
    place = reference.sheet if reference.book is None else f"[{reference.book}]{reference.sheet}"
    return quote_sheet(place) + "!" if place else ""


def _spell_cells(reference: Reference, original: Token) -> str | None:
    top = _spell_row(reference.first_row, reference.first_row_absolute)
    bottom = _spell_row(reference.last_row, reference.last_row_absolute)
    left = _spell_column(reference.first_column, reference.first_column_absolute)
    right = _spell_column(reference.last_column, reference.last_column_absolute)
    if original["columns"]:
        return f"{left}:{right}" if left and right else None
    if original["rows"]:
        return f"{top}:{bottom}" if top and bottom else None
    if not (top and bottom and left and right):
        return None
    single = not original["to_row"] and (top, left) == (bottom, right)
    return left + top if single else f"{left}{top}:{right}{bottom}"


def _spell_row(row: int, absolute: bool) -> str:
    return "$" * absolute + str(row) if 1 <= row <= LAST_ROW else ""


def _spell_column(column: int, absolute: bool) -> str:
    return "$" * absolute + column_letters(column) if 1 <= column <= LAST_COLUMN else ""
