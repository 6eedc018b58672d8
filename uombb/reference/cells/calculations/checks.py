"""The cells of the list of checks, and the verdict that they come to."""

from collections.abc import Mapping

from uombb.reference.cells.calculations.evidence import Evidence
from uombb.reference.cells.calculations.reviews import note_verdicts, review_verdicts
from uombb.reference.cells.calculations.rules import control_unconverted, levels_near, rule_verdicts
from uombb.reference.cells.entries import INCOMPLETE, NOT_MET, TO_REVIEW, FieldValues, overall, with_prefix, yes_no

_SPELLINGS = {"loq": "LoQ", "ph": "pH"}


def check_figures(evidence: Evidence, unexcluded: float | None, problems: int) -> FieldValues:
    """Return the checks, the verdict and the end of the bias summary row, by their full keys."""
    estimate = evidence.estimate
    rules, reviews = rule_verdicts(evidence, problems), review_verdicts(evidence, unexcluded)
    compliance, to_review = overall(rules.values()), [*reviews.values()].count(TO_REVIEW)
    objections = _objections(rules | reviews)
    days = [*evidence.stated_days, *(day for series in evidence.series for day in evidence.days(series))]
    working: FieldValues = {
        **{key: yes_no(near) for key, near in levels_near(estimate).items()},
        "unconverted": yes_no(control_unconverted(estimate)),
        "objections": objections,
        "problems": problems,
        "first": min(days, default=None),
        "last": max(days, default=None),
    }
    return {
        **with_prefix("checks", {**rules, **reviews, **note_verdicts(estimate), **working}),
        **with_prefix("answer", {"compliance": compliance, "to_review": to_review}),
        **with_prefix("bias_summary", {"source_verdict": compliance, "to_review": to_review, "objections": objections}),
    }


def _objections(verdicts: Mapping[str, str]) -> str | None:
    """Return the checks that object, by their short names: "not met: target; to review: exclusions, bias age"."""
    groups = []
    for wanted in (NOT_MET, INCOMPLETE, TO_REVIEW):
        keys = [key for key, verdict in verdicts.items() if verdict == wanted]
        names = [" ".join(_SPELLINGS.get(word, word) for word in key.split("_")) for key in keys]
        if names:
            groups.append(f"{wanted}: {', '.join(names)}")
    return "; ".join(groups) or None
