"""What the opening sheets have in common: the heading, the method's details and the verdict."""

from collections.abc import Iterable

from uombb.model.definition import INCOMPLETE, MET, NOT_APPLICABLE, NOT_MET, TO_REVIEW, Check, Input, Output
from uombb.model.guidance import NEXT_STEP, NO_ERROR_VALUES
from uombb.model.phrases import all_of, cases, if_error, quoted, text_cases
from uombb.workbooks.sources import OUR_CHECK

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


def _count(verdicts: str, word: str) -> str:
    return f"COUNTIF([checks.{verdicts}],{quoted(word)})"


def overall(checks: Iterable[Check]) -> str:
    """Return the formula for the verdict of the checks that decide, in the block `checks`.

    It is "met" only when each of them reads "met" or "not applicable", and no input holds an error value.
    """
    deciding = sum(check.decides for check in checks)
    passed = f"{_count('deciding', MET)}+{_count('deciding', NOT_APPLICABLE)}"
    return text_cases(
        (f"{_count('deciding', NOT_MET)}>0", NOT_MET),
        (all_of(f"{passed}={deciding}", NO_ERROR_VALUES), MET),
        otherwise=INCOMPLETE,
    )


def to_review(checks: Iterable[Check]) -> Output:
    """Return the count of checks that read "to review", to stand beside the verdict."""
    formula = _count("reviews", TO_REVIEW) if any(check.is_counted_to_review for check in checks) else "0"
    return Output("to_review", "Items to review, among the checks", formula, "count", source=OUR_CHECK)


def first_check(verdict: str) -> str:
    """Return the formula for a sentence on the first deciding check that has this verdict."""
    row = f"MATCH({quoted(verdict)},[checks.deciding],0)"
    return f"""TRIM(INDEX([checks.found],{row})&" See the check '"&INDEX([checks.labels],{row})&"'.")"""


def next_step(*first: tuple[str, str]) -> str:
    """Return the formula for what is still to do, in the block that holds `compliance`.

    It names the next step's entry; or else gives the first of these cases that applies; or else names a check.
    """
    done = text_cases(
        (
            f"{_count('reviews', TO_REVIEW)}>0",
            "Read the checks marked 'to review'. Then save, and send to be verified.",
        ),
        otherwise="Nothing: save this workbook and send it to be verified.",
    )
    formula = cases(
        NEXT_STEP,
        *first,
        (f"[compliance]={quoted(MET)}", done),
        (f"[compliance]={quoted(NOT_MET)}", first_check(NOT_MET)),
        otherwise=first_check(INCOMPLETE),
    )
    return if_error(formula, "A calculated cell shows an error value. Have this workbook verified.")
