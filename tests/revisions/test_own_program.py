"""A laboratory proves its own spreadsheet program. LibreOffice stands in for Excel."""

import shutil

import pytest

import uombb
from scripts.support.rewrite import edit_part, set_value
from tests.revisions.conftest import words_of
from tests.support.paths import ROOT
from uombb.catalogue.kinds import current_layout, examples_of
from uombb.common import libreoffice
from uombb.revisions.own_program import check_saved, write_examples
from uombb.xlsx.read.workbook import read_workbook

pytestmark = pytest.mark.slow

KIND = "ospar"
EXAMPLE = examples_of(KIND)[0]
NAME = f"{EXAMPLE.name}.xlsx"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    return write_examples(tmp_path_factory.mktemp("written"), KIND)


@pytest.fixture(scope="module")
def saved(written, tmp_path_factory):
    return libreoffice.recalculate(written, tmp_path_factory.mktemp("saved"))[0]


def fault_of(content, folder):
    (folder / NAME).write_bytes(content)
    [checked] = check_saved(folder, [EXAMPLE])
    return checked.fault


def test_the_examples_are_written_with_no_saved_value_and_prove_nothing_as_they_are(written, tmp_path):
    grids = [sheet.grid for sheet in read_workbook(written[0]).sheets.values()]
    assert sum(len(grid.formulas) for grid in grids) > 100
    assert [cell for grid in grids for cell in grid.formulas if grid.values.get(cell) is not None] == []
    assert "No spreadsheet program has saved it" in check_saved(written[0].parent, [EXAMPLE])[0].fault
    renamed = edit_part(written[0].read_bytes(), "docProps/app.xml", lambda xml: xml.replace("12.0000", "16.0300"))
    assert "have no saved value" in fault_of(renamed, tmp_path)


@pytest.mark.libreoffice
def test_the_record_names_the_program_and_version_that_reproduced_every_figure(run, saved, tmp_path):
    record = tmp_path / "record.html"
    said = run("validate", KIND, "--saved", saved.parent, "--out", record, "--no-libreoffice").stdout
    assert "The examples were saved by LibreOffice " in said
    words = words_of(record)
    assert "which reproduced all" in words
    assert f"U = {EXAMPLE.expected['U']:.7g}" in words


@pytest.mark.libreoffice
def test_one_wrong_figure_or_a_changed_entry_fails(saved, tmp_path):
    u = f"{EXAMPLE.expected['U']:.6g}"[:-1]
    wrong = edit_part(saved.read_bytes(), "xl/worksheets/sheet1.xml", lambda xml: xml.replace(f"<v>{u}", f"<v>1{u}"))
    assert "but its formula gives" in fault_of(wrong, tmp_path)
    cell = current_layout(KIND).field("method.lod").address
    assert "not the example" in fault_of(set_value(saved.read_bytes(), cell.sheet, cell.cell, 0.2), tmp_path)


def test_values_that_uombb_wrote_are_not_taken_for_the_programs(written, tmp_path):
    shutil.copy(ROOT / "golden_workbooks" / NAME, tmp_path)
    assert "not the example" in check_saved(tmp_path, [EXAMPLE])[0].fault
    uombb.repair(written[0], tmp_path / NAME, force=True)
    assert "No spreadsheet program has saved it" in check_saved(tmp_path, [EXAMPLE])[0].fault


def test_a_missing_or_unreadable_file_fails_and_a_wrong_call_is_refused(run, written, tmp_path):
    assert (
        "--write-examples" in run("validate", KIND, "--saved", tmp_path, "--out", tmp_path / "r.html", exits=2).stderr
    )
    assert "--force" in run("validate", KIND, "--write-examples", written[0].parent, exits=2).stderr
    assert "writes no record" in run("validate", "--write-examples", tmp_path, "--saved", tmp_path, exits=2).stderr
    (tmp_path / NAME).write_bytes(b"not a workbook")
    unreadable, missing = check_saved(tmp_path, [EXAMPLE, examples_of("target")[0]])
    assert (NAME in unreadable.fault, "is missing" in missing.fault) == (True, True)
