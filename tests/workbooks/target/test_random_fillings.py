"""Whatever is typed, the engine and the reference agree, and no cell shows an error."""

import pytest

from tests.support.companions import seeds
from tests.support.workbooks import error_values
from tests.workbooks.target.fillings import ROUTES, sound, spoilt


@pytest.mark.slow
def test_sound_fillings_agree_and_reach_every_route_and_verdict():
    routes, verdicts, replicated = set(), set(), 0
    for seed in seeds(30):
        filling = sound(seed)
        assert filling.faults() == [], seed
        if filling.reference["answer.U"]:
            routes.add(filling.reference["choice.row"])
        verdicts.add(filling.reference["answer.compliance"])
        replicated += (filling.reference["replication.days_needed"] or 0) > 1
    assert (len(routes), verdicts) == (len(ROUTES), {"met", "not met", "incomplete"})
    assert replicated


@pytest.mark.slow
def test_spoilt_fillings_agree_and_say_why_there_is_no_target():
    for seed in seeds(30):
        filling = spoilt(seed)
        assert error_values(filling.values) == [], seed
        if filling["answer.U"] is None:
            assert filling.reference["answer.compliance"] == "incomplete", seed
            assert not filling["answer.next"].endswith(("Complete.", "verified.")), seed
        else:
            assert filling.reference["answer.U"] > 0, seed
