"""The live checks. One that lacks its data is incomplete, never met."""

from uombb.model.definition import INCOMPLETE, MET, NOT_APPLICABLE, Block, Check
from uombb.model.phrases import at_most, cases, quoted, says, verdict
from uombb.workbooks.rows import problems
from uombb.workbooks.target.choice import RANGE, ROUTES, TRANSFER, uses
from uombb.workbooks.target.common import paper

_ESTIMATED = "ISNUMBER([estimate.u])"
_COUNTED = ("method", "estimate", *(route.key for route in ROUTES if route is not RANGE))


def _met_if(condition: str) -> str:
    return says((condition, MET), otherwise=INCOMPLETE)


CHECKS = (
    Check(
        "entries",
        "Every entry can be read",
        _met_if("[problems]=0"),
        paper("3"),
        "Correct the entries that the workbook marks as invalid, part-filled, repeated or not a number.",
    ),
    Check(
        "target",
        "The route in use gives a target",
        _met_if("ISNUMBER([choice.u])"),
        paper("3"),
        "See 'Still to do' on the start sheet, which says what the route lacks or what is impossible in it.",
    ),
    Check(
        "preference",
        "It is the best route that is filled in, or the reason for another is given",
        _met_if(
            'AND(COUNT([choice.row],[choice.first])=2,OR([choice.row]<=[choice.first],TRIM([method.route_reason])<>""))'
        ),
        paper("2"),
        "Use the first route for which there are figures, or say why another is better.",
    ),
    Check(
        "justified",
        "A target from another scope is justified",
        cases((uses(TRANSFER), _met_if('TRIM([transfer.justification])<>""')), otherwise=quoted(NOT_APPLICABLE)),
        paper("3.4"),
        "Say in block I where the other target comes from, and why it suits this measurement.",
    ),
    Check(
        "estimate",
        "The estimate is within the target, with any allowance for chance",
        verdict(at_most("[estimate.u]", "[estimate.u_max]"), known=_ESTIMATED),
        paper("5", "14"),
        "Give the method's uncertainty. If it is too large, improve the method or see the sheet 'replicates'.",
    ),
)

_UNAIDED = Check(
    "unaided",
    "It is within the target with no allowance",
    verdict(at_most("[estimate.u]", "[replication.goal]"), known=_ESTIMATED),
    paper("5"),
    "The calculations and determinands workbooks make no allowance for chance, so U must be within the target there.",
    advisory=True,
)

CHECKLIST = Block(
    "checks",
    "Checks",
    (paper("2 to 5"),),
    (*CHECKS, _UNAIDED, problems(*(f"[{block}.invalid]" for block in _COUNTED), "[range.problems]")),
)
