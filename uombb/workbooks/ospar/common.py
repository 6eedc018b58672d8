"""The source, and how a row of any list is found fit for v or for d."""

from uombb.model.definition import INVALID, Input, Output, Source
from uombb.model.phrases import BLANK, cases, has_text, quoted, text_cases
from uombb.workbooks.opening import UNITS
from uombb.workbooks.rows import EXCLUDED, IS_EXCLUDED, NOT_A_NUMBER, PART_FILLED, count_of

FOR_V, FOR_D, NO_LOD = "for v", "for d", "needs LoD"
NEEDS_LOD = ('[method.high]=""', "Needs the limit of detection, on the sheet 'start'.")


def jamp(paragraph: str, equation: str = "") -> Source:
    return Source("OSPAR JAMP", f"§{paragraph}", equation)


def amount(key: str, label: str, prompt: str) -> Input:
    return Input(key, label, prompt=prompt, unit=UNITS)


RESULT = amount("result", "Result", "As measured and unrounded, even if it is below the LoD or negative.")


def is_high(value: str) -> str:
    """Whether a result is above 3 × LoD. One that is on the line, to nine decimals of their ratio, is not."""
    return f"ROUND({value}/[method.high],9)>1"


def is_low(value: str) -> str:
    return f"ROUND({value}/[method.low],9)<1"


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


def use(*branches: tuple[str, str], otherwise: str) -> Output:
    """What a row that was read is used for."""
    sorted_by_size = text_cases(('[method.high]=""', NO_LOD), *branches, otherwise=otherwise)
    return Output("use", "Used", cases(("ISNUMBER([@read])", sorted_by_size)), "word")


def only(purpose: str, formula: str) -> str:
    return cases((f'[@use]="{purpose}"', formula))


def left_out(table: str, word: str, label: str) -> tuple[Output, Output]:
    return (
        Output("unused", label, count_of(f"{table}.use", word), "count", source=jamp("11, 18")),
        Output("exclusions", "Excluded with a reason", count_of(f"{table}.read", EXCLUDED), "count"),
    )


def when_sound(enough: str, formula: str) -> str:
    return cases((f"AND([problems]=0,{enough})", formula))
