"""Block J: targets known at several levels, spread over the range between them."""

from uombb.model.definition import INVALID, Block, Input, Note, Output, Table
from uombb.model.phrases import BLANK, at_most, cases, has_text, if_numbers, options, quoted
from uombb.workbooks.opening import UNITS
from uombb.workbooks.rows import NOT_A_NUMBER, PART_FILLED, count_of, faults_in
from uombb.workbooks.status import problems
from uombb.workbooks.target.common import ABSOLUTE, REACH, RELATIVE, outcome, paper, units_of

_SOURCE = paper("4")
_LEVELS = 12
_REPEATED = "repeated"
_ROW, _FIGURES = "[@level:u3]", "[@u1:u3]"

_USED = cases(
    (f"COUNTBLANK({_ROW})=4", BLANK),
    (has_text(_ROW, 4), quoted(NOT_A_NUMBER)),
    (f"COUNT([@level])*COUNT({_FIGURES})=0", quoted(PART_FILLED)),
    (f"MIN({_ROW})>0", "[@level]"),
    otherwise=quoted(INVALID),
)
_LARGEST = cases(
    ("COUNTIF([points.used],[@used])>1", quoted(_REPEATED)),
    ("[form=relative]", f"MAX({_FIGURES})"),
    ("[form=absolute]", f"100*MAX({_FIGURES})/[@used]"),
)


def _figure(study: int) -> Input:
    prompt = "A target standard uncertainty at this level, such as a reproducibility SD. The row's largest is used."
    return Input(f"u{study}", f"Study {study}:", symbol="u", unit=units_of("[form]"), above=0, prompt=prompt)


_POINTS = Table(
    "points",
    "Targets at several levels",
    _LEVELS,
    (
        Input("level", "Level", unit=UNITS, prompt="A concentration above 0, in any order."),
        *map(_figure, (1, 2, 3)),
        Output("used", "Level used", _USED, "exact", unit=UNITS),
        Output("largest", "Largest u, relative", if_numbers("[@used]", then=_LARGEST), "percent", unit="%"),
    ),
    inline=True,
)


def _largest_at(level: str) -> str:
    return f"INDEX([points.largest],MATCH({level},[points.used],0))"


def _allowed(key: str, of: str, unit: str) -> Output:
    formula = if_numbers(f"[@{of}]", "[estimate.factor]", then=f"[@{of}]*[estimate.factor]")
    return Output(key, "Greatest estimate", formula, symbol="u_max", unit=unit, source=paper("5", "14"))


_START = cases(
    ("OR([problems]>0,[count]=0,[@#]>[count]+1)", BLANK),
    ("[@#]=1", f"MIN([points.used])/{REACH}"),
    otherwise="SMALL([points.used],[@#]-1)",
)
_HOLDS = cases(
    ('OR([@start]="",N([method.level])<=0)', BLANK),
    (f"NOT({at_most('[@start]', '[method.level]')})", BLANK),
    ('[@end]=""', quoted("yes")),
    (at_most("[@end]", "[method.level]"), BLANK),
    otherwise=quoted("yes"),
)

_BANDS = Table(
    "bands",
    "The target in each band",
    _LEVELS + 1,
    (
        Output("start", "From", _START, "exact", unit=UNITS, span=2),
        Output(
            "end",
            "To below",
            cases(('AND([@start]<>"",[@#]<=[count])', "SMALL([points.used],[@#])")),
            "exact",
            unit=UNITS,
            span=2,
        ),
        Output(
            "u",
            "Target",
            cases(('AND([@start]<>"",[@#]=1)', f"{_largest_at('[@end]')}*[@end]/100")),
            symbol="u_tg",
            unit=UNITS,
        ),
        Output(
            "u_pct",
            "Target",
            cases(('AND([@start]<>"",[@#]>1)', _largest_at("[@start]"))),
            symbol="u_tg",
            unit="%",
        ),
        _allowed("u_max", "u", UNITS),
        _allowed("u_max_pct", "u_pct", "%"),
        Output("holds", "Holds the level of interest", _HOLDS, "word", span=2),
    ),
    inline=True,
    numbered=True,
)

RANGE = Block(
    "range",
    "Targets at several levels",
    (paper("4, 7.9"),),
    (
        Input(
            "form",
            "The uncertainties in the list are",
            "choice",
            options=options("relative", "absolute"),
            default=RELATIVE,
            prompt="Blank means relative, in per cent of each level.",
        ),
        _POINTS,
        Output("count", "Levels used", "COUNT([points.used])", "count"),
        problems("[invalid]", faults_in("points.used"), count_of("points.largest", _REPEATED)),
        Note("The target in each band", "subheading"),
        _BANDS,
        Note("The target at the level of interest", "subheading"),
        Output("band", "Its band", 'IFERROR(MATCH("yes",[bands.holds],0)-1,"")', "count"),
        Output("basis", "The target's form", if_numbers("[band]", then=f"IF([band]=1,{ABSOLUTE},{RELATIVE})"), "word"),
        *outcome(
            "IF([band]=1,[bands.u#1],INDEX([bands.u_pct],[band]+1))",
            _SOURCE,
            (cases(("[count]+[problems]>0", "1")),),
            ("[problems]>0", "Correct the marked rows. Give each level once, and figures above 0."),
            ("N([method.level])<=0", "Give a level of interest above 0 on the start sheet."),
            ('[band]=""', "The level of interest is below the lowest band."),
        ),
    ),
    letter="J",
    guide="Type standard uncertainties, not expanded ones, from up to three studies at each level.",
    note="Each relative target holds from its level up to the next. Below the lowest level, the absolute target holds "
    "down to a fifth of that level.",
)
