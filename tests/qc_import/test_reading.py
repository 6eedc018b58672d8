"""Files as people save them give what a clean one gives, and what is ambiguous is refused."""

from datetime import date, datetime

import pandas as pd
import pytest

from tests.qc_import.exports import BODY, CLEAN, HEAD, LEAD, controls, documents, dry_run, planned, reasons, saved
from uombb import UombbError
from uombb.tabular import limits
from uombb.tabular.dates import Dates
from uombb.tabular.numbers import Numbers
from uombb.tabular.units import spell_unit, split_heading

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
    assert documents(dry_run(saved(tmp_path, CLEAN, encoding=encoding))) == {"Lead": LEAD}


def test_another_code_page_must_be_named(tmp_path):
    path = saved(tmp_path, CLEAN.replace("Lead", "Свинец"), encoding="cp1251")
    with pytest.raises(UombbError, match=r"line 2.*--encoding"):
        dry_run(path)
    assert dry_run(path, encoding="cp1251").workbooks[0].determinand == "Свинец"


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
        dry_run(pd.DataFrame({"Date": days, "Lead": 10.0}))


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
        (CLEAN.replace("Result", "Outcome2"), "--column result="),
        (CLEAN.replace("Determinand", "Stoff").replace("Lead", "Blei"), "--column determinand="),
        (CLEAN.replace("Units", "Result").replace("µg/l", "7"), "2 columns that could be the result"),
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
        dry_run(tmp_path / "huge.csv")
    monkeypatch.setattr(limits, "ROWS", 2)
    with pytest.raises(UombbError, match="limit is 2 rows"):
        planned(tmp_path, CLEAN)
