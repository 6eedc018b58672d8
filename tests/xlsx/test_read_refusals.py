import pickle
import random
import re
import struct
import zipfile
from pathlib import Path

import pytest

from scripts.support.parts import Parts
from tests.support.paths import SAMPLES
from tests.xlsx.made import PLAIN, SHEET, data_sheet, refusal, with_parts, with_rows, written, zipped
from uombb.common.errors import UnreadableError
from uombb.xlsx.read import limits
from uombb.xlsx.read.workbook import read_workbook

PARTS = Parts(PLAIN).members
WORKBOOK_PARTS = [name for name in PARTS if name != "docProps/core.xml"]


def compound(*streams):
    """The signature and the directory of an OLE compound file."""
    entries = (name.encode("utf-16-le").ljust(128, b"\0") for name in streams)
    return bytes.fromhex("d0cf11e0a1b11ae1").ljust(512, b"\0") + b"".join(entries)


def with_directory_field(content, offset, layout, value):
    """The zip with one field changed in its directory's entry for the last member."""
    changed = bytearray(content)
    struct.pack_into(layout, changed, content.rindex(b"PK\x01\x02") + offset, value)
    return bytes(changed)


NOT_WORKBOOKS = [
    (b"", "empty", "0 bytes"),
    (compound("Root Entry", "Workbook", "WordDocument"), "xls", ".xlsx"),
    (compound("Root Entry", "EncryptionInfo", "EncryptedPackage"), "encrypted", "password"),
    (with_directory_field(PLAIN, 8, "<H", 1), "encrypted", "password"),
    (zipped({"xl/workbook.bin": ""}), "xlsb", ".xlsx"),
    (
        zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}, zipfile.ZIP_STORED),
        "ods",
        ".xlsx",
    ),
    *((PLAIN[:length], "truncated", "again") for length in (2, 100, len(PLAIN) // 2, -30, -1)),
    (compound(), "truncated", "again"),
    (bytes(5000), "damaged", "zero bytes"),
    (PLAIN.replace(b"PK\x01\x02", b"PK\x01\x03", 1), "damaged", "list of parts"),
    (PLAIN[:80] + bytes(20) + PLAIN[100:], "damaged", "cannot be read"),
    (zipped(PARTS, zipfile.ZIP_BZIP2), "damaged", "packed in a way"),
    (with_parts({SHEET.upper(): PARTS[SHEET]}), "damaged", "two parts"),
    (with_parts({SHEET: PARTS["xl/styles.xml"]}), "damaged", "not that of a sheet"),
    (b"date,result\n2026-01-05,2.43\n", "foreign", "text or CSV"),
    ("date\tresult".encode("utf-16"), "foreign", "text or CSV"),
    (b"<!DOCTYPE html><html>Sign in</html>", "foreign", "web page"),
    (b"%PDF-1.7", "foreign", "PDF"),
    (b"\x01\0\x02", "foreign", "other kind of file"),
    (compound("Root Entry", "WordDocument", "Workbook"), "foreign", "Word"),
    (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "foreign", "Word"),
    (zipped({"lead.xlsx": PLAIN}, zipfile.ZIP_STORED), "foreign", "zip archive"),
    (zipped({}), "foreign", "zip archive"),
]


@pytest.mark.parametrize(
    ("content", "cause", "words"),
    NOT_WORKBOOKS,
    ids=[f"{cause}: {words}" for _, cause, words in NOT_WORKBOOKS],
)
def test_the_true_cause_is_given(content, cause, words):
    error = refusal(content)
    assert error.cause == cause
    assert words in error.message
    assert "Ask the laboratory" in error.message


@pytest.mark.samples
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("encrypted_pass_protected.xlsx", "encrypted"),
        *((f"format_date.{cause}", cause) for cause in ("ods", "xls", "xlsb")),
    ],
)
def test_real_files_of_other_formats(name, cause):
    assert refusal((SAMPLES / "office" / name).read_bytes()).cause == cause


def test_paths_that_lead_to_no_file(tmp_path):
    assert refusal(tmp_path / "absent.xlsx").cause == "missing"
    assert "is a folder" in refusal(tmp_path).message
    with pytest.raises(UnreadableError, match=r"absent\.xlsx does not exist"):
        read_workbook(tmp_path / "absent.xlsx")


def test_a_file_that_may_not_be_opened(tmp_path, monkeypatch):
    def deny(*_):
        raise PermissionError(13, "Permission denied")

    (tmp_path / "a.xlsx").touch()
    monkeypatch.setattr(Path, "open", deny)
    assert refusal(tmp_path / "a.xlsx").cause == "not_permitted"


def test_a_refusal_can_pass_between_processes():
    assert pickle.loads(pickle.dumps(refusal(b""))).cause == "empty"


@pytest.mark.parametrize("part", WORKBOOK_PARTS)
def test_any_broken_part_is_damage(part):
    for broken in (PARTS[part][:-9], b"", b"\xff\x00 no XML", PARTS[part].replace(b"UTF-8", b"unknown")):
        assert refusal(with_parts({part: broken})).cause == "damaged"


@pytest.mark.parametrize("part", [name for name in WORKBOOK_PARTS if not re.search("theme|docProps", name)])
def test_a_missing_part_is_damage(part):
    assert refusal(with_parts({part: None})).cause == "damaged"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("declaration", ['[<!ENTITY a "b">]', 'SYSTEM "absent.dtd"'])
def test_a_dtd_is_refused_in_any_part_and_encoding(encoding, declaration):
    for part in WORKBOOK_PARTS:
        xml = f"<!-- note --><!DOCTYPE x {declaration}>" + PARTS[part].decode().partition("?>")[2]
        assert "DTD" in refusal(with_parts({part: xml.encode(encoding)})).message


def test_a_dtd_cannot_hide_behind_a_long_comment():
    xml = b"<!--" + b" " * 100_000 + b'--><!DOCTYPE x [<!ENTITY a "b">]>' + PARTS[SHEET].partition(b"?>")[2]
    assert refusal(with_parts({SHEET: xml})).cause == "damaged"


def test_a_namespace_that_would_multiply_in_memory_is_refused():
    assert "namespace" in refusal(with_rows(f'<row xmlns:a="{"u" * 300}"/>')).message


def test_random_damage_is_read_or_refused_and_nothing_else():
    def fill(book, sheet):
        sheet.write_row("A1", ["text", 1.5, True, "=B1*2"], book.add_format({"num_format": "0.0%"}))
        sheet.insert_textbox("E5", "note")
        sheet.write_comment("A1", "note")
        book.define_name("data!k", "=1")

    content, generator, causes = written(fill), random.Random(282), []
    parts = Parts(content).members
    for _ in range(150):
        name = generator.choice(sorted(parts))
        spots = list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', parts[name]))
        start, end = generator.choice(spots).span()
        junk = generator.choice([b"", b"-1", b"x", b"1e999", b"nan", b"99999999999", b"../..", b"<a/>"])
        flipped = bytearray(content)
        flipped[generator.randrange(-1200, 200)] = generator.randrange(256)
        for damaged in (with_parts({name: parts[name][:start] + junk + parts[name][end:]}, content), flipped):
            try:
                read_workbook(bytes(damaged))
            except UnreadableError as error:
                causes.append(error.cause)
    assert causes.count("damaged") > 50


@pytest.mark.parametrize(
    ("limit", "value", "content", "words"),
    [
        ("FILE_BYTES", 1000, PLAIN, "it is over"),
        ("ZIP_MEMBERS", 5, PLAIN, "more than 5 parts"),
        ("UNPACKED_BYTES", 50_000, with_parts({"padding": bytes(50_000)}), "unpacks to more"),
        ("CELLS", 10, with_rows(f"<row>{'<c/>' * 11}</row>"), "more than 10 cells"),
        ("CELLS", 10, with_rows("<row>" + '<c s="0"/>' * 11), "more than 10 cells"),
        ("XML_TAGS", 1000, with_rows("<row/>" * 1000), "XML tags"),
        ("HELD_TAGS", 5000, with_rows(f"<row>{'<a/>' * 9000}</row>"), "far longer"),
        ("HELD_BYTES", 50_000, with_rows(" " * 60_000), "far longer"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(limit, value, content, words, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    error = refusal(content)
    assert error.cause == "too_large"
    assert words in error.message


def test_rows_are_not_all_held_at_once(monkeypatch):
    monkeypatch.setattr(limits, "HELD_BYTES", 50_000)
    assert len(data_sheet(with_rows("<row><c><v>1</v></c></row>" * 4000)).grid.values) == 4000


def test_a_long_part_may_not_coin_names_without_end(monkeypatch):
    monkeypatch.setattr(limits, "HELD_BYTES", 50_000)
    rows = "".join(f'<row a{number}=""/>' for number in range(limits.XML_NAMES + 1))
    assert "more kinds of element" in refusal(with_rows(rows)).message


def test_a_member_that_understates_its_size_is_not_unpacked():
    lying = with_directory_field(with_parts({"padding": bytes(3 * limits.MEGABYTE)}), 24, "<I", 10)
    assert "'padding' cannot be read" in refusal(lying).message
