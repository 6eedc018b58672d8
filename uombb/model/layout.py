"""A workbook with everything in its place: plain data, from which it is written, read and verified."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from uombb.common.cells import Address, cell_name, column_letters, quote_sheet
from uombb.model.definition import Chart, Headline, Input, Shows, Tint

Role: TypeAlias = Literal[
    # Fields
    "input",
    "output",
    "prominent",
    "constant",
    "reading",
    # What leads the user
    "state",
    "guidance",
    "flag",
    # The frame of a sheet
    "title",
    "heading",
    "stamp",
    "introduction",
    # The words and furniture of a block
    "block",
    "subheading",
    "note",
    "label",
    "symbol",
    "unit",
    "source",
    "link",
    "header",
    "header_unit",
    "guard",
    "row_number",
    "key_input",
    "key_output",
    "signature",
]


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, both corners included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def cells(self) -> str:
        first, last = cell_name(self.top, self.left), cell_name(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    @property
    def absolute(self) -> str:
        first = f"${column_letters(self.left)}${self.top}"
        last = f"${column_letters(self.right)}${self.bottom}"
        return first if first == last else f"{first}:{last}"

    def __str__(self) -> str:
        return f"{quote_sheet(self.sheet)}!{self.absolute}"


@dataclass(frozen=True)
class Placed:
    """One cell, or a run of `rows` like cells down a column. Each is merged over `height` by `width`.

    It holds a `formula` (as it reads in the first cell), fixed `values`, a `parameter` of the revision, or
    the user's entry, which `input` describes. A field has a `key`. In a table, `index` is the place of its
    first cell in the column, from 0.
    """

    sheet: str
    row: int
    column: int
    role: Role
    rows: int = 1
    height: int = 1
    width: int = 1
    formula: str = ""
    values: tuple[float | str | None, ...] = ()
    parameter: str = ""
    input: Input | None = None
    key: str = ""
    index: int | None = None
    block: str = ""
    label: str = ""
    symbol: str = ""
    unit: str = ""
    source: str = ""
    shows: Shows = "prose"
    tint: Tint = "general"
    link: str = ""

    @property
    def address(self) -> Address:
        return Address(self.sheet, self.row, self.column)

    @property
    def area(self) -> Area:
        return Area(self.sheet, self.row, self.column, self.row + self.rows - 1, self.column)

    def addresses(self) -> Iterator[Address]:
        return (Address(self.sheet, row, self.column) for row in range(self.row, self.row + self.rows))


@dataclass(frozen=True)
class PlacedTable:
    """A table's rows, without its guards, and how a data document spells them."""

    key: str
    title: str
    area: Area
    columns: tuple[str, ...]
    shorthand: tuple[str, ...] = ()
    positional: bool = False
    exclusion: str = ""
    spelt_out: bool = False

    @property
    def capacity(self) -> int:
        return self.area.bottom - self.area.top + 1


@dataclass(frozen=True)
class PlacedChart:
    chart: Chart
    area: Area


@dataclass(frozen=True)
class PlacedCheck:
    """`found` is the key of the sentence that says what the check found, if it has one."""

    key: str
    advice: str
    advisory: bool
    review: bool = False
    found: str = ""


@dataclass(frozen=True)
class PlacedBlock:
    """`area` is its part of the form, if it has one. `state` is the key of its state as a step, if it is one."""

    key: str
    name: str
    sheet: str
    source: str
    area: Area | None = None
    state: str = ""
    printed: bool = True


@dataclass(frozen=True)
class Greyed:
    """Cells that turn grey while a step is not needed. `state` refers to its state, as read from their first row."""

    area: Area
    state: str


@dataclass(frozen=True)
class PlacedSheet:
    """A sheet's geometry. Widths are in characters and heights in points. A page ends at each break's row.

    The print areas are those of a blank template: see `uombb.model.printing`. `tab` colours the sheet's tab.
    """

    name: str
    widths: tuple[float, ...]
    heights: Mapping[int, float]
    frozen_rows: int
    frozen_columns: int
    print_areas: tuple[Area, ...]
    landscape: bool
    page_breaks: tuple[int, ...] = ()
    greyed: tuple[Greyed, ...] = ()
    one_page: bool = False
    tab: Tint | None = None


@dataclass(frozen=True)
class Layout:
    """One version of one kind of workbook, for any revision.

    Each input has a defined name in `names`. It spans the input and the locked cell at each end, so that it
    follows inserted rows and is not moved by cut and paste.

    A `guided` layout has steps and links, and prints only what is used. Those of release 0.1.0 are not guided,
    and are written as that release wrote them.
    """

    kind: str
    title: str
    version: int
    sheets: tuple[PlacedSheet, ...]
    blocks: tuple[PlacedBlock, ...]
    cells: tuple[Placed, ...]
    tables: tuple[PlacedTable, ...]
    charts: tuple[PlacedChart, ...]
    checks: tuple[PlacedCheck, ...]
    names: Mapping[str, Area]
    headline: Headline
    guided: bool = False

    @cached_property
    def fields(self) -> Mapping[str, tuple[Placed, ...]]:
        """The runs of each input, output and constant, by full key. Most have one."""
        found: dict[str, tuple[Placed, ...]] = {}
        for placed in self.cells:
            if placed.key:
                found[placed.key] = (*found.get(placed.key, ()), placed)
        return found

    @cached_property
    def inputs(self) -> Mapping[str, Placed]:
        return {placed.key: placed for placed in self.cells if placed.input}

    @cached_property
    def by_sheet(self) -> Mapping[str, Sequence[Placed]]:
        """The runs of each sheet, in the order of `cells`."""
        found: dict[str, list[Placed]] = {sheet.name: [] for sheet in self.sheets}
        for placed in self.cells:
            found[placed.sheet].append(placed)
        return found

    @cached_property
    def _occupants(self) -> Mapping[tuple[str, int, int], Placed]:
        return {
            (placed.sheet, row, placed.column): placed
            for placed in self.cells
            for row in range(placed.row, placed.row + placed.rows)
        }

    def at(self, address: Address) -> Placed | None:
        return self._occupants.get(address)

    def field(self, key: str) -> Placed:
        """A field's first run, which carries its label, unit and source."""
        return self.fields[key][0]

    def area_of(self, key: str) -> Area:
        first, last = self.fields[key][0].area, self.fields[key][-1].area
        return Area(first.sheet, first.top, first.left, last.bottom, last.right)


def defined_name(key: str) -> str:
    return "in_" + key.replace(".", "_")
