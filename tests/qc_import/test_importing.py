"""From an export to workbooks that verify, by the function and by the command."""

import json
import pickle

import pytest
from click.testing import CliRunner

import uombb
from tests.qc_import.exports import dry_run, saved
from tests.qc_import.test_placing import EVERY_TYPE
from tests.support.paths import SAMPLES
from uombb.catalogue.kinds import template_for
from uombb.cli import cli
from uombb.document.extract import to_document
from uombb.xlsx.read.workbook import read_workbook

WIDE = "Date;Pb (ug/L);=1+1 (mg/l)\n14.03.2026;9,87;1\n02.03.2026;10,1;2\n25.03.2026;<0,05;3\n32.03.2026;10;\n"


def cells(path):
    return {name: sheet.grid.values for name, sheet in read_workbook(path).sheets.items()}


def run(*arguments):
    return CliRunner().invoke(cli, ["import", *map(str, arguments)])


@pytest.mark.slow
def test_a_plain_table_needs_no_option(tmp_path):
    result = run(saved(tmp_path, WIDE, encoding="utf-16"), "--out", tmp_path / "out")
    assert result.exit_code == 0, result.output
    for said in ("Pb in µg/l, matched to Lead", "day first", "row 5: Pb, 32.03.2026", "7 results read = 6 placed + 1"):
        assert said in result.stdout
    template, lead = template_for("calculations"), cells(tmp_path / "out" / "Pb.xlsx")
    assert to_document(template, template.read_inputs(lead))["L"]["results"] == [
        {"date": "2026-03-02", "result": 10.1},
        {"date": "2026-03-14", "result": 9.87},
        {"date": "2026-03-25", "excluded": "<0,05"},
    ]
    assert template.read("A.average", lead) == pytest.approx(9.985)
    assert template.read("method.determinand", cells(tmp_path / "out" / "=1+1.xlsx")) == "=1+1"


@pytest.mark.slow
def test_every_block_verifies_and_workers_write_the_same(tmp_path):
    export = saved(
        tmp_path, EVERY_TYPE + "2026-03-04,=1+1,CRM,,3,19.5,ug/l,20,,,,,\n2026-03-05,=1+1,PT,R7,4,8,ug/l,8,,,,,\n"
    )
    told = []
    shared = uombb.import_results(export, tmp_path / "b", jobs=2, progress=lambda *counts: told.append(counts))
    alone = uombb.import_results(export, tmp_path / "a", only="Lead")
    assert told == [(0, 2), (1, 2), (2, 2)]
    assert alone.files[0].read_bytes() == shared.files[0].read_bytes()
    assert [each.status for each in uombb.verify(shared.files, jobs=1)] == ["pass", "pass"]
    assert pickle.loads(pickle.dumps(alone)) == alone


def test_a_dry_run_writes_nothing(tmp_path):
    options = ("--dry-run", "--format", "json", "--only", "pb", "--to", "2026-03-20", "--column", "date=Date")
    summary = json.loads(run(saved(tmp_path, WIDE), "--out", tmp_path / "out", *options).stdout)
    assert (summary["read"], summary["placed"], len(summary["listed"]), summary["files"]) == (7, 2, 5, [])
    assert summary["tables"][0]["columns"] == [["Date", "date"], ["Pb (ug/L)", "results"], ["=1+1 (mg/l)", "results"]]
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_nothing_is_written_if_any_workbook_exists(tmp_path):
    export, existing = saved(tmp_path, WIDE), saved(tmp_path, "mine", "=1+1.xlsx")
    result = run(export, "--out", tmp_path)
    assert (result.exit_code, "--force" in result.stderr) == (2, True)
    assert set(tmp_path.iterdir()) == {export, existing}
    assert run(export, "--out", tmp_path, "--force", "--only", "=1+1").exit_code == 0
    assert existing.read_bytes().startswith(b"PK")


def test_the_export_is_never_replaced(tmp_path):
    export = saved(tmp_path, WIDE, "Pb.xlsx")
    with pytest.raises(uombb.UombbError, match="is the input"):
        uombb.import_results(export, tmp_path, force=True)


def test_an_export_with_nothing_to_place_is_refused(tmp_path):
    result = run(saved(tmp_path, WIDE), "--out", tmp_path / "out", "--from", "2027-01-01")
    assert (result.exit_code, "6 rows: outside the period" in result.stderr) == (2, True)


@pytest.mark.slow
@pytest.mark.samples
def test_masswater_total_phosphorus(tmp_path):
    """The figures were derived apart from uombb, from the rows of MassWateR's example file."""
    export = SAMPLES / "lab" / "masswater_ExampleResults.xlsx"
    profile = saved(tmp_path, 'only = ["TP"]\n[columns]\nduplicate = "QC Reference Value"\n', "masswater.toml")
    summary = uombb.import_results(export, tmp_path, profile=profile)
    assert summary.workbooks[0].data == dry_run(export, only="TP").workbooks[0].data
    assert summary.balance == "571 rows read = 31 placed + 540 listed"
    template, sheets = template_for("calculations"), cells(tmp_path / "TP.xlsx")
    figures = [template.read(key, sheets) for key in ("F.count", "F.b_rms", "C.count", "C.exclusions", "C.u_pct")]
    assert figures == pytest.approx([15, 3.70585, 14, 2, 2.53293], abs=5e-6)
    assert uombb.verify(summary.files, jobs=1)[0].status == "pass"
