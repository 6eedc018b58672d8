import io
import mimetypes
import re
import zipfile

import pytest

from tests.verification.batch.submissions import (
    ISO_B1_U,
    OLD_EXCEL,
    damaged,
    damaged_cell,
    hostile,
    write_zip,
)
from tests.web.serving import SMALL_AND_OLD, Page
from uombb.catalogue.kinds import KINDS, examples_of, template_for
from uombb.verification.workbook import verify_workbook
from uombb.xlsx.read.workbook import read_workbook


def entries(content, kind="calculations"):
    sheets = read_workbook(content).sheets
    return template_for(kind).read_inputs({name: sheet.grid.values for name, sheet in sheets.items()})


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """A page that holds one upload, and its address. The files are at the places 0 to 3."""
    page = Page()
    packed = write_zip(tmp_path_factory.mktemp("zip") / "lab.zip", {"a/damaged.xlsx": damaged()}).read_bytes()
    files = [("<i>.xlsx", hostile()), ("~$i.xlsx", b""), ("old.xls", OLD_EXCEL), ("old.xls", b""), ("lab.zip", packed)]
    with page.service:
        yield page, page.verified(files)


def test_every_template_and_example_is_offered(page):
    offered = set(re.findall(r'href="(/templates/[^"]+)"', page.get("/templates").text))
    examples = {f"/templates/{kind}/{example.name}" for kind in KINDS for example in examples_of(kind)}
    assert offered == examples | {f"/templates/{kind}" for kind in KINDS}
    blank = page.get("/templates/target")
    assert "uombb-target.xlsx" in blank.headers["Content-Disposition"] and entries(blank.data, "target") == {}


@pytest.mark.slow
def test_a_workbook_comes_set_up_for_a_parameter(page):
    assert "<option>Lead</option>" in page.get("/templates").text
    entered = entries(page.get("/parameter?name=Lead&regulation=eu").data)
    assert entered["method.parameter"] == entered["method.determinand"] == "Lead"
    assert "2020/2184" in entered["method.regulation"]


@pytest.mark.parametrize("address", ["/templates/x", "/templates/x/y", "/templates/target/y", "/parameter?name=x"])
def test_what_is_not_offered_is_not_found(page, address):
    assert page.get(address).status_code == 404


@pytest.mark.slow
def test_failures_come_first_and_names_and_cells_stay_text(results):
    page, address = results
    table = page.get(address).text
    links = re.findall(rf'href="{address}/(\d)">([^<]*)', table)
    assert links == [("3", "lab.zip/a/damaged.xlsx"), ("1", "old.xls"), ("2", "old (2).xls"), ("0", "&lt;i&gt;.xlsx")]
    for text in (table, page.get(f"{address}/0").text):
        assert "&lt;script&gt;alert" in text and "<script>" not in text and "<b>" not in text


@pytest.mark.slow
def test_the_report_the_summary_and_the_annotated_copies_download(results):
    page, address = results
    assert page.get(f"{address}/report").text.count('<section class="workbook') == 4
    assert page.get(f"{address}/1/report").text.count('<section class="workbook') == 1
    assert len(page.get(f"{address}/summary").text.splitlines()) == 5
    copies = members(page.get(f"{address}/annotated").data)
    assert set(copies) == {"_i_-annotated.xlsx", "damaged-annotated.xlsx"}
    assert page.get(f"{address}/3/annotated").data == copies["damaged-annotated.xlsx"]
    sheet, *position = damaged_cell()
    assert (*position,) in read_workbook(copies["damaged-annotated.xlsx"]).sheets[sheet].comments


@pytest.mark.slow
def test_an_unreadable_file_has_its_cause_and_nothing_to_repair(results):
    page, address = results
    text = page.get(f"{address}/1").text
    assert "97-2003" in text and "Repair it" not in text and "annotated copy" not in text
    refusal = page.get(f"{address}/1/repaired")
    assert refusal.status_code == 422 and ">old.xls is in the old" in refusal.text


@pytest.mark.slow
def test_the_table_is_collected_from_the_sound_workbooks(results):
    page, address = results
    assert "Left out lab.zip/a/damaged.xlsx" in page.get(f"{address}/collected").text
    table = verify_workbook(page.get(f"{address}/collected?download").data)
    assert table.results["U"] == pytest.approx([ISO_B1_U], abs=5e-4)


@pytest.mark.slow
def test_a_workbook_of_an_earlier_layout_can_be_upgraded(page):
    address = page.verified({"old.xlsx": SMALL_AND_OLD.read_bytes()}, strict="on")
    assert "sound, fails strict" in page.get(address).text
    assert "Upgrade it" in page.get(f"{address}/0").text
    shown = page.get(f"{address}/0/upgraded").text
    assert str(page.service.uploads.root) not in shown
    assert re.search(r"</th><td>([\d.]+ [^<]+)</td><td>\1</td>", shown)
    assert verify_workbook(page.get(f"{address}/0/upgraded?download").data).stamp == template_for("target").stamp
    assert len(page.kept_files()) == 1


def test_the_static_files_have_their_types_whatever_the_system_says(page, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_: ("text/plain", None))
    for name, kind in {"page.js": "text/javascript", "page.css": "text/css", "icon.svg": "image/svg+xml"}.items():
        with page.get(f"/static/{name}") as answer:
            assert answer.mimetype == kind


def test_progress_shows_until_the_results_are_there(page):
    page.service.batches.gate.clear()
    address = page.post("/verify", {"a.xls": OLD_EXCEL, "b.xls": OLD_EXCEL}).location
    waiting = page.get(address).text
    assert "0 of 2 done" in waiting and '<meta http-equiv="refresh"' in waiting and "noscript" not in waiting
    assert "still being verified" in page.get(f"{address}/report").text
