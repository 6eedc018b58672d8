import os
import zipfile
from pathlib import Path

import pytest

from tests.verification.batch.submissions import write, write_zip
from uombb.common.errors import UnreadableError
from uombb.verification.batch import sources
from uombb.verification.batch.sources import find_sources, sources_named
from uombb.xlsx.read import limits


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def names(*paths):
    return [source.name.replace(os.sep, "/") for source in find_sources(paths)]


def refusal(path):
    [source] = find_sources(path)
    with pytest.raises(UnreadableError) as raised:
        source.read()
    return raised.value


def test_a_folder_gives_every_spreadsheet_in_a_file_managers_order(tmp_path):
    wanted = ["in/a/deep/x.XLSX", "in/B.xls", "in/c.ods", "in/lead-2.xlsx", "in/lead-10.xlsm"]
    litter = ["~$lead-2.xlsx", "._c.ods", ".~lock.c.ods#", "__MACOSX/x.xlsx", ".DS_Store", "notes.txt", "summary.csv"]
    write(tmp_path, dict.fromkeys([*reversed(wanted), *(f"in/{name}" for name in litter)], b""))
    assert names("in") == wanted


def test_given_files_keep_their_order_and_come_once(tmp_path):
    write(tmp_path, dict.fromkeys(["in/a.xlsx", "in/b.xlsx", "in/~$b.xlsx", "odd.txt"], b""))
    assert names("in/b.xlsx", "in/~$b.xlsx", "odd.txt", "in", tmp_path / "in") == ["in/b.xlsx", "odd.txt", "in/a.xlsx"]


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_links_are_followed_but_not_round_a_loop(tmp_path):
    write(tmp_path, {"in/a.xlsx": b"", "elsewhere/b.xlsx": b""})
    Path("in/loop").symlink_to(tmp_path / "in")
    Path("in/more").symlink_to(tmp_path / "elsewhere")
    assert names("in") == ["in/a.xlsx", "in/more/b.xlsx"]


def test_nothing_to_verify_is_a_refusal_not_an_empty_list(tmp_path):
    write(tmp_path, {"in/~$a.xlsx": b""})
    write_zip("in.zip", {"notes.txt": b""})
    causes = [refusal(path).cause for path in ("in", "in.zip", "in/~$a.xlsx", "gone.xlsx", "gone.zip")]
    assert causes == ["no_workbooks"] * 3 + ["missing"] * 2


def test_a_zip_is_read_in_memory_whatever_its_members_are_called(tmp_path):
    write_zip("in.zip", {"z.xlsx": b"z", "../up.xlsx": b"u", "lab\\w.xls": b"w", "__MACOSX/._z.xlsx": b"", "d/": b""})
    found = {source.name: source.read() for source in find_sources("in.zip")}
    assert found == {"in.zip/../up.xlsx": b"u", "in.zip/lab/w.xls": b"w", "in.zip/z.xlsx": b"z"}
    assert [path.name for path in tmp_path.iterdir()] == ["in.zip"]
    assert [source.read() for source in sources_named("in.zip/../up.xlsx")] == [b"u"]


def test_a_workbook_that_is_called_a_zip_is_one_workbook():
    write_zip("lead.zip", {"[Content_Types].xml": b"", "xl/embeddings/other.xlsx": b""})
    assert names("lead.zip") == ["lead.zip"]


def test_a_damaged_member_is_refused_alone():
    path = Path(write_zip("in.zip", {"a.xlsx": b"first", "b.xlsx": b"second"}, zipfile.ZIP_STORED))
    path.write_bytes(path.read_bytes().replace(b"first", b"FIRST"))
    first, second = find_sources(path)
    with pytest.raises(UnreadableError, match=r"in\.zip/a\.xlsx is damaged"):
        first.read()
    assert second.read() == b"second"


def test_zips_that_cannot_be_read_say_why():
    whole = Path(write_zip("whole.zip", {"a.xlsx": b"a"})).read_bytes()
    Path("cut.zip").write_bytes(whole[:-30])
    flags = whole.index(b"PK\x01\x02") + 8
    Path("locked.zip").write_bytes(whole[:flags] + b"\x01" + whole[flags + 1 :])
    write_zip("outer.zip", {"inner.zip": whole})
    write_zip("odd.zip", {"a.xlsx": b"a"}, zipfile.ZIP_BZIP2)
    for name, words in {"cut": "cut short", "locked": "password", "outer": "within a zip", "odd": "unusual"}.items():
        error = refusal(f"{name}.zip")
        assert (error.cause, words in error.message) == ("bad_archive", True)


@pytest.mark.parametrize(
    ("limit", "words"),
    [("ZIP_MEMBERS", "more than 2 files"), ("_ZIP_LISTING_BYTES", "files"), ("ZIP_UNPACKED_BYTES", "unpacks to")],
)
def test_a_zip_past_a_limit_is_refused(monkeypatch, limit, words):
    monkeypatch.setattr(sources, limit, 2)
    assert words in refusal(write_zip("in.zip", dict.fromkeys(["a.xlsx", "b.xlsx", "c.xlsx"], b"x"))).message


def test_a_huge_member_is_unpacked_no_further_than_shows_it_too_large(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    [source] = find_sources(write_zip("in.zip", {"a.xlsx": bytes(10**6)}))
    assert len(source.read()) == 1001
