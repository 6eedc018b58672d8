"""The workbook, its reference and the calculations workbook agree, and no cell shows an error value."""

import pytest

from tests.support.workbooks import Filling, faults_in_libreoffice
from tests.workbooks.calculations.fillings import ROUTES, random_inputs
from tests.workbooks.determinands.rows import random_filling
from uombb.catalogue.kinds import template_for
from uombb.generation.expected_values import agree
from uombb.register.opening import row_from
from uombb.register.table import ROWS, Register


@pytest.mark.parametrize(
    ("seed", "count", "hostile"), [(0, 500, False), (1, 150, False), *((seed, 200, True) for seed in range(4))]
)
def test_engine_and_reference_agree(seed, count, hostile):
    case = random_filling(seed, count, hostile)
    assert case.faults() == []
    assert sum(u is not None for u in case.reference[ROWS + "U"]) > count / 3


@pytest.mark.libreoffice
def test_libreoffice_and_reference_agree(tmp_path):
    cases = [random_filling(4, 250, hostile=True), random_filling(5, 100, hostile=False)]
    assert faults_in_libreoffice(cases, tmp_path) == []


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


@pytest.mark.parametrize(("revision", "count"), [("282", 2 * len(ROUTES)), ("276", len(ROUTES))])
def test_a_row_gives_what_its_calculations_workbook_gives(revision, count):
    template = template_for("calculations", revision)
    sources = [Filling(template, random_inputs(template, seed)) for seed in range(count)]
    rows = [
        {**row_from(source.inputs, source.reference), "determinand": f"Invented {place}"}
        for place, source in enumerate(sources)
    ]
    register = Register.from_rows(template.revision, rows, {})
    table = Filling(register.issued, register.inputs)
    shown = {
        key: table.template.read(ROWS + key, table.values) + [None] * count for key in SAME | SAME_ONCE_THERE_IS_A_U
    }
    for place, source in enumerate(sources):
        pairs = SAME | (SAME_ONCE_THERE_IS_A_U if source.reference["answer.U"] is not None else {})
        for column, key in pairs.items():
            assert agree(shown[column][place], source.reference[key], floor=1e-15), (place, column)
    assert {"met", "not met", "incomplete"} <= set(shown["u_verdict"]) & set(shown["loq_verdict"])
