"""Results with their uncertainty, against figures worked by hand."""

import csv
from datetime import date
from functools import partial

import pytest

from tests.register.made import register
from tests.workbooks.determinands.rows import LEAD, LOW_LEAD, PH
from uombb.common.errors import UombbError
from uombb.statements import choosing, results
from uombb.statements.stating import state

DAY = date(2026, 6, 1)
Result = partial(choosing.Result, day=DAY)
DOUBLE = {"u_control": 6, "bias": 6.4, "u_reference": 4.8}
TABLE = register(
    LEAD,
    LEAD | DOUBLE | {"applies_from": "2025-01-01", "applies_to": "2025-12-31"},
    PH,
    *(row | {"determinand": "Iron", "parameter": "Iron"} for row in (LEAD, LOW_LEAD)),
    LEAD | {"determinand": "Zinc", "parameter": None, "range": "1 to 10"} | DOUBLE,
    LEAD | {"determinand": "Zinc", "parameter": None, "range": "10-100 µg/l"},
    *(LEAD | {"determinand": "Boron", "parameter": None, "matrix": matrix} for matrix in ("Raw", "Tap")),
    LOW_LEAD | {"determinand": "Tin", "parameter": None},
    LEAD | {"determinand": "Gold", "parameter": None, "bias": None},
    LEAD | {"determinand": "Silver", "parameter": None, "loq": None},
)


@pytest.mark.parametrize(
    ("result", "text"),
    [
        (Result(7.316, "lead"), "(7.32 ± 0.73) µg/l"),
        (Result(12.5, "Lead"), "(12.5 ± 1.3) µg/l"),
        (Result(9.96, "Lead"), "(10.0 ± 1.0) µg/l"),
        (Result(12345, "Lead"), "(12300 ± 1200) µg/l"),
        (Result(0.007316, "Lead", units="mg/L"), "(0.00732 ± 0.00073) mg/L"),
        (Result(0.5, "Lead"), "(0.50 ± 0.15) µg/l"),
        (Result(0.49, "Lead"), "<0.50 µg/l"),
        (Result(-0.1, "Lead"), "<0.50 µg/l"),
        (Result(7.316, "Lead", day=date(2025, 12, 31)), "(7.3 ± 1.5) µg/l"),
        (Result(7.005, "Hydrogen ion (pH)"), "(7.01 ± 0.10) pH units"),
        (Result(1.5, "Iron"), "(1.50 ± 0.20) µg/l"),
        (Result(1.6, "Iron"), "(1.60 ± 0.16) µg/l"),
        (Result(10, "Zinc"), "(10.0 ± 2.0) µg/l"),
        (Result(11, "Zinc"), "(11.0 ± 1.1) µg/l"),
        (Result(5, "Boron", "tap"), "(5.00 ± 0.50) µg/l"),
    ],
)
def test_a_result_is_rounded_to_its_uncertainty(result, text):
    assert state(result, TABLE.lines).text == text


def test_the_sentence_has_the_uncertainty_the_confidence_level_and_the_route():
    said = state(Result(7, "Lead"), TABLE.lines)
    for words in ("10 % of the result", "k = 2", "about 95 %", "matrix control", "recovery tests"):
        assert words in said.sentence
    low, measured = (state(Result(1, name), TABLE.lines) for name in ("Lead", "Iron"))
    assert (said.derived, low.derived, measured.derived) == (False, True, False)
    assert "derived from the relative one of 10 % at 1.50 µg/l" in low.sentence


def test_a_result_outside_its_range_is_remarked_on():
    assert "outside the range" in state(Result(500, "Zinc", range="10-100 µg/l"), TABLE.lines).remark


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (Result(5), "several determinands"),
        (Result(5, "Led"), "The nearest is 'Lead'"),
        (Result(5, "Lead", day=date(2024, 1, 1)), "No estimate for Lead applies on 2024-01-01"),
        (Result(5, "Lead", units="µmol/l"), "cannot be converted"),
        (Result(5, "Boron"), "'Raw', 'Tap'. Say which matrix"),
        (Result(5, "Boron", "Sea"), "no estimate for the matrix 'Sea'"),
        (Result(500, "Zinc"), "Say which range"),
        (Result(5, "Tin"), "as high as this"),
        (Result(5, "Gold"), r"no U for Gold in row \d+ \(no. 11"),
        (Result(0, "Silver"), "its LoQ"),
    ],
)
def test_doubt_is_refused(result, words):
    with pytest.raises(UombbError, match=words):
        state(result, TABLE.lines)


def test_duplicate_rows_are_refused():
    with pytest.raises(UombbError, match="both apply"):
        state(Result(5), register(LEAD, LEAD | DOUBLE).lines)


@pytest.fixture
def stated(tmp_path, monkeypatch):
    monkeypatch.setattr(results, "open_register", lambda *_: TABLE)

    def run(text, encoding="utf-8", **options):
        (tmp_path / "results.csv").write_text(text, encoding=encoding)
        table = results.state_results("table.xlsx", tmp_path / "results.csv", on=DAY, **options)
        return table, list(csv.DictReader(table.csv().decode("utf-8-sig").splitlines()))

    return run


def test_every_row_of_a_table_comes_back(stated):
    table, rows = stated(
        "Sample,Determinand,Result,Date\n007,Lead,7.316,2026-02-03\n=1+1,Lead,7.316,03/02/2025\n"
        "c,Lead,<0.5,\nd,Lead,ND,\ne,Copper,1,\nf,Lead,-0.1,\ng,Lead,,\nh,Lead,1,soon\n"
    )
    assert [row["Sample"] for row in rows] == ["007", "'=1+1", *"cdefgh"]
    assert [row["reported"] for row in rows[:2]] == ["(7.32 ± 0.73) µg/l", "(7.3 ± 1.5) µg/l"]
    assert [row.place.rpartition(" ")[2] for row in table.rows if row.failed] == ["5", "6", "9"]
    assert (rows[5]["Result"], rows[5]["reported"], rows[5]["U"]) == ("-0.1", "<0.50 µg/l", "")


def test_a_table_as_a_continental_spreadsheet_saves_it(stated):
    _, [row] = stated("Lead results\n\nSample;Result (µg/l)\nA;7,31\n", "cp1252", determinand="Lead")
    assert (row["rounded_result"], row["U"]) == ("7.31", "0.73")


def test_a_qualifier_in_its_own_column_is_heeded(stated):
    _, rows = stated("determinand,qualifier,result\nLead,<,2\nLead,,2\n")
    assert [row["U"] for row in rows] == ["", "0.20"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("determinand,reading\nLead,1\n", "no column headed 'result'"),
        ("sample,result\nA,1\n", "--determinand"),
        ("determinand,result,Result\nLead,1,2\n", "more than one column"),
    ],
)
def test_a_table_in_doubt_is_refused(stated, text, words):
    with pytest.raises(UombbError, match=words):
        stated(text)
