"""Every code is raised by the fault that it names, at that fault's cell and with no echo."""

from dataclasses import replace

import pytest
from click.testing import CliRunner

from scripts.mutation.changes import DAMAGE
from scripts.mutation.detection import names
from tests.support.paths import ROOT
from tests.verification.books import copper, errors, iso_b1, kinds
from uombb.cli import cli
from uombb.common.cells import Address, CellError
from uombb.common.errors import UnreadableError, UombbError
from uombb.model.layout import defined_name
from uombb.verification.codes import all_codes, explain, findings_page, unreadable
from uombb.xlsx.read.returned import ConditionalFormat, Drawing, Rectangle, ReturnedSheet

RESULT, U = "LCS.results.deviation_pct", "answer.U"


def edit(key, part, to, row=0):
    return lambda book: (book.edited((book.at(key, row), part, to)), book.at(key, row))


def style(key, **changes):
    return lambda book: (book.styled(book.at(key), **changes), book.at(key))


def setting(**changes):
    return lambda book: (replace(book.workbook, **changes), None)


def on_start(**changes):
    return lambda book: (book.with_sheet("start", **changes), None)


def over_u(part, make):
    def damage(book):
        cell = book.at(U)
        area = Rectangle(cell.row, cell.column, cell.row, cell.column)
        return book.with_sheet(
            cell.sheet, **{part: [*getattr(book.workbook.sheets[cell.sheet], part), make(area)]}
        ), cell

    return damage


def role(name, to):
    return lambda book: (book.edited((book.first(name), "value", to)), book.first(name))


def stray(book):
    return book.edited((Address("start", 200, 2), "value", "Checked by AB")), Address("start", 200, 2)


def name(book):
    cell = book.at("method.result")
    return book.edited((cell, "name", "start!$A$1", defined_name("method.result"))), cell


def with_sheets(arrange):
    return lambda book: (replace(book.workbook, sheets=arrange(book.workbook.sheets)), None)


def no_saved_value(book):
    return book.edited((book.at(U), "saved", None)), None


def no_chart(book):
    return book.with_sheet(book.layout.charts[0].area.sheet, charts=[]), None


def empty_row(book):
    cell = book.at(RESULT, 200)
    return book.edited((cell, "row")), cell


FAULTS = {
    "formula-overwritten": edit("LCS.s", "value", 7.18),
    "formula-cleared": edit("LCS.s", "value", None),
    "formula-changed": edit("LCS.s", "formula", "1+1"),
    "reference-broken": edit("LCS.s", "formula", "SQRT(#REF!)"),
    "label-changed": role("label", "Something else"),
    "stray-entry": stray,
    "name-redirected": name,
    "stamp-changed": role("stamp", "uombb template: nested, revision 276, layout 1"),
    "sheets-reordered": with_sheets(lambda sheets: dict(reversed(sheets.items()))),
    "extra-sheet": with_sheets(lambda sheets: sheets | {"ours": ReturnedSheet("ours")}),
    "saved-value-wrong": edit(U, "saved", 20.0),
    "results-stale": edit(RESULT, "value", 9.0, row=3),
    "no-saved-values": no_saved_value,
    "text-for-number": edit(RESULT, "value", "<0.05", row=3),
    "boolean-for-number": edit(RESULT, "value", True, row=3),
    "error-in-input": edit(RESULT, "value", CellError("#N/A"), row=3),
    "choice-not-listed": edit("method.confidence", "value", "about 95"),
    "date-for-number": style(RESULT, number_format="d-mmm", is_date=True),
    "per-cent-for-number": style(RESULT, number_format="0%", is_percent=True),
    "data-beyond-list": edit(RESULT, "value", 2.0, row=300),
    "formula-in-input": edit(RESULT, "formula", "2*2"),
    "input-formula-fails": edit(RESULT, "formula", "[1]Sheet1!A1"),
    "format-disguises": edit(U, "format", '"9.9"'),
    "format-changed": edit(U, "format", "0.00"),
    "colour-hides": style(RESULT, font_colour="FFFFFF"),
    "conditional-format-hides": over_u(
        "conditional_formats",
        lambda area: ConditionalFormat((area,), "expression", None, ("1",), ";;;", None, None, False),
    ),
    "data-hidden": edit(RESULT, "row", None, row=3),
    "empty-lines-hidden": empty_row,
    "sheet-hidden": on_start(visibility="veryHidden"),
    "cell-covered": over_u("drawings", lambda area: Drawing("picture", "Picture 1", area)),
    "chart-missing": no_chart,
    "manual-calculation": setting(calculation_mode="manual"),
    "precision-as-displayed": setting(precision_as_displayed=True),
    "iteration-on": setting(iteration=True),
    "external-link": setting(external_links=("other.xlsx",)),
    "macros": setting(has_macros=True),
    "protection-lost": on_start(protected=False),
    "cell-unlocked": style(U, locked=False),
}
HARMLESS_TODAY = ("manual-calculation", "iteration-on", "external-link")
IN_CALCULATIONS = {
    "constant-changed": edit("Q.factors.d2", "value", 1.2),
    "read-cell-filled": edit("chart.points.z", "value", 3.0, row=-1),
    "input-out-of-range": edit("method.k", "value", -2.0),
    "not-a-date": edit("L.results.date", "value", "Tuesday"),
}


@pytest.mark.parametrize("code", [*FAULTS, *(pytest.param(code, marks=pytest.mark.slow) for code in IN_CALCULATIONS)])
def test_a_fault_raises_its_code_and_no_other(code):
    book = copper() if code in FAULTS else iso_b1()
    workbook, cell = (FAULTS | IN_CALCULATIONS)[code](book)
    found = book.faults(workbook)
    assert kinds(found) == [code]
    assert found[0].severity == ("warning" if code in HARMLESS_TODAY else explain(code).severity)
    assert cell is None or names(found[0], cell)
    assert len(errors(found)) == (found[0].severity == "error")


@pytest.mark.parametrize(
    "cause", ["not_permitted", "worker_died", "timed_out", "internal", "no_workbooks", "bad_archive"]
)
def test_a_cause_from_outside_the_file_has_a_code(cause):
    verification = unreadable("a.xlsx", UnreadableError(cause, "Why."))
    assert (verification.status, kinds(verification)) == ("unreadable", ["file-" + cause.replace("_", "-")])


def test_every_code_is_named_by_some_test():
    tests = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    tests += "".join(f'"{change.finding[0]}"' for change in DAMAGE.values())
    spellings = {
        code.name: (f'"{code.name}"', code.code, '"' + code.name.removeprefix("file-").replace("-", "_") + '"')
        for code in all_codes().values()
    }
    assert [name for name, ways in spellings.items() if not any(way in tests for way in ways)] == []


def test_no_code_is_used_twice():
    assert len({code.code for code in all_codes().values()}) == len(all_codes())


def test_the_page_of_findings_is_current():
    assert (ROOT / "docs" / "findings.md").read_text(encoding="utf-8") == findings_page()


def test_explain_takes_a_code_or_a_name_and_suggests_the_nearest():
    assert explain(" c101 ") == explain("formula-overwritten")
    with pytest.raises(UombbError, match="nearest is C101"):
        explain("formula-overwriten")


def test_the_explain_command():
    one, every, unknown = (CliRunner().invoke(cli, ["explain", *code]) for code in (["I401"], [], ["X"]))
    assert "never guesses" in " ".join(one.stdout.split())
    assert "What to do" in one.stdout
    assert all(code.code in every.stdout for code in all_codes().values())
    assert (one.exit_code, every.exit_code, unknown.exit_code) == (0, 0, 2)
