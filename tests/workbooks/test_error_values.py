"""An error value in any input of any kind is named, and never leaves the verdict at "met"."""

import io
import re
import zipfile
from functools import cache
from itertools import cycle, product

import pytest

from tests.support.workbooks import Filling
from uombb.catalogue.kinds import KINDS, examples_of
from uombb.common import libreoffice
from uombb.common.cells import CellError, cell_name
from uombb.engine import Program
from uombb.generation.filling import workbook_bytes
from uombb.xlsx.read.workbook import read_workbook

ERRORS = ("#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!")
ROW = 2
"""The row of a list that is given the error value."""

pytestmark = pytest.mark.slow


@cache
def best_example(kind):
    """The example with the most to lose: one that is met, or else the first."""
    fillings = [Filling.of(example.data) for example in examples_of(kind)]
    verdict = fillings[0].template.layout.headline.compliance
    return next((filling for filling in fillings if filling.reference[verdict] == "met"), fillings[0])


def cell_of(placed):
    return placed.row + (0 if placed.index is None else ROW - 1), placed.column


def assert_named(template, values, placed):
    layout = template.layout
    verdict = layout.headline.compliance
    assert template.read(verdict, values) in ("not met", "incomplete"), placed.key
    assert isinstance(template.read(layout.headline.review or verdict, values), float | str), placed.key
    still_to_do = template.read(f"{verdict.partition('.')[0]}.next", values)
    block = next(block for block in layout.blocks if block.key == placed.block)
    entry = f"the error value in '{placed.label}'" if placed.index is None else f"row {ROW}: error value"
    assert entry in still_to_do and f"'{block.name}', on the sheet '{block.sheet}'" in still_to_do, placed.key


@pytest.mark.parametrize("kind", KINDS)
def test_every_input(kind):
    """For speed, long lists are cut short below their entries, and rows after the error's keep their values."""
    filling = best_example(kind)
    template = filling.template
    formulas = {name: dict(grid.formulas) for name, grid in template.blank.items()}
    cells = {name: {at: value for at, value in sheet.items() if value != ""} for name, sheet in filling.values.items()}
    entries = max(len(entry) for entry in filling.inputs.values() if isinstance(entry, list))
    for table in (table for table in template.layout.tables if table.capacity > 20):
        area = table.area
        for at in product(range(area.top + ROW, area.bottom + 1), range(area.left, area.right + 1)):
            formulas[area.sheet].pop(at, None)
            if table.capacity >= 100 and at[0] >= area.top + entries:
                cells[area.sheet].pop(at, None)
    program, verdict = Program(formulas), template.layout.headline.compliance
    assert template.read(verdict, program.run(cells).values) == filling.reference[verdict]
    for placed, error in zip(template.layout.inputs.values(), cycle(ERRORS)):
        spoilt = {**cells[placed.sheet], cell_of(placed): CellError(error)}
        assert_named(template, program.run({**cells, placed.sheet: spoilt}).values, placed)


def test_an_error_value_does_not_turn_a_missed_target_into_met():
    filling = best_example("calculations")
    template, inputs = filling.template, {**filling.inputs, "method.target_pct": 2.0, "method.target_reason": "Agreed"}
    assert Filling(template, inputs)["answer.compliance"] == "not met"
    spoilt = Filling(template, {**inputs, "method.valid_range": CellError("#N/A")})
    assert template.read("answer.compliance", spoilt.values) == "not met"


def with_error_value(filling, placed, error):
    """The file, with a true error value where uombb itself would write only text."""
    part = f"xl/worksheets/sheet{[sheet.name for sheet in filling.template.layout.sheets].index(placed.sheet) + 1}.xml"
    cell = rf'(<c r="{cell_name(*cell_of(placed))}" s="\d+")(?:/>|[^>]*>.*?</c>)'
    source, output = zipfile.ZipFile(io.BytesIO(workbook_bytes(filling.template, filling.inputs))), io.BytesIO()
    with zipfile.ZipFile(output, "w") as copy:
        for name in source.namelist():
            text = source.read(name).decode()
            copy.writestr(name, re.sub(cell, rf'\1 t="e"><v>{error}</v></c>', text, count=1) if name == part else text)
    return output.getvalue()


@pytest.mark.libreoffice
def test_a_sample_in_libreoffice(tmp_path):
    sample = {
        "calculations": "method.valid_range",
        "target": "method.determinand",
        "ospar": "control.results.result",
    }
    inputs = {kind: best_example(kind).template.layout.inputs[key] for kind, key in sample.items()}
    paths = [tmp_path / f"{kind}.xlsx" for kind in sample]
    for path, (kind, placed), error in zip(paths, inputs.items(), ERRORS, strict=False):
        path.write_bytes(with_error_value(best_example(kind), placed, error))
    for path, (kind, placed) in zip(libreoffice.recalculate(paths, tmp_path / "out"), inputs.items(), strict=True):
        values = {name: sheet.grid.values for name, sheet in read_workbook(path).sheets.items()}
        assert_named(best_example(kind).template, values, placed)
