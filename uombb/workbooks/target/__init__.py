"""The target uncertainty workbook, after R. J. N. Bettencourt da Silva, Water 5 (2013)."""

from uombb.model.definition import Book, Headline, Sheet
from uombb.workbooks.opening import HEADING
from uombb.workbooks.target.answer import ANSWER
from uombb.workbooks.target.bands import RANGE
from uombb.workbooks.target.checks import CHECKLIST
from uombb.workbooks.target.choice import ADVICE, CHOICE, ROUTES, as_step
from uombb.workbooks.target.estimate import ESTIMATE
from uombb.workbooks.target.method import METHOD
from uombb.workbooks.target.replication import REPLICATION
from uombb.workbooks.target.span import SPAN

BOOK = Book(
    kind="target",
    title="Target uncertainty",
    version=2,
    heading=HEADING,
    sheets=(
        Sheet(
            "start",
            "Target uncertainty: for a determinand with no regulatory target",
            "1. Under 'The measurement' below, name the determinand, its units and the level of interest.\n"
            "2. Under 'Steps', follow the link to the first route for which you have figures. One is enough.\n"
            "3. Come back here for the target, to type in the calculations or determinands workbook.\n"
            "4. To test your method against it, follow the link to 'Your method's uncertainty'.",
            (ANSWER, METHOD, ADVICE, CHECKLIST),
        ),
        Sheet(
            "routes",
            "Routes to a target",
            "The blocks run from the best source of a target to the least likely to be agreed. Fill in the first for "
            "which you have figures. Where a figure has two cells, use one: relative in per cent, or absolute.",
            tuple(as_step(route) for route in ROUTES if route is not RANGE),
        ),
        Sheet(
            "range",
            "The target across a range of concentrations",
            "The first block carries the target in use to other levels, and needs no entries. Block J is a route of "
            "its own, for when there are figures at several levels.",
            (SPAN, as_step(RANGE)),
        ),
        Sheet(
            "estimate",
            "Testing a method against the target",
            "Give the uncertainty that you have estimated. The verdict is on the start sheet.",
            (ESTIMATE,),
        ),
        Sheet(
            "replicates",
            "Reaching the target with replicates",
            "For a method that misses its target. Averaging results reduces the random part of the uncertainty, and "
            "leaves the rest as it is. Set the target and give your method's uncertainty first.",
            (REPLICATION,),
        ),
        Sheet(
            "working",
            "Choosing the route",
            "There is nothing to type here. This sheet picks the route in use, and carries its target to your level.",
            (CHOICE,),
            printed=False,
        ),
    ),
    headline=Headline(
        results={
            "u_tg": "choice.u",
            "U_tg": "answer.U",
            "target_pct": "answer.target_pct",
            "target": "answer.target",
            "u_max": "estimate.u_max",
            "U_max": "estimate.expanded_max",
            "u": "estimate.u",
            "F": "estimate.f",
            "F_critical": "estimate.f_critical",
            "replicates_needed": "replication.replicates_needed",
            "days_needed": "replication.days_needed",
        },
        answer="U_tg",
        compliance="answer.compliance",
        review="answer.to_review",
        details=(
            "method.determinand",
            "method.laboratory",
            "answer.route",
            "choice.level",
            "estimate.u",
            "estimate.u_max",
            "answer.next",
        ),
    ),
)
