"""The right rows reach the controls, and only they. All data are invented."""

import random

import pytest

from tests.qc_import.exports import assumed, controls, documents, planned
from uombb.qc_import.clusters import clusters_in
from uombb.qc_import.qc_types import named_type, partner_of, usual_type


def table(heading, rows):
    return f"Analyte,Result,{heading}\n" + "".join(f"Zinc,{value},{rest}\n" for value, rest in rows)


@pytest.mark.parametrize(
    ("kind", "codes"),
    [
        ("control", "LCS LCSD LFB QCS QC1 BS BSD"),
        ("spike", "MS MSD MS1 LFM SPK"),
        ("duplicate", "DUP DUP1 LAB_D LR"),
        ("ignore", "MB CCV ICV CCB ICB BLK CalStd CalBlk BlkVrfy"),
        ("sample", "SMPL SAMP Unknown N Normal SpikeRef"),
    ],
)
def test_the_usual_codes(kind, codes):
    assert {code: usual_type(code) for code in codes.split()} == dict.fromkeys(codes.split(), kind)


@pytest.mark.parametrize(
    "name",
    ["Control room tap", "Field Lane 4", "MS-101", "ICP-MS", "Check valve outlet", "Standard Road", "Wash Common", "N"],
)
def test_a_routine_sample_is_not_made_qc_by_a_word_in_its_name(name):
    assert named_type(name, strict=True) is None


@pytest.mark.parametrize(
    ("name", "partner"), [("W1 DUP", "W1"), ("W1-MSD", "W1"), ("W1 (spike)", "W1"), ("Adams", "Adams")]
)
def test_partners(name, partner):
    assert partner_of(name) == partner


@pytest.mark.parametrize("flag", ["N", "n", "0", "0.0", "false", "FALSE", "F", "No", "-", "NA", "n/a", ""])
def test_a_flag_that_says_no_excludes_nothing(tmp_path, flag):
    assert controls(planned(tmp_path, table("Excluded", [(10, flag), (11, "Y")]))) == {
        "Zinc": [10, "excluded in the export"]
    }


@pytest.mark.parametrize(
    ("heading", "kept", "rejected"),
    [
        ("Rjct", "0", "1"),
        ("Reject", "", "x"),
        ("Accepted", "Y", "N"),
        ("Status", "Authorised", "Void"),
        ("Qualifier", "J", "R"),
    ],
)
def test_reject_flags_exclude(tmp_path, heading, kept, rejected):
    rows = documents(planned(tmp_path, table(heading, [(10, kept), (14, rejected)])))["Zinc"]["L"]["results"]
    assert [(row["result"], "excluded" in row) for row in rows] == [(10, False), (14, True)]


def test_a_result_that_failed_its_limits_is_used_and_said(tmp_path):
    summary = planned(tmp_path, table("Status", [(10, "Pass"), (14, "Fail")]))
    assert (controls(summary), "1 result marked 'Fail'" in assumed(summary)) == ({"Zinc": [10, 14]}, True)


def test_a_standard_is_a_control_only_where_nothing_else_is(tmp_path):
    alone = planned(tmp_path, table("Type", [(10, "Standard"), (0, "Blank"), (11, "Standard")]))
    assert (controls(alone), "not calibrants" in assumed(alone)) == ({"Zinc": [10, 11]}, True)
    assert controls(planned(tmp_path, table("Type", [(50, "Standard"), (10, "QC")]))) == {"Zinc": [10]}
    assert controls(planned(tmp_path, table("Type", [(50, "Standard"), (3, "Unknown")]))) == {}


def test_routine_samples_are_not_pooled_with_a_named_control(tmp_path):
    summary = planned(tmp_path, table("Sample name", [(10, "AQC"), (3, "Tap 12"), (11, "AQC")]))
    assert (controls(summary), "'Tap 12'" in assumed(summary)) == ({"Zinc": [10, 11]}, True)


def test_many_samples_are_not_a_control(tmp_path):
    text = table("Sample name", [(10, "Mix"), (3, "Tap"), (0.4, "Well"), (44, "Pond"), (11, "Mix")])
    assert controls(planned(tmp_path, text)) == {}
    assert controls(planned(tmp_path, text, types={"control": "Mix"})) == {"Zinc": [10, 11]}


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        ("Material", "Blank matrix + 10"),
        ("Sample", "Field kit check"),
        ("Type,Sample", "Control,ICV"),
        ("Lot", "12-25-24"),
    ],
)
def test_the_only_series_is_the_control_whatever_it_is_called(tmp_path, heading, label):
    rows = [(10, f"{label},24/03/2026"), (11, f"{label},25/03/2026")]
    assert controls(planned(tmp_path, table(f"{heading},Date", rows))) == {"Zinc": [10, 11]}


def test_controls_with_a_number_each_are_one_series(tmp_path):
    rows = [(10 + place / 10, f"S{place}") for place in range(6)]
    assert controls(planned(tmp_path, table("Sample ID", rows))) == {"Zinc": [value for value, _ in rows]}


LOW, HIGH = [200, 201, 199], [251, 250, 249]


@pytest.mark.parametrize(
    "heading", ["Analyst", "Instrument", "Amount added", "Dilution", "Comment", "Sample", "Cupboard"]
)
def test_a_column_of_any_role_separates_levels(tmp_path, heading):
    rows = [*((value, 200) for value in LOW), *((value, 250) for value in HIGH)]
    assert controls(planned(tmp_path, table(heading, rows))) == {"Zinc - 200": LOW, "Zinc - 250": HIGH}


@pytest.mark.parametrize(("one_day", "workbooks"), [(True, 1), (False, 2)])
def test_a_batch_separates_levels_only_if_it_outlasts_a_day(tmp_path, one_day, workbooks):
    rows = [(value, f"B{at // 3},2026-03-1{at // 3 if one_day else at}") for at, value in enumerate(LOW + HIGH)]
    assert len(planned(tmp_path, table("Batch,Date", rows)).workbooks) == workbooks


def test_a_column_that_follows_from_the_result_separates_nothing(tmp_path):
    rows = [(0.1, 50)] * 3 + [(0.2, 100)] * 3
    assert list(controls(planned(tmp_path, table("Percentage", rows)))) == ["Zinc"]


def test_clusters_are_reported_though_the_spread_is_small(tmp_path):
    rows = [(value, "") for value in (100.1, 99.9, 100.0, 100.2, 104.1, 103.9, 104.0, 104.2)]
    assert "2 clusters: 4 about 100, 4 about 104" in assumed(planned(tmp_path, table("Comment", rows)))


def test_clusters_are_found_and_seldom_imagined():
    chance = random.Random(282)

    def series(count, *means, places=2):
        return [round(chance.gauss(mean, 1), places) for mean in means for _ in range(count)]

    honest = [
        series(count, 100, places=places) for count in (6, 8, 12, 20, 60) for places in (0, 2) for _ in range(100)
    ]
    assert sum(bool(clusters_in(each)) for each in honest) <= len(honest) / 100
    assert {len(clusters_in(series(30, 100, 108))) for _ in range(20)} == {2}
    assert {len(clusters_in(series(20, 100, 112, 124))) for _ in range(20)} == {3}
    assert clusters_in([7.0] * 20 + [7.1] * 20) == []


@pytest.mark.parametrize(
    ("rows", "batches"),
    [
        (["B1,2026-03-02", "B1,2026-03-03", "B2,2026-03-03"], ["B1", "B1", "B2"]),
        (["1,2026-03-02", "2,2026-03-02", "1,2026-03-09"], [None] * 3),
    ],
)
def test_a_batch_is_carried_if_its_name_tells_it_from_the_others(tmp_path, rows, batches):
    data = documents(planned(tmp_path, table("Batch,Date", [(10, row) for row in rows])))["Zinc"]
    assert [row.get("batch") for row in data["L"]["results"]] == batches


def test_controls_in_per_cent_beside_concentrations_are_recoveries(tmp_path):
    rows = [(98, "%,LCS,Q1"), (2.0, "mg/l,Normal,S1"), (2.1, "mg/l,LAB_D,S1")]
    data = documents(planned(tmp_path, table("Units,Type,Sample", rows)))["Zinc"]
    assert (data["F"]["experiments"], data["C"]["replicates"]) == ([{"recovery_pct": 98}], [{"x1": 2.0, "x2": 2.1}])


def test_a_duplicate_may_have_its_second_result_as_its_reference_value(tmp_path):
    summary = planned(
        tmp_path, table("Type,Reference value,Date", [(2.7, "Dup,2.6,2026-03-02"), (5.2, "Dup,5.3,2026-03-02")])
    )
    assert [(row["x1"], row["x2"]) for row in documents(summary)["Zinc"]["C"]["replicates"]] == [(2.7, 2.6), (5.2, 5.3)]
    assert "second result" in assumed(summary)
