import os

import pytest

import uombb
from tests.verification.batch.submissions import (
    ISO_B1_U,
    OLD_EXCEL,
    damaged,
    damaged_cell,
    sound,
    verified,
    write,
    write_zip,
)
from uombb.common.pool import Lost
from uombb.verification import workbook
from uombb.verification.batch import reviewing, running
from uombb.verification.batch.sources import find_sources
from uombb.verification.codes import explain
from uombb.verification.findings import Finding, Reviewer


def cause(verification):
    return explain(verification.findings[0].code).name


def test_bad_files_stop_nothing_and_workers_change_nothing(tmp_path):
    write(tmp_path, {"a.xls": OLD_EXCEL, "b.xlsx": sound(), "d.xlsx": b""})
    write_zip(tmp_path / "c.zip", {"lab/b.xlsx": damaged()})
    paths, told = [tmp_path, tmp_path / "gone.xlsx"], []
    batch = uombb.verify(paths, jobs=1, progress=lambda *counts: told.append(counts))
    assert [each.status for each in batch] == ["unreadable", "pass", "fail", "unreadable", "unreadable"]
    assert [cause(batch[place]) for place in (0, 3, 4)] == ["file-xls", "file-empty", "file-missing"]
    assert batch[1].results["U"] == pytest.approx(ISO_B1_U, abs=5e-4)
    assert batch[2].path == f"{tmp_path}{os.sep}c.zip/lab/b.xlsx"
    assert batch[2].findings[0].cell == damaged_cell().cell
    assert told == [(done, 5) for done in range(1, 6)]
    assert uombb.verify(paths, jobs=2) == batch


def test_a_folder_without_workbooks_and_a_bad_zip_are_results(tmp_path):
    (tmp_path / "empty").mkdir()
    write(tmp_path, {"bad.zip": b"PK"})
    batch = uombb.verify([tmp_path / "empty", tmp_path / "bad.zip"], jobs=1)
    assert [*map(cause, batch)] == ["file-no-workbooks", "file-bad-archive"]


def test_a_lost_worker_makes_that_one_file_unreadable():
    def run(_function, _sources):
        yield from (Lost("worker_died", "stopped"), verified(sound), Lost("timed_out", "took too long"))

    died, whole, late = running.verify_sources(find_sources(["a.xlsx", "b.xlsx", "c.xlsx"]), running.Settings(), run)
    assert (died.path, cause(died), whole.status, cause(late)) == (
        "a.xlsx",
        "file-worker-died",
        "pass",
        "file-timed-out",
    )


def test_a_fault_of_uombb_never_passes_a_file(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "verify_workbook", lambda *_, **__: 1 / 0)
    [result] = uombb.verify(str(write(tmp_path, {"a.xlsx": sound()}) / "a.xlsx"))
    assert (result.status, cause(result)) == ("unreadable", "file-internal")
    assert "ZeroDivisionError" in result.findings[0].message


@pytest.mark.parametrize(("strict", "severity"), [(False, "warning"), (True, "error")])
def test_a_kinds_review_of_the_batch_is_added_under_the_same_strictness(strict, severity):
    reviewer = Reviewer(lambda *_: (), lambda _: {1: [Finding("X1", "warning", "They overlap.")]})
    first, second = reviewing.reviewed([verified(sound)] * 2, {verified(sound).kind: reviewer}, strict=strict)
    assert first == verified(sound)
    assert [finding.severity for finding in second.findings if finding.code == "X1"] == [severity]
    assert second.sound


def test_a_wrong_call_is_refused(tmp_path):
    with pytest.raises(uombb.UombbError, match="nothing to verify"):
        uombb.verify([])
    with pytest.raises(uombb.UombbError, match=r"The master copy .*gone\.xlsx does not exist"):
        uombb.verify(tmp_path, against=tmp_path / "gone.xlsx")
