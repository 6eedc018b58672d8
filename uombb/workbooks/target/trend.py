"""Block H: a target from the smallest difference that must be detected."""

from uombb.model.definition import Block, Input
from uombb.workbooks.target.common import basis_of, both_forms, either, outcome, paper, twice, typed

_SOURCE = paper("3.3", "11, 12")

TREND = Block(
    "trend",
    "A trend or difference to detect",
    (_SOURCE,),
    (
        *either(
            "difference",
            "Smallest difference",
            "ρ",
            "Between two results. Where results are themselves percentages, a difference in points is absolute.",
        ),
        Input(
            "k",
            "Coverage factor of a difference",
            symbol="k_d",
            above=0,
            default="3",
            prompt="Blank means 3, for 99 % confidence. With few degrees of freedom, type Student's t.",
        ),
        basis_of("difference"),
        *outcome(f"{typed('difference')}/([k]*SQRT(2))", _SOURCE, both_forms("difference"), twice("difference")),
    ),
    letter="H",
    guide="For a study with no limit to comply with, in which two results must be told apart.",
    note="u_tg = ρ ÷ (k_d × √2), which is ρ ÷ 4.24 where k_d is 3.",
)
