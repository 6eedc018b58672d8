"""The mean and the standard deviation against the certified values of NIST's Statistical Reference Datasets."""

import pytest
from pytest import approx

from tests.workbooks.calculations.short import ShortFilling
from uombb import UombbError
from uombb.reference import anova, bias_from_differences, bias_from_one_material, pooled_sd, summarise

# Transmittances of a filter (Mavrodineanu), and the speed of light in thousands of km/s (Michelson, 1879).
MAVRO = """
2.0018 2.0017 2.0018 2.0019 2.0018 2.0017 2.0015 2.0014 2.0015 2.0015 2.0017 2.0018 2.0018 2.0019 2.0019 2.0021
2.002 2.0016 2.0014 2.0013 2.0013 2.0015 2.0015 2.0016 2.0015 2.0014 2.0013 2.0014 2.0015 2.0014 2.0015 2.0016
2.0015 2.0016 2.0019 2.002 2.002 2.0021 2.0022 2.0023 2.0024 2.0025 2.0027 2.0026 2.0026 2.0026 2.0027 2.0026 2.0025
2.0024
"""
MICHELSON = """
299.85 299.74 299.90 300.07 299.93 299.85 299.95 299.98 299.98 299.88 300.00 299.98 299.93 299.65 299.76 299.81
300.00 300.00 299.96 299.96 299.96 299.94 299.96 299.94 299.88 299.80 299.85 299.88 299.90 299.84 299.83 299.79
299.81 299.88 299.88 299.83 299.80 299.79 299.76 299.80 299.88 299.88 299.88 299.86 299.72 299.72 299.62 299.86
299.97 299.95 299.88 299.91 299.85 299.87 299.84 299.84 299.85 299.84 299.84 299.84 299.89 299.81 299.81 299.82
299.80 299.77 299.76 299.74 299.75 299.76 299.91 299.92 299.89 299.86 299.88 299.72 299.84 299.85 299.85 299.78
299.89 299.84 299.78 299.81 299.76 299.81 299.79 299.81 299.82 299.85 299.87 299.87 299.81 299.74 299.81 299.94
299.95 299.80 299.81 299.87
"""
CERTIFIED = {
    "Mavro": ([*map(float, MAVRO.split())], 2.00185600000000, 0.000429123454003053),
    "Michelso": ([*map(float, MICHELSON.split())], 299.852400000000, 0.0790105478190518),
    "NumAcc1": ([10000001, 10000003, 10000002], 10000002, 1),
    "NumAcc3": ([1000000.2, *[1000000.1, 1000000.3] * 500], 1000000.2, 0.1),
}


@pytest.mark.parametrize("name", CERTIFIED)
def test_the_reference_gives_the_certified_values(name):
    values, mean, sd = CERTIFIED[name]
    summary = summarise(values)
    assert summary.mean == approx(mean, rel=1e-14)
    assert summary.sd == approx(sd, rel=1e-9)


@pytest.mark.parametrize("name", ["Mavro", "Michelso", "NumAcc1"])
def test_the_workbook_gives_the_certified_values(name):
    values, mean, sd = CERTIFIED[name]
    filled = ShortFilling.of({"kind": "calculations", "A": {"results": values}})
    assert filled["A.average"] == approx(mean, rel=1e-14)
    assert filled["A.s"] == approx(sd, rel=1e-12)


def test_batches_that_differ_just_as_chance_would_have_them_add_nothing():
    # Within batches the mean square is 2. The means are 1 either side of 2 and at it, so between them it is 2 too.
    study = anova([[0, 2], [1, 3], [2, 4]])
    assert (study.s_b, study.s_t) == approx((0, 2**0.5))


@pytest.mark.parametrize(
    "call",
    [
        lambda: pooled_sd([]),
        lambda: pooled_sd([[1, 2], [3]]),
        lambda: bias_from_differences([], [1]),
        lambda: bias_from_differences([1], []),
        lambda: bias_from_one_material(summarise([1]), 1, 0.1, relative=False),
        lambda: bias_from_one_material(summarise([1, 2]), 0, 0.1, relative=True),
        lambda: bias_from_one_material(summarise([-1, 1]), 1, 0.1, relative=True),
    ],
)
def test_too_little_to_work_with_is_refused(call):
    with pytest.raises(UombbError):
        call()
