"""`uombb ices`. The workbook has d = 0.3 µg/l and v = 10 %, so that U is 0.6 at 0 and 1 at 4."""

import codecs
import dataclasses
import math
import tracemalloc

import pytest
from click.testing import CliRunner

import uombb
from scripts.support import rewrite
from tests.support.paths import SAMPLES
from uombb.catalogue.kinds import template_for
from uombb.cli import cli
from uombb.ices import uncertainties as ices
from uombb.ices.estimates import estimate_in

HEAD = "param,value,munit,uncrt,metcu\n"
DOCUMENT = {
    "kind": "ospar",
    "method": {"determinand": "Cadmium (invented data)", "units": "µg/l", "lod": 0.9},
    "ices": {"param": "CD"},
    "pt": {"results": [[11, 10]]},
}


@pytest.fixture(scope="module")
def cadmium(tmp_path_factory):
    return uombb.fill(DOCUMENT, tmp_path_factory.mktemp("ices") / "cadmium.xlsx")


@pytest.fixture(scope="module")
def verified(cadmium):
    return uombb.verify(cadmium, jobs=1)[0]


@pytest.fixture
def add(tmp_path, verified, monkeypatch):
    """Runs the command on some content, with the workbook verified only once. Each of `workbooks` alters its inputs."""

    def run(content, *workbooks, **options):
        found = [
            dataclasses.replace(verified, path=f"book{place}.xlsx", inputs={**verified.inputs, **changes})
            for place, changes in enumerate(workbooks or [{}])
        ]
        monkeypatch.setattr(ices, "verify_paths", lambda *_, **__: found)
        source = tmp_path / "results.csv"
        source.write_bytes(content if isinstance(content, bytes) else content.encode())
        run.summary = uombb.add_uncertainties(source, verified.path, tmp_path / "out.csv", force=True, **options)
        written = run.summary.path.read_bytes()
        return written if isinstance(content, bytes) else written.decode()

    return run


def test_each_row_is_counted_once(add):
    rows = ["CD,4,ug/l,,", "cd,0,µg/L,NA,%", "CD,-4,ug/l,7,SD", "CD,<0.5,ug/l,,", "PB,4,ug/l,,"]
    filled = ["CD,4,ug/l,1.00,U2", "cd,0,µg/L,0.600,U2", *rows[2:]]
    assert add(HEAD + "\n".join(rows)) == HEAD + "\n".join(filled)
    assert dataclasses.astuple(add.summary)[1:6] == (2, 0, 1, 1, 1)
    assert "Rows whose value is not a number: 5." in add.summary.lines()


def test_an_uncertainty_is_replaced_only_when_asked(add):
    assert add(HEAD + "CD,-4,ug/l,7,SD\n", replace=True) == HEAD + "CD,-4,ug/l,1.00,U2\n"
    assert add.summary.replaced == 1


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "cp1252"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
    ],
)
def test_all_else_stays_byte_for_byte(add, mark, codec, ending):
    text = '"statn"\t"PARAM"\tValue\tuncrt\tmetcu\tmunit\n\n"Å ""b""\t\n c" \t"CD"\t 4.0\t{}\t{}\tµg/l\nEnd'
    before, after = (
        mark + text.format(*cells).replace("\n", ending).encode(codec) for cells in (("", ""), ("1.00", '"U2"'))
    )
    assert add(before) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("param,value,munit\nCD,4,ug/l\nPB,1\n", HEAD + "CD,4,ug/l,1.00,U2\nPB,1,,,\n"),
        ('Cruise 12" corer\n\n' + HEAD + "CD,4,ug/l\n", 'Cruise 12" corer\n\n' + HEAD + "CD,4,ug/l,1.00,U2\n"),
        (
            "param;value;munit\nCD;4;ug/l\nPB;0,5;ug/l",
            "param;value;munit;uncrt;metcu\nCD;4;ug/l;1,00;U2\nPB;0,5;ug/l;;",
        ),
        (HEAD + 'CD,"4,0",ug/l,,\n', HEAD + 'CD,"4,0",ug/l,"1,00",U2\n'),
        ("param,value,munit\nCD,4,ug/l,\n" * 2, (HEAD + "CD,4,ug/l,1.00,U2,\n") * 2),
    ],
    ids=["missing columns", "title and short row", "decimal commas", "quoted comma", "repeated headings"],
)
def test_layouts(add, before, after):
    assert add(before) == after


def test_an_ambiguous_number_needs_its_decimal_mark(add):
    content = HEAD + 'CD,"4,000",ug/l,,\n'
    with pytest.raises(uombb.UombbError, match=r"row 2.*ambiguous"):
        add(content)
    assert add(content, decimal="comma").endswith('"1,00",U2\n')
    assert add(content, decimal="point").endswith('"800",U2\n')


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEAD + "CD,4,ug/l,,\nCD,4,ng/l,,\n", r"row 3 is in 'ng/l', and book0.xlsx is in 'µg/l'. Add --convert"),
        (HEAD + "CD,4,,,\n", "row 2 has no units"),
        (HEAD + "PB,4,ug/l,,\n", r"book0.xlsx is for CD \(param\), and the file has PB"),
        (HEAD, "no results"),
        (HEAD + "CD,4,ug/l,,\nCD,4,5,ug/l,,\n", "row 3 has 6 values"),
        (HEAD + "C,D,4,ug/l,,\nCD,4,ug/l,,\n", "row 2 has 6 values"),
        (HEAD + 'CD,"4,ug/l,,\nCD,4,ug/l,,\nCD,4",ug/l,,\n', "row 2: a quotation mark"),
        (HEAD + "CD,4,ug/l,,\nvalue,param,munit,uncrt,metcu\n", "row 3: these headings differ"),
        ("param,value,value,munit\n", "more than one column 'value'"),
        ("determinand,result\nCD,4\n", "no row of headings"),
        ("", "no row of headings"),
        (b"PK\x03\x04", "Name the results first"),
        ((HEAD * 9).encode("utf-16")[:-1], "not whole UTF-16"),
    ],
)
def test_refusals_leave_no_file(add, tmp_path, content, message):
    with pytest.raises(uombb.UombbError, match=message):
        add(content)
    assert [path.name for path in tmp_path.iterdir()] == ["results.csv"]


@pytest.mark.parametrize(
    ("ours", "row", "expected"), [("µg/l", "4000,ng/l", "1000"), ("µg/kg", "0.004,ug/g", "0.00100")]
)
def test_d_is_converted_when_asked(add, ours, row, expected):
    assert add(f"{HEAD}CD,{row},,", {"method.units": ours}, convert=True) == f"{HEAD}CD,{row},{expected},U2"


def test_a_mass_fraction_is_never_converted_to_a_concentration(add):
    with pytest.raises(uombb.UombbError, match="Correct the units"):
        add(HEAD + "CD,4,ug/kg,,\n", convert=True)


def test_workbooks_cover_the_rows_with_their_codes(add):
    content = "param,basis,myear,value,munit\nCD,W,2025,4,ug/l\nCD,D,2025,4,ug/l\nCD,W,2024,4,ug/l\n"
    written = add(content, {"ices.basis": "w", "ices.myear": 2025.0}, {"ices.basis": "L"})
    assert [line.endswith("U2") for line in written.splitlines()[1:]] == [True, False, False]
    assert "book1.xlsx covers no row." in add.summary.notes
    add(content)
    assert "book0.xlsx was applied to more than one basis: 'W', 'D'." in add.summary.notes


@pytest.mark.parametrize(
    ("workbooks", "message"),
    [
        ([{}, {}], "covered by both book0.xlsx and book1.xlsx"),
        ([{"ices.matrx": "WT"}], "has no such column"),
        ([{"ices.param": " "}], "does not state the ICES parameter code"),
    ],
)
def test_workbooks_that_do_not_say_which_rows_are_refused(add, workbooks, message):
    with pytest.raises(uombb.UombbError, match=message):
        add(HEAD + "CD,4,ug/l,,\n", *workbooks)


def test_what_is_to_review_in_a_workbook_is_passed_on(add):
    add(HEAD + "CD,4,ug/l,,\n")
    assert [note for note in add.summary.notes if note.startswith("To review in book0.xlsx") and "rests on 1" in note]


def test_a_v_of_zero_is_refused(verified):
    with pytest.raises(uombb.UombbError, match="gives v = 0"):
        estimate_in(dataclasses.replace(verified, results={"d": 0.3, "v": 0.0}))


def test_a_long_file_is_not_held_in_memory(tmp_path, add):
    add(HEAD + "CD,4,ug/l,,\n")
    source = tmp_path / "long.csv"
    source.write_text("remark," + HEAD + f"{'x' * 4000},CD,4,ug/l,,\n" * 2000, encoding="utf-8")
    tracemalloc.start()
    summary = uombb.add_uncertainties(source, "book.xlsx", tmp_path / "long-out.csv")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert summary.added == 2000
    assert peak < source.stat().st_size / 10


@pytest.fixture
def results(tmp_path):
    path = tmp_path / "results.csv"
    path.write_text(HEAD + "CD,4,ug/l,,\n", encoding="utf-8")
    return path


def command(*arguments):
    return CliRunner().invoke(cli, ["ices", *map(str, arguments)])


def test_the_command_never_replaces_a_file_unasked(results, cadmium, tmp_path):
    out = tmp_path / "out.csv"
    assert "1 given an uncertainty" in command(results, cadmium, "--out", out).stdout
    assert "already exists" in command(results, cadmium, "--out", out).stderr
    assert "is the input" in command(results, cadmium, "--out", results, "--force").stderr


def test_a_workbook_that_fails_verification_is_refused(results, cadmium, tmp_path):
    cell = template_for("ospar").layout.field("d.from_lod").address
    damaged = tmp_path / "damaged.xlsx"
    damaged.write_bytes(rewrite.set_value(cadmium.read_bytes(), cell.sheet, cell.cell, 0.3))
    outcome = command(results, damaged, "--out", tmp_path / "out.csv")
    assert (outcome.exit_code, "fails verification" in outcome.stderr) == (2, True)
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(("kind", "message"), [("ospar", "does not yet give both"), ("target", "is a target workbook")])
def test_a_workbook_with_no_d_and_v_is_refused(results, tmp_path, kind, message):
    with pytest.raises(uombb.UombbError, match=message):
        uombb.add_uncertainties(results, uombb.generate(tmp_path, [kind]), tmp_path / "out.csv")


@pytest.mark.samples
def test_a_real_extract_from_ices(add):
    content = (SAMPLES / "lab" / "ices_water.txt").read_bytes()
    with pytest.raises(uombb.UombbError, match="is in 'ng/l'"):
        add(content)
    before, after = (
        [line.split(b"\t") for line in each.split(b"\n")] for each in (content, add(content, convert=True))
    )
    value, munit, uncrt = (before[0].index(name) for name in (b'"value"', b'"munit"', b'"uncrt"'))
    changed = [(old, new) for old, new in zip(before, after, strict=True) if old != new]
    assert (len(changed), add.summary.added, add.summary.kept) == (6, 6, 16)
    for old, new in changed:
        d = 300 if old[munit] == b'"ng/l"' else 0.3
        assert float(new[uncrt]) == pytest.approx(2 * math.sqrt(d**2 + (float(old[value]) / 10) ** 2), rel=5e-3)
        assert new == [*old[:uncrt], new[uncrt], b'"U2"', *old[uncrt + 2 :]]
