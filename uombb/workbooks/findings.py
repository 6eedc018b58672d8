"""Formulas for checks that mark something to review, and for the sentences in which checks say what they found."""

from collections.abc import Mapping

from uombb.model.definition import MET, NOT_APPLICABLE, TO_REVIEW, Check, Source
from uombb.model.phrases import all_of, cases, quoted, text_cases
from uombb.workbooks.sources import OUR_CHECK


def figure(value: str, decimals: int = 1) -> str:
    """A number as text, to so many decimals."""
    return f"FIXED({value},{decimals},TRUE)"


def sentence(words: str, *values: str) -> str:
    """Fixed words, with the value of one formula in place of each {}."""
    first, *rest = words.split("{}")
    parts = [quoted(first), *(part for pair in zip(values, map(quoted, rest), strict=True) for part in pair)]
    return "&".join(part for part in parts if part != quoted(""))


def review(
    key: str, label: str, *, applies: str, holds: str, found: str, advice: str, source: Source = OUR_CHECK
) -> Check:
    """A check that reads "to review" where it `applies` and `holds` fails. `found` is shown wherever it applies."""
    decided = text_cases((holds, MET), otherwise=TO_REVIEW)
    formula = cases((applies, decided), otherwise=quoted(NOT_APPLICABLE))
    return Check(key, label, formula, source, advice, review=True, found=cases((applies, found)))


def few_exclusions(kept: Mapping[str, str]) -> Check:
    """The review of lists that have lost over a tenth of their rows. `kept` maps each block to its rows that remain."""
    excluded = "+".join(f"[{block}.exclusions]" for block in kept)
    share = ",".join(f"[{block}.exclusions]/MAX(1,[{block}.exclusions]+{rows})" for block, rows in kept.items())
    return review(
        "exclusions",
        "No list has over a tenth of its rows excluded",
        applies=f"{excluded}>0",
        holds=all_of(*(f"9*[{block}.exclusions]<={rows}" for block, rows in kept.items())),
        found=sentence(
            "Rows excluded: {}, and up to {} % of one list.", f"({excluded})", figure(f"100*MAX({share})", 0)
        ),
        advice="Exclude a result only for a known fault. Leaving out poor results makes U too small.",
    )
