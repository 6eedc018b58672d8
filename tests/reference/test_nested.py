"""The nested approach without a workbook."""

import pytest

from uombb import UombbError
from uombb.catalogue.kinds import examples_of
from uombb.reference import nested


def test_the_copper_example():
    data = next(example.data for example in examples_of("nested") if example.name == "nested-copper")
    estimate = nested.routine(
        *([row["deviation_pct"] for row in data[name]["results"]] for name in ("ICS", "ICV", "LCS", "MIS"))
    )
    assert (estimate.expanded_pct, estimate.bias_pct) == pytest.approx((23.326, 5.057), abs=5e-4)
    corrected = estimate.interval(10, corrected=True)
    assert (corrected.low, corrected.centre, corrected.high) == pytest.approx((7.3, 9.5, 11.7), abs=0.05)


@pytest.mark.parametrize(
    "call",
    [
        lambda: nested.deviation(1, 0),
        lambda: nested.relative_difference(1, -1),
        lambda: nested.spread([1]),
        lambda: nested.recoveries({"ICS": -100}),
        lambda: nested.routine([1, 2], [1, 2], [1, 2], []),
        lambda: nested.routine([1, 2], [1, 2], [1, 2], [1, 2], confidence=100),
        lambda: nested.standard_uncertainty(1, "square"),
    ],
)
def test_impossible_input_is_refused(call):
    with pytest.raises(UombbError):
        call()
