import re
from datetime import date, time, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from scripts.support.parts import Parts
from scripts.support.rewrite import as_1904, edit_part
from tests.support.paths import SAMPLES
from tests.xlsx.made import PLAIN, SHEET, data_sheet, refusal, with_parts, with_rows, written, zipped
from uombb.common.cells import CellError, Formula
from uombb.xlsx.read.workbook import read_workbook


def one_cell(cell):
    return with_rows(f'<row r="1"><c r="A1" {cell}</c></row>')


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("><v>3</v>", 3.0),
        ('t="n"><v> 1.5E-7 </v>', 1.5e-7),
        ('t="s"><v>0</v>', "text"),
        ('t="b"><v>0</v>', False),
        ('t="b"><v>true</v>', True),
        ('t="e"><v>#DIV/0!</v>', CellError("#DIV/0!")),
        ('t="str"><f>B1</f><v>30</v>', "30"),
        ('t="str"><f>B1</f><v></v>', ""),
        ('t="str"><f>B1</f><v/>', ""),
        ('t="inlineStr"><is><t xml:space="preserve"> &lt;0.05 µg </t></is>', " <0.05 µg "),
        ('t="inlineStr"><is><r><t>u</t></r><r><rPr/><t>Rw</t></r><rPh><t>no</t></rPh></is>', "uRw"),
        ('t="inlineStr"><is><t>a_x000D_b_x005F_x0041_ _xD83D__xDE00_</t></is>', "a\rb_x0041_ 😀"),
        ('t="inlineStr"><is><t>_xD83D_</t></is>', "\N{REPLACEMENT CHARACTER}"),
        ('t="d"><v>2000-01-01</v>', 36526.0),
        ('t="d"><v>2000-01-01T18:00:00Z</v>', 36526.75),
        ('t="d"><v>06:00:00</v>', 0.25),
    ],
)
def test_values(cell, expected):
    value = data_sheet(one_cell(cell)).grid.values[1, 1]
    assert (value, type(value)) == (expected, type(expected))


@pytest.mark.parametrize("cell", ["><f>B1</f>", "><f>B1</f><v/>", 't="str"><f>B1</f>', "><f>=B1</f><v></v>"])
def test_a_formula_without_a_saved_value_has_no_value(cell):
    grid = data_sheet(one_cell(cell)).grid
    assert (grid.formulas, grid.values) == ({(1, 1): Formula("B1", 1, 1)}, {})


def test_an_iso_date_is_counted_in_the_workbooks_own_system():
    assert data_sheet(as_1904(one_cell('t="d"><v>1904-01-03</v>'))).grid.values == {(1, 1): 2.0}


@pytest.mark.parametrize(
    "cell",
    [
        *(f"><v>{number}</v>" for number in ("1,5", "nan", "1e999", "1_0")),
        *(f't="s"><v>{index}</v>' for index in ("1", "-1", "x")),
        't="b"><v>2</v>',
        't="d"><v>2026-13-01</v>',
        't="unknown"><v>1</v>',
        '><f t="shared" si="0"/>',
        '/><c r="A1">',
    ],
)
def test_a_cell_that_makes_no_sense_is_named(cell):
    error = refusal(one_cell(cell))
    assert error.cause == "damaged"
    assert "in the sheet 'data', A1 " in error.message


@pytest.mark.parametrize(
    "rows",
    [
        *(f'<row><c r="{name}"/></row>' for name in ("A0", "XFE1", "A1048577", "1A", "7")),
        '<row r="0"/>',
        '<row><c s="9"/></row>',
        '<row><c s="-1"/></row>',
        '<row><c r="XFD1"/><c/></row>',
        '<row><c><f t="shared" ref="A1" si="0">1</f></c><c><f t="shared" ref="B1" si="0">2</f></c></row>',
        "</sheetData><sheetData><row><c><v>1</v></c></row>",
    ],
)
def test_impossible_rows_are_damage(rows):
    assert refusal(with_rows(rows)).cause == "damaged"


def test_cells_and_rows_without_names_follow_the_one_before():
    rows = '<row><c><v>1</v></c><c r="D1"><v>2</v></c><c><v>3</v></c></row>'
    rows += '<row r="11"/><row><c><v>4</v></c></row>'
    assert data_sheet(with_rows(rows)).grid.values == {(1, 1): 1, (1, 4): 2, (1, 5): 3, (12, 1): 4}


def test_a_cells_own_name_outranks_its_row():
    rows = '<row r="1"><c r="A1"><v>1</v></c><c r="A11"><v>2</v></c></row>'
    assert data_sheet(with_rows(rows)).grid.values == {(1, 1): 1, (11, 1): 2}


def test_shared_formulas_are_one_object_anchored_at_the_master():
    follower = '<c><f t="shared" si="4"/></c>'
    master = '<c><f t="shared" ref="A1:B2" si="4">C1*2</f></c>'
    rows = f"<row>{follower}{master}</row><row>{follower}<c><f>C2</f></c></row>"
    formulas = data_sheet(with_rows(rows)).grid.formulas
    assert formulas[1, 2] == Formula("C1*2", 1, 2)
    assert formulas[1, 1] is formulas[1, 2] is formulas[2, 1]
    assert formulas[2, 2] == Formula("C2", 2, 2)


def test_array_formulas_and_data_tables():
    rows = (
        '<row><c><f t="array" ref="A1:A2">D1:D2*2</f></c><c><f t="dataTable" ref="B1:C3" r1="E1"/></c></row>'
        '<row><c><f ca="1"/><v>4</v></c></row>'
    )
    sheet = data_sheet(with_rows(rows))
    assert [str(area) for area in sheet.array_formulas] == ["A1:A2", "B1:C3"]
    assert [formula.text for formula in sheet.grid.formulas.values()] == ["D1:D2*2", "TABLE(E1,)"]
    assert sheet.grid.values == {(2, 1): 4}


def test_a_long_sheet_is_read_whole_whatever_its_dimension_says():
    words = [f"word {n}" for n in range(1500)]
    content = written(lambda _, sheet: sheet.write_column("B1", words))
    content = edit_part(content, "data", lambda xml: xml.replace('ref="B1:B1500"', 'ref="A1"'))
    assert data_sheet(content).grid.values == {(n + 1, 2): word for n, word in enumerate(words)}


def prefixed(xml):
    return re.sub(r"<(/?)(\w)", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x=")


def test_namespace_prefixes():
    content = PLAIN
    for part in (SHEET, "xl/workbook.xml", "xl/styles.xml", "xl/sharedStrings.xml", "_rels/.rels"):
        content = edit_part(content, part, prefixed)
    assert data_sheet(content).grid.values == {(1, 1): "text"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_encodings(encoding):
    xml = Parts(one_cell('t="str"><v>µg</v>'))[SHEET].replace("UTF-8", encoding.removesuffix("-sig"))
    assert data_sheet(with_parts({SHEET: xml.encode(encoding)})).grid.values == {(1, 1): "µg"}


def test_parts_are_found_however_their_names_are_spelt():
    content = edit_part(
        PLAIN, "xl/_rels/workbook.xml.rels", lambda xml: xml.replace('"worksheets/', '"/xl/./work%73heets/')
    )
    members = {name.upper().replace("/", "\\"): data for name, data in Parts(content).members.items()}
    assert data_sheet(zipped(members)).grid.values == {(1, 1): "text"}


def as_openpyxl_reads(cell, epoch):
    if cell.data_type == "e":
        return CellError(cell.value)
    if isinstance(cell.value, date | time | timedelta):
        return pytest.approx(to_excel(cell.value, epoch), abs=1e-7)
    return cell.value


@pytest.mark.samples
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_files_from_five_programs_read_as_openpyxl_reads_them():
    programs = ("excel", "google", "libreoffice", "numbers", "date_1904")
    paths = [path for path in (SAMPLES / "office").iterdir() if path.name.startswith(programs)]
    assert len(paths) >= 16
    for path in paths:
        ours, saved = read_workbook(path), openpyxl.load_workbook(path, data_only=True)
        assert list(ours.sheets) == saved.sheetnames
        assert ours.date1904 == (saved.epoch.year == 1904)
        for theirs in openpyxl.load_workbook(path).worksheets:
            sheet = ours.sheets[theirs.title]
            cells = {(cell.row, cell.column): cell for row in saved[theirs.title].rows for cell in row}
            held = {at: cell for at, cell in cells.items() if cell.value not in (None, "")}
            values = {at: value for at, value in sheet.grid.values.items() if value != ""}
            assert values == {at: as_openpyxl_reads(cell, saved.epoch) for at, cell in held.items()}, path
            assert set(sheet.grid.formulas) == {at for at in cells if theirs.cell(*at).data_type == "f"}
            for formula in sheet.grid.formulas.values():
                text = theirs.cell(formula.row, formula.column).value
                assert f"={formula.text}" == getattr(text, "text", text)
            assert all(sheet.style_at(at).locked == cell.protection.locked for at, cell in held.items())


@pytest.mark.samples
def test_strict_ooxml_from_excel():
    sheet = read_workbook(SAMPLES / "office" / "strict_SimpleStrict.xlsx").sheets["Sheet Number 2"]
    assert sheet.grid.values[4, 1] == (date(1990, 1, 1) - date(1899, 12, 30)).days
    assert sheet.style_at((4, 1)).is_date
    assert (sheet.grid.formulas[7, 1].text, sheet.grid.values[7, 1]) == ("SUM(A3:D3)", 10)


def test_a_row_that_was_met_before_takes_its_text_from_the_workbook_that_it_is_in():
    row = '<row r="1"><c r="A1" t="s"><v>0</v></c></row>'
    first = data_sheet(with_rows(row))
    first.grid.values[1, 1] = "changed by a caller"
    other = written(lambda _, sheet: sheet.write("A1", "other"))
    assert data_sheet(with_rows(row, content=other)).grid.values == {(1, 1): "other"}
    assert data_sheet(with_rows(row)).grid.values == {(1, 1): "text"}


def test_a_row_within_a_comment_is_not_read_although_it_was_met_before():
    rows = [f'<row r="{number}"><c r="A{number}"><v>{number}</v></c></row>' for number in (1, 2, 3)]
    assert len(data_sheet(with_rows("".join(rows))).grid.values) == 3
    assert data_sheet(with_rows("{}<!--</row>{}-->{}".format(*rows))).grid.values == {(1, 1): 1, (3, 1): 3}


def test_a_cell_in_a_shared_group_has_the_masters_formula_whatever_its_own_text():
    cells = '<c r="A1"><f t="shared" ref="A1:B1" si="0">1</f></c><c r="B1"><f t="shared" si="0">2</f></c>'
    assert data_sheet(with_rows(f'<row r="1">{cells}</row>')).grid.formulas[1, 2].text == "1"


@pytest.mark.parametrize(
    ("cell", "name"), [('vm="1"><v>1</v>', "vm"), ("><v>1</v><v>2</v>", "v"), ('><f bx="1">1</f>', "bx")]
)
def test_markup_in_a_cell_that_is_not_known_is_listed(cell, name):
    assert data_sheet(one_cell(cell)).odd_cells == {(1, 1): name}
