"""What the opening sheets have in common: the heading, the method's details and the verdict."""

from collections.abc import Iterable

from uombb.model.definition import INCOMPLETE, MET, NOT_MET, Check, Input
from uombb.model.phrases import all_of, cases, text_cases

HEADING = 'IF(TRIM([method.determinand])="","Determinand: not yet named","Determinand: "&[method.determinand])'
UNITS = '=[method.units]&""'
"""The method's units, in a kind of workbook where no regulated parameter can bring its own."""


def text_input(key: str, label: str, prompt: str, lines: int = 1) -> Input:
    return Input(key, label, "text", prompt=prompt, lines=lines)


def stated(*keys: str) -> str:
    """Whether every one of these text inputs holds more than spaces."""
    return all_of(*(f'TRIM([{key}])<>""' for key in keys))


def met_or_incomplete(holds: str) -> str:
    """The verdict on something that is either there or still to come."""
    return text_cases((holds, MET), otherwise=INCOMPLETE)


def overall(checks: Iterable[Check]) -> str:
    """The worst verdict among those of the block `checks` that are not advisory."""
    verdicts = "&".join(f"[checks.{check.key}]" for check in checks if not (check.advisory or check.review))
    return text_cases(
        *((f'ISNUMBER(FIND("{worst}",{verdicts}))', worst) for worst in (NOT_MET, INCOMPLETE)), otherwise=MET
    )


def next_step(*first: tuple[str, str]) -> str:
    """What is still to do: the first of these that applies, or else what the block's `compliance` asks for."""
    checked = text_cases(
        (f'[compliance]="{NOT_MET}"', "See the checks that are not met."),
        (f'[compliance]="{INCOMPLETE}"', "See the incomplete checks."),
        otherwise="Nothing: save this workbook and send it to be verified.",
    )
    return cases(*first, otherwise=checked)
