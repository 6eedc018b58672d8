"""A version is released; the next has moved cells, a new field, renamed keys and a corrected formula."""

import json
from dataclasses import replace
from types import SimpleNamespace

import pytest

import uombb
from scripts import regenerate
from scripts.issuing import declarations, kept, release
from scripts.support.rewrite import set_formula
from tests.revisions import versions
from uombb.catalogue import store
from uombb.catalogue.codec import encode
from uombb.catalogue.kinds import current_layout, defined_layout, examples_of
from uombb.catalogue.templates import layout_of
from uombb.common.errors import DocumentError
from uombb.common.files import write_whole
from uombb.document.parse import parse_document
from uombb.revisions.differences import changes
from uombb.revisions.upgrading import upgrade
from uombb.verification.codes import all_codes
from uombb.verification.workbook import verify_workbook

KIND = "calculations"
# ISO 11352 B.1 has u_Rw 5.211326 % and u_b 6.884341 %.
RIGHT_U, FAULTY_U = 2 * (5.211326**2 + 6.884341**2) ** 0.5, 2 * (5.211326 + 6.884341)
B1 = next(example.data for example in examples_of(KIND) if example.name == "iso-b1")
OLD_B1 = json.loads(versions.in_old_words(json.dumps(B1)))


def with_method(document, **entries):
    return {**document, "method": {**document["method"], **entries}}


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    """Workbooks of the first version, once the second is what is installed."""
    folder = tmp_path_factory.mktemp("versions")
    with versions.installed(versions.first(), folder):
        layout = defined_layout(KIND)
        write_whole(store.layout_path(KIND, 1), encode(layout), force=False)
        assert "released calculations-1.json" in list(release.release())
        room = layout.inputs["further.components.name"].rows
        crowded = with_method(OLD_B1, cost_centre="CC-17") | {
            "further": {"components": [{"name": f"Part {row}"} for row in range(1, room + 1)]}
        }
        documents = {"b1": OLD_B1, "no_bias": with_method(OLD_B1, bias_route="none"), "crowded": crowded}
        files = {name: uombb.fill(document, folder / f"{name}.xlsx") for name, document in documents.items()}
    with versions.installed(versions.second(), folder, [versions.STEP]):
        yield SimpleNamespace(**files, folder=folder, layout=layout, crowded_document=crowded, room=room)


def named(verification, *severities):
    names = {code.code: name for name, code in all_codes().items()}
    return {names[each.code]: each for each in verification.findings if each.severity in severities}


def test_the_old_layout_comes_from_its_file_and_its_cells_have_moved(old):
    assert layout_of(KIND, 1) == old.layout
    assert old.layout.field("A.count").address != current_layout(KIND).field("A.count").address


def test_a_sound_old_workbook_passes_and_is_said_to_be_superseded(old):
    verification = verify_workbook(old.no_bias)
    assert (verification.status, verification.stamp.version) == ("pass", 1)
    assert verification.results["U"] == pytest.approx(2 * 5.211326)
    assert "layout 2 has replaced 1" in named(verification, "warning")["template-superseded"].message
    assert "template-fault" not in named(verification, "warning")


def test_a_corrected_formula_is_the_templates_fault_and_never_a_silent_pass(old):
    verification = verify_workbook(old.b1)
    [(name, fault)] = named(verification, "error").items()
    assert name == "template-fault"
    assert (fault.sheet, fault.cell) == ("start", old.layout.field("result.u_c").address.cell)
    assert (fault.effect.shown, fault.effect.correct) == pytest.approx((FAULTY_U, RIGHT_U))
    for words in ("in place of their squares", "24.191", "17.269", "not the laboratory's doing", "uombb upgrade"):
        assert words in fault.message
    assert verification.results["U"] == pytest.approx(RIGHT_U)


def test_damage_to_an_old_workbook_is_found_where_that_layout_has_it(old):
    cell = old.layout.field("A.s").address
    damaged = verify_workbook(set_formula(old.no_bias.read_bytes(), cell.sheet, cell.cell, "0.1*1"), "damaged.xlsx")
    assert [(each.sheet, each.cell) for each in named(damaged, "error").values()] == [(cell.sheet, cell.cell)]


def test_changes_tells_a_corrected_formula_from_a_moved_cell(old):
    found = changes("calculations:1", "calculations:2")
    [formula] = [item for item in found.items if item.was]
    assert formula.block == "Combined and expanded uncertainty"
    assert "ISO 11352" in formula.clause
    assert "is corrected. It added the components" in formula.text
    assert "[u_rw]+[u_b]" in formula.was
    text = "\n".join(found.lines())
    for words in (
        "New input: 'Reviewed by'",
        "The input 'Cost centre' is removed",
        "has the key M.materials.half_width, which was M.materials.semi_range",
        f"has room for {old.room - 1} rows. It had {old.room}",
        "Cells have moved on the sheet 'precision'",
        versions.STEP.summary,
    ):
        assert words in text
    assert changes(old.b1, "calculations:2").items == found.items


def test_upgrading_carries_renamed_inputs_and_shows_u_before_and_after(old, tmp_path):
    [done] = upgrade(old.b1, tmp_path / "new.xlsx")
    verification = verify_workbook(tmp_path / "new.xlsx")
    assert (verification.status, verification.stamp.version) == ("pass", 2)
    assert verification.inputs == parse_document(B1, "B.1")[1]
    assert ("Expanded uncertainty, U", "24.1913 %", "17.2687 %") in done.figures
    assert done.remarks == (f"Layout 2: {versions.STEP.summary}",)


def test_upgrading_names_what_has_no_place(old, tmp_path):
    [done] = upgrade(old.crowded, tmp_path / "new.xlsx")
    lost = [remark for remark in done.remarks if remark.startswith("Not carried over")]
    assert len(lost) == 2
    assert '"CC-17"' in "".join(lost)
    assert f'"Part {old.room}" in row {old.room}' in "".join(lost)


@pytest.mark.parametrize("heading", [{}, {"layout": 1}])
def test_an_old_data_document_fills_the_new_layout(old, heading):
    template, inputs = parse_document(OLD_B1 | heading, "old.json")
    assert (template.layout.version, inputs) == (2, parse_document(B1, "B.1")[1])
    assert uombb.calculate(OLD_B1 | heading)["U"] == pytest.approx(RIGHT_U)


def test_a_data_document_that_would_lose_something_keeps_its_own_layout(old):
    template, inputs = parse_document(old.crowded_document, "old.json")
    assert (template.layout.version, inputs["method.cost_centre"]) == (1, "CC-17")
    assert inputs["further.components.name"][-1] == f"Part {old.room}"


def test_a_document_of_the_new_layout_cannot_use_old_keys(old):
    with pytest.raises(DocumentError, match="semi_range"):
        parse_document(OLD_B1 | {"layout": 2}, "new.json")


def test_the_new_version_is_issued_beside_the_old(old, tmp_path):
    frozen = store.layout_path(KIND, 1).read_bytes()
    assert [*declarations.unissuable(KIND, reissue=False), *declarations.undeclared(KIND)] == []
    files = dict(kept.layout_files(KIND, tmp_path))
    assert {path.name for path in files} == {f"calculations-2{end}" for end in (".json", ".xlsx", "-every-input.json")}
    assert json.loads(files[tmp_path / "calculations-2.json"])["data"]["layout"] == 2
    assert store.layout_path(KIND, 1).read_bytes() == frozen


@pytest.mark.parametrize(
    ("version", "steps", "words"),
    [
        (1, [], "differ from layout 1, as released. Set version=2"),
        (3, [], "its next layout is 2"),
        (2, [], "needs one Step"),
        (2, [replace(versions.STEP, renamed={})], "no place for the inputs M.materials.semi_range"),
        (2, [replace(versions.STEP, corrected={"result.uc": "A slip."})], "no field result.uc"),
    ],
)
def test_changed_content_is_refused_without_a_new_version_and_its_history(old, tmp_path, version, steps, words):
    with versions.installed(replace(versions.second(), version=version), old.folder, steps):
        with pytest.raises(uombb.UombbError, match=words):
            list(regenerate.regenerate([KIND], tmp_path))
        assert words in next(regenerate.check([KIND], tmp_path))
    assert list(tmp_path.iterdir()) == []
