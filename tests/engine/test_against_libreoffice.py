"""Every line of cases.txt must give what LibreOffice gives."""

from pathlib import Path

import pytest

from tests.engine.helpers import agree, column, grid, write
from uombb.common import libreoffice
from uombb.common.cells import CellError
from uombb.engine import recalculate
from uombb.xlsx.read.workbook import read_workbook

LINES = Path(__file__).with_name("cases.txt").read_text(encoding="utf-8").splitlines()
CASES = [line for line in LINES if not line.startswith("#")]
DATA = {
    **column("A", [1.5, 2, "30", None, '=""', "word", -4, 2, 10]),
    **column("B", range(1, 10)),
    **column("C", [2.1, 3.9, 6.2, 7.7, 10.4, 11.8, 14.5, 15.9, 19.3]),
    **column("D", ["x", None, "apple", "X", None, "a*", "grape", None, "x"]),
    **column("E", [0.1, 0.1, 0.1]),
    **column("F", [5, 3, '=""', 3, 1, "word", 5, 3, 8]),
}
GRIDS = {
    "S": grid(**DATA, **{f"H{row}": f"={case}" for row, case in enumerate(CASES, 1)}),
    "Other sheet": grid(A1=1, B1=2, C2=4, A3=8),
}


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    folder = tmp_path_factory.mktemp("engine")
    (saved,) = libreoffice.recalculate([write(folder / "cases.xlsx", GRIDS)], folder / "out")
    ours = recalculate(GRIDS)
    assert ours.failures == {}
    return ours.values["S"], read_workbook(saved).sheets["S"].grid.values


@pytest.mark.libreoffice
def test_every_case_agrees_with_libreoffice(both):
    ours, theirs = both
    results = [(case, ours[row, 8], theirs[row, 8]) for row, case in enumerate(CASES, 1)]
    differences = [str(result) for result in results if not alike(*result[1:])]
    assert not differences, "\n".join(differences)


def alike(ours, theirs):
    """LibreOffice has error codes of its own, so any error is as good as another."""
    return agree(ours, theirs) or (isinstance(ours, CellError) and isinstance(theirs, CellError))
