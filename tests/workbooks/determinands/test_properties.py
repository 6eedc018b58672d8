"""The workbook, its reference and the calculations workbook agree, and no cell shows an error value.

LibreOffice is tried on such rows in tests/register/test_commands.py, which has it open already.
"""

import pytest

from tests.support.workbooks import Filling
from tests.workbooks.calculations.fillings import ROUTES, random_inputs
from tests.workbooks.determinands.rows import LEAD, faults, filled, random_filling
from uombb.catalogue.kinds import template_for
from uombb.common.cells import CellError
from uombb.generation.expected_values import agree
from uombb.register.opening import row_from
from uombb.register.table import ROWS, Register


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "count", "hostile"), [(0, 60, False), (1, 50, True), (2, 50, True), (3, 15, True)])
def test_engine_and_reference_agree(seed, count, hostile):
    case = random_filling(seed, count, hostile)
    assert faults(case, case.values) == []
    assert sum(u is not None for u in case.reference[ROWS + "U"]) > count / 3


@pytest.mark.slow
def test_an_error_value_in_any_column_spoils_its_own_row_and_no_other():
    sound = filled(LEAD | {"source_verdict": "met"})
    keys = [key for key in sound.template.layout.inputs if key.startswith(ROWS)]
    inputs = {key: (sound.inputs.get(key) or [None]) * (len(keys) + 1) for key in keys}
    for place, key in enumerate(keys, 1):
        inputs[key][place] = CellError("#REF!")
    case = Filling(sound.template, inputs)
    assert faults(case, case.values) == []
    assert case[ROWS + "verdict"] == ["met", *["incomplete"] * len(keys)]
    assert set(case[ROWS + "needs"][1:]) == {"An entry is an error value"}
    assert case["summary.compliance"] == "incomplete"


SAME = {
    "U": "answer.U",
    "u_verdict": "checks.target",
    "target_used": "regulation.target",
    "level_used": "regulation.level",
    "greatest_loq": "regulation.greatest_loq",
}
SAME_ONCE_THERE_IS_A_U = {
    **{key: f"result.{key}" for key in ("u_rw", "u_b", "u_c", "confidence", "low_u")},
    "loq_verdict": "checks.loq",
}


@pytest.mark.slow
@pytest.mark.parametrize(("revision", "count"), [("282", 2 * len(ROUTES)), ("276", len(ROUTES))])
def test_a_row_gives_what_its_calculations_workbook_gives(revision, count):
    template = template_for("calculations", revision)
    sources = [Filling(template, random_inputs(template, seed)) for seed in range(count)]
    rows = [
        {**row_from(source.inputs, source.reference), "determinand": f"Invented {place}"}
        for place, source in enumerate(sources)
    ]
    register = Register.from_rows(template.revision, rows, {})
    # The formulas are held to the reference above.
    shown = {key: register.values[ROWS + key] for key in (*SAME, *SAME_ONCE_THERE_IS_A_U, "verdict")}
    for place, source in enumerate(sources):
        pairs = SAME | (SAME_ONCE_THERE_IS_A_U if source.reference["answer.U"] is not None else {})
        if source.reference["result.divisor"] != source.reference["precision_summary.level"]:
            del pairs["u_verdict"]  # Only the workbook knows that its data lie below its level.
        for column, key in pairs.items():
            assert agree(shown[column][place], source.reference[key], floor=1e-15), (place, column)
        assert shown["verdict"][place] != "met" or source.reference["answer.compliance"] == "met"
    assert {"met", "not met", "incomplete"} <= set(shown["u_verdict"]) & set(shown["loq_verdict"])
