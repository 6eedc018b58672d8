"""The source, and how each row of a list is assigned to v or to d.

A row goes by the level of its material or sample, and never by its own result: that would drop the worst results.
"""

from uombb.model.definition import INVALID, Input, Output, Source
from uombb.model.phrases import BLANK, cases, has_text, quoted, text_cases
from uombb.workbooks.arithmetic import root_sum_of_squares
from uombb.workbooks.opening import UNITS
from uombb.workbooks.rows import EXCLUDED, IS_EXCLUDED, NOT_A_NUMBER, PART_FILLED, count_of

FOR_V, FOR_D, NO_LOD = "for v", "for d", "needs LoD"
NEEDS_LOD = ('[method.high]=""', "Needs the limit of detection, on the sheet 'start'.")


def jamp(paragraph: str, equation: str = "") -> Source:
    return Source("OSPAR JAMP", f"§{paragraph}", equation)


def amount(key: str, label: str, prompt: str) -> Input:
    return Input(key, label, prompt=prompt, unit=UNITS)


RESULT = amount("result", "Result", "As measured and unrounded, even if it is below the LoD or negative.")


def is_high(level: str) -> str:
    """Whether a level is above 3 × LoD. One that is on the line, to nine decimals of their ratio, is not."""
    return f"ROUND({level}/[method.high],9)>1"


def is_low(level: str) -> str:
    """Whether a level is under 2 × LoD, with the same rounding."""
    return f"ROUND({level}/[method.low],9)<1"


def above_zero(value: str) -> str:
    """Whether a ratio or a per cent is above 0 by more than the rounding error of equal results."""
    return f"ROUND({value},9)>0"


def expanded_at(concentration: str) -> str:
    """The expanded uncertainty of a result, in its units (equations 12 and 13)."""
    return "2*" + root_sum_of_squares("[d.used]", f"[v.used]*{concentration}/100")


def reading(first: str, last: str = "", impossible: str = "") -> Output:
    """The row's `first` number, where it and any `last` beside it can be used, or else why they cannot."""
    cells = f"[@{first}:{last}]"
    both = (
        (has_text(cells, 2), quoted(NOT_A_NUMBER)),
        (f"COUNT({cells})=0", BLANK),
        (f"COUNT({cells})=1", quoted(PART_FILLED)),
    )
    alone = ((f'[@{first}]=""', BLANK), (f"NOT(ISNUMBER([@{first}]))", quoted(NOT_A_NUMBER)))
    refused = [(impossible, quoted(INVALID))] if impossible else []
    return Output(
        "read",
        f"{first.capitalize()}, as read",
        cases(IS_EXCLUDED, *(both if last else alone), *refused, otherwise=f"[@{first}]"),
        "exact",
    )


def purpose_of(*branches: tuple[str, str], otherwise: str) -> str:
    """What a material or a sample is used for, going by its level."""
    return text_cases(('[method.high]=""', NO_LOD), *branches, otherwise=otherwise)


def use(purpose: str) -> Output:
    """The column that shows the purpose of each row that was read."""
    return Output("use", "Used", cases(("ISNUMBER([@read])", purpose)), "word")


def only(purpose: str, formula: str) -> str:
    return cases((f'[@use]="{purpose}"', formula))


def left_out(table: str, word: str, label: str) -> tuple[Output, Output]:
    return (
        Output("unused", label, count_of(f"{table}.use", word), "count", source=jamp("11, 18")),
        Output("exclusions", "Excluded with a reason", count_of(f"{table}.read", EXCLUDED), "count"),
    )


def when_sound(enough: str, formula: str) -> str:
    """`formula`, where the block has enough rows and none to correct."""
    return cases((f"AND([problems]=0,{enough})", formula))
