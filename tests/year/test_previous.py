"""What is carried from last year's workbooks, and what never is."""

import pytest

from tests.support.paths import ROOT
from tests.year.made import CONTROLS, ON_CRM, SPECIFIED, data_of, day, lead, outcome_of, rows, write_csv, year_of
from uombb import UombbError, calculate, import_results


def dated(results):
    return [{"date": day(number, 2025), "result": each} for number, each in enumerate(results)]


def last_year(name="TM-25, 6", method=None, **blocks):
    routes = {"basis": "relative", "precision_route": "matrix_control", "bias_route": "one_crm"}
    return {
        "method": {"determinand": "Pb", "parameter": "Lead", **routes, **SPECIFIED, **(method or {})},
        "A": {"results": dated([each + 0.1 for each in CONTROLS])},
        "D1": {"results": dated(ON_CRM[::-1])},
        "M": {"materials": [{"name": name, "certified": 9.8, "half_width": 0.3, "divisor": 2}]},
        "N": {"low_batches": [[0.1, 0.1 + number / 100] for number in range(1, 12)]},
        **blocks,
    }


def test_the_second_year_needs_no_table(tmp_path):
    old = last_year(method={"applies_from": "2025-06-01", "data_to": "2025-04-20"})
    year = year_of(tmp_path, lead(Material="TM-25", Lot="6"), previous=[old])
    data, outcome = data_of(year), outcome_of(year)
    assert (outcome.compliance, year.remarks) == ("met", ())
    assert outcome.previous == (calculate({"kind": "calculations", **old})["U"], "%") != outcome.expanded
    assert [row["result"] for row in data["D1"]["results"]] == ON_CRM and data["A"] == {"source": "L"}
    assert not data["method"].keys() & {"applies_from", "data_to"}
    assert year.planned[0].workbook.notes[-1] == (
        "Carried from old-1.xlsx, whose data run from 2025-02-02 to 2025-04-20, 12 months before this export ends: "
        "the specification, the LoQ, the certificate of 'TM-25, 6' and the routes."
    )


@pytest.mark.parametrize(
    ("was", "now", "is_carried"),
    [
        ("TM-25, 6", {"Material": "TM-25", "Lot": "7"}, False),
        ("TM-25, 6", {"Material": "TM-25", "Lot": "7", "Certified_value": 9.8}, False),
        ("TM-25, 16", {"Material": "TM-25", "Lot": "6"}, False),
        ("CRM 6, 1", {"Material": "CRM 6", "Lot": "6"}, False),
        ("TM-25", {"Material": "TM-25", "Lot": "6"}, False),
        ("TM-25, 6", {"Material": "TM-25"}, False),
        ("TM-25", {"Material": "TM-25.6"}, False),
        ("TM-25", {"Material": "TM-25", "Certified_value": 9.7}, False),
        ("TM-25", {"Certified_value": 9.7}, False),
        ("tm25 lot no. 6", {"Material": "TM-25", "Lot": "6"}, True),
        ("TM-25, 6", {"Lot": "6"}, True),
        ("TM-25, 6", {"Material": "TM-25", "Certified_value": 9.8}, True),
        ("TM-25", {"Material": "TM-25"}, True),
        ("TM-25", {}, True),
    ],
)
def test_a_new_lot_never_takes_an_old_lots_certificate(tmp_path, was, now, is_carried):
    year = year_of(tmp_path, lead(**now), previous=[last_year(was)])
    assert ("half_width" not in outcome_of(year).needs) == is_carried
    assert ["no certificate was carried" in each for each in year.remarks] == [True] * (not is_carried)
    assert ("check that it has not changed" in year.planned[0].workbook.notes[-1]) == (is_carried and "Lot" not in now)


def test_with_no_names_results_that_have_moved_are_another_lots(tmp_path):
    year = year_of(tmp_path, rows(CONTROLS) + rows([each * 1.2 for each in ON_CRM], "CRM"), previous=[last_year()])
    assert outcome_of(year).expanded is None


def test_the_table_outranks_last_year_and_its_new_lot_takes_nothing_from_the_old(tmp_path):
    table = [{"determinand": "Lead", "stage": "ns30", "loq_sd": 0.04, "loq_df": 12, "certified": 9.6}]
    year = year_of(tmp_path, lead(), table, [last_year()])
    assert (data_of(year)["method"]["stage"], data_of(year)["method"]["calculation"]) == ("ns30", "Method 1")
    assert data_of(year)["N"] == {"loq_sd": 0.04, "loq_df": 12} and outcome_of(year).needs == ("half_width",)


def test_last_years_amounts_are_converted(tmp_path):
    export = rows([each / 1000 for each in CONTROLS], units="mg/l")
    export += rows([each / 1000 for each in ON_CRM], "CRM", units="mg/l", Material="TM-25", Lot="6")
    data = data_of(year_of(tmp_path, export, previous=[last_year()]))
    assert data["M"]["materials"] == [{"name": "TM-25, 6", "certified": 0.0098, "half_width": 0.0003, "divisor": 2}]
    assert data["N"]["low_batches"][0] == {"x1": 0.0001, "x2": 0.00011}


@pytest.mark.parametrize(("this_year", "kept"), [(0, 6), (4, 2), (6, 0)])
def test_the_newest_rounds_are_kept_where_this_year_has_too_few(tmp_path, this_year, kept):
    older = [row | {"assigned": 10, "u_assigned": 0.1} for row in dated(CONTROLS[:8])]
    old = last_year(method={"bias_route": "proficiency"}, G={"rounds": older})
    export = rows(CONTROLS) + rows(ON_CRM[:this_year], "PT", Assigned_value=9.7, u_assigned=0.1)
    year = year_of(tmp_path, export, previous=[old])
    assert [row["result"] for row in data_of(year)["G"]["rounds"]] == CONTROLS[8 - kept : 8] + ON_CRM[:this_year]
    assert outcome_of(year).compliance == "met"
    assert (f"{kept} proficiency rounds of 2025" in year.planned[0].workbook.notes[-1]) == bool(kept)


def test_a_validation_gives_way_to_this_years_controls(tmp_path):
    old = last_year("", {"precision_route": "validation"}, N={"batches": [[10, 10.2], [9.9, 10.1]]})
    year = year_of(tmp_path, lead(), previous=[old])
    assert data_of(year)["method"]["precision_route"] == "matrix_control" and len(data_of(year)["N"]["batches"]) == 2
    assert "now comes from this year's controls" in year.remarks[0]


def test_each_level_takes_its_own_workbook_and_what_is_new_or_gone_is_named(tmp_path):
    low = last_year(method={"basis": "absolute"}, A={"results": dated([each / 10 for each in CONTROLS])})
    gone = last_year(method={"determinand": "Copper", "parameter": "Copper"})
    export = rows(CONTROLS, Material="High") + rows([each / 10 for each in CONTROLS], Material="Low")
    year = year_of(tmp_path, export + rows(CONTROLS, name="Iron"), previous=[low, last_year(), gone])
    assert [each.workbook.data["method"]["basis"] for each in year.planned] == ["relative", "absolute", "relative"]
    assert year.remarks[:2] == (
        "New, with no previous workbook: Iron.",
        "In the previous workbooks, but not in this export: Copper.",
    )


@pytest.mark.slow
def test_a_workbook_of_the_first_layout_serves_and_an_unreadable_one_is_named(tmp_path):
    first = ROOT / "tests" / "issued" / "calculations-1.xlsx"
    (broken := tmp_path / "broken.xlsx").write_bytes(b"no workbook")
    export = write_csv(tmp_path / "qc.csv", rows(CONTROLS, name="Triflusulfuron-methyl", units=""))
    summary = import_results(export, dry_run=True, previous=[first, broken], jobs=1)
    assert summary.outcomes[0].previous.number == pytest.approx(20.481, abs=5e-4)  # ISO 11352, B.3.
    assert "broken.xlsx" in summary.remarks[0]
    with pytest.raises(UombbError, match="no filled calculations workbook"):
        import_results(export, dry_run=True, previous=broken)
    with pytest.raises(UombbError, match="does not exist"):
        import_results(export, dry_run=True, previous=tmp_path / "nowhere")
