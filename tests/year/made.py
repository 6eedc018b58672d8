"""Small exports, methods tables and earlier workbooks, taken through an import in memory."""

import csv
from datetime import date, timedelta

from uombb.catalogue.kinds import template_for
from uombb.document.parse import parse_document
from uombb.tracing.export import read_export
from uombb.year.completing import complete, foreseen
from uombb.year.previous import Previous, earlier_workbook
from uombb.year.reading import read_methods

CONTROLS = [10.12, 9.87, 10.31, 9.95, 10.04, 9.78, 10.22, 10.09, 9.91, 10.17, 9.83, 10.26]
ON_CRM = [9.62, 9.81, 9.55, 9.74, 9.68, 9.59]
SPECIFIED = {
    "stage": "new",
    "analytical_system": "ICP-MS",
    "calculation": "Method 1",
    "valid_range": "1 to 50",
    "matrix_interference": "None",
}


def day(number, year=2026):
    return (date(year, 2, 2) + timedelta(7 * number)).isoformat()


def rows(results, kind="Control", name="Lead", units="µg/l", year=2026, **further):
    common = {"Determinand": name, "QC type": kind, "Units": units}
    extra = {heading.replace("_", " "): value for heading, value in further.items()}
    return [{"Date": day(number, year), **common, "Result": each, **extra} for number, each in enumerate(results)]


def lead(name="Lead", **crm):
    return rows(CONTROLS, name=name) + rows(ON_CRM, "CRM", name, **crm)


def write_csv(path, lines):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, [*dict.fromkeys(key for line in lines for key in line)])
        writer.writeheader()
        writer.writerows(lines)
    return path


def year_of(folder, export, table=None, previous=(), **settings):
    """`table` is its rows or its file, and `previous` are data documents."""
    template = template_for("calculations")
    if isinstance(table, list):
        table = write_csv(folder / "methods.csv", table)
    earlier = [
        earlier_workbook(f"old-{number}.xlsx", *parse_document({"kind": "calculations", **data}, ""), template)
        for number, data in enumerate(previous, 1)
    ]
    return complete(
        read_export(write_csv(folder / "qc.csv", export), **settings),
        table and read_methods(table, template, table.name),
        Previous(tuple(earlier)) if earlier else None,
    )


def data_of(year, place=0):
    return year.planned[place].workbook.data


def outcome_of(year, place=0):
    return foreseen(year.planned[place])
