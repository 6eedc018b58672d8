"""Styles, sizes, drawings and the settings of a workbook."""

import hashlib
import io
import re
import subprocess
import sys

import pytest

from scripts.support.rewrite import edit_part
from tests.xlsx.made import PLAIN, data_sheet, refusal, with_parts, with_rows, written
from uombb.xlsx.read.workbook import read_workbook

LINKS = "xl/_rels/workbook.xml.rels"
# All that XlsxWriter reads of a picture: a PNG header for 100 by 50 pixels.
PICTURE = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x64\0\0\0\x32" + bytes(9) + b"\0\0\0\0IEND" + bytes(4)


def styled(**properties):
    return written(lambda book, sheet: sheet.write("A1", 1, book.add_format(properties)))


@pytest.mark.parametrize(
    ("code", "is_date", "is_percent"),
    [
        ("0.00E+00", False, False),
        ("0.0%", False, True),
        ('0.0" %"', False, False),
        (r"0.0\%", False, False),
        ("0.0_%", False, False),
        ('0.00" mg/l; dry"', False, False),
        ("[Red]0.0;[Magenta]-0.0", False, False),
        ("yyyy-mm-dd", True, False),
        ("[$-809]d mmm yyyy;@", True, False),
        ("[h]", True, False),
    ],
)
def test_number_formats(code, is_date, is_percent):
    style = data_sheet(styled(num_format=code)).style_at((1, 1))
    assert (style.number_format, style.is_date, style.is_percent) == (code, is_date, is_percent)


@pytest.mark.parametrize("built_in", [14, 22, 31, 57])
def test_built_in_date_formats(built_in):
    content = edit_part(styled(num_format=14), "xl/styles.xml", lambda xml: xml.replace('"14"', f' "{built_in}"'))
    assert data_sheet(content).style_at((1, 1)).is_date


def test_protection_and_colours_of_a_cell():
    content = styled(locked=False, hidden=True, font_color="#123456", bg_color="#FFEEDD")
    assert data_sheet(content).style_at((1, 1))[:7] == ("General", False, True, False, False, "123456", "FFEEDD")


@pytest.mark.parametrize(
    ("colour", "expected"),
    [
        ('theme="0"', "FFFFFF"),
        ('theme="4"', "4F81BD"),
        ('theme="0" tint="-0.14999847407452621"', "D9D9D9"),  # Excel's "White, Darker 15%".
        ('indexed="10"', "FF0000"),
        ('indexed="64"', None),
        ('auto="1"', None),
    ],
)
def test_colours_by_theme_and_palette(colour, expected):
    content = styled(font_color="#123456")
    content = edit_part(content, "xl/styles.xml", lambda xml: xml.replace('rgb="FF123456"', colour))
    assert data_sheet(content).style_at((1, 1)).font_colour == expected


def test_a_cell_that_is_not_listed_has_the_style_of_its_row_or_column():
    def fill(book, sheet):
        sheet.set_column("B:C", None, book.add_format({"num_format": "0.0"}))
        sheet.set_row(4, None, book.add_format({"num_format": "0.000"}))
        sheet.write("B2", 1, book.add_format({"num_format": "0%"}))

    sheet = data_sheet(written(fill))
    formats = [sheet.style_at(at).number_format for at in [(2, 2), (9, 3), (5, 3), (9, 4), (9, 1)]]
    assert formats == ["0%", "0.0", "0.000", "General", "General"]


def test_rows_and_columns_that_cannot_be_seen():
    columns = '<col min="2" max="3" width="9" hidden="true"/><col min="5" max="5" width="0"/>'
    rows = '<row r="1" hidden="false"/><row r="2" ht="20" hidden="1"/><row r="3" ht="0.1"/><row r="4" ht="6"/>'
    sheet = data_sheet(with_rows(rows, f'<cols>{columns}<col min="6" max="6" width="1.5"/></cols>'))
    assert (sheet.hidden_rows, sheet.hidden_columns) == ({2, 3}, {2, 3, 5})
    assert (sheet.row_height(4), sheet.column_width(6)) == (6, 1.5)


def test_rows_and_columns_hidden_by_their_default_size():
    defaults = '<sheetFormatPr defaultColWidth="0" defaultRowHeight="0" customHeight="1"/>'
    sheet = data_sheet(with_rows('<row ht="15"/><row/>', f'{defaults}<cols><col min="1" max="2" width="9"/></cols>'))
    assert (sheet.hidden_rows, sheet.hidden_columns) == ({2}, set(range(3, 16385)))


def test_conditional_formats():
    def fill(book, sheet):
        disguise = book.add_format({"num_format": '"17.3"', "font_color": "#FFFFFF", "bg_color": "#FFEEDD"})
        rule = {"type": "cell", "criteria": "between", "minimum": 1, "maximum": "$C$1", "format": disguise}
        sheet.conditional_format("A1:A3", rule | {"multi_range": "A1:A3 D4"})
        sheet.conditional_format("B1", {"type": "icon_set", "icon_style": "3_arrows", "icons_only": True})

    extension = (
        '<extLst><ext xmlns:n="urn:new"><n:conditionalFormattings><n:conditionalFormatting>'
        '<n:cfRule type="expression"><n:f>other!A1</n:f><n:dxf><numFmt formatCode=";;;"/></n:dxf></n:cfRule>'
        "<n:sqref>E:E</n:sqref></n:conditionalFormatting></n:conditionalFormattings></ext></extLst></worksheet>"
    )
    content = edit_part(written(fill), "data", lambda xml: xml.replace("</worksheet>", extension))
    rules = data_sheet(content).conditional_formats
    assert [[str(area) for area in rule.areas] for rule in rules] == [
        ["A1:A3", "D4"],
        ["B1"],
        ["E1:E1048576"],
    ]
    assert rules[0][1:8] == ("cellIs", "between", ("1", "$C$1"), '"17.3"', "FFFFFF", "FFEEDD", False)
    assert rules[1].hides_value
    assert (rules[2].formulas, rules[2].number_format) == (("other!A1",), ";;;")


def decorate(book, sheet):
    """Cells are 64 by 20 pixels."""
    sheet.insert_image("B2", "a.png", {"image_data": io.BytesIO(PICTURE)})
    sheet.insert_textbox("E5", "17.3", {"width": 64, "height": 20})
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=data!$A$1:$A$3"})
    sheet.insert_chart("H1", chart)
    sheet.write_comment("C9", "Rerun on Monday")
    sheet.merge_range("A20:C21", "title")


def test_drawings_comments_and_merged_cells():
    sheet = data_sheet(written(decorate))
    assert [(item.kind, str(item.area)) for item in sheet.drawings] == [("picture", "B2:C4"), ("shape", "E5")]
    assert [str(chart.area) for chart in sheet.charts] == ["H1:O15"]
    assert sheet.comments == {(9, 3): "Rerun on Monday"}
    assert [str(area) for area in sheet.merged] == ["A20:C21"]
    assert [sheet.merged[0].covers(at) for at in [(21, 3), (22, 3), (20, 4)]] == [True, False, False]


@pytest.mark.parametrize(
    ("anchor", "replaced", "place"),
    [
        ("oneCell", "<xdr:to>.*?</xdr:to>", ""),
        ("absolute", "<xdr:from>.*?</xdr:to>", '<xdr:pos x="609600" y="15pt"/>'),
    ],
)
def test_a_drawing_placed_by_its_size(anchor, replaced, place):
    def by_size(xml):
        return re.sub(replaced, f'{place}<xdr:ext cx="952500" cy="476250"/>', xml).replace("twoCell", anchor)

    content = edit_part(written(decorate), "xl/drawings/drawing1.xml", by_size)
    assert str(data_sheet(content).drawings[0].area) == "B2:C4"


def test_an_ordinary_workbook(tmp_path):
    (tmp_path / "lead.csv").write_bytes(PLAIN)
    book = read_workbook(tmp_path / "lead.csv")
    assert book.sha256 == hashlib.sha256(PLAIN).hexdigest()
    assert (book.calculation_mode, book.application, book.external_links) == ("auto", "Microsoft Excel", ())
    assert not any([book.precision_as_displayed, book.iteration, book.date1904, book.has_macros])
    assert not any([book.structure_protected, book.sheets["data"].protected])


def test_sheets_and_names():
    def fill(book, sheet):
        sheet.protect()
        book.add_worksheet("it's & more").hide()
        book.add_worksheet("away").very_hidden()
        book.define_name("in_k", "=data!$A$1")
        book.define_name("away!in_k", "=2")

    locked = '<workbookProtection lockStructure="1"/><bookViews>'
    book = read_workbook(edit_part(written(fill), "xl/workbook.xml", lambda xml: xml.replace("<bookViews>", locked)))
    assert [(name, sheet.visibility, sheet.protected) for name, sheet in book.sheets.items()] == [
        ("data", "visible", True),
        ("it's & more", "hidden", False),
        ("away", "veryHidden", False),
    ]
    assert book.defined_names == {"in_k": "data!$A$1"}
    assert book.sheet_names == {"data": {}, "it's & more": {}, "away": {"in_k": "2"}}
    assert book.structure_protected


def test_a_name_with_two_meanings_is_damage():
    names = '<definedName name="k">1</definedName><definedName name="K">2</definedName>'
    listed = f"</sheets><definedNames>{names}</definedNames>"
    content = edit_part(PLAIN, "xl/workbook.xml", lambda xml: xml.replace("</sheets>", listed))
    assert "two meanings" in refusal(content).message


def test_an_excel_4_macro_sheet_counts_as_macros():
    content = edit_part(PLAIN, "data", lambda xml: xml.replace("worksheet", "macrosheet"))
    content = edit_part(content, LINKS, lambda xml: xml.replace('/worksheet"', '/xlMacrosheet"'))
    assert read_workbook(content).has_macros


def test_external_links_are_listed():
    link = '<Relationship Id="out" Type="x/externalLink" Target="links/one.xml"/></Relationships>'
    reference = '</sheets><externalReferences><externalReference r:id="out"/></externalReferences>'
    address = b'<Relationships><Relationship Id="a" Type="x" Target="Old%20QC.xlsx" TargetMode="External"/>'
    content = edit_part(PLAIN, LINKS, lambda xml: xml.replace("</Relationships>", link))
    content = edit_part(content, "xl/workbook.xml", lambda xml: xml.replace("</sheets>", reference))
    parts = {
        "xl/links/one.xml": b"<externalLink/>",
        "xl/links/_rels/one.xml.rels": address + b"</Relationships>",
    }
    assert read_workbook(with_parts(parts, content)).external_links == ("Old QC.xlsx",)


def test_importing_the_reader_loads_no_heavy_library():
    code = "import sys, uombb.xlsx.read.workbook; print(*{'numpy', 'openpyxl', 'xlsxwriter'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""
