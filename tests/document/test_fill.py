"""`uombb fill` and `uombb generate`, as their user runs them."""

import hashlib
import json

import openpyxl
import pytest
from click.testing import CliRunner

import uombb
from uombb.catalogue.checksums import write_sums
from uombb.catalogue.kinds import template_for
from uombb.cli import cli
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.xlsx.read.workbook import read_workbook


def fill(folder, content, *options):
    data = folder / "data.json"
    data.write_bytes(
        content if isinstance(content, bytes) else json.dumps({"kind": "calculations", **content}).encode()
    )
    return CliRunner().invoke(cli, ["fill", str(data), "--out", str(folder / "out.xlsx"), *options])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"kind": "calculations",\n "A": }', "line 2, column 7: this is not valid JSON"),
        (b"", "is empty"),
        (b"[1]", "must be one JSON object"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"kind": "\x81"}', "line 1: this is not text in a known encoding"),
        (b'{"kind": "calculations", "A": {"n": 1, "n": 2}}', "'n' is given twice"),
        (b'{"kind": "calculations", "A": {"mean": NaN}}', "A.mean is NaN. It must be a number"),
        (b"{}", "kind is missing"),
        ({"kind": "calculation"}, "Choose one of: calculations"),
        ({"revision": "999"}, "999"),
        ({"layout": 99}, "Upgrade uombb"),
        ({"methd": {}}, "methd is not a known key. The nearest is 'method'"),
        (
            {"G": {"rounds": [{}, {"asigned": 1}]}},
            "G.rounds[1].asigned (row 2) is not a known key. The nearest is 'assigned'",
        ),
        ({"method": {"parameter": "Led"}}, "the nearest is 'Lead'"),
        ({"method": {"basis": "percent"}}, "It must be one of: relative, absolute"),
        ({"A": {"results": [1, "<0.05"]}}, 'A.results[1].result (row 2) is "<0.05". It must be a number'),
        ({"A": {"results": [True]}}, "is true. It must be a number"),
        ({"A": {"results": 3}}, "A.results is 3. It must be a list"),
        ({"A": [1, 2]}, "It must be an object"),
        ({"A": {"sd": -1}}, "It must be a number, at least 0"),
        ({"A": {"n": 2.5}}, "It must be a whole number"),
        ({"L": {"results": [{"date": "02/03/2026"}]}}, "written as 2026-03-02"),
        ({"C": {"replicates": [[1, 2, 3, 4, 5, 6]]}}, "at most 5 numbers"),
        ({"L": {"results": [{"result": 1}] * 1001}}, "L.results has 1,001 rows, and the workbook has room for 1,000"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_bad_document_is_refused_and_nothing_is_written(tmp_path, content, message):
    result = fill(tmp_path, content)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "data.json" in result.stderr
    assert message in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["data.json"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_encodings_are_read(tmp_path, encoding):
    method = {"basis": "absolute", "units": "µg/l", "precision_route": "matrix_control", "bias_route": "none"}
    document = {"kind": "calculations", "method": method, "A": {"results": [1, 2, 3]}}
    path = tmp_path / "data.json"
    path.write_text(json.dumps(document, ensure_ascii=False), encoding=encoding)
    assert uombb.calculate(path)["U"] == 2


@pytest.mark.parametrize("text", ["=1+1", "#N/A", "<r>a & b</r>", "bell\a _x0041_"])
def test_users_text_stays_text(tmp_path, text):
    assert fill(tmp_path, {"kind": "target", "method": {"determinand": text, "units": text}}).exit_code == 0
    grid, layout = read_workbook(tmp_path / "out.xlsx").sheets["start"].grid, template_for("target").layout
    typed = layout.field("method.determinand").address[1:]
    assert grid.values[typed] == text
    assert typed not in grid.formulas
    assert text in [grid.values.get(cell) for cell in grid.formulas]  # Where a formula repeats the units.


def round_trip(content):
    return to_document(*parse_document({"kind": "calculations", **content}, "data.json"))


def test_text_is_kept_in_an_excluded_row():
    results = {"results": [{"result": "<0.05", "excluded": "Below the LoQ"}]}
    assert round_trip({"L": results})["L"] == results


def test_control_results_may_be_bare_numbers_and_come_back_as_objects():
    assert round_trip({"L": {"results": [2.1, None, 2.2]}})["L"] == {"results": [{"result": 2.1}, {"result": 2.2}]}


def test_a_document_comes_back_naming_its_revision_where_that_matters():
    assert round_trip({})["revision"] == "282"
    assert "revision" not in round_trip({"kind": "target"})


def test_an_existing_workbook_is_replaced_only_with_force(tmp_path):
    (tmp_path / "out.xlsx").write_bytes(b"kept")
    refused = fill(tmp_path, {})
    assert (refused.exit_code, (tmp_path / "out.xlsx").read_bytes()) == (2, b"kept")
    assert "--force" in refused.stderr
    assert fill(tmp_path, {"kind": "target"}, "--force").exit_code == 0
    assert (tmp_path / "out.xlsx").read_bytes().startswith(b"PK")


def test_generate_sets_a_password_on_every_sheet(tmp_path):
    result = CliRunner().invoke(cli, ["generate", "target", "--out", str(tmp_path), "--password", "secret"])
    assert result.exit_code == 0
    hashes = {sheet.protection.password for sheet in openpyxl.load_workbook(tmp_path / "uombb-target.xlsx")}
    assert hashes == {openpyxl.utils.protection.hash_password("secret")}


def test_generate_lists_its_checksums_beside_those_of_other_files(tmp_path):
    (tmp_path / "SHA256SUMS").write_bytes(write_sums({"other.xlsx": "1" * 64, "uombb-target.xlsx": "2" * 64}))
    [path] = uombb.generate(tmp_path, "target")
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    assert (tmp_path / "SHA256SUMS").read_text() == f"{'1' * 64}  other.xlsx\n{digest}  uombb-target.xlsx\n"
