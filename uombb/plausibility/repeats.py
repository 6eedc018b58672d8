"""A run of results that stands twice in one list, as when it was pasted twice."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from uombb.model.template import Inputs, Template, as_column
from uombb.plausibility.results import FALSE_ALARMS, SHORTEST_RUN, ResultList, common_length, result_lists
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.verification.headline import answer_of
from uombb.verification.values import Expected
from uombb.verification.wording import citation

_MOST_PLACES_TRIED = 8


class Repeat(NamedTuple):
    """The run of `length` rows at `start` is the same as the one at `original`. Places count rows in use, from 0."""

    original: int
    start: int
    length: int


def repeats_in(results: ResultList) -> list[Repeat]:
    """Return the runs that repeat an earlier one, and are too long to do so by chance."""
    values, found = results.values, []
    seen: dict[tuple[object, ...], list[int]] = {}
    covered = 0
    for start in range(len(values) - SHORTEST_RUN + 1):
        earlier = seen.setdefault(tuple(values[start : start + SHORTEST_RUN]), [])
        if earlier and start >= covered:
            tried = earlier[:_MOST_PLACES_TRIED] + earlier[_MOST_PLACES_TRIED:][-_MOST_PLACES_TRIED:]
            original = max(tried, key=lambda place: common_length(values, place, values, start))
            length = common_length(values, original, values, start)
            copies = 1 + -(-length // (start - original))  # A run that was pasted many times overlaps its original.
            # There are many pairs of places where a run might repeat, but few ways for a whole list to.
            is_whole = original == 0 and start + length == len(values) and length >= start
            ways = len(values) / 2 if is_whole else len(values) ** 2 / 2
            if results.chance_of(start, length, copies) * ways < FALSE_ALARMS:
                found.append(Repeat(original, start, length))
                covered = start + length
        earlier.append(start)
    return found


def repeated_runs(template: Template, inputs: Inputs) -> Iterator[Finding]:
    """Yield a warning for each list with a repeated run, with the answer and the verdict as they are without any."""
    found = [(results, repeats) for results in result_lists(template, inputs) if (repeats := repeats_in(results))]
    if not found:
        return
    repeated = {
        results.table.key: {results.rows[each.start + step].place for each in repeats for step in range(each.length)}
        for results, repeats in found
    }
    which = "the repeat" if len(found) == 1 else f"the repeats in all {len(found)} lists"
    without, standing = _outcome(template, _without(inputs, repeated)), _outcome(template, inputs)
    effect = f"Without {which}, {without}. As it stands, {standing}."
    for results, (first, *others) in found:
        words = [
            f"In '{results.table.title}', rows {results.span(first.start, first.length)} hold the same results as rows "
            f"{results.span(first.original, first.length)}, in the same order. That is too many to be chance."
        ]
        if others:
            words.append(f"In all, {len(repeated[results.table.key]):,} rows repeat earlier ones.")
        area = results.area(first.start, first.length)
        cited = citation(
            template.layout, template.layout.field(f"{results.table.key}.{results.table.columns[-1]}").address
        )
        yield finding("results-repeated", " ".join([*words, effect]), sheet=area.sheet, cell=area.cells, **cited)


def _without(inputs: Inputs, places: Mapping[str, set[int]]) -> Inputs:
    """Return the inputs less some rows, which are given by their table's key."""
    return {
        key: [cell for place, cell in enumerate(as_column(entry)) if place not in gone]
        if (gone := places.get(key.rpartition(".")[0]))
        else entry
        for key, entry in inputs.items()
    }


def _outcome(template: Template, inputs: Inputs) -> str:
    expected = Expected(template, inputs)
    answer = answer_of(expected)
    verdict = f"the verdict is '{expected.compliance.replace('_', ' ')}'"
    return f"{answer.label} is {answer.text} and {verdict}" if answer else verdict
