"""Parsing each distinct stretch of rows once, however many workbooks have it.

Most rows of a returned workbook are the template's unused ones, byte for byte the same as in the last workbook that
the same program saved, and most of the others differ only in their values. Parsed rows depend on nothing but their
bytes and the XML's namespaces, so they can be kept for the next file without trusting either file.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

from uombb.xlsx.read import limits
from uombb.xlsx.read.cells import RowParser, Rows
from uombb.xlsx.read.plain_cells import Frame, lift_plain_cells, stood_in_rows, take_out_values

_START, _END, _END_OF_ROW = b"<sheetData>", b"</sheetData>", b"</row>"
_OPENING = re.compile(
    rb"""(?:\xef\xbb\xbf)?(?:<\?xml\ version="1.0"(?:\ encoding="(?i:utf-8)")?(?:\ standalone="\w+")?\ ?\?>)?
    \s*<worksheet(?:\s+[\w:]+="[^"<]*")*\s*>""",
    re.VERBOSE,
)
_UNUSUAL = re.compile(rb'<(?:[!?]|/?sheetData|/?uombb|row(?! r="[1-9]))')
"""A comment or the like could hold `</row>` as text, and a row without a number depends on the one before."""

_MOST_KEPT_BYTES = 24 * limits.MEGABYTE
_ROWS_IN_A_PIECE = 16


class SplitSheet(NamedTuple):
    """The XML of a sheet: its `opening` tag, its rows in `pieces`, and the `rest` with an empty `sheetData`."""

    opening: bytes
    pieces: list[bytes]
    rest: bytes


def split_sheet(data: bytes) -> SplitSheet | None:
    """Return the sheet cut after every few rows, or None if it is too long or not spelt in the usual way."""
    opening, start, end = _OPENING.match(data), data.find(_START), data.rfind(_END)
    if opening is None or not 0 < start < end or len(data) > limits.HELD_BYTES:
        return None
    if _UNUSUAL.search(data, opening.end(), start):
        return None
    *rows, tail = data[start + len(_START) : end].split(_END_OF_ROW)
    pieces = [
        _END_OF_ROW.join([*rows[at : at + _ROWS_IN_A_PIECE], b""]) for at in range(0, len(rows), _ROWS_IN_A_PIECE)
    ]
    known = _KNOWN.sheets.get(opening[0], _KnownRows(b"")).rows
    if any(_UNUSUAL.search(piece) for piece in (*pieces, tail) if piece not in known):
        return None
    # Rows without cells may follow the last that has any. They are left in the rest, to be parsed with it.
    return SplitSheet(opening[0], pieces, data[: start + len(_START)] + tail + data[end:])


class _KnownRows:
    """The pieces that have been met under one opening tag. Of those with the same frame, only the last is kept."""

    def __init__(self, opening: bytes) -> None:
        self.rows: dict[bytes, Rows] = {}
        self._opening = opening
        self._frames: dict[bytes, Frame | None] = {}
        self._last: dict[bytes, bytes] = {}

    def read(self, piece: bytes) -> Rows:
        if rows := self.rows.get(piece):
            return rows
        emptied, saved = take_out_values(piece)
        if emptied not in self._frames:
            self._frames[emptied] = self._frame(emptied)
            _KNOWN.size += len(emptied)
        frame = self._frames[emptied]
        rows = (frame and frame.filled(saved)) or RowParser().parse(self._elements(piece), -1, Rows())
        before = self._last.get(emptied, b"")
        self.rows.pop(before, None)
        self.rows[piece], self._last[emptied] = rows, piece
        _KNOWN.size += len(piece) - len(before)
        return rows

    def _frame(self, emptied: bytes) -> Frame | None:
        if lifted := lift_plain_cells(emptied):
            frame, left = lifted
            if stood_in_rows(left, elements := self._elements(left)):
                RowParser().parse(elements, -1, frame.rows)
                return frame
        return None

    def _elements(self, xml: bytes) -> Element:
        # Wrapped, so that it must be well formed by itself. The opening has no room for a DTD.
        (wrapper,) = fromstring(b"%b<uombb>%b</uombb></worksheet>" % (self._opening, xml))
        return wrapper


class _Known:
    def __init__(self) -> None:
        self.sheets: dict[bytes, _KnownRows] = {}
        self.size = 0


_KNOWN = _Known()


def rows_of(sheet: SplitSheet) -> Iterator[Rows]:
    """Return the rows in each of the sheet's pieces, parsing only what is new."""
    if _KNOWN.size > _MOST_KEPT_BYTES:
        _KNOWN.sheets, _KNOWN.size = {}, 0
    if sheet.opening not in _KNOWN.sheets:
        _KNOWN.size += len(sheet.opening)
    return map(_KNOWN.sheets.setdefault(sheet.opening, _KnownRows(sheet.opening)).read, sheet.pieces)
