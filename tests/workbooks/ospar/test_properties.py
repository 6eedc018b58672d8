"""Whatever is entered, the workbook and the reference agree and no cell shows an error value."""

import random
from dataclasses import replace

import pytest

from tests.support.companions import ShortFilling, seeds
from tests.support.spoiling import spoilt
from tests.support.workbooks import Filling, faults_in_libreoffice
from uombb.catalogue.kinds import examples_of

SEEDS = seeds(6)


def document(seed):
    chance = random.Random(seed)
    lod, cv = chance.choice([1e-6, 0.003, 0.1, 0.3, 7, 1e5]), chance.choice([0, 0.001, 0.05, 0.05, 0.2])

    def near(lods):
        return float(f"{lod * lods * chance.gauss(1, cv):.4g}")

    def maybe(value, odds=0.5):
        return value if chance.random() < odds else None

    def rows(*sizes, **columns):
        levels = [chance.choice(sizes) for _ in range(chance.choice([0, 1, 2, 6, 15]))]
        return [
            {**{key: near(each * sign) for key, sign in columns.items()}, "excluded": maybe("Spilt", 0.05)}
            for each in levels
        ]

    raised = [
        {"result": near(4), "raised_d": lod * 50, "reason": maybe("Co-elution")},
        {"result": near(9), "factor": 2},
    ]
    return {
        "kind": "ospar",
        "method": {
            "determinand": "Invented",
            "units": "µg/kg",
            "lod": lod,
            "weights": maybe("by_number"),
            "level": maybe(near(5)),
        },
        "control": {"certified": maybe(lod * 20), "results": rows(20, 20, 20, 3, result=1)},
        "low_control": {"certified": chance.choice([None, 0, lod]), "results": rows(-1, 0.5, 1, 2, result=1)},
        "duplicates": {"pairs": rows(-0.5, 1, 2, 3, 10, 500, first=1, second=1)},
        "crm": {"results": rows(1, 2, 3, 10, 500, result=1, certified=1)},
        "pt": {"results": [*rows(1, 3, 10, 500, result=1, reference=1), [near(40), lod * 40]]},
        "v": {"borrowed_pct": maybe(6, 0.2), "raised_pct": maybe(400, 0.2), "reason": maybe("As CB 153")},
        "d": {"borrowed": maybe(lod / 2, 0.2), "raised": maybe(lod * 9, 0.2), "reason": maybe("As CB 28")},
        "samples": {"results": [0, near(-1), near(1), near(1000), *(maybe(raised) or [])]},
        "curve": {"up_to": maybe(lod * 30)},
    }


def with_floor(case):
    """A difference of equal results is noise, of a size that goes with theirs or with 100 %."""
    return replace(case, floor=case.floor * max(1, case.reference["answer.d"] or 0))


@pytest.mark.parametrize("seed", SEEDS)
def test_sound_input_gives_a_u_that_both_agree_on(seed):
    case = with_floor(ShortFilling.of(document(seed)))
    assert case.faults() == []
    assert case.reference["answer.U"] > 0


@pytest.mark.parametrize("seed", SEEDS)
def test_spoilt_input_gives_no_error_value_and_no_u_from_a_missing_part(seed):
    case = with_floor(spoilt(ShortFilling.of(document(seed)), seed))
    assert case.faults() == []
    for name, borrowed in (("v", "v.borrowed_pct"), ("d", "d.borrowed")):
        if case.reference[f"{name}.faults"] and case.inputs.get(borrowed) is None:
            assert case.template.read("answer.U", case.values) is None
            assert case.template.read("samples.results.reported", case.values) == []


@pytest.mark.libreoffice
def test_libreoffice_agrees(tmp_path):
    cases = [Filling.of({"kind": "ospar"}), *(Filling.of(example.data) for example in examples_of("ospar"))]
    cases += [spoilt(Filling.of(document(1)), 1, [3, 12])]
    assert faults_in_libreoffice([*map(with_floor, cases)], tmp_path) == []
