"""`uombb validate`: it passes on sound templates, and each of its checks can fail."""

import re
import shutil
from dataclasses import replace

import pytest

import uombb
from scripts.support.rewrite import drop_protection, edit_part, set_formula, set_value
from tests.revisions.conftest import words_of
from uombb.catalogue import store
from uombb.catalogue.checksums import checksum, write_sums
from uombb.catalogue.kinds import current_layout, defined_layout, examples_of
from uombb.common import libreoffice
from uombb.revisions.examples import work_examples
from uombb.revisions.inspection import inspect_folder

KIND, NAME = "target", "uombb-target.xlsx"
COD = next(example for example in examples_of(KIND) if example.name == "target-cod")


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    return uombb.generate(tmp_path_factory.mktemp("blank"), KIND, password="secret")[0].read_bytes()


def failed(folder):
    return [outcome.check for file in inspect_folder(folder, ()) for outcome in file.outcomes if not outcome.passed]


def an_answer():
    layout = current_layout(KIND)
    return layout.field(layout.headline.results[layout.headline.answer]).address


@pytest.mark.slow
def test_the_record_holds_versions_checksums_examples_protection_and_formulas(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(libreoffice, "find", lambda: None)
    assert "checks passed" in run("validate", "ospar").stdout
    [record] = tmp_path.iterdir()
    words = words_of(record)
    for wanted in (f"uombb {uombb.__version__}", "LibreOffice not installed", "Inputs are unlocked All", "Signature"):
        assert wanted in words
    assert re.search(r"SHA-256 [0-9a-f]{64}", words)
    u = f"{examples_of('ospar')[0].expected['U']:.7g}"
    assert f"{u} {u} {u} passed" in words
    assert "does not cover the laboratory's own spreadsheet program" in words
    layout = current_layout("ospar")
    assert all(
        f"{placed.label} {placed.area.cells} =" in words for placed in layout.cells if placed.key and placed.formula
    )
    assert not re.search(r"<script|<link|src=|url\(", record.read_text(encoding="utf-8"))


@pytest.mark.slow
def test_a_damaged_template_fails_and_the_record_says_where(run, blank, tmp_path):
    cell = an_answer()
    (tmp_path / NAME).write_bytes(set_formula(blank, cell.sheet, cell.cell, "1+1"))
    (tmp_path / "SHA256SUMS").write_bytes(write_sums({NAME: checksum(blank)}))
    record = tmp_path / "record.html"
    said = run("validate", KIND, "--templates", tmp_path, "--out", record, "--no-libreoffice", exits=1).stdout
    assert "2 of " in said
    for text in (said, words_of(record)):
        assert "SHA256SUMS lists another" in text
        assert f"{cell.sheet}!{cell.cell}" in text
    assert "--force" in run("validate", KIND, "--out", record, exits=2).stderr


def all_locked(content):
    return edit_part(content, "xl/styles.xml", lambda xml: xml.replace('locked="0"', 'locked="1"'))


def filled(content):
    cell = next(placed.address for placed in current_layout(KIND).inputs.values() if placed.shows == "prose")
    return set_value(content, cell.sheet, cell.cell, "Lead")


@pytest.mark.parametrize(
    ("damage", "checks"),
    [
        (bytes, []),
        (drop_protection, ["Checksum", "Sheets are protected"]),
        (all_locked, ["Checksum", "Inputs are unlocked"]),
        (filled, ["Checksum", "It is blank"]),
        (lambda content: content[:500], ["It can be read"]),
    ],
)
def test_each_sort_of_damage_fails_its_own_check(blank, tmp_path, damage, checks):
    (tmp_path / NAME).write_bytes(damage(blank))
    assert [check for check in failed(tmp_path) if check in checks or not check.startswith("Every")] == checks


def test_a_missing_template_and_definitions_that_were_never_issued_fail(blank, tmp_path, monkeypatch):
    (tmp_path / NAME).write_bytes(blank)
    (tmp_path / "SHA256SUMS").write_bytes(write_sums({NAME: checksum(blank), "uombb-ospar.xlsx": checksum(b"")}))
    shutil.copytree(store.FOLDER / "layouts", tmp_path / "layouts")
    monkeypatch.setattr(store, "FOLDER", tmp_path)
    store.layout_path(KIND, defined_layout(KIND).version).write_bytes(b"{}")
    assert failed(tmp_path) == ["The installed definitions", "The file is there"]


def test_an_example_is_held_to_its_test_value_and_to_its_printed_one():
    # A change of 5 must be told from noise, so u is 5 / (3 × √2) = 1.17851.
    cases = [({"u_tg": 1.1786}, {}), ({}, {"u_tg": 1.21}), ({}, {"u_tg": 1.18}), ({}, {"u_tg": 1.178})]
    worked, _ = work_examples([replace(COD, expected=one, printed=other) for one, other in cases], in_libreoffice=False)
    assert [(each.passed, each.figures[0].remark) for each in worked] == [
        (False, "Not the test value."),
        (False, "Not as printed."),
        (True, "As printed."),
        (True, "Within 1 in the last digit."),
    ]


@pytest.mark.slow
def test_the_examples_pass():
    # `scripts/regenerate.py --check` works those of every kind in the same way.
    worked, _ = work_examples(examples_of(KIND), in_libreoffice=False)
    assert [each.name for each in worked if not (each.passed and each.figures)] == []


@pytest.mark.slow
@pytest.mark.libreoffice
def test_libreoffice_works_the_example_too():
    example = examples_of(KIND)[0]
    [worked], program = work_examples([example], in_libreoffice=True)
    assert program.startswith("LibreOffice ")
    assert worked.passed
    assert [figure.libreoffice for figure in worked.figures] == pytest.approx(list(example.expected.values()))


def test_a_revision_that_no_template_was_made_with_is_refused(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "283.toml").write_text('name = "283"\ntitle = "Draft"\nbased_on = "282"\n', encoding="utf-8")
    assert "--templates DIR" in run("validate", KIND, "--revision", "283.toml", exits=2).stderr
    assert not list(tmp_path.glob("*.html"))
