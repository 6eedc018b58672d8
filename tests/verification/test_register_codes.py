"""Codes of the register that its own tests pass over."""

from tests.verification.books import kinds
from tests.workbooks.determinands.rows import LEAD, document
from uombb.document.parse import parse_document
from uombb.register.review import review


def test_regulated_parameters_without_a_row_are_noted():
    found = list(review(*parse_document(document(LEAD), "test")))
    note = found[kinds(found).index("parameters-missing")]
    assert note.severity == "note"
    assert "Aluminium" in note.message
    assert "Lead" not in note.message
