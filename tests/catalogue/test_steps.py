"""Which declaration of a Step speaks for a field."""

import pytest

from uombb.catalogue.steps import Step

STEP = Step(
    "calculations",
    9,
    "Invented.",
    corrected={"K N.loq": "Wrong."},
    verdicts={"checks": "Too lenient."},
    reworded={"*.status checks.entries *:reading": "Plainer."},
)


@pytest.mark.parametrize(
    ("key", "grade"),
    [
        ("K.u_v", "corrected"),
        ("K.status", "reworded"),
        ("N.loq", "corrected"),
        ("N.loq_df", None),
        ("KK.u_v", None),
        ("checks.target", "verdicts"),
        ("checks.entries", "reworded"),
        ("method.k:reading", "reworded"),
    ],
)
def test_the_longest_pattern_that_fits_decides(key, grade):
    declaration = STEP.declaration_of(key)
    assert (declaration and declaration.grade) == grade
