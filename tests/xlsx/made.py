"""Small workbooks for the reader's tests, written by XlsxWriter or spelt out as XML."""

import io
import re
import zipfile

import pytest
import xlsxwriter

from scripts.support.parts import Parts
from scripts.support.rewrite import edit_part
from uombb.common.errors import UnreadableError
from uombb.xlsx.read.workbook import read_workbook

SHEET = "xl/worksheets/sheet1.xml"


def written(fill=lambda book, sheet: sheet.write("A1", "text")):
    """A workbook whose first sheet is `data`."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        fill(book, book.add_worksheet("data"))
    return file.getvalue()


PLAIN = written()


def with_rows(rows, before="", content=PLAIN):
    """A workbook with this XML as its rows. Its one shared string is `text`."""
    cells = f"{before}<sheetData>{rows}</sheetData>"
    return edit_part(content, "data", lambda xml: re.sub("<sheetFormatPr.*</sheetData>", lambda _: cells, xml))


def with_parts(changes, content=PLAIN):
    """The workbook with parts replaced, added or (for None) left out."""
    parts = Parts(content)
    parts.members = {name: data for name, data in (parts.members | changes).items() if data is not None}
    return bytes(parts)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def data_sheet(content):
    return read_workbook(content).sheets["data"]


def refusal(source):
    with pytest.raises(UnreadableError) as caught:
        read_workbook(source, "lead.xlsx")
    assert caught.value.message.startswith("lead.xlsx ")
    return caught.value
