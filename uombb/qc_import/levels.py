"""Keeping different materials apart: control levels, and the lots of controls and CRMs."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from statistics import fmean
from typing import TypeVar

from uombb.common.errors import UombbError
from uombb.qc_import.columns import heading_key
from uombb.qc_import.conversion import Converter
from uombb.qc_import.results import Result
from uombb.qc_import.vocabulary import REMARKS, names_a_material
from uombb.reference.statistics import pooled_sd
from uombb.tabular.text import as_text, fold, quoted

Key = TypeVar("Key", bound=Hashable)
_Label = Callable[[Result], str]

MOST_MATERIALS = 10
WIDE_SPREAD_PCT = 25
# Labels mark levels where their means are this many standard deviations, and this share of the mean, apart.
_APART_IN_SDS, _APART_IN_MEANS = 8, 0.1
_FEWEST_RESULTS = 3


def grouped(results: Iterable[Result], key: Callable[[Result], Key]) -> dict[Key, list[Result]]:
    groups: dict[Key, list[Result]] = {}
    for result in results:
        groups.setdefault(key(result), []).append(result)
    return groups


def by_material(results: Sequence[Result], converter: Converter, name: str) -> dict[str, list[Result]]:
    """The results on each material, under words that tell it from the others: none, where there is only one."""
    labels = [label for label in _labels(converter) if _varies(results, label)]
    groups = _split(results, labels)
    for label in _further_labels(results):
        if any(_marks_levels(group, label, converter) for group in groups.values()):
            labels.append(label)
            groups = _split(results, labels)
    if len(groups) > MOST_MATERIALS:
        raise UombbError(
            f"{name} has results on {len(groups):,} different materials, such as "
            f"{' and '.join(map(quoted, list(groups)[:2]))}. Choose some with --keep, --from or --to, or add --pool "
            "if they are all one."
        )
    return groups


def _labels(converter: Converter) -> list[_Label]:
    def kind(result: Result) -> str:
        return label if names_a_material(label := result.label("type")) else ""

    def reference(result: Result) -> str:
        value = converter.value(result.other("reference"))
        return result.label("reference") if value is None else f"{value:.15g}"

    return [kind, *(partial(Result.label, role=role) for role in ("material", "lot")), reference, _own_column]


def _own_column(result: Result) -> str:
    return result.origin.own_column(result.column)


def _varies(results: Sequence[Result], label: _Label) -> bool:
    """A label that is only sometimes filled in does not make two materials, and nor does a column's place."""
    if label is _own_column:
        return any(len({each.column for each in same}) > 1 for same in grouped(results, lambda r: r.origin).values())
    return len({*map(fold, {*map(label, results)})} - {""}) > 1


def _split(results: Sequence[Result], labels: Sequence[_Label]) -> dict[str, list[Result]]:
    def words(result: Result) -> str:
        return ", ".join(dict.fromkeys(label(result) or "unlabelled" for label in labels))

    return {words(group[0]): group for group in grouped(results, lambda result: fold(words(result))).values()}


def _further_labels(results: Sequence[Result]) -> list[_Label]:
    """What else may tell materials apart: the file or sheet, the type, the sample, and any column with no role."""
    places: dict[str, dict[object, int]] = {}
    for origin in dict.fromkeys(result.origin for result in results):
        for column in origin.columns.unused:
            if (key := heading_key(origin.table.label(column))) not in REMARKS:
                places.setdefault(key, {})[origin] = column

    def cell(columns: dict[object, int], result: Result) -> str:
        return as_text(result.row[columns[result.origin]]) if result.origin in columns else ""

    return [
        lambda result: result.origin.table.title,
        *(partial(Result.label, role=role) for role in ("type", "material", "lot", "reference", "sample")),
        *(partial(cell, columns) for columns in places.values()),
    ]


def _marks_levels(results: Sequence[Result], label: _Label, converter: Converter) -> bool:
    values: dict[str, list[float]] = {}
    for result in results:
        if (value := converter.value(result.reading)) is not None:
            values.setdefault(fold(label(result)), []).append(value)
        if len(values) > MOST_MATERIALS:
            return False
    groups = [group for group in values.values() if len(group) >= _FEWEST_RESULTS]
    if len(groups) < 2:
        return False
    means = [*map(fmean, groups)]
    apart = max(means) - min(means)
    return apart > _APART_IN_SDS * pooled_sd(groups) and apart > _APART_IN_MEANS * max(map(abs, means))


def is_widely_spread(values: Sequence[float]) -> bool:
    """Whether results scatter more than those of one control usually do."""
    return len(values) >= _FEWEST_RESULTS and 100 * pooled_sd([values]) > WIDE_SPREAD_PCT * abs(fmean(values))
