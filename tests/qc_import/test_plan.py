"""A planned import knows where each entry came from."""

from datetime import date

from tests.qc_import.exports import saved
from uombb.qc_import.importing import plan_import

EXPORT = """\
Date,Determinand,QC type,Material,Lot,Result,Units,Certified
2026-03-09,Lead,Control,Tap,L1,0.0101,mg/l,
2026-03-02,Lead,Control,Tap,L1,9.9,ug/l,
2026-03-03,Lead,Control,Tap,L1,9.8,ug/l,
2026-03-02,Lead,CRM,RM-1,A7,19.5,ug/l,20
2025-03-02,Lead,Control,Tap,L1,12,ug/l,
"""


def test_each_entry_names_its_source(tmp_path):
    plan = plan_import(saved(tmp_path, EXPORT), names=["qc.csv"], since="2026-01-01")
    [book] = plan.summary.workbooks
    entries = plan.entries(book)
    assert [entry.row for entry in entries["L.results"]] == book.data["L"]["results"]
    [newest] = entries["L.results"][-1].sources
    assert (newest.file, newest.row, newest.column, newest.text, newest.value) == ("qc.csv", 2, "F", "0.0101", 10.1)
    assert [(each.material, each.lot) for each in entries["M.materials"][0].sources] == [("RM-1", "A7")]
    [old] = plan.left_out(book)
    assert (old.row, old.date, old.value, old.reason) == (6, date(2025, 3, 2), 12, "outside the period")


def test_an_uncapped_plan_takes_more_than_a_block_holds(tmp_path):
    export = saved(tmp_path, "Date,Zinc\n" + "".join(f"{46000 - age},{age}\n" for age in range(1003)))
    assert plan_import(export, capped=False).summary.placed == 1003
