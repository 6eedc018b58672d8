"""The OSPAR equations without a workbook."""

import pytest

from uombb import UombbError
from uombb.reference import ospar


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.12, "0.120"), (1.005, "1.01"), (0.9996, "1.00"), (12345, "12300"), (2.564e-7, "0.000000256"), (0, "0")],
)
def test_three_figures(value, text):
    assert f"{ospar.three_figures(value):f}" == text


def test_merging():
    assert ospar.merge([1, 7]) == pytest.approx(5)
    assert ospar.merge([1, 7], [15, 1]) == pytest.approx(2)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ospar.v_from_control([5]),
        lambda: ospar.v_from_control([5, 6], 0),
        lambda: ospar.v_from_duplicates([(1, -1)]),
        lambda: ospar.v_from_references([(1, 0)]),
        lambda: ospar.d_from_references([]),
        lambda: ospar.merge([], []),
        lambda: ospar.merge([1, 2], [3]),
    ],
)
def test_impossible_input_is_refused(call):
    with pytest.raises(UombbError):
        call()
