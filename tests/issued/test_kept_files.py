"""A workbook and the data documents of every issued layout still open whole. scripts/regenerate.py writes them."""

import json
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

from uombb.catalogue.kinds import KINDS, template_for
from uombb.catalogue.migration import migrate_inputs
from uombb.catalogue.store import issued_versions
from uombb.catalogue.templates import template_of
from uombb.common.cells import CellError
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.generation.expected_values import reference_values, results_in
from uombb.standards.load import shipped_revision
from uombb.verification.checks.earlier_layouts import false_verdict, wrong_figures
from uombb.verification.codes import explain
from uombb.verification.values import Expected
from uombb.verification.workbook import verify_workbook

HERE = Path(__file__).parent
ISSUED = [(kind, version) for kind in KINDS for version in issued_versions(kind)]
EARLIER = [(kind, version) for kind, version in ISSUED if version < issued_versions(kind)[-1]]
"""The newest layout has its golden workbooks, and `scripts/regenerate.py --check` verifies its kept one."""


def kept(name):
    return json.loads((HERE / f"{name}.json").read_text(encoding="utf-8"))


@cache
def verified(kind, version):
    verification = verify_workbook(HERE / f"{kind}-{version}.xlsx")
    return verification, template_of(kind, version, verification.standard)


def entries(part):
    if isinstance(part, dict | list):
        return sum(map(entries, part.values() if isinstance(part, dict) else part))
    return part is not None


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "version"), EARLIER)
def test_a_kept_workbook_is_sound_and_holds_its_data_document(kind, version):
    (verification, template), then = verified(kind, version), kept(f"{kind}-{version}")
    assert (verification.kind, verification.stamp.version) == (kind, version)
    # A document of release 0.1.0 named its revision only where that was not the current one.
    assert to_document(template, verification.inputs) | {"revision": ""} == then["data"] | {"revision": ""}
    errors = {finding.code for finding in verification.findings if finding.severity == "error"}
    if explain("template-fault").code in {finding.code for finding in verification.findings}:
        assert all(fault.reasons for fault in wrong_figures(Expected(template, verification.inputs)))
        errors.discard(explain("template-fault").code)
    assert errors == set()
    answer = template.layout.headline.answer
    if verification.status == "pass":
        assert verification.results[answer] == pytest.approx(then["results"][answer])


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_kept_workbooks_of_the_first_release_pass(kind):
    assert verified(kind, 1)[0].status == "pass"


@pytest.mark.parametrize("name", kept("first-release-goldens"))
def test_each_golden_workbook_of_the_first_release_moves_whole_with_the_same_answer(name):
    """The file holds what release 0.1.0 put in the white cells of each, and the answer that it gave."""
    golden = kept("first-release-goldens")[name]
    old, new = template_of(golden["kind"], 1, shipped_revision("282")), template_for(golden["kind"], "282")
    moved = migrate_inputs(old, new, golden["inputs"])
    assert (moved.unmigrated, entries(moved.inputs)) == ((), entries(golden["inputs"]))
    now = results_in(new, reference_values(new, moved.inputs))
    assert now[new.layout.headline.answer] == pytest.approx(golden["answer"])


@pytest.mark.slow
def test_an_error_value_that_turned_the_first_layouts_verdict_is_said_to_have_done_so():
    # B.3 is corrected for recovery, so it is not met. In layout 1, an error value in a text input hides that.
    verification, old = verified("calculations", 1)
    expected = Expected(old, {**verification.inputs, "method.analytical_system": CellError("#N/A")})
    said = false_verdict(SimpleNamespace(expected=expected, template=old, intact=True))
    assert said == 'The workbook shows the verdict "met", which is false: it should be "not met".'


@pytest.mark.parametrize(("kind", "version"), ISSUED)
@pytest.mark.parametrize("which", ["", "-every-input"])
def test_a_kept_data_document_loses_no_entry(kind, version, which):
    document = kept(f"{kind}-{version}{which}")["data"]
    _, inputs = parse_document(document, "kept")
    assert entries(inputs) == entries([block for block in document.values() if isinstance(block, dict)])
