"""Each rewriting changes what it says, as the reader and other programs see it, and nothing else."""

import io
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from scripts.support import rewrite
from scripts.support.parts import Parts
from tests.xlsx.made import SHEET, data_sheet, written
from uombb.common import libreoffice
from uombb.common.cells import CellError, Formula
from uombb.xlsx.read.workbook import read_workbook


def fill(book, sheet):
    sheet.set_column("A:D", 12)
    sheet.write_column("A1", [1, 2, 4])
    for row, number in enumerate([1, 2, 4], 1):
        sheet.write_formula(f"B{row}", f'=IF(A{row}<9,A{row}/3*$A$1,"A1")', None, number / 3)
    sheet.write_formula("A5", "=SUM(A1:A3)", None, 7)
    sheet.write_formula("B5", "=SUM(B1:B3)", book.add_format({"num_format": "0.0", "locked": False}), 7 / 3)
    sheet.write_datetime("D1", datetime(2026, 1, 2, 12), book.add_format({"num_format": "yyyy-mm-dd"}))
    sheet.write("D2", "Lead & <zinc>")
    sheet.protect()
    book.define_name("in_first", "=data!$A$1")


BOOK = written(fill)
GRID = data_sheet(BOOK).grid
DIALECTS = ["as_excel", "as_google", "as_strict", "as_1904", "as_xlsm", "through_openpyxl"]


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))["data"]


def contents(content):
    return {cell.coordinate: cell.value for row in opened(content).rows for cell in row if cell.value is not None}


@pytest.mark.parametrize("cell", ["B1", "B2", "D2", "C2", "A4", "F9"])
def test_a_formula_is_set_and_the_rest_stays_even_among_shared_formulas(cell):
    changed = rewrite.set_formula(rewrite.as_excel(BOOK), "data", cell, '=A1&"<"')
    assert contents(changed) == contents(BOOK) | {cell: '=A1&"<"'}
    assert data_sheet(changed).grid.values == GRID.values


@pytest.mark.parametrize("value", [0.1 + 0.2, " <0.05", "", True, CellError("#N/A")])
def test_values_and_saved_values(value):
    constant = data_sheet(rewrite.set_value(BOOK, "data", "B2", value)).grid
    saved = data_sheet(rewrite.set_saved_value(BOOK, "data", "B2", value)).grid
    assert constant.values == saved.values == GRID.values | {(2, 2): value}
    assert GRID.formulas.keys() - constant.formulas.keys() == {(2, 2)}
    assert saved.formulas == GRID.formulas


def test_clearing_keeps_the_style():
    cell = opened(rewrite.clear_cell(BOOK, "data", "B5"))["B5"]
    assert (cell.value, cell.number_format) == (None, "0.0")


def test_a_number_format_changes_for_one_cell():
    changed = rewrite.set_number_format(BOOK, "data", "B5", '"<17.3"')
    before, after = data_sheet(BOOK), data_sheet(changed)
    assert opened(changed)["B5"].number_format == '"<17.3"'
    assert after.style_at((5, 2)) == before.style_at((5, 2))._replace(number_format='"<17.3"')
    assert [at for at in after.cell_styles if after.style_at(at) != before.style_at(at)] == [(5, 2)]
    assert after.grid == GRID


def test_hiding():
    changed = rewrite.hide_row(rewrite.hide_row(BOOK, "data", 2), "data", 4)
    sheet = data_sheet(rewrite.hide_column(rewrite.hide_column(changed, "data", "B"), "data", 9))
    assert (sheet.hidden_rows, sheet.hidden_columns, sheet.grid) == ({2, 4}, {2, 9}, GRID)
    assert sheet.column_width(1) == sheet.column_width(3) > 12


def test_calculation_settings():
    book = read_workbook(rewrite.set_calculation(BOOK, calcMode="manual", fullPrecision="0", iterate="1"))
    assert (book.calculation_mode, book.precision_as_displayed, book.iteration) == ("manual", True, True)


def test_names():
    moved = rewrite.set_defined_name(BOOK, "in_first", "data!$A$2")
    book = read_workbook(rewrite.set_defined_name(moved, "in_first", "3", sheet="data"))
    assert (book.defined_names, book.sheet_names) == ({"in_first": "data!$A$2"}, {"data": {"in_first": "3"}})
    assert read_workbook(rewrite.set_defined_name(BOOK, "in_first", None)).defined_names == {}


def test_an_edit_that_cannot_be_made_is_an_error():
    with pytest.raises(LookupError, match="changed nothing"):
        rewrite.edit_part(BOOK, "data", str)
    with pytest.raises(LookupError, match="holds no formula"):
        rewrite.set_saved_value(BOOK, "data", "A1", 2)


def test_excel_shares_formulas_down_and_across():
    changed = rewrite.as_excel(BOOK)
    formulas = data_sheet(changed).grid.formulas
    assert formulas[3, 2] is formulas[1, 2]
    assert formulas[5, 2] == Formula("SUM(A1:A3)", 5, 1)
    assert contents(changed) == contents(BOOK)


def test_google_keeps_ten_digits_and_no_protection():
    changed = rewrite.as_google(BOOK)
    sheet = data_sheet(changed)
    assert (sheet.grid.values[1, 2], sheet.protected) == (0.3333333333, False)
    assert read_workbook(changed).application is None
    assert "dimension" not in Parts(changed)[SHEET]


def test_strict_reads_the_same():
    changed = rewrite.as_strict(BOOK)
    assert "<v>2026-01-02T12:00:00</v>" in Parts(changed)[SHEET]
    assert "spreadsheetml/2006" not in Parts(changed)[SHEET]
    assert replace(read_workbook(changed), sha256="", settings={}) == replace(
        read_workbook(BOOK), sha256="", settings={}
    )


def test_1904_means_the_same_days():
    changed = rewrite.as_1904(BOOK)
    assert contents(changed) == contents(BOOK)
    assert read_workbook(changed).date1904
    assert data_sheet(changed).grid.values == GRID.values | {(1, 4): 46024.5 - 1462}


@pytest.mark.parametrize("macros", [True, False])
def test_xlsm(macros):
    book = read_workbook(rewrite.as_xlsm(BOOK, macros=macros))
    assert (book.has_macros, book.sheets["data"].grid) == (macros, GRID)


def test_openpyxl_keeps_no_saved_values():
    grid = data_sheet(rewrite.through_openpyxl(BOOK)).grid
    assert grid.formulas == GRID.formulas
    assert grid.values.keys() == GRID.values.keys() - GRID.formulas.keys()


@pytest.mark.libreoffice
def test_libreoffice_finds_the_same_workbook_in_every_dialect(tmp_path):
    paths = [tmp_path / f"{name}.{'xlsm' if name == 'as_xlsm' else 'xlsx'}" for name in DIALECTS]
    for path in paths:
        path.write_bytes(getattr(rewrite, path.stem)(rewrite.set_value(BOOK, "data", "A3", 6)))
    for path in libreoffice.recalculate(paths, tmp_path / "out"):
        sheet = openpyxl.load_workbook(path, data_only=True)["data"]
        assert (sheet["B5"].value, sheet["D1"].value) == (3, datetime(2026, 1, 2, 12)), path.name
        ours = data_sheet(path)
        assert ours.protected == (path.stem != "as_google")
        assert (ours.grid.values[5, 2], ours.style_at((5, 2)).locked) == (3, False)
