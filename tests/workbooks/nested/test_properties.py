"""Whatever is entered, the workbook and the reference agree and no cell shows an error value."""

import random

import pytest

from tests.support.companions import ShortFilling, seeds
from tests.support.spoiling import spoilt

STANDARDS = ("ICS", "ICV", "LCS", "MIS")
SEEDS = seeds(6)
FLOOR = 1e-10


def document(seed):
    chance = random.Random(seed)
    level = chance.choice([1e-6, 0.02, 10, 1e6])

    def rows(make):
        cv = chance.choice([0, 0.001, 0.03, 0.03, 0.2])
        count = chance.choice([2, 3, 8, 20, 20, 25])
        made = [make(lambda: float(f"{level * chance.gauss(1, cv):.4g}")) for _ in range(count)]
        return [*made, {}, made[0] | {"excluded": "Spilt"}] if chance.random() < 0.3 else made

    def result(value):
        forms = [{"result": value()}, {"result": value(), "reference": level}, {"deviation_pct": value() / level}]
        return chance.choice(forms)

    def pair(value):
        return chance.choice([{"first": value(), "second": value()}, {"difference_pct": value() / level - 1}])

    def source(value):
        shape = chance.choice(["normal", "triangular", "rectangular", "u_shaped"])
        return {
            "value": level,
            "half_width": abs(value() - level),
            "distribution": shape,
            "sensitivity": chance.choice([None, 0, -2]),
        }

    data = {name: {"reference": level, "results": rows(result)} for name in STANDARDS}
    if native := level * chance.choice([0, 0.3, 0.4]):
        for row in (row for row in data["MIS"]["results"] if "result" in row):
            row.update(result=row["result"] + native, unspiked=native)
    optional = {
        "FDS": {"pairs": rows(pair)},
        "CLS": {"pairs": rows(pair)},
        "SFS": {"results": rows(lambda value: {"result": value()})},
        "budget": {"items": [row for row in rows(source) if "excluded" not in row]},
    }
    method = {
        "determinand": "Invented",
        "matrix": "Water",
        "technology": "ICP",
        "result": level,
        "confidence": chance.choice([None, 80, 90, 95, 99]),
    }
    return {"kind": "nested", "method": method, **data, **{k: v for k, v in optional.items() if chance.random() < 0.8}}


@pytest.mark.parametrize("seed", SEEDS)
def test_sound_input_gives_a_u_that_both_agree_on(seed):
    case = ShortFilling.of(document(seed), floor=FLOOR)
    assert case.faults() == []
    assert case.reference["answer.U"] is not None


@pytest.mark.parametrize("seed", SEEDS)
def test_spoilt_input_gives_no_error_value_and_no_u_from_a_missing_part(seed):
    case = spoilt(ShortFilling.of(document(seed), floor=FLOOR), seed)
    assert case.faults() == []
    if any(case.reference[f"{name}.problems"] or case.reference[f"{name}.count"] < 2 for name in STANDARDS):
        assert case.template.read("answer.U", case.values) is None
