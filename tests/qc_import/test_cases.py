"""Small invented exports, each of a kind that is easily misread. The figures were worked out apart from uombb."""

from pathlib import Path
from statistics import fmean, stdev

import pytest

from tests.qc_import.exports import assumed, controls, days, documents, dry_run
from uombb import UombbError

CASES = Path(__file__).parent / "cases"


def case(number, **options):
    paths = sorted(CASES.glob(f"{number}*"))
    summary = dry_run(paths, **options)
    assert summary.rows.total == sum(len(path.read_text(encoding="utf-8").splitlines()) for path in paths)
    return summary


@pytest.mark.parametrize(
    ("number", "workbooks", "name", "n", "mean", "sd"),
    [
        ("01", 5, "Calcium", 5, 40.04, 0.35071),
        ("02", 1, "Lead", 4, 10.025, 0.22174),
        ("03", 3, "Pb", 4, 10.025, None),
        ("03", 3, "Cu", 4, 200.6, None),
        ("03", 3, "Na", 4, 5007.5, None),
        ("04", 1, "Chloride", 4, 50.15, 0.55678),
        ("07", 2, "Iron - 200", 4, 200, 1.82574),
        ("07", 2, "Iron - 250", 4, 250, 1.82574),
        ("08", 2, "08-helper-columns-as-determinands - 100.4", 3, 100.56667, None),
        ("08", 2, "08-helper-columns-as-determinands - 98.1", 3, 98.06667, None),
        ("09", 1, "TOC", 3, 5.02667, None),
        ("10", 1, "Lead", 4, 10.025, None),
        ("13", 2, "TOC", 3, 5.02667, None),
        ("13", 2, "TN", 3, 2.00667, None),
        ("14", 2, "Calcium", 3, 40.16667, None),
        ("14", 2, "Magnesium", 3, 10.06667, None),
    ],
)
def test_control_statistics(number, workbooks, name, n, mean, sd):
    found = documents(case(number))
    values = [row["result"] for row in found[name]["L"]["results"] if "excluded" not in row]
    assert (len(found), len(values), fmean(values)) == (workbooks, n, pytest.approx(mean, abs=5e-6))
    assert sd is None or stdev(values) == pytest.approx(sd, abs=5e-6)


def test_a_row_of_na_is_counted():
    summary = case("01")
    assert summary.balance == "30 results read = 25 placed + 5 listed"
    assert str(summary.rows) == "7 rows in the export = 1 heading + 0 titles + 5 placed + 1 listed"


@pytest.mark.parametrize(
    ("number", "matches"),
    [
        ("03", [("Sodium", "µg/l"), ("Copper", "µg/l"), ("Lead", "µg/l")]),
        ("04", [("Chloride", "mg/l")]),
        ("12", [("Copper", "ppb")]),
    ],
)
def test_parameters_and_units(number, matches):
    assert [(book.parameter, book.units) for book in case(number).workbooks] == matches


@pytest.mark.parametrize(
    ("number", "dates"),
    [("05", ["03-02", "03-05", "04-01", "04-03"]), ("06", ["03-02", "03-24", "04-01", "04-09"])],
)
def test_any_column_of_any_file_proves_the_order_of_dates(number, dates):
    summary = case(number)
    assert days(summary) == [f"2026-{day}" for day in dates]
    assert "Dates" not in assumed(summary)


def test_a_rejected_result_stays_in_view():
    assert documents(case("10"))["Lead"]["L"]["results"][2] == {
        "date": "2026-03-16",
        "result": 13.9,
        "excluded": "excluded in the export",
    }


@pytest.mark.parametrize(
    "columns",
    [{"result": "D"}, {"result": "D", "determinand": "F", "units": "E", "date": "G", "sample": "C"}],
)
def test_a_file_without_headings_goes_by_letters(columns):
    with pytest.raises(UombbError, match=r"has no row of headings.*--column result=D"):
        case("11")
    summary = case("11", columns=columns)
    assert controls(summary) == {"Ammonium": [1.02, 0.98, 1.01, 0.99]}
    assert (summary.workbooks[0].units, days(summary)[0]) == ("mg/l", "2026-03-16")


def test_the_usual_codes():
    data = documents(case("12"))["Copper"]
    assert [(row["date"], row["result"]) for row in data["L"]["results"]] == [
        ("2026-03-02", 99.1),
        ("2026-03-02", 101.2),
    ]
    assert [(row["x1"], row["x2"]) for row in data["C"]["replicates"]] == [(20.0, 20.6)]
    assert [100 * (row["spiked"] - row["unspiked"]) / row["added"] for row in data["F"]["experiments"]] == [98, 101]


def test_an_option_that_fits_two_columns_is_refused():
    with pytest.raises(UombbError, match=r"'Conc. \[ug/l\]' fits 3 columns.*D '23 Na"):
        case("03", columns={"result": "Conc. [ug/l]"}, name="Lead")
    assert controls(case("03", columns={"result": "H"})) == {"Pb": [10.1, 9.8, 10.3, 9.9]}


@pytest.mark.parametrize(("number", "rows"), [("03", 2), ("03", 1), ("03", "1-2"), ("04", 1), ("04", 4), ("04", "1-4")])
def test_giving_the_heading_row_changes_nothing_that_was_right(number, rows):
    assert documents(case(number, heading_row=rows)) == documents(case(number))
