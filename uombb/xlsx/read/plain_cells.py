"""Lifting the plainly spelt cells out of some rows' XML, several times faster than the XML parser reads them.

A plain cell has a name, a style and at most an ordinary formula and a value, spelt as spreadsheet programs spell
them. Every other cell, and the rows themselves, are left for the XML parser. So are all of them at the least doubt.
"""

import re
from collections.abc import Iterable
from itertools import compress
from math import isfinite
from xml.etree.ElementTree import Element

from uombb.common.cells import Position, column_number
from uombb.xlsx import markup
from uombb.xlsx.read.cells import Rows, new_formula

_CELL = re.compile(
    r"""
    <c[ ]r="([A-Z]{1,2})([1-9][0-9]{0,5})"[ ]s="([0-9]{1,5})"(?:[ ]t="(n|s|str)")?
    (?: />
      | > (?: <f(?:[ ]a?ca="[a-z01]+")?>([^<= ][^<]*+)</f> | <f[ ]t="shared"[ ]si="([0-9]+)"/> )?
          <v>([^<]*+)</v></c>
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


def lift_plain_cells(xml: bytes) -> tuple[Rows, bytes] | None:
    """Return the plain cells of rows in UTF-8, and the XML that is left, with a mark where each run of them stood."""
    if len(xml.translate(None, _CONTROL_CHARACTERS)) < len(xml):
        return None
    try:
        parts = _CELL.split(xml.replace(b"<v/>", b"<v></v>").decode())
        letters, digits, styles, kinds, formulas, groups, saved = (parts[at::_STEP] for at in range(1, _STEP))
        numbers, columns = list(map(int, digits)), list(map(column_number, letters))
        positions = list(zip(numbers, columns, strict=True))
        rows = Rows(styles=dict(zip(positions, map(int, styles), strict=True)))
        _add_values(rows, zip(positions, kinds, saved, strict=True))
        texts = _unescaped(list(filter(None, formulas)))
    except ValueError:
        return None
    if len(rows.styles) < len(positions):
        return None
    placed = zip(texts, compress(numbers, formulas), compress(columns, formulas), strict=True)
    rows.formulas.update(zip(compress(positions, formulas), map(new_formula, placed), strict=True))
    rows.followers.update(zip(compress(positions, groups), filter(None, groups), strict=True))
    gaps = parts[::_STEP]
    return rows, f"<{_MARK}/>".join([gaps[0], *filter(None, gaps[1:-1]), *gaps[1:][-1:]]).encode()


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


def _add_values(rows: Rows, cells: Iterable[tuple[Position, str | None, str | None]]) -> None:
    """Raises ValueError unless each value is plainly one of its type."""
    found: dict[str | None, dict[Position, str]] = {"str": {}, "s": {}, "n": {}}
    found[None] = found["n"]
    for position, kind, saved in cells:
        if saved or (saved is not None and kind == "str"):
            found[kind][position] = saved
    texts, indices, numerals = (list(found[kind].values()) for kind in ("str", "s", "n"))
    numbers = list(map(float, numerals))
    if not (_NUMERALS.fullmatch("".join(numerals)) and all(map(isfinite, numbers)) and all(map(str.isdigit, indices))):
        raise ValueError
    rows.values.update(zip(found["n"], numbers, strict=True))
    rows.values.update(zip(found["str"], _unescaped(texts), strict=True))
    rows.string_indices.update(zip(found["s"], map(int, indices), strict=True))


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
