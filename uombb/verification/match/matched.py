"""Opening a returned workbook: its template, where its cells stand, its inputs, and all else that it holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from uombb.common.cells import Address, CellError, Value
from uombb.common.files import PathLike
from uombb.engine import Recalculation
from uombb.model.layout import PlacedTable
from uombb.model.template import FieldValue, SheetValues, Template
from uombb.standards.revision import Revision
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.match.diff import TemplateDiff, is_empty
from uombb.verification.match.identify import identify
from uombb.verification.match.leftovers import LeftBehind, left_behind
from uombb.verification.match.mapping import Alignment
from uombb.verification.match.pattern import positions_of
from uombb.verification.recomputing import drop_idle_intersections, in_1900_system, recompute
from uombb.xlsx.read.returned import ReturnedWorkbook
from uombb.xlsx.read.workbook import read_workbook


@dataclass(frozen=True, eq=False)
class MatchedWorkbook:
    """A returned workbook, its template, and how the two differ. Its dates count from 1900, whatever the file said."""

    workbook: ReturnedWorkbook
    template: Template
    diff: TemplateDiff

    @property
    def alignment(self) -> Alignment:
        return self.diff.alignment

    @cached_property
    def recalculation(self) -> Recalculation:
        """The file's own formulas, run on its own cells."""
        return recompute(self.workbook, self.diff)

    @cached_property
    def looping(self) -> frozenset[Address]:
        """The file's cells where a circular reference was met, and those that the template calculates from them."""
        met = {cell for cell, failure in self.recalculation.failures.items() if failure.reason == "circular"}
        in_template = (
            Address(name, *position)
            for name, sheet in self.alignment.sheets.items()
            for cell in met
            if cell.sheet == sheet.name and (position := sheet.to_template((cell.row, cell.column)))
        )
        after = dependence_of(self.template.layout).downstream(in_template)
        return frozenset(met.union(filter(None, map(self.alignment.address, after))))

    @cached_property
    def input_cells(self) -> dict[str, dict[int, Address]]:
        """The file's cells that hold something, for each input, by their places in its column from 0.

        A row that was inserted in a list and filled in takes its place there, if the list has room.
        """
        found = {}
        for key, placed in self.template.layout.inputs.items():
            sheet = self.alignment.sheets.get(placed.sheet)
            if sheet is not None:
                grid = self.diff.grids[placed.sheet]
                filled = (at for at in positions_of(placed) if at in grid.values or at in grid.formulas)
                found[key] = {at[0] - placed.row: Address(sheet.name, *(sheet.to_file(at) or at)) for at in filled}
        for table in self.template.layout.tables:
            found |= self._with_inserted_rows(table)
        return {key: cells for key, cells in found.items() if cells}

    @cached_property
    def carried(self) -> frozenset[Address]:
        """All the file's cells that were read as inputs."""
        return frozenset(cell for cells in self.input_cells.values() for cell in cells.values())

    @cached_property
    def inputs(self) -> dict[str, FieldValue]:
        """What the white cells hold, fit or not. A formula gives its value."""
        inputs: dict[str, FieldValue] = {}
        for key, cells in self.input_cells.items():
            entries = {index: entry for index, cell in cells.items() if (entry := self.entry_at(cell)) is not None}
            if entries:
                column = [entries.get(index) for index in range(max(entries) + 1)]
                inputs[key] = column[0] if self.template.layout.inputs[key].index is None else column
        return inputs

    @cached_property
    def left_behind(self) -> tuple[LeftBehind, ...]:
        """What the file holds beside its inputs, which a clean template has no place for."""
        return tuple(left_behind(self.workbook, self.template, self.diff, self.carried))

    @property
    def saved(self) -> SheetValues:
        """The file's values, saved ones included, by their places in the template."""
        return {name: self.diff.grids[name].values if name in self.diff.grids else {} for name in self.template.blank}

    def entry_at(self, cell: Address) -> Value:
        """The value of one of the file's cells. A formula that cannot be evaluated gives what was saved."""
        grid, position = self.workbook.sheets[cell.sheet].grid, (cell.row, cell.column)
        value = grid.values.get(position)
        if position in grid.formulas:
            recomputed = self.recalculation.values[cell.sheet][position]
            value = value if isinstance(recomputed, CellError) and value is not None else recomputed
        return None if value == "" else value

    def _with_inserted_rows(self, table: PlacedTable) -> dict[str, dict[int, Address]]:
        area, sheet = table.area, self.alignment.sheets.get(table.area.sheet)
        if sheet is None or sheet.straight or table.positional:
            return {}
        inputs, axis = self.template.layout.inputs, sheet.rows_at(area.left)
        keys = (f"{table.key}.{column}" for column in table.columns)
        columns = {key: at for key in keys if key in inputs and (at := sheet.columns.forward(inputs[key].column))}
        grid = self.workbook.sheets[sheet.name].grid
        wanted = set(columns.values())
        filled = {at for at in (*grid.values, *grid.formulas) if at[1] in wanted}
        typed = {at[0] for at in filled if at in grid.formulas or not is_empty(grid.values[at])}
        rows = [(row, 1, axis.forward(row)) for row in range(area.top, area.bottom + 1)]
        for (at, lines), first in axis.in_file():
            if area.top <= at <= area.bottom + 1:
                rows += [(at, 0, row) for row in typed if first <= row < first + lines]
        cells = {
            key: {
                index: Address(sheet.name, row, column)
                for index, (_, _, row) in enumerate(sorted(rows))
                if row and (row, column) in filled
            }
            for key, column in columns.items()
        }
        return cells if all(index < table.capacity for column in cells.values() for index in column) else {}


def open_workbook(
    source: PathLike | bytes, name: str | None = None, *, revisions: Sequence[Revision] = ()
) -> MatchedWorkbook:
    """Read a workbook and find its template among those shipped and those of `revisions`, or raise UnreadableError."""
    return match_template(read_workbook(source, name), revisions)


def match_template(workbook: ReturnedWorkbook, revisions: Sequence[Revision] = ()) -> MatchedWorkbook:
    drop_idle_intersections(workbook)
    template, diff = identify(workbook, revisions)
    if workbook.date1904:
        in_1900_system(workbook, template, diff.alignment)
        template, diff = identify(workbook, revisions)
    return MatchedWorkbook(workbook, template, diff)
