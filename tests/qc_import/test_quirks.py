"""Invented files with the quirks of instruments' exports, data deliverables and spreadsheets kept by hand."""

import pytest

from tests.qc_import.exports import assumed, controls, days, documents, planned, reasons

LEAD = {"Lead": [10.1, 9.8]}


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Weight,Units,Peak Concentration,Determined Conc.,Concentration Units", "1,mg,{0},{0},ug/L"),
        ("Soln Conc,Units,Corr Con,Units", "0.01,mg/L,{0},ug/L"),
        ("Result,Units,LOD,Units", "{0},ug/L,1,ng/L"),
        ("UnitName,Result", "ug/L,{0}"),
        ("LOD units,analyteUnits,analyteObservedValue", "ng/L,microgramsPerLiter,{0}"),
    ],
)
def test_the_units_are_those_of_the_result(tmp_path, headings, cells):
    summary = planned(tmp_path, f"Analyte,{headings}\nLead,{cells.format(10.1)}\nLead,{cells.format(9.8)}\n")
    assert (controls(summary), summary.workbooks[0].units) == (LEAD, "µg/l")


@pytest.mark.parametrize("day", ["2026-03-02 10:00:00 UTC+1", ""])
def test_a_row_with_the_remark_invalid_is_no_heading(tmp_path, day):
    rows = ["Check;Control;10.1;51", "Tap;Sample;0.2;invalid", "Check;Control;9.8;49"]
    text = "Determination start;Ident;Sample type;Lead;Zinc\n" + "".join(f"{day};{row}\n" for row in rows)
    assert controls(planned(tmp_path, text)) == LEAD | {"Zinc": [51, 49]}


def test_a_code_for_not_detected_or_for_no_result_excludes(tmp_path):
    text = "AnalyteName,Result,ResQualCode\nLead,10.1,=\nLead,0.1,ND\nLead,-88,NR\n"
    assert controls(planned(tmp_path, text)) == {"Lead": [10.1, "ND 0.1", "-88"]}


@pytest.mark.parametrize("heading", ["Result_Characteristic", "Result_Substance"])
def test_not_every_quality_control_sample_is_the_control(tmp_path, heading):
    kinds = ["Lab Control Sample", "Lab Control Sample", "Reference Sample", "Lab Split", "Inter-lab Split", "Other"]
    values = [10.1, 9.8, 20, 3, 4, 5]
    rows = (f"Quality Control Sample-{kind},Lead,{value}\n" for kind, value in zip(kinds, values, strict=True))
    summary = planned(tmp_path, f"Activity_TypeCode,{heading},Result_Measure\n" + "".join(rows))
    assert controls(summary) == LEAD
    assert documents(summary)["Lead"]["D1"]["results"] == [{"result": 20}]


def test_a_deliverable_may_keep_its_qc_in_another_column(tmp_path):
    text = """sample_type_code,chemical_name,result_value,qc_spike_measured
BS,Lead,,10.1
N,Lead,2,
BS,Toluene-d8,,25
BS,Lead,,9.8
"""
    summary = planned(tmp_path, text)
    assert controls(summary) == LEAD
    assert (4, "an internal standard or a surrogate") in reasons(summary)


def test_a_duplicate_may_carry_the_result_of_its_source(tmp_path):
    text = "QCTYPE,PREPDATE,ANADATE,ANALYTE,RESULT,SOURCERES\nDuplicate,2026-03-01,2026-03-02,Lead,2.2,2.1\n"
    (row,) = documents(planned(tmp_path, text))["Lead"]["C"]["replicates"]
    assert [*row.values()] == ["2026-03-02", 2.1, 2.2]


def test_numbered_qc_samples_beside_a_recovery_are_not_controls(tmp_path):
    text = "Sample,Analyte,Result,Units\nQC-51-1,Lead,<1,ug/l\nQC-51-2,Lead,98,%\nQC-51-3,Lead,4,ug/l\nW1,Lead,4,ug/l\n"
    summary = planned(tmp_path, text)
    assert (controls(summary), documents(summary)["Lead"]["F"]["experiments"]) == ({}, [{"recovery_pct": 98}])


def test_a_name_says_which_rows_of_the_type_qc_are_not_the_control(tmp_path):
    rows = [
        "Mix,QC,10.1",
        "DI water,QC,0",
        "QC-MB,QC,0",
        "Cal 3,QC,50",
        "CRM 7,QC,20",
        "W1 dup,QC,2.9",
        "W1,Sample,2.8",
    ]
    summary = planned(tmp_path, "\n".join(["Sample,Type,Lead", *rows, "Mix,QC,9.8"]))
    assert controls(summary) == LEAD
    assert documents(summary)["Lead"].keys() >= {"C", "D1"}


@pytest.mark.parametrize("names", [("Spiked tap water",) * 2, ("CRM 7",) * 2, ("AQC", "AQC dup")])
def test_the_control_itself_may_be_a_spike_or_a_crm(tmp_path, names):
    assert controls(planned(tmp_path, "Sample,Type,Lead\n{},AQC,10.1\n{},AQC,9.8\n".format(*names))) == LEAD


def test_an_isotope_in_per_cent_is_an_internal_standard(tmp_path):
    text = "Label,115In (KED),208Pb (KED)\n,%,ppb\nQC,98,10.1\nQC,97,9.8\n"
    assert controls(planned(tmp_path, text)) == {"Pb": [10.1, 9.8]}


@pytest.mark.parametrize("label", ["Avg", "AQC mean", "AQC SD", "UCL", "Certified", "Recovery (%)", "Detection limit"])
def test_a_row_of_statistics_is_no_result(tmp_path, label):
    summary = planned(tmp_path, f"Sample,Lead\nAQC,10.1\nAQC,9.8\n{label},5\n")
    assert (controls(summary), reasons(summary)) == (LEAD, [(4, "a row of totals")])


def test_samples_that_are_each_named_once_and_scatter_are_no_control(tmp_path):
    assert controls(planned(tmp_path, "Sample,Iron\nA1,320\nA2,610\nA3,540\nB1,950\nB2,790\n")) == {}


@pytest.mark.parametrize("rows", ["2026,3,14,9.8\n2026,3,2,10.1", "26,Mar,14,9.8\n26,March,02,10.1"])
def test_a_date_in_three_columns(tmp_path, rows):
    summary = planned(tmp_path, f"Year,Month,Day,Lead\n{rows}\n2026,2,30,11\n")
    assert (controls(summary), days(summary)) == (LEAD, ["2026-03-02", "2026-03-14"])
    assert reasons(summary) == [(4, "its date cannot be read")]


def test_a_suite_is_not_one_determinand(tmp_path):
    text = "Analysis,Name,Result\nMETALS,Lead,10.1\nMETALS,Nickel,10.5\nMETALS,Lead,9.8\n"
    assert controls(planned(tmp_path, text)) == LEAD | {"Nickel": [10.5]}


def test_a_blank_or_a_stock_is_no_determinand_for_having_a_unit(tmp_path):
    text = "Lead (ug/l),Pb_blank,Stock (mg/l),Known (ug/l)\n10.1,0.1,1000,10\n9.8,0.2,1000,10\n"
    summary = planned(tmp_path, text)
    assert (controls(summary), "'Stock (mg/l)'" in assumed(summary)) == (LEAD, True)


def test_a_crm_is_known_by_its_maker(tmp_path):
    summary = planned(tmp_path, "Sample,Type,Lead\nNIST 1643f,Sample,18.4\nW1,Sample,2\n")
    assert documents(summary)["Lead"]["D1"]["results"] == [{"result": 18.4}]


def test_a_whole_date_outranks_three_columns(tmp_path):
    assert days(planned(tmp_path, "Year,Month,Day,Date,Lead\n2026,3,1,2026-03-02,10\n")) == ["2026-03-02"]


def test_two_columns_of_dates_leave_the_results_undated_until_one_is_chosen(tmp_path):
    text = "In,Out,Lead\n2026-03-02,2026-03-09,10.1\n"
    summary = planned(tmp_path, text)
    assert (days(summary), "--column date=Out" in assumed(summary)) == ([None], True)
    assert days(planned(tmp_path, text, columns={"date": "Out"})) == ["2026-03-09"]


def test_a_weight_in_a_concentration_is_a_determinand_and_an_amount_beside_it_is_not(tmp_path):
    text = "Date,Amount,Weight (g),Dry weight (mg/l),Lead\n2026-03-02,50,1,7,10.1\n2026-03-03,50,1,8,9.8\n"
    assert controls(planned(tmp_path, text)) == LEAD | {"Dry weight": [7, 8]}
