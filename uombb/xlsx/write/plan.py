"""What a sheet's cells have in common in every workbook of a template, worked out once."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias
from xml.sax.saxutils import escape

from uombb.common.cells import Position
from uombb.model.layout import Placed
from uombb.model.template import Template
from uombb.xlsx.write import theme

Style: TypeAlias = tuple[tuple[str, Any], ...]
"""The properties of a format, as XlsxWriter names them."""

_STRING_OR_MOVING_ROW = re.compile(r"""("(?:[^"]|"")*"|'[^']*')|(?<![\w$])(\$?[A-Z]{1,3})(\d+)(?![\w(])""")


@dataclass(frozen=True, eq=False)
class SheetPlan:
    """`cells` has every cell, row by row, with its place in `styles`. `formulas` are escaped for XML.

    `merged` has the top, left, bottom and right of each merged range, counted from 0.
    """

    runs: Sequence[Placed]
    styles: Sequence[Style]
    cells: Mapping[Position, int]
    formulas: Mapping[Position, str]
    merged: Sequence[tuple[int, int, int, int]]


@lru_cache(maxsize=60)
def sheet_plan(template: Template, name: str) -> SheetPlan:
    runs, sheet = template.layout.by_sheet[name], next(each for each in template.layout.sheets if each.name == name)
    numbered: dict[Style, int] = {}
    cells: dict[Position, int] = {}
    formulas: dict[Position, str] = {}
    merged = []
    for run in runs:
        style = numbered.setdefault(tuple(theme.style_for(run, sheet).items()), len(numbered))
        rows = range(run.row, run.row + run.rows)
        for column in range(run.column, run.column + run.width):
            cells.update({(row, column): style for row in range(run.row, rows.stop + run.height - 1)})
        if run.width > 1 or run.height > 1:
            merged += [(row - 1, run.column - 1, row + run.height - 2, run.column + run.width - 2) for row in rows]
        if run.formula:
            formulas.update(zip([(row, run.column) for row in rows], _filled_down(run), strict=True))
    # A workbook numbers its formats in the order in which its cells use them.
    order = sorted(cells)
    places = {style: place for place, style in enumerate(dict.fromkeys(map(cells.__getitem__, order)))}
    styles = list(numbered)
    return SheetPlan(runs, [styles[each] for each in places], {at: places[cells[at]] for at in order}, formulas, merged)


def _filled_down(run: Placed) -> Iterator[str]:
    """Yield the run's formula as it reads in each of its rows, escaped for XML."""
    rows: list[int] = []

    def hole(match: re.Match[str]) -> str:
        if match[1]:
            return match[0]
        rows.append(int(match[3]))
        return match[2] + "%d"

    if run.rows == 1:
        return iter([escape(run.formula)])
    pattern = escape(_STRING_OR_MOVING_ROW.sub(hole, run.formula.replace("%", "%%")))
    return (pattern % tuple([row + step for row in rows]) for step in range(run.rows))
