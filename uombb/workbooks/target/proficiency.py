"""Block E: a target from the standard deviation by which a proficiency test is scored."""

from uombb.model.definition import Block
from uombb.workbooks.target.common import basis_of, both_forms, either, outcome, paper, twice, typed

_SOURCE = paper("3.2.1", "7")

PROFICIENCY = Block(
    "proficiency",
    "A proficiency test's standard deviation",
    (_SOURCE,),
    (
        *either("sd", "The scheme's SD", "σ", "What the scheme divides by to give a z-score."),
        basis_of("sd"),
        *outcome(typed("sd"), _SOURCE, both_forms("sd"), twice("sd")),
    ),
    letter="E",
    guide="Where σ is widely agreed, this is better than block C: choose it on the start sheet, and give that reason.",
    note="u_tg = σ.",
)
