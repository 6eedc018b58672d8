"""Extracting and repairing."""

import json

import pytest
from click.testing import CliRunner
from openpyxl.comments import Comment

from scripts.support import rewrite
from tests.verification.books import copper, errors, iso_b1, kinds
from uombb.cli import cli
from uombb.common.errors import UnreadableError, UombbError
from uombb.document.parse import parse_document
from uombb.verification.repair import extract, repair
from uombb.verification.workbook import verify_workbook

RESULT = "LCS.results.deviation_pct"


def saved(folder, content):
    (folder / "sent.xlsx").write_bytes(content)
    return folder / "sent.xlsx"


def test_what_is_extracted_fills_the_same_workbook_again_even_with_1904_dates(tmp_path):
    book = iso_b1().having(L__results__date=[45000.0, 45001.0])
    document = extract(saved(tmp_path, rewrite.as_1904(book.content)))
    template, inputs = parse_document(json.loads(json.dumps(document)), "extracted")
    assert (template.stamp, inputs) == (book.template.stamp, book.inputs)


def test_repair_gives_the_sound_workbook_and_lists_what_changed(tmp_path):
    book = copper()
    cell = book.at("MIS.s")
    sent = saved(tmp_path, rewrite.set_value(book.content, cell.sheet, cell.cell, 1.0))
    before = sent.read_bytes()
    done = repair(sent, tmp_path / "new.xlsx")
    assert (done.path.read_bytes(), sent.read_bytes()) == (book.content, before)
    changed = {(each.sheet, each.cell): each for each in done.changed}
    assert changed["start", book.at("answer.U").cell].after == "23.326"
    assert (changed[cell.sheet, cell.cell].before, done.to_correct) == ("1", ())
    assert done.not_carried == (f"{cell}: entered over a locked cell: 1",)


def test_repair_of_a_sound_workbook_changes_nothing_and_replaces_nothing_unasked(tmp_path):
    sent, out = saved(tmp_path, rewrite.as_google(copper().content)), tmp_path / "new.xlsx"
    assert repair(sent, out).lines() == ["No result changed."]
    with pytest.raises(UombbError, match="--force"):
        repair(sent, out)
    with pytest.raises(UombbError, match="is the input"):
        repair(sent, sent, force=True)
    with pytest.raises(UnreadableError):
        repair(tmp_path / "none.xlsx", out, force=True)
    assert out.read_bytes() == copper().content


@pytest.fixture(scope="module")
def untidy(tmp_path_factory):
    book = copper()

    def change(workbook):
        sheet = workbook[book.at(RESULT).sheet]
        sheet[book.at(RESULT).cell] = "<0.05"
        sheet[book.at(RESULT, 2).cell] = 0.05
        sheet[book.at(RESULT, 2).cell].number_format = "0%"
        sheet[book.at(RESULT, 3).cell] = "=2*3"
        sheet[book.at(RESULT, 4).cell].comment = Comment("Repeated", "Analyst")
        sheet[book.at(RESULT, 261).cell] = 8.5
        workbook["start"]["B200"] = "A remark"
        workbook.create_sheet("Ours")["A1"] = 1

    return saved(tmp_path_factory.mktemp("untidy"), book.through_openpyxl(change))


def test_repair_never_guesses_and_names_all_that_it_leaves(untidy, tmp_path):
    result = CliRunner().invoke(cli, ["repair", str(untidy), "--out", str(tmp_path / "new.xlsx"), "--password", "x"])
    assert result.exit_code == 0
    assert all(words in result.stdout for words in ("<0.05", "5%", "=2*3", "Repeated", "8.5", "A remark", "Ours"))
    again = verify_workbook(tmp_path / "new.xlsx")
    assert again.inputs[RESULT][:4] == ["<0.05", 0.5, "0.05 (shown as 5%)", 6]
    assert kinds(errors(again)) == ["text-for-number"] * 2


def test_extract_prints_only_the_document_and_warns_apart(untidy):
    result = CliRunner().invoke(cli, ["extract", str(untidy)])
    assert json.loads(result.stdout)["LCS"]["results"][0] == {"deviation_pct": "<0.05"}
    assert [line.split(":")[0] for line in result.stderr.splitlines()] == ["Does not fit"] * 2 + ["Not extracted"] * 5
