import pytest

from uombb.common.file_names import derived_names


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        (["in/lead.xlsx", "in/iron.XLSM"], ["lead-x.xlsx", "iron-x.xlsm"]),
        (["in/north/lead.xlsx", "in\\south\\Lead.xlsx"], ["north-lead-x.xlsx", "south-Lead-x.xlsx"]),
        (["a/2026/lead.xlsx", "b/2026/lead.xlsx"], ["a-2026-lead-x.xlsx", "b-2026-lead-x.xlsx"]),
        (["in.zip/lead.xlsx", "in.zip/lead.xlsx"], ["lead-x.xlsx", "lead-x-2.xlsx"]),
        (["a?.xlsx", "a*.xlsx"], ["a_-x.xlsx", "a_-x-2.xlsx"]),
        (["in.zip/../../..xlsx", "C:evil\x1b.xlsx", "nul.xlsx"], ["workbook-x.xlsx", "C_evil_-x.xlsx", "nul-x.xlsx"]),
        (["nul.2026.xlsx"], ["_nul.2026-x.xlsx"]),
        (["µ" * 300 + ".xlsx"], ["µ" * 50 + "-x.xlsx"]),
    ],
)
def test_names_are_distinct_and_safe_on_windows(paths, names):
    assert derived_names(paths, "x") == names
