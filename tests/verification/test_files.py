"""Which template a file is held against, files that cannot be verified, and the verdict on the method."""

import io
import pickle
import zipfile

import pytest

from scripts.support import rewrite
from tests.support.paths import SAMPLES
from tests.verification.books import ISO_B1_U, Book, copper, errors, iso_b1, kinds, only_error, verified
from uombb.catalogue.kinds import template_for
from uombb.common.cells import Address
from uombb.common.errors import UnreadableError
from uombb.standards.load import load_revision
from uombb.verification.codes import unreadable
from uombb.verification.match.matched import match_template
from uombb.verification.workbook import verify_workbook


def stamps(book):
    return [placed.address for placed in book.layout.cells if placed.role == "stamp"]


def restamped(book, text, *further):
    return book.edited(*((cell, "value", text) for cell in stamps(book)), *further)


def test_a_sound_workbook_passes_with_its_answer_and_only_warnings():
    verification = verify_workbook(iso_b1().content, "b1.xlsx")
    assert (verification.path, verification.status, verification.compliance) == ("b1.xlsx", "pass", "incomplete")
    assert verification.results["U"] == pytest.approx(ISO_B1_U, abs=1e-9)
    assert verification.answer.text == "17.269 %"
    assert "one CRM" in [detail.text for detail in verification.details]
    assert set(kinds(verification)) == {"check-incomplete"}
    assert pickle.loads(pickle.dumps(verification)) == verification


def test_strict_makes_errors_of_warnings_and_leaves_the_workbook_sound():
    book = iso_b1().having(method__target_pct=15.0, method__target_reason="Agreed")
    lenient, strict = verified(book.workbook), verified(book.workbook, strict=True)
    missed = lenient.findings[kinds(lenient).index("check-not-met")]
    assert (missed.severity, missed.cell, lenient.status) == ("warning", book.at("checks.target").cell, "pass")
    assert missed.clause in missed.message
    assert (strict.status, strict.sound, strict.compliance) == ("fail", True, "not_met")
    assert {each.severity for each in strict.findings} == {"error", "note"}


def test_a_blank_template_passes_even_strictly_with_one_note():
    verification = verify_workbook(Book(template_for("target"), {}).content, strict=True)
    assert (verification.status, kinds(verification), verification.answer) == ("pass", ["blank-template"], None)


@pytest.mark.parametrize(
    "text",
    [
        None,
        "Our template",
        "uombb template: calculations, revision 276, layout 1",
        "uombb template: calculations, revision 99, layout 1",
        "uombb template: nested, revision 282, layout 1",
        "uombb template: invented, revision 282, layout 1",
    ],
)
def test_with_every_stamp_forged_the_cells_say_which_template_it_is(text):
    book = iso_b1()
    workbook = restamped(book, text)
    found = only_error(book.faults(workbook), "stamp-changed", stamps(book)[0])
    assert f"on {len(stamps(book))} sheets" in found.message
    assert match_template(workbook).template is book.template


@pytest.mark.parametrize(
    ("change", "code"), [({"version": 99}, "file-newer-template"), ({"revision": "1000"}, "file-unknown-revision")]
)
def test_a_later_layout_or_revision_asks_for_a_newer_uombb(change, code):
    book = copper()
    newer = str(book.template.stamp._replace(**change))
    with pytest.raises(UnreadableError, match="Upgrade uombb") as refusal:
        match_template(restamped(book, newer))
    assert kinds(unreadable("a.xlsx", refusal.value)) == [code]
    one = stamps(book)[1]
    assert "upgrade uombb" in only_error(book.faults(book.edited((one, "value", newer))), "stamp-changed", one).message


def test_an_earlier_revision_is_held_to_its_own_rules_and_warned_of():
    verification = verified(Book(template_for("calculations", "276"), {}).workbook)
    assert (verification.status, verification.revision) == ("pass", "276")
    assert kinds(verification) == ["template-superseded", "blank-template"]


def test_a_supplied_revision_is_needed_and_noted(tmp_path):
    rules = tmp_path / "own.toml"
    rules.write_text('name = "own"\ntitle = "Invented"\nbased_on = "282"\n[rules]\nminimum_df = 12\n', encoding="utf-8")
    revision = load_revision(rules)
    content = Book(template_for("calculations", revision), {}).content
    assert kinds(verify_workbook(content)) == ["file-unknown-revision"]
    given = verify_workbook(content, revisions=[revision])
    assert (given.status, given.standard) == ("pass", revision)
    assert "rules-supplied" in kinds(given)


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    ("code", "make"),
    [
        ("file-empty", lambda: b""),
        ("file-foreign", lambda: b"%PDF-1.7\n"),
        ("file-truncated", lambda: copper().content[:20_000]),
        ("file-damaged", lambda: rewrite.edit_part(copper().content, "start", lambda xml: xml[:-30])),
        ("file-too-large", lambda: zipped(**{f"part{number}": "" for number in range(2_100)})),
    ],
)
def test_a_bad_file_is_unreadable_with_its_cause(code, make):
    verification = verify_workbook(make(), "sent.xlsx")
    assert (verification.status, kinds(verification)) == ("unreadable", [code])
    assert "sent.xlsx" in verification.findings[0].message


def test_a_missing_file_is_unreadable(tmp_path):
    assert kinds(verify_workbook(tmp_path / "none.xlsx")) == ["file-missing"]


@pytest.mark.samples
@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("format_date.xls", "file-xls"),
        ("format_date.xlsb", "file-xlsb"),
        ("format_date.ods", "file-ods"),
        ("encrypted_pass_protected.xlsx", "file-encrypted"),
        ("excel_COUNTIF.xlsx", "file-not-a-template"),
        ("strict_SimpleStrict.xlsx", "file-not-a-template"),
    ],
)
def test_other_programs_files_are_refused_with_the_true_cause(name, code):
    verification = verify_workbook(SAMPLES / "office" / name)
    assert (verification.status, kinds(verification)) == ("unreadable", [code])


def test_users_text_reaches_a_message_on_one_line_and_short():
    book = copper()
    found = errors(book.faults(book.edited((Address(*book.first("label")), "value", "\x1b[2J\n" + "x" * 30_000))))
    assert found[0].message.isprintable()
    assert len(found[0].message) < 500
