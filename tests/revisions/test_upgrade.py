"""`uombb upgrade` between revisions, and generating and verifying with files."""

import json
import shutil
from pathlib import Path

import pytest

import uombb
from scripts.support.rewrite import set_formula, set_value
from tests.support.paths import ROOT
from uombb.catalogue.kinds import template_for
from uombb.catalogue.templates import layout_of, replacement, superseded
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.revisions.outcome import reasons
from uombb.revisions.upgrading import upgrade
from uombb.verification.match.matched import open_workbook
from uombb.verification.values import Expected

# Invented. Block B has a CV of 4 %, and the CRM gives u_b = 3 %: its bias alone.
B_ALONE = {
    "kind": "calculations",
    "revision": "276",
    "method": {
        "determinand": "Lead",
        "parameter": "Lead",
        "basis": "relative",
        "precision_route": "synthetic_control",
        "bias_route": "several_crms",
    },
    "B": {"n": 30, "mean": 10, "sd": 0.4},
    "M": {"materials": [{"certified": 10, "half_width": 0}, {"certified": 20, "half_width": 0}]},
    "D2": {"materials": [{"mean": 10.3, "n": 8}, {"mean": 19.4, "n": 8}]},
}
RULES = 'name = "283"\nbased_on = "276"\n[rules]\ncoverage_factor = 3\n'
TABLE = "parameter,unit,england_value,england_target\nLead,µg/l,10,12\n"


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return uombb.fill(B_ALONE, tmp_path_factory.mktemp("old") / "lead.xlsx")


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A workbook of the first release that is quick to read: a target workbook."""
    return Path(shutil.copy(ROOT / "tests" / "issued" / "target-1.xlsx", tmp_path_factory.mktemp("small")))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("supplied")
    texts = {"283.toml": RULES, "edited.toml": RULES.replace("= 3", "= 2"), "table.csv": TABLE}
    for name, text in {**texts, "target.json": '{"kind": "target"}'}.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.mark.slow
def test_a_276_workbook_on_block_b_alone_keeps_its_data_and_now_needs_block_c(run, old, tmp_path):
    original = old.read_bytes()
    said = run("upgrade", old, "--out", tmp_path / "new.xlsx").stdout
    before, after = open_workbook(old), open_workbook(tmp_path / "new.xlsx")
    assert "revision 282 has replaced 276" in superseded(before.template)
    assert (after.template.revision.name, after.inputs) == ("282", before.inputs)
    assert "had an error" not in said
    assert ["10", "%", "none", "Expanded", "uncertainty,", "U"] in [line.split() for line in said.splitlines()]
    assert "met incomplete Check: U is within its target" in " ".join(said.split())
    assert "now needs block C" in said
    assert old.read_bytes() == original


def test_the_original_and_what_is_already_there_are_never_replaced(run, small, tmp_path):
    (tmp_path / "there.xlsx").write_bytes(b"mine")
    assert "--force" in run("upgrade", small, "--out", tmp_path / "there.xlsx", exits=2).stderr
    assert "never changed" in run("upgrade", small, "--out", small, "--force", exits=2).stderr
    assert "never changed" in run("upgrade", small.parent, "--out", small.parent, "--force", exits=2).stderr
    assert "must name a folder" in run("upgrade", small.parent, "--out", tmp_path / "x.xlsx", exits=2).stderr
    assert (tmp_path / "there.xlsx").read_bytes() == b"mine"


def test_damage_and_stray_entries_in_the_original_are_put_on_record(small, tmp_path):
    cell = layout_of("target", 1).field("answer.U").address
    content = set_formula(small.read_bytes(), cell.sheet, cell.cell, "1+1")
    (tmp_path / "damaged.xlsx").write_bytes(set_value(content, "start", "Z9", "ring the supplier"))
    [done] = upgrade(tmp_path / "damaged.xlsx", tmp_path / "new.xlsx")
    assert [figure for figure in done.figures if figure.before.split()[0] == "2" != figure.after.split()[0]]
    assert any("Not carried over" in remark and "ring the supplier" in remark for remark in done.remarks)
    assert any(f"had an error at start!{cell.cell}" in remark for remark in done.remarks)


def test_one_bad_file_does_not_stop_a_folder(run, small, tmp_path):
    (tmp_path / "site").mkdir()
    shutil.copy(small, tmp_path / "site" / "lead.xlsx")
    (tmp_path / "broken.xlsx").write_bytes(b"not a workbook")
    said = run("upgrade", tmp_path, "--out", tmp_path / "new", "--jobs", "1", exits=2).stdout
    assert [path.relative_to(tmp_path).as_posix() for path in tmp_path.glob("new/**/*.xlsx")] == ["new/site/lead.xlsx"]
    assert "broken.xlsx: not upgraded" in said
    assert "Upgraded 1 of 2." in said
    assert "already exists" in run("upgrade", tmp_path, "--out", tmp_path / "new", exits=2).stderr


def test_a_document_is_worked_by_the_files_that_are_given(files):
    found = uombb.calculate(B_ALONE, revision=uombb.load_revision(files / "283.toml", files / "table.csv"))
    assert (found["U"], found["compliance"]) == (pytest.approx(15), "not_met")


def test_a_workbook_made_with_files_is_verified_with_them_and_asks_for_them(run, files, tmp_path):
    given, book = ("--revision", files / "283.toml", "--limits", files / "table.csv"), tmp_path / "lead.xlsx"
    run("fill", files / "target.json", "--out", book, *given)
    [found] = json.loads(run("verify", book, "--format", "json", *given).stdout)["workbooks"]
    assert found["revision"].startswith("283+rules.")
    said = " ".join(run("verify", book, exits=2).stdout.split())
    assert "file that defines revision 283 is missing" in said
    assert "--limits FILE" in said
    edited = run("verify", book, "--revision", files / "edited.toml", *given[2:], exits=2).stdout
    assert "other rules" in " ".join(edited.split())
    revision = uombb.load_revision(files / "283.toml", files / "table.csv")
    (tmp_path / "again.json").write_text(json.dumps(to_document(template_for("calculations", revision), {})), "utf-8")
    assert "--revision FILE" in run("fill", tmp_path / "again.json", "--out", tmp_path / "b.xlsx", exits=2).stderr


def test_a_supplied_table_is_kept_through_an_upgrade(files):
    table = files / "table.csv"
    old = template_for("calculations", uombb.load_revision("276", table))
    assert replacement(old).revision == uombb.load_revision("282", table)


def test_upgrading_to_a_supplied_revision_says_what_changed_the_verdict(run, small, files, tmp_path):
    revision = uombb.load_revision(files / "283.toml", files / "table.csv")
    old, inputs = parse_document(B_ALONE, "lead.json")
    said = " ".join(reasons(old, Expected(template_for("calculations", revision), inputs)))
    assert "Why: Coverage factor: changed from 2 to 3." in said
    assert "Why: the regulatory table has changed" in said
    assert "block C" not in said
    to = ("--to", files / "283.toml", "--to-limits", files / "table.csv")
    assert f"to revision {revision.name}," in run("upgrade", small, "--out", tmp_path / "new.xlsx", *to).stdout
