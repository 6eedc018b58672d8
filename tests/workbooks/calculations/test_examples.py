"""The worked examples, from the reference, the engine and LibreOffice."""

import pytest

import uombb
from tests.support.paths import ROOT
from tests.support.workbooks import Filling
from uombb.catalogue.kinds import examples_of
from uombb.common import libreoffice
from uombb.xlsx.read.workbook import read_workbook

EXAMPLES = examples_of("calculations")
each_example = pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)


def shown(filling, values, names):
    results = filling.template.layout.headline.results
    return {name: filling.template.read(results[name], values) for name in names}


@each_example
def test_reference_gives_the_expected_results(example):
    results = uombb.calculate(example.data)
    assert {name: results[name] for name in example.expected} == pytest.approx(example.expected, abs=1e-9)


@pytest.mark.slow
@each_example
def test_engine_gives_the_expected_results(example):
    filling = Filling.of(example.data)
    assert shown(filling, filling.values, example.expected) == pytest.approx(example.expected, abs=1e-9)


@pytest.mark.parametrize("name", ["lead-invented", "ph-invented", "pesticide-invented"])
def test_the_drinking_water_examples_comply_and_say_that_they_are_invented(name):
    example = next(example for example in EXAMPLES if example.name == name)
    reference = Filling.of(example.data).reference
    assert (reference["answer.compliance"], reference["answer.to_review"]) == ("met", 0)
    assert example.source.startswith("Invented") and "Invented" in example.data["method"]["laboratory"]


@each_example
def test_results_are_within_the_last_printed_digit(example):
    results = uombb.calculate(example.data)
    for name, printed in example.printed.items():
        last_digit = 10.0 ** -len(str(printed).partition(".")[2])
        assert results[name] == pytest.approx(printed, abs=last_digit)


@pytest.mark.slow
@pytest.mark.libreoffice
def test_libreoffice_gives_the_expected_results(tmp_path):
    """The published examples, which between them take every route of the invented ones."""
    published = [example for example in EXAMPLES if example.printed]
    golden = [ROOT / "golden_workbooks" / f"{example.name}.xlsx" for example in published]
    for example, path in zip(published, libreoffice.recalculate(golden, tmp_path), strict=True):
        filling = Filling.of(example.data)
        values = {name: sheet.grid.values for name, sheet in read_workbook(path).sheets.items()}
        assert shown(filling, values, example.expected) == pytest.approx(example.expected, abs=1e-9)
        assert filling.faults(values) == []


def test_iso_b3_without_its_correction_for_recovery():
    data = next(example.data for example in EXAMPLES if example.name == "iso-b3")
    filling = Filling.of({**data, "E": {"corrected_for_recovery": False}})
    assert filling["result.u_b"] == pytest.approx(12.035, abs=5e-4)
    assert filling["answer.U"] == pytest.approx(29.254, abs=5e-4)


def test_the_reference_takes_more_results_than_a_workbook_holds():
    method = {"basis": "absolute", "precision_route": "matrix_control", "bias_route": "none"}
    results = uombb.calculate({"kind": "calculations", "method": method, "A": {"results": [1, 3] * 2500}})
    assert results["u_rw"] == pytest.approx((5000 / 4999) ** 0.5)
