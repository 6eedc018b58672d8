"""Blocks F and G: the estimates of v and of d merged, and then perhaps borrowed or raised."""

from uombb.model.definition import ALWAYS, Block, Constant, Input, Item, Note, Output, Shows, Table
from uombb.model.phrases import BLANK, at_most, cases, if_numbers, text_cases
from uombb.workbooks.arithmetic import root_mean_square
from uombb.workbooks.opening import UNITS
from uombb.workbooks.ospar.common import above_zero, jamp
from uombb.workbooks.status import COMPLETE, problems, status


def _adjustment(
    symbol: str, unit: str, shows: Shows, needs: str, suffix: str = "", *last: tuple[str, str]
) -> tuple[Item, ...]:
    """What follows the determinand's `own` value. It ends in `used`, and a status whose `last` cases are given."""
    borrowed, raised = f"borrowed{suffix}", f"raised{suffix}"
    lowered = f"IF(COUNT([{raised}],[base])=2,IF({at_most('[base]', f'[{raised}]')},0,1),0)"
    used = cases(('OR([problems]>0,[base]="")', BLANK), (f'[{raised}]=""', "[base]"), otherwise=f"[{raised}]")
    return (
        Note("Only where it is missing or too small", "subheading"),
        Input(
            borrowed,
            f"{symbol} borrowed from another determinand",
            symbol=symbol,
            unit=unit,
            above=0,
            prompt="It takes the place of the value above. Give the reason below.",
        ),
        Input(
            raised,
            f"{symbol} raised by judgement to",
            symbol=symbol,
            unit=unit,
            above=0,
            prompt="It cannot be below the value that it raises. Give the reason below.",
        ),
        Input(
            "reason",
            "Reason",
            "text",
            prompt="From which determinand and on what evidence, or why it is raised.",
            lines=2,
            needed=f'[{borrowed}]&[{raised}]<>""',
        ),
        Note("Calculated", "subheading"),
        Output(
            "base",
            "Own or borrowed value",
            cases((f'[{borrowed}]=""', "[own]"), (f"ISNUMBER([{borrowed}])", f"[{borrowed}]")),
            shows,
            unit=unit,
            source=jamp("26"),
        ),
        problems("[invalid]", lowered),
        Output(
            "used", "Value used", used, shows, symbol=f"{symbol}_C", unit=unit, source=jamp("26, 27"), prominent=True
        ),
        status(
            text_cases(
                ("[invalid]>0", f"Correct the borrowed or raised {symbol}."),
                ("[problems]>0", f"The raised {symbol} is below the value that it raises."),
                ("[faults]>0", "Correct the entries that are marked in blocks A to E."),
                ('[used]=""', needs),
                *last,
                otherwise=COMPLETE,
            )
        ),
    )


def _faults(*blocks: str) -> Output:
    formula = "+".join(f"[{block}.problems]" for block in blocks)
    return Output("faults", "Entries to correct in those blocks", formula, "count")


def _merged(formula: str) -> str:
    return cases(("AND([faults]=0,COUNT([estimates.value])>0)", formula))


_V_WEIGHTED = "SQRT(SUM([estimates.weighted])/SUM([estimates.n]))"
_V_COUNTS = {"control": "count", "duplicates": "n_v", "crm": "n_v", "pt": "n_v"}

V = Block(
    "v",
    "Coefficient of variation, v",
    (jamp("17, 25 to 27"),),
    (
        Table(
            "estimates",
            "Estimates of v",
            4,
            (
                Constant(
                    "name",
                    "From",
                    ("A. Control chart", "C. Duplicates", "D. Certified reference materials", "E. Proficiency tests"),
                    "word",
                    span=4,
                ),
                Output(
                    "n",
                    "Results",
                    tuple(if_numbers(f"[{b}.v]", then=f"[{b}.{n}]") for b, n in _V_COUNTS.items()),
                    "count",
                    symbol="n",
                ),
                Output(
                    "value", "Estimate", tuple(f"[{block}.v]" for block in _V_COUNTS), "percent", symbol="v", unit="%"
                ),
                Output("weighted", "n × v²", if_numbers("[@value]", then="[@n]*[@value]^2"), "percent"),
            ),
            inline=True,
        ),
        _faults(*_V_COUNTS),
        Output(
            "equal",
            "With equal weights",
            _merged(root_mean_square("estimates.value")),
            "percent",
            unit="%",
            source=jamp("17", "6"),
        ),
        Output(
            "by_number",
            "Weighted by number of results",
            _merged(_V_WEIGHTED),
            "percent",
            unit="%",
            source=jamp("17", "5"),
        ),
        Output(
            "own",
            "This determinand's own value",
            cases(("[method.weights=equal]", "[equal]"), ("[method.weights=by_number]", "[by_number]")),
            "percent",
            unit="%",
            source=jamp("17"),
        ),
        *_adjustment(
            "v",
            "%",
            "percent",
            "v needs a material above 3 × LoD in block A, C, D or E, or a borrowed value.",
            "_pct",
            (f"NOT({above_zero('[used]')})", "v is 0. Enter more results, unrounded, or borrow a value."),
        ),
    ),
    letter="F",
    needed='[v.borrowed_pct]&[v.raised_pct]<>""',
    optional=ALWAYS,
    tint="result",
)

D = Block(
    "d",
    "Constant error, d",
    (jamp("19, 23, 25 to 27"),),
    (
        Output(
            "from_lod",
            "A third of the LoD",
            if_numbers("[method.lod]", then="[method.lod]/3"),
            symbol="d_LoD",
            unit=UNITS,
            source=jamp("19", "7"),
        ),
        Table(
            "estimates",
            "Estimates of d",
            4,
            (
                Constant(
                    "name",
                    "From",
                    (
                        "Limit of detection",
                        "B. Control chart near the LoD",
                        "C. Duplicates",
                        "D. Certified reference materials",
                    ),
                    "word",
                    span=5,
                ),
                Output(
                    "value",
                    "Estimate",
                    ("[from_lod]", "[low_control.d]", "[duplicates.d]", "[crm.d]"),
                    symbol="d",
                    unit=UNITS,
                ),
            ),
            inline=True,
        ),
        _faults("low_control", "duplicates", "crm"),
        Output(
            "own",
            "This determinand's own value",
            _merged(root_mean_square("estimates.value")),
            unit=UNITS,
            source=jamp("23", "11"),
        ),
        *_adjustment("d", UNITS, "amount", "d needs the limit of detection, or a borrowed value."),
    ),
    letter="G",
    needed='[d.borrowed]&[d.raised]<>""',
    optional=ALWAYS,
    tint="result",
)
