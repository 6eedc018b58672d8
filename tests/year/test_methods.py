"""The methods table: how it is read, whom its rows serve, and how it is written."""

import io
from math import hypot, sqrt
from statistics import fmean, stdev

import openpyxl
import pytest

from tests.year.made import CONTROLS, ON_CRM, SPECIFIED, data_of, lead, outcome_of, rows, year_of
from uombb import UombbError
from uombb.catalogue.kinds import template_for
from uombb.year.columns import columns_of
from uombb.year.reading import Amount, read_methods
from uombb.year.sheet import methods_bytes, sheet_rows

TEMPLATE = template_for("calculations")
CERTIFICATE = {"certified": 9.8, "half_width": 0.3, "divisor": 2}
WHOLE = {"determinand": "Lead", **CERTIFICATE, **SPECIFIED, "loq_sd": 0.05, "loq_df": 11}


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "m.csv").write_text(text, encoding=encoding)
    return read_methods(path, TEMPLATE, "m.csv")


def test_every_input_of_the_method_is_a_column():
    keys = {key.removeprefix("method.") for key in TEMPLATE.layout.inputs if key.startswith("method.")}
    agreed = {"material", "certified", "half_width", "divisor", "loq_sd", "loq_df", "pt_use"}
    assert keys | agreed <= columns_of(TEMPLATE).keys()


def test_the_table_gives_a_whole_estimate(tmp_path):
    year = year_of(tmp_path, lead(), [WHOLE])
    u_b = hypot(fmean(ON_CRM) / 9.8 - 1, stdev(ON_CRM) / fmean(ON_CRM) / sqrt(6), 0.15 / 9.8)
    outcome = outcome_of(year)
    assert outcome.expanded == (pytest.approx(200 * hypot(stdev(CONTROLS) / fmean(CONTROLS), u_b)), "%")
    assert (outcome.target, outcome.compliance, outcome.needs, year.remarks) == ((25, "%"), "met", (), ())


@pytest.mark.parametrize("column", ["certified", "half_width", *SPECIFIED, "loq_sd", "loq_df"])
def test_each_gap_is_named_and_stands_in_the_way_of_a_pass(tmp_path, column):
    outcome = outcome_of(year_of(tmp_path, lead(), [WHOLE | {column: ""}]))
    assert (outcome.compliance, outcome.needs) == ("incomplete", (column,)) and column in outcome.next


@pytest.mark.parametrize(("serves", "block_h"), [("*", None), ("Lead", {"stock_uncertainty_pct": 0.5})])
def test_a_shared_rows_spike_passes_over_a_determinand_with_no_spikes(tmp_path, serves, block_h):
    year = year_of(tmp_path, lead(), [WHOLE, {"determinand": serves, "stock_uncertainty_pct": 0.5}])
    assert data_of(year).get("H") == block_h


def test_it_is_read_as_people_save_it(tmp_path):
    table = read(
        tmp_path,
        "Our methods, 2026\n\nAnalyte;Certified value (mg/l);±;Divisor;Precision route;representative;Parameter;"
        "Target (%);applies from;Checked by;Notes\n"
        "Pb;0,0098;± 3 %;k=2;Synthetic Control;Y;pb;20 %;02/03/2026;JS;fine\nCu;-;n/a;√3;;FALSE;;;;;\n",
        "utf-16",
    )
    assert table.rows[0].entries == {
        **{"determinand": "Pb", "certified": Amount(0.0098, "mg/l"), "half_width": Amount(3, "%"), "divisor": 2},
        **{"precision_route": "synthetic_control", "representative": True, "parameter": "Lead", "target_pct": 20},
        "applies_from": "2026-03-02",
    }
    assert table.rows[1].entries == {"determinand": "Cu", "divisor": sqrt(3), "representative": False}
    assert table.rows[1].place == "m.csv, row 5"
    assert ["'Checked by' is not a column" in remark for remark in table.remarks] == [True]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("determinand,half_width\nLead,about 3", ["m.csv, row 2, 'half_width'", "'about 3'", "must be a number"]),
        ("determinand,divisor\nLead,0", ["row 2", "above 0"]),
        ("determinand,stage\nLead,old\nCopper,young", ["row 2", "row 3", "one of: "]),
        ("determinand,representative\nLead,perhaps", ["yes or no"]),
        ("determinand,parameter\nLead,Leed", ["the nearest is 'Lead'"]),
        ("determinand,applies_from\nLead,soon", ["such as 2026-03-02"]),
        ("determinand,loq_sd\nLead,2 %", ["in the method's units"]),
        ("determinand,half_widht\nLead,3", ["'half_widht' is not known", "'half_width'"]),
        ("determinand,half_width,±\nLead,3,4", ["are one column"]),
        ("determinand,stage\n,new", ["row 2 has no determinand"]),
        ("what,stage\nLead,new", ["not a methods table", "--write-methods"]),
    ],
)
def test_a_bad_table_is_refused_with_its_place_and_the_remedy(tmp_path, text, words):
    with pytest.raises(UombbError) as refusal:
        read(tmp_path, text)
    assert [each for each in words if each not in str(refusal.value)] == []


def test_a_row_serves_a_suite_and_the_closer_row_wins(tmp_path):
    suites = {"Lead": "ICP-MS", "Copper": "ICP-MS", "Iron": "ICP-OES", "PFOS": "LC", "PFOA": "LC", "Boron": "ICP-OES"}
    export = [row for name, suite in suites.items() for row in rows(CONTROLS[:3], name=name, Suite=suite)]
    table = [
        {"determinand": "*", "matrix": "all", "laboratory": "Ours"},
        {"determinand": "icp-ms", "matrix": "by the export's suite"},
        {"determinand": "Cu", "matrix": "own"},
        {"determinand": "PF*", "matrix": "by pattern"},
        {"determinand": "Iron", "suite": "majors"},
        {"determinand": "majors", "matrix": "by the table's suite"},
        {"determinand": "Lead; Boron; Zinc", "calculation": "by list"},
        {"determinand": "Coper", "matrix": "a slip"},
    ]
    year = year_of(tmp_path, export, table)
    methods = [each.workbook.data["method"] for each in year.planned]
    assert [each["matrix"] for each in methods] == [
        *("by the export's suite", "own", "by the table's suite", "by pattern", "by pattern", "all")
    ]
    assert [each["determinand"] for each in methods if "calculation" in each] == ["Lead", "Boron"]
    assert {each["laboratory"] for each in methods} == {"Ours"}
    zinc, slip = year.remarks
    assert "row 8: 'Zinc' matches no" in zinc and "row 9: 'Coper' matches no" in slip and "'Copper'" in slip


def test_one_pesticide_does_not_stand_for_another(tmp_path):
    year = year_of(tmp_path, rows(CONTROLS, name="Atrazine"), [{"determinand": "Simazine", "stage": "new"}])
    assert "stage" not in data_of(year)["method"] and "matches no" in year.remarks[0]


def test_rows_that_disagree_are_refused(tmp_path):
    with pytest.raises(UombbError, match=r"row 2 and methods.csv, row 3 give Lead different values of 'stage'"):
        year_of(tmp_path, lead(), [{"determinand": "Lead", "stage": "new"}, {"determinand": "Pb", "stage": "ns30"}])


def test_amounts_are_converted_to_the_exports_units(tmp_path):
    amounts = {"units": "mg/L", "certified": 0.0098, "half_width": "3 %", "loq_sd": "50 ng/l"}
    year = year_of(tmp_path, lead(), [WHOLE | amounts])
    assert data_of(year)["M"]["materials"] == [{"certified": 9.8, "half_width": 0.294, "divisor": 2}]
    assert (data_of(year)["N"]["loq_sd"], data_of(year)["method"]["units"]) == (0.05, "µg/l")
    assert "converted to µg/l" in year.remarks[0]


@pytest.mark.parametrize(
    ("crm", "cells", "words", "has_u"),
    [
        ({}, {"units": "NTU"}, "the units 'NTU' contradict the export", False),
        ({"Certified_value": 9.7}, {}, "9.8 contradicts the export, which has 9.7", False),
        ({"Certified_value": 9.8, "Half_width": 0.2}, {}, "contradicts the export's 0.2", True),
        ({"Material": "TM-25", "Lot": "7"}, {"material": "TM-25", "lot": "6"}, "certificate was not used", False),
        ({"Material": "TM-25"}, {"material": "TM-26"}, "certificate was not used", False),
        ({"Lot": "B25"}, {"material": "TM-25 lot A24"}, "certificate was not used", False),
        ({}, {"bias_route": "recovery"}, "the route recovery needs spikes", False),
        ({}, {"parameter": "Copper"}, "the export's Lead is 'Lead'", True),
        ({}, {"data_to": "2026-04-01"}, "3 results of Lead after that", True),
    ],
)
def test_what_contradicts_the_export_is_named(tmp_path, crm, cells, words, has_u):
    year = year_of(tmp_path, lead(**crm), [WHOLE | cells])
    assert [words in remark and "methods.csv, row 2" in remark for remark in year.remarks] == [True]
    assert bool(outcome_of(year).expanded) == has_u


def test_each_lot_takes_only_its_own_certificate(tmp_path):
    export = lead(Material="TM-25", Lot="6") + rows([each + 1 for each in ON_CRM], "CRM", Material="TM-25", Lot="7")
    assert "data_from" not in outcome_of(year_of(tmp_path, export)).needs
    unclear = year_of(tmp_path, export, [WHOLE | {"material": "TM-25"}])
    assert outcome_of(unclear).expanded is None and "Give each lot a row" in unclear.remarks[0]
    second = {"determinand": "Lead", "material": "tm25 lot 7", "certified": 10.7, "half_width": 0.4}
    year = year_of(tmp_path, export, [second, WHOLE | {"material": "TM-25", "lot": 6, "bias_route": "one CRM"}])
    assert [(row["name"], row["certified"]) for row in data_of(year)["M"]["materials"]] == [
        *(("TM-25, 6", 9.8), ("TM-25, 7", 10.7))
    ]
    assert (data_of(year)["method"]["bias_route"], outcome_of(year).compliance) == ("several_crms", "met")


def test_the_control_is_the_crm_only_when_that_is_shown(tmp_path):
    unshown = year_of(tmp_path, rows(CONTROLS), [WHOLE])
    assert outcome_of(unshown).expanded is None and "put 'control'" in unshown.remarks[0]
    for export, material in ((rows(CONTROLS), "Control"), (rows(CONTROLS, Material="TM-25"), "TM-25")):
        year = year_of(tmp_path, export, [WHOLE | {"material": material}])
        assert data_of(year)["D1"] == {"source": "L"} and outcome_of(year).compliance == "met"


def test_a_row_can_be_for_one_of_several_controls(tmp_path):
    export = rows(CONTROLS, Material="High") + rows([each / 10 for each in CONTROLS], Material="Low")
    year = year_of(tmp_path, export, [{"determinand": "Lead", "control": "low", "basis": "absolute"}])
    assert [each.workbook.data["method"]["basis"] for each in year.planned] == ["relative", "absolute"]
    assert [(row.cells.get("control"), row.cells.get("basis")) for row in sheet_rows(year.drafts)] == [
        *((None, None), ("High", "relative"), ("Low", "absolute"))
    ]


def test_the_organisers_figures_fill_only_the_rounds_that_lack_them(tmp_path):
    export = rows(CONTROLS) + rows(ON_CRM, "PT", Assigned_value=9.7)
    export[-1]["sR %"] = 9
    table = [{"determinand": "Lead", "pt_sr_pct": 5, "participants": 30, "consensus": "robust"}]
    year = year_of(tmp_path, export, table)
    assert [row["sr_pct"] for row in data_of(year)["G"]["rounds"]] == [5, 5, 5, 5, 5, 9]
    assert outcome_of(year).expanded and "sr_pct" not in year.export.estimates[0].workbook.data["G"]["rounds"][0]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_the_written_table_reads_back_to_the_same_workbooks_and_text_stays_text(tmp_path, suffix):
    export = lead(Material="TM-25", Lot="007") + rows(CONTROLS, name="=1+1")
    given = [WHOLE | {"calculation": "=SUM(A1)", "applies_from": "2026-12-01", "representative": "yes"}]
    year = year_of(tmp_path, export, given)
    (path := tmp_path / f"written{suffix}").write_bytes(methods_bytes(sheet_rows(year.drafts), TEMPLATE, suffix))
    again = year_of(tmp_path, export, path)
    assert [each.workbook.data for each in again.planned] == [each.workbook.data for each in year.planned]
    assert again.remarks == () and data_of(again)["method"]["calculation"] == "=SUM(A1)"
    if suffix == ".csv":
        assert "\n'=1+1," in path.read_text(encoding="utf-8")


def test_the_written_workbook_has_drop_downs_and_marks_the_gaps(tmp_path):
    year = year_of(tmp_path, lead("=Lead"), [{"determinand": "*", "units": "µg/l"}])
    sheet = openpyxl.load_workbook(io.BytesIO(methods_bytes(sheet_rows(year.drafts), TEMPLATE)))["methods"]
    cells = {heading.value: cell for heading, cell in zip(*sheet.iter_rows(max_row=2), strict=True)}
    assert (cells["determinand"].value, cells["determinand"].data_type) == ("=Lead", "s")
    assert cells["still_needed"].value.startswith("certified, half_width, stage")
    marked = {str(each.sqref).partition(":")[0] for each in sheet.conditional_formatting}
    assert marked == {cells[key].coordinate for key in cells["still_needed"].value.split(", ")}
    [stages] = [each for each in sheet.data_validations.dataValidation if cells["stage"].coordinate in each]
    assert stages.type == "list" and "established" in stages.formula1
