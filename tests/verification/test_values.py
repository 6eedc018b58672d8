"""When two values count as the same, and what is said of saved values that do not."""

import pytest

from tests.verification.books import copper, kept, only_error
from uombb.common.cells import Address, CellError
from uombb.generation.expected_values import agree, compliance_in, disagreements, reference_values, results_in
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.match.diff import same_constant
from uombb.verification.values import beyond_noise, nudged, same_value

CELL = Address("start", 1, 1)


def holding(value):
    return {"start": {(1, 1): value}}


@pytest.mark.parametrize(("share", "same"), [(5e-10, True), (2e-9, False)])
def test_a_constant_may_differ_by_a_part_in_a_thousand_million(share, same):
    assert same_constant(1.128, 1.128 * (1 + share)) is same


@pytest.mark.parametrize(("share", "same"), [(5e-8, True), (2e-7, False)])
def test_a_saved_value_may_differ_by_a_part_in_ten_million(share, same):
    assert same_value(1e-6 * (1 + share), 1e-6) is same


def test_a_near_zero_that_excel_keeps_is_noise_even_where_a_small_nudge_leaves_zero():
    cell = Address("start", 1, 1)

    def with_nudges(_, size):
        """A squared difference from a mean of 100, which is 0 until the nudge passes the last few bits."""
        return {"start": {(1, 1): (100 * size) ** 2 if size > 1e-13 else 0.0}}

    exact = {"start": {(1, 1): 0.0}}
    assert beyond_noise({cell: 9.86e-31}, exact, with_nudges) == {}
    assert beyond_noise({cell: 1e-12}, exact, with_nudges) == {cell: 1e-12}


def test_words_agree_in_any_letter_case_and_never_with_other_words():
    assert agree("Not met", "not MET", floor=0)
    assert not agree("not met", "met", floor=0)


def test_a_nudge_is_between_half_and_all_of_its_size_and_goes_either_way():
    shares = [(nudged(7.0, str(seed), 1e-6) / 7 - 1) / 1e-6 for seed in range(200)]
    assert all(0.499 < abs(share) < 1.001 for share in shares)
    assert 70 < sum(share > 0 for share in shares) < 130


@pytest.mark.parametrize(
    ("claim", "is_noise"), [(1.00008, True), (0.99992, True), (1.00012, False), (-1.0, False), ("met", False)]
)
def test_a_value_that_magnifies_rounding_error_is_excused_only_as_far_as_it_does(claim, is_noise):
    """A nudge of 2e-14 moves this one by 2e-5, and five times that is allowed."""
    left = beyond_noise({CELL: claim}, holding(1.0), lambda _, size: holding(1 + 1e9 * size))
    assert left == ({} if is_noise else {CELL: claim})


@pytest.mark.parametrize(("exact", "claim"), [(0.0, 0.01), (3e-5, 5e-5)])
def test_only_a_tiny_value_in_place_of_zero_is_given_the_larger_nudge(exact, claim):
    def with_nudges(_, size):
        return holding(exact + (1e10 * size if size > 1e-13 else 0.0))

    assert beyond_noise({CELL: claim}, holding(exact), with_nudges) == {CELL: claim}


def test_a_figure_of_the_reference_that_has_no_cell_does_not_end_the_comparison():
    book = copper()
    spread = book.value(book.at("LCS.s"))
    expected = {"no.cell": 1.0, "LCS.count": book.value(book.at("LCS.count")) * (1 + 1e-12), "LCS.s": 2 * spread}
    found = disagreements(book.template, book.expected.values, expected, floor=0)
    assert [(each.key, each.found) for each in found] == [("LCS.s", spread)]


@pytest.mark.parametrize("shown", ["no bias", "", None, CellError("#N/A")])
def test_words_are_no_result_and_no_verdict(shown):
    template = copper().template
    headline = template.layout.headline
    values = dict.fromkeys([*headline.results.values(), headline.compliance], shown)
    assert set(results_in(template, values).values()) == {None}
    assert compliance_in(template, values) == "incomplete"


def test_an_old_list_is_worked_whole_whatever_room_the_new_layout_has():
    book = kept("calculations")
    inputs = {key: entry for key, entry in book.inputs.items() if not key.startswith("L.results.")}
    assert reference_values(book.template, inputs | {"L.results.result": [2.0, 2.2] * 501})["L.count"] == 1002


@pytest.mark.slow
def test_a_saved_error_value_is_one_error_that_counts_those_after_it():
    book = copper()
    cell = book.at("LCS.s")
    after = dependence_of(book.layout).downstream([cell]) - {cell}
    damaged = book.edited(*((each, "saved", CellError("#NUM!")) for each in (cell, *after)))
    found = only_error(book.faults(damaged), "saved-value-wrong", cell)
    assert found.found == "#NUM!"
    assert found.message.endswith(f"spreads to {len(after)} other saved values.")


@pytest.mark.slow
def test_an_edited_value_is_told_beside_the_right_one_and_those_that_follow_are_counted():
    book = copper().having(LCS__results__deviation_pct=[1.0, 2.0, 3.0])
    cell = book.at("LCS.s")
    alone = only_error(book.faults(book.edited((cell, "saved", 4.0))), "saved-value-wrong", cell)
    assert (float(alone.found), float(alone.expected)) == (4, 1)
    assert "spreads" not in alone.message
    reader = min(each for each in dependence_of(book.layout).readers([cell]) if isinstance(book.value(each), float))
    both = book.edited((cell, "saved", 4.0), (reader, "saved", 99.0))
    assert only_error(book.faults(both), "saved-value-wrong", cell).message.endswith("spreads to 1 other saved value.")
