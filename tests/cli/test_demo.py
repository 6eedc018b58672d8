from pathlib import Path

import pytest

from tests.verification.batch.submissions import damaged_cell, run, write
from uombb.cli._demonstration import _new_folder


@pytest.mark.slow
def test_the_demo_tells_its_story_twice_but_spares_a_changed_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first = run("demo")
    story, cell = " ".join(first.stdout.split()), damaged_cell()
    assert first.exit_code == 0
    assert story.count("is sound. U = 17.269 %") == 2 and "ISO prints 17.3 %" in story
    assert f"is not sound. {cell.sheet}!{cell.cell}: " in story
    assert "U shows as 11.560 %, and should be 17.269 %" in story  # 2 × √(5.211² + 2.5²)
    assert len(list(Path("uombb-demo").glob("*.xlsx"))) == 5
    assert "U = 8.718 %, and the method is compliant." in story.rpartition("6. Last")[2]
    assert "1 not sound" in Path("uombb-demo/report.html").read_text(encoding="utf-8")

    again = run("demo", "--out", "uombb-demo")
    assert (again.exit_code, again.stdout) == (0, first.stdout)

    (edited := Path("uombb-demo/uombb-calculations.xlsx")).write_bytes(b"The user's own work")
    assert run("demo", "--out", "uombb-demo").exit_code == 2
    assert edited.read_bytes() == b"The user's own work"


def test_a_folder_that_holds_an_earlier_run_gets_a_sibling(tmp_path, monkeypatch):
    monkeypatch.chdir(write(tmp_path, {"uombb-demo/report.html": b"", "uombb-demo-2": b""}))
    assert _new_folder() == Path("uombb-demo-3")
