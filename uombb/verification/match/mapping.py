"""Where each cell of a template stands in a returned file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from uombb.common.cells import Address, Position
from uombb.engine import Reference
from uombb.engine.tokens import LAST_COLUMN, LAST_ROW
from uombb.model.layout import Area
from uombb.verification.match.shifts import Axis

_T = TypeVar("_T")


class Place(NamedTuple):
    """A sheet and a cell or range, as the file has them."""

    sheet: str | None
    cell: str | None


@dataclass(frozen=True)
class SheetAlignment:
    """`name` is the sheet's name in the file. `bands` are columns whose rows have moved apart from the rest."""

    name: str
    rows: Axis = field(default_factory=Axis)
    columns: Axis = field(default_factory=Axis)
    bands: Mapping[range, Axis] = field(default_factory=dict)

    @property
    def straight(self) -> bool:
        return not (self.rows.shifts or self.columns.shifts or self.bands)

    def rows_at(self, column: int) -> Axis:
        for band, axis in self.bands.items():
            if column in band:
                return axis
        return self.rows

    def to_file(self, position: Position) -> Position | None:
        row, column = self.rows_at(position[1]).forward(position[0]), self.columns.forward(position[1])
        return (row, column) if row and column else None

    def to_template(self, position: Position) -> Position | None:
        column = self.columns.backward(position[1])
        row = column and self.rows_at(column).backward(position[0])
        return (row, column) if row and column else None

    def project(self, cells: Mapping[Position, _T]) -> Mapping[Position, _T]:
        """The file's cells by their places in the template, without those that were inserted."""
        if self.straight:
            return cells
        return {place: cell for position, cell in cells.items() if (place := self.to_template(position))}


@dataclass(frozen=True)
class Alignment:
    """`sheets` are by their names in the template. A sheet that was deleted is not among them."""

    sheets: Mapping[str, SheetAlignment]

    def address(self, address: Address) -> Address | None:
        """Where a cell of the template stands in the file, unless it was deleted."""
        sheet = self.sheets.get(address.sheet)
        position = sheet and sheet.to_file((address.row, address.column))
        return Address(sheet.name, *position) if sheet and position else None

    def area(self, area: Area) -> Area | None:
        sheet = self.sheets.get(area.sheet)
        if sheet is None:
            return None
        rows, columns = sheet.rows_at(area.left).span(area.top, area.bottom), sheet.columns.span(area.left, area.right)
        return Area(sheet.name, rows[0], columns[0], rows[1], columns[1]) if rows and columns else None

    def place(self, area: Area) -> Place:
        """Where to say that a part of the template is."""
        if moved := self.area(area):
            return Place(moved.sheet, moved.cells)
        return Place(self.sheets[area.sheet].name if area.sheet in self.sheets else area.sheet, None)

    def reference(self, old: Reference) -> Reference | None:
        """A reference of the template, as a spreadsheet program would have adjusted it."""
        if old.book:
            return old
        new = self.area(Area(old.sheet, old.first_row, old.first_column, old.last_row, old.last_column))
        if new is None:
            return None
        return old._replace(
            sheet=new.sheet,
            first_row=new.top,
            first_column=new.left,
            last_row=min(new.bottom, LAST_ROW),
            last_column=min(new.right, LAST_COLUMN),
        )
