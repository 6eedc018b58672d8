"""The live checks. One that lacks its data is incomplete, never met."""

from uombb.model.definition import NOT_APPLICABLE, Block, Check
from uombb.model.phrases import at_most, cases, quoted, verdict
from uombb.workbooks.opening import met_or_incomplete, stated
from uombb.workbooks.status import problems
from uombb.workbooks.target.bands import RANGE
from uombb.workbooks.target.choice import ROUTES, uses
from uombb.workbooks.target.common import paper
from uombb.workbooks.target.transfer import TRANSFER

_ESTIMATED = "ISNUMBER([estimate.u])"
_EXPLAINED = stated("method.route_reason")
_COUNTED = ("method", "estimate", *(route.key for route in ROUTES if route is not RANGE))


CHECKS = (
    Check(
        "entries",
        "Every entry can be read",
        met_or_incomplete("[problems]=0"),
        paper("3"),
        "Correct the entries that the workbook marks as invalid, part-filled, repeated or not a number.",
    ),
    Check(
        "target",
        "The route in use gives a target",
        met_or_incomplete("ISNUMBER([choice.u])"),
        paper("3"),
        "See 'Still to do' on the start sheet, which says what the route lacks or what is impossible in it.",
    ),
    Check(
        "preference",
        "The best route that is filled in is used, or the reason for another is given",
        met_or_incomplete(f"AND(COUNT([choice.row],[choice.first])=2,OR([choice.row]<=[choice.first],{_EXPLAINED}))"),
        paper("2"),
        "Use the first route for which there are figures, or say why another is better.",
    ),
    Check(
        "justified",
        "A target from another scope is justified",
        cases((uses(TRANSFER), met_or_incomplete(stated("transfer.justification"))), otherwise=quoted(NOT_APPLICABLE)),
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
    "The estimate is within the target with no allowance",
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
