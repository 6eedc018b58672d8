"""Every line of cases.txt must give what LibreOffice gives."""

from pathlib import Path

import pytest

from scripts.engine_page import OWN
from tests.engine.helpers import DATA, agree, grid, write
from uombb.common import libreoffice
from uombb.common.cells import CellError
from uombb.engine import recalculate
from uombb.xlsx.read.workbook import read_workbook

LINES = Path(__file__).with_name("cases.txt").read_text(encoding="utf-8").splitlines()
CASES = [line for line in LINES if not line.startswith("#")]
# LibreOffice 7.4 searches an unsorted array from the start, and takes only 30 choices.
UNLIKE_EXCEL = ("MATCH", "LOOKUP", "VLOOKUP", "HLOOKUP", "CHOOSE")
CASES += [example for group in OWN for name, example in group.examples.items() if name not in UNLIKE_EXCEL]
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
