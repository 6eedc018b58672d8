"""A version is released; the next has moved cells, new fields, renamed keys, and a corrected figure and verdict."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import uombb
from scripts import regenerate
from scripts.issuing import agreement, declarations, release
from scripts.support.rewrite import set_formula
from tests.revisions import versions
from tests.revisions.versions import KIND, STEP
from uombb.catalogue import store
from uombb.catalogue.codec import encode
from uombb.catalogue.kinds import current_layout, defined_layout
from uombb.catalogue.templates import layout_of
from uombb.common.errors import DocumentError
from uombb.common.files import write_whole
from uombb.document.parse import parse_document
from uombb.revisions.differences import changes
from uombb.revisions.upgrading import upgrade
from uombb.verification.checks.method import check_findings, to_review
from uombb.verification.codes import all_codes
from uombb.verification.values import Expected
from uombb.verification.workbook import verify_workbook

METHOD = {"determinand": "Lead", "route": "own"}
# Components of 3 and 4 give U = 10, where the first version's sum gave 14.
OLD = {"kind": KIND, "method": METHOD, "sum": {"precision": 3, "bias": 4, "ceiling": 20}}
NEW = {"kind": KIND, "method": METHOD | {"route": "internal"}, "sum": {"precision": 3, "bias": 4, "target": 20}}
CROWDED = OLD | {"method": METHOD | {"cost_centre": "CC-17", "parts": [{"name": f"Part {n}"} for n in (1, 2, 3, 4)]}}


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    """Workbooks of the first version, once the second is what is installed."""
    folder = tmp_path_factory.mktemp("versions")
    with versions.installed(versions.FIRST, folder):
        layout = defined_layout(KIND)
        write_whole(store.layout_path(KIND, 1), encode(layout), force=False)
        assert f"released {KIND}-1.json" in list(release.release())
        documents = {
            "wrong_u": OLD,
            "no_bias": OLD | {"sum": {"precision": 3, "ceiling": 20}},
            "lenient": OLD | {"sum": {"precision": 5, "ceiling": 9}},
            "crowded": CROWDED,
        }
        files = {name: uombb.fill(document, folder / f"{name}.xlsx") for name, document in documents.items()}
    with versions.installed(versions.SECOND, folder, [STEP]):
        yield SimpleNamespace(**files, folder=folder, layout=layout)


def named(verification, *severities):
    names = {code.code: name for name, code in all_codes().items()}
    return {names[each.code]: each for each in verification.findings if each.severity in severities}


def test_the_old_layout_comes_from_its_file_and_its_cells_have_moved(old):
    assert layout_of(KIND, 1) == old.layout
    assert old.layout.field("method.route").address != current_layout(KIND).field("method.route").address


def test_a_sound_old_workbook_passes_and_is_only_said_to_be_superseded(old):
    verification = verify_workbook(old.no_bias)
    assert (verification.status, verification.stamp.version, verification.results["U"]) == ("pass", 1, 6)
    [(name, warning)] = named(verification, "warning").items()
    assert (name, "layout 2 has replaced 1" in warning.message) == ("template-superseded", True)


def test_a_corrected_figure_is_the_templates_fault_and_never_a_silent_pass(old):
    verification = verify_workbook(old.wrong_u)
    [(name, fault)] = named(verification, "error").items()
    assert name == "template-fault"
    assert (fault.sheet, fault.cell) == ("start", old.layout.field("sum.u_c").address.cell)
    assert (fault.effect.shown, fault.effect.correct, verification.results["U"]) == (14, 10, 10)
    for words in ("in place of their squares", "as 14 %, and should be 10 %", "not the laboratory's", "uombb upgrade"):
        assert words in fault.message
    assert verification.to_review == ("The bias is 4 %.",)


@pytest.mark.parametrize("grade", ["verdicts", "reworded"])
def test_a_wrong_answer_fails_whatever_its_step_calls_the_change(old, tmp_path, grade):
    step = replace(STEP, corrected={}, **{grade: {"sum.u_c answer.U": "A trifle."}})
    with versions.installed(versions.SECOND, old.folder, [step]):
        assert list(named(verify_workbook(old.wrong_u), "error")) == ["template-fault"]
        (tmp_path / f"{KIND}-1.xlsx").write_bytes(old.wrong_u.read_bytes())
        assert "no longer verifies" in next(agreement.with_earlier_layouts(KIND, tmp_path))


def test_a_corrected_verdict_leaves_the_workbook_sound_and_is_warned_of(old):
    verification = verify_workbook(old.lenient)
    assert (verification.status, verification.compliance) == ("pass", "not_met")
    assert [detail.text for detail in verification.details] == ["U may be 9 %."]
    warnings = named(verification, "warning")
    assert set(warnings) == {"template-superseded", "verdict-corrected", "check-not-met"}
    assert warnings["check-not-met"].cell == old.layout.field("checks.within").address.cell
    assert warnings["verdict-corrected"].cell == old.layout.field("answer.compliance").address.cell
    for words in (
        'shows the verdict "met", which is false: it should be "not met"',
        """the check 'U is within its target', the workbook shows "met", and should show "not met\"""",
        'shows "U may be 18 %.", and should show "U may be 9 %."',
        "It let U be twice its target.",
        "uombb upgrade",
    ):
        assert words in warnings["verdict-corrected"].message


def test_damage_to_an_old_workbook_is_found_where_that_layout_has_it(old):
    cell = old.layout.field("sum.expanded").address
    damaged = verify_workbook(set_formula(old.no_bias.read_bytes(), cell.sheet, cell.cell, "0.1*1"), "damaged.xlsx")
    assert [(each.sheet, each.cell) for each in named(damaged, "error").values()] == [(cell.sheet, cell.cell)]


def findings_on(**entries):
    expected = Expected(*parse_document(NEW | {"sum": entries}, "new.json"))
    return [(each.code, each.severity, each.message) for each in check_findings(expected)], to_review(expected)


def test_checks_that_wait_on_one_entry_are_one_finding_and_claim_nothing(old):
    found, _ = findings_on(target=20)
    assert [message for _, _, message in found] == [
        "Incomplete: The check 'U is within its target' (Invented guide A1) cannot be decided yet. Improve it.",
        "Incomplete: There is no precision yet. The checks 'U is above 0' (Invented guide A1) and 'U is finite' "
        "(Invented guide A1) cannot be decided yet. Enter it.",
    ]


def test_checks_that_wait_on_a_certificate_do_not_ask_for_more_results():
    method = {"parameter": "Lead", "basis": "relative", "precision_route": "matrix_control", "bias_route": "one_crm"}
    document = {"kind": "calculations", "method": method} | {key: {"results": [9.8, 10.1, 10.3]} for key in ("A", "D1")}
    messages = [each.message for each in check_findings(Expected(*parse_document(document, "lead.json")))]
    [waiting] = [message for message in messages if "Needs the certified value" in message]
    assert waiting.endswith("cannot be decided yet.")


def test_what_is_to_review_is_a_warning_and_a_marginal_verdict_only_a_note(old):
    assert findings_on(precision=3, bias=4, target=10) == (
        [
            ("M705", "warning", "To review: The bias is 4 % (Invented guide A1). Look for its cause."),
            ("M706", "note", "It is marginal (Invented guide A1). Measure more."),
        ],
        ("The bias is 4 %.",),
    )


def test_changes_tells_a_corrected_formula_from_a_moved_cell(old):
    found = changes(f"{KIND}:1", f"{KIND}:2")
    [formula] = [item for item in found.items if item.was and item.block == "Sum"]
    assert formula.clause == "Invented guide A1"
    assert "is corrected. It added the components" in formula.text
    assert "[precision]+N([bias])" in formula.was
    text = "\n".join(found.lines())
    for words in (
        "New input: 'Reviewed by'",
        "The input 'Cost centre' is removed",
        "has the key sum.target, which was sum.ceiling",
        "has room for 3 rows. It had 4",
        "Cells have moved on the sheet 'start'",
        STEP.summary,
    ):
        assert words in text
    assert changes(old.wrong_u, f"{KIND}:2").items == found.items


def test_upgrading_carries_renamed_inputs_and_shows_u_before_and_after(old, tmp_path):
    [done] = upgrade(old.wrong_u, tmp_path / "new.xlsx")
    verification = verify_workbook(tmp_path / "new.xlsx")
    assert (verification.status, verification.stamp.version) == ("pass", 2)
    assert verification.inputs == parse_document(NEW, "new.json")[1]
    assert ("Expanded uncertainty, U", "14 %", "10 %") in done.figures
    assert done.remarks == (f"Layout 2: {STEP.summary}",)


def test_upgrading_names_what_has_no_place(old, tmp_path):
    [done] = upgrade(old.crowded, tmp_path / "new.xlsx")
    lost = [remark for remark in done.remarks if remark.startswith("Not carried over")]
    assert len(lost) == 2
    assert '"CC-17"' in "".join(lost)
    assert '"Part 4" in row 4' in "".join(lost)


@pytest.mark.parametrize("heading", [{}, {"layout": 1}])
def test_an_old_data_document_fills_the_new_layout(old, heading):
    template, inputs = parse_document(OLD | heading, "old.json")
    assert (template.layout.version, inputs) == (2, parse_document(NEW, "new.json")[1])
    assert uombb.calculate(OLD | heading)["U"] == 10


def test_a_data_document_that_would_lose_something_keeps_its_own_layout(old):
    template, inputs = parse_document(CROWDED, "old.json")
    assert (template.layout.version, inputs["method.cost_centre"]) == (1, "CC-17")
    assert inputs["method.parts.name"][-1] == "Part 4"


def test_a_document_of_the_new_layout_cannot_use_old_keys(old):
    with pytest.raises(DocumentError, match="ceiling"):
        parse_document(OLD | {"layout": 2}, "new.json")


def test_a_step_that_says_everything_meets_no_objection(old):
    assert [*declarations.unissuable(KIND, reissue=False), *declarations.undeclared(KIND)] == []


@pytest.mark.parametrize(
    ("version", "steps", "words"),
    [
        (1, [], "differ from layout 1, as released. Set version=2"),
        (3, [], "its next layout is 2"),
        (2, [], "needs one Step"),
        (2, [replace(STEP, renamed={})], "no place for the inputs sum.ceiling"),
        (2, [replace(STEP, corrected={"sum.uc": "A slip."})], "no field sum.uc"),
        (2, [replace(STEP, corrected={})], "changes the formulas of sum.u_c, and does not say why"),
    ],
)
def test_changed_content_is_refused_without_a_new_version_and_its_history(old, tmp_path, version, steps, words):
    with versions.installed(replace(versions.SECOND, version=version), old.folder, steps):
        with pytest.raises(uombb.UombbError, match=words):
            list(regenerate.regenerate([KIND], tmp_path))
        assert words in next(regenerate.check([KIND], tmp_path))
    assert list(tmp_path.iterdir()) == []
