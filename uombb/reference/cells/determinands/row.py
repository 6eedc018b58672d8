"""One row of a register, and the verdicts on it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from uombb.reference.cells.determinands.estimate import Estimate, estimate, lack
from uombb.reference.cells.entries import (
    INCOMPLETE,
    INVALID,
    MET,
    NOT_A_DATE,
    NOT_MET,
    Entries,
    number,
    stated,
    unreadable,
    verdict,
)
from uombb.reference.regulation import DEPARTURES, Requirement, requirement
from uombb.reference.statistics import absolute, relative, within
from uombb.standards.revision import Revision

CURRENT, ENDED, NOT_BEGUN = "current", "ended", "not begun"


def folded(text: object) -> str:
    """Text without its capitals and spare spaces."""
    return " ".join(filter(None, text.lower().split(" "))) if isinstance(text, str) else ""


@dataclass(frozen=True)
class Row:
    """`regulation` is the laboratory's choice, and `day` the day on which rows are current, if there is one."""

    entries: Entries
    revision: Revision
    regulation: object
    day: date | None

    @cached_property
    def estimate(self) -> Estimate | None:
        return estimate(self.entries, self.revision.rules)

    @property
    def expanded(self) -> float | None:
        return self.estimate.total.expanded if self.estimate else None

    @property
    def loq(self) -> float | None:
        return number(self.entries.get("loq")) if self.estimate else None

    @property
    def regime(self) -> object:
        return self.entries.get("regulation", self.regulation)

    @cached_property
    def asked(self) -> Requirement:
        # A typed level or target that is not above zero stands in the way of the table's, and is itself no use.
        useless = {key: None for key in DEPARTURES if key in self.entries and (number(self.entries[key]) or 0) <= 0}
        return requirement({**self.entries, **useless, "regulation": self.regime}, self.revision)

    @cached_property
    def period(self) -> str:
        first, last = self.entries.get("applies_from", date.min), self.entries.get("applies_to", date.max)
        if unreadable(first, last):
            return NOT_A_DATE
        if last < first:
            return INVALID
        if self.day is None or first <= self.day <= last:
            return CURRENT
        return ENDED if last < self.day else NOT_BEGUN

    @cached_property
    def subject(self) -> tuple[str, ...]:
        return (self.period, *(folded(self.entries.get(key)) for key in ("determinand", "matrix", "basis")))

    @cached_property
    def share(self) -> float | None:
        """U, on the basis of its target, in per cent of that target."""
        compared = self.expanded
        if compared is not None and self.asked.target_is != self.entries["basis"]:
            if self.asked.target_is == "relative":
                compared = relative(compared, self.asked.level)
            else:
                compared = absolute(compared, self.entries.get("level"))
        return relative(compared, self.asked.target)

    @property
    def u_verdict(self) -> str:
        return verdict(None if self.share is None else within(self.share, 100))

    @property
    def loq_verdict(self) -> str:
        return self.asked.loq_verdict(self.loq)

    @property
    def rules_verdict(self) -> str | None:
        entries, rules = self.entries, self.revision.rules
        if not self.estimate:
            return None
        if entries["precision_route"] not in rules.precision_routes or entries["bias_route"] not in rules.bias_routes:
            return NOT_MET
        if self.estimate.total.k < rules.coverage_factor:
            return NOT_MET
        departs = self.estimate.total.k != rules.coverage_factor or any(key in entries for key in DEPARTURES)
        return INCOMPLETE if departs and not stated(entries.get("reason")) else MET

    def fault(self, copies: int | None) -> str | None:
        """The first thing to mend. `copies` is how many current rows have this one's subject and range."""
        regulated = self.asked.limit is not None
        faults = {
            "Name the determinand": not stated(self.entries.get("determinand")),
            "Correct the dates": self.period in (NOT_A_DATE, INVALID),
            "Unknown parameter": unreadable(self.entries.get("parameter")),
            "Unknown regulations": regulated and unreadable(self.regime),
            "Units cannot be converted": regulated and self.asked.factor is None,
            "Listed more than once": (copies or 0) > 1,
        }
        return lack(self.entries, self.revision.rules) or next((words for words, so in faults.items() if so), None)
