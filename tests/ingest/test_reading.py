"""Files as people save them give what a clean one gives, and what is ambiguous is refused."""

import io
import subprocess
import zipfile
from datetime import date, datetime

import pandas as pd
import pytest
import xlsxwriter

from tests.ingest.exports import controls, documents, planned, reasons, saved
from tests.support.paths import SAMPLES
from uombb import UombbError
from uombb.ingest import limits
from uombb.ingest.dates import Dates
from uombb.ingest.importing import import_results
from uombb.ingest.numbers import Numbers
from uombb.ingest.table import read_table
from uombb.ingest.units import spell_unit, split_heading
from uombb.libreoffice import find

HEAD = "Date,Determinand,Result,Units\n"
BODY = "2026-03-14,Lead,9.87,µg/l\n2026-03-02,Lead,10.125,µg/l\n2026-03-25,Lead,<LOD,µg/l\n"
CLEAN = HEAD + BODY
LEAD = {
    "kind": "calculations",
    "method": {
        "determinand": "Lead",
        "parameter": "Lead",
        "units": "µg/l",
        "basis": "relative",
        "precision_route": "matrix_control",
    },
    "A": {"source": "L"},
    "L": {
        "results": [
            {"date": "2026-03-02", "result": 10.125},
            {"date": "2026-03-14", "result": 9.87},
            {"date": "2026-03-25", "excluded": "<LOD"},
        ]
    },
}
FORMS = {
    "clean": CLEAN,
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "a declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "titles": "QC export, Invented Water\nDate:,2026-04-01\nAnalyst,AB,Instrument,ICP\n\n" + CLEAN,
    "empty rows and rules": HEAD + "----,----\n,,,\n" + BODY + " \n\n",
    "a repeated heading": CLEAN.replace("\n2026-03-02", "\n" + HEAD.upper() + "2026-03-02"),
    "stray spaces": CLEAN.replace(",", " ,\xa0"),
    "other spellings": "ANALYSIS DATE,analyte,Result_Value,UoM\n" + BODY.replace("µg/l", "ug/L"),
    "numbers kept as text": CLEAN.replace("9.87", '"=""9.87"""').replace("10.125", "'10.125"),
    "mixed units": CLEAN.replace("9.87,µg/l", "0.00987,mg/L").replace("10.125,µg/l", "10.125,ΜG/L"),
    "units in the cells": "Date,Determinand,Result\n" + BODY.replace(",µg/l", " ug/l").replace("D ug/l", "D"),
    "wide": "Date,Lead (ug/L)\n" + BODY.replace("Lead,", "").replace(",µg/l", ""),
    "wide with a row of units": "When,Lead\n,µg/l\n" + BODY.replace("Lead,", "").replace(",µg/l", ""),
    "a column of signs": "Date,Determinand,,Result,Units\n" + BODY.replace("d,", "d,,").replace(",<", "<,"),
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms_give_the_same_document(tmp_path, form):
    summary = planned(tmp_path, FORMS[form])
    assert documents(summary) == {"Lead": LEAD}
    assert (summary.read, summary.placed) == (3, 3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert documents(import_results(saved(tmp_path, CLEAN, encoding=encoding), dry_run=True)) == {"Lead": LEAD}


def test_another_code_page_must_be_named(tmp_path):
    path = saved(tmp_path, CLEAN.replace("Lead", "Свинец"), encoding="cp1251")
    with pytest.raises(UombbError, match=r"line 2.*--encoding"):
        import_results(path, dry_run=True)
    assert import_results(path, dry_run=True, encoding="cp1251").workbooks[0].determinand == "Свинец"


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-02", "2026-03-02T23:30:00+05:00", "2026/3/2 9:15", "02/03/2026", "2/3/26 1:05 PM", "02.03.2026"),
        *("20260302", "20260302 1430", "02-Mar-26", "02MAR2026:10:00:00", "Mon 2nd March 2026", "March 2, 2026"),
        *("46083", "46083,75", 46083.5, 20260302.0, datetime(2026, 3, 2)),
    ],
)
def test_dates(cell):
    assert Dates().read(cell).date() == date(2026, 3, 2)


@pytest.mark.parametrize("cell", ["31/02/2026", "March 2026", "2026", "12", "02-Foo-26", "1900-01-01", "99999", ""])
def test_what_is_not_a_date(cell):
    assert Dates().read(cell) is None


def dated(*days):
    return "Date,Lead (µg/l)\n" + "".join(f"{day},10\n" for day in days)


@pytest.mark.parametrize(
    ("days", "options", "first", "said"),
    [
        (("02/03/2026", "04/05/2026"), {}, "2026-03-02", "day first, since nothing"),
        (("02/03/2026", "04/13/2026"), {}, "2026-02-03", "month first, as '04/13/2026' proves"),
        (("02/03/2026",), {"dates": "mdy"}, "2026-02-03", "month first, as asked"),
        (("26-03-02",), {"dates": "ymd"}, "2026-03-02", "year first"),
    ],
)
def test_day_comes_first_unless_the_file_proves_otherwise(tmp_path, days, options, first, said):
    summary = planned(tmp_path, dated(*days), **options)
    assert documents(summary)["Lead"]["L"]["results"][0]["date"] == first
    assert said in " ".join(summary.tables[0].notes)


def test_dates_that_prove_both_orders_are_refused(tmp_path):
    with pytest.raises(UombbError, match=r"row 2.*'13/03/2026'.*'03/14/2026'.*row 3.*--dates"):
        planned(tmp_path, dated("13/03/2026", "03/14/2026"))


def test_dates_that_excel_half_converted_are_refused():
    days = [datetime(2026, 1, 3), datetime(2026, 2, 3), datetime(2026, 3, 3), "13/03/2026"]
    with pytest.raises(UombbError, match="swapped"):
        import_results(pd.DataFrame({"Date": days, "Lead": 10.0}), dry_run=True)


def numbered(values, delimiter):
    return f"Date{delimiter}Zinc\n" + "".join(f'2026-03-02{delimiter}"{value}"\n' for value in values)


@pytest.mark.parametrize(
    ("delimiter", "values", "expected"),
    [
        (",", ["2.345", "2.351"], [2.345, 2.351]),
        (";", ["2,345", "2,351"], [2.345, 2.351]),
        (",", ["1,234", "1,25"], [1.234, 1.25]),
        (",", ["1,234", "1,250.5"], [1234, 1250.5]),
        (";", ["1.234", "1.250,5", "1 260,5"], [1234, 1250.5, 1260.5]),
        (",", ["2.345", "2.4", "2,5"], [2.345, 2.4, 2.5]),
        (",", ["1.5E-3", "−0.5", ".5"], [0.0015, -0.5, 0.5]),
    ],
)
def test_numbers(tmp_path, delimiter, values, expected):
    assert controls(planned(tmp_path, numbered(values, delimiter))) == {"Zinc": expected}


@pytest.mark.parametrize(
    ("delimiter", "values"),
    [(",", ["1,234"]), (",", ["1,234", "9.8"]), ("\t", ["1,234"]), (";", ["1,234", "987"]), (";", ["1.234", "9,8"])],
)
def test_an_ambiguous_number_is_refused(tmp_path, delimiter, values):
    with pytest.raises(UombbError, match=rf"row 2, 'Zinc': '{values[0]}' is ambiguous.*--decimal"):
        planned(tmp_path, numbered(values, delimiter))


@pytest.mark.parametrize(("decimal", "expected"), [("point", 1234), ("comma", 1.234)])
def test_the_option_settles_it(tmp_path, decimal, expected):
    assert controls(planned(tmp_path, numbered(["1,234"], ","), decimal=decimal)) == {"Zinc": [expected]}


@pytest.mark.parametrize(
    "text", ["<0.05", "> 5", "BDL", "nan", "inf", "1_000", "10²", "1e999", "1.2.3", "5*", ".", "1 2"]
)
def test_text_never_becomes_a_number(text):
    assert Numbers().read(text) is None


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("UG/L", "µg/l"),
        ("MG/L", "mg/l"),
        ("Âµg/l", "µg/l"),
        ("mg L-1", "mg/l"),
        ("mg/l as N", "mg N/l"),
        ("s.u.", "pH units"),
    ],
)
def test_units(text, unit):
    assert spell_unit(text) == unit


@pytest.mark.parametrize(
    ("heading", "parts"),
    [
        ("Lead_ug_l", ("Lead", "µg/l")),
        ("Benzo(a)pyrene [ng/L]", ("Benzo(a)pyrene", "ng/l")),
        ("Total Mg mg/l", ("Total Mg", "mg/l")),
        ("Chromium (VI)", ("Chromium (VI)", "")),
        ("Lab pH", ("Lab pH", "")),
    ],
)
def test_headings_with_units(heading, parts):
    assert split_heading(heading) == parts


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (HEAD, "no data"),
        ("<html><table>", "not a CSV"),
        (CLEAN.replace("9.87", "9,87"), "row 2 has 5 values under 4 headings"),
        (CLEAN.replace("9.87", '"9.87'), "row 2: a quotation mark"),
        (CLEAN + "Date,Result,Determinand,Units\n" + BODY, "row 5: these headings differ"),
        ("Date,Lead\n2026-03-02,10\nDate,Zinc\n2026-03-02,10\n", "row 3: these headings differ"),
        (CLEAN.replace("Result", "Outcome2"), "--column result="),
        (CLEAN.replace("Determinand", "Stoff"), "--column determinand="),
        (CLEAN.replace("Units", "Result"), "2 columns that could be the result"),
        (dated("early", "late"), "'early' is not a date"),
        ("Date,Sign,Lead,Zinc\n2026-03-02,<,1,2\n", "holds signs"),
    ],
)
def test_refusals_name_the_cause(tmp_path, text, message):
    with pytest.raises(UombbError, match=message):
        planned(tmp_path, text)


def test_a_row_of_totals_and_a_bad_date_are_listed(tmp_path):
    summary = planned(tmp_path, dated("2026-03-02", "2026-02-31", "Mean", ""))
    assert reasons(summary) == [(3, "its date cannot be read"), (4, "a row of totals")]
    assert documents(summary)["Lead"]["L"]["results"] == [{"date": "2026-03-02", "result": 10}, {"result": 10}]


def test_size_limits(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MEGABYTES * 10**6 + 1)
    with pytest.raises(UombbError, match="limit is 100 MB"):
        import_results(tmp_path / "huge.csv", dry_run=True)
    monkeypatch.setattr(limits, "ROWS", 2)
    with pytest.raises(UombbError, match="limit is 2 rows"):
        planned(tmp_path, CLEAN)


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
    assert documents(import_results(excel_export(tmp_path / "a.xlsx", date_1904=date_1904), dry_run=True)) == {
        "Lead": LEAD
    }


def test_excel_formats_are_heeded(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([["Determinand", "Type", "Result"], ["Zinc", "Spike"], ["Zinc", "Control"]]):
            sheet.write_row(row, 0, cells)
        sheet.write(1, 2, 0.985, book.add_format({"num_format": "0%"}))
        sheet.write(2, 2, 46143, book.add_format({"num_format": "d.mmm"}))
    data = documents(import_results(tmp_path / "a.xlsx", dry_run=True))["Zinc"]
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
        import_results(tmp_path / "b.xlsx", dry_run=True)


@pytest.mark.libreoffice
def test_an_xls_export(tmp_path):
    command = [find(), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to", "xls"]
    subprocess.run([*command, "--outdir", tmp_path, excel_export(tmp_path / "a.xlsx")], check=True, capture_output=True)
    assert documents(import_results(tmp_path / "a.xls", dry_run=True)) == {"Lead": LEAD}


@pytest.mark.samples
@pytest.mark.parametrize(
    ("name", "message"), [("format_date.ods", "Save the table as"), ("encrypted_pass_protected.xlsx", "encrypted")]
)
def test_other_office_files_are_refused(name, message):
    with pytest.raises(UombbError, match=message):
        read_table(SAMPLES / "office" / name, lambda heading: heading == "date")


def test_a_data_frame():
    long = pd.read_csv(io.StringIO(CLEAN), parse_dates=["Date"])
    assert documents(import_results(long, dry_run=True)) == {"Lead": LEAD}
    days = pd.to_datetime(["2026-03-03", "2026-03-02"])
    wide = pd.DataFrame({"Lead": pd.array([10.1, 9.9], "float32"), "Zinc": pd.array([None, 5], "Int64")}, index=days)
    assert controls(import_results(wide, dry_run=True)) == {"Lead": [9.9, 10.1], "Zinc": [5]}
