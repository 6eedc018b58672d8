"""What the commands do when they are called wrongly, or their output goes nowhere."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.verification.batch.submissions import damaged, run, sound, write

FULL_DISK = Path("/dev/full")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(write(tmp_path, {"sound.xlsx": sound(), "damaged.xlsx": damaged()}))
    return tmp_path


def run_into(output, *arguments):
    command = [sys.executable, "-m", "uombb", *arguments]
    return subprocess.run(command, stdout=output, stderr=subprocess.PIPE, encoding="utf-8", check=False)


def test_help_cuts_no_summary_short():
    summaries = run("--help").stdout.partition("Commands:\n")[2].splitlines()
    assert len(summaries) > 10
    assert [line for line in summaries if line.endswith("...")] == []


def test_a_name_that_the_system_refuses_is_a_refusal():
    result = run("repair", "sound.xlsx", "--out", f"{'n' * 300}.xlsx")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "nnn.xlsx could not be" in result.stderr


@pytest.mark.parametrize(
    ("command", "option", "name", "words"),
    [
        ("collect", "--out", "register.csv", "does not end in .xlsx"),
        ("repair", "--out", "mended", "does not end in .xlsx"),
        ("verify", "--csv", "summary.xlsx", "would not open in Excel"),
    ],
)
def test_nothing_is_written_under_a_name_that_excel_would_misread(folder, command, option, name, words):
    result = run(command, "sound.xlsx", option, name)
    assert (result.exit_code, (folder / name).exists()) == (2, False)
    assert words in result.stderr


@pytest.mark.skipif(os.name != "posix", reason="A closed pipe is another error on Windows.")
@pytest.mark.parametrize(("arguments", "status"), [(["verify", "absent.xlsx"], 2), (["explain"], 141)])
def test_a_closed_pipe_is_not_taken_for_a_faulty_workbook(arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as output:
        done = run_into(output, *arguments)
    assert (done.returncode, done.stderr) == (status, "")


@pytest.mark.skipif(not FULL_DISK.exists(), reason="This system has no device that is always full.")
def test_a_full_disk_is_a_refusal():
    with FULL_DISK.open("wb") as output:
        done = run_into(output, "explain")
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert "space on the disk" in done.stderr


def test_a_redirected_data_document_survives_any_code_page():
    assert json.loads(run("extract", "sound.xlsx").stdout_bytes.decode("cp850"))["method"]["units"] == "µmol/l"


def test_the_figures_under_an_unsound_workbook_are_said_to_be_uombbs():
    assert "as calculated by uombb from its entries:\n  U: 17.269 %" in run("verify", "damaged.xlsx").stdout
    assert "It should show" not in run("verify", "sound.xlsx").stdout
