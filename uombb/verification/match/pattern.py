"""What a workbook is held against: a template or a master workbook, prepared once for comparison."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from uombb.common.cells import Address, Formula, Grid, Position
from uombb.engine import canonical
from uombb.model.layout import Layout, Placed
from uombb.model.template import Template


@dataclass(eq=False)
class FormulaRun:
    """Cells down a column that have the same relative formula."""

    sheet: str
    positions: list[Position]
    formula: Formula
    spelling: list[Formula | None] = field(default_factory=list)
    """How the last sound workbook spelt them. The next is usually the same, and then needs no parsing."""

    @cached_property
    def meaning(self) -> Hashable:
        return canonical(self.formula, self.sheet)


@dataclass(frozen=True, eq=False)
class Pattern:
    """`grids` hold the formulas and fixed values, and `free` the cells that may hold anything.

    `bands` are groups of columns that stand side by side and have rows of their own. `anchors` are the
    values by which rows and columns are recognised.
    """

    grids: Mapping[str, Grid]
    runs: Sequence[FormulaRun]
    names: Mapping[str, str]
    free: Mapping[str, frozenset[Position]]
    bands: Mapping[str, Sequence[range]]
    anchors: Mapping[str, Mapping[Position, object]]
    furniture: Mapping[str, Sequence[Position]] = field(default_factory=dict)
    """Cells that are formatted and hold nothing, such as the guard rows of a list."""

    @cached_property
    def known(self) -> Mapping[str, frozenset[Position]]:
        return {name: self.free[name].union(grid.values, grid.formulas) for name, grid in self.grids.items()}

    @cached_property
    def lines(self) -> Mapping[str, tuple[set[int], set[int]]]:
        """The rows and the columns that each sheet uses."""
        return {name: ({at[0] for at in known}, {at[1] for at in known}) for name, known in self.known.items()}

    @cached_property
    def words(self) -> Mapping[str, frozenset[str]]:
        return {name: words_in(anchors.values()) for name, anchors in self.anchors.items()}


def words_in(values: Iterable[object]) -> frozenset[str]:
    return frozenset(value for value in set(values) if isinstance(value, str) and value)


@lru_cache(maxsize=32)
def pattern_of(template: Template) -> Pattern:
    layout = template.layout
    free: dict[str, set[Position]] = {name: set() for name in template.blank}
    for placed in layout.inputs.values():
        free[placed.sheet].update(positions_of(placed))
    return Pattern(
        grids=template.blank,
        runs=[_run(placed) for placed in layout.cells if placed.formula],
        names={name: str(area) for name, area in layout.names.items()},
        free={name: frozenset(cells) for name, cells in free.items()},
        bands={name: _bands(layout, name) for name in template.blank},
        anchors={name: grid.values for name, grid in template.blank.items()},
        furniture={
            name: [(each.row, each.column) for each in runs if each.role == "guard"]
            for name, runs in layout.by_sheet.items()
        },
    )


def positions_of(placed: Placed) -> list[Position]:
    return [(row, placed.column) for row in range(placed.row, placed.row + placed.rows)]


def _run(placed: Placed) -> FormulaRun:
    return FormulaRun(placed.sheet, positions_of(placed), Formula(placed.formula, placed.row, placed.column))


def _bands(layout: Layout, sheet: str) -> list[range]:
    areas = [table.area for table in layout.tables if table.area.sheet == sheet and table.area.left > 1]
    panels = [range(area.left, area.right + 1) for area in areas]
    return [range(1, min(panel.start for panel in panels)), *panels] if panels else []


def runs_in(sheet: str, formulas: Mapping[Position, Formula]) -> Iterator[FormulaRun]:
    """The runs of a sheet that no layout describes."""
    run = None
    for column, row in sorted((column, row) for row, column in formulas):
        formula = formulas[row, column]
        if run and run.positions[-1] == (row - 1, column) and run.meaning == canonical(formula, sheet):
            run.positions.append((row, column))
        else:
            run = FormulaRun(sheet, [(row, column)], formula)
            yield run


def addresses(sheet: str, positions: Iterable[Position]) -> Iterator[Address]:
    return (Address(sheet, *position) for position in positions)
