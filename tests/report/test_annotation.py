import io
import re
import zipfile
from functools import cache
from xml.etree import ElementTree

import openpyxl
import pytest
import xlsxwriter

from scripts.support import rewrite
from tests.verification.batch.submissions import damaged, damaged_cell, verified
from uombb.common import libreoffice
from uombb.report.annotation import annotated_bytes, faults_of
from uombb.verification.findings import Finding
from uombb.verification.workbook import verify_workbook
from uombb.xlsx.read.workbook import read_workbook

RED, AMBER = "FFB3AD", "FFE699"


def error(cell, sheet="data", message="It is wrong."):
    return Finding("X1", "error", message, sheet, cell)


@cache
def small():
    """A workbook with a comment, a table and gaps."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("first").set_tab_color("green")
        sheet = book.add_worksheet("data")
        sheet.write("B2", 1.5, book.add_format({"num_format": "0.000", "locked": False}))
        sheet.write_formula("D2", "=B2*2", None, 3)
        sheet.write("B6", "text")
        sheet.write_comment("D2", "The laboratory's own.")
        book.get_worksheet_by_name("first").add_table("C3:D5")
    return file.getvalue()


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_prefixes(content):
    """As Microsoft's Open XML library writes a sheet."""

    def prefixed(xml):
        return re.sub(r"<(/?)(?=\w+[\s/>])", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")

    return rewrite.edit_part(rewrite.edit_part(content, "data", prefixed), "xl/styles.xml", prefixed)


def without_references(content):
    return rewrite.edit_part(content, "data", lambda xml: xml.replace('<c r="D2"', '<c r="C2"/><c'))


@pytest.mark.parametrize(
    "dialect", [bytes, rewrite.as_strict, rewrite.through_openpyxl, rewrite.as_xlsm, with_prefixes, without_references]
)
def test_cells_are_marked_and_commented_and_keep_all_else(dialect):
    sent = dialect(small())
    faults = [error("B2", message="<&> µ \x00"), error("D2"), Finding("X2", "warning", "Look.", "data", "A2:C4")]
    before, after = (read_workbook(each).sheets["data"] for each in (sent, annotated_bytes(sent, "sent", faults)))
    assert after.grid == before.grid
    assert after.comments == {
        (2, 2): "Error X1: <&> µ \ufffd",
        (2, 4): "The laboratory's own.\n\nError X1: It is wrong.",
        (2, 1): "Warning X2: Look.",
    }
    assert after.style_at((2, 2)) == before.style_at((2, 2))._replace(fill_colour=RED)
    fills = [after.style_at(cell).fill_colour for cell in [(2, 4), (2, 1), (2, 3), (4, 3), (6, 2)]]
    assert fills == [RED, AMBER, AMBER, AMBER, None]


def test_the_xml_keeps_the_order_that_excel_demands():
    made = parts(annotated_bytes(small(), "sent", [error("A1:E4"), error("C3", "first")]))
    first, data = (ElementTree.fromstring(made[f"xl/worksheets/sheet{number}.xml"]) for number in (1, 2))
    tags = [child.tag.partition("}")[2] for child in first]
    assert (tags[0], tags[-2:]) == ("sheetPr", ["legacyDrawing", "tableParts"])
    assert [colour.attrib for colour in first.iterfind(".//{*}tabColor")] == [{"rgb": "FFC00000"}]
    cells = [cell.get("r") for cell in data.iterfind(".//{*}c")]
    assert cells == [*(f"{column}{row}" for row in "1234" for column in "ABCDE"), "B6"]
    shapes = [shape for name, xml in made.items() if name.endswith(".vml") for shape in re.findall(rb"_s\d+", xml)]
    assert len(set(shapes)) == len(shapes) == 4
    styles = ElementTree.fromstring(made["xl/styles.xml"])
    assert all(int(listing.get("count")) == len(listing) for listing in styles if "count" in listing.attrib)


def test_the_first_cell_says_where_to_look_and_holds_what_has_no_cell():
    faults = [error("B2"), error(None, None, "Macros."), error(None, "gone", "Deleted."), error("3:3"), error("F:G")]
    book = openpyxl.load_workbook(io.BytesIO(annotated_bytes(small(), "sent", faults)))
    contents = book["first"]["A1"].comment.text
    assert all(words in contents for words in ("data!B2: error X1", "Error X1: Macros.", "Error X1: Deleted."))
    assert book["data"]["A3"].comment and book["data"]["F1"].comment
    assert (book["data"].max_row, book["data"].max_column) == (6, 7)


@cache
def real_copy():
    return annotated_bytes(damaged(), "damaged.xlsx", faults_of(verified(damaged)))


def test_a_real_copy_keeps_its_charts_and_verifies_as_the_original_did():
    before, after = parts(damaged()), parts(real_copy())
    charts = [name for name in before if "chart" in name or "drawing" in name]
    assert charts and all(after[name] == before[name] for name in charts)
    assert verify_workbook(real_copy(), "damaged.xlsx").findings == verified(damaged).findings


@pytest.mark.libreoffice
def test_libreoffice_sees_the_mark_and_the_comment(tmp_path):
    (path := tmp_path / "copy.xlsx").write_bytes(real_copy())
    [saved] = libreoffice.recalculate([path], tmp_path / "out")
    name, *position = damaged_cell()
    sheet = read_workbook(saved).sheets[name]
    assert verified(damaged).findings[0].message in sheet.comments[*position]
    assert (sheet.style_at((*position,)).fill_colour, sheet.protected) == (RED, True)
