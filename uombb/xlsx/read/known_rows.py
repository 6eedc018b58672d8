"""Parsing each distinct stretch of rows once, however many workbooks have it.

Most rows of a returned workbook are the template's unused ones, byte for byte the same as in the last workbook that
the same program saved. Parsed rows depend on nothing but their bytes and the XML's namespaces, so they can be kept
for the next file without trusting either file.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

from uombb.xlsx.read import limits
from uombb.xlsx.read.cells import RowParser, Rows
from uombb.xlsx.read.plain_cells import lift_plain_cells, stood_in_rows

_START, _END, _END_OF_ROW = b"<sheetData>", b"</sheetData>", b"</row>"
_OPENING = re.compile(
    rb"""(?:\xef\xbb\xbf)?(?:<\?xml\ version="1.0"(?:\ encoding="(?i:utf-8)")?(?:\ standalone="\w+")?\ ?\?>)?
    \s*<worksheet(?:\s+[\w:]+="[^"<]*")*\s*>""",
    re.VERBOSE,
)
_UNUSUAL = re.compile(rb'<(?:[!?]|/?sheetData|/?uombb|row(?! r="[1-9]))')
"""A comment or the like could hold `</row>` as text, and a row without a number depends on the one before."""

_MOST_KEPT_BYTES = 16 * limits.MEGABYTE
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
    known = _KNOWN.rows.get(opening[0], {})
    if any(_UNUSUAL.search(piece) for piece in (*pieces, tail) if piece not in known):
        return None
    # Rows without cells may follow the last that has any. They are left in the rest, to be parsed with it.
    return SplitSheet(opening[0], pieces, data[: start + len(_START)] + tail + data[end:])


class _KnownRows:
    def __init__(self) -> None:
        self.rows: dict[bytes, dict[bytes, Rows]] = {}
        self.size = 0


_KNOWN = _KnownRows()


def rows_of(sheet: SplitSheet) -> Iterator[Rows]:
    """Yield the rows in each of the sheet's pieces, parsing only those that are new."""
    if _KNOWN.size > _MOST_KEPT_BYTES:
        _KNOWN.rows, _KNOWN.size = {}, 0
    known = _KNOWN.rows.setdefault(sheet.opening, {})
    _KNOWN.size += len(sheet.opening)
    for piece in sheet.pieces:
        if piece not in known:
            known[piece] = _parsed(sheet.opening, piece)
            _KNOWN.size += len(piece)
        yield known[piece]


def _parsed(opening: bytes, piece: bytes) -> Rows:
    def elements_of(xml: bytes) -> Element:
        # Wrapped, so that it must be well formed by itself. The opening has no room for a DTD.
        (wrapper,) = fromstring(b"%b<uombb>%b</uombb></worksheet>" % (opening, xml))
        return wrapper

    if lifted := lift_plain_cells(piece):
        rows, left = lifted
        if stood_in_rows(left, elements := elements_of(left)):
            return RowParser().parse(elements, -1, rows)
    return RowParser().parse(elements_of(piece), -1, Rows())
