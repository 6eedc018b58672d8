"""Where each workbook stands: its U, its target, its verdict and the next thing that it lacks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from uombb.common.wording import clipped, listed
from uombb.model.definition import INCOMPLETE, NOT_MET, TO_REVIEW
from uombb.model.template import FieldValue
from uombb.verification.checks.method import check_findings, to_review
from uombb.verification.values import Expected

_HEADINGS = ("Determinand", "U", "Target", "Verdict", "Last year's U", "Next")
_LONGEST_NAME = 40


class Quantity(NamedTuple):
    number: float
    unit: str

    def __str__(self) -> str:
        return f"{float(f'{self.number:.3g}'):g} {self.unit}".strip()


@dataclass(frozen=True)
class Outcome:
    """One line of the table that ends an import. The figures are the reference's, unrounded.

    `needs` are the columns of the methods table that are still to be filled, and `next` is the first thing to do.
    """

    file: str
    determinand: str
    needs: tuple[str, ...] = ()
    next: str = ""
    previous: Quantity | None = None
    expanded: Quantity | None = None
    target: Quantity | None = None
    compliance: str = INCOMPLETE
    to_review: tuple[str, ...] = ()

    @property
    def verdict(self) -> str:
        words = self.compliance.replace("_", " ")
        return f"{words}, {len(self.to_review)} to review" if self.to_review else words

    @property
    def cells(self) -> tuple[str, ...]:
        expanded, target, previous = (str(each or "") for each in (self.expanded, self.target, self.previous))
        return self.determinand, expanded, target, self.verdict, previous, self.next

    def as_json(self) -> dict[str, Any]:
        entries = {key: value for key, value in vars(self).items() if key not in ("expanded", "target", "previous")}
        for key, quantity in {"U": self.expanded, "target": self.target, "previous_U": self.previous}.items():
            entries[key], entries[f"{key}_unit"] = quantity or (None, None)
        return entries


def unit_of_u(document: Mapping[str, Any], figures: Mapping[str, FieldValue]) -> str:
    is_absolute = document.get("method", {}).get("basis") == "absolute"
    return str(figures.get("regulation.units") or "") if is_absolute else "%"


def judged(outcome: Outcome, document: Mapping[str, Any], expected: Expected, *, in_figures: bool) -> Outcome:
    """Return the outcome with its figures and its verdict.

    The sentences that give a check's figures need the workbook's formulas to be run, which takes ten times as long
    as the reference. Unless `in_figures`, a check is only named.
    """
    figures, layout = expected.reference, expected.template.layout

    def reading(verdict: str) -> list[str]:
        checks = (check for check in layout.checks if not check.advisory and figures.get(check.key) == verdict)
        return [f"The check '{layout.field(check.key).label}' is {verdict}. {check.advice}" for check in checks]

    def quantity(key: str, unit: str) -> Quantity | None:
        return Quantity(number, unit) if isinstance(number := figures.get(key), float) else None

    failing = [*reading(NOT_MET), *reading(INCOMPLETE)]
    reviews = tuple(reading(TO_REVIEW))
    if in_figures:
        failing = [each.message for each in check_findings(expected) if each.severity != "note"][: len(failing)]
        reviews = to_review(expected)
    is_absolute = figures.get("regulation.target_is") == "absolute"
    is_failure = expected.compliance == "not_met" and isinstance(figures.get("answer.U"), float)
    gaps = "" if expected.compliance == "met" or is_failure else outcome.next
    return replace(
        outcome,
        expanded=quantity("answer.U", unit_of_u(document, figures)),
        target=quantity("regulation.target", str(figures.get("regulation.units") or "") if is_absolute else "%"),
        compliance=expected.compliance,
        to_review=reviews,
        next=gaps or next(iter([*failing, *reviews]), ""),
    )


def needs_in_words(columns: Sequence[str]) -> str:
    return f"In the methods table, give {listed(columns, 3)}." if columns else ""


def table_lines(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Yield the closing table. Last year's column is left out where there is no last year."""
    shown = [at for at in range(len(_HEADINGS)) if at != 4 or any(each.previous for each in outcomes)]
    rows = [_HEADINGS, *((clipped(each.determinand, _LONGEST_NAME), *each.cells[1:]) for each in outcomes)]
    widths = {at: max(len(row[at]) for row in rows) for at in shown[:-1]}
    for row in rows:
        yield "  ".join(row[at].ljust(widths.get(at, 0)) for at in shown).rstrip()


def tally(outcomes: Sequence[Outcome]) -> str:
    """Return how many have each verdict, such as "5 met, 1 not met"."""
    counts = {key: sum(each.compliance == key for each in outcomes) for key in ("met", "not_met", INCOMPLETE)}
    words = [f"{count:,} {key.replace('_', ' ')}" for key, count in counts.items() if count]
    reviews = sum(bool(each.to_review) for each in outcomes)
    return ", ".join(words) + (f"; {reviews:,} with something to review" if reviews else "")
