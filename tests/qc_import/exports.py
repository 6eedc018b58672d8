"""Invented exports for the importer's tests."""

from uombb.qc_import.importing import plan_import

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


def saved(folder, text, name="export.csv", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def planned(folder, text, **options):
    """A dry run on some text, whose every line must be counted."""
    summary = dry_run(saved(folder, text), **options)
    assert summary.rows.total == sum(bool(line.strip(' ,;|\t-"\xa0')) for line in text.splitlines())
    return summary


def dry_run(export, **options):
    """The summary of an import, in which every result and every row must be accounted for."""
    summary = plan_import(export, **options).summary
    assert summary.read == summary.placed + len(summary.listed)
    assert all(each.reason for each in summary.listed)
    assert summary.rows.total == sum(summary.rows[1:])
    return summary


def assumed(summary):
    return " ".join(summary.assumed)


def documents(summary):
    return {book.file.removesuffix(".xlsx"): book.data for book in summary.workbooks}


def controls(summary):
    """Each workbook's block L, with an excluded row as its reason."""
    return {
        name: [row.get("excluded", row.get("result")) for row in data["L"]["results"]]
        for name, data in documents(summary).items()
        if "L" in data
    }


def reasons(summary):
    return [(each.row, each.reason) for each in summary.listed]


def days(summary):
    return [row.get("date") for row in summary.workbooks[0].data["L"]["results"]]
