import hashlib
import json
import re
from pathlib import Path

import jsonschema
import pytest

from tests.support.paths import ROOT
from tests.verification.batch.submissions import (
    ISO_B1_U,
    OLD_EXCEL,
    damaged,
    damaged_cell,
    run,
    sound,
    write,
    write_zip,
)
from uombb.cli import _progress
from uombb.verification.batch import running


@pytest.fixture(autouse=True)
def _submission(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"in/damaged.xlsx": damaged(), "in/old.xls": OLD_EXCEL, "in/sound.xlsx": sound()})


def test_json_follows_its_schema_and_the_highest_status_wins():
    result = run("verify", "in", "--format", "json", "--jobs", 1, "--csv", "summary.csv")
    output = json.loads(result.stdout, parse_constant=pytest.fail)
    schema = json.loads((ROOT / "docs/verify.schema.json").read_text(encoding="utf-8"))
    jsonschema.validate(output, schema)
    broken, old, whole = output["workbooks"]
    assert list(broken) == schema["$defs"]["workbook"]["required"]
    assert list(broken["findings"][0]) == schema["$defs"]["finding"]["required"]
    assert output["summary"] == {"pass": 1, "fail": 1, "unreadable": 1, "exit_status": result.exit_code}
    assert (result.exit_code, broken["status"], old["status"], whole["status"]) == (2, "fail", "unreadable", "pass")
    assert (whole["kind"], whole["revision"]) == ("calculations", "282")
    assert [old["sha256"], whole["sha256"]] == [hashlib.sha256(each).hexdigest() for each in (OLD_EXCEL, sound())]
    assert whole["results"]["U"] == broken["results"]["U"] == pytest.approx(ISO_B1_U, abs=5e-4)
    # ISO's u_Rw, with the number that was typed for u_b.
    assert broken["findings"][0]["effect"]["shown"] == pytest.approx(2 * (5.2113**2 + 2.5**2) ** 0.5, abs=1e-3)


def test_text_gives_u_the_route_and_both_verdicts():
    result = run("verify", "in/sound.xlsx")
    assert (result.exit_code, result.stderr) == (0, "")
    for pattern in (r"Workbook: +sound\.", r"Method: +incomplete\.", r"17\.2[67]\d* %", "matrix control"):
        assert re.search(pattern, result.stdout)


def test_text_puts_errors_first_and_sums_up_a_batch():
    result = run("verify", "in/damaged.xlsx", "in/sound.xlsx", "--jobs", 1)
    path, cell = str(Path("in/damaged.xlsx")), damaged_cell()
    findings = [line for line in result.stdout.splitlines() if line.startswith(f"{path}:")]
    assert result.exit_code == 1
    assert re.match(rf"{re.escape(path)}:{cell.sheet}!{cell.cell}: [A-Z]+\d+ \w", findings[0])
    assert "Workbooks: 1 not sound, 1 sound" in result.stdout
    assert result.stdout.endswith(f"{path}: not sound\n")


def test_strict_fails_a_sound_workbook_without_calling_it_unsound():
    result = run("verify", "in/sound.xlsx", "--strict")
    assert result.exit_code == 1
    assert "sound, fails strict" in result.stdout and "Warnings:" not in result.stdout


def test_against_a_master_no_compliance_is_claimed():
    result = run("verify", "in/damaged.xlsx", "--against", "in/sound.xlsx")
    assert result.exit_code == 1
    assert f"!{damaged_cell().cell}: " in result.stdout and "not assessed" in result.stdout


def test_a_files_name_cannot_command_the_terminal():
    write_zip("in.zip", {"\x1b[31m[bold]\n\u202e.xls": OLD_EXCEL})
    assert run("verify", "in.zip").stdout.count("in.zip/\\x1b[31m[bold] \\u202e.xls") == 3


@pytest.mark.parametrize("arguments", [[], ["gone.xlsx"], ["empty"], ["in", "--jobs", "0"], ["in", "--format", "xml"]])
def test_a_wrong_call_exits_2(arguments):
    Path("empty").mkdir()
    assert run("verify", *arguments).exit_code == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--report", "in/sound.xlsx", "--force"], "is the input"),
        (["--against", "other.xlsx", "--csv", "other.xlsx", "--force"], "is the input"),
        (["--csv", "other.xlsx"], "already exists"),
        (["--report", "in"], "is a folder"),
        (["--report", "other.xlsx/report.html"], "not a folder"),
        (["--annotate", "other.xlsx"], "not a folder"),
        (["--annotate", "out"], "already exists"),
        (["--report", "same", "--csv", "same"], "cannot share a name"),
    ],
)
def test_a_bad_destination_is_refused_before_any_verifying(tmp_path, monkeypatch, arguments, words):
    write(tmp_path, {"other.xlsx": sound(), "out/damaged-annotated.xlsx": sound()})
    monkeypatch.setattr(running, "verify_sources", lambda *_: pytest.fail("It began to verify."))
    result = run("verify", "in", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_a_report_and_a_summary_replace_earlier_ones_and_copies_do_not_collide(tmp_path):
    write(tmp_path, {"report.html": b"old", "summary.csv": b"old", "out/north-lead-annotated.xlsx": b"old"})
    write_zip("labs.zip", {"north/lead.xlsx": damaged(), "south/lead.xlsx": damaged(), "old.xls": OLD_EXCEL})
    outputs = ("--report", "report.html", "--csv", "summary.csv", "--annotate", "out")
    result = run("verify", "labs.zip", "--jobs", 1, *outputs, "--force")
    assert "Wrote 2 annotated copies" in result.stderr
    assert {path.name: path.read_bytes()[:2] for path in Path("out").iterdir()} == {
        "north-lead-annotated.xlsx": b"PK",
        "south-lead-annotated.xlsx": b"PK",
    }
    assert all(b"labs.zip/south/lead.xlsx" in Path(name).read_bytes() for name in ("report.html", "summary.csv"))


def test_a_long_run_shows_its_progress_on_standard_error(monkeypatch):
    monkeypatch.setattr(_progress, "_SECONDS_BETWEEN_LINES", 0)
    result = run("verify", "in/old.xls", "gone.xlsx", "--jobs", 1, "--format", "json")
    assert result.stderr == "Verifying: 1 of 2\n"
    assert len(json.loads(result.stdout)["workbooks"]) == 2
