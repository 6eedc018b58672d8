"""Results with their uncertainty, against figures worked by hand."""

import csv
from datetime import date
from functools import partial

import pytest

from tests.register.made import case, register, verified
from tests.workbooks.determinands.rows import IRON, LEAD, LOW_LEAD, PH
from uombb.common.errors import UombbError
from uombb.register.opening import register_in
from uombb.statements import choosing, results
from uombb.statements.stating import state

DAY = date(2026, 6, 1)
Result = partial(choosing.SampleResult, day=DAY)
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


def said_by(row, value, **options):
    return state(Result(value, **options), register(row).lines)


def said_by_case(number, value):
    return state(Result(value), register_in(verified(case(number), "case.xlsx")).lines)


@pytest.mark.parametrize(
    ("value", "u", "words"),
    [
        (20, 7.5, "derived from the relative one of 13 % at 56.3 µg/l; it is 10 % from 100 µg/l."),
        (60, 2 * (3**2 + 2.4**2) ** 0.5, ", 13 % of the result; it is 10 % from 100 µg/l."),
        (99, 2 * (3**2 + 3.96**2) ** 0.5, ", 10 % of the result."),
        (1000, 100, ", 10 % of the result."),
    ],
)
def test_below_its_level_a_relative_u_allows_for_the_noise_of_a_blank(value, u, words):
    said = said_by(IRON, value)
    assert (said.U, said.remark) == (pytest.approx(u), "")
    assert words in said.sentence
    assert pytest.approx(u / 1000) == said_by(IRON, value / 1000, units="mg/l").U


def test_nitrate_near_its_loq_is_no_surer_than_its_repeatability():
    # s_w is 0.1997, so repeatability alone gives ± 0.40. At 3 × LoQ, 5.99, the proportional part adds 0.115.
    assert said_by_case(11, 2.5).text == "(2.50 ± 0.46) mg/l"


def test_without_the_spread_of_low_results_u_may_be_too_small():
    assert "may be too small" in said_by(LEAD, 4.9).remark
    assert said_by(LEAD, 5).remark == said_by(LEAD | {"loq_factor": 10}, 4.9).remark == ""


def test_an_estimate_made_in_the_low_range_says_nothing_above_it():
    assert said_by_case(20, 1.2).text == "(1.20 ± 0.18) µg/l"
    with pytest.raises(UombbError, match=r"holds up to 1\.50 µg/l"):
        said_by_case(20, 100)


def test_an_absolute_estimate_holds_only_near_its_level():
    row = LOW_LEAD | {"level": 10}
    assert [said_by(row, value).remark for value in (5, 12.5)] == ["", ""]
    assert "estimated at 10.0 µg/l" in said_by(row, 20).remark
    assert said_by(row, 0.4).text == "<0.50 µg/l"
    for value in (1, 4.9, 20.1):
        with pytest.raises(UombbError, match=r"made at 10\.0 µg/l, and holds within a factor of 2"):
            said_by(row, value)
    assert state(Result(1), register(row, LEAD).lines).derived


@pytest.mark.parametrize("row", [PH, PH | {"parameter": None}], ids=["regulated", "not"])
def test_the_u_of_ph_holds_over_its_scale(row):
    assert [(said.uncertainty, said.remark) for said in (said_by(row, 2), said_by(row, 13))] == [("0.10", "")] * 2


def test_a_method_that_misses_its_target_says_so():
    assert "The method misses its target" in said_by_case(17, 9.5).remark
    for value in (9.5, 0.1):
        assert "U is 26.0 %, against 25 %" in said_by(LEAD | {"u_further": 12}, value).remark


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"source_verdict": "not_met"}, "does not meet"),
        ({"loq": 4}, "does not meet"),
        ({"source_verdict": "incomplete"}, "not yet been shown"),
        ({"u_further": 12, "target_pct": 80, "reason": "Agreed"}, "misses its target"),
    ],
)
def test_a_method_that_falls_short_otherwise_says_so(change, words):
    assert words in said_by(LEAD | change, 9.5).remark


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
