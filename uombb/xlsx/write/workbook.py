"""Writing a template, with its inputs and saved values, as an .xlsx file."""

import io
import warnings
from datetime import UTC, datetime
from functools import cache
from typing import Any

import xlsxwriter

from uombb.common.errors import DefinitionError
from uombb.model.template import SheetValues, Template
from uombb.xlsx.write.furnish import furnish
from uombb.xlsx.write.plan import Style, sheet_plan
from uombb.xlsx.write.worksheet import SavingWorksheet

_CREATED = datetime(2023, 11, 1, tzinfo=UTC)  # Fixed, so that the same definitions give the same bytes.


def write_workbook(template: Template, values: SheetValues, password: str = "") -> bytes:
    """The file's bytes. `values` holds every input, constant and calculated value."""
    output = io.BytesIO()
    with warnings.catch_warnings():
        # XlsxWriter warns and carries on where it drops a name or a validation.
        warnings.filterwarnings("error", module="xlsxwriter")
        try:
            _write(xlsxwriter.Workbook(output, {"in_memory": True}), template, values, password)
        except UserWarning as warning:
            raise DefinitionError(f"The {template.layout.kind} workbook cannot be written: {warning}") from None
    return output.getvalue()


def _write(book: Any, template: Template, values: SheetValues, password: str) -> None:
    layout = template.layout
    book.set_properties({"title": layout.title, "subject": str(template.stamp), "created": _CREATED})
    book.set_size(2200, 1300)

    @cache
    def format_for(properties: Style) -> Any:
        return book.add_format(dict(properties))

    pages = {}
    for sheet in layout.sheets:
        page = pages[sheet.name] = book.add_worksheet(sheet.name, SavingWorksheet)
        page.lay_out(sheet_plan(template, sheet.name), values[sheet.name], format_for)
        furnish(book, page, sheet, template, values, password)
    runs = [placed for sheet in layout.by_sheet.values() for placed in sheet if not placed.formula]
    # With entries last, the template's own text is numbered alike in every workbook, which are then quicker to read.
    for placed in sorted(runs, key=lambda placed: layout.guided and placed.input is not None):
        pages[placed.sheet].write_texts(placed)
    for name, area in layout.names.items():
        book.define_name(name, f"={area}")
    book.close()
