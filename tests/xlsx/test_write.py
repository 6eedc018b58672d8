"""The writer's bytes depend on the definitions alone, and layout 1 is written as release 0.1.0 wrote it."""

import pytest

from tests.support.paths import ROOT
from uombb.catalogue.checksums import same_workbook
from uombb.catalogue.kinds import template_for
from uombb.catalogue.templates import template_of
from uombb.generation.filling import workbook_bytes
from uombb.standards.load import shipped_revision
from uombb.xlsx.read.workbook import read_workbook
from uombb.xlsx.write.charts import whole_pixels


def test_the_same_definitions_give_the_same_bytes():
    assert workbook_bytes(template_for("target"), {}) == workbook_bytes(template_for("target"), {})


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["target", "ospar"])
def test_layout_1_is_written_as_it_was_released(kind):
    released = ROOT / "tests" / "issued" / f"{kind}-1.xlsx"
    template = template_of(kind, 1, shipped_revision("282"))
    inputs = template.read_inputs({name: sheet.grid.values for name, sheet in read_workbook(released).sheets.items()})
    assert same_workbook(workbook_bytes(template, inputs), released.read_bytes())


def test_heights_are_whole_pixels_whichever_xlsxwriter_rounds_them():
    assert [whole_pixels(points) for points in (3, 19, 24, 28, 15.75)] == [3, 18.75, 24, 27.75, 15.75]
