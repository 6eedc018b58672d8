"""A third program: Gnumeric recalculates a golden workbook of each kind, and agrees with the reference."""

import subprocess

import pytest

from tests.support.paths import ROOT
from tests.support.workbooks import Filling
from uombb.catalogue.kinds import examples_of
from uombb.xlsx.read.workbook import read_workbook

SAMPLE = {
    "calculations": "pesticide-invented",
    "determinands": "determinands-invented",
    "target": "target-copper-range",
    "ospar": "ospar-mussel",
    "nested": "nested-site",
}


@pytest.mark.slow
@pytest.mark.gnumeric
@pytest.mark.parametrize(("kind", "name"), SAMPLE.items())
def test_gnumeric_gives_every_figure_of_the_reference(kind, name, tmp_path):
    filling = Filling.of(next(example.data for example in examples_of(kind) if example.name == name))
    command = ["ssconvert", "--recalc", ROOT / "golden_workbooks" / f"{name}.xlsx", tmp_path / "recalculated.xlsx"]
    subprocess.run(command, check=True, capture_output=True)
    sheets = read_workbook(tmp_path / "recalculated.xlsx").sheets
    assert filling.faults({name: sheet.grid.values for name, sheet in sheets.items()}) == []
