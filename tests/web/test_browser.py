"""The page as it is really served, with its workers, in Chromium."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.support.invented_laboratory import invented_laboratory
from tests.support.paths import CHROMIUM, ROOT
from tests.verification.batch.submissions import OLD_EXCEL, damaged, damaged_cell, write
from tests.web.serving import SMALL_AND_OLD, served

pytestmark = [pytest.mark.chromium, pytest.mark.slow]
PATIENCE = 120_000


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A way to open the page in a fresh window. Afterwards, the server must have left nothing behind."""
    folder, complaints = tmp_path_factory.mktemp("server"), []
    expect.set_options(timeout=PATIENCE)
    with served(folder) as (server, address), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)

        def window(**options):
            page = browser.new_context(**options).new_page()
            page.set_default_timeout(PATIENCE)
            page.on("console", lambda message: complaints.append(message.text))
            page.on("pageerror", complaints.append)
            page.on("request", lambda request: request.url.startswith(address) or complaints.append(request.url))
            page.goto(address)
            return page

        assert address.startswith("http://127.0.0.1:")
        yield window
        assert any(folder.iterdir())
    assert complaints == []
    if os.name == "posix":
        assert (server.returncode, list(folder.iterdir())) == (0, [])


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def upload(page, *paths):
    page.get_by_role("link", name="Verify", exact=True).click()
    page.get_by_label("Workbooks, or a zip").set_input_files(paths)
    page.get_by_role("button", name="Verify").click()


def verdicts(page):
    expect(page.get_by_role("heading", name="Results for")).to_be_visible()
    rows = page.locator("tbody tr").all()
    return [(row.get_by_role("link").inner_text(), row.locator(".badge").first.inner_text()) for row in rows]


def test_from_a_download_to_a_repair_that_passes(site, tmp_path):
    page = site()
    page.get_by_role("link", name="Get a workbook").click()
    example = download(page, "iso-b1", tmp_path)
    write(tmp_path, {"damaged.xlsx": damaged(), "old.xls": OLD_EXCEL})
    upload(page, example, tmp_path / "old.xls", tmp_path / "damaged.xlsx")
    assert verdicts(page) == [("damaged.xlsx", "not sound"), ("old.xls", "unreadable"), ("iso-b1.xlsx", "sound")]

    page.get_by_role("link", name="damaged.xlsx").click()
    finding = page.locator(".findings li").first
    expect(finding).to_contain_text(f"{damaged_cell().sheet}!{damaged_cell().cell}")
    expect(finding).to_contain_text("17.269")
    expect(page.get_by_role("img", name="Control chart: 30 points")).to_be_visible()

    page.get_by_role("link", name="Repair it").click()
    upload(page, download(page, "Download the repaired workbook", tmp_path))
    assert verdicts(page) == [("damaged-repaired.xlsx", "sound")]
    expect(page.locator("tbody")).to_contain_text("17.269")


def test_by_keyboard_and_without_javascript(site, tmp_path):
    page = site(java_script_enabled=False)

    def tab_to(target):
        for _ in range(20):
            page.keyboard.press("Tab")
            if page.locator(":focus").and_(target).count():
                return
        pytest.fail("It cannot be reached with the Tab key.")

    with page.expect_file_chooser() as chooser:
        tab_to(page.get_by_label("Workbooks, or a zip"))
        page.keyboard.press("Space")
    chooser.value.set_files(SMALL_AND_OLD)
    tab_to(page.get_by_role("button", name="Verify"))
    page.keyboard.press("Enter")
    assert verdicts(page) == [(SMALL_AND_OLD.name, "sound")]
    tab_to(page.get_by_role("link", name=SMALL_AND_OLD.name))
    page.keyboard.press("Enter")
    expect(page.get_by_text("No fault was found")).to_be_visible()


def test_a_dropped_folder_gives_its_workbooks(site, tmp_path):
    write(tmp_path, {"lab/a.xls": OLD_EXCEL, "lab/deep/b.xls": OLD_EXCEL, "lab/notes.txt": b"Not wanted."})
    page = site()
    dragged = {"items": [], "files": [str(Path(tmp_path, "lab"))], "dragOperationsMask": 1}
    mouse = page.context.new_cdp_session(page)
    for step in ("dragEnter", "dragOver", "drop"):
        mouse.send("Input.dispatchDragEvent", {"type": step, "x": 400, "y": 300, "data": dragged})
    expect(page.get_by_role("status")).to_have_text("2 files chosen.")
    page.get_by_role("button", name="Verify").click()
    assert verdicts(page) == [("lab/a.xls", "unreadable"), ("lab/deep/b.xls", "unreadable")]


def test_four_uploads_at_once_each_get_their_own_results(site, tmp_path):
    pages = [site() for _ in range(4)]
    sound = SMALL_AND_OLD.read_bytes()
    sent = [{**{f"{lab}-{n}.xls": OLD_EXCEL for n in range(9)}, f"{lab}-sound.xlsx": sound} for lab in "abcd"]
    for page, files in zip(pages, sent, strict=True):
        page.get_by_label("Workbooks, or a zip").set_input_files([write(tmp_path, files) / name for name in files])
    for page in pages:
        page.get_by_role("button", name="Verify").click()
    assert [[name for name, _ in verdicts(page)] for page in pages] == [list(files) for files in sent]


def test_the_waiting_page_goes_on_when_the_script_is_refused(site):
    page = site()
    page.route("**/page.js", lambda route: route.fulfill(body="", content_type="text/javascript"))
    upload(page, SMALL_AND_OLD)
    assert verdicts(page) == [(SMALL_AND_OLD.name, "sound")]


def test_gaps_are_filled_in_the_grid(site):
    page = site()
    page.get_by_role("link", name="A whole year", exact=True).click()
    page.get_by_label("This year's export").set_input_files(ROOT / "examples" / "qc-2025.csv")
    page.get_by_role("button", name="Read them").click()
    page.get_by_label("Lead, Water CRM 1, A24: certified").fill("9.6")
    page.get_by_label("Lead, Water CRM 1, A24: half_width").fill("0.2")
    page.get_by_label("Every determinand: divisor").fill("2")
    page.get_by_role("button", name="see the verdicts").click()
    expanded = invented_laboratory(7, 24)[0].expanded_uncertainty(2025)
    expect(page.get_by_role("row").filter(has_text="Lead")).to_contain_text(f"{expanded:.3g} %")
