"""A delimited results file, read a row at a time in such a way that it can be written again byte for byte."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

from uombb.common.errors import UombbError
from uombb.common.files import WORKBOOK_STARTS
from uombb.tabular.heading import ROWS_SEARCHED
from uombb.tabular.sheets import DELIMITERS
from uombb.tabular.text import decode, name_key, strays_as_windows, tidy

REQUIRED = ("param", "value", "munit")
LONGEST_ROW = 1_000_000

_NOT_TEXT = (*WORKBOOK_STARTS, b"\x1f\x8b")
_QUOTED = re.compile(r'[ \ufeff]*"([^"]*(?:""[^"]*)*+)"(.*)', re.DOTALL)


class Record(NamedTuple):
    """One row, which starts on `line`. Its cells keep their quotes and spaces."""

    line: int
    cells: list[str]
    ending: str


@dataclass(frozen=True)
class ResultsFile:
    """`headings` are as `name_key` spells them. A byte-order mark is read as a character, and so written again."""

    path: Path
    codec: str
    delimiter: str
    heading_line: int
    headings: tuple[str, ...]

    def records(self) -> Iterator[Record]:
        """Every row. Those above the headings come as one cell each."""
        with closing(_lines(self.path, self.codec)) as lines:
            for number, first in lines:
                line, body = first, first.rstrip("\r\n")
                cells = [body] if number < self.heading_line else _split(body, self.delimiter)
                while cells is None:
                    line += self._continuation(number, lines, len(line))
                    body = line.rstrip("\r\n")
                    cells = _split(body, self.delimiter)
                yield Record(number, cells, line[len(body) :])

    def _continuation(self, number: int, lines: Iterator[tuple[int, str]], length: int) -> str:
        """The next line of a quoted cell. One that looks like a whole row shows a quote that was left open."""
        _, line = next(lines, (0, ""))
        if not line or length > LONGEST_ROW or line.partition('"')[0].count(self.delimiter) >= len(self.headings) - 1:
            raise UombbError(
                f'{self.path}, row {number}: a quotation mark (") is opened and not closed. Remove it, or close it.'
            )
        return line

    def writer(self, path: Path) -> TextIO:
        return path.open("w", encoding=self.codec, errors=_errors(self.codec), newline="")


def open_results(path: Path) -> ResultsFile:
    """Find a file's encoding, its separator and its row of headings."""
    codec = _codec(path)
    with closing(_lines(path, codec)) as lines:
        for number, line in islice(lines, ROWS_SEARCHED):
            for delimiter in DELIMITERS:
                headings = heading_keys(_split(line.rstrip("\r\n"), delimiter) or [])
                if set(REQUIRED) <= set(headings):
                    return ResultsFile(path, codec, delimiter, number, headings)
    raise UombbError(
        f"{path} has no row of headings with {', '.join(REQUIRED)}. "
        "Give a file of results with ICES's column names, separated by tabs, commas or semicolons."
    )


def heading_keys(cells: list[str]) -> tuple[str, ...]:
    return tuple(name_key(text_of(cell)) for cell in cells)


@lru_cache(maxsize=4096)
def text_of(cell: str) -> str:
    """What a cell says: without its quotes, and with any bytes that are not UTF-8 taken as Windows-1252."""
    if quoted := _QUOTED.fullmatch(cell):
        cell = quoted[1].replace('""', '"') + quoted[2]
    return tidy(cell if cell.isascii() else strays_as_windows(cell))


def _codec(path: Path) -> str:
    if not path.is_file():
        what = "is not a file" if path.exists() else "does not exist"
        raise UombbError(f"{path} {what}. Give the name of a file of results.")
    try:
        with path.open("rb") as file:
            start = file.read(128)
    except OSError as error:
        raise _unopened(path, error) from error
    if start.startswith(_NOT_TEXT):
        raise UombbError(
            f"{path} is a workbook or an archive. Name the results first, as a text or CSV file, and then the "
            "ospar workbooks."
        )
    _, encoding = decode(start, str(path))
    if encoding in ("UTF-16", "UTF-32"):
        return encoding + ("-LE" if start.startswith(b"\xff") else "-BE")
    return encoding if encoding.startswith("UTF-16") else "UTF-8"


def _errors(codec: str) -> str:
    """How to carry through unchanged whatever the codec cannot read, such as the letters of a code page."""
    return "surrogateescape" if codec == "UTF-8" else "surrogatepass"


def _unopened(path: Path, error: OSError) -> UombbError:
    return UombbError(f"{path} could not be read ({error.strerror}). Close it if it is open.")


def _lines(path: Path, codec: str) -> Generator[tuple[int, str], None, None]:
    try:
        with path.open(encoding=codec, errors=_errors(codec), newline="") as file:
            for number, line in enumerate(iter(lambda: file.readline(LONGEST_ROW), ""), 1):
                if len(line) == LONGEST_ROW:
                    raise UombbError(f"{path}, row {number} has {LONGEST_ROW:,} characters or more. Export it again.")
                yield number, line
    except OSError as error:
        raise _unopened(path, error) from error
    except UnicodeError:
        raise UombbError(f"{path} is not whole {codec} text. Export it again.") from None


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    """A separator and the cell after it. A cell whose quote is not closed does not match."""
    mark = re.escape(delimiter)
    return re.compile(rf'{mark}((?:[ \ufeff]*"[^"]*+(?:""[^"]*+)*+"|(?![ \ufeff]*"))[^{mark}]*+)')


def _split(text: str, delimiter: str) -> list[str] | None:
    """A row's cells just as they stand, which the csv module does not give; or None while a quote is open."""
    if '"' not in text:
        return text.split(delimiter)
    cells: list[str] = _cell_pattern(delimiter).findall(delimiter + text)
    return cells if delimiter.join(cells) == text else None
