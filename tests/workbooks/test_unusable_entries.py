"""An entry that a data document refuses can still be pasted into a sheet. It is counted there, and is never "met"."""

from dataclasses import replace

import pytest

from tests.workbooks.calculations.test_checks import changed, listed
from tests.workbooks.nested.test_verdicts import filled as nested
from tests.workbooks.ospar.test_verdicts import filled as ospar
from tests.workbooks.target.fillings import filled as target

ROUND = {"assigned": 10, "result": 10, "sr_pct": 5, "participants": 2, "u_assigned": 0.1}
RISK = {"case": "maximum_measured", "limit": 10, "threshold": 12}
SOUND = {
    "calculations": lambda: changed(
        A={**listed(None), "source": "L"},
        L={"results": [9.7, 10.3] * 31},
        C={"ranges": [{"range_pct": 0, "n": 2}]},
        G={"rounds": [ROUND]},
        further={"components": [{"name": "Storage", "u": 1}]},
    ),
    "nested": lambda: nested(
        ICS={"reference": 10, "results": [{"result": 9.9}, {"result": 10.1}] * 10},
        budget={"items": [{"source": "Volume", "value": 50, "half_width": 0.5, "distribution": "triangular"}]},
    ),
    "ospar": ospar,
    "target": lambda: target(method={"level": 10}, risk=RISK, estimate={"expanded_pct": 10}),
}


@pytest.mark.parametrize(
    ("kind", "key", "entry"),
    [
        ("calculations", "L.results.result", ["<1", *[9.7, 10.3] * 31]),
        ("calculations", "C.ranges.range_pct", [-2.0]),
        ("calculations", "C.ranges.n", [2.5]),
        ("calculations", "G.rounds.participants", [1.0]),
        ("calculations", "further.components.u", [-1.0]),
        ("nested", "method.confidence", "most"),
        ("nested", "ICS.results.result", ["<1", *[9.9, 10.1] * 10]),
        ("nested", "budget.items.half_width", [None]),
        ("nested", "budget.items.value", [None]),
        ("ospar", "control.results.result", ["<0.1", 4.9, 5.1, 5.2]),
        ("ospar", "curve.up_to", "high"),
        ("target", "risk.confidence_pct", "most"),
    ],
)
def test_one_unusable_entry_is_one_to_correct(kind, key, entry):
    sound = SOUND[kind]()
    assert key in sound.template.layout.inputs
    assert (sound["checks.problems"], sound["answer.compliance"]) == (0, "met")
    spoilt = replace(sound, inputs=sound.inputs | {key: entry})
    assert (spoilt["checks.problems"], spoilt["answer.compliance"]) == (1, "incomplete")


@pytest.mark.parametrize(
    ("kind", "table"),
    [("calculations", "further.components."), ("nested", "budget.items."), ("ospar", "control.results.")],
)
def test_an_empty_row_above_the_entries_is_nothing_to_correct(kind, table):
    sound = SOUND[kind]()
    lowered = {key: [None, *column] for key, column in sound.inputs.items() if key.startswith(table)}
    assert lowered
    gapped = replace(sound, inputs=sound.inputs | lowered)
    assert (gapped["checks.problems"], gapped["answer.compliance"]) == (0, "met")
