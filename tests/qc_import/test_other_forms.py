"""Workbooks and DataFrames give what a clean CSV file gives."""

import io
import subprocess
import zipfile
from datetime import date

import pandas as pd
import pytest
import xlsxwriter

from tests.qc_import.exports import CLEAN, HEAD, LEAD, controls, documents, dry_run
from tests.support.paths import SAMPLES
from uombb import UombbError
from uombb.common.libreoffice import find
from uombb.tabular.table import read_table


def excel_export(path, **options):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy", **options}) as book:
        book.add_worksheet("Notes").write_row(0, 0, ["Invented data", "see the next sheet"])
        sheet = book.add_worksheet("QC")
        sheet.write_row(2, 1, HEAD.strip().split(","))
        sheet.write_column(3, 1, [date(2026, 3, 14), date(2026, 3, 2), "25/03/2026"])
        sheet.merge_range(3, 2, 5, 2, "Lead")
        sheet.write_column(3, 3, ["9.87", 10.125, "<LOD"])
        sheet.write_column(3, 4, ["ug/l"] * 3)
    return path


@pytest.mark.parametrize("date_1904", [False, True])
def test_an_excel_export(tmp_path, date_1904):
    assert documents(dry_run(excel_export(tmp_path / "a.xlsx", date_1904=date_1904))) == {"Lead": LEAD}


def test_excel_formats_are_heeded(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([["Determinand", "Type", "Result"], ["Zinc", "Spike"], ["Zinc", "Control"]]):
            sheet.write_row(row, 0, cells)
        sheet.write(1, 2, 0.985, book.add_format({"num_format": "0%"}))
        sheet.write(2, 2, 46143, book.add_format({"num_format": "d.mmm"}))
    data = documents(dry_run(tmp_path / "a.xlsx"))["Zinc"]
    assert data["F"]["experiments"] == [{"recovery_pct": 98.5}]
    assert data["L"]["results"] == [{"excluded": "2026-05-01"}]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml.replace(b"<worksheet", b"<!DOCTYPE x><worksheet"), "damaged"),
        (lambda xml: xml + b" " * 10**8, "too large"),
    ],
)
def test_an_excel_export_is_guarded(tmp_path, change, message):
    sound = zipfile.ZipFile(io.BytesIO(excel_export(tmp_path / "a.xlsx").read_bytes()))
    with zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as changed:
        for part in sound.namelist():
            changed.writestr(part, change(sound.read(part)) if part.endswith("sheet2.xml") else sound.read(part))
    with pytest.raises(UombbError, match=message):
        dry_run(tmp_path / "b.xlsx")


@pytest.mark.slow
@pytest.mark.libreoffice
def test_an_xls_export(tmp_path):
    command = [find(), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to", "xls"]
    subprocess.run([*command, "--outdir", tmp_path, excel_export(tmp_path / "a.xlsx")], check=True, capture_output=True)
    assert documents(dry_run(tmp_path / "a.xls")) == {"Lead": LEAD}


@pytest.mark.samples
@pytest.mark.parametrize(
    ("name", "message"), [("format_date.ods", "Save the table as"), ("encrypted_pass_protected.xlsx", "encrypted")]
)
def test_other_office_files_are_refused(name, message):
    with pytest.raises(UombbError, match=message):
        read_table(SAMPLES / "office" / name, lambda heading: heading == "date")


def test_a_data_frame():
    long = pd.read_csv(io.StringIO(CLEAN), parse_dates=["Date"])
    assert documents(dry_run(long)) == {"Lead": LEAD}
    days = pd.to_datetime(["2026-03-03", "2026-03-02"])
    wide = pd.DataFrame({"Lead": pd.array([10.1, 9.9], "float32"), "Zinc": pd.array([None, 5], "Int64")}, index=days)
    assert controls(dry_run(wide)) == {"Lead": [9.9, 10.1], "Zinc": [5]}
