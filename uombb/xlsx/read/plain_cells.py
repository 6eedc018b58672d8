"""Lifting the plainly spelt cells out of some rows' XML, several times faster than the XML parser reads them.

A plain cell has a name, a style and at most an ordinary formula and a value, spelt as spreadsheet programs spell
them. The values are taken out first, since the frame that remains is the same in many workbooks. The rows
themselves are left for the XML parser. So is everything, at the least doubt.
"""

import re
from dataclasses import replace
from itertools import compress
from math import isfinite
from typing import NamedTuple
from xml.etree.ElementTree import Element

from uombb.common.cells import Position, column_number
from uombb.xlsx import markup
from uombb.xlsx.read.cells import Rows, new_formula

_VALUE = re.compile(rb"<v>([^<]*+)</v></c>")
_NO_VALUE = b"<v/></c>"
_CELL = re.compile(
    r"""
    <c[ ]r="([A-Z]{1,2})([1-9][0-9]{0,5})"[ ]s="([0-9]{1,5})"(?:[ ]t="(n|s|str)")?
    (?: />
      | > (?: <f(?:[ ]a?ca="[a-z01]+")?>([^<= ][^<]*+)</f> | <f[ ]t="shared"[ ]si="([0-9]+)"/> )?
          (<v/>)</c>
    )
    """,
    re.VERBOSE,
)
_STEP = _CELL.groups + 1
_CONTROL_CHARACTERS = bytes(range(32))
_DOUBTFUL = ("_x", "]]>", "\ufffe", "\uffff")
_NUMERALS = re.compile("[-+.0-9Ee]*")
_ENTITIES = (("&lt;", "<"), ("&gt;", ">"), ("&quot;", '"'), ("&apos;", "'"))
_MARK = "uombb"


class Frame(NamedTuple):
    """Some rows without their values, and the position and the type of each cell that had one."""

    rows: Rows
    holders: list[tuple[Position, str | None]]

    def filled(self, saved: list[bytes]) -> Rows | None:
        """Return the rows with these values put back, or None unless each is plainly one of its cell's type."""
        if _has_control_characters(b"".join(saved)):
            return None
        found: dict[str | None, dict[Position, str]] = {"str": {}, "s": {}, "n": {}}
        found[None] = found["n"]
        try:
            for (position, kind), text in zip(self.holders, map(bytes.decode, saved), strict=True):
                if text or kind == "str":
                    found[kind][position] = text
            texts, indices, numerals = (list(found[kind].values()) for kind in ("str", "s", "n"))
            numbers, places, texts = list(map(float, numerals)), list(map(int, indices)), _unescaped(texts)
        except ValueError:
            return None
        if not (_NUMERALS.fullmatch("".join(numerals)) and all(map(isfinite, numbers))):
            return None
        if not all(map(str.isdigit, indices)):
            return None
        values = self.rows.values | dict(zip(found["n"], numbers, strict=True))
        values.update(zip(found["str"], texts, strict=True))
        strings = self.rows.string_indices | dict(zip(found["s"], places, strict=True))
        return replace(self.rows, values=values, string_indices=strings)


def take_out_values(xml: bytes) -> tuple[bytes, list[bytes]]:
    """Return the XML of some rows with every value emptied, and those values in order."""
    parts = _VALUE.split(xml.replace(_NO_VALUE, b"<v></v></c>"))
    return _NO_VALUE.join(parts[::2]), parts[1::2]


def lift_plain_cells(emptied: bytes) -> tuple[Frame, bytes] | None:
    """Return the plain cells of rows in UTF-8, and the XML that is left, with a mark where each run of them stood."""
    if _has_control_characters(emptied):
        return None
    try:
        parts = _CELL.split(emptied.decode())
        letters, digits, styles, kinds, formulas, groups, held = (parts[at::_STEP] for at in range(1, _STEP))
        texts = _unescaped(list(filter(None, formulas)))
    except ValueError:
        return None
    numbers, columns = list(map(int, digits)), list(map(column_number, letters))
    positions = list(zip(numbers, columns, strict=True))
    rows = Rows(styles=dict(zip(positions, map(int, styles), strict=True)))
    holders = list(compress(zip(positions, kinds, strict=True), held))
    if len(rows.styles) < len(positions) or len(holders) < emptied.count(_NO_VALUE):
        return None
    placed = zip(texts, compress(numbers, formulas), compress(columns, formulas), strict=True)
    rows.formulas.update(zip(compress(positions, formulas), map(new_formula, placed), strict=True))
    rows.followers.update(zip(compress(positions, groups), filter(None, groups), strict=True))
    gaps = parts[::_STEP]
    return Frame(rows, holders), f"<{_MARK}/>".join([gaps[0], *filter(None, gaps[1:-1]), *gaps[1:][-1:]]).encode()


def stood_in_rows(left: bytes, elements: Element) -> bool:
    """Return whether each lifted cell was a row's own child, and no cell that is left takes its place from one.

    `elements` holds the XML that was `left`, parsed.
    """
    marks = 0
    for row in elements:
        space = markup.namespace(row)
        for child in row:
            if child.tag == space + _MARK and row.tag == space + "row":
                marks += 1
            elif not child.get("r"):
                return False
    return marks == left.count(f"<{_MARK}/>".encode())


def _has_control_characters(xml: bytes) -> bool:
    return len(xml.translate(None, _CONTROL_CHARACTERS)) < len(xml)


def _unescaped(texts: list[str]) -> list[str]:
    """Raises ValueError unless the texts hold only ordinary characters and XML's five named entities."""
    joined = "\0".join(texts)
    if any(each in joined for each in _DOUBTFUL):
        raise ValueError
    for entity, character in _ENTITIES:
        joined = joined.replace(entity, character)
    if joined.count("&") > joined.count("&amp;"):
        raise ValueError
    return joined.replace("&amp;", "&").split("\0") if texts else []
