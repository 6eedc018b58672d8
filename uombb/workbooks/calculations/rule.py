"""How a check is written here: as its outcomes, each with the sentence that says what was found."""

import re
from typing import NamedTuple

from uombb.model.definition import INCOMPLETE, MET, NOT_APPLICABLE, NOT_MET, TO_REVIEW, Check, Source
from uombb.model.phrases import BLANK, cases, if_numbers, quoted, rounded_text

_QUOTED_CELL = re.compile(r"(\[[^\]]+\]|\{[^}]+\})")


def say(sentence: str) -> str:
    """Return the formula for a sentence that quotes cells, as [name], and short formulas, as {formula}."""
    parts = _QUOTED_CELL.split(sentence)
    terms = (part.strip("{}") if place % 2 else quoted(part) for place, part in enumerate(parts) if part)
    return "&".join(terms) or BLANK


class Outcome(NamedTuple):
    """A verdict, the condition on which it is given, and what the check then says that it found."""

    verdict: str
    condition: str
    found: str


def met(condition: str, found: str = "") -> Outcome:
    return Outcome(MET, condition, found)


def not_met(condition: str, found: str) -> Outcome:
    return Outcome(NOT_MET, condition, found)


def incomplete(condition: str, found: str) -> Outcome:
    return Outcome(INCOMPLETE, condition, found)


def not_applicable(condition: str, found: str = "") -> Outcome:
    return Outcome(NOT_APPLICABLE, condition, found)


def to_review(condition: str, found: str) -> Outcome:
    return Outcome(TO_REVIEW, condition, found)


OTHERWISE = ""
"""The condition of a check's last outcome."""


def rule(
    key: str, label: str, source: Source, *outcomes: Outcome, advice: str, review: bool = False, advisory: bool = False
) -> Check:
    """Return the check that takes the first of these outcomes whose condition holds.

    Checks that wait for the same entry must say so in the same words: the verifier then makes one finding of them.
    """
    *conditional, last = outcomes
    verdict = cases(*((each.condition, quoted(each.verdict)) for each in conditional), otherwise=quoted(last.verdict))
    while conditional and conditional[-1].found == last.found:
        conditional.pop()
    found = cases(*((each.condition, say(each.found)) for each in conditional), otherwise=say(last.found))
    return Check(key, label, verdict, source, advice, advisory=advisory, review=review, found=found)


def figures(cell: str, count: int = 3) -> str:
    """Return the formula for a cell's number as text, to so many significant figures; blank for no number."""
    return if_numbers(cell, then=f'IF({cell}<0,"-","")&{rounded_text(f"ABS({cell})", count)}')


def day(cell: str) -> str:
    """Return the formula for a cell's date as text, such as 2026-03-01; blank for no date."""
    return if_numbers(cell, then=f'YEAR({cell})&"-"&RIGHT(100+MONTH({cell}),2)&"-"&RIGHT(100+DAY({cell}),2)')
