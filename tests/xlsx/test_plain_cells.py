"""The quick way of reading cells gives what the XML parser gives, on sound rows and on spoilt ones."""

import random
from dataclasses import asdict
from xml.etree.ElementTree import ParseError, fromstring, tostring

import pytest

from uombb.xlsx.read.cells import RowParser, Rows
from uombb.xlsx.read.known_rows import SplitSheet, rows_of, split_sheet
from uombb.xlsx.read.package import PartError
from uombb.xlsx.read.plain_cells import lift_plain_cells, take_out_values

OPENING = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
ROWS = (
    '<row r="1" ht="20" customFormat="1" s="2"><c r="A1" s="1"><v>1.5E-3</v></c><c r="B1" s="2" t="s"><v>7</v></c>'
    '<c r="C1" s="3"/><c r="D1" s="3" t="str"><f>IF(A1&lt;&gt;1,&quot;µ&amp;lt;&quot;,"")</f><v>a &amp; b</v></c></row>'
    '<row r="2"><c r="A2" s="1" t="str"><f aca="false">&apos;x y&apos;!A1</f><v></v></c>'
    '<c r="B2" s="1" t="inlineStr"><is><t>1</t></is></c><c r="C2" s="4"><f t="shared" ref="C2:D2" si="0">A1</f></c>'
    '<c r="D2" s="4" t="str"><f t="shared" si="0"/><v/></c><c r="E2" s="0" t="n"><f>1+1</f><v/></c></row>'
)
INSERTIONS = [
    *"<>&\"'=_ \n\r\t\x01\ufffe-0e²٣",
    *("_x000A_", "&#65;", "&nbsp;", "]]>", "1e999", "nan", "<v/>", "<v>3</v>", "<f>2</f>", ' xmlns="other"', "<c/>"),
    *('<c r="A1" s="1"/>', '<c r="Z9" s="1"><v>4</v></c>', '<c s="1"><v>4</v></c>', '<c r="E1" t="e"><v>#N/A</v></c>'),
    *('<is><c r="Y1" s="1"><v>5</v></c></is>', '<arrow><aruombb/><c r="X1" s="1"/></arrow>', '<row r="7"/>'),
    *('<c r="F1" s="1" t="b"><v>1</v></c>', '<c r="G2" s="4"><f t="shared" ref="G2" si="1">A1</f><v>2</v></c>'),
]


def outcome(read):
    try:
        found = read()
    except (ParseError, PartError, ValueError):
        return "refused"
    rare = sorted((position, tostring(cell).rpartition(b">")[0]) for position, cell in found.rare)
    found = asdict(found)
    return {**found, "rare": rare, "values": {at: repr(value) for at, value in found["values"].items()}}


def quickly(xml):
    [rows] = rows_of(SplitSheet(OPENING, [xml], b""))
    return rows


def by_the_parser(xml):
    return RowParser().parse(fromstring(OPENING + xml + b"</worksheet>"), -1, Rows())


def test_plain_cells_are_lifted_and_the_others_left():
    emptied, saved = take_out_values(ROWS.encode())
    frame, left = lift_plain_cells(emptied)
    rows = frame.filled(saved)
    assert rows.values == {(1, 1): 0.0015, (1, 4): "a & b", (2, 1): "", (2, 4): ""}
    assert {at: each.text for at, each in rows.formulas.items()} == {
        (1, 4): 'IF(A1<>1,"µ&lt;","")',
        (2, 1): "'x y'!A1",
        (2, 5): "1+1",
    }
    assert (rows.string_indices, rows.followers) == ({(1, 2): 7}, {(2, 4): "0"})
    assert left.count(b"<c ") == 2


def test_whatever_is_put_in_or_taken_out_the_rows_read_as_the_parser_reads_them():
    chance, read = random.Random(282), 0
    between_tags = [at + 1 for at, character in enumerate(ROWS) if character == ">"]
    for _ in range(4000):
        at = chance.choice(between_tags) if chance.random() < 0.6 else chance.randrange(len(ROWS))
        xml = (ROWS[:at] + chance.choice([*INSERTIONS, ""]) + ROWS[at + chance.choice((0, 0, 1)) :]).encode()
        expected = outcome(lambda xml=xml: by_the_parser(xml))
        assert outcome(lambda xml=xml: quickly(xml)) == expected, xml
        read += expected != "refused"
    assert read > 1000


@pytest.mark.parametrize(("encoding", "quick"), [("UTF-8", True), ("utf-8", True), ("ISO-8859-1", False)])
def test_only_a_sheet_in_utf_8_is_read_the_quick_way(encoding, quick):
    xml = f'<?xml version="1.0" encoding="{encoding}"?>{OPENING.decode()}<sheetData>{ROWS}</sheetData></worksheet>'
    assert (split_sheet(xml.encode(encoding)) is not None) is quick
