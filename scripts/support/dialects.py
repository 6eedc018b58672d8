"""Writing a whole workbook again in the way of another program. None changes what it calculates."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial

import openpyxl
from openpyxl.formula.translate import Translator, TranslatorError

from scripts.support.parts import (
    CELL,
    CONTENT_TYPES,
    WORKBOOK,
    WORKBOOK_LINKS,
    Cell,
    Parts,
    element,
    xml,
)
from uombb.common.cells import Position
from uombb.xlsx.read.returned import ReturnedSheet
from uombb.xlsx.read.workbook import read_workbook

_DAYS_BEFORE_1904 = 1462
_TRANSITIONAL = "http://schemas.openxmlformats.org"
_STRICT = "http://purl.oclc.org/ooxml"
_STRICT_SPELLINGS = {
    '/extended-properties"': '/extendedProperties"',
    '/custom-properties"': '/customProperties"',
    **{
        f"{_TRANSITIONAL}/{family}/2006/": f"{_STRICT}/{family}/"
        for family in ("spreadsheetml", "drawingml", "officeDocument")
    },
}


def as_excel(content: bytes) -> bytes:
    """With each run of like formulas, down a column or along a row, written once and shared."""
    parts = Parts(content)
    for name in parts.sheets().values():
        parts[name] = _share_formulas(parts[name])
    return bytes(parts)


def as_google(content: bytes) -> bytes:
    """With saved values cut to ten digits, and no protection, dimensions or document properties."""
    parts = Parts(drop_protection(content))
    for name in parts.sheets().values():
        parts.remove(name, element("dimension"))
        parts.change_cells(name, _cut_to_ten_digits)
    parts[WORKBOOK] = element("calcPr").sub("<calcPr/>", parts[WORKBOOK])
    parts.remove(WORKBOOK, element("fileVersion"))
    for listing in ("_rels/.rels", CONTENT_TYPES):
        parts.remove(listing, re.compile("<[^<>]*docProps/[^<>]*/>"))
    parts.members = {name: data for name, data in parts.members.items() if not name.startswith("docProps/")}
    return bytes(parts)


def as_strict(content: bytes) -> bytes:
    """As Strict OOXML: other namespaces, and dates in ISO 8601."""
    day_zero = datetime(1904, 1, 1) if read_workbook(content).date1904 else datetime(1899, 12, 30)

    def spell(cell: Cell, serial: float) -> None:
        moment = (day_zero + timedelta(days=serial)).isoformat()
        cell.save_as("d", moment.removesuffix("T00:00:00"))

    parts = _with_dates_changed(content, spell)
    for name in parts.members:
        if name.endswith((".xml", ".rels")):
            source = parts[name]
            for transitional, strict in _STRICT_SPELLINGS.items():
                source = source.replace(transitional, strict)
            parts[name] = source
    parts[WORKBOOK] = parts[WORKBOOK].replace("<workbook ", '<workbook conformance="strict" ', 1)
    return bytes(parts)


def as_1904(content: bytes) -> bytes:
    """In the 1904 date system, with the numbers in date-formatted cells shifted to mean the same days."""
    if read_workbook(content).date1904:
        return content
    parts = _with_dates_changed(content, lambda cell, serial: cell.save(serial - _DAYS_BEFORE_1904))
    parts.set_workbook_attributes("workbookPr", {"date1904": "1"}, "<workbookProtection|<bookViews|<sheets")
    return bytes(parts)


def as_xlsm(content: bytes, *, macros: bool = True) -> bytes:
    """As a macro-enabled workbook. Its VBA part is only a signature, and holds no code."""
    parts = Parts(content)
    parts[CONTENT_TYPES] = parts[CONTENT_TYPES].replace(
        "vnd.openxmlformats-officedocument.spreadsheetml.sheet.main", "vnd.ms-excel.sheet.macroEnabled.main"
    )
    if macros:
        parts.members["xl/vbaProject.bin"] = bytes.fromhex("d0cf11e0a1b11ae1").ljust(512, b"\0")
        kind = {"PartName": "/xl/vbaProject.bin", "ContentType": "application/vnd.ms-office.vbaProject"}
        parts[CONTENT_TYPES] = parts[CONTENT_TYPES].replace("</Types>", xml("Override", kind) + "</Types>")
        link = {
            "Id": "rIdVba",
            "Type": "http://schemas.microsoft.com/office/2006/relationships/vbaProject",
            "Target": "vbaProject.bin",
        }
        end = "</Relationships>"
        parts[WORKBOOK_LINKS] = parts[WORKBOOK_LINKS].replace(end, xml("Relationship", link) + end)
    return bytes(parts)


def through_openpyxl(content: bytes) -> bytes:
    """Opened and saved by openpyxl, which keeps no saved values."""
    saved = io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(content)).save(saved)
    return saved.getvalue()


def drop_protection(content: bytes, sheet: str | None = None) -> bytes:
    """Unprotect one sheet, or else every sheet and the workbook's structure."""
    parts = Parts(content)
    sheets = parts.sheets()
    for name in sheets.values() if sheet is None else [sheets[sheet]]:
        parts.remove(name, element("sheetProtection"))
    if sheet is None:
        parts.remove(WORKBOOK, element("workbookProtection"))
    return bytes(parts)


def _cut_to_ten_digits(cell: Cell) -> None:
    if cell.formula is not None and (number := cell.number) is not None:
        cell.save(float(f"{number:.10g}"))


def _with_dates_changed(content: bytes, change: Callable[[Cell, float], None]) -> Parts:
    def change_if_date(sheet: ReturnedSheet, cell: Cell) -> None:
        serial = cell.number
        if serial is not None and serial >= _DAYS_BEFORE_1904 and sheet.style_at(cell.position).is_date:
            change(cell, serial)

    parts = Parts(content)
    sheets = read_workbook(content).sheets
    for sheet, name in parts.sheets().items():
        parts.change_cells(name, partial(change_if_date, sheets[sheet]))
    return parts


@dataclass
class _Run:
    """Neighbouring cells with one relative formula, the first being their master."""

    cells: list[Cell]
    translator: Translator
    direction: Position | None = None

    def accept(self, cell: Cell, direction: Position) -> bool:
        try:
            moved = self.translator.translate_formula(cell.attributes["r"])
        except TranslatorError:
            return False
        if self.direction not in (None, direction) or moved != f"={cell.formula}":
            return False
        self.direction = direction
        self.cells.append(cell)
        return True


def _runs(source: str) -> list[_Run]:
    runs = []
    by_position: dict[Position, _Run] = {}
    for cell in (Cell.parse(match) for match in CELL.finditer(source) if "<f" in match[0]):
        if not cell.formula or "ref" in cell.formula_attributes:
            continue
        row, column = cell.position
        for down, across in ((1, 0), (0, 1)):
            run = by_position.get((row - down, column - across))
            if run and run.accept(cell, (down, across)):
                break
        else:
            run = _Run([cell], Translator(f"={cell.formula}", cell.attributes["r"]))
            runs.append(run)
        by_position[row, column] = run
    return [run for run in runs if len(run.cells) > 1]


def _share_formulas(source: str) -> str:
    unused = 1 + max(map(int, re.findall(r' si="(\d+)"', source)), default=-1)
    rewritten = {}
    for group, run in enumerate(_runs(source), unused):
        master, *followers = run.cells
        span = f"{master.attributes['r']}:{followers[-1].attributes['r']}"
        master.formula_attributes = {"t": "shared", "ref": span, "si": str(group)}
        for cell in followers:
            cell.formula, cell.formula_attributes = "", {"t": "shared", "si": str(group)}
        rewritten.update({cell.attributes["r"]: str(cell) for cell in run.cells})
    return CELL.sub(lambda match: rewritten.get(match[0].partition(' r="')[2].partition('"')[0], match[0]), source)
