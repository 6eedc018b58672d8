"""Each result goes to the right block of the right workbook, or is listed. All data are invented."""

import pytest

from tests.qc_import.exports import controls, documents, dry_run, planned, reasons, saved
from uombb import UombbError
from uombb.qc_import.qc_types import usual_type
from uombb.qc_import.roles import ROLES
from uombb.qc_import.vocabulary import HEADINGS, SYNONYMS
from uombb.standards.load import load_revision


def test_the_vocabulary_names_only_what_exists():
    assert set(ROLES) == set(HEADINGS)
    assert [name for name in SYNONYMS.values() if not load_revision().limit(name)] == []


@pytest.mark.parametrize(
    ("name", "units", "parameter"),
    [
        ("Pb", "mg/l", "Lead"),
        ("Lead (Pb)", "ug/l", "Lead"),
        ("Iron, total", "ug Fe/l", "Iron"),
        ("SULFATE", "mg/l", "Sulphate"),
        ("Nitrate as NO3", "mg/l", "Nitrate"),
        ("Benzo[a]pyrene", "ng/l", "Benzo(a)pyrene"),
        ("pH", "", "Hydrogen ion (pH)"),
        ("Nitrite (treatment works)", "mg/l", "Nitrite (treatment works)"),
        *((name, "mg/l", "") for name in ("Nitrate as N", "Nitrate-N", "NO3-N", "Nitrate (N)", "Ammonia")),
        *((name, "ug/l", "") for name in ("Chromium (VI)", "Dissolved iron", "Free cyanide", "1,1-dichloroethane")),
        *((name, "mg/l", "") for name in ("Chlorine", "Total Cl", "B", "Bromide")),
        ("Nitrate", "mg N/l", "Nitrate"),
        ("Nitrate", "mg/L as N", "Nitrate"),
        ("Colour", "Hazen", "Colour"),
        ("Colour", "PCU", "Colour"),
        ("Lead", "ppb", "Lead"),
        *((name, "ug/l", "Lead") for name in ("208 Pb [He]", "208 PB [HE]", "Pb2203")),
        ("Lead", "mg/kg", ""),
    ],
)
def test_matches(tmp_path, name, units, parameter):
    summary = planned(tmp_path, f'Date,Determinand,Result,Units\n2026-03-02,"{name}",7,{units}\n')
    assert summary.workbooks[0].parameter == parameter


def test_what_a_match_assumes_is_said(tmp_path):
    nitrite, lead, ph = planned(tmp_path, "Date,Nitrite (mg/l),Lead,pH\n2026-03-02,0.1,10,7\n").workbooks
    assert nitrite.notes == (
        "Taken to be expressed as NO2, as in the regulations.",
        "Taken to be Nitrite (tap). The start sheet also offers Nitrite (treatment works).",
    )
    assert "No units are given" in lead.notes[0]
    assert (ph.data["method"]["basis"], ph.units, ph.notes) == ("absolute", "pH units", ())


def test_units_are_converted_or_listed(tmp_path):
    rows = [(10, "ug/l"), (11, "ug/l"), (0.0101, "mg/l"), (9, "mg/kg"), (9, "")]
    text = "Determinand,Result,Units\n" + "".join(f"Lead,{value},{unit}\n" for value, unit in rows)
    summary = planned(tmp_path, text)
    assert controls(summary) == {"Lead": [10, 11, 10.1]}
    assert "1 result converted from mg/l to µg/l." in summary.workbooks[0].notes
    assert reasons(summary) == [(5, "'mg/kg' cannot be converted to µg/l"), (6, "no units, among mixed units")]
    assert controls(planned(tmp_path, text, method={"units": "mg/l"})) == {"Lead": [0.01, 0.011, 0.0101]}


def test_text_is_excluded_with_its_own_words(tmp_path):
    rows = ["<0.05,,", "BDL,,", "ND,,", "n/a,,", "0.05,U,", "7,J,", "8,,spilt", "9,,no", ",,"]
    summary = planned(tmp_path, "Analyte,Result,Qualifier,Excluded\n" + "".join(f"Zinc,{row}\n" for row in rows))
    assert controls(summary) == {"Zinc": ["<0.05", "BDL", "ND", "n/a", "U 0.05", 7, "spilt", 9]}
    assert reasons(summary) == [(10, "no result")]
    assert "1 result with the qualifier 'J' used as numbers." in summary.tables[0].notes


def test_a_route_with_no_usable_data_stays_unset(tmp_path):
    data = documents(planned(tmp_path, "Date,Zinc\n2026-03-02,<1\n"))["Zinc"]
    assert data["method"] == {"determinand": "Zinc", "basis": "relative"}
    assert "A" not in data


def two_levels(heading, low, high):
    rows = [(low, 1.0), (high, 50), (low, 1.1), (high, 52), (low, 0.9), (high, 49)]
    return f"Determinand,Result,{heading}\n" + "".join(f"Zinc,{value},{label}\n" for label, value in rows)


@pytest.mark.parametrize(
    ("heading", "low", "high"),
    [
        ("Level", "low", "high"),
        ("Lot", "A1", "B2"),
        ("Reference value", "1", "50"),
        ("QC type", "AQC low", "AQC high"),
        ("Sample ID", "QC-L", "QC-H"),
        ("Bottle", "red", "blue"),
    ],
)
def test_levels_are_pooled_only_when_asked(tmp_path, heading, low, high):
    text = two_levels(heading, low, high)
    assert controls(planned(tmp_path, text)) == {f"Zinc - {low}": [1, 1.1, 0.9], f"Zinc - {high}": [50, 52, 49]}
    pooled = planned(tmp_path, text, pool=True)
    assert controls(pooled) == {"Zinc": [1, 50, 1.1, 52, 0.9, 49]}
    assert "vary by more than 25 %" in pooled.workbooks[0].notes[-1]


def test_a_column_that_marks_no_levels_splits_nothing(tmp_path):
    text = two_levels("Bottle", "red", "blue").replace(",50,", ",1.05,").replace(",52,", ",1,").replace(",49,", ",1.2,")
    assert list(controls(planned(tmp_path, text))) == ["Zinc"]


def test_two_columns_of_one_determinand_are_kept_apart(tmp_path):
    summary = planned(tmp_path, "Date,Lead,Lead\n2026-03-02,1,10\n")
    assert controls(summary) == {"Lead - column B": [1], "Lead - column C": [10]}


def test_a_great_many_levels_are_refused(tmp_path):
    with pytest.raises(UombbError, match=r"11 different materials.*--pool"):
        planned(tmp_path, "Determinand,Result,Lot\n" + "".join(f"Zinc,1,L{lot}\n" for lot in range(11)))


@pytest.mark.parametrize(
    ("label", "kind"),
    [
        ("AQC", "control"),
        ("Quality Control Sample-Lab Duplicate", "duplicate"),
        ("Quality Control Sample-Lab Blank", "ignore"),
        ("Matrix spike duplicate", "spike"),
        ("CRM duplicate", None),
        ("Certified reference material", "crm"),
        ("Validation (low)", "validation_low"),
        ("Groundwater", None),
    ],
)
def test_types(label, kind):
    assert usual_type(label) == kind


EVERY_TYPE = """\
Date,Determinand,QC type,Sample,Batch,Result,Units,Reference,Half width,Added,sR %,Labs,Consensus
2026-03-02,Lead,Control,,1,10.1,ug/l,10,,,,,
2026-03-02,Lead,Sample,S1,1,4.0,ug/l,,,,,,
2026-03-02,Lead,Duplicate,S1,1,4.2,ug/l,,,,,,
2026-03-02,Lead,Spike,S1,1,0.0139,mg/l,,,0.01,,,
2026-03-03,Lead,Duplicate,S2,2,3.0,ug/l,,,,,,
2026-03-03,Lead,Duplicate,S2,2,<1,ug/l,,,,,,
2026-03-03,Lead,Duplicate,S3,2,3.0,ug/l,,,,,,
2026-03-03,Lead,Spike,S4,2,98,%,,,,,,
2026-03-03,Lead,Spike,S5,2,12,ug/l,,,,,,
2026-03-04,Lead,CRM,,3,19.5,ug/l,20,0.4,,,,
2026-03-05,Lead,PT,R7,4,8.2,ug/l,8,,,6.5,40,median
2026-03-05,Lead,PT,R8,4,8.2,ug/l,8,,,6.5,1,median
2026-03-06,Lead,Validation,,5,9.9,ug/l,,,,,,
2026-03-06,Lead,Validation,,5,10.2,ug/l,,,,,,
2026-03-06,Lead,Validation,,5,ND,ug/l,,,,,,
2026-03-07,Lead,Validation,,6,10.0,ug/l,,,,,,
2026-03-07,Lead,Blank,,6,0.1,ug/l,,,,,,
2026-03-07,Lead,Sample,S9,6,2.0,ug/l,,,,,,
"""


def test_each_type_goes_to_its_block(tmp_path):
    summary = planned(tmp_path, EVERY_TYPE)
    data = documents(summary)["Lead"]
    assert data["L"]["results"] == [{"date": "2026-03-02", "batch": "1", "result": 10.1}]
    assert data["chart"] == {"nominal": 10}
    assert data["C"]["replicates"] == [
        {"date": "2026-03-02", "x1": 4.0, "x2": 4.2},
        {"date": "2026-03-03", "x1": 3.0, "excluded": "<1"},
    ]
    assert data["F"]["experiments"] == [
        {"date": "2026-03-02", "unspiked": 4.0, "spiked": 13.9, "added": 10},
        {"date": "2026-03-03", "recovery_pct": 98},
    ]
    assert data["D1"]["results"] == [{"date": "2026-03-04", "batch": "3", "result": 19.5}]
    assert data["M"]["materials"] == [{"certified": 20, "half_width": 0.4}]
    assert data["G"]["rounds"] == [
        {"date": "2026-03-05", "sample": "R7", "assigned": 8, "result": 8.2}
        | {"sr_pct": 6.5, "participants": 40, "consensus": "robust"}
    ]
    assert data["N"]["batches"] == [{"x1": 9.9, "x2": 10.2}]
    assert (data["method"]["precision_route"], data["method"]["bias_route"]) == ("matrix_control", "one_crm")
    assert [row for row, _ in reasons(summary)] == [8, 10, 13, 16, 17, 18, 19]


def test_crm_lots_become_separate_materials(tmp_path):
    rows = ["A,19,20", "B,21.5,21", "A,20,20", "B,ND,21"]
    summary = planned(tmp_path, "Analyte,Lot,Result,Certified\n" + "".join(f"Zinc,{row}\n" for row in rows), type="crm")
    data = documents(summary)["Zinc"]
    assert data["M"]["materials"] == [{"name": "A", "certified": 20}, {"name": "B", "certified": 21}]
    assert data["D2"]["materials"] == [{"mean": 19.5, "n": 2}, {"mean": 21.5, "n": 1}]
    assert data["method"]["bias_route"] == "several_crms"
    assert [row for row, _ in reasons(summary)] == [5]


def test_duplicates_side_by_side_and_spiked_blanks(tmp_path):
    data = documents(planned(tmp_path, "Analyte,Result 1,Result 2,Result 3\nZinc,1,2,3\n"))["Zinc"]
    assert data["C"]["replicates"] == [{"x1": 1, "x2": 2, "x3": 3}]
    data = documents(planned(tmp_path, "Analyte,Result,Nominal\nZinc,9,10\n", type="spike", spiked_blanks=True))["Zinc"]
    assert data["F"]["experiments"] == [{"unspiked": 0, "spiked": 9, "added": 10}]


def test_four_duplicates_of_unnamed_samples_are_not_one_set(tmp_path):
    summary = planned(tmp_path, "Date,Analyte,Result,Type\n" + "2026-03-02,Zinc,1,Duplicate\n" * 4)
    assert (summary.workbooks, len(summary.listed)) == ((), 4)


def test_the_period_includes_both_its_days(tmp_path):
    text = "Date,Zinc\n" + "".join(f"2026-03-0{day} 23:00,{day}\n" for day in range(1, 6)) + ",6\n"
    summary = planned(tmp_path, text, since="2026-03-02", until="04/03/2026")
    assert controls(summary) == {"Zinc": [2, 3, 4]}
    assert [row for row, _ in reasons(summary)] == [2, 6, 7]


def test_too_many_results_are_refused_unless_the_latest_are_wanted(tmp_path):
    text = "Date,Zinc\n" + "".join(f"{46000 - age},{age}\n" for age in range(1003))
    with pytest.raises(UombbError, match=r"Zinc has 1,003 rows.*block L holds 1,000.*--from.*--latest"):
        planned(tmp_path, text)
    summary = planned(tmp_path, text, latest=True)
    assert controls(summary) == {"Zinc": list(range(999, -1, -1))}
    assert [row for row, _ in reasons(summary)] == [1002, 1003, 1004]


def test_overlapping_exports_count_a_result_once(tmp_path):
    def imported(second):
        files = {"a.csv": "2026-03-01,10\n2026-03-02,11\n2026-03-02,11\n", "b.csv": second}
        paths = [saved(tmp_path, "Date,Zinc\n" + rows, name) for name, rows in files.items()]
        return controls(dry_run(paths))["Zinc"]

    assert imported("2026-03-02,11.0\n2026-03-02,11\n2026-03-03,12\n") == [10, 11, 11, 12]
    assert imported("2026-03-01,9\n2026-03-02,11\n2026-03-02,12\n") == [10, 9, 11, 11, 11, 12]


def test_a_profile(tmp_path):
    export = "Tag,Stoff,Gehalt,Art,Site\n2026-03-02,Blei,10,K,N\n2026-03-03,Pb,11,K,N\n2026-03-04,Blei,12,K,S\n"
    profile = saved(
        tmp_path,
        "units = “ug/l”\r\nColumns = {determinand = 'stoff', result = 'Gehalt', type = 'Art'}\r\n"
        "types = {control = 'K'}\r\nkeep = {Site = ['n']}\r\nrename = {Blei = 'Lead', Pb = 'Lead'}\r\n"
        "[method]\r\nprecision_route = 'synthetic_control'\r\n[determinands.lead]\r\nstage = 'new'\r\n",
        "lab.toml",
        "utf-16",
    )
    summary = planned(tmp_path, export, profile=profile)
    data = documents(summary)["Lead"]
    assert controls(summary) == {"Lead": [10, 11]}
    assert (data["B"], "A" in data) == ({"source": "L"}, False)
    assert (data["method"]["units"], data["method"]["stage"], summary.notes) == ("µg/l", "new", ())
    assert controls(planned(tmp_path, export, profile=profile, keep={"Site": "S"})) == {"Lead": [12]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("colums = {}", "'colums' is not a known key. The nearest is 'columns'"),
        ("[columns]\nreslt = 'x'", "nearest role is 'result'"),
        ("[columns]\nresult = 'Gehalt'", "no column 'Gehalt'. Give a heading or a letter: A 'Date', B 'Zinc'"),
        ("[types]\nspoke = 'x'", "not a type of QC"),
        ("decimal = 'dot'", "decimal is 'dot'. It must be 'point' or 'comma'"),
        ("since = 'soon'", "must be a date"),
        ("since = 2026-02-01\nuntil = 2026-01-01", "ends before it begins"),
        ("only = 'Lead'", "no determinand 'Lead'. It has 'Zinc'"),
        ("[method]\nstag = 'new'", r"lab.toml: method.stag is not a known key"),
        ("units = ug/l", "lab.toml is not valid TOML.*line 1"),
    ],
)
def test_a_faulty_profile(tmp_path, text, message):
    with pytest.raises(UombbError, match=message):
        planned(tmp_path, "Date,Zinc\n2026-03-02,1\n", profile=saved(tmp_path, text, "lab.toml"))


def test_a_wide_table_may_give_each_determinand_its_units_and_signs(tmp_path):
    head = "Date,Lead,Lead units,Zinc qualifier,Zinc result,Zinc unit\n"
    summary = planned(tmp_path, head + "2026-03-02,1,ug/l,<,5,mg/l\n2026-03-03,0.0011,mg/l,,6,mg/l\n")
    assert controls(summary) == {"Lead": [1, 1.1], "Zinc": ["<5", 6]}
    assert [book.units for book in summary.workbooks] == ["µg/l", "mg/l"]


def test_sample_names_may_give_the_type_and_a_reference_may_be_no_value(tmp_path):
    text = "Analyte,Result,Sample name,Reference\nZinc,10,AQC,J1\nZinc,0,Blank,J2\nZinc,3,Tap 12,J3\nZinc,11,AQC,J4\n"
    assert controls(planned(tmp_path, text)) == {"Zinc": [10, 11]}
