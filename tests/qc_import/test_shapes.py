"""Tables are found by their shape, and columns are given roles on evidence. All data are invented."""

import pytest
import xlsxwriter

from tests.qc_import.exports import (
    BODY,
    CLEAN,
    HEAD,
    assumed,
    controls,
    days,
    dry_run,
    planned,
    reasons,
    saved,
)
from uombb import UombbError
from uombb.qc_import.wording import summary_lines

LEAD_AND_ZINC = {"Lead": [10.1, 9.8], "Zinc": [51, 49]}
LAYOUTS = {
    "headings that change": "Date,Lead\n2026-03-02,10.1\n2026-03-09,9.8\nDate,Zinc\n2026-03-02,51\n2026-03-09,49\n",
    "columns that move": "Date,Lead,Zinc\n2026-03-02,10.1,51\n\nZinc,Date,Lead\n49,2026-03-09,9.8\n",
    "a title over each section": (
        "QC report\nLead\nDate,Result\n2026-03-02,10.1\n2026-03-09,9.8\n"
        "Zinc\nDate,Result\n2026-03-02,51\n2026-03-09,49\n"
    ),
    "labelled titles": (
        "Analyte: Lead\nDate,Result\n2026-03-02,10.1\n2026-03-09,9.8\n"
        "Analyte: Zinc\nDate,Result\n2026-03-02,51\n2026-03-09,49\n"
    ),
    "names among rows": "Date,Result\nLead,\n2026-03-02,10.1\n2026-03-09,9.8\nZinc,\n2026-03-02,51\n2026-03-09,49\n",
    "tables side by side": (
        "Lead,,,Zinc,\nDate,Result,,Date,Result\n2026-03-02,10.1,,2026-03-03,51\n2026-03-09,9.8,,2026-03-10,49\n"
    ),
    "a name over its quantities": (
        "Date,Lead,,,Zinc,,\n,Result,Target,Bias,Result,Target,Bias\n"
        "2026-03-02,10.1,10,1,51,50,2\n2026-03-09,9.8,10,-2,49,50,-2\n"
    ),
    "quantities over their names": (
        ",Concentration,,Peak area,\nDate,Lead,Zinc,Lead,Zinc\n2026-03-02,10.1,51,900,800\n2026-03-09,9.8,49,890,790\n"
    ),
    "helper columns": (
        "Row,Date,Lead,Lead RSD (%),Lead cert (ug/l),Lead RT,Zinc,Zinc area,Upper limit (mg/l)\n"
        "1,2026-03-02,10.1,1.1,10,4.1,51,900,60\n2,2026-03-09,9.8,1.2,10,4.1,49,890,60\n"
    ),
    "units after each": "Date,Lead,Units,Zinc,Units\n2026-03-02,10.1,ug/l,51,mg/l\n2026-03-09,9.8,ug/l,49,mg/l\n",
    "a note among the rows": "Date,Lead,Zinc\n2026-03-02,10.1,51\nnew cones fitted,,\n2026-03-09,9.8,49\n",
    "a number among the headings": "Date,Lead,Zinc,2025\n2026-03-02,10.1,51,7\n2026-03-09,9.8,49,8\n",
    "a first row of NA": "Job,Lead,Zinc\nJ0,NA,NA\nJ1,10.1,51\nJ2,9.8,49\n",
    "a summary below": (
        "Date,Lead,Zinc\n2026-03-02,10.1,51\n2026-03-09,9.8,49\n\nStatistic,Lead,Zinc\nMean,9.95,50\nSD,0.21,1.4\n"
    ),
    "a calibration above": (
        "Standard,Conc,Abs\n1,0,0.001\n2,5,0.1\n3,10,0.2\n4,20,0.4\n5,50,0.9\n"
        "Date,Analyte,Result\n2026-03-02,Lead,10.1\n2026-03-09,Lead,9.8\n2026-03-02,Zinc,51\n2026-03-09,Zinc,49\n"
    ),
    "unknown headings": (
        "Wann,Stoff,Gehalt (ug/l)\n2026-03-02,Lead,10.1\n2026-03-09,Lead,9.8\n2026-03-02,Zinc,51\n2026-03-09,Zinc,49\n"
    ),
    "a report for each sample": "".join(
        f"Sample name,{name}\nDate,1{day}/03/2026\nAnalyte,Conc\nLead,{lead}\nZinc,{zinc}\n"
        for name, day, lead, zinc in [("AQC", 6, 10.1, 51), ("Tap 4", 6, 1.1, 5), ("AQC", 7, 9.8, 49)]
    ),
    "a group of columns for each channel": (
        "Date,Analyte,Result,Area,Analyte,Result,Area\n"
        "2026-03-02,Lead,10.1,3,Zinc,51,4\n2026-03-09,Lead,9.8,3,Zinc,49,4\n"
    ),
    "names with full stops": (
        "Date,Metals.Lead.Concentration,Metals.Lead.Area,Zinc.ug.L\n2026-03-02,10.1,3,51\n2026-03-09,9.8,3,49\n"
    ),
    "a footer": "Date,Lead,Zinc\n2026-03-02,10.1,51\n2026-03-09,9.8,49\nChecked by,AB\nPrinted,2026-04-01\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout):
    assert controls(planned(tmp_path, LAYOUTS[layout])) == LEAD_AND_ZINC


def test_tables_side_by_side_keep_their_own_dates(tmp_path):
    zinc = planned(tmp_path, LAYOUTS["tables side by side"]).workbooks[1]
    assert [row["date"] for row in zinc.data["L"]["results"]] == ["2026-03-03", "2026-03-10"]


def test_a_remark_for_a_result_is_not_a_heading(tmp_path):
    text = "Analyte,Type,Result\nZinc,Control,spilt\nZinc,Control,51\nZinc,Control,no sample\nZinc,Control,49\n"
    assert controls(planned(tmp_path, text)) == {"Zinc": ["spilt", 51, "no sample", 49]}


def test_rows_above_the_headings_are_listed(tmp_path):
    summary = planned(tmp_path, "Monthly export\n2026-02-02,Lead,10.4,µg/l\n" + CLEAN)
    assert reasons(summary) == [(2, "above the headings (--heading-row gives their row)")]
    assert str(summary.rows) == "6 rows in the export = 1 heading + 1 title + 3 placed + 1 listed"
    assert "1 row taken to hold no results" in assumed(summary)


def test_a_wrong_heading_row_loses_no_row(tmp_path):
    columns = {"date": "A", "determinand": "B", "result": "C"}
    summary = planned(tmp_path, HEAD + BODY + BODY, heading_row=4, columns=columns)
    assert tuple(summary.rows) == (7, 1, 1, 3, 2, 0)


def test_rows_under_unknown_headings_are_not_read_by_the_earlier_ones(tmp_path):
    summary = planned(tmp_path, "Date,Lead\n2026-03-02,10.1\n2026-03-09,9.8\nTag,Kupfer\n2026-03-02,200\n")
    assert (controls(summary), [row for row, _ in reasons(summary)]) == ({"Lead": [10.1, 9.8]}, [5])


@pytest.mark.parametrize("top", [",,Peak area,", "Sample,,Area,"])
def test_areas_under_the_names_of_determinands_are_not_results(tmp_path, top):
    with pytest.raises(UombbError, match="such as areas"):
        planned(tmp_path, f"{top}\nDate,Name,Lead,Zinc\n2026-03-02,QC,900,800\n")


@pytest.mark.parametrize("samples", ["QC 1,QC 2", "02/03/2026,09/03/2026"])
def test_a_table_on_its_side_is_refused_as_that(tmp_path, samples):
    with pytest.raises(UombbError, match="Add --transpose"):
        planned(tmp_path, f"Analyte,Units,{samples}\nLead,ug/l,10.1,9.8\nZinc,ug/l,51,49\n")


def test_a_title_over_the_results_does_not_rename_the_determinands(tmp_path):
    text = ",,Lead QC\nDate,Analyte,Result\n2026-03-02,Lead,10.1\n2026-03-02,Zinc,51\n"
    assert controls(planned(tmp_path, text)) == {"Lead": [10.1], "Zinc": [51]}


def test_a_number_that_stands_for_none_is_excluded(tmp_path):
    assert controls(planned(tmp_path, "Date,Lead\n2026-03-02,10.1\n2026-03-09,-9999\n")) == {"Lead": [10.1, "-9999"]}


def test_names_that_stand_off_centre_are_refused(tmp_path):
    text = ",,Lead,,Zinc\nDate,Conc.,RSD,Conc.,RSD\n2026-03-02,10.1,1,51,2\n2026-03-09,9.8,1,49,2\n"
    with pytest.raises(UombbError, match="no determinand stands above B"):
        planned(tmp_path, text)
    assert controls(planned(tmp_path, text, series=["B=Lead", "D=Zinc"])) == LEAD_AND_ZINC


@pytest.mark.parametrize("options", [{"series": "Widgets"}, {"only": ["Widgets", "Lead"]}, {"series": ["C=Widgets"]}])
def test_a_column_without_evidence_needs_the_users_word(tmp_path, options):
    text = "Date,Lead,Widgets\n2026-03-02,10.1,7\n"
    summary = planned(tmp_path, text)
    assert (list(controls(summary)), "C 'Widgets'. To take one, add --series Widgets" in assumed(summary)) == (
        ["Lead"],
        True,
    )
    assert controls(planned(tmp_path, text, **options)) == {"Lead": [10.1], "Widgets": [7]}


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        ("CD,Chloride", ["Chloride"]),
        ("CD,PB", ["CD", "PB"]),
        ("Cd,U", ["Cd", "U"]),
        ("U,Lead", ["Lead"]),
        ("NA,MG", ["NA", "MG"]),
    ],
)
def test_a_doubtful_symbol_is_an_element_only_among_elements(tmp_path, headings, names):
    assert list(controls(planned(tmp_path, f"Date,{headings}\n2026-03-02,1.1,2.2\n"))) == names


@pytest.mark.parametrize(("other", "names"), [("Lead", ["Lead"]), ("PB", ["NA", "PB"])])
def test_na_for_a_determinand_is_sodium_only_among_capitals(tmp_path, other, names):
    assert list(controls(planned(tmp_path, f"Date,Analyte,Result\n2026-03-02,NA,1\n2026-03-02,{other},2\n"))) == names


def test_a_column_can_be_ignored(tmp_path):
    assert list(controls(planned(tmp_path, "Date,Lead,Zinc\n2026-03-02,1,2\n", ignore="B"))) == ["Zinc"]


def test_files_that_prove_opposite_orders_are_refused(tmp_path):
    paths = [saved(tmp_path, f"Date,Lead\n{day},10\n", f"{day[:2]}.csv") for day in ("24/03/2026", "03/25/2026")]
    with pytest.raises(UombbError, match=r"24.csv, row 2.*day first.*03.csv, row 2.*month first"):
        dry_run(paths)


def test_an_order_that_matters_and_is_not_proved_is_said_first(tmp_path):
    summary = planned(tmp_path, "Date,Lead (ug/l)\n08/02/2026,10\n")
    heading, first, *_ = summary_lines(summary)
    assert (heading.startswith("Assumed"), "day first, since nothing proves" in first) == (True, True)
    assert summary.as_json()["assumed"][0] == first.strip()
    assert "Dates" not in assumed(planned(tmp_path, "Date,Lead (ug/l)\n02/02/2026,10\n"))


def test_dates_that_begin_with_the_year_are_not_read_as_years_apart(tmp_path):
    text = "Date,Lead\n26-03-02,10\n26-03-09,10\n26-03-16,10\n"
    with pytest.raises(UombbError, match="begin with the year"):
        planned(tmp_path, text)
    assert days(planned(tmp_path, text, dates="ymd"))[1] == "2026-03-09"


def test_the_summary_says_which_sheets_were_read_and_why(tmp_path):
    sheets = {
        "Read me": [["Invented data"], ["See the next sheets"]],
        "Intensities": [["Date", "Lead"], ["2026-03-02", 91000]],
        "March": [["Date", "Lead"], ["2026-03-02", 10.1]],
        "Limits": [["Analyte", "LOD", "UCL"], ["Lead", 0.1, 12]],
        "Empty": [],
        "Means": [["Year", "Lead"], [2025, 10.4]],
    }
    with xlsxwriter.Workbook(tmp_path / "qc.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for place, row in enumerate(rows):
                sheet.write_row(place, 0, row)
    summary = dry_run(tmp_path / "qc.xlsx", names=["qc.xlsx"])
    assert controls(summary) == {"Lead": [10.1]}
    assert [each.read for each in summary.sheets] == [False, False, True, False, False, False]
    for sheet, why in zip(
        summary.sheets, ("no column", "another quantity", "has a table", "no column", "empty", "no dates"), strict=True
    ):
        assert why in sheet.why
    assert str(summary.rows).endswith("1 placed + 0 listed + 8 on sheets that were not read")
    assert "qc.xlsx, sheet 'March': read. It has a table of results." in summary_lines(summary)
    assert controls(dry_run(tmp_path / "qc.xlsx", sheets="intensities")) == {"Lead": [91000]}
