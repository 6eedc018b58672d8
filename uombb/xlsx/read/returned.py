"""What a workbook file was found to hold. None of it has been judged."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

from uombb.common.cells import Grid, Position, cell_name

DEFAULT_WIDTH = 9.140625


class Rectangle(NamedTuple):
    """A rectangle of cells, with both its corners."""

    first_row: int
    first_column: int
    last_row: int
    last_column: int

    def covers(self, position: Position) -> bool:
        row, column = position
        return self.first_row <= row <= self.last_row and self.first_column <= column <= self.last_column

    def __str__(self) -> str:
        first, last = cell_name(self.first_row, self.first_column), cell_name(self.last_row, self.last_column)
        return first if first == last else f"{first}:{last}"


class CellStyle(NamedTuple):
    """How a cell shows its value. A colour is `RRGGBB`, or None for automatic text or no fill."""

    number_format: str = "General"
    locked: bool = True
    formula_hidden: bool = False
    is_date: bool = False
    is_percent: bool = False
    font_colour: str | None = None
    fill_colour: str | None = None


class ConditionalFormat(NamedTuple):
    """One rule. Its formulas read as in the first cell of `areas`, and what it leaves alone is None."""

    areas: tuple[Rectangle, ...]
    kind: str
    operator: str | None
    formulas: tuple[str, ...]
    number_format: str | None
    font_colour: str | None
    fill_colour: str | None
    hides_value: bool
    """An icon or a bar stands in place of the value."""


class Drawing(NamedTuple):
    """Something that floats over the cells of `area`: a picture, shape, line, group, object or chart."""

    kind: str
    name: str
    area: Rectangle


class ColumnSettings(NamedTuple):
    """Neighbouring columns that are set alike. The width is in characters, and 0 if they are hidden."""

    first: int
    last: int
    width: float
    style: int


@dataclass
class ReturnedSheet:
    name: str
    visibility: str = "visible"
    """`visible`, `hidden` or `veryHidden`."""
    grid: Grid = field(default_factory=Grid)
    array_formulas: list[Rectangle] = field(default_factory=list)
    """Array formulas and data tables. Only the first cell of each is in `grid.formulas`."""
    styles: tuple[CellStyle, ...] = (CellStyle(),)
    """The workbook's styles, by index."""
    cell_styles: dict[Position, int] = field(default_factory=dict)
    """The style index of each cell that the file lists. `style_index` knows the others too."""
    row_styles: dict[int, int] = field(default_factory=dict)
    row_heights: dict[int, float] = field(default_factory=dict)
    """In points, and 0 if hidden, for the rows that have a height of their own."""
    default_row_height: float = 15.0
    columns: list[ColumnSettings] = field(default_factory=list)
    """In order, from the first column of the sheet to its last."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    """Hidden, or too small to see."""
    merged: list[Rectangle] = field(default_factory=list)
    protected: bool = False
    conditional_formats: list[ConditionalFormat] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    """All but the charts."""
    charts: list[Drawing] = field(default_factory=list)
    comments: dict[Position, str] = field(default_factory=dict)

    def style_index(self, position: Position) -> int:
        """A cell's own style, or else that of its row or its column."""
        index = self.cell_styles.get(position)
        if index is None:
            index = self.row_styles.get(position[0])
        return self._columns_at(position[1]).style if index is None else index

    def style_at(self, position: Position) -> CellStyle:
        return self.styles[self.style_index(position)]

    def row_height(self, row: int) -> float:
        return self.row_heights.get(row, self.default_row_height)

    def column_width(self, column: int) -> float:
        return self._columns_at(column).width

    def _columns_at(self, column: int) -> ColumnSettings:
        after = bisect_right(self.columns, column, key=lambda columns: columns.first)
        return self.columns[after - 1] if after else ColumnSettings(column, column, DEFAULT_WIDTH, 0)


@dataclass
class ReturnedWorkbook:
    name: str
    """What messages call the file."""
    sha256: str
    sheets: dict[str, ReturnedSheet]
    """In the order of their tabs. A chart sheet has no cells."""
    defined_names: dict[str, str]
    """What each workbook-level name refers to, without `=`. Formulas ignore the case of a name."""
    sheet_names: dict[str, dict[str, str]]
    """For each sheet, the names defined on it alone, such as `_xlnm.Print_Area`."""
    calculation_mode: str
    """`auto`, `autoNoTable` or `manual`."""
    precision_as_displayed: bool
    iteration: bool
    date1904: bool
    """Serial numbers count from 1904, so each is 1,462 less than usual. They are left as they are."""
    has_macros: bool
    external_links: tuple[str, ...]
    """The files that formulas call [1], [2] and so on."""
    structure_protected: bool
    application: str | None
    """The program that saved the file, if it says. Libraries often claim to be Excel."""
