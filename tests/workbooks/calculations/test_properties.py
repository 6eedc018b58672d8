"""Over every route and basis, the workbook and the reference agree and no cell shows an error value."""

import pytest

from tests.support.spoiling import spoilt
from tests.support.workbooks import Filling, faults_in_libreoffice
from tests.workbooks.calculations.fillings import ROUTES, random_inputs
from tests.workbooks.calculations.short import ShortFilling
from uombb.catalogue.kinds import template_for

SPOILERS = [None, None, 0.0, -1.0, 1.0, 2.5, "<0.05", "30", " ", "*"]


def filling(seed, hostile):
    template = template_for("calculations", "276" if seed % 7 == 0 else "282")
    sound = Filling(template, random_inputs(template, seed))
    return spoilt(sound, seed, [3, 12, 60], SPOILERS) if hostile else sound


@pytest.mark.parametrize("seed", range(len(ROUTES)))
def test_engine_and_reference_agree(seed):
    for hostile in (False, True):
        case = filling(seed, hostile)
        assert ShortFilling(case.template, case.inputs).faults() == []


@pytest.mark.slow
def test_they_agree_on_the_spare_blocks_and_the_empty_rows_too():
    for seed in (1, 2):
        assert filling(seed, hostile=seed % 2 == 1).faults() == []


def test_most_sound_fillings_reach_a_result():
    reached = [filling(seed, False).reference["answer.U"] is not None for seed in range(len(ROUTES))]
    assert sum(reached) > len(ROUTES) / 2


@pytest.mark.slow
@pytest.mark.libreoffice
def test_libreoffice_and_reference_agree(tmp_path):
    cases = [filling(seed, hostile=seed % 2 == 1) for seed in range(0, len(ROUTES), 3)]
    assert faults_in_libreoffice(cases, tmp_path) == []
