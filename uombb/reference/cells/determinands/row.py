"""One row of a register, and the verdicts on it."""

import math
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property

from uombb.reference.cells.determinands.estimate import Estimate, error_values, estimate, lack
from uombb.reference.cells.entries import (
    INCOMPLETE,
    INVALID,
    MET,
    NOT_A_DATE,
    NOT_APPLICABLE,
    NOT_MET,
    Entries,
    number,
    stated,
    unreadable,
    verdict,
)
from uombb.reference.low_range import LowRange
from uombb.reference.regulation import DEPARTURES, Requirement, low_range_only, near_level, requirement
from uombb.reference.statistics import absolute, relative, within
from uombb.standards.revision import Revision

CURRENT, ENDED, NOT_BEGUN = "current", "ended", "not begun"
NOT_CHECKED = "not checked"
_REMARKS = {
    "another_level": "its level of interest was typed over the law's",
    "another_target": "its target was typed over the law's",
    "low_only": "it is for the low range only, and does not cover its parameter",
    "loq_of_a_sum": "one compound is held to the LoQ of a whole sum",
}
_ROUNDING, _MOST_COMPOUNDS = 0.02, 20


class Breach(StrEnum):
    """A rule that a row's own figures break, by the words in which the register asks for it to be mended."""

    ROUTE_OR_K = "Use an allowed route and k"
    BASIS = "Use an absolute basis"
    TARGET = "Use a target that the law allows"
    LEVEL = "Estimate at the level of interest"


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
    def level(self) -> float | None:
        return number(self.entries.get("level"))

    @property
    def low_limit(self) -> float:
        """The result up to which U is absolute (Blue Book A6.2): a multiple of the LoQ, or 0 where there is none."""
        return self.revision.rules.absolute_up_to_loqs * (self.loq or 0)

    @property
    def s0(self) -> float | None:
        """The standard deviation near zero, in the row's units: as given, or else the s_w behind the LoQ."""
        if not self.estimate:
            return None
        factor = number(self.entries.get("loq_factor"))
        return number(self.entries.get("low_sd")) or (self.loq / factor if self.loq and factor else None)

    @cached_property
    def low_range(self) -> LowRange | None:
        """U as a function of the concentration, where the estimate is relative."""
        if not self.estimate or self.entries["basis"] != "relative":
            return None
        return LowRange(self.estimate.total.u_c, self.level, self.s0 or 0.0, self.estimate.total.k)

    @property
    def is_low_range(self) -> bool:
        """Whether this is an absolute estimate made close to the LoQ. One that gives no level is taken to be."""
        if not self.loq or self.entries["basis"] != "absolute" or self.asked.ranged:
            return False
        return within(self.level or 0, self.low_limit)

    @cached_property
    def low_range_only(self) -> bool:
        return low_range_only(self.entries.get("basis"), self.level, self.loq, self.asked, self.revision.rules)

    @property
    def regime(self) -> object:
        return self.entries.get("regulation", self.regulation)

    @cached_property
    def asked(self) -> Requirement:
        # A typed level or target that is not above zero stands in the way of the table's, and is itself no use.
        useless = {key: None for key in DEPARTURES if key in self.entries and (number(self.entries[key]) or 0) <= 0}
        return requirement({**self.entries, **useless, "regulation": self.regime}, self.revision)

    @cached_property
    def period(self) -> str | None:
        if error_values(self.entries):
            return None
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
        return (self.period or "", *(folded(self.entries.get(key)) for key in ("determinand", "matrix", "basis")))

    @cached_property
    def share(self) -> float | None:
        """U, on the basis of its target, in per cent of that target."""
        compared = None if self.low_range_only else self.expanded
        if compared is not None and self.asked.target_is != self.entries["basis"]:
            compared = (relative if self.asked.target_is == "relative" else absolute)(compared, self.level)
        return relative(compared, self.asked.target)

    @property
    def u_verdict(self) -> str:
        if self.low_range_only:
            return NOT_APPLICABLE
        return verdict(None if self.share is None else within(self.share, 100))

    @property
    def loq_verdict(self) -> str:
        return self.asked.loq_verdict(self.loq)

    @property
    def data_verdict(self) -> str:
        """The verdict of the calculations workbook that the row came from. A typed row has none."""
        given, count = self.entries.get("source_verdict", NOT_CHECKED), number(self.entries.get("to_review", 0))
        if given == "not_met":
            return NOT_MET
        return given if isinstance(given, str) and count is not None and count >= 0 else INVALID

    @property
    def near(self) -> bool | None:
        """Whether the level is near the level of interest, or for pH inside its range (Blue Book A6.2)."""
        asked = self.asked
        if not self.estimate or self.level is None:
            return None
        if asked.level:
            return near_level(self.level, asked.level, self.revision.rules)
        if asked.limit and asked.limit.lowest is not None and asked.limit.highest is not None and asked.factor:
            return asked.limit.lowest <= round(self.level, 9) <= asked.limit.highest
        return None

    @property
    def routes_not_allowed(self) -> list[str]:
        """The columns whose route the revision does not allow."""
        rules = self.revision.rules
        allowed = {"bias_route": rules.bias_routes, "precision_route": rules.precision_routes}
        return [column for column, routes in allowed.items() if self.entries.get(column) not in routes]

    @cached_property
    def breach(self) -> Breach | None:
        if not self.estimate:
            return None
        if self.routes_not_allowed or self.estimate.total.k < self.revision.rules.coverage_factor:
            return Breach.ROUTE_OR_K
        if self.asked.is_ph and self.entries["basis"] == "relative":
            return Breach.BASIS
        if self.low_range_only:
            return None
        if self.asked.target_allowed(self.level) is False:
            return Breach.TARGET
        return Breach.LEVEL if self.near is False and self.data_verdict == NOT_CHECKED else None

    @property
    def misses_legal_target(self) -> bool:
        """Whether U is over the loosest target that the law allows, whatever target was typed."""
        loosest, typed = self.asked.loosest_target, self.asked.target_as_in_law(self.level)
        return bool(loosest and typed and self.share and not within(self.share * typed / 100, loosest))

    @property
    def lacks_reason(self) -> bool:
        usual_k = self.revision.rules.coverage_factor
        departs = self.entries.get("k", usual_k) != usual_k or any(key in self.entries for key in DEPARTURES)
        return departs and not stated(self.entries.get("reason"))

    @property
    def lacks_level(self) -> bool:
        """Whether a typed target cannot be held against the law's, for want of a level."""
        return self.level is None and self.asked.target is not None and self.asked.target_allowed(None) is None

    @property
    def rules_verdict(self) -> str | None:
        if not self.estimate:
            return None
        return NOT_MET if self.breach else INCOMPLETE if self.lacks_reason or self.lacks_level else MET

    @property
    def doubts(self) -> dict[str, bool]:
        """Whether the row's own figures give an assessor each of these to review, by the key of its column."""
        return {
            "another_level": self._has_another_level,
            "another_target": self._has_another_target,
            "low_only": self.low_range_only,
            "loq_of_a_sum": self._takes_a_sums_loq,
        }

    @property
    def remarks(self) -> list[str]:
        """Those that it does, each as a phrase."""
        return [_REMARKS[key] for key, so in self.doubts.items() if so]

    @property
    def _has_another_level(self) -> bool:
        typed, legal = number(self.entries.get("level_of_interest")), self.asked.legal_level
        if typed is None:
            return False
        return abs(typed / legal - 1) >= _ROUNDING + 5e-10 if legal else self.asked.ranged

    @property
    def _has_another_target(self) -> bool:
        asked = self.asked
        if asked.target is None or asked.legal_target is None:
            return False
        return not math.isclose(asked.target_as_in_law(self.level) or 0, asked.legal_target, rel_tol=5e-10)

    @property
    def _takes_a_sums_loq(self) -> bool:
        asked, name = self.asked, folded(self.entries.get("determinand"))
        if not (asked.limit and asked.limit.whole_sum and asked.greatest_loq and self.loq):
            return False
        is_the_sum = name in asked.limit.parameter.lower() or any(word in name for word in ("sum", "total", "haa5"))
        return not is_the_sum and not within(_MOST_COMPOUNDS * self.loq, asked.greatest_loq)

    @property
    def to_review(self) -> float | None:
        """How many things there are to review. A calculations workbook's count includes the row's own."""
        return max(number(self.entries.get("to_review")) or 0, len(self.remarks)) if self.estimate else None

    def fault(self, copies: int | None) -> str | None:
        """The first thing to mend. `copies` is how many current rows have this one's subject and range."""
        regulated = self.asked.limit is not None
        faults = {
            "Name the determinand": not stated(self.entries.get("determinand")),
            "Correct the dates": self.period in (NOT_A_DATE, INVALID),
            "Unknown parameter": unreadable(self.entries.get("parameter")),
            "Unknown regulations": regulated and unreadable(self.regime),
            "Units cannot be converted": regulated and self.asked.factor is None,
            "Paste the bias row again": self.data_verdict == INVALID,
            "Listed more than once": (copies or 0) > 1,
        }
        return lack(self.entries, self.revision.rules) or next((words for words, so in faults.items() if so), None)
