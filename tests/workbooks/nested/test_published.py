"""Every worked figure of appendices C and D, from the reference, the engine and LibreOffice."""

import csv
import math
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.companions import ShortFilling
from tests.support.spoiling import spoilt
from tests.support.workbooks import ACCOUNTS, Filling, field_reader
from tests.workbooks.nested.test_properties import FLOOR, document
from uombb.catalogue.kinds import examples_of

EXAMPLES = {example.name: example for example in examples_of("nested")}
SERIES = ("ICS", "ICV", "LCS", "MIS")


def each_series(field, *printed):
    return [(f"{name}.{field}", figure) for name, figure in zip(SERIES, printed, strict=True) if figure]


def effects(prefix, *printed):
    names = ("IME", "SPE", "PME", "MIE", "SCE", "SLE")
    return [(f"components.{prefix}{name}", figure) for name, figure in zip(names, printed, strict=False)]


# What rounds to the printed figure.
AS_PRINTED = [
    *each_series("bias", "1.5", "1.1", "5.4", "4.7"),
    *each_series("recovery", "101.5", "101.1", "105.4", "104.7"),
    *each_series("s", None, "0.85", "7.2", "11.1"),
    *each_series("squares", None, "13.65", "979.73", "2360.42"),
    *each_series("variance", None, "0.72", "51.56", "124.23"),
    ("LCS.s", "7.18"),
    ("FDS.s", "0.0"),
    ("CLS.s", "0.0"),
    *[pair for pair in effects("", "0.8", None, "7.1", "8.5", "0.0", "0.0") if pair[1]],
    *effects("R_", "101", "100", "104", "99"),
    *effects("R_", "101.5", "99.7", "104.3", "99.3"),
    *effects("B_", "1", "0", "4", "-1"),
    *effects("B_", "1.5", "-0.3", "4.3", "-0.7"),
    ("routine.k", "2.093"),
    ("answer.U", "23.3"),
    ("answer.bias", "5.1"),
    ("interval.half_width", "2.3"),
    ("interval.low", "7.7"),
    ("interval.high", "12.3"),
    ("interval.corrected", "9.5"),
    ("interval.corrected_half_width", "2.2"),
    ("interval.corrected_low", "7.3"),
    ("interval.corrected_high", "11.7"),
]
# What does not, with what the printed data give. docs/nested.md explains each.
NOT_AS_PRINTED = [
    ("ICS.squares", "13.47", "13.092"),
    ("ICS.variance", "0.71", "0.689"),
    ("ICS.s", "0.84", "0.830"),
    ("components.IME", "0.84", "0.830"),
    ("components.SPE", "0.10", "0.171"),
    ("MIS.s", "11.14", "11.146"),
    ("routine.u", "11.13", "11.145"),
]
with Path(__file__).with_name("appendix_d.csv").open(encoding="utf-8", newline="") as _file:
    ROWS = list(csv.DictReader(_file))


def rounds_to(value, printed):
    return abs(value - float(printed)) <= 0.5000001 * 10.0 ** -len(printed.partition(".")[2])


@pytest.fixture(scope="module")
def fillings():
    return {name: Filling.of(example.data) for name, example in EXAMPLES.items()}


@pytest.fixture(scope="module", params=ACCOUNTS)
def shown(request, fillings, tmp_path_factory):
    cases = {name: replace(filling, floor=1e-11) for name, filling in fillings.items()}
    cases["spoilt"] = spoilt(Filling.of(document(1), floor=FLOOR), 1, [12])  # Each cell is compared, in the same run.
    read = field_reader(request.param, cases, tmp_path_factory.mktemp("nested"))
    return lambda key, name="nested-copper": read(name, key)


def test_figures_that_are_as_printed(shown):
    assert [(key, printed, shown(key)) for key, printed in AS_PRINTED if not rounds_to(shown(key), printed)] == []


@pytest.mark.parametrize(("key", "printed", "ours"), NOT_AS_PRINTED)
def test_figures_that_differ_from_the_print(shown, key, printed, ours):
    assert rounds_to(shown(key), ours)
    assert not rounds_to(shown(key), printed)


def test_the_sums_behind_the_means_are_not_the_printed_ones(shown):
    assert [20 * shown(f"{name}.bias") for name in SERIES] == pytest.approx([29.6, 22.7, 108.7, 94.0])


@pytest.mark.parametrize("name", SERIES[1:])
def test_each_row_of_appendix_d(shown, name):
    for field, column in (("residual", "less mean"), ("square", "squared")):
        pairs = zip(shown(f"{name}.results.{field}"), (row[f"{name} {column}"] for row in ROWS), strict=True)
        assert [pair for pair in pairs if not rounds_to(*pair)] == []


def test_the_ics_rows_differ_only_by_a_digit_that_is_not_printed(shown):
    residuals = shown("ICS.results.residual")
    assert residuals == pytest.approx([float(row["ICS less mean"]) for row in ROWS], abs=0.1)
    sizes = [math.sqrt(square) for square in shown("ICS.results.square")]
    assert sizes == pytest.approx([math.sqrt(float(row["ICS squared"])) for row in ROWS], abs=0.051)
    assert sum(float(row["ICS squared"]) for row in ROWS) == pytest.approx(13.47)


@pytest.mark.parametrize("name", EXAMPLES)
def test_expected_results(shown, fillings, name):
    keys, expected = fillings[name].template.layout.headline.results, EXAMPLES[name].expected
    assert {result: shown(keys[result], name) for result in expected} == pytest.approx(expected, rel=1e-10)


def test_the_divisors_of_appendix_b(shown):
    assert [round(1 / divisor, 2) for divisor in shown("budget.shapes.divisor")] == [0.33, 0.41, 0.58, 0.71]


@pytest.mark.parametrize(("confidence", "k"), [(80, "1.328"), (90, "1.729"), (95, "2.093"), (99, "2.861")])
def test_table_a1(confidence, k):
    filling = ShortFilling.of({**EXAMPLES["nested-copper"].data, "method": {"confidence": confidence}})
    assert rounds_to(filling["routine.k"], k)
