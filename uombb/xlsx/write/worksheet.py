"""The one place that reaches into XlsxWriter, to write a sheet's cells, each formula's value with its true type.

XlsxWriter saves empty text as no value at all, takes the text "#N/A" for an error, and lets control
characters in a saved value break the file. It also searches every formula for functions that ours never use.
Its versions differ in the order in which they write conditional formats.

Most cells are empty in every workbook, so their XML is spelt once for each template.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.worksheet import Worksheet

from uombb.common.cells import CellError, Position, Value, column_letters
from uombb.model.layout import Placed
from uombb.xlsx.write.plan import SheetPlan, Style


class _EmptySheet(NamedTuple):
    """The XML of each cell when it holds nothing, each cell's place in that list, and each row's stretch of it."""

    xml: list[str]
    places: dict[Position, int]
    rows: dict[int, slice]


@lru_cache(maxsize=60)
def _empty_sheet(plan: SheetPlan, style_numbers: tuple[int, ...]) -> _EmptySheet:
    xml: list[str] = []
    starts: dict[int, int] = {}
    for (row, column), style in plan.cells.items():
        starts.setdefault(row, len(xml))
        opening = f'<c r="{column_letters(column)}{row}" s="{style_numbers[style]}"'
        formula = plan.formulas.get((row, column))
        xml.append(f'{opening} t="str"><f>{formula}</f><v></v></c>' if formula else f"{opening}/>")
    stretches = map(slice, starts.values(), [*starts.values(), len(xml)][1:])
    return _EmptySheet(
        xml, {at: place for place, at in enumerate(plan.cells)}, dict(zip(starts, stretches, strict=True))
    )


class SavingWorksheet(Worksheet):  # type: ignore[misc]
    table: dict[int, dict[int, Any]]

    def lay_out(self, plan: SheetPlan, values: Mapping[Position, Value], format_for: Callable[[Style], Any]) -> None:
        """Take the sheet's cells and their values. Their texts are then given by `write_texts`."""
        self._plan, self._values = plan, values
        self._empty = _empty_sheet(plan, tuple(format_for(style)._get_xf_index() for style in plan.styles))
        self.merge += plan.merged
        for run in plan.runs:
            self._check_dimensions(run.row - 1, run.column - 1)
            self._check_dimensions(run.row + run.rows + run.height - 3, run.column + run.width - 2)

    def write_texts(self, run: Placed) -> None:
        """Put the texts of a run of cells into the workbook's table of strings. An error value counts as text."""
        column = run.column - 1
        for row in range(run.row - 1, run.row - 1 + run.rows):
            if not isinstance(value := self._values.get((row + 1, run.column)), str | CellError):
                continue
            if run.link:
                self.write_url(row, column, f"internal:{run.link}", None, value)
            elif (text := str(value)).startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter 3.2 takes such text for its own markup. In pieces it is escaped like any other.
                self.write_rich_string(row, column, text[:1], text[1:2], text[2:])
            else:
                self.write_string(row, column, text)

    def _get_range_data(self, row_start: int, col_start: int, row_end: int, col_end: int) -> list[Value]:
        """Return the values that a chart keeps for programs which do not read the cells."""

        def kept(position: Position) -> Value:
            if (value := self._values.get(position)) is None:
                return "" if position in self._plan.cells else None
            return f"{value:.16g}" if isinstance(value, float) and position not in self._plan.formulas else value

        rows, columns = range(row_start + 1, row_end + 2), range(col_start + 1, col_end + 2)
        return [kept((row, column)) for row in rows for column in columns]

    def _write_sheet_data(self) -> None:
        """The XML of all a row's cells stands in the place of one, and XlsxWriter writes the row round it."""
        xml, places, formulas = self._empty.xml.copy(), self._empty.places, self._plan.formulas
        for position, value in self._values.items():
            if value is None or (place := places.get(position)) is None:
                continue
            if position not in formulas:
                xml[place] = xml[place].removesuffix("/>") + self._constant(position, value)
            elif value != "":
                kind, saved = self._saved(value)
                xml[place] = xml[place].replace('"str"', kind, 1).removesuffix("<v></v></c>") + saved
        rows = {row - 1: {self.dim_colmin: "".join(xml[stretch])} for row, stretch in self._empty.rows.items()}
        texts, self.table = self.table, defaultdict(dict, rows)
        super()._write_sheet_data()
        self.table = texts

    def _write_cell(self, row: int, col: int, cell: str) -> None:
        self.fh.write(cell)

    def _constant(self, position: Position, value: Value) -> str:
        """Return the end of the XML of a cell that holds no formula."""
        if isinstance(value, str | CellError):
            return f' t="s"><v>{self.table[position[0] - 1][position[1] - 1].string}</v></c>'
        return f' t="b"><v>{value:d}</v></c>' if isinstance(value, bool) else f"><v>{value:.16G}</v></c>"

    def _saved(self, value: Value) -> tuple[str, str]:
        """Return the type of a formula's cell, and the end of its XML."""
        if isinstance(value, str):
            saved = escape(self._escape_control_characters(value))
            space = ' xml:space="preserve"' if saved != saved.strip() else ""
            return '"str"', f"<v{space}>{saved}</v></c>"
        if isinstance(value, CellError):
            return '"e"', f"<v>{value.text}</v></c>"
        return ('"b"', f"<v>{value:d}</v></c>") if isinstance(value, bool) else ('"n"', f"<v>{value:.16G}</v></c>")

    def _calculate_spans(self) -> None:
        """The spans of rows are an optional hint, which takes a pass over every cell to find."""

    def _write_conditional_formats(self) -> None:
        for cells, rules in self.cond_formats.items():
            self._write_conditional_formatting(cells, rules)
