"""One table from a file, for callers that take no more than one."""

import pytest

from tests.qc_import.exports import saved
from uombb import UombbError
from uombb.tabular.shapes import is_figure
from uombb.tabular.table import read_table

KNOWN = {"determinand", "result", "date"}.__contains__


@pytest.mark.parametrize(
    "cell", ["1.5E-3", "9,87", "<0.05", "ND", "5 mg/l", "2026-03-02T09:00Z", "2 March 2026", "1:05 PM"]
)
def test_figures(cell):
    assert is_figure(cell)


@pytest.mark.parametrize("cell", ["2,4-D", "23 Na", "208Pb", "1,2-dichloroethane", "T1", "NA", "Nd", "May", "<"])
def test_text(cell):
    assert not is_figure(cell)


def test_titles_and_repeated_headings_are_not_rows(tmp_path):
    text = "Page 1\ndeterminand,result\nLead,1\nPage 2\ndeterminand,result\nLead,pending\nLead,2\n"
    table = read_table(saved(tmp_path, text), KNOWN)
    assert (table.header, list(table.lines)) == (("determinand", "result"), [3, 6, 7])


def test_a_table_without_figures(tmp_path):
    table = read_table(saved(tmp_path, "Report\ndeterminand,result\nLead,pending\n"), KNOWN)
    assert (table.header, table.rows) == (("determinand", "result"), [("Lead", "pending")])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("determinand,result\nLead,1\nresult,determinand\n2,Lead\n", "other headings, in row 3"),
        ("Lead,1\ndeterminand,result\nLead,2\n", "row 1 is outside the table"),
        ("Lead,1\nLead,2\n", "no row of headings"),
    ],
)
def test_no_row_is_left_out_in_silence(tmp_path, text, message):
    with pytest.raises(UombbError, match=message):
        read_table(saved(tmp_path, text), KNOWN)
