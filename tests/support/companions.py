"""What the tests of the target, ospar and nested workbooks share."""

import os
from functools import cache, cached_property

import uombb
from tests.support.workbooks import Filling
from uombb.catalogue.kinds import template_for
from uombb.catalogue.templates import template_of
from uombb.document.parse import parse_document
from uombb.engine import Program
from uombb.generation.filling import workbook_bytes

_ROWS = 30


def seeds(sample):
    """The seeds of a test. For a longer campaign, set UOMBB_CAMPAIGN to how many times as many to take."""
    return range(sample * int(os.environ.get("UOMBB_CAMPAIGN", "1")))


@cache
def _with_short_lists(kind):
    template = template_for(kind)
    formulas = {name: dict(grid.formulas) for name, grid in template.blank.items()}
    for table in template.layout.tables:
        area = table.area
        for row in range(area.top + _ROWS + 1, area.bottom + 1):
            for column in range(area.left, area.right + 1):
                formulas[area.sheet].pop((row, column), None)
    return Program(formulas)


class ShortFilling(Filling):
    """A filling whose lists have at most 30 rows. The blank rows after those are not calculated, which is quicker."""

    @cached_property
    def values(self):
        return _with_short_lists(self.template.layout.kind).run(self.template.constants(self.inputs)).values


def verified_in_layout_1(document, folder):
    current, inputs = parse_document(document, "test")
    path = folder / "layout-1.xlsx"
    path.write_bytes(workbook_bytes(template_of(document["kind"], 1, current.revision), inputs))
    return uombb.verify(path, jobs=1)[0]


def message(verification, code):
    return " ".join(each.message for each in verification.findings if each.code == code)
