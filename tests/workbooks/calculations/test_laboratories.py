"""Ordinary laboratories that keep the Blue Book are met, and are seldom asked to review anything."""

import pytest
from pytest import approx

from tests.support.workbooks import Filling
from tests.workbooks.calculations.laboratories import ROUTES, laboratory


@pytest.mark.slow
def test_compliant_laboratories_are_met_with_the_blue_books_u():
    count, reviewed = 10 * len(ROUTES), 0
    for seed in range(count):
        honest = laboratory(seed)
        judged = Filling.of(honest.document).reference
        assert judged["answer.compliance"] == "met", (seed, judged["checks.objections"])
        assert judged["answer.U"] == approx(honest.expanded, rel=1e-9), seed
        assert judged["answer.loq"] == (honest.loq and approx(honest.loq, rel=1e-9)), seed
        reviewed += judged["answer.to_review"] > 0
    assert reviewed <= 0.02 * count


@pytest.mark.slow
def test_their_workbooks_show_the_same():
    for seed in (0, 7):
        filled = Filling.of(laboratory(seed).document)
        assert (filled.faults(), filled["answer.compliance"]) == ([], "met")
