"""One edit to a workbook, made either to the file or, which is far quicker, to what was read from it."""

from dataclasses import dataclass, replace
from typing import Literal

from scripts.support import rewrite
from uombb.common.cells import Address, Formula, Grid, Value
from uombb.xlsx.read.returned import ReturnedWorkbook


@dataclass(frozen=True)
class Edit:
    """`cell` is where the fault must be reported. All other saved values are left as they were."""

    damage: str
    cell: Address
    part: Literal["formula", "value", "saved", "format", "row", "column", "name"]
    to: Value = None
    name: str = ""

    def in_file(self, content: bytes) -> bytes:
        sheet, cell = self.cell.sheet, self.cell.cell
        match self.part:
            case "formula":
                return rewrite.set_formula(content, sheet, cell, str(self.to))
            case "value":
                return rewrite.set_value(content, sheet, cell, self.to)
            case "saved":
                return rewrite.set_saved_value(content, sheet, cell, self.to)
            case "format":
                return rewrite.set_number_format(content, sheet, cell, str(self.to))
            case "row":
                return rewrite.hide_row(content, sheet, self.cell.row)
            case "column":
                return rewrite.hide_column(content, sheet, self.cell.column)
            case "name":
                return rewrite.set_defined_name(content, self.name, str(self.to))

    def in_memory(self, workbook: ReturnedWorkbook) -> ReturnedWorkbook:
        """A damaged copy. The original is not changed."""
        sheet, at = replace(workbook.sheets[self.cell.sheet]), (self.cell.row, self.cell.column)
        grid = sheet.grid = Grid(dict(sheet.grid.values), dict(sheet.grid.formulas))
        names = workbook.defined_names
        match self.part:
            case "formula":
                grid.formulas[at] = Formula(str(self.to), *at)
            case "value" | "saved":
                grid.values.pop(at, None)
                grid.values |= {} if self.to is None else {at: self.to}
                if self.part == "value":
                    grid.formulas.pop(at, None)
            case "format":
                style = sheet.style_at(at)._replace(number_format=str(self.to), is_date=False)
                sheet.cell_styles = sheet.cell_styles | {at: len(sheet.styles)}
                sheet.styles = (*sheet.styles, style)
            case "row":
                sheet.hidden_rows = sheet.hidden_rows | {self.cell.row}
            case "column":
                sheet.hidden_columns = sheet.hidden_columns | {self.cell.column}
            case "name":
                names = names | {self.name: str(self.to)}
        return replace(workbook, sheets=workbook.sheets | {sheet.name: sheet}, defined_names=names)
