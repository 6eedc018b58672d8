"""A year's workbooks are written one after another, and each reuses the rows that it shares with the last."""

from uombb.catalogue.kinds import examples_of, template_for
from uombb.document.parse import parse_document
from uombb.generation.filling import workbook_bytes
from uombb.model.template import Template


def test_a_workbook_has_the_same_bytes_whatever_was_written_before():
    template, inputs = parse_document(examples_of("ospar")[0].data, "")
    other = {key: entry[::-1] if isinstance(entry, list) else entry for key, entry in inputs.items()}
    first = workbook_bytes(Template(template.layout, template.revision), inputs)
    assert workbook_bytes(template_for("ospar"), other) != first == workbook_bytes(template_for("ospar"), inputs)
