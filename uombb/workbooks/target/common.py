"""What the blocks of this workbook share: their source, figures given in either form, and the end of a route."""

from uombb.model.definition import Input, Item, Output, Source
from uombb.model.phrases import BLANK, any_of, cases, if_numbers, quoted
from uombb.workbooks.opening import UNITS
from uombb.workbooks.status import COMPLETE, NOT_USED, status

INVALID_ENTRY = ("[invalid]>0", "Correct the entries marked invalid.")
RELATIVE, ABSOLUTE = quoted("relative"), quoted("absolute")
REACH = 5
"""An absolute uncertainty is taken as constant up to this many times below or above its level (section 4)."""


def paper(clause: str, equation: str = "") -> Source:
    return Source("da Silva (2013)", f"§{clause}", equation)


def units_of(basis: str) -> str:
    return "=" + cases((f"{basis}={RELATIVE}", quoted("%")), (f"{basis}={ABSOLUTE}", UNITS[1:]))


OWN_UNITS = units_of("[basis]")
TARGET_UNITS = units_of("[choice.basis]")


def either(key: str, label: str, symbol: str, prompt: str, *, may_be_zero: bool = False) -> tuple[Input, Input]:
    """A figure that is typed in per cent or in the method's units."""
    minimum, above = (0, None) if may_be_zero else (None, 0)

    def form(name: str, words: str, unit: str) -> Input:
        hint = f"{prompt} Fill in one of the two cells."
        return Input(name, words, symbol=symbol, unit=unit, minimum=minimum, above=above, prompt=hint)

    relative = form(f"{key}_pct", f"{label}, relative", "%")
    absolute = form(key, f"Or {label[0].lower()}{label[1:]}, absolute", UNITS)
    return relative, absolute


def both_forms(key: str) -> tuple[str, str]:
    return f"[{key}_pct]", f"[{key}]"


def typed(key: str) -> str:
    """The one form of a figure that was typed."""
    return f"SUM([{key}_pct],[{key}])"


def empty(*names: str) -> str:
    return "&".join(names) + '=""'


def twice(*keys: str) -> tuple[str, str]:
    both = any_of(*(f"COUNT([{key}_pct],[{key}])=2" for key in keys))
    return both, "Give a relative or an absolute figure, not both."


def basis_of(key: str) -> Output:
    one = f"COUNT([{key}_pct],[{key}])=1"
    formula = cases((one, cases((f"ISNUMBER([{key}])", ABSOLUTE), otherwise=RELATIVE)))
    return Output("basis", "The target's form", formula, "word")


def on_basis(key: str, basis: str, level: str) -> str:
    """A figure typed in either form, put on `basis`. A change of form needs the level, unless the figure is 0."""
    relative, absolute = both_forms(key)
    return cases(
        (f'OR(COUNT({relative},{absolute})<>1,{basis}="")', BLANK),
        (f"OR(ISNUMBER({relative})=({basis}={RELATIVE}),{typed(key)}=0)", typed(key)),
        (f"N({level})<=0", BLANK),
        (f"ISNUMBER({relative})", f"{relative}*{level}/100"),
        otherwise=f"100*{absolute}/{level}",
    )


def needs_level(name: str) -> tuple[str, str]:
    return f'{name}=""', "Mixed forms need a level of interest above 0."


def when_complete(formula: str) -> str:
    return cases((f"[status]={quoted(COMPLETE)}", formula))


def outcome(
    u: str,
    source: Source,
    entries: tuple[str, ...],
    *faults: tuple[str, str],
    unit: str = OWN_UNITS,
    k: str = "2",
    lacks: str = "",
) -> tuple[Item, ...]:
    """The lines that end every route. It gives a target only if some of `entries` are made and it has no fault.

    A route with too many faults for one formula names a cell, `lacks`, that says the rest or is blank.
    """
    first = ((empty(*entries), NOT_USED), INVALID_ENTRY, *faults)
    rest = cases((f'{lacks}<>""', lacks), otherwise=quoted(COMPLETE)) if lacks else quoted(COMPLETE)
    return (
        Output("u", "Target standard uncertainty", when_complete(u), symbol="u_tg", unit=unit, source=source),
        Output(
            "expanded",
            "Target expanded uncertainty",
            if_numbers("[u]", then=f"{k}*[u]"),
            symbol="U_tg",
            unit=unit,
            source=source,
            prominent=True,
        ),
        status(cases(*((fault, quoted(words)) for fault, words in first), otherwise=rest)),
    )


def degrees_of_freedom(symbol: str, prompt: str, default: str = BLANK) -> Input:
    """They are bounded because spreadsheets find quantiles less surely for very many."""
    return Input("df", "Degrees of freedom", symbol=symbol, minimum=1, maximum=10_000, default=default, prompt=prompt)
