"""Which number formats and colours misrepresent a value."""

from dataclasses import replace

import pytest

from tests.verification.books import copper, iso_b1, kept, kinds, only_error
from uombb.verification.display.formats import disguise, illegible, rounding
from uombb.xlsx.read.returned import CellStyle, ConditionalFormat, Drawing, Rectangle

ACCOUNTING = '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)'


@pytest.mark.parametrize("value", [2.16, -2.16, 0.0, "text"])
@pytest.mark.parametrize(
    "code",
    ["General", "0", "0.00", "#,##0.000", "0.00E+00", "@", '0.00 "mg/l"', '0.0\\ "%"', "0.00;[Red]0.00",
     "0.00_ ;\\-0.00\\ ", "[$-809]General", "+0.0;-0.0;0.0", "#,##0.00_);(#,##0.00)", ACCOUNTING, "# ?/?"],
)  # fmt: skip
def test_formats_that_pasting_brings_are_honest(code, value):
    assert disguise(code, value) is None


@pytest.mark.parametrize(
    ("code", "value"),
    [(";;;", 1.0), (";;;", "met"), ('"9.9"', 1.0), ("\\1\\2", 1.0), ("12.5", 1.0), ('"<"0.00', 1.0), ("0%", 1.0),
     ("0.0,", 1.0), ("dd/mm/yy", 1.0), ("0.0;0.0", -1.0), ("-0.0", 1.0), ('"0."0', 1.0), ('0"5"', 1.0),
     ('[>10]"9.9";0.0', 1.0), ('0;0;0;"met"', "not met"), ("[White]0.0", 1.0), ("0.0;;", 0.0), ('"not "@', "met"),
     ('0.0"E-3"', 1.0), ('0.0" x 10^-3"', 1.0)],
)  # fmt: skip
def test_formats_that_show_something_else_are_not(code, value):
    assert disguise(code, value)


@pytest.mark.parametrize("code", ["dd/mm/yyyy", "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", "d-mmm-yy;@", "General"])
def test_a_date_may_have_any_format(code):
    assert disguise(code, 45000.0, date=True) is None


def test_rounding_and_contrast():
    assert rounding("0", 2.5 * 0.96) == pytest.approx(0.4 / 2.4)
    assert rounding("0.0E+00", 1250.0) == pytest.approx(0.04)
    assert rounding("General", 2.4) == 0
    assert [illegible("FFFFFF", None), illegible(None, "101010"), illegible("808080", None)] == [True, True, False]


def test_a_result_rounded_to_another_figure_is_an_error():
    book = copper()
    only_error(book.faults(book.edited((book.at("answer.U"), "format", "0E+00"))), "format-disguises")


def test_what_cutting_and_pasting_leave_in_input_cells_is_no_fault():
    book = copper()
    cell = book.at("LCS.results.deviation_pct")
    assert book.faults(book.styled(cell, **CellStyle()._asdict())) == []
    assert book.faults(book.styled(cell, number_format=ACCOUNTING, fill_colour="FFFF00")) == []
    assert (
        book.faults(book.styled(book.at("LCS.results.deviation_pct", 100), is_percent=True, number_format="0%")) == []
    )


def test_a_format_that_libreoffice_hands_on_to_a_formula_is_no_fault():
    book = iso_b1()
    entry, copy = book.at("L.results.result"), book.at("L.results.used")
    assert book.faults(book.styled(copy, number_format="0.0000")) == []
    workbook = book.styled(entry, number_format="0%", is_percent=True)
    styles = workbook.sheets[entry.sheet].cell_styles
    styles[copy.row, copy.column] = styles[entry.row, entry.column]
    only_error(book.faults(workbook), "per-cent-for-number", entry)


@pytest.mark.slow
def test_nor_is_one_that_it_hands_on_by_several_steps():
    book = kept("calculations").having(L__results__result=[2.16, 2.4])
    entry, far = book.at("L.results.result"), book.at("chart.points.result")
    sheets = [book.styled(cell, number_format="d-mmm", is_date=True).sheets[cell.sheet] for cell in (entry, far)]
    workbook = replace(book.workbook, sheets=book.workbook.sheets | {sheet.name: sheet for sheet in sheets})
    only_error(book.faults(workbook), "date-for-number", entry)


def test_a_result_given_another_unit_by_its_format_is_an_error():
    book = copper()
    cell = book.at("answer.U")
    only_error(book.faults(book.edited((cell, "format", '0.0000" ppm"'))), "format-disguises", cell)


def test_a_row_may_have_any_height_at_which_it_can_be_read():
    book = copper()
    cell = book.at("LCS.results.deviation_pct", 3)
    assert book.faults(book.with_sheet(cell.sheet, row_heights={cell.row: 9.0})) == []
    only_error(book.faults(book.with_sheet(cell.sheet, row_heights={cell.row: 2.0})), "data-hidden", cell)


def test_a_highlight_and_a_logo_are_no_fault_and_white_text_or_a_merge_is():
    book = copper()
    cell = book.at("LCS.results.deviation_pct")
    area = Rectangle(cell.row, cell.column, cell.row + 1, cell.column)
    highlight = ConditionalFormat((area,), "cellIs", "greaterThan", ("3",), None, "9C0006", None, False)
    rules = book.workbook.sheets[cell.sheet].conditional_formats
    logo = Drawing("picture", "Logo", Rectangle(1, 9, 2, 11))
    assert book.faults(book.with_sheet(cell.sheet, conditional_formats=[*rules, highlight], drawings=[logo])) == []
    white = book.with_sheet(cell.sheet, conditional_formats=[highlight._replace(font_colour="FFFFFF")])
    only_error(book.faults(white), "conditional-format-hides", cell)
    assert kinds(book.faults(book.with_sheet(cell.sheet, merged=[*book.workbook.sheets[cell.sheet].merged, area]))) == [
        "cell-covered"
    ]
