"""Rows, columns and sheets moved by a script, which adjusts no formula."""

import random
from dataclasses import replace

import pytest

from tests.verification.books import cod, errors, first_copper, kinds, only_error
from uombb.common.cells import Grid, column_letters
from uombb.verification.match.matched import match_template, open_workbook
from uombb.verification.match.shifts import Axis, Shift, find_axis
from uombb.verification.workbook import verify_workbook

RESULT = "LCS.results.deviation_pct"


def moved(book, name, *, row=None, column=None, by=1, within=None):
    """The workbook as read after openpyxl's insert or delete, which is slow to run."""

    def move(cells):
        way, start = (0, row) if row else (1, column)
        found = {}
        for at, cell in cells.items():
            if at[way] < start or (within and at[1] not in within):
                found[at] = cell
            elif at[way] >= start - by:
                found[(at[0] + by, at[1]) if row else (at[0], at[1] + by)] = cell
        return found

    sheet = book.workbook.sheets[name]
    formulas = {at: formula._replace(row=at[0], column=at[1]) for at, formula in move(sheet.grid.formulas).items()}
    return book.with_sheet(name, grid=Grid(move(sheet.grid.values), formulas), cell_styles=move(sheet.cell_styles))


@pytest.mark.parametrize(("sheet", "row", "by"), [("start", 1, 1), ("start", 17, 2), ("laboratory QC", 6, 1),
                                                  ("laboratory QC", 7, 1), ("laboratory QC", 12, 3),
                                                  ("laboratory QC", 266, 1), ("components", 25, 1)])  # fmt: skip
def test_inserted_rows_are_one_error_and_lose_no_input(sheet, row, by):
    book = first_copper()
    workbook = moved(book, sheet, row=row, by=by)
    found = only_error(book.faults(workbook), "lines-inserted")
    assert (found.sheet, found.cell) == (sheet, f"{row}:{row + by - 1}")
    assert match_template(workbook).inputs == book.inputs


@pytest.mark.parametrize(
    ("sheet", "column"), [("start", 1), ("start", 6), ("laboratory QC", 14), ("laboratory QC", 36)]
)
def test_an_inserted_column_is_one_error_and_loses_no_input(sheet, column):
    book = first_copper()
    workbook = moved(book, sheet, column=column)
    found = only_error(book.faults(workbook), "lines-inserted")
    assert (found.sheet, found.cell) == (sheet, f"{column_letters(column)}:{column_letters(column)}")
    assert match_template(workbook).inputs == book.inputs


def test_a_deleted_row_is_one_error_that_names_the_lists_it_cut():
    book = first_copper()
    cell = book.at(RESULT, 4)
    workbook = moved(book, cell.sheet, row=cell.row, by=-1)
    found = only_error(book.faults(workbook), "lines-deleted", cell)
    assert "is lost: 1 row of" in found.message
    assert all(table.title in found.message for table in book.layout.tables if table.area.sheet == cell.sheet)
    entries = book.inputs[RESULT]
    assert match_template(workbook).inputs[RESULT] == [*entries[:4], None, *entries[5:]]


def test_the_unused_end_of_a_list_deleted_is_one_error():
    book = first_copper()
    cell = book.at(RESULT, 199)
    workbook = moved(book, cell.sheet, row=cell.row, by=-61)
    found = only_error(book.faults(workbook), "lines-deleted")
    assert found.cell == f"{cell.row}:{cell.row + 60}"
    assert "nothing suggests that any was lost" in found.message
    assert "is lost" not in found.message


def test_the_last_lists_of_a_sheet_deleted_are_named_by_their_own_columns():
    book = first_copper()
    *_, first, last = sorted(
        (each.area for each in book.layout.tables if each.area.sheet == "laboratory QC"), key=lambda area: area.left
    )
    workbook = moved(book, first.sheet, column=first.left, by=first.left - last.right - 1)
    found = only_error(book.faults(workbook), "lines-deleted")
    assert found.cell == f"{column_letters(first.left)}:{column_letters(last.right)}"


@pytest.mark.parametrize(("by", "code"), [(2, "lines-inserted"), (-1, "lines-deleted")])
def test_rows_moved_in_the_current_layout_are_one_error(by, code):
    book = cod()
    cell = book.at(book.layout.checks[0].key)
    only_error(book.faults(moved(book, cell.sheet, row=cell.row, by=by)), code, cell)


def test_a_deleted_column_is_one_error():
    book = first_copper()
    cell = book.at("LCS.results.excluded")
    workbook = moved(book, cell.sheet, column=cell.column, by=-1)
    only_error(book.faults(workbook), "lines-deleted", cell)
    assert match_template(workbook).inputs == book.inputs


def test_cells_inserted_in_one_list_move_no_other():
    book = first_copper()
    area = next(table.area for table in book.layout.tables if table.key == "LCS.results")
    workbook = moved(book, area.sheet, row=10, within=range(area.left, area.right + 1))
    assert only_error(book.faults(workbook), "lines-inserted").cell == replace(area, top=10, bottom=10).cells
    assert match_template(workbook).inputs == book.inputs


def test_an_entry_in_an_inserted_row_takes_its_place_in_the_list_or_is_named():
    book = first_copper()
    cell, entries = book.at(RESULT, 2), book.inputs[RESULT]
    for source, carried in ((book, True), (book.having(LCS__results__deviation_pct=[1.0] * 259 + [2.0]), False)):
        workbook = moved(source, cell.sheet, row=cell.row)
        workbook.sheets[cell.sheet].grid.values[cell.row, cell.column] = 7.77
        assert "7.77" in only_error(source.faults(workbook), "lines-inserted", cell).message
        matched = match_template(workbook)
        assert matched.inputs[RESULT] == ([*entries[:2], 7.77, *entries[2:]] if carried else source.inputs[RESULT])
        assert [each.cell for each in matched.left_behind] == ([] if carried else [cell.cell])


def test_a_second_fault_is_found_where_it_now_stands():
    book = first_copper()
    cell = book.at("LCS.s")
    workbook = moved(book, cell.sheet, row=9)
    del workbook.sheets[cell.sheet].grid.formulas[cell.row + 1, cell.column]
    found = errors(book.faults(workbook))
    assert kinds(found) == ["lines-inserted", "formula-overwritten"]
    assert found[1].cell == cell._replace(row=cell.row + 1).cell


@pytest.mark.slow
def test_openpyxl_itself_inserting_a_row_and_renaming_a_sheet():
    def change(book):
        book["laboratory QC"].insert_rows(12)
        book["field QC"].title = "Field"

    content = first_copper().through_openpyxl(change)
    found = errors(verify_workbook(content))
    assert [(each.sheet, each.cell) for each in found] == [("Field", None), ("laboratory QC", "12:12")]
    assert kinds(found) == ["sheet-renamed", "lines-inserted"]
    assert open_workbook(content).inputs == first_copper().inputs


def test_a_deleted_sheet_is_one_error():
    book = first_copper()
    sheets = {name: sheet for name, sheet in book.workbook.sheets.items() if name != "field QC"}
    assert only_error(book.faults(replace(book.workbook, sheets=sheets)), "sheet-deleted").sheet == "field QC"


def test_a_copy_of_a_sheet_is_only_an_extra_sheet():
    book = first_copper()
    copy = {"start (2)": replace(book.workbook.sheets["start"], name="start (2)")}
    assert kinds(book.faults(replace(book.workbook, sheets=copy | book.workbook.sheets))) == ["extra-sheet"]


@pytest.mark.parametrize("seed", range(20))
def test_any_shifts_are_found_again_from_the_lines_that_are_left(seed):
    chance = random.Random(seed)
    axis = Axis(
        tuple(Shift(at, chance.choice((-3, -1, 1, 2, 40))) for at in sorted(chance.sample(range(5, 200, 10), 4)))
    )
    lines = {line: axis.forward(line) for line in range(1, 220) if axis.forward(line)}
    assert all(axis.backward(moved) == line for line, moved in lines.items())
    false = {(chance.randrange(1, 220), chance.randrange(1, 220)): 0.5 for _ in range(30)}
    assert find_axis(false | dict.fromkeys(lines.items(), 1.0), lambda _: 0, lambda _: 0) == axis
