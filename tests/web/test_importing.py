"""The pages that show how an export was read, take corrections, and give the workbooks."""

import html
import io
import re
import tomllib
import zipfile

import pytest

import uombb
from tests.qc_import.exports import controls, saved

EXPORT = "When,What,Gehalt,Units\n" + "".join(
    f"0{day}/02/2026,Blei,{result},ug/l\n" for day, result in enumerate(["10.1", "9.8", "<0.5", "10.3"], 1)
)
ROLES = {"use-What": "determinand", "use-Gehalt": "result"}


def uploaded(page, text, **others):
    return page.post("/import", {"qc.csv": text.encode(), **others}).location


def link(text, ending):
    return html.unescape(re.search(rf'href="([^"]+/{ending}\?[^"]*)"', text)[1])


def test_a_refused_export_is_shown_and_corrected_above_its_columns(page):
    address = uploaded(page, EXPORT)
    refused = page.get(address).text
    assert 'role="alert">qc.csv' in refused and 'name="use-Gehalt"' in refused and "&lt;0.5</td>" in refused
    read = page.get(address, query_string=ROLES | {"use-When": "", "dates": ""}, follow_redirects=True)
    assert read.request.query_string == b"use-What=determinand&use-Gehalt=result"
    assert "5 rows in the export = 1 heading + 0 titles + 4 placed + 0 listed" in read.text
    assert read.text.index("day first, since nothing proves") < read.text.index("Download 1 workbook")
    assert "Control results: n 3, mean 10.067, s 0.252" in read.text
    assert re.search(r'<path d="M40 22h0M120 56h0M200 0h0"/>', read.text)


@pytest.mark.slow
def test_the_workbooks_follow_the_corrections(page, tmp_path):
    choices = {"column-determinand": "What", "column-result": "C", "dates": "mdy", "synthetic": "on"}
    read = page.get(uploaded(page, EXPORT), query_string=choices).text
    data = uombb.extract(
        zipfile.ZipFile(io.BytesIO(page.get(link(read, "workbooks")).data)).extract("Blei.xlsx", tmp_path)
    )
    assert [row.get("result") for row in data["L"]["results"]] == [10.1, 9.8, None, 10.3]
    assert (data["L"]["results"][0]["date"], data["method"]["precision_route"]) == ("2026-01-02", "synthetic_control")


def test_the_corrections_are_saved_as_a_profile_that_reads_the_same(page, tmp_path):
    export = 'QC\nDate,"Blei ""A""",Zinc,Lead\n2026-03-02,10.1,51,7\n'
    earlier = b'since = 2026-01-01\n[determinands."Blei 1"]\nstage = "new"\n'
    choices = {"use-B": "results", "name-B": "Blei 1", "use-Lead": "not used", "heading_row": "2-2", "latest": "on"}
    read = page.get(uploaded(page, export, **{"old.toml": earlier}), query_string=choices).text
    profile = page.get(link(read, "profile")).text
    assert tomllib.loads(profile)["determinands"] == {"Blei 1": {"stage": "new"}}
    summary = uombb.import_results(saved(tmp_path, export), dry_run=True, profile=saved(tmp_path, profile, "p.toml"))
    assert controls(summary) == {"Blei 1": [10.1], "Zinc": [51]}


def test_a_profile_can_come_with_the_export(page):
    profile = b'[columns]\ndeterminand = "What"\nresult = "Gehalt"\n'
    assert "4 rows read" in page.get(uploaded(page, EXPORT, **{"lims.toml": profile})).text
    assert 'role="alert">lims.toml is not valid TOML' in page.get(uploaded(page, EXPORT, **{"lims.toml": b"="})).text


def test_one_role_for_two_columns_is_refused(page):
    answer = page.get(uploaded(page, EXPORT), query_string={"use-What": "result", "use-Gehalt": "result"})
    assert "cannot both be the result" in answer.text


def test_text_from_the_export_stays_text(page):
    read = page.get(uploaded(page, "Date,<b>Lead</b> (ug/l),Note\n2026-03-02,1,<i>x</i>\n")).text
    assert "&lt;b&gt;Lead" in read and "<b>" not in read and "<i>" not in read
