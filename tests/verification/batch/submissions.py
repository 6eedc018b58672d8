"""Workbooks as a laboratory might send them, each made once."""

import copy
import zipfile
from functools import cache

from click.testing import CliRunner

from scripts.support import rewrite
from uombb.catalogue.kinds import examples_of, template_for
from uombb.cli import cli
from uombb.document.parse import parse_document
from uombb.generation.filling import workbook_bytes
from uombb.verification.workbook import verify_workbook

ISO_B1_U = 17.269
HOSTILE = '=1+1 <script>alert("x")</script> \x1b[31m[bold]'
OLD_EXCEL = b"\x09\x04\x06\x00" + bytes(100)


def iso_b1():
    return copy.deepcopy(next(each.data for each in examples_of("calculations") if each.name == "iso-b1"))


def filled(document):
    return workbook_bytes(*parse_document(document, "The test's document"))


@cache
def sound():
    return filled(iso_b1())


def address(key):
    return template_for("calculations").layout.field(key).address


def damaged_cell():
    return address("bias.u_b")


@cache
def damaged():
    """ISO B.1 with a number typed over the formula for its bias component."""
    return rewrite.set_value(sound(), damaged_cell().sheet, damaged_cell().cell, 2.5)


@cache
def hostile():
    """ISO B.1 with a further result, which is excluded, and with text that must stay text."""
    document = iso_b1()
    document["method"]["determinand"] = HOSTILE
    document["L"]["results"].append({"result": 9.75, "date": "2026-03-02", "excluded": "<b>Vial broke</b>"})
    return filled(document)


@cache
def verified(make):
    return verify_workbook(make(), f"{make.__name__}.xlsx")


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def write_zip(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def run(*arguments):
    return CliRunner().invoke(cli, [*map(str, arguments)], catch_exceptions=False)
