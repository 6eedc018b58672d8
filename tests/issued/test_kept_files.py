"""A workbook and the data documents of every issued layout still open whole. scripts/regenerate.py writes them."""

import json
from pathlib import Path

import pytest

from uombb.catalogue.history import steps_between
from uombb.catalogue.kinds import KINDS, current_layout
from uombb.catalogue.store import issued_versions
from uombb.catalogue.templates import template_of
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.standards.load import shipped_revision
from uombb.verification.codes import all_codes
from uombb.verification.workbook import verify_workbook

HERE = Path(__file__).parent
ISSUED = [(kind, version) for kind in KINDS for version in issued_versions(kind)]


def kept(name):
    return json.loads((HERE / f"{name}.json").read_text(encoding="utf-8"))


def entries(part):
    if isinstance(part, dict | list):
        return sum(map(entries, part.values() if isinstance(part, dict) else part))
    return part is not None


@pytest.mark.parametrize(("kind", "version"), ISSUED)
def test_a_kept_workbook_is_sound_and_holds_its_data_document(kind, version):
    verification, then = verify_workbook(HERE / f"{kind}-{version}.xlsx"), kept(f"{kind}-{version}")
    assert (verification.kind, verification.stamp.version) == (kind, version)
    template = template_of(kind, version, shipped_revision(verification.revision))
    # What is current has moved on since, and so has the need to name the revision.
    assert to_document(template, verification.inputs) | {"revision": ""} == then["data"] | {"revision": ""}
    errors = {finding.code for finding in verification.findings if finding.severity == "error"}
    if any(step.corrected for step in steps_between(kind, version, current_layout(kind).version)):
        errors -= {all_codes()["template-fault"].code}
    assert errors == set()
    if verification.status == "pass":
        for name, result in then["results"].items():
            assert verification.results[name] == (None if result is None else pytest.approx(result))


@pytest.mark.parametrize(("kind", "version"), ISSUED)
@pytest.mark.parametrize("which", ["", "-every-input"])
def test_a_kept_data_document_loses_no_entry(kind, version, which):
    document = kept(f"{kind}-{version}{which}")["data"]
    _, inputs = parse_document(document, "kept")
    assert entries(inputs) == entries([block for block in document.values() if isinstance(block, dict)])
