"""Workbooks that Excel saved must recompute to the values in them."""

import pytest

from tests.engine.helpers import agree
from tests.support.paths import SAMPLES
from uombb.engine import recalculate
from uombb.xlsx.read.workbook import read_workbook

FUNCTIONS = "AVERAGE CHISQ COUNT COUNTIF DEVSQ F_DIST INDEX MATCH STDEV SUMPRODUCT SUMSQ T_DIST"


@pytest.mark.samples
@pytest.mark.parametrize("function", FUNCTIONS.split())
def test_recomputed_values_are_those_that_excel_saved(function):
    workbook = read_workbook(SAMPLES / "office" / f"excel_{function}.xlsx")
    grids = {name: sheet.grid for name, sheet in workbook.sheets.items()}
    result = recalculate(grids, workbook.defined_names)
    assert {failure.detail for failure in result.failures.values()} <= {"TEXTSPLIT"}
    compared = [
        (formula.text, result.values[name][at], grid.values[at])
        for name, grid in grids.items()
        for at, formula in grid.formulas.items()
        if (name, *at) not in result.failures
    ]
    assert compared
    assert [case for case in compared if not agree(*case[1:])] == []
