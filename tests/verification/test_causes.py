"""One fault is one error, at its cause, with its effect on the answer."""

from dataclasses import replace

import pytest

from tests.verification.books import (
    ISO_B1_U,
    cod,
    copper,
    errors,
    first_copper,
    iso_b1,
    kinds,
    only_error,
    recalculated,
    verified,
)
from uombb.common.cells import Address, CellError, Formula, Grid
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.match.matched import match_template
from uombb.verification.values import Expected, WorkbookValues
from uombb.verification.workbook import faults
from uombb.xlsx.read.returned import ReturnedSheet

pytestmark = pytest.mark.slow

RESULT = "LCS.results.deviation_pct"


def behind_the_answer(book):
    """A calculated number on which the answer depends, and the answer."""
    answer = book.at(book.layout.headline.results[book.layout.headline.answer])
    numbers = (
        each.address for each in book.layout.cells if each.formula and isinstance(book.value(each.address), float)
    )
    return next(cell for cell in numbers if answer in dependence_of(book.layout).downstream([cell])), answer


def without_saved_values(workbook):
    def stripped(grid):
        return Grid({at: value for at, value in grid.values.items() if at not in grid.formulas}, grid.formulas)

    return replace(workbook, sheets={name: replace(s, grid=stripped(s.grid)) for name, s in workbook.sheets.items()})


@pytest.mark.parametrize("saving", [lambda workbook: workbook, recalculated, without_saved_values])
@pytest.mark.parametrize("formula", ["2*({own})", "1/0", "{u}", "OFFSET(A1,1,1)", "SUM(1:1048576)", "SUM(("])
def test_a_changed_formula_is_one_error_whatever_was_saved_downstream(formula, saving):
    book = cod()
    cell, answer = behind_the_answer(book)
    damaged = book.edited((cell, "formula", formula.format(own=book.formula(cell), u=answer)))
    only_error(book.faults(saving(damaged)), "formula-changed", cell)


def test_the_zeros_that_excel_saves_after_a_loop_are_no_second_error():
    book = copper()
    cell, answer = book.at("LCS.s"), book.at("answer.U")
    looped = book.edited((cell, "formula", str(answer)), (answer, "saved", 0.0), (book.at("routine.u"), "saved", 0.0))
    only_error(book.faults(looped), "formula-changed", cell)


def test_the_effect_gives_u_as_shown_and_as_it_should_be_and_the_flip_of_the_verdict():
    book = iso_b1().having(method__target_pct=15.0, method__target_reason="Agreed")
    cell = book.at("result.expanded")
    verification = verified(book.edited((cell, "formula", f"({book.formula(cell)})/2")))
    found = only_error(verification, "formula-changed", cell)
    assert (found.effect.shown, found.effect.correct) == pytest.approx((ISO_B1_U / 2, ISO_B1_U))
    assert (found.effect.verdict_shown, found.effect.verdict_correct) == ("incomplete", "not_met")
    assert "U comes out as 8.6344 % and should be 17.269 %; the compliance verdict flips" in found.message
    assert (found.expected, found.found) == ("=" + book.formula(cell), f"=({book.formula(cell)})/2")
    assert found.block and found.clause
    assert verification.results["U"] == pytest.approx(ISO_B1_U)


def test_a_range_cut_short_of_empty_rows_is_said_to_go_wrong_later():
    book = iso_b1()
    cell, guard = book.at("L.average"), book.at("L.results.used", 1000)
    short = book.formula(cell).replace(guard.cell, guard._replace(row=100).cell)
    found = only_error(verified(book.edited((cell, "formula", short))), "formula-changed", cell)
    assert found.effect.shown == pytest.approx(found.effect.correct)
    assert "are unaffected" in found.message
    assert "would go wrong later: with its own lists filled to their last rows, U comes out as" in found.message


def test_a_pasted_value_on_a_route_not_taken_goes_wrong_on_a_worked_example():
    book = iso_b1()
    cell = book.at("G.u_b")
    found = only_error(verified(book.edited((cell, "value", 1.0))), "formula-overwritten", cell)
    assert "would go wrong later: with the worked example iso-b2, U comes out as" in found.message


def test_a_change_that_does_no_harm_is_still_an_error():
    book = cod()
    cell, _ = behind_the_answer(book)
    found = only_error(verified(book.edited((cell, "formula", book.formula(cell) + "+0"))), "formula-changed", cell)
    assert "did not go wrong on" in found.message


def test_a_column_pasted_as_values_is_one_error():
    book = copper()
    cells = list(book.layout.field("LCS.results.used").addresses())
    pasted = book.edited(*((cell, "value", book.value(cell) or None) for cell in cells))
    assert only_error(book.faults(pasted), "formula-overwritten").cell == f"{cells[0].cell}:{cells[-1].cell}"


def test_a_whole_workbook_pasted_as_values_is_a_few_errors():
    book = first_copper()
    sheets = {name: replace(sheet, grid=Grid(sheet.grid.values, {})) for name, sheet in book.workbook.sheets.items()}
    found = errors(verified(replace(book.workbook, sheets=sheets)))
    assert set(kinds(found)) <= {"formula-overwritten", "formula-cleared"}
    assert {each.sheet for each in found} == set(sheets)
    assert len(found) <= 12 + len(sheets)


def test_an_edited_saved_value_is_not_lost_behind_a_pasted_cell_that_it_reads():
    book = iso_b1()
    pasted, answer = book.at("result.expanded"), book.at("answer.U")
    found = errors(book.faults(book.edited((pasted, "value", book.value(pasted)), (answer, "saved", 9.0))))
    assert [each.cell for each in found] == [pasted.cell, answer.cell]


def test_independent_faults_are_each_found_with_their_own_effect():
    book = copper()
    count, spread, answer = book.at("MIS.count"), book.at("MIS.s"), book.at("answer.bias")
    damaged = recalculated(book.edited((count, "value", book.value(count)), (spread, "value", 1.0)))
    sheet = damaged.sheets[answer.sheet]
    sheet.grid.values[answer.row, answer.column] = 0.1
    found = {each.cell: each for each in errors(verified(damaged))}
    assert found.keys() == {count.cell, spread.cell, answer.cell}
    assert found[count.cell].effect.shown == pytest.approx(found[count.cell].effect.correct)
    assert found[spread.cell].effect.shown < 0.9 * found[spread.cell].effect.correct


@pytest.mark.parametrize("key", ["answer.U", "L.s", "L.results.used", "D1.u_b"])
def test_a_saved_value_edited_by_a_part_in_a_million_is_found_at_its_cell(key):
    book = iso_b1()
    cell = book.at(key)
    only_error(book.faults(book.edited((cell, "saved", book.value(cell) * (1 + 1e-6)))), "saved-value-wrong", cell)


def test_a_step_in_a_formula_is_not_taken_for_noise():
    book = iso_b1().having(method__k=2.0)
    cell = book.at("result.confidence")
    only_error(book.faults(book.edited((cell, "saved", book.value(cell) * (1 + 1e-6)))), "saved-value-wrong", cell)


@pytest.mark.parametrize("scale", [1e-6, 1e6])
def test_rounding_noise_passes_and_an_edit_does_not_at_any_magnitude(scale):
    book = iso_b1().having(
        method__basis="absolute",
        L__results__result=[scale * each for each in (0.1, 0.2, 0.3)],
        M__materials__certified=[scale * 0.2],
        M__materials__half_width=[scale * 0.01],
    )
    bias, answer = book.at("D1.bias"), book.at("answer.U")
    assert abs(book.value(bias)) < scale * 1e-15
    noisy = (bias, "saved", scale * 5.6e-17)
    assert errors(book.faults(book.edited(noisy))) == []
    edited = book.edited(noisy, (answer, "saved", book.value(answer) * (1 + 1e-6)))
    only_error(book.faults(edited), "saved-value-wrong", answer)
    only_error(book.faults(book.edited((bias, "saved", scale * 1e-9))), "saved-value-wrong", bias)


@pytest.mark.parametrize(("key", "to"), [("answer.compliance", "met"), ("answer.sentence", "The uncertainty is ±1 %.")])
def test_saved_words_are_checked_too(key, to):
    book = iso_b1()
    only_error(book.faults(book.edited((book.at(key), "saved", to))), "saved-value-wrong", book.at(key))


@pytest.mark.parametrize(
    ("key", "row", "to"),
    [
        ("L.results.result", 11, 2.31),
        ("L.results.result", 11, None),
        ("L.results.result", 30, 2.5),
        ("L.results.excluded", 11, "Spilt"),
        ("M.materials.certified", 0, 2.35),
        ("method.k", 0, 3.0),
        ("method.basis", 0, "absolute"),
        ("method.determinand", 0, "Lead"),
    ],
)
def test_an_input_edited_without_recalculating_is_one_error_at_or_beside_it(key, row, to):
    book = iso_b1()
    cell = book.at(key, row)
    found = only_error(book.faults(book.edited((cell, "value", to))), "results-stale")
    assert (found.sheet, found.cell) == (cell.sheet, cell.cell)


def test_stale_results_show_the_old_answer_beside_the_new():
    book = iso_b1()
    found = only_error(verified(book.edited((book.at("method.k"), "value", 3.0))), "results-stale")
    assert (found.effect.shown, found.effect.correct) == pytest.approx((ISO_B1_U, 1.5 * ISO_B1_U))


def test_a_sheet_of_the_laboratory_is_a_note_until_a_locked_cell_reads_it():
    book = copper()
    cell, entry = book.at("LCS.s"), book.at(RESULT)
    own = {"ours": ReturnedSheet("ours", grid=Grid({(1, 1): 2.0}, {(2, 1): Formula("A1*2", 2, 1)}))}

    def with_own(workbook):
        return replace(workbook, sheets=workbook.sheets | own)

    found = only_error(verified(with_own(book.edited((cell, "formula", "ours!A2")))), "formula-changed", cell)
    assert isinstance(found.effect.shown, float)
    linked = verified(with_own(book.edited((entry, "formula", "ours!A2"))))
    assert (linked.status, linked.inputs) == ("pass", book.inputs)
    assert {"extra-sheet", "formula-in-input"} <= set(kinds(linked))


def test_a_link_that_a_changed_cell_uses_is_reported_once():
    book = copper()
    cell = book.at("LCS.s")
    linked = replace(book.edited((cell, "formula", "[1]Sheet1!A1")), external_links=("other.xlsx",))
    only_error(book.faults(linked), "formula-changed", cell)


@pytest.mark.parametrize(
    ("share", "codes"), [(5e-10, []), (2e-9, ["reference-disagrees"]), (0.3, ["reference-disagrees"])]
)
def test_a_departure_from_the_reference_of_over_a_part_in_a_thousand_million_is_blamed_on_uombb(share, codes):
    book = copper()
    expected = Expected(book.template, book.inputs)
    expected.values = book.expected.values
    expected.reference = book.expected.reference | {"LCS.s": book.value(book.at("LCS.s")) * (1 + share)}
    found = faults(WorkbookValues(match_template(book.workbook), expected))
    assert kinds(found) == codes
    assert all("fault of uombb, not of the laboratory" in each.message for each in found)


@pytest.mark.parametrize("formula", ["{u}", "1/0", 'INDIRECT("A1")'])
def test_an_input_formula_that_cannot_be_confirmed_is_one_error(formula):
    book = copper()
    cell = book.at("MIS.results.deviation_pct")
    damaged = book.edited((cell, "formula", formula.format(u=book.at("MIS.results.used"))))
    only_error(book.faults(damaged), "input-formula-fails", cell)


def test_an_input_formula_is_evaluated_and_its_stale_value_is_one_error():
    book = copper()
    cell = book.at(RESULT)
    typed = book.edited((cell, "formula", "2.4*1.02"))
    only_error(book.faults(typed), "saved-value-wrong", cell)
    for saved in (verified(recalculated(typed)), verified(without_saved_values(typed))):
        assert (saved.status, saved.inputs[RESULT][0]) == ("pass", pytest.approx(2.448))


@pytest.mark.parametrize(
    ("key", "number", "code"), [(RESULT, 1e308, "input-out-of-range"), ("LCS.reference", 1e-300, "reference-disagrees")]
)
def test_a_number_that_overflows_the_arithmetic_fails_without_a_crash(key, number, code):
    book = copper()
    if key != RESULT:
        book = book.having(LCS__results__deviation_pct=[], LCS__results__result=[1.0, 2.0])
    only_error(verified(recalculated(book.edited((book.at(key), "value", number)))), code)


def test_zeros_saved_by_a_script_are_one_error():
    book = copper()
    zeros = {
        n: Grid(s.grid.values | dict.fromkeys(s.grid.formulas, 0.0), s.grid.formulas)
        for n, s in book.workbook.sheets.items()
    }
    sheets = {name: replace(sheet, grid=zeros[name]) for name, sheet in book.workbook.sheets.items()}
    only_error(book.faults(replace(book.workbook, sheets=sheets)), "saved-value-wrong")


def test_a_formula_past_the_limits_is_one_short_error():
    book = copper()
    cell = book.at("LCS.s")
    found = only_error(
        verified(book.edited((cell, "formula", "(" * 5_000 + "1" + ")" * 5_000))), "formula-changed", cell
    )
    assert len(found.message) < 1_200


def test_text_is_fine_in_an_excluded_row_and_an_error_value_is_not():
    book = copper().having(LCS__results__deviation_pct=[1.0, "<0.05", 2.0], LCS__results__excluded=[None, "Too low"])
    verification = verified(book.workbook)
    assert verification.status == "pass"
    assert '"Too low"' in verification.findings[kinds(verification).index("results-excluded")].message
    only_error(book.faults(book.edited((book.at(RESULT, 1), "value", CellError("#N/A")))), "error-in-input")


def test_a_note_beside_an_input_or_below_a_list_is_no_error():
    book = first_copper()
    name = book.layout.field("method.determinand")
    beside = Address(name.sheet, name.row, name.column + name.width)
    noted = book.edited((beside, "value", "See certificate"), (book.at(RESULT, 300), "value", "Checked by AB"))
    assert kinds(book.faults(noted)) == ["stray-entry", "stray-entry"]
