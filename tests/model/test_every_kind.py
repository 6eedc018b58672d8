"""The rules that every workbook keeps, checked on the file with openpyxl."""

import io
import zipfile
from functools import cache

import openpyxl
import pytest

from tests.support.workbooks import error_values
from uombb.catalogue.kinds import KINDS, examples_of, template_for
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.generation.expected_values import formula_values, reference_values
from uombb.generation.filling import workbook_bytes
from uombb.xlsx.read.workbook import read_workbook

pytestmark = pytest.mark.parametrize("kind", KINDS)


@cache
def blank(kind):
    return workbook_bytes(template_for(kind), {})


@cache
def opened(kind):
    return openpyxl.load_workbook(io.BytesIO(blank(kind)))


def cells(kind):
    return [cell for sheet in opened(kind) for cell in sheet._cells.values()]


def test_formulas_are_locked_and_coloured(kind):
    formulas = [cell for cell in cells(kind) if cell.data_type == "f"]
    assert formulas
    assert [cell for cell in formulas if not cell.protection.locked] == []
    assert [cell for cell in formulas if cell.fill.fgColor.rgb in ("FFFFFFFF", "00000000")] == []


def test_inputs_are_unlocked_white_prompted_and_named(kind):
    book, layout = opened(kind), template_for(kind).layout
    for placed in layout.inputs.values():
        cell = book[placed.sheet].cell(placed.row + placed.rows - 1, placed.column)
        assert (cell.protection.locked, cell.fill.fgColor.rgb, cell.value) == (False, "FFFFFFFF", None)
        rules = [rule for rule in book[placed.sheet].data_validations.dataValidation if cell.coordinate in rule.sqref]
        assert [rule.prompt for rule in rules] == [placed.input.prompt]
    assert set(book.defined_names) == set(layout.names)
    assert len(layout.names) == len(layout.inputs)


def test_sheets_are_protected_visible_and_printed_on_a4(kind):
    for sheet in opened(kind):
        assert (sheet.protection.sheet, sheet.protection.formatColumns) == (True, False)
        assert (sheet.sheet_state, sheet.page_setup.paperSize) == ("visible", 9)
        assert not any(line.hidden for line in (*sheet.row_dimensions.values(), *sheet.column_dimensions.values()))
        assert str(template_for(kind).stamp) in sheet.oddFooter.left.text


def test_every_formula_has_a_saved_value_and_none_is_an_error(kind):
    sheets = read_workbook(blank(kind)).sheets
    assert all(sheet.grid.formulas.keys() <= sheet.grid.values.keys() for sheet in sheets.values())
    assert error_values(formula_values(template_for(kind), {})) == []


def test_no_two_cells_overlap(kind):
    taken = [
        (placed.sheet, row, column)
        for placed in template_for(kind).layout.cells
        for row in range(placed.row, placed.row + placed.rows + placed.height - 1)
        for column in range(placed.column, placed.column + placed.width)
    ]
    assert len(taken) == len(set(taken))


def test_the_reference_accounts_for_every_number_and_verdict(kind):
    template = template_for(kind)
    calculated_fields = {key for key, runs in template.layout.fields.items() if runs[0].formula}
    prose = {key for key in calculated_fields if template.layout.field(key).shows == "prose"}
    assert set(reference_values(template, {})) - prose == calculated_fields - prose


def test_the_same_definitions_give_the_same_bytes(kind):
    assert workbook_bytes(template_for(kind), {}) == blank(kind)
    assert not [
        name for name in zipfile.ZipFile(io.BytesIO(blank(kind))).namelist() if "vba" in name or "external" in name
    ]


def test_examples_survive_the_data_document(kind):
    for example in examples_of(kind):
        template, inputs = parse_document(example.data, example.name)
        assert parse_document(to_document(template, inputs), example.name) == (template, inputs)
