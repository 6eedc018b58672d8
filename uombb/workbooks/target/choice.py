"""The routes in their order of preference, and the target of the one that is used."""

from uombb.model.definition import Block, Constant, Option, Output, Table
from uombb.model.phrases import at_most, cases, if_numbers, quoted, text_cases, yes_no
from uombb.workbooks.opening import UNITS
from uombb.workbooks.status import COMPLETE, NOT_USED, status
from uombb.workbooks.target.bands import RANGE
from uombb.workbooks.target.common import ABSOLUTE, OWN_UNITS, REACH, paper, when_complete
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
    (DEFINED, "defined target"),
    (PERFORMANCE, "performance limits"),
    (INTERVAL, "compliance interval"),
    (RISK, "decision risk"),
    (PROFICIENCY, "proficiency test"),
    (REPRODUCIBILITY, "reproducibility"),
    (CRM, "CRM tolerance"),
    (TREND, "trend to detect"),
    (TRANSFER, "another scope"),
    (RANGE, "several levels"),
)
ROUTES = tuple(block for block, _ in _NAMED)
ROUTE_OPTIONS = tuple(Option(block.key, f"{block.letter}. {name}") for block, name in _NAMED)


def uses(route: Block) -> str:
    return f"[choice.row]={ROUTES.index(route) + 1}"


def _each(formula: str) -> tuple[str, ...]:
    """A formula for each route, with its key in place of {}."""
    return tuple(formula.replace("{}", block.key) for block in ROUTES)


def _basis(route: Block) -> str:
    basis = ABSOLUTE if route in (INTERVAL, RISK, CRM) else f"[{route.key}.basis]"
    return if_numbers(f"[{route.key}.u]", then=basis)


def _in_use(column: str) -> str:
    return if_numbers("[row]", then=f"INDEX([routes.{column}],[row])")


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
_NEAR = at_most("MAX([level]/[set_at],[set_at]/[level])", str(REACH))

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
            "near",
            "Those levels are within a factor of five",
            if_numbers("[set_at]", "[level]", then=yes_no(_NEAR)),
            "word",
            source=paper("4"),
        ),
        Output("basis", "The target's form", when_complete(_in_use("basis")), "word"),
        Output(
            "expanded", "Target expanded uncertainty", when_complete(_in_use("expanded")), symbol="U_tg", unit=OWN_UNITS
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
                ('[near]="no"', quoted("The level of interest is too far from this route's own level.")),
                otherwise=quoted(COMPLETE),
            )
        ),
    ),
    guide="The first route that is filled in is used, unless you choose another. If it has a fault there is no target.",
)
