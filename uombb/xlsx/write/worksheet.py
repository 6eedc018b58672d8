"""The one place that reaches into XlsxWriter, to save each formula's value with its true type.

XlsxWriter saves empty text as no value at all, takes the text "#N/A" for an error, and lets control
characters in a saved value break the file. It also searches every formula for functions that ours never use.
Its versions differ in the order in which they write conditional formats.

Most rows of a workbook are the unused rows of its lists, so one workbook's XML for them serves the next.
"""

import io
from collections.abc import Container, Iterable, Mapping, Sequence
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


class KeptRow(NamedTuple):
    """A row as it was last written: what its cells held, spelt out, and the cells and their XML."""

    held: str
    cells: Mapping[int, Any]
    xml: str


class _RowToKeep(NamedTuple):
    held: str
    cells: Mapping[int, Any]


class SavingWorksheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._kept: dict[int, KeptRow] = {}
        self._held: Mapping[int, str] = {}
        self._reused: dict[int, KeptRow] = {}

    def reuse_rows(self, kept: dict[int, KeptRow], held: Mapping[int, str]) -> Container[int]:
        """Take from `kept` each row of `held` that holds the same as it did, and return those rows.

        Their cells need not be written again. The other rows of `held` are kept in their turn, for the next workbook.
        """
        self._kept, self._held = kept, held
        self._reused = {row: old for row, now in held.items() if (old := kept.get(row)) and old.held == now}
        self.table.update((row, old.cells) for row, old in self._reused.items())
        return self._reused

    def write_calculated(
        self, rows: Sequence[int], column: int, formulas: Iterable[str], values: Sequence[Value], style: Any
    ) -> None:
        """Write formulas, already escaped for XML, into rows of a column with their saved values."""
        self._check_run(rows, column)
        for row, formula, value in zip(rows, formulas, values, strict=True):
            self.table[row][column] = Formula(formula, style, "" if value is None else value)

    def write_blanks(self, rows: Sequence[int], column: int, style: Any) -> None:
        self._check_run(rows, column)
        blank = Blank(style)
        for row in rows:
            self.table[row][column] = blank

    def merge_blanks(self, top: int, left: int, height: int, width: int, style: Any) -> None:
        """Merge cells as `merge_range` does, but without its search for an overlap, which a layout cannot have."""
        self.merge.append([top, left, top + height - 1, left + width - 1])
        for column in range(left, left + width):
            self.write_blanks(range(top, top + height), column, style)

    def _check_run(self, rows: Sequence[int], column: int) -> None:
        self._check_dimensions(rows[0], column)
        self._check_dimensions(rows[-1], column)

    def _write_sheet_data(self) -> None:
        """The charts have taken their values by now, so a whole row can stand in the place of its first cell."""
        for row, held in self._held.items():
            cells = self.table[row]
            self.table[row] = {min(cells): self._reused.get(row) or _RowToKeep(held, cells)}
        super()._write_sheet_data()

    def _write_and_keep(self, row: int, whole: _RowToKeep) -> None:
        """A row with entered text is not kept, since its XML points into one workbook's own table of strings."""
        self.fh, file = io.StringIO(), self.fh
        for column in sorted(whole.cells):
            self._write_cell(row, column, whole.cells[column])
        self.fh, xml = file, self.fh.getvalue()
        file.write(xml)
        if ' t="s">' not in xml:
            self._kept[row] = KeptRow(whole.held, whole.cells, xml)

    def _calculate_spans(self) -> None:
        """The spans of rows are an optional hint, which takes a pass over every cell to find."""

    def _write_conditional_formats(self) -> None:
        for cells, rules in self.cond_formats.items():
            self._write_conditional_formatting(cells, rules)

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if isinstance(cell, Formula):
            self._write_calculated(row, col, cell)
        elif isinstance(cell, KeptRow):
            self.fh.write(cell.xml)
        elif isinstance(cell, _RowToKeep):
            self._write_and_keep(row, cell)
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
