"""Faults that come from the program which saved a file. They are said once, with the program's name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from uombb.common.cells import quote_sheet
from uombb.common.wording import clipped, listed
from uombb.verification.codes import explain, finding
from uombb.verification.findings import Finding, ranked
from uombb.xlsx.read.returned import ReturnedWorkbook

_FAITHFUL = re.compile("microsoft|libreoffice|collabora|openpyxl", re.IGNORECASE)
"""Programs that keep what they are given, so that a fault in their file is someone's doing."""

_EXCELJS = {"calcPr@calcId": {"171027"}, "fileVersion@rupBuild": {"9303"}}
"""It calls itself Microsoft Excel, with the calculation engine of Excel 2016 and a build of Excel 2010."""

_SPOILT = {
    "saved-value-wrong": "saved values that the formulas do not give",
    "results-stale": "saved values that the formulas do not give",
    "iteration-on": "iterative calculation turned on",
    "format-changed": "number formats changed",
    "conditional-format-hides": "a conditional format that disguises values",
    "formatting-lost": "formatting lost",
    "chart-missing": "charts lost",
    "chart-changed": "charts changed",
    "print-changed": "print settings changed",
    "validation-changed": "validation changed",
    "link-changed": "links changed",
    "unknown-content": "content of its own",
}
"""What a program can do in saving. A changed formula, constant or label is never put down to it."""


def saving_program(workbook: ReturnedWorkbook) -> str | None:
    """Return the name of the program that saved a file, by its properties, unless that is one of the faithful."""
    if all(workbook.settings.get(name) == values for name, values in _EXCELJS.items()):
        return "ExcelJS"
    name = clipped((workbook.application or "").partition("/")[0].strip(), 40)
    return None if _FAITHFUL.search(name) else name[:1].upper() + name[1:] or None


def with_program_named(findings: Sequence[Finding], workbook: ReturnedWorkbook) -> list[Finding]:
    """Return the findings, with those that the saving program may have caused made into one, as grave as the worst."""
    if "libreoffice" in (workbook.application or "").lower():
        # By way of .xls it keeps three conditional formats for a cell, and none that sets a number format.
        return [each for each in findings if each.code != explain("formatting-lost").code]
    program = saving_program(workbook)
    caused = ranked(each for each in findings if explain(each.code).name in _SPOILT) if program else ()
    if not caused or caused[0].severity == "note":
        return list(findings)
    worst, kinds = caused[0], listed((_SPOILT[explain(each.code).name] for each in caused), len(_SPOILT))
    place = "!".join(filter(None, (worst.sheet and quote_sheet(clipped(worst.sheet)), worst.cell)))
    gravest = f"The gravest of {len(caused)} faults" if len(caused) > 1 else "The fault"
    message = (
        f"By its properties, the file was saved by {program}, which has spoilt it: {kinds}. "
        f"{gravest} is {f'at {place}' if place else 'this'}: {worst.message} "
        "The inputs were read as they stand. Run `uombb repair`, and use Excel or LibreOffice from then on."
    )
    once = finding("spoilt-by-program", message, severity=worst.severity, sheet=worst.sheet, cell=worst.cell)
    return [replace(once, found=program, effect=worst.effect), *(each for each in findings if each not in caused)]
