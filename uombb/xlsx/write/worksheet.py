"""The one place that reaches into XlsxWriter, to save each formula's value with its true type.

XlsxWriter saves empty text as no value at all, takes the text "#N/A" for an error, and lets control
characters in a saved value break the file. It also searches every formula for functions that ours never use.
Its versions differ in the order in which they write conditional formats.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.worksheet import Worksheet

from uombb.common.cells import CellError, Value, column_letters


class Formula(NamedTuple):
    """XlsxWriter knows a formula cell by this class name when it caches a chart's values."""

    formula: str
    format: Any
    value: Value


class Blank(NamedTuple):
    format: Any


class SavingWorksheet(Worksheet):  # type: ignore[misc]
    def write_calculated(
        self, top: int, column: int, formulas: Iterable[str], values: Sequence[Value], style: Any
    ) -> None:
        """Write formulas, already escaped for XML, down a column with their saved values."""
        self._check_run(top, column, len(values))
        for row, (formula, value) in enumerate(zip(formulas, values, strict=True), top):
            self.table[row][column] = Formula(formula, style, "" if value is None else value)

    def write_blanks(self, top: int, column: int, rows: int, style: Any) -> None:
        self._check_run(top, column, rows)
        blank = Blank(style)
        for row in range(top, top + rows):
            self.table[row][column] = blank

    def _check_run(self, top: int, column: int, rows: int) -> None:
        self._check_dimensions(top, column)
        self._check_dimensions(top + rows - 1, column)

    def _calculate_spans(self) -> None:
        """The spans of rows are an optional hint, which takes a pass over every cell to find."""

    def _write_conditional_formats(self) -> None:
        for cells, rules in self.cond_formats.items():
            self._write_conditional_formatting(cells, rules)

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if isinstance(cell, Formula):
            self._write_calculated(row, col, cell)
        elif type(cell).__name__ == "Blank":
            # Half of all cells are empty, and this is what XlsxWriter writes for one, more slowly.
            self.fh.write(f'<c r="{column_letters(col + 1)}{row + 1}" s="{cell.format._get_xf_index()}"/>')
        else:
            super()._write_cell(row, col, cell)

    def _write_calculated(self, row: int, col: int, cell: Formula) -> None:
        value = cell.value
        if isinstance(value, str):
            kind, saved = "str", escape(self._escape_control_characters(value)) if value else ""
        elif isinstance(value, CellError):
            kind, saved = "e", value.text
        elif isinstance(value, bool):
            kind, saved = "b", str(int(value))
        else:
            kind, saved = "n", f"{value:.16G}"
        space = ' xml:space="preserve"' if saved != saved.strip() else ""
        self.fh.write(
            f'<c r="{column_letters(col + 1)}{row + 1}" s="{cell.format._get_xf_index()}" t="{kind}">'
            f"<f>{cell.formula}</f><v{space}>{saved}</v></c>"
        )
