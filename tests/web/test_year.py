"""A whole year on the page, and tracing there."""

import html
import io
import re
import zipfile

import openpyxl
import pytest

from scripts.benchmark_year import EXAMPLES
from tests.year.made import CONTROLS, ON_CRM, SPECIFIED, lead, rows, write_csv


def exported(tmp_path, lines):
    return {"qc.csv": write_csv(tmp_path / "qc.csv", lines).read_bytes()}


def sent(name, content):
    return io.BytesIO(content), name


def save(page, address, typed, then="stay"):
    """Type into the grid's rows, given by a word of their keys, and return the page that follows."""
    keys = re.findall(r'name="row-(\d+)" value="([^"]+)"', page.get(address).text)
    form = {f"row-{number}": html.unescape(key) for number, key in keys}
    for word, cells in typed.items():
        number = next(number for number, key in keys if word in key)
        form |= {f"{number}-{column}": text for column, text in cells.items()}
    return page.client.post(address, data=form | {"then": then}, follow_redirects=True)


def gaps(text):
    return re.findall(r'aria-label="([^"]+)" class="gap', text)


def test_the_grid_shows_the_gaps_until_they_are_filled(page, tmp_path):
    name = "<b>Lead</b>"
    address = page.post("/year", exported(tmp_path, lead(Material="TM", Lot="6") + rows(CONTROLS, name=name))).location
    text = page.get(address).text
    assert {"Lead, TM, 6: half_width", "Lead, TM, 6: stage", f"{html.escape(name)}: stage"} <= {*gaps(text)}
    assert name not in text and "k_reason" not in text and "k_reason" in page.get(f"{address}?whole=1").text
    typed = {"*": SPECIFIED, "suite_row": {"determinand": "Pb; Cu", "loq_sd": "0,05", "loq_df": "11"}}
    text = save(page, address, typed | {"TM": {"certified": "9.8", "half_width": "a bit"}}).text
    assert "The grid, half_width: &#39;a bit&#39; for Lead" in text and 'value="a bit"' in text
    assert page.get(f"{address}/verdicts").location == address
    page.now += 50 * 60
    text = save(page, address, {"TM": {"half_width": "0.3"}}).text
    page.now += 50 * 60
    assert [gap for gap in gaps(text) if gap.startswith("Lead")] == [] and "&#39;Cu&#39; matches no" in text
    verdicts = save(page, address, {}, "verdicts").text
    assert "1 met, 1 incomplete" in verdicts and name not in verdicts


def test_the_table_can_be_downloaded_filled_and_uploaded(page, tmp_path):
    address = page.post("/year", exported(tmp_path, lead())).location
    book = openpyxl.load_workbook(io.BytesIO(save(page, address, {"*": SPECIFIED}, "table").data))
    cells = {heading.value: cell for heading, cell in zip(*book["methods"].iter_rows(max_row=2), strict=True)}
    assert cells["still_needed"].value == "certified, half_width, loq_sd, loq_df"
    for key, value in {"certified": 9.8, "half_width": 0.3, "loq_sd": 0.05, "loq_df": 11}.items():
        cells[key].value = value
    book.save(filled := io.BytesIO())

    def upload(**files):
        page.client.post(f"{address}/files", data=files)
        return page.finished(address)

    assert 'role="alert">bad.csv, row 2' in upload(methods=sent("bad.csv", b"determinand,stage\nLead,old"))
    assert "no filled calculations workbook" in upload(previous=sent("old.xlsx", b"none"))
    text = upload(methods=sent("mine.xlsx", filled.getvalue()))
    assert "with no gaps" in text and "In use: mine.xlsx" in text and 'role="alert"' not in text


def test_an_export_that_is_refused_leads_to_its_corrections_and_those_are_kept(page):
    address = page.post("/year", {"qc.csv": b"Date,Determinand\n2026-02-02,Lead\n"}).location
    text = page.get(address).text
    assert 'role="alert">qc.csv' in text and address.replace("/year", "/import") in text
    address = page.post("/year", {"qc.csv": b"Date,Result\n2026-02-02,1.2\n2026-02-03,1.3\n"}).location
    text = page.get(f"{address}?name=Zinc").text
    assert "Zinc: stage" in gaps(text) and f"{address}/files?name=Zinc" in text


@pytest.mark.slow
def test_one_zip_holds_the_submission_and_serves_the_next_year_and_the_officer(page, tmp_path):
    def only_lead(year):
        return {f"qc-{year}.csv": (EXAMPLES / f"qc-{year}.csv").read_bytes(), "lims.toml": b'only = "Lead"'}

    table = sent("methods.csv", (EXAMPLES / "methods-2025.csv").read_bytes())
    address = page.post("/year", only_lead(2025), methods=table).location
    assert "with no gaps" in page.get(address).text and page.get(f"{address}/submission").status_code == 404
    page.client.post(f"{address}/verdicts")
    assert "The submission is ready" in page.finished(f"{address}/verdicts")
    with page.get(f"{address}/submission") as download:
        packed = download.data
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        others = {"uombb-register.xlsx", "uombb-report.html", "uombb-methods.xlsx", "uombb-summary.txt"}
        assert {*archive.namelist()} == {"Lead.xlsx", *others}
        assert page.service.uploads.root.name not in archive.read("uombb-summary.txt").decode()
        workbook = archive.read("Lead.xlsx")
    save(page, f"{address}?whole=1", {"*": {"matrix": "Raw water"}})
    assert page.get(f"{address}/submission").status_code == 404

    address = page.post("/year", only_lead(2026), previous=sent("2025.zip", packed)).location
    text = page.finished(address)
    assert "with no gaps" in text and "To check" not in text
    assert "Last year's U" in page.get(f"{address}/verdicts").text

    other = exported(tmp_path, rows(CONTROLS) + rows(ON_CRM, "CRM"))["qc.csv"]
    address = page.verified({"Lead.xlsx": workbook}, source=sent("other.csv", other))
    text = page.get(f"{address}/0").text
    assert "T002" in text and "could be traced to other.csv" in text and "Repair it" not in text


def test_a_source_that_cannot_be_read_is_named_as_it_was_uploaded(page):
    source = [sent("qc.csv", b"Result\n1\n"), sent("lims.toml", b"=")]
    assert "lims.toml is not valid TOML" in page.get(page.verified({"a.xlsx": b""}, source=source)).text
