"""Block A: a target that legislation or a specification states."""

from uombb.model.definition import YES_NO, Block, Input
from uombb.model.phrases import quoted
from uombb.workbooks.target.common import basis_of, both_forms, either, outcome, paper, twice, typed

_SOURCE = paper("3.1.1")

DEFINED = Block(
    "defined",
    "A target that is already defined",
    (_SOURCE,),
    (
        *either("target", "Stated target", "U", "The greatest expanded uncertainty allowed, at 95 % confidence."),
        Input(
            "regulatory",
            "It is set by law",
            "choice",
            options=YES_NO,
            default=quoted("yes"),
            prompt="Blank means yes. Choose no for a target from a contract or a specification.",
        ),
        basis_of("target"),
        *outcome(f"{typed('target')}/2", _SOURCE, both_forms("target"), twice("target")),
    ),
    letter="A",
    guide="A target set by law is used whichever route is chosen, and an estimate gets no allowance against it.",
    note="u_tg = U ÷ 2.",
)
