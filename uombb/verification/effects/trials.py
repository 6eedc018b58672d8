"""Data on which a changed formula is tried, to see whether it would go wrong later (Blue Book A12)."""

import random
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from uombb.catalogue.kinds import examples_of
from uombb.common.cells import Value, date_to_serial
from uombb.common.errors import UombbError
from uombb.generation.expected_values import reference_values
from uombb.model.definition import Input
from uombb.model.entries import choices, fault_in
from uombb.model.layout import PlacedTable
from uombb.model.template import FieldValue, Inputs, Template
from uombb.verification.values import Expected

GENERATED_SETS = 5
"""As many as the longest drop-down of routes, so that each route is taken once."""

_FIRST_DAY = date_to_serial(date(2024, 1, 1))
_ROWS_FOR_A_TRY = 4
_ROWS_OF_LATER_SETS = 30


class Trial(NamedTuple):
    name: str
    expected: Expected
    generated: bool = False


def trials(own: Expected) -> Iterator[Trial]:
    """The likeliest futures first. Each is worked out only when it is reached."""
    template = own.template
    stretched = _lists_in(own.inputs)
    if stretched:
        yield Trial("its own lists filled to their last rows", Expected(template, _stretched(template, own.inputs)))
    yield from _examples(template)
    for name, example, _ in _examples(template):
        if not _lists_in(example.inputs) <= stretched:
            stretched |= _lists_in(example.inputs)
            yield Trial(f"{name} and its lists filled", Expected(template, _stretched(template, example.inputs)))
    for seed in range(GENERATED_SETS):
        yield _generated(template, seed)


def _lists_in(inputs: Inputs) -> set[str]:
    return {key for key, entry in inputs.items() if isinstance(entry, list)}


@lru_cache(maxsize=2)
def _examples(template: Template) -> list[Trial]:
    from uombb.document.parse import parse_document

    found = []
    for example in examples_of(template.layout.kind):
        try:
            current, inputs = parse_document(example.data, example.name, template.revision)
        except UombbError:
            continue  # A supplied regulatory table may lack the example's parameter.
        if current.layout is template.layout:
            found.append(Trial(f"the worked example {example.name}", Expected(template, inputs)))
    return found


def _stretched(template: Template, inputs: Inputs) -> Inputs:
    """The same inputs, with the rows of each list repeated to its end, and their numbers a little changed."""
    chance, stretched = random.Random(0), dict(inputs)
    for table in template.layout.tables:
        keys = (f"{table.key}.{column}" for column in table.columns)
        columns = {key: entry for key in keys if isinstance(entry := inputs.get(key), list)}
        rows = max(map(len, columns.values()), default=0)
        for key, entries in columns.items():
            item, period = template.layout.inputs[key].input, entries + [None] * (rows - len(entries))
            more = (period[row % rows] for row in range(rows, table.capacity))
            stretched[key] = [*period, *(_varied(item, template, value, chance) for value in more)]
    return stretched


def _varied(item: Input | None, template: Template, value: Value, chance: random.Random) -> Value:
    if item is None or item.type != "number" or not isinstance(value, float):
        return value
    varied = value * chance.uniform(0.95, 1.05)
    return value if fault_in(item, template, varied) else varied


@lru_cache(maxsize=2 * GENERATED_SETS)
def _generated(template: Template, seed: int) -> Trial:
    """Only the first set fills every row, since that takes several times as long as a sound workbook does."""
    name = "generated data in every list" if seed else "generated data in every row of every list"
    return Trial(
        name, Expected(template, generated_inputs(template, seed, _ROWS_OF_LATER_SETS if seed else None)), True
    )


def generated_inputs(template: Template, seed: int, most_rows: int | None = None) -> Inputs:
    """Invented entries for any kind of workbook, from no more than its inputs' types and bounds."""
    rivals = _rivals(template, seed % 2)
    return {key: entry for key, entry in _filling(template, seed, most_rows).items() if key not in rivals}


def _filling(template: Template, seed: int, most_rows: int | None = None) -> dict[str, FieldValue]:
    """An entry in every white cell, but for most reasons to exclude a row, and in turn the single numbers."""
    reasons = {f"{table.key}.{table.exclusion}" for table in template.layout.tables}
    inputs: dict[str, FieldValue] = {}
    for key, placed in template.layout.inputs.items():
        if (item := placed.input) is None:
            continue
        chance, turn = random.Random(f"{key} {seed}"), seed + random.Random(key).randrange(60)
        if key in reasons:
            inputs[key] = [None, "excluded for the trial"]
        elif placed.index is not None:
            rows = range(min(placed.rows, most_rows or placed.rows))
            inputs[key] = [_entry(item, template, chance, turn + row, row) for row in rows]
        elif item.options or seed == GENERATED_SETS - 1 or (item.type != "text" and (seed % 2 or turn % 3)):
            entry = _entry(item, template, chance, turn, 0)
            # Limits and standard deviations are usually well below the results.
            smaller = entry / 10 if isinstance(entry, float) and item.type == "number" and turn % 2 else entry
            inputs[key] = entry if fault_in(item, template, smaller) else smaller
    return inputs


def _entry(item: Input, template: Template, chance: random.Random, turn: int, row: int) -> Value:
    if options := choices(item, template):
        return options[turn % len(options)].label
    if item.type == "text":
        return "mg/l" if "unit" in item.key else f"trial {row + 1}"
    if item.type == "date":
        return _FIRST_DAY + row % 360
    low = next((limit for limit in (item.minimum, item.above) if limit is not None), 0.0)
    least, most = (max(low, 8), max(low, 8) + 4) if item.maximum is None or item.maximum > 12 else (low, item.maximum)
    number = chance.uniform(least + (most - least) / 100, most)
    return float(round(number)) if item.type == "count" else number


@lru_cache(maxsize=4)
def _rivals(template: Template, order: int) -> frozenset[str]:
    """Columns to leave empty, since a row may take one input or another but not both.

    A column is one if the reference makes more of its table without it. `order` says from which end to look.
    """
    inputs = _filling(template, GENERATED_SETS - 1, _ROWS_FOR_A_TRY)
    dropped: set[str] = set()

    def figures(table: PlacedTable, without: set[str]) -> int:
        reference = reference_values(template, {key: entry for key, entry in inputs.items() if key not in without})
        columns = (reference.get(f"{table.key}.{column}") for column in table.columns)
        return sum(isinstance(value, float) for each in columns if isinstance(each, list) for value in each)

    for table in template.layout.tables:
        columns = (column for column in table.columns if column != table.exclusion)
        keys = [key for column in columns if (key := f"{table.key}.{column}") in inputs]
        best = figures(table, dropped) if len(keys) > 1 else 0
        for key in keys[:: -1 if order else 1] if len(keys) > 1 else ():
            if (count := figures(table, dropped | {key})) > best:
                best = count
                dropped.add(key)
    return frozenset(dropped)
