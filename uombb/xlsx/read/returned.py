"""What a workbook file was found to hold. None of it has been judged."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from uombb.common.cells import Grid, Position, cell_name

DEFAULT_WIDTH = 9.140625

Settings: TypeAlias = dict[str, set[str]]
"""Whatever has no field of its own, by its path in the XML, with the values found there.

An attribute is `sheetViews/sheetView@zoomScale`, an element `autoFilter`, and a linked part `part/calcChain`.
"""


class Rectangle(NamedTuple):
    """A rectangle of cells, with both its corners."""

    first_row: int
    first_column: int
    last_row: int
    last_column: int

    def covers(self, position: Position) -> bool:
        row, column = position
        return self.first_row <= row <= self.last_row and self.first_column <= column <= self.last_column

    def overlaps(self, other: "Rectangle") -> bool:
        in_rows = self.first_row <= other.last_row and other.first_row <= self.last_row
        return in_rows and self.first_column <= other.last_column and other.first_column <= self.last_column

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
    font_name: str = "Calibri"
    font_size: float = 11.0
    struck: bool = False
    """Struck through, by its font or by a diagonal border."""
    pattern: str = ""
    """The kind of fill, such as `darkGrid` or `gradient`, if it is not plain."""
    pattern_colours: tuple[str, ...] = ()
    horizontal: str = "general"
    indent: int = 0
    rotation: int = 0
    wrap: bool = False
    shrink: bool = False
    extended: bool = False
    """It has an extension, such as the one that draws a tick box in place of the value."""


class TextRun(NamedTuple):
    """The font of a part of a cell's text. Each field stands in for that of the cell's style."""

    font_colour: str | None
    font_name: str
    font_size: float
    struck: bool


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
    struck: bool = False
    font_name: str | None = None
    font_size: float | None = None


class Validation(NamedTuple):
    """What some cells accept, and the words that are shown when one of them is selected."""

    areas: tuple[Rectangle, ...]
    kind: str
    operator: str
    formulas: tuple[str, ...]
    prompt: str
    enforced: bool = True


class Hyperlink(NamedTuple):
    """`target` is a place in the workbook, or if `external` an address outside it."""

    area: Rectangle
    target: str
    external: bool


class PlottedSeries(NamedTuple):
    """The references of a series. `y` is empty where it holds numbers of its own."""

    x: str
    y: str
    visible: bool = True


class Plot(NamedTuple):
    """What a chart draws. `adjustments` names whatever alters its scales or adds to it, such as `max=5`."""

    series: tuple[PlottedSeries, ...] = ()
    texts: tuple[str, ...] = ()
    adjustments: frozenset[str] = frozenset()


class Drawing(NamedTuple):
    """Something that floats over the cells of `area`: a picture, shape, line, group, object or chart.

    A control, and a comment that is always on show, are drawings too.
    """

    kind: str
    name: str
    area: Rectangle
    text: str = ""
    plot: Plot = Plot()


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
    comment_authors: dict[Position, str] = field(default_factory=dict)
    text_runs: dict[Position, tuple[TextRun, ...]] = field(default_factory=dict)
    """For the cells whose text has fonts of its own."""
    odd_cells: dict[Position, str] = field(default_factory=dict)
    """Cells with an attribute or an element that the reader does not know, and its name."""
    validations: list[Validation] = field(default_factory=list)
    hyperlinks: list[Hyperlink] = field(default_factory=list)
    headers: list[str] = field(default_factory=list)
    """The printed headers and footers, with their codes such as `&P`."""
    header_picture_height: float = 0.0
    """Of the tallest picture in a header or a footer, in points."""
    settings: Settings = field(default_factory=dict)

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
    active_sheet: str = ""
    """The sheet on which it opens."""
    settings: Settings = field(default_factory=dict)
    loose_parts: tuple[str, ...] = ()
    """Members of the zip to which nothing refers."""
