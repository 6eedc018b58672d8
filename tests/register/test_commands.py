"""From real files to real files: collect, verify, export and statement, and the paste in LibreOffice."""

import csv
import hashlib
import json
import shutil

import pytest
from click.testing import CliRunner

import uombb
from scripts.support import rewrite
from tests.register.made import case, cell
from tests.support import calc
from tests.support.paths import ROOT
from tests.support.workbooks import Filling
from tests.workbooks.determinands.rows import faults, random_filling
from uombb.catalogue.kinds import examples_of, template_for
from uombb.cli import cli
from uombb.generation.filling import workbook_bytes
from uombb.register.table import ROWS
from uombb.verification.batch import running
from uombb.verification.codes import all_codes
from uombb.workbooks.terms import BIAS_TERMS, PRECISION_TERMS
from uombb.xlsx.read.workbook import read_workbook

pytestmark = pytest.mark.slow

ISO = ("iso-b1", "iso-b2", "iso-b3")
CALCULATIONS = template_for("calculations").layout


def run(*arguments):
    return CliRunner().invoke(cli, [*map(str, arguments)], catch_exceptions=False)


@pytest.fixture(scope="module", autouse=True)
def verify_each_file_once():
    """Every command verifies what it is given, and these tests give the same few files again and again."""
    verify, done = running.verify_source, {}

    def remembered(source, settings):
        key = (source.name, source.read(), settings.strict)
        if key not in done:
            done[key] = verify(source, settings)
        return done[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(running, "verify_source", remembered)
        yield


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The three ISO examples, a method that fails its checks, and a workbook whose U has been typed over."""
    folder = tmp_path_factory.mktemp("estimates")
    for name in ISO:
        shutil.copy(ROOT / "golden_workbooks" / f"{name}.xlsx", folder)
    uombb.fill(case(13), folder / "lead.xlsx")
    answer = CALCULATIONS.field("answer.U").address
    typed_over = rewrite.set_value((folder / "iso-b1.xlsx").read_bytes(), answer.sheet, answer.cell, 12.0)
    (folder / "typed-over.xlsx").write_bytes(typed_over)
    return folder


@pytest.fixture(scope="module")
def collected(folder, tmp_path_factory):
    table = tmp_path_factory.mktemp("register") / "table.xlsx"
    return table, run("collect", folder, "--out", table, "--applies-from", "2026-01-01", "--jobs", 1)


def test_collect_leaves_out_what_fails_and_says_so(collected):
    table, result = collected
    assert (result.exit_code, result.stdout.strip()) == (1, str(table))
    assert "typed-over.xlsx, which fails verification" in result.stderr
    assert "4 workbooks into a register of 4 rows, and left out 1" in result.stderr


def test_the_frame_records_each_source(collected, folder):
    frame = uombb.register_frame(collected[0])[:3]
    assert list(frame["U"].round(3)) == [17.269, 14.504, 20.481]
    assert list(frame["source"]) == [f"{name}.xlsx" for name in ISO]
    assert list(frame["sha256"]) == [
        hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in frame["source"]
    ]
    assert (str(frame["applies_from"][0].date()), frame["loq"].dtype, frame["k"][0]) == ("2026-01-01", "float64", 2)


def test_a_later_year_is_added_and_exported(collected, tmp_path):
    [example] = [example for example in examples_of("calculations") if example.name == "iso-b1"]
    later = uombb.fill({**example.data, "A": {"n": 60, "mean": 2.4, "sd": 0.24}}, tmp_path / "later.xlsx")
    options = ("--previous", collected[0], "--applies-from", "2027-01-01")
    result = run("collect", later, "--out", tmp_path / "new.xlsx", *options)
    assert result.exit_code == 0
    assert "u_Rw, went from 5.21 % to 10.0 %" in result.stderr
    rows = list(csv.DictReader(run("export", tmp_path / "new.xlsx").stdout.splitlines()))
    assert [(row["applies_to"], row["current"]) for row in rows] == [("2026-12-31", "False"), *[("", "True")] * 4]


def test_a_statement_from_a_calculations_workbook(folder):
    said = json.loads(run("statement", folder / "iso-b1.xlsx", "2.4", "--format", "json").stdout)
    assert (said["text"], said["U"]) == ("(2.40 ± 0.41) µmol/l", pytest.approx(2.4 * 0.17268708))


def test_statements_for_a_table(folder, tmp_path):
    (tmp_path / "in.csv").write_text("sample,result\nA,2.4\nB,lost\n", encoding="utf-8")
    result = run("statement", folder / "iso-b1.xlsx", tmp_path / "in.csv", "--out", tmp_path / "out.csv")
    assert result.exit_code == 1
    assert "row 3: The result 'lost' is not a number" in result.stderr
    assert "A,2.4,(2.40 ± 0.41) µmol/l" in (tmp_path / "out.csv").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["statement", "typed-over.xlsx", "2.4"], "fails verification"),
        (["statement", "iso-b1.xlsx", "2,4"], "neither a file nor a number"),
        (["export", "iso-b1.xlsx"], "Give one determinands workbook"),
        (["collect", "absent", "--out", "new.xlsx"], "does not exist"),
        (["collect", "iso-b2.xlsx", "--out", "iso-b1.xlsx"], "already exists"),
        (["collect", "iso-b1.xlsx", "--out", "iso-b1.xlsx", "--force"], "is the input"),
    ],
)
def test_refusals(folder, monkeypatch, arguments, words):
    monkeypatch.chdir(folder)
    result = run(*(folder / each if each.endswith(".xlsx") else each for each in arguments))
    assert result.exit_code == 2
    assert words in result.stderr


def test_nothing_is_written_when_all_fail(folder, tmp_path):
    assert run("collect", folder / "typed-over.xlsx", "--out", tmp_path / "table.xlsx").exit_code == 1
    assert list(tmp_path.iterdir()) == []


def test_a_failed_method_makes_a_failed_row_that_says_why(collected):
    table, result = collected
    assert "lead.xlsx is sound, but misses a requirement, so its row fails" in result.stderr
    [verification] = uombb.verify(table, jobs=1)
    assert (verification.status, verification.compliance) == ("pass", "not_met")
    [why] = [each for each in verification.findings if each.code == "R005" and "Lead" in each.message]
    assert (why.severity, "14 results" in why.message) == ("warning", True)
    *_, row = csv.DictReader(run("export", table).stdout.splitlines())
    assert (row["U_verdict"], row["source_verdict"], row["verdict"]) == ("met", "not_met", "not_met")
    assert "14 results" in row["objections"]


def paste(folder, name, number):
    """Paste both summary rows of a workbook as values."""
    for block, terms in (("precision_summary", PRECISION_TERMS), ("bias_summary", BIAS_TERMS)):
        first, last = (CALCULATIONS.field(f"{block}.{term.key}").address for term in (terms[0], terms[-1]))
        origin = folder / f"{name}.xlsx"
        yield calc.paste_values(
            first.sheet, f"{first.cell}:{last.cell}", cell(terms[0].key, number), "determinands", origin
        )


@pytest.mark.uno
def test_collected_pasted_mistyped_and_random_rows_in_libreoffice(collected, folder, tmp_path):
    [made] = uombb.verify(collected[0], jobs=1)
    # uombb writes an error value as text, so a real one is typed below.
    random = random_filling(4, 100, hostile=True, error_values=False)
    columns = (key for key in random.inputs if key.startswith(ROWS))
    inputs = {key: [*made.inputs.get(key, []), *[None] * 6][:6] + random.inputs[key] for key in columns}
    (tmp_path / "mixed.xlsx").write_bytes(workbook_bytes(random.template, inputs))
    steps = [
        *paste(folder, "iso-b3", 5),
        *paste(folder, "iso-b1", 6),
        calc.type_in("determinands", cell("source", 5), "iso-b3.xlsx"),
        calc.type_in("determinands", cell("target", 3), "=NA()"),
        calc.read("determinands", cell("needs", 3)),
        calc.clear("determinands", cell("target", 3)),
        calc.read("determinands", cell("data", 5)),
        *(calc.read("determinands", cell("U", number)) for number in (1, 2, 3, 5, 6)),
        calc.type_in("determinands", cell("u_control", 2), "2.12"),
    ]
    [outcomes] = calc.run([calc.Job(tmp_path / "mixed.xlsx", tmp_path / "table.xlsx", steps)])
    assert not any(outcome.refused for outcome in outcomes)
    assert [outcome.text for outcome in outcomes[-6:-1]] == ["17.269", "14.504", "20.481", "20.481", "17.269"]
    assert (outcomes[-9].text, outcomes[-7].text) == ("An entry is an error value", "not met")
    _, table = uombb.verify([folder / "iso-b2.xlsx", tmp_path / "table.xlsx"], jobs=1)
    errors = [(finding.code, finding.cell) for finding in table.findings if finding.severity == "error"]
    spoilt_entries = {code.code for code in all_codes().values() if code.code.startswith("I4")}
    assert [error for error in errors if error[0] not in spoilt_entries] == [("R009", cell("u_control", 2))]
    saved = {name: sheet.grid.values for name, sheet in read_workbook(tmp_path / "table.xlsx").sheets.items()}
    assert faults(Filling(random.template, table.inputs), saved) == []
