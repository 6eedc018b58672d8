"""Keeping different materials apart: control levels, and the lots of controls and CRMs."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple, TypeVar

from uombb.common.cells import column_letters
from uombb.qc_import.conversion import Converter
from uombb.qc_import.headings import heading_key
from uombb.qc_import.qc_types import material_in
from uombb.qc_import.results import Result
from uombb.qc_import.summary import Assumed
from uombb.qc_import.vocabulary import DERIVED, REMARKS
from uombb.reference.statistics import pooled_sd
from uombb.tabular.text import as_text, fold, quoted

Key = TypeVar("Key", bound=Hashable)
_Label = Callable[[Result], str]

MOST_MATERIALS = 10
# Labels mark levels where their means are this many standard deviations, and this share of the mean, apart.
_APART_IN_SDS, _APART_IN_MEANS = 8, 0.1
_FEWEST_RESULTS = 3
_PAIRS_APART_IN_MEANS = 0.3
"""Pairs of results are enough to show two levels, if they are as far apart as this."""

_LABELLING_ROLES = ("material", "lot", "reference", "sample", "added", "fraction", "instrument", "analyst")


class _Column(NamedTuple):
    """Something that may tell materials apart. One that is `partial` may be left empty in some rows."""

    words: str
    label: _Label
    partial: bool = True
    is_batch: bool = False


class Materials(NamedTuple):
    """The results on each material, under words that tell it from the others: none, where there is only one."""

    groups: dict[str, list[Result]]
    notes: Sequence[str]


def grouped(results: Iterable[Result], key: Callable[[Result], Key]) -> dict[Key, list[Result]]:
    groups: dict[Key, list[Result]] = {}
    for result in results:
        groups.setdefault(key(result), []).append(result)
    return groups


def by_material(results: Sequence[Result], converter: Converter) -> Materials:
    """Part results by whatever names their material, and then by any column whose groups lie far apart."""
    labels = [label for label in _labels(results, converter) if _varies(results, label)]
    groups, notes = _split(results, labels), []
    values = {each: value for each in results if (value := converter.value(each.reading)) is not None}
    for column in _further_columns(results):
        if any(_marks_levels(group, column, values) for group in groups.values()):
            labels.append(column.label)
            groups = _split(results, labels)
            notes.append(
                Assumed(f"{column.words} was taken to tell materials apart, since their results lie far apart.")
            )
    return Materials(groups, notes)


def _labels(results: Sequence[Result], converter: Converter) -> Iterator[_Label]:
    def amount(role: str, result: Result) -> str:
        value = converter.value(result.other(role))
        return result.label(role) if value is None else f"{value:.15g}"

    roles = {role for series in {each.series for each in results} for role in series.roles}
    if "type" in roles:
        yield lambda result: result.kind_of_control
    names = {each.name for each in results if each.name and each.origin.types.several_kinds}
    if 1 < len(names) <= min(MOST_MATERIALS, len(results) / 2):
        yield lambda result: material_in(result.name) or result.name
    yield from (partial(Result.label, role=role) for role in ("material", "lot", "fraction") if role in roles)
    if "reference" in roles:
        yield partial(amount, "reference")
    if "added" in roles and _are_levels({converter.value(each.other("added")) for each in results}):
        yield partial(amount, "added")
    yield _own_column


def _are_levels(added: set[float | None]) -> bool:
    """The amounts added to one control may differ a little, with its volume."""
    amounts = sorted(each for each in added if each)
    steps = pairwise(amounts)
    return len(amounts) <= MOST_MATERIALS and all(high - low > _APART_IN_MEANS * high for low, high in steps)


def _own_column(result: Result) -> str:
    """What tells a column of a wide table from another of the same determinand."""
    return f"column {column_letters(result.series.column + 1)}" if result.origin.columns.wide else ""


def _varies(results: Sequence[Result], label: _Label) -> bool:
    """A label that is only sometimes filled in does not make two materials, and nor does a column's place."""
    if label is _own_column:
        wide = [each for each in results if each.origin.columns.wide]
        return len({each.series for each in wide}) > len({each.origin for each in wide})
    return len({*map(fold, {*map(label, results)})} - {""}) > 1


def _split(results: Sequence[Result], labels: Sequence[_Label]) -> dict[str, list[Result]]:
    def words(result: Result) -> str:
        return ", ".join(dict.fromkeys(label(result) or "unlabelled" for label in labels))

    if not labels:
        return {"": [*results]}
    return {words(group[0]): group for group in grouped(results, lambda result: fold(words(result))).values()}


def _further_columns(results: Sequence[Result]) -> Iterator[_Column]:
    """The file or sheet, and every column that does not follow from the result or its date."""

    def cell(columns: dict[object, int], result: Result) -> str:
        return as_text(result.row[columns[result.origin]]) if result.origin in columns else ""

    origins = dict.fromkeys(result.origin for result in results)
    roles = {role for series in {each.series for each in results} for role in series.roles}
    if len(origins) > 1:
        yield _Column("The file or sheet", lambda result: result.origin.table.title)
    if "type" in roles:
        yield _Column("The type", lambda result: result.kind_of_control or result.label("type"))
    for role in (role for role in (*_LABELLING_ROLES, "batch") if role in roles):
        yield _Column(f"The column of the role {role}", partial(Result.label, role=role), is_batch=role == "batch")
    places: dict[str, dict[object, int]] = {}
    for origin in origins:
        for column in (*origin.columns.names, *origin.columns.unused):
            if column not in origin.columns.dates and column not in origin.columns.roles.values():
                places.setdefault(origin.table.label(column), {})[origin] = column
    for heading, columns in places.items():
        if (key := heading_key(heading)) not in DERIVED:
            yield _Column(f"The column {quoted(heading)}", partial(cell, columns), partial=key not in REMARKS)


def _marks_levels(results: Sequence[Result], column: _Column, values: dict[Result, float]) -> bool:
    by_label: dict[str, list[Result]] = {}
    for result in results:
        if result in values:
            by_label.setdefault(column.label(result), []).append(result)
            if len(by_label) > 3 * MOST_MATERIALS:
                return False
    merged: dict[str, list[Result]] = {}
    for label, group in by_label.items():
        merged.setdefault(fold(label), []).extend(group)
    if not 1 < len(merged) <= MOST_MATERIALS or ("" in merged and not column.partial):
        return False
    # Batches of one day differ by the very variation that is being estimated.
    if column.is_batch and any(
        len({each.moment and each.moment.date() for each in group}) < 2 for group in merged.values()
    ):
        return False
    groups = [[values[each] for each in group] for group in merged.values()]
    if _far_apart([group for group in groups if len(group) >= _FEWEST_RESULTS], _APART_IN_MEANS):
        return True
    return min(map(len, groups)) > 1 and _far_apart(groups, _PAIRS_APART_IN_MEANS)


def _far_apart(groups: Sequence[Sequence[float]], share: float) -> bool:
    """Groups with no scatter at all are those of a column that is worked out from the result."""
    if len(groups) < 2:
        return False
    means = [*map(fmean, groups)]
    apart = max(means) - min(means)
    if apart <= share * max(map(abs, means)) or all(len({*group}) == 1 for group in groups):
        return False
    return apart > _APART_IN_SDS * pooled_sd(groups)
