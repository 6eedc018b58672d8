"""Small workbooks for the engine's tests."""

import math
import re

import xlsxwriter

from uombb.common.cells import Formula, Grid, column_number
from uombb.engine import recalculate

HERE = (1, 26)
"""Where `evaluate` puts its formula: Z1."""


def position(cell):
    letters, row = re.fullmatch(r"([A-Z]+)([0-9]+)", cell).groups()
    return int(row), column_number(letters)


def grid(**cells):
    """A sheet from its cells by name. Text that starts with `=` is a formula."""
    made = Grid()
    for cell, content in cells.items():
        at = position(cell)
        if isinstance(content, str) and content.startswith("="):
            made.formulas[at] = Formula(content[1:], *at)
        elif content is not None:
            made.values[at] = float(content) if type(content) is int else content
    return made


def column(letter, contents):
    return {f"{letter}{row}": content for row, content in enumerate(contents, 1)}


DATA = {
    **column("A", [1.5, 2, "30", None, '=""', "word", -4, 2, 10]),
    **column("B", range(1, 10)),
    **column("C", [2.1, 3.9, 6.2, 7.7, 10.4, 11.8, 14.5, 15.9, 19.3]),
    **column("D", ["x", None, "apple", "X", None, "a*", "grape", None, "x"]),
    **column("E", [0.1, 0.1, 0.1]),
    **column("F", [5, 3, '=""', 3, 1, "word", 5, 3, 8]),
}


def run(text, names=None, **cells):
    return recalculate({"S": grid(Z1=f"={text}", **cells)}, names)


def evaluate(text, names=None, **cells):
    result = run(text, names, **cells)
    assert result.failures == {}
    return result.values["S"][HERE]


def failure(text, names=None, **cells):
    (found,) = run(text, names, **cells).failures.values()
    return found


def agree(ours, theirs):
    if type(ours) is float and type(theirs) is float:
        return math.isclose(ours, theirs, rel_tol=1e-9)
    return type(ours) is type(theirs) and ours == theirs


def write(path, grids):
    with xlsxwriter.Workbook(path, {"use_future_functions": True}) as book:
        for name, contents in grids.items():
            sheet = book.add_worksheet(name)
            for (row, across), value in contents.values.items():
                sheet.write(row - 1, across - 1, value)
            for (row, across), formula in contents.formulas.items():
                sheet.write_formula(row - 1, across - 1, formula.text)
    return path
