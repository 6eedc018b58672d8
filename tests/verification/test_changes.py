"""Everything in a file is the template's, an input, harmless or reported: through real files, in both layouts."""

import re
from dataclasses import replace
from functools import cache

import pytest

from scripts.mutation import additions
from scripts.mutation.changes import CHANGES
from scripts.mutation.detection import Subject
from scripts.support import rewrite
from scripts.support.parts import Parts, element
from tests.verification.books import cod, copper, errors, first_copper, kept, kinds, only_error
from uombb.common.cells import CellError
from uombb.verification.display.claims import reads_as_a_result
from uombb.verification.display.issued import issued_sheets
from uombb.verification.display.view import MOST_EXAMINED
from uombb.xlsx.read.returned import Drawing, Rectangle
from uombb.xlsx.read.workbook import read_workbook


@cache
def subject(layout, with_chart):
    books = (first_copper, copper) if with_chart else (lambda: kept("target"), cod)
    return Subject(books[layout - 1]().content)


@pytest.mark.parametrize("name", CHANGES)
@pytest.mark.parametrize("layout", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_change_gives_the_finding_that_it_calls_for_and_no_other(layout, name):
    outcome = subject(layout, name.startswith("Chart")).changed(name, seed=1)
    assert outcome.right, outcome.findings


@pytest.mark.parametrize("book", [first_copper, copper])
def test_what_is_recorded_of_the_writer_is_what_its_file_holds(book):
    for name, issued in issued_sheets(book().template).items():
        sheet = book().workbook.sheets[name]
        assert set(issued.conditional_formats) == set(sheet.conditional_formats)
        assert issued.merged == set(sheet.merged)
        assert issued.headers == sheet.headers
        assert [plot for _, plot in issued.charts] == [chart.plot for chart in sheet.charts]
        assert {rule[:3] for rule in issued.validations} == {rule[:3] for rule in sheet.validations}
        for placed in issued.cells:
            assert issued.style(placed) == sheet.style_at((placed.row, placed.column))._replace(is_date=False)


def faults_in(content, book=None):
    return (book or cod()).faults(read_workbook(content))


def test_changes_of_one_kind_are_one_finding_that_names_each_sheet():
    book = cod()
    content, sheets = book.content, [sheet.name for sheet in book.layout.sheets[:2]]
    for sheet in sheets:
        content = rewrite.add_conditional_format(content, sheet, "A1:K200", "1", '<numFmt formatCode=";;;"/>')
    [found] = faults_in(content)
    assert (kinds([found]), found.sheet) == (["conditional-format-hides"], sheets[0])
    assert sheets[1] in found.message


def test_two_rules_that_hide_a_value_only_together_are_found():
    book = cod()
    cell = book.at(book.layout.headline.results[book.layout.headline.answer])
    content = book.content
    for look in (
        '<font><color rgb="FF777777"/></font>',
        '<fill><patternFill><bgColor rgb="FF888888"/></patternFill></fill>',
    ):
        assert faults_in(rewrite.add_conditional_format(book.content, cell.sheet, cell.cell, "1", look)) == []
        content = rewrite.add_conditional_format(content, cell.sheet, cell.cell, "1", look)
    only_error(faults_in(content), "conditional-format-hides", cell)


def test_a_crowd_of_harmless_pictures_cannot_hide_one_more():
    logos = [Drawing("picture", "Logo", Rectangle(1, 30, 2, 31))] * (MOST_EXAMINED + 1)
    assert "too many" in only_error(cod().faults(cod().with_sheet("start", drawings=logos)), "cell-covered").message


def test_conditional_formats_that_are_gone_are_a_note():
    content = rewrite.edit_part(cod().content, "start", lambda xml: element("conditionalFormatting").sub("", xml))
    assert kinds(faults_in(content)) == ["formatting-lost"]
    assert errors(faults_in(content)) == []


def test_a_true_copy_of_a_sheet_is_only_noted():
    content = additions.add_sheet(cod().content, "start (2)", copy_of="start", active=True)
    assert [(each.code, each.severity) for each in faults_in(content)] == [("S207", "note")]


@pytest.mark.parametrize("setting", [{"calculation_mode": "manual"}, {"iteration": True}])
def test_a_calculation_mode_is_an_error_once_a_saved_value_is_wrong(setting):
    book = cod()
    cell = book.at(book.layout.headline.compliance)
    assert len(errors(book.faults(replace(book.edited((cell, "saved", "other")), **setting)))) == 2


def test_newer_names_of_functions_are_the_same_formulas():
    book, parts = first_copper(), Parts(first_copper().content)
    for name in parts.sheets().values():
        parts[name] = re.sub(r"\bSTDEV\(", "_xlfn.STDEV.S(", parts[name]).replace("TINV(", "_xlfn.T.INV.2T(")
    assert bytes(parts) != bytes(Parts(book.content))
    assert faults_in(bytes(parts), book) == book.faults(book.workbook)


def test_a_program_that_saved_error_values_is_named_once_and_no_input_is_blamed():
    book = copper()
    spoilt = [
        (book.at(key, row), "saved", CellError("#REF!"))
        for key in ("LCS.results.used", "MIS.results.used")
        for row in range(5)
    ]
    workbook = book.edited(*spoilt, (book.at("LCS.count"), "saved", 0.0))
    assert kinds(book.faults(workbook)) == ["saved-value-wrong"]
    [found] = book.faults(replace(workbook, application="gnumeric", iteration=True))
    assert (kinds([found]), found.severity, found.found) == (["spoilt-by-program"], "error", "Gnumeric")


def test_a_changed_formula_is_never_put_down_to_the_program():
    book = cod()
    cell = book.at(book.layout.headline.compliance)
    only_error(book.faults(replace(book.edited((cell, "formula", '"met"')), application="gnumeric")), "formula-changed")


def test_exceljs_is_known_by_its_properties_although_it_calls_itself_excel():
    content = rewrite.edit_part(cod().content, "xl/styles.xml", lambda xml: xml.replace("0.000E+00", "[object Object]"))
    assert kinds(faults_in(content)) == ["conditional-format-hides", "formatting-lost"]
    content = rewrite.edit_part(content, "xl/workbook.xml", lambda xml: xml.replace('"4505"', '"9303"'))
    [found] = faults_in(rewrite.set_calculation(content, calcId="171027"))
    assert "saved by ExcelJS" in found.message


def test_a_workbook_stripped_of_its_formats_as_by_sheetjs_has_one_note():
    parts = Parts(cod().content)
    for name in parts.sheets().values():
        parts[name] = re.sub(r' s="\d+"| ht="[\d.]+"', "", parts[name])
        for tag in ("cols", "conditionalFormatting", "dataValidations", "headerFooter"):
            parts.remove(name, element(tag))
    parts["xl/styles.xml"] = "<styleSheet/>"
    assert [(each.code, each.severity) for each in faults_in(bytes(parts))] == [("D515", "note")]


@pytest.mark.parametrize(
    "words", ["U = 8.6", "Expanded uncertainty 8.6 %", "All requirements met", "Overall: PASS", "The LoQ is 0.5"]
)
def test_words_that_state_a_result(words):
    assert reads_as_a_result(words)


@pytest.mark.parametrize(
    "words",
    [
        "Checked by AB, 3.2.2026",
        "AQC failed, rerun",
        "Certified 2.43 ± 0.41",
        "OFFICIAL",
        "Measurement uncertainty 2026",
    ],
)
def test_words_that_do_not(words):
    assert not reads_as_a_result(words)


def test_the_zero_that_libreoffice_saves_by_way_of_ods_for_an_empty_sentence_is_no_fault():
    book = copper()
    empty = [each for each in book.layout.cells if "IFERROR(" in each.formula and book.value(each.address) == ""]
    sentence = next(each.address for each in empty if each.shows == "prose")
    assert book.faults(book.edited((sentence, "saved", 0.0))) == []
    only_error(book.faults(book.edited((sentence, "saved", 8.6))), "saved-value-wrong", sentence)
