"""The same results in two workbooks of a batch, under another determinand, laboratory or year."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from uombb.catalogue.templates import template_of
from uombb.common.wording import clipped
from uombb.plausibility.results import FALSE_ALARMS, KINDS, SHORTEST_RUN, ResultList, common_length, result_lists
from uombb.tabular.text import name_key
from uombb.verification.codes import finding
from uombb.verification.findings import Finding, Verification
from uombb.verification.wording import spelt_date

_MOST_PLACES_TRIED = 8
_ANOTHER_YEAR = 183
"""Days by which two dates must differ."""

_PERIOD = ("method.data_to", "method.data_from", "method.applies_from")


class _Place(NamedTuple):
    """A row of a list of one of the batch's workbooks."""

    workbook: int
    results: ResultList
    start: int


class _SharedRun(NamedTuple):
    earlier: _Place
    later: _Place
    length: int


def copied_results(batch: Sequence[Verification]) -> Mapping[int, Sequence[Finding]]:
    """Return, by place in the batch, a warning for both workbooks of each pair that should not share results."""
    lists = {place: _lists_of(each) for place, each in enumerate(batch) if each.kind in KINDS}
    found: dict[int, list[Finding]] = {}
    for run in _shared_runs(lists) if len(lists) > 1 else ():
        for own, other in ((run.earlier, run.later), (run.later, run.earlier)):
            if own.workbook not in found and (difference := _difference(batch, lists, own, other, run.length)):
                area = own.results.area(own.start, run.length)
                message = (
                    f"In '{own.results.table.title}', rows {own.results.span(own.start, run.length)} hold the same "
                    f"results as rows {other.results.span(other.start, run.length)} of '{other.results.table.title}' "
                    f"in {clipped(batch[other.workbook].path, 200)}, {difference}. That is too many to be chance."
                )
                found[own.workbook] = [finding("results-copied", message, sheet=area.sheet, cell=area.cells)]
    return found


def _lists_of(verification: Verification) -> list[ResultList]:
    stamp, revision = verification.stamp, verification.standard
    if stamp is None or revision is None:
        return []
    return list(result_lists(template_of(stamp.kind, stamp.version, revision), verification.inputs))


def _shared_runs(lists: Mapping[int, Sequence[ResultList]]) -> Iterator[_SharedRun]:
    """Yield each run that stands in two workbooks, and is too long to do so by chance in a batch of this size."""
    all_rows = sum(len(results.rows) for each in lists.values() for results in each)
    seen: dict[tuple[object, ...], list[_Place]] = {}
    for workbook, results in ((workbook, results) for workbook, each in lists.items() for results in each):
        values = results.values
        for start in range(len(values) - SHORTEST_RUN + 1):
            earlier, here = (
                seen.setdefault(tuple(values[start : start + SHORTEST_RUN]), []),
                _Place(workbook, results, start),
            )
            for other in earlier:
                is_continuation = start and other.start and values[start - 1] == other.results.values[other.start - 1]
                if other.workbook == workbook or is_continuation:
                    continue
                length = common_length(values, start, other.results.values, other.start)
                if results.tie_chance**length * len(values) * all_rows >= FALSE_ALARMS:
                    continue  # Nearly every match is this short, and needs no closer look.
                chance = max(each.results.chance_of(each.start, length, 1) for each in (here, other))
                if chance * len(values) * all_rows < FALSE_ALARMS:
                    yield _SharedRun(other, here, length)
            earlier[_MOST_PLACES_TRIED:] = [here]


def _difference(
    batch: Sequence[Verification], lists: Mapping[int, Sequence[ResultList]], own: _Place, other: _Place, length: int
) -> str:
    """Return how the other workbook claims to be something else, or "" if it may be a copy or another level."""
    ours, theirs = batch[own.workbook].inputs, batch[other.workbook].inputs
    for what in ("determinand", "laboratory"):
        one, another = (str(inputs.get(f"method.{what}") or "") for inputs in (ours, theirs))
        if name_key(one) and name_key(another) and name_key(one) != name_key(another):
            return f"whose {what} is '{clipped(another)}', not '{clipped(one)}'"
    rows = zip(*(each.results.rows[each.start : each.start + length] for each in (own, other)), strict=True)
    days = [(one.day, another.day) for one, another in rows if one.day and another.day]
    if days and all(abs(one - another) >= _ANOTHER_YEAR for one, another in days):
        return f"where they are dated from {spelt_date(days[0][1])}, not {spelt_date(days[0][0])}"
    # A new year rightly keeps last year's validation and proficiency rounds, but not its longest series.
    if not days and all(each.results is _routine_series(lists[each.workbook]) for each in (own, other)):
        for mine, its in ((ours.get(key), theirs.get(key)) for key in _PERIOD):
            if isinstance(mine, float) and isinstance(its, float):
                apart = abs(mine - its) >= _ANOTHER_YEAR and 2 * length > max(
                    len(own.results.rows), len(other.results.rows)
                )
                return f"whose period has the date {spelt_date(its)}, not {spelt_date(mine)}" if apart else ""
    return ""


def _routine_series(lists: Sequence[ResultList]) -> ResultList | None:
    """Return the longest list of single results, which is a control's."""
    singles = (results for results in lists if results.table.shorthand == ("result",) and results.table.exclusion)
    return max(singles, key=lambda results: len(results.rows), default=None)
