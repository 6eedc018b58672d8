"""The rules that every workbook keeps, checked on its layout and on the template as it is shipped."""

import re
import zipfile
from functools import cache

import openpyxl
import pytest

from tests.support.paths import ROOT
from uombb.catalogue.kinds import KINDS, examples_of, template_for
from uombb.catalogue.templates import find_template
from uombb.common.cells import CellError
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.generation.expected_values import reference_values
from uombb.model.template import Stamp
from uombb.xlsx.read.workbook import read_workbook

pytestmark = pytest.mark.parametrize("kind", KINDS)


def shipped(kind):
    return ROOT / "templates" / f"uombb-{kind}.xlsx"


@cache
def opened(kind):
    return openpyxl.load_workbook(shipped(kind))


def template_shipped(kind):
    """It is of the revision in force, which need not be the tests' own."""
    return find_template(Stamp.parse(opened(kind).properties.subject))


@pytest.mark.slow
def test_formulas_are_locked_and_coloured(kind):
    formulas = [cell for sheet in opened(kind) for cell in sheet._cells.values() if cell.data_type == "f"]
    one_of_each_style = {cell.style_id: cell for cell in formulas}.values()
    assert formulas
    assert [cell for cell in one_of_each_style if not cell.protection.locked] == []
    assert [cell for cell in one_of_each_style if cell.fill.fgColor.rgb in ("FFFFFFFF", "00000000")] == []
    # LibreOffice 7.4 can crash as it gives a General formula another cell's format.
    assert [cell for cell in one_of_each_style if cell.number_format == "General"] == []


@pytest.mark.slow
def test_inputs_are_unlocked_white_prompted_and_named(kind):
    book, layout = opened(kind), template_shipped(kind).layout
    for placed in layout.inputs.values():
        cell = book[placed.sheet].cell(placed.row + placed.rows - 1, placed.column)
        assert (cell.protection.locked, cell.fill.fgColor.rgb, cell.value) == (False, "FFFFFFFF", None)
        rules = [rule for rule in book[placed.sheet].data_validations.dataValidation if cell.coordinate in rule.sqref]
        assert [rule.prompt for rule in rules] == [placed.input.prompt]
    assert set(book.defined_names) == set(layout.names)
    assert len(layout.names) == len(layout.inputs)


@pytest.mark.slow
def test_sheets_are_protected_visible_and_printed_on_a4(kind):
    for sheet in opened(kind):
        assert (sheet.protection.sheet, sheet.protection.formatColumns) == (True, False)
        assert (sheet.sheet_state, sheet.page_setup.paperSize) == ("visible", 9)
        assert not any(line.hidden for line in (*sheet.row_dimensions.values(), *sheet.column_dimensions.values()))
        assert str(template_shipped(kind).stamp) in sheet.oddFooter.left.text
        assert sheet.sheet_format.customHeight, "Rows must not resize themselves."
    assert not [name for name in zipfile.ZipFile(shipped(kind)).namelist() if "vba" in name or "external" in name]


@pytest.mark.slow
def test_any_input_is_at_most_two_clicks_from_the_start_with_a_link_back(kind):
    book, layout = opened(kind), template_shipped(kind).layout
    links = {
        (sheet.title, cell.row): place_of(cell.hyperlink.location)
        for sheet in book
        for cell in sorted(sheet._cells.values(), key=lambda cell: -cell.column)
        if getattr(cell, "hyperlink", None)
    }
    one_click = {target for (sheet, _), target in links.items() if sheet == "start"}
    blocks = [block.area for block in layout.blocks if block.area and (block.sheet, block.area.top) in one_click]

    def in_a_linked_block(sheet, row):
        return any(area.sheet == sheet and area.top <= row <= area.bottom for area in blocks)

    reached = one_click | {target for origin, target in links.items() if in_a_linked_block(*origin)}
    for placed in layout.inputs.values():
        assert in_a_linked_block(placed.sheet, placed.row) or (placed.sheet, placed.row) in reached, placed.key
    for sheet in layout.sheets:
        in_view = [links.get((sheet.name, row), ("",))[0] for row in range(1, sheet.frozen_rows + 1)]
        assert "start" in in_view, sheet.name


def place_of(location):
    sheet, row = re.match(r"'?(.+?)'?!\$[A-Z]+\$(\d+)", location).groups()
    return sheet, int(row)


@pytest.mark.slow
def test_every_formula_has_a_saved_value_and_none_is_an_error(kind):
    for sheet in read_workbook(shipped(kind)).sheets.values():
        assert sheet.grid.formulas.keys() <= sheet.grid.values.keys()
        assert [value for value in sheet.grid.values.values() if isinstance(value, CellError)] == []


def test_lists_have_even_rows_no_merged_column_and_a_heading_in_view(kind):
    layout = template_for(kind).layout
    sheets = {sheet.name: sheet for sheet in layout.sheets}
    for table in layout.tables:
        columns = [layout.field(f"{table.key}.{column}") for column in table.columns]
        if any(column.input for column in columns):
            sheet, area = sheets[table.area.sheet], table.area
            assert {column.width for column in columns} == {1}, table.key
            assert len({sheet.heights.get(row) for row in range(area.top, area.bottom + 1)}) == 1, table.key
            assert table.capacity <= 15 or area.top == sheet.frozen_rows + 2, table.key


def test_no_formula_takes_column_0_for_a_whole_row(kind):
    formulas = (placed.formula for placed in template_for(kind).layout.cells)
    assert [formula for formula in formulas if re.search(r"INDEX\([^()]*,0\)", formula)] == []


def test_no_words_are_left_waiting_for_a_figure(kind):
    template = template_for(kind)
    words = [value for grid in template.blank.values() for value in grid.values.values() if isinstance(value, str)]
    assert [text for text in words if "[rules." in text] == []


def test_no_two_cells_overlap(kind):
    taken = [
        (placed.sheet, row, column)
        for placed in template_for(kind).layout.cells
        for row in range(placed.row, placed.row + placed.rows + placed.height - 1)
        for column in range(placed.column, placed.column + placed.width)
    ]
    assert len(taken) == len(set(taken))


def test_the_reference_gives_every_number_and_verdict(kind):
    """A page to hand over only repeats other cells, so it needs nothing more."""
    layout = template_for(kind).layout
    summaries = {sheet.name for sheet in layout.sheets if sheet.one_page}
    figures = [runs[0] for runs in layout.fields.values() if runs[0].formula and runs[0].shows != "prose"]
    assert all(re.fullmatch(r"\w+!\$?[A-Z]+\$?\d+", each.formula) for each in figures if each.sheet in summaries)
    given = {key for key in reference_values(template_for(kind), {}) if layout.field(key).shows != "prose"}
    assert given == {each.key for each in figures if each.sheet not in summaries}


def test_examples_survive_the_data_document(kind):
    for example in examples_of(kind):
        template, inputs = parse_document(example.data, example.name)
        assert parse_document(to_document(template, inputs), example.name) == (template, inputs)
