"""The live checks. One that lacks its data is incomplete, never met."""

from uombb.model.definition import NOT_APPLICABLE, Block, Check, Note, Output
from uombb.model.phrases import BLANK, all_of, at_most, cases, if_numbers, quoted, rounded_text, verdict
from uombb.workbooks.findings import figure, review, sentence
from uombb.workbooks.opening import met_or_incomplete, stated
from uombb.workbooks.status import problems
from uombb.workbooks.target.bands import RANGE
from uombb.workbooks.target.choice import LOW_LEVEL_ROUTE, ROUTES, uses
from uombb.workbooks.target.common import TARGET_UNITS, paper
from uombb.workbooks.target.interval import INTERVAL
from uombb.workbooks.target.transfer import TRANSFER

_ESTIMATED = "ISNUMBER([estimate.u])"
_RANKED = "COUNT([choice.row],[choice.first])=2"
_PREFERRED = f"OR([choice.row]<=[choice.first],{stated('method.route_reason')})"
_COUNTED = ("method", "estimate", "replication", *(route.key for route in ROUTES if route is not RANGE))
_USUAL_ALLOWANCE = 1.17
"""Just over √F for 50 degrees of freedom, the allowance in all the paper's examples."""
_TOO_GOOD = 50
_NO_ESTIMATE = cases(('[choice.u]=""', "[choice.status]"), otherwise="[estimate.status]")
"""Why there is nothing to test. Checks that wait on the same entry say the same, and so make one finding."""
_EXCESS = "[estimate.u]/[estimate.goal]"


def _letter(rank: str) -> str:
    return f'MID("{"".join(route.letter for route in ROUTES)}",{rank},1)'


def _in_words(key: str, label: str, value: str) -> Output:
    words = f'TRIM({rounded_text(value, 3)}&" "&[unit])'
    return Output(key, f"{label}, as it is quoted", if_numbers(value, then=words), "prose")


_DECIDING = (
    Check(
        "entries",
        "Every entry can be read",
        met_or_incomplete("[problems]=0"),
        paper("3"),
        "Correct the entries that the workbook marks as invalid, part-filled, repeated or not a number.",
        found=cases(("[problems]>0", sentence("Entries to correct: {}.", "[problems]"))),
    ),
    Check(
        "target",
        "The route in use gives a target",
        met_or_incomplete("ISNUMBER([choice.u])"),
        paper("3"),
        "A block with a fault gives no target. Correct it, or choose another route and give the reason.",
        found=cases(
            ('[choice.u]=""', "[choice.status]"),
            otherwise=sentence("Block {} gives {}.", _letter("[choice.row]"), "[target_words]"),
        ),
    ),
    Check(
        "preference",
        "The best route is used, or the reason for another is given",
        met_or_incomplete(all_of(_RANKED, _PREFERRED)),
        paper("2"),
        "Use the first route for which there are figures, or say why another is better.",
        found=cases(
            (f"NOT({_RANKED})", "[choice.status]"),
            (
                "[choice.row]>[choice.first]",
                sentence("Block {} is used in place of block {}.", _letter("[choice.row]"), _letter("[choice.first]")),
            ),
        ),
    ),
    Check(
        "justified",
        "A target from another scope is justified",
        cases((uses(TRANSFER), met_or_incomplete(stated("transfer.justification"))), otherwise=quoted(NOT_APPLICABLE)),
        paper("3.4"),
        "Say in block I where the other target comes from, and why it suits this measurement.",
        found=cases(
            (f"AND({uses(TRANSFER)},NOT({stated('transfer.justification')}))", quoted("Block I has no justification."))
        ),
    ),
    Check(
        "low_level",
        "A target from an LoD or LoQ is used only up to 5 × LoQ",
        cases((LOW_LEVEL_ROUTE, met_or_incomplete('[performance.holds]="yes"')), otherwise=quoted(NOT_APPLICABLE)),
        paper("3.1.2"),
        "Give the level of interest. Outside that range, use a limit on the CV or on the range of duplicates.",
        found=cases(
            (f"NOT({LOW_LEVEL_ROUTE})", BLANK),
            ('[performance.level]=""', quoted("The level of interest is not given.")),
            otherwise=sentence("The level is {} × LoQ.", figure("5*[performance.level]/[performance.highest]", 2)),
        ),
    ),
    Check(
        "estimate",
        "The estimate is within the target, with any allowance for chance",
        verdict(at_most("[estimate.u]", "[estimate.u_max]"), known=_ESTIMATED),
        paper("5", "14"),
        "Give the method's uncertainty. If it is too large, improve the method or see the sheet 'replicates'.",
        found=cases(
            (_ESTIMATED, sentence("U is {}; the greatest that passes is {}.", "[u_words]", "[limit_words]")),
            otherwise=_NO_ESTIMATE,
        ),
    ),
)

_REVIEWS = (
    review(
        "allowance",
        "A pass does not rest on an unusually wide allowance",
        applies=f"IF({_ESTIMATED},{at_most('[estimate.u]', '[estimate.u_max]')},FALSE)",
        holds=at_most(_EXCESS, str(_USUAL_ALLOWANCE)),
        found=sentence(
            "U is {} % of what needs no allowance; the usual allowance is to 116 %.", figure(f"100*{_EXCESS}", 0)
        ),
        advice="With so few degrees of freedom, the test would pass almost any estimate. Gather more results.",
        source=paper("5"),
    ),
    review(
        "plausible",
        f"U is at least 1/{_TOO_GOOD} of its target",
        applies=_ESTIMATED,
        holds=at_most("[estimate.goal]/[estimate.u]", str(_TOO_GOOD)),
        found=sentence("U is {}, and its target {}.", "[u_words]", "[target_words]"),
        advice="Check the units of both, and that a per cent is typed as 20 and not as 0.2.",
    ),
    review(
        "near_interval",
        "The level of interest is in or near block C's interval",
        applies=f"AND({uses(INTERVAL)},COUNT([choice.u],[choice.level])=2)",
        holds="AND(2*[choice.level]>=[interval.lowest],[choice.level]<=2*[interval.highest])",
        found=sentence(
            "The level is {}, and the interval is from {} to {}.",
            "[choice.level]",
            "[interval.lowest]",
            "[interval.highest]",
        ),
        advice="That target holds from half the lowest value to twice the highest. Check the level or the route.",
        source=paper("3.1.1, 3.1.3"),
    ),
)

_UNAIDED = Check(
    "unaided",
    "The estimate is within the target with no allowance",
    verdict(at_most("[estimate.u]", "[estimate.goal]"), known=_ESTIMATED),
    paper("5"),
    "The calculations and determinands workbooks make no allowance for chance, so U must be within the target there.",
    advisory=True,
    found=cases(
        (_ESTIMATED, sentence("U is {}, and its target {}.", "[u_words]", "[target_words]")), otherwise=_NO_ESTIMATE
    ),
)

CHECKS = (*_DECIDING, *_REVIEWS, _UNAIDED)

CHECKLIST = Block(
    "checks",
    "Checks",
    (paper("2 to 5"),),
    (
        *CHECKS,
        Note("Working", "subheading"),
        problems(*(f"[{block}.invalid]" for block in _COUNTED), "[range.problems]"),
        Output("unit", "Units of the target", TARGET_UNITS[1:], "prose"),
        _in_words("target_words", "The target", "[choice.expanded]"),
        _in_words("limit_words", "The greatest U that passes", "[estimate.expanded_max]"),
        _in_words("u_words", "Your U", "[estimate.expanded_95]"),
    ),
)
