"""Sound workbooks to damage, and short ways to say what a verification found."""

import io
from dataclasses import replace
from functools import cache, cached_property

import openpyxl

from scripts.mutation.detection import names
from scripts.mutation.edits import Edit
from tests.support.paths import ROOT
from uombb.catalogue.kinds import examples_of
from uombb.common.cells import Address, Formula
from uombb.document.parse import parse_document
from uombb.engine import text_at
from uombb.generation.filling import workbook_bytes
from uombb.verification.codes import explain
from uombb.verification.match.matched import match_template, open_workbook
from uombb.verification.values import Expected, WorkbookValues, value_at
from uombb.verification.workbook import faults, verify_matched
from uombb.xlsx.read.workbook import read_workbook

ISO_B1_U = 17.268707837


_EXPECTED = {}


def expected_of(template, inputs):
    """Worked out once for all the tests."""
    return _EXPECTED.setdefault((template, repr(sorted(inputs.items()))), Expected(template, inputs))


class Book:
    def __init__(self, template, inputs):
        self.template, self.inputs, self.layout = template, inputs, template.layout
        self.expected = expected_of(template, inputs)

    @cached_property
    def content(self):
        return workbook_bytes(self.template, self.inputs)

    @cached_property
    def workbook(self):
        return read_workbook(self.content)

    def having(self, **entries):
        """The same with other inputs, whose keys have `__` for each dot."""
        return Book(self.template, self.inputs | {key.replace("__", "."): entry for key, entry in entries.items()})

    def at(self, key, row=0):
        sheet, top, column = self.layout.field(key).address
        return Address(sheet, top + row, column)

    def first(self, role):
        return next(placed.address for placed in self.layout.cells if placed.role == role and placed.sheet == "start")

    def value(self, cell):
        return value_at(self.expected.values, cell)

    def formula(self, cell):
        placed = self.layout.at(cell)
        return text_at(Formula(placed.formula, placed.row, placed.column), cell.row, cell.column)

    def edited(self, *edits):
        """The workbook as read, after edits that are each a cell, a part and its new content."""
        workbook = self.workbook
        for edit in edits:
            workbook = Edit("", *edit).in_memory(workbook)
        return workbook

    def with_sheet(self, name, /, **changes):
        sheets = self.workbook.sheets
        return replace(self.workbook, sheets=sheets | {name: replace(sheets[name], **changes)})

    def styled(self, cell, **changes):
        sheet, at = self.workbook.sheets[cell.sheet], (cell.row, cell.column)
        styles = (*sheet.styles, sheet.style_at(at)._replace(**changes))
        return self.with_sheet(cell.sheet, styles=styles, cell_styles=sheet.cell_styles | {at: len(sheet.styles)})

    def faults(self, workbook):
        """The findings on the workbook itself, without the cost of working out their effects."""
        matched = match_template(workbook)
        expected = expected_of(matched.template, matched.inputs)
        return list(faults(WorkbookValues(matched, expected), with_effects=False))

    def through_openpyxl(self, change):
        book = openpyxl.load_workbook(io.BytesIO(self.content))
        change(book)
        saved = io.BytesIO()
        book.save(saved)
        return saved.getvalue()


@cache
def example(kind, name):
    return Book(*parse_document(next(each.data for each in examples_of(kind) if each.name == name), name))


def iso_b1():
    return example("calculations", "iso-b1")


def copper():
    """A smaller workbook, for tests that need no particular kind."""
    return example("nested", "nested-copper")


@cache
def kept(kind):
    """The file of layout 1 that release 0.1.0 wrote. Its cells never move, so tests may name them."""
    content = (ROOT / "tests" / "issued" / f"{kind}-1.xlsx").read_bytes()
    matched = open_workbook(content)
    book = Book(matched.template, matched.inputs)
    book.content = content
    return book


@cache
def first_copper():
    """The same entries as `copper`, in layout 1, where several lists stand side by side on one sheet."""
    template = kept("nested").template
    return Book(template, {key: entry for key, entry in copper().inputs.items() if key in template.layout.inputs})


def cod():
    """The smallest workbook."""
    return example("target", "target-cod")


def verified(workbook, **options):
    matched = match_template(workbook)
    return verify_matched(matched, expected=expected_of(matched.template, matched.inputs), **options)


def recalculated(workbook):
    """With the saved values that its own formulas give."""
    values = match_template(workbook).recalculation.values
    sheets = {n: replace(s, grid=replace(s.grid, values=values[n])) for n, s in workbook.sheets.items()}
    return replace(workbook, sheets=sheets)


def errors(findings):
    return [each for each in getattr(findings, "findings", findings) if each.severity == "error"]


def kinds(findings):
    return [explain(each.code).name for each in getattr(findings, "findings", findings)]


def only_error(findings, name, cell=None):
    """The one error, which must be of this kind and at this cell."""
    found = errors(findings)
    assert kinds(found) == [name], found
    assert cell is None or names(found[0], cell), found
    return found[0]
