import csv
import html
import io
import json
import re
from dataclasses import replace

import pytest

import uombb
from tests.verification.batch.submissions import (
    HOSTILE,
    ISO_B1_U,
    damaged,
    damaged_cell,
    hostile,
    sound,
    verified,
    write,
)
from uombb.catalogue.kinds import KINDS, examples_of
from uombb.common.cells import CellError
from uombb.document.parse import parse_document
from uombb.report import html as report_html
from uombb.report.data import json_lines
from uombb.report.sections import Section, section_of
from uombb.report.spreadsheet import csv_bytes
from uombb.verification.findings import BatchTable, Effect, Finding, Verification

UNREADABLE = Verification("<i>old\udcff.xls", None, (Finding("X1", "error", "It is old."),), readable=False)


def words_of(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL)).split())


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    batch = [verified(hostile), UNREADABLE, verified(damaged)]
    return uombb.write_report(batch, tmp_path_factory.mktemp("report") / "r.html").read_text(encoding="utf-8")


def test_a_batch_opens_with_its_verdicts_and_its_files_failures_first(page):
    words = words_of(page)
    expected = ["1 not sound", "damaged.xlsx", "old\\udcff.xls", "hostile.xlsx", "Signature", verified(damaged).sha256]
    places = [words.index(each) for each in expected]
    assert places == sorted(places)
    assert re.search(rf"Written on \d+ \w+ 20\d\d .*uombb {uombb.__version__}", words)


def test_each_workbook_has_its_findings_charts_checklist_and_exclusions(page):
    broken, _, excluding = map(words_of, page.split('<section class="workbook')[1:])
    assert f"{damaged_cell().sheet}!{damaged_cell().cell}" in broken
    assert "The workbook shows U as 11.56 %, and it should be 17.269 %." in broken  # 2 × √(5.211² + 2.5²)
    assert all(title in broken for title in ("Uncertainty budget", "Control chart", "Checklist"))
    assert "Excluded results None." in broken
    assert all(entry in excluding for entry in ("2026-03-02", "9.75", "<b>Vial broke</b>"))


@pytest.mark.parametrize(("results", "drawn"), [([], []), ([None, 9.8, 10.1, 10.3], ["3"])])
def test_the_control_chart_has_no_point_for_an_empty_row(results, drawn, tmp_path):
    path = uombb.fill(
        {"kind": "calculations", "method": {"determinand": "Lead"}, "L": {"results": results}}, tmp_path / "a.xlsx"
    )
    pictures = "".join(str(each) for figure in section_of(*uombb.verify(path)).figures for each in figure[1])
    assert re.findall(r"Control chart: (\d+) points", pictures) == drawn


def test_a_damaged_workbook_is_reported_with_its_true_figures():
    section = section_of(verified(damaged))
    assert [result.text for result in section.results if result.symbol == "U"] == [f"{ISO_B1_U} %"]
    # u_Rw² / u_c², from ISO's figures.
    assert f">{100 * 5.2113**2 / 8.6344**2:.1f}<" in section.figures[0].pictures[0]


def test_the_report_fetches_nothing_and_text_stays_text(page):
    assert not re.search(r"<script|<link|<img|<i>old|<b>|url\(|@import|href=\"(?!#)", page)
    assert '<script>alert("x")</script>' in words_of(page)


def test_side_by_side_tables_say_each_verdict():
    table = BatchTable("Laboratories", ("Determinand", "North"), ((("<Lead>", ""), ("31 %", "not met")),))
    page = b"".join(report_html.report_pieces([UNREADABLE], [Section()], [table])).decode()
    assert "Laboratories Determinand North <Lead> 31 % not met" in words_of(page)


def test_a_table_of_many_laboratories_is_split_to_fit_the_page():
    names = tuple("abcdefg")
    table = BatchTable("", ("Determinand", *names), ((("Lead", ""), *((name, "met") for name in names)),))
    first, second = report_html.page_widths(table)
    assert (first.headers, second.headers) == (("Determinand", *"abcde"), ("Determinand", "f", "g"))
    assert second.rows == ((("Lead", ""), ("f", "met"), ("g", "met")),)


@pytest.mark.parametrize("kind", KINDS[1:])
def test_every_other_kind_has_a_section(kind):
    template, inputs = parse_document(
        max((example.data for example in examples_of(kind)), key=lambda data: len(str(data))), kind
    )
    section = section_of(Verification(kind, None, (), stamp=template.stamp, standard=template.revision, inputs=inputs))
    assert len(section.checklist) == len(template.layout.checks)
    assert {rule.verdict for rule in section.checklist} <= {
        "met",
        "not met",
        "incomplete",
        "not applicable",
        "to review",
    }
    assert bool(section.tables) == (kind == "determinands")
    assert bool(section.figures) == bool(template.layout.charts)


def test_the_summary_opens_in_excel_with_no_formula_in_it(tmp_path):
    content = uombb.write_csv([UNREADABLE, verified(hostile)], tmp_path / "summary.csv").read_bytes()
    old, whole = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    assert content.startswith(b"\xef\xbb\xbfpath,")
    assert (old["status"], old["U"], old["errors"], old["first_finding"]) == ("unreadable", "", "1", "X1 It is old.")
    assert float(whole["U"]) == pytest.approx(ISO_B1_U, abs=5e-4)
    assert whole["Determinand"].startswith("'" + HOSTILE[:20])


def test_only_text_is_given_an_apostrophe():
    row = csv_bytes([["=1", " +1", "-1", "@a", "\tx", -1.5, "a=b", None]]).decode("utf-8-sig")
    assert row == "'=1,' +1,'-1,'@a,'\tx,-1.5,a=b,\r\n"


def test_json_has_no_nan_and_spells_error_values():
    effect = Effect("U", "%", CellError("#REF!"), [float("inf"), 1.0], "met", "met")
    odd = Verification("µ.xlsx", None, (Finding("X1", "error", "", effect=effect),), results={"U": float("nan")})
    [output] = json.loads("".join(json_lines([odd])).encode("ascii"), parse_constant=pytest.fail)["workbooks"]
    shown, correct = (output["findings"][0]["effect"][key] for key in ("shown", "correct"))
    assert (output["path"], output["results"], shown, correct) == ("µ.xlsx", {"U": None}, "#REF!", [None, 1.0])


def test_a_file_that_changed_after_verifying_is_not_annotated_but_the_others_are(tmp_path):
    write(tmp_path, {"a.xlsx": sound(), "b.xlsx": damaged()})
    batch = [replace(verified(damaged), path=str(tmp_path / name)) for name in ("a.xlsx", "b.xlsx")]
    with pytest.raises(uombb.UombbError, match=r"a\.xlsx has changed since it was verified"):
        uombb.annotate(batch, tmp_path / "out")
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["b-annotated.xlsx"]


def test_a_report_never_replaces_the_workbook_that_it_is_about(tmp_path):
    path = write(tmp_path, {"a.xlsx": sound()}) / "a.xlsx"
    with pytest.raises(uombb.UombbError, match="is the input"):
        uombb.write_report(replace(verified(sound), path=str(path)), path, force=True)
    assert path.read_bytes() == sound()
