"""Parsing each distinct row once, however many workbooks have it.

Nearly all the rows of a returned workbook are the template's unused ones, byte for byte the same as in the last
workbook that the same program saved. A parsed row depends on nothing but its bytes and the XML's namespaces, so it
can be kept for the next file without trusting either file.
"""

import re
from typing import NamedTuple
from xml.etree.ElementTree import fromstring

from uombb.xlsx import markup
from uombb.xlsx.read import limits
from uombb.xlsx.read.cells import Row, RowParser

_START, _END, _END_OF_ROW = b"<sheetData>", b"</sheetData>", b"</row>"
_OPENING = re.compile(rb"""(?:\xef\xbb\xbf)?(?:<\?xml[^<>]*>)?\s*<worksheet(?:\s+[\w:]+="[^"<]*")*\s*>""")
_UNUSUAL = re.compile(rb'<(?:[!?]|/?sheetData|/?uombb|row(?! r="[1-9]))')
"""A comment or the like could hold `</row>` as text, and a row without a number depends on the one before."""

_MOST_KEPT_BYTES = 16 * limits.MEGABYTE
_PIECES_AT_ONCE = 50


class SplitSheet(NamedTuple):
    """The XML of a sheet: its `opening` tag, its rows in `pieces`, and the `rest` with an empty `sheetData`."""

    opening: bytes
    pieces: list[bytes]
    rest: bytes


def split_sheet(data: bytes) -> SplitSheet | None:
    """Return the sheet cut at the end of each row, or None if it is too long or not spelt in the usual way."""
    opening, start, end = _OPENING.match(data), data.find(_START), data.rfind(_END)
    if opening is None or not 0 < start < end or len(data) > limits.HELD_BYTES:
        return None
    if _UNUSUAL.search(data, opening.end(), start):
        return None
    *pieces, tail = data[start + len(_START) : end].split(_END_OF_ROW)
    known = _KNOWN.rows.get(opening[0], {})
    if any(_UNUSUAL.search(piece) for piece in (*pieces, tail) if piece not in known):
        return None
    # Rows without cells may follow the last that has any. They are left in the rest, to be parsed with it.
    return SplitSheet(opening[0], pieces, data[: start + len(_START)] + tail + data[end:])


class _KnownRows:
    def __init__(self) -> None:
        self.rows: dict[bytes, dict[bytes, list[Row]]] = {}
        self.size = 0


_KNOWN = _KnownRows()


def rows_of(sheet: SplitSheet) -> list[Row]:
    """Return the rows in the sheet's pieces, parsing only those that are new."""
    if _KNOWN.size > _MOST_KEPT_BYTES:
        _KNOWN.rows, _KNOWN.size = {}, 0
    known, parser = _KNOWN.rows.setdefault(sheet.opening, {}), RowParser()
    new = [piece for piece in sheet.pieces if piece not in known]
    _KNOWN.size += len(sheet.opening) + sum(map(len, new))
    for start in range(0, len(new), _PIECES_AT_ONCE):
        some = new[start : start + _PIECES_AT_ONCE]
        # Each piece is wrapped, so that it must be well formed by itself. The opening has no room for a DTD.
        wrapped = b"".join(b"<uombb>%b</row></uombb>" % piece for piece in some)
        root = fromstring(sheet.opening + wrapped + b"</worksheet>")
        for piece, elements in zip(some, root, strict=True):
            known[piece] = [parser.parse(row, -1) for row in elements if markup.local_name(row) == "row"]
    return [row for piece in sheet.pieces for row in known[piece]]
