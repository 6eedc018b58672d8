"""Block I: a target carried over from another determinand, matrix or purpose."""

from uombb.model.definition import Block, Input
from uombb.workbooks.target.common import basis_of, both_forms, either, outcome, paper, twice, typed

_SOURCE = paper("3.4")

TRANSFER = Block(
    "transfer",
    "A target from another scope",
    (_SOURCE,),
    (
        *either("target", "The other target", "U", "Its expanded uncertainty, at 95 % confidence."),
        Input(
            "factor",
            "Multiplied by",
            above=0,
            default="1",
            prompt="Above 1 where this measurement matters less than the other. Blank means 1.",
        ),
        Input(
            "justification",
            "Justification",
            "text",
            prompt="Where the other target comes from, how the two are alike, and why this factor.",
            lines=4,
            needed='[transfer.basis]<>""',
        ),
        basis_of("target"),
        *outcome(f"[factor]*{typed('target')}/2", _SOURCE, both_forms("target"), twice("target")),
    ),
    letter="I",
    guide="For when no block above applies. Justify it, and do not start from a target that was itself transferred.",
    note="U_tg = factor × U.",
)
