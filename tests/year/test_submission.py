"""The invented laboratory's two years, and the one command that makes a submission."""

import hashlib
import json
import shutil

import openpyxl
import pytest
from click.testing import CliRunner

import uombb
from scripts.benchmark_year import EXAMPLES, unwritten, write_example
from scripts.support.invented_laboratory import invented_laboratory
from tests.year.made import CONTROLS, rows, write_csv
from uombb.catalogue.kinds import template_for
from uombb.cli import cli


def run(*arguments):
    return CliRunner().invoke(cli, [*map(str, arguments)], catch_exceptions=False)


def test_the_shipped_example_is_the_invented_laboratorys(tmp_path):
    write_example(tmp_path)
    for path in tmp_path.iterdir():
        assert (EXAMPLES / path.name).read_text(encoding="utf-8") == path.read_text(encoding="utf-8")


@pytest.mark.slow
def test_each_u_agrees_with_a_separate_calculation_and_each_seeded_fault_is_found(tmp_path):
    first, first_traced, second, second_traced = unwritten(invented_laboratory(9, 24), tmp_path)
    assert "all 8 U agree" in first and "8 met, 1 not met" in second
    assert "all 24 seeded faults found" in first_traced and "all 27 seeded faults found" in second_traced


@pytest.fixture(scope="module")
def submitted(tmp_path_factory):
    out = tmp_path_factory.mktemp("year") / "2025"
    given = (
        EXAMPLES / "qc-2025.csv",
        "--methods",
        EXAMPLES / "methods-2025.csv",
        "--only",
        "Lead",
        "--only",
        "Bromate",
    )
    return out, run("import", *given, "--out", out, "--submission")


@pytest.mark.slow
def test_one_command_makes_the_workbooks_the_register_and_the_report(submitted):
    out, result = submitted
    names = {path.name for path in out.iterdir()}
    assert (result.exit_code, names) == (0, {"Lead.xlsx", "Bromate.xlsx", "uombb-register.xlsx", "uombb-report.html"})
    heading, lead, bromate, total = result.stdout.splitlines()[-4:]
    expected = invented_laboratory(7, 24)[0].expanded_uncertainty(2025)
    assert heading.split() == ["Determinand", "U", "Target", "Verdict", "Next"]
    assert lead.split() == ["Lead", f"{expected:.3g}", "%", "25", "%", "met"]
    assert "not met" in bromate and "target" in bromate and total.startswith("1 met, 1 not met")
    report = (out / "uombb-report.html").read_text(encoding="utf-8")
    assert hashlib.sha256((EXAMPLES / "qc-2025.csv").read_bytes()).hexdigest() in report
    assert hashlib.sha256((out / "Lead.xlsx").read_bytes()).hexdigest() in report
    assert "32 of its 32 entries traced" in report and "3 sound" in report


@pytest.mark.slow
def test_verify_finds_a_result_that_was_changed_in_the_file(submitted, tmp_path):
    placed = template_for("calculations").layout.inputs["L.results.result"]
    cell = placed.address._replace(row=placed.row + 3).cell
    data = uombb.extract(submitted[0] / "Lead.xlsx")
    data["L"]["results"][3]["result"] += 0.2
    profile = tmp_path / "lims.toml"
    profile.write_text('only = "Lead"', encoding="utf-8")
    source = ("--source", EXAMPLES / "qc-2025.csv", "--profile", profile)
    result = run("verify", uombb.fill(data, tmp_path / "Lead.xlsx"), *source, "--format", "json")
    [workbook] = json.loads(result.stdout)["workbooks"]
    errors = [
        (each["code"], each["sheet"], each["cell"]) for each in workbook["findings"] if each["severity"] == "error"
    ]
    assert (result.exit_code, errors) == (1, [("T001", placed.sheet, cell)])
    assert (workbook["source"]["traced"], workbook["source"]["differing"]) == (31, 1)


@pytest.mark.slow
def test_the_next_year_starts_from_that_folder(submitted, tmp_path):
    (last := tmp_path / "last").mkdir()
    shutil.copy(submitted[0] / "Lead.xlsx", last)
    table = tmp_path / "methods.xlsx"
    result = run("import", EXAMPLES / "qc-2026.csv", "--previous", last, "--write-methods", table, "--format", "json")
    lead = json.loads(result.stdout)["outcomes"][0]
    expected = [*map(invented_laboratory(7, 24)[0].expanded_uncertainty, (2025, 2026))]
    assert [lead["previous_U"], lead["U"]] == pytest.approx(expected) and lead["compliance"] == "met"
    assert {path.name for path in tmp_path.iterdir()} == {"last", "methods.xlsx"}
    assert [each.value for each in openpyxl.load_workbook(table)["methods"][2][:2]] == ["Lead", None]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--methods", "bad.csv", "--write-methods", "new.csv"), "bad.csv, row 2, 'stage'"),
        (("--write-methods", "new.txt"), "does not end in .xlsx or .csv"),
        (("--write-methods", "qc.csv", "--force"), "is the input"),
        (("--submission",), "uombb-report.html already exists"),
    ],
)
def test_a_refusal_comes_before_anything_is_written(tmp_path, monkeypatch, options, words):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "qc.csv", rows(CONTROLS))
    write_csv(tmp_path / "bad.csv", [{"determinand": "Lead", "stage": "old"}])
    (tmp_path / "uombb-report.html").write_text("Signed.", encoding="utf-8")
    result = run("import", "qc.csv", "--out", ".", *options)
    assert result.exit_code == 2 and words in result.stderr and len([*tmp_path.iterdir()]) == 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--profile", "lims.toml"), "Give the export with --source"),
        (("--source", "qc.csv", "--against", "master.xlsx"), "not both"),
        (("--source", "nowhere.csv"), "nowhere.csv does not exist"),
    ],
)
def test_a_wrong_call_to_trace_is_refused(options, words):
    result = run("verify", "lead.xlsx", *options)
    assert result.exit_code == 2 and words in result.stderr
