"""The routes in their order of preference, and the target of the one that is used."""

from dataclasses import replace

from uombb.model.definition import Block, Constant, Option, Output, Table
from uombb.model.phrases import at_most, cases, if_numbers, quoted, text_cases, yes_no
from uombb.workbooks.opening import UNITS
from uombb.workbooks.status import COMPLETE, NOT_USED, status
from uombb.workbooks.target.bands import RANGE
from uombb.workbooks.target.common import ABSOLUTE, OWN_UNITS, REACH, RELATIVE, paper, when_complete
from uombb.workbooks.target.crm import CRM
from uombb.workbooks.target.defined import DEFINED
from uombb.workbooks.target.interval import INTERVAL
from uombb.workbooks.target.performance import PERFORMANCE
from uombb.workbooks.target.proficiency import PROFICIENCY
from uombb.workbooks.target.reproducibility import REPRODUCIBILITY
from uombb.workbooks.target.risk import RISK
from uombb.workbooks.target.transfer import TRANSFER
from uombb.workbooks.target.trend import TREND

_NAMED = (
    (DEFINED, "defined target", "Legislation or a specification states the greatest uncertainty allowed."),
    (
        PERFORMANCE,
        "performance limits",
        "It limits precision and trueness, or the LoD or LoQ, and not the uncertainty.",
    ),
    (INTERVAL, "compliance interval", "Results must lie between a minimum and a maximum, as for pH."),
    (RISK, "decision risk", "There is one limit, and a threshold beyond which a wrong decision must be rare."),
    (PROFICIENCY, "proficiency test", "A scheme scores this determinand with an agreed standard deviation."),
    (REPRODUCIBILITY, "reproducibility", "A standard method or a study gives the reproducibility at your level."),
    (CRM, "CRM tolerance", "A certificate says how far a routine result may lie from the certified value."),
    (TREND, "trend to detect", "There is no limit, and a change of a known size must be detected."),
    (TRANSFER, "another scope", "None of those applies, and a like determinand or matrix has a target."),
    (RANGE, "several levels", "There are reproducibilities or targets at several levels."),
)
ABOVE, NEAR, FAR_BELOW = "above it", "at or below it", "far below it"
"""Where the level of interest lies from the limit or certified value at which a route sets its target."""
ROUTES = tuple(block for block, *_ in _NAMED)
ROUTE_OPTIONS = tuple(Option(block.key, f"{block.letter}. {name}") for block, name, _ in _NAMED)


def uses(route: Block) -> str:
    return f"[choice.row]={ROUTES.index(route) + 1}"


def as_step(route: Block) -> Block:
    """Return a route's block, which is needed while it is in use, and greyed while it is blank and another is."""
    return replace(route, needed=uses(route), optional=f'OR([choice.row]="",[{route.key}.status]<>{quoted(NOT_USED)})')


LOW_LEVEL_ROUTE = f"AND({uses(PERFORMANCE)},ISNUMBER([performance.lowest]))"
"""Whether the target in use comes from a limit of detection or quantification."""


def _each(formula: str) -> tuple[str, ...]:
    """A formula for each route, with its key in place of {}."""
    return tuple(formula.replace("{}", block.key) for block in ROUTES)


def _basis(route: Block) -> str:
    basis = ABSOLUTE if route in (INTERVAL, RISK, CRM) else f"[{route.key}.basis]"
    return if_numbers(f"[{route.key}.u]", then=basis)


_TABLE = Table(
    "routes",
    "The routes",
    len(ROUTES),
    (
        Constant("name", "Route", tuple(option.label for option in ROUTE_OPTIONS), "word", span=2),
        Output("started", "Filled in", _each(text_cases((f"[{{}}.status]<>{quoted(NOT_USED)}", "yes"))), "word"),
        Output("expanded", "Target", _each("[{}.expanded]"), symbol="U_tg"),
        Output("basis", "Form", tuple(map(_basis, ROUTES)), "word"),
        Output("state", "Status", _each("[{}.status]"), "prose", span=6),
    ),
    inline=True,
)

_ROW = cases(
    ('[regulatory]="yes"', "1"),
    ('[method.route]=""', "[first]"),
    otherwise='IFERROR(MATCH([method.route],[routes.name],0),"")',
)
_SET_AT = cases(
    (f"AND({uses(RISK)},N([risk.limit])>0)", "[risk.limit]"),
    (f"AND({uses(CRM)},N([crm.certified])>0)", "[crm.certified]"),
)
_LEVEL = cases(('[method.level]=""', "[set_at]"), ("N([method.level])>0", "[method.level]"))
_REACH = cases(
    (f"NOT({at_most('[level]', '[set_at]')})", quoted(ABOVE)),
    (at_most(f"[set_at]/{REACH}", "[level]"), quoted(NEAR)),
    otherwise=quoted(FAR_BELOW),
)
_CARRIED_UP = f"[reach]={quoted(ABOVE)}"

ADVICE = Block(
    "route_advice",
    "Which route to use",
    (paper("2, 3"),),
    (
        Table(
            "rows",
            "Which route to use",
            len(ROUTES),
            (
                Constant("route", "Route", tuple(option.label for option in ROUTE_OPTIONS), "word", span=3),
                Constant("when", "Use it when", tuple(when for *_, when in _NAMED), "word", span=8),
            ),
            inline=True,
        ),
    ),
    guide="Take the first that applies. One is enough.",
    printed=False,
)

CHOICE = Block(
    "choice",
    "The routes, in order of preference",
    (paper("2, 3"),),
    (
        _TABLE,
        Output(
            "first", "First route that is filled in (A is 1)", 'IFERROR(MATCH("yes",[routes.started],0),"")', "count"
        ),
        Output(
            "regulatory",
            "Block A holds a target set by law",
            yes_no("AND([first]=1,NOT([defined.regulatory=no]))"),
            "word",
            source=paper("3.1.1"),
        ),
        Output("row", "Route in use (A is 1)", _ROW, "count"),
        Output("set_at", "Its own level: a limit or certified value", _SET_AT, "exact", unit=UNITS, source=paper("4")),
        Output("level", "Level of interest in use", _LEVEL, "exact", unit=UNITS, source=paper("4")),
        Output(
            "reach",
            "The level of interest is",
            if_numbers("[set_at]", "[level]", then=_REACH),
            "word",
            source=paper("4"),
        ),
        Output(
            "basis",
            "The target's form",
            when_complete(f"IF({_CARRIED_UP},{RELATIVE},INDEX([routes.basis],[row]))"),
            "word",
        ),
        Output(
            "expanded",
            "Target expanded uncertainty",
            when_complete(f"INDEX([routes.expanded],[row])*IF({_CARRIED_UP},100/[set_at],1)"),
            symbol="U_tg",
            unit=OWN_UNITS,
            source=paper("4"),
        ),
        Output(
            "u",
            "Target standard uncertainty",
            if_numbers("[expanded]", then=f"[expanded]/IF({uses(REPRODUCIBILITY)},[reproducibility.k],2)"),
            symbol="u_tg",
            unit=OWN_UNITS,
        ),
        status(
            cases(
                ('[row]&[method.route]=""', quoted("Fill in a block on the sheet 'routes'.")),
                ('[row]=""', quoted("Choose a route from the list, or none.")),
                ('AND([method.level]<>"",[level]="")', quoted("The level of interest must be a number above 0.")),
                (
                    'INDEX([routes.expanded],[row])=""',
                    '"Block "&LEFT(INDEX([routes.name],[row]),1)&": "&INDEX([routes.state],[row])',
                ),
                (
                    f"[reach]={quoted(FAR_BELOW)}",
                    quoted("The level of interest is under a fifth of this route's own level."),
                ),
                otherwise=quoted(COMPLETE),
            )
        ),
    ),
    guide="The first route that is filled in is used, unless you choose another. If it has a fault there is no target.",
    note="Blocks D and G set a target at their own level. It is absolute down to a fifth of that level, and relative "
    "above it.",
)
