"""Tables with a row for each determinand and a column for each sample or date."""

import pytest

from tests.qc_import.exports import controls, days, planned, reasons, saved
from uombb.common.errors import UombbError
from uombb.qc_import.importing import plan_import

CERTIFICATE = """Invented Water Laboratory

Sample ID,,,W1,AQC,AQC
Batch,,,7,7,8
Date analysed,,,02/03/2026,02/03/2026,14/03/2026
Analyte,Units,LOR,,,
Nickel,ug/l,1,,,
Lead,ug/l,0.1,0.5,10.1,9.8
Zinc,ug/l,1,7,,49
"""


@pytest.mark.parametrize(
    "text",
    [
        "Analyte,Units,QC 1,QC 2,Blank\nLead,ug/l,10.1,9.8,0.1\nZinc,ug/l,51,49,0.2\n",
        "Date,02/03/2026,14/03/2026\nLead (ug/l),10.1,9.8\nZinc (ug/l),51,49\n",
        ",Run 1,Run 2,Mean,Target\nLead,10.1,9.8,9.95,10\nZinc,51,49,50,50\n",
        "Element,CAS,1,2\nLead,7439-92-1,10.1,9.8\nZinc,7440-66-6,51,49\n",
    ],
)
def test_each_column_is_a_sample_or_a_date(tmp_path, text):
    assert controls(planned(tmp_path, text, transpose=True)) == {"Lead": [10.1, 9.8], "Zinc": [51, 49]}


def test_the_balance_counts_the_rows_of_the_file(tmp_path):
    summary = planned(tmp_path, CERTIFICATE, transpose=True)
    assert controls(summary) == {"Lead": [10.1, 9.8], "Zinc": [49]}
    assert days(summary) == ["2026-03-02", "2026-03-14"]
    assert str(summary.rows) == "8 rows in the export = 4 headings + 1 title + 2 placed + 1 listed"
    assert [row for row, _ in reasons(summary)] == [7, 8, 9]


def test_each_entry_keeps_its_cell_in_the_file(tmp_path):
    plan = plan_import(saved(tmp_path, CERTIFICATE), transpose=True)
    entries = plan.entries(plan.summary.workbooks[0])["L.results"]
    assert [(each.column, each.row, each.batch) for (_, (each,)) in entries] == [("E", 8, "7"), ("F", 8, "8")]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('Analyte,QC 1,QC 2\nLead,10,"1,234"\n', "row 2 of column C"),
        ("Date,13/03/2026,03/14/2026\nLead,10.1,9.8\n", "the headings of column B.*the headings of column C"),
        ("Analyte,Units\nLead,ug/l\n", "Leave out --transpose"),
        (",Units,QC 1,QC 2\n,ug/l,10.1,9.8\n", "no column of determinands"),
        ("", "is empty"),
    ],
)
def test_a_refusal_names_the_place_in_the_file(tmp_path, text, said):
    with pytest.raises(UombbError, match=said):
        planned(tmp_path, text, transpose=True)


@pytest.mark.parametrize("text", [CERTIFICATE, "Element,Run 1,Run 2\nPb,10.1,9.8\nZn,51,49\n"])
def test_without_the_option_it_is_advised(tmp_path, text):
    with pytest.raises(UombbError, match="--transpose"):
        planned(tmp_path, text)
