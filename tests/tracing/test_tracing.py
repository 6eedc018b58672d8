"""Tracing workbooks, as a laboratory might type them, to an export."""

import hashlib
from math import hypot
from statistics import fmean, stdev

import pytest

from scripts.benchmark_year import in_memory
from tests.year.made import CONTROLS, ON_CRM, day, lead, rows, write_csv
from uombb.catalogue.kinds import template_for
from uombb.catalogue.templates import template_of
from uombb.tracing.export import read_export
from uombb.tracing.workbook import traced
from uombb.verification.codes import explain
from uombb.verification.findings import Verification

LAYOUT = template_for("calculations").layout


def dated(results):
    return [{"date": day(number), "result": each} for number, each in enumerate(results)]


def cell(key, place=0):
    placed = LAYOUT.inputs[key]
    return placed.sheet, placed.address._replace(row=placed.row + place).cell


@pytest.fixture
def trace(tmp_path):
    """Returns the verification of a workbook for lead with these blocks, and its findings' codes and cells."""

    def run(export=None, method=None, profile=None, strict=False, **blocks):
        routes = {"basis": "relative", "precision_route": "matrix_control", "bias_route": "one_crm"}
        data = {
            "kind": "calculations",
            "method": {"determinand": "Pb", "parameter": "Lead", **routes, **(method or {})},
        }
        blocks = {"D1": {"results": ON_CRM}, "M": {"materials": [{"certified": 9.8, "half_width": 0.3}]}, **blocks}
        source = read_export(write_csv(tmp_path / "qc.csv", export or lead()), profile=profile, capped=False)
        found = traced(in_memory(data | blocks), source, strict=strict)
        return found, [(each.code, (each.sheet, each.cell)) for each in found.findings if each.severity != "note"]

    return run


def changed(results, place, value):
    return [*results[:place], value, *results[place + 1 :]]


@pytest.mark.parametrize(
    "block",
    [
        {"results": dated(CONTROLS)},
        {"results": CONTROLS},
        {"results": sorted(CONTROLS)},
        {"results": dated(CONTROLS)[::-1]},
        {"results": [round(each, 1) for each in CONTROLS]},
        {"results": [float(f"{each:.3g}") for each in CONTROLS]},
        {"results": [each + 0.003 for each in CONTROLS]},
        {"results": dated([each / 1000 for each in CONTROLS]), "units": "mg/L"},
        {"results": changed(dated(CONTROLS), 2, {"date": day(2), "result": 10.31, "excluded": "spilt"})},
    ],
)
def test_honest_typing_raises_no_alarm(trace, tmp_path, block):
    found, alarms = trace(A=block)
    assert (alarms, found.trace.entries, found.trace.traced, found.status) == ([], 18, 18, "pass")
    assert found.trace.exports[0][1] == hashlib.sha256((tmp_path / "qc.csv").read_bytes()).hexdigest()


@pytest.mark.parametrize("shape", [dated, list])
@pytest.mark.parametrize(("place", "value"), [(0, 10.13), (2, 10.0), (2, 10.09), (11, 9.87), (5, 97.8)])
def test_an_altered_result_is_an_error_at_its_cell(trace, shape, place, value):
    found, alarms = trace(A={"results": shape(changed(CONTROLS, place, value))})
    assert alarms == [("T001", cell("A.results.result", place))] and found.status == "fail"
    assert f"row {place + 2} of" in found.findings[0].message and found.findings[0].expected == str(CONTROLS[place])
    assert found.findings[0].effect.correct == pytest.approx(trace(A={"results": CONTROLS})[0].results["U"])


def test_an_altered_date_or_batch_is_an_error(trace):
    export = [row | {"Batch": f"B{number}"} for number, row in enumerate(lead())]
    entries = [row | {"batch": f"b{number}"} for number, row in enumerate(dated(CONTROLS))]
    entries[3]["date"], entries[5]["batch"] = "2026-02-25", "B99"
    assert trace(export, A={"results": entries})[1] == [
        *(("T001", cell("A.results.date", 3)), ("T001", cell("A.results.batch", 5)))
    ]
    assert trace(export, A={"results": [row | {"batch": row["date"]} for row in dated(CONTROLS)]})[1] == []


@pytest.mark.parametrize(
    "extra", [10.05, 10.26, {"date": day(11), "result": 10.26}, {"date": "2026-09-01", "result": 10.0}, 9.81]
)
def test_an_invented_or_repeated_result_has_no_row(trace, extra):
    entries = dated(CONTROLS) if isinstance(extra, dict) else CONTROLS
    assert trace(A={"results": [*entries, extra]})[1] == [("T002", cell("A.results.result", 12))]


@pytest.mark.parametrize("shape", [dated, list])
@pytest.mark.parametrize("place", [0, 4, 11])
def test_a_row_left_out_is_a_warning_with_u_and_the_verdict(trace, shape, place):
    results = changed(CONTROLS, place, 14.9)
    export, typed = rows(results) + rows(ON_CRM, "CRM"), shape(results)
    del typed[place]
    found, alarms = trace(export, A={"results": typed})
    [warning] = found.findings
    assert ([code for code, _ in alarms], found.status, found.trace.left_out) == (["T003"], "pass", 1)
    assert warning.effect.correct == pytest.approx(
        2 * hypot(100 * stdev(results) / fmean(results), found.results["u_b"])
    )
    assert f"row {place + 2} of" in warning.message and "would be not met in place of incomplete" in warning.message
    assert trace(export, A={"results": typed}, strict=True)[0].status == "fail"


def test_other_periods_lots_and_rejected_rows_are_not_left_out(trace):
    export = rows(CONTROLS[::-1], year=2025, Lot="A") + rows(CONTROLS, Lot="A") + rows(ON_CRM, "CRM")
    export += rows([50.2, 49.8, 50.9], Lot="B") + rows(["<0.5"], Lot="A") + rows([13], Lot="A", Excluded="spilt")
    assert trace(export, A={"results": dated(CONTROLS)})[1] == []
    assert trace(A={"results": dated(CONTROLS[:7])})[1] == []
    declared = trace(A={"results": dated(CONTROLS[:7])}, method={"data_to": "2026-12-31"})
    assert declared[0].trace.left_out == 5
    of_a_validation = {"data_from": "2025-01-01", "data_to": "2025-03-01"}
    assert trace(A={"results": dated(CONTROLS[:11])}, method=of_a_validation)[0].trace.left_out == 1
    assert trace(A={"results": dated(CONTROLS[:11])}, profile={"until": day(10)})[1] == []


def test_the_last_of_a_sparse_series_cannot_be_dropped_unseen(trace):
    quarterly = [row | {"Date": day(13 * number)} for number, row in enumerate(rows(ON_CRM[:4], "CRM"))]
    typed = [{"date": row["Date"], "result": row["Result"]} for row in quarterly]
    assert [code for code, _ in trace(quarterly, D1={"results": typed[:3]})[1]] == ["T003"]


def test_the_days_of_a_validation_do_not_end_another_series(trace):
    method, shortened = {"data_from": day(0), "data_to": day(10)}, {"results": dated(CONTROLS[:11])}
    assert trace(A=shortened, method=method)[0].trace.left_out == 0
    assert trace(A=shortened, method=method, N={"batches": [[10.1, 9.9], [10.2, 10.0]]})[0].trace.left_out == 1


def test_lots_that_were_pooled_are_traced_to_both(trace):
    export = [row | {"Lot": "AB"[number > 6]} for number, row in enumerate(rows(CONTROLS))] + rows(ON_CRM, "CRM")
    assert trace(export, A={"results": CONTROLS})[1] == []


def test_using_what_the_export_rejects_or_rounding_too_far_is_a_warning(trace):
    export = lead()
    export[3]["Excluded"] = "wrong vial"
    assert trace(export, A={"results": dated(CONTROLS)})[1] == [("T005", cell("A.results.result", 3))]
    assert [code for code, _ in trace(A={"results": dated([10] * 12)})[1]] == ["T006"]


def test_a_summary_is_held_against_its_series(trace):
    whole = {"n": 12, "mean": round(fmean(CONTROLS), 2), "sd": round(stdev(CONTROLS), 2)}
    assert trace(A=whole)[1] == []
    assert trace(A=whole | {"sd": 0.15})[1] == [("T001", cell("A.sd"))]
    assert ("T001", cell("A.n")) in trace(A=whole | {"n": 60})[1]
    shorter = {"n": 11, "mean": round(fmean(CONTROLS[:11]), 3), "sd": round(stdev(CONTROLS[:11]), 3)}
    assert [code for code, _ in trace(A=shorter)[1]] == ["T003"]


def test_the_means_and_certificates_of_several_crms_are_traced(trace):
    high = [each * 2 for each in ON_CRM]
    export = lead(Material="Low", Certified_value=9.8) + rows(high, "CRM", Material="High", Certified_value=19.5)

    def alarms(mean, certified):
        means = [{"mean": mean, "n": 6}, {"mean": fmean(ON_CRM), "n": 6}]
        materials = [{"certified": certified, "half_width": 0.5}, {"certified": 9.8, "half_width": 0.3}]
        return trace(export, D1={}, D2={"materials": means}, M={"materials": materials})[1]

    assert alarms(19.33, 19.5) == []
    assert alarms(19.45, 19.5) == [("T001", cell("D2.materials.mean"))]
    assert alarms(19.33, 19.3) == [("T001", cell("M.materials.certified"))]


def test_duplicates_and_spikes_may_be_typed_in_another_form(trace):
    export = lead() + rows([5.1, 7.3], "Duplicate", Duplicate_result=6.2)
    export += rows([10.6, 11.3], "Spike", Unspiked_result=1.1, Spike_added=10)
    recoveries = {"experiments": [{"recovery_pct": 95}, {"recovery_pct": 102}]}
    assert trace(export, C={"replicates": [[6.2, 5.1], [7.3, 6.2]]}, F=recoveries)[1] == []
    recoveries["experiments"][0]["recovery_pct"] = 99
    assert trace(export, C={"replicates": [[5.1, 6.2], [7.3, 7.2]]}, F=recoveries)[1] == [
        *(("T001", cell("C.replicates.x2", 1)), ("T001", cell("F.experiments.recovery_pct")))
    ]


def test_what_an_export_need_not_hold_is_a_note_and_is_not_counted_as_traced(trace):
    rounds = [{"date": "2025-03-01", "assigned": 10, "result": 9.9}]
    found, alarms = trace(A={"results": CONTROLS}, G={"rounds": rounds}, N={"batches": [[10, 10.2]]})
    assert (alarms, found.trace.traced, found.trace.unchecked) == ([], 18, 2)
    found, alarms = trace(rows(CONTROLS), A={"results": CONTROLS})
    assert ([code for code, _ in alarms], found.trace.unchecked) == (["T004"], 6)


def test_only_rounds_from_before_the_export_may_have_no_row(trace):
    export = lead() + rows([7.1, 7.3], "PT", Assigned_value=7)
    own, other = [row | {"assigned": 7} for row in dated([7.1, 7.3])], {"assigned": 5, "result": 5.2}
    assert trace(export, G={"rounds": [other, *own]})[1] == []
    assert [code for code, _ in trace(export, G={"rounds": [*own, other]})[1]] == ["T002"]
    assert [code for code, _ in trace(export, G={"rounds": [other | {"date": day(5)}, *own]})[1]] == ["T002"]


def test_a_workbook_of_the_first_layout_is_traced_at_its_own_cells(tmp_path):
    first = template_of("calculations", 1, template_for("calculations").revision)
    inputs = {"method.determinand": "Lead", "A.results.result": changed(CONTROLS, 4, 10.4)}
    verification = Verification("", None, (), stamp=first.stamp, inputs=inputs, standard=first.revision)
    [error] = traced(verification, read_export(write_csv(tmp_path / "qc.csv", rows(CONTROLS)))).findings
    placed = first.layout.inputs["A.results.result"]
    assert (error.sheet, error.cell) == (placed.sheet, placed.address._replace(row=placed.row + 4).cell)


def test_a_series_that_was_not_entered_is_a_note(trace):
    found, alarms = trace(lead() + rows([7.1], "PT", Assigned_value=10), A={"results": CONTROLS})
    assert (alarms, [each.code for each in found.findings]) == ([], ["T007"])


def test_it_says_so_where_nothing_could_be_traced(trace):
    found, alarms = trace(lead("Copper"), A={"results": CONTROLS})
    assert alarms == [("T004", cell("method.determinand"))] and 'The nearest is "Copper"' in found.findings[0].message
    assert found.trace.sentence.startswith("None of its 18 entries could be traced")
    assert trace(lead("Method 12"), A={"results": CONTROLS})[0].trace.traced == 18
    assert trace(lead("Copper"), profile={"rename": {"Copper": "Lead"}}, A={"results": CONTROLS})[1] == []


def test_units_that_do_not_convert_are_named(trace):
    found, _ = trace(method={"units": "µmol/l"}, A={"results": CONTROLS})
    [finding] = [each for each in found.findings if each.code == explain("units-not-converted").code]
    assert "µmol/l" in finding.message
