"""New estimates joining an earlier table."""

from datetime import date

import pytest

from tests.register.made import COLLECTED, ROW, calculations, register, verified
from tests.workbooks.determinands.rows import PH
from uombb.common.errors import UombbError
from uombb.reference.combination import Component
from uombb.register.collecting import register_of
from uombb.register.history import History
from uombb.register.opening import register_in
from uombb.register.significance import means_differ, variances_differ
from uombb.register.tracing import VerifiedRegister

NEW_YEAR = date(2027, 1, 1)
LAST_YEAR = (date(2026, 1, 1), date(2026, 12, 31))


def merged(earlier, *documents):
    history = History(NEW_YEAR)
    sources = [verified(data, f"new-{place}.xlsx") for place, data in enumerate(documents)]
    return register_of([VerifiedRegister(each, register_in(each)) for each in sources], earlier, history), history


def spans(table):
    return [line.span for line in table.lines]


def test_a_new_estimate_closes_the_earlier_and_others_stay_open():
    table, history = merged(register(COLLECTED | {"remark": "Kept"}, PH, name="North"), calculations(sd=0.31))
    assert spans(table) == [LAST_YEAR, (NEW_YEAR, date.max), (LAST_YEAR[0], date.max)]
    assert [line.entered["u_control"] for line in table.lines] == pytest.approx([3, 3.1, 0.03])
    assert (table.lines[0].text("remark"), table.laboratory, history.changed) == ("Kept", "North", [])
    assert history.notes == ["These have no new estimate, so the earlier one still applies: pH."]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (calculations(sd=0.39), "its precision, u_Rw, went from 3.00 % to 3.90 %"),
        (calculations(sd=0.23), "its precision, u_Rw, went from 3.00 % to 2.30 %"),
        (calculations(mean=10.55), "its bias went from 4.00 % to 5.50 %"),
        (calculations(mean=9.6), "its bias went from 4.00 % to -4.00 %"),
        (calculations(sd=0.38, mean=10.54), None),
    ],
)
def test_significant_changes_are_flagged(data, words):
    # F(0.975; 60, 60) is 1.667, so s may go from 3 to 3.87. t(0.975; 30) is 2.042, so b may move by 1.44.
    table, history = merged(register(COLLECTED), data)
    assert len(history.changed) == bool(words) == bool(table.lines[1].text("remark"))
    assert not words or (words in history.changed[0] and words in table.lines[1].text("remark"))


def test_the_tests_against_printed_tables():
    # F(0.975; 10, 20) is 2.774, and t(0.975; 10) is 2.228.
    assert [variances_differ(Component(1, 20), Component(f**0.5, 10)) for f in (2.77, 2.78)] == [False, True]
    assert [means_differ(t, Component(1, 10), Component(0)) for t in (2.22, -2.23)] == [False, True]


@pytest.mark.parametrize("data", [calculations(), calculations(laboratory="North")], ids=["same file", "saved again"])
def test_an_unchanged_estimate_keeps_its_row(data):
    table, _ = merged(register(COLLECTED), data)
    assert spans(table) == [(LAST_YEAR[0], date.max)]
    assert table.lines[0].text("sha256") == verified(data, "x").sha256


def test_an_unchanged_estimate_takes_its_workbooks_verdict():
    table, _ = merged(register(COLLECTED), calculations(stage="established", representative=False))
    assert [line.verdict for line in table.lines] == ["not met"]


def test_a_mistyped_row_is_corrected_from_its_own_file():
    table, history = merged(register(COLLECTED | {"u_control": 0.3, "u_further": 1}), calculations())
    assert [line.row.expanded for line in table.lines] == pytest.approx([2 * 26.25**0.5])
    assert "is corrected from new-0.xlsx" in history.notes[0]


def test_a_workbook_whose_start_date_was_not_moved_on():
    table, history = merged(register(COLLECTED), calculations(sd=0.31, applies_from="2026-01-01"))
    assert spans(table) == [LAST_YEAR, (NEW_YEAR, date.max)]
    assert "It is entered from 2027-01-01" in history.notes[0]


def test_a_reworded_range_still_follows():
    table, _ = merged(register(ROW | {"range": "1 to 20"}), calculations(sd=0.31, valid_range="1 to 25"))
    assert spans(table) == [LAST_YEAR, (NEW_YEAR, date.max)]


def test_two_years_in_one_folder_follow_one_another():
    table, _ = merged(None, calculations(sd=0.31), calculations(applies_from="2026-01-01"))
    assert spans(table) == [LAST_YEAR, (NEW_YEAR, date.max)]


def test_rival_estimates_are_both_listed_and_a_copy_once():
    table, history = merged(None, calculations(), calculations(), calculations(sd=0.5))
    assert len(table.lines) == 2
    assert ["listed once" in history.notes[0], "Both are listed" in history.notes[1]] == [True, True]


def test_each_row_keeps_its_own_regulations():
    table, _ = merged(register(PH, regulation="eu"), calculations(), calculations(matrix="Raw", regulation="eu"))
    assert [line.row.asked.target for line in table.lines] == [0.2, 25, 30]


def test_the_register_has_the_revision_of_its_workbooks():
    old = calculations(matrix="Raw") | {"revision": "276"}
    assert merged(None, old)[0].issued.revision.name == "276"
    table, history = merged(None, old, calculations())
    assert (table.issued.revision.name, len(history.notes)) == ("282", 1)


def test_too_many_rows_are_refused():
    with pytest.raises(UombbError, match="501 rows, and has room for 500"):
        merged(register(*(PH | {"matrix": str(place)} for place in range(500))), calculations())
