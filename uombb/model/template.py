"""A layout with the values of one revision: what every locked cell of a workbook must hold."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self, TypeAlias

from uombb.common.cells import Formula, Grid, Position, Value
from uombb.common.errors import UombbError
from uombb.model.layout import Layout, Placed
from uombb.model.placement import STAMP_PARAMETER
from uombb.model.rule_figures import with_rule_figures
from uombb.standards.revision import Parameter, Revision

FieldValue: TypeAlias = Value | list[Value]
"""A single field's value, or a column's from its first row, less any empty rows at the end."""

Inputs: TypeAlias = Mapping[str, FieldValue]
"""What the white cells hold, by full key. A choice is its label and a date its serial number."""

SheetValues: TypeAlias = Mapping[str, Mapping[Position, Value]]

_STAMP = re.compile(r"uombb template: (\w+), revision (\S+), layout (\d{1,6})")


def as_column(value: FieldValue) -> list[Value]:
    return value if isinstance(value, list) else [value]


class Stamp(NamedTuple):
    """Which template a workbook says it is. It stands in a locked cell of every sheet."""

    kind: str
    revision: str
    version: int

    def __str__(self) -> str:
        return f"uombb template: {self.kind}, revision {self.revision}, layout {self.version}"

    @classmethod
    def parse(cls, text: str) -> Self | None:
        match = _STAMP.fullmatch(text.strip())
        return cls(match[1], match[2], int(match[3])) if match else None


@dataclass(frozen=True, eq=False)
class Template:
    """Where the layout's words quote a rule, `layout` has the revision's figure in its place."""

    layout: Layout
    revision: Revision

    def __post_init__(self) -> None:
        if self.layout.guided:
            object.__setattr__(self, "layout", with_rule_figures(self.layout, self._parameters))

    @cached_property
    def _parameters(self) -> Mapping[str, Parameter]:
        return self.revision.parameters()

    @property
    def stamp(self) -> Stamp:
        return Stamp(self.layout.kind, self.revision.name, self.layout.version)

    def fixed_values(self, placed: Placed) -> Sequence[float | str | None]:
        """What a run of locked cells holds, where it is not a formula."""
        if placed.role == "row_number":
            return range(1, placed.rows + 1)
        if placed.parameter == STAMP_PARAMETER:
            return (str(self.stamp),)
        values = self._parameters[placed.parameter] if placed.parameter else placed.values
        if len(values) > placed.rows:
            raise UombbError(
                f"Revision {self.revision.name} has {len(values)} values for '{placed.label}', and the workbook has "
                f"room for {placed.rows}. Leave some out."
            )
        return values

    @cached_property
    def blank(self) -> Mapping[str, Grid]:
        """The constants and formulas of each sheet, with no inputs and no saved values. Never change them."""
        grids = {sheet.name: Grid() for sheet in self.layout.sheets}
        for placed in self.layout.cells:
            grid = grids[placed.sheet]
            if placed.formula:
                formula = Formula(placed.formula, placed.row, placed.column)
                grid.formulas.update({(row, column): formula for _, row, column in placed.addresses()})
            for row, value in enumerate(self.fixed_values(placed), placed.row):
                if value is not None and value != "":
                    grid.values[row, placed.column] = value if isinstance(value, str) else float(value)
        return grids

    def constants(self, inputs: Inputs) -> dict[str, dict[Position, Value]]:
        """Every cell that is not a formula, with `inputs` in their places."""
        sheets = {name: dict(grid.values) for name, grid in self.blank.items()}
        for key, entry in inputs.items():
            placed = self.layout.inputs[key]
            column = as_column(entry)
            if len(column) > placed.rows:
                raise UombbError(f"{key} has {len(column)} rows, and the workbook has room for {placed.rows}.")
            for row, value in enumerate(column, placed.row):
                if value is not None:
                    sheets[placed.sheet][row, placed.column] = value
        return sheets

    def read(self, key: str, sheets: SheetValues) -> FieldValue:
        """A field's value among the cells of a workbook. Empty text is read as None."""
        runs = self.layout.fields[key]
        cells = sheets.get(runs[0].sheet, {})
        found = [cells.get((row, run.column)) for run in runs for row in range(run.row, run.row + run.rows)]
        values = [None if value == "" else value for value in found]
        if runs[0].index is None:
            return values[0]
        while values and values[-1] is None:
            values.pop()
        return values

    def read_inputs(self, sheets: SheetValues) -> dict[str, FieldValue]:
        entries = {key: self.read(key, sheets) for key in self.layout.inputs}
        return {key: entry for key, entry in entries.items() if entry is not None and entry != []}

    def listed(self, key: str) -> list[str]:
        """The text in a column of constants, from which an input is chosen."""
        runs = self.layout.fields[key]
        return [value for run in runs for value in self.fixed_values(run) if isinstance(value, str) and value]
