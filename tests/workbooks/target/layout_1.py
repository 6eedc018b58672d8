"""Verifying a workbook of layout 1, as release 0.1.0 filled it."""

import uombb
from uombb.catalogue.templates import template_of
from uombb.document.parse import parse_document
from uombb.generation.filling import workbook_bytes


def verified_in_layout_1(document, folder):
    current, inputs = parse_document(document, "test")
    path = folder / "layout-1.xlsx"
    path.write_bytes(workbook_bytes(template_of(document["kind"], 1, current.revision), inputs))
    return uombb.verify(path, jobs=1)[0]


def message(verification, code):
    return " ".join(each.message for each in verification.findings if each.code == code)
