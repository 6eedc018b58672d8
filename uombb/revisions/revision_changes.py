"""What differs between two revisions. A rule's label and clause are those that the workbooks show beside it."""

import json
from collections.abc import Iterator
from dataclasses import fields

from uombb.catalogue import history
from uombb.catalogue.kinds import KINDS, defined_layout
from uombb.common.cells import Formula
from uombb.engine import references
from uombb.model.layout import Layout, Placed
from uombb.revisions.change import Change, in_words
from uombb.standards.revision import ROUTES, Limit, Revision

# What it means when a rule is turned off, and when it is turned on.
_SWITCHES = {
    "synthetic_needs_range": (
        "Block B (a synthetic control) may now stand alone for u_Rw. It needed block C (ranges of real samples).",
        "Block B (a synthetic control) now needs block C (ranges of real samples) to give u_Rw. It could stand alone.",
    ),
    "recovery_correction_allowed": (
        "Results may no longer be corrected for recovery.",
        "Results may now be corrected for recovery, which was not allowed.",
    ),
}


def revision_changes(old: Revision, new: Revision) -> Iterator[Change]:
    for rule in fields(new.rules):
        was, now = getattr(old.rules, rule.name), getattr(new.rules, rule.name)
        if was == now:
            continue
        if shown := _constant(rule.name):
            layout, constant = shown
            for text in _rule_words(constant, was, now):
                yield Change(_blocks_using(layout, constant), constant.source, text)
        else:
            yield _unshown_rule(rule.name, was, now)
    if old.limits != new.limits and (shown := _constant("limits.parameter")):
        layout, constant = shown
        block = next(block for block in layout.blocks if block.key == constant.block)
        yield from (Change(block.name, "", text) for text in _table_words(old, new))


def _constant(parameter: str) -> tuple[Layout, Placed] | None:
    """Return the cell in which a workbook shows a rule or a column of the regulatory table, if any does."""
    cells = ((layout, placed) for layout in map(defined_layout, KINDS) for placed in layout.cells)
    return next(((layout, placed) for layout, placed in cells if placed.parameter == parameter), None)


def _unshown_rule(name: str, was: object, now: object) -> Change:
    """A rule that no workbook shows is built into formulas, and the steps that did so say what it means."""
    words = [f"The rule {name} is changed from {json.dumps(was)} to {json.dumps(now)}."]
    for step in (step for step in history.STEPS if name in step.rules):
        value = json.dumps(step.rules[name])
        words += [f"With {value}, the {step.kind} workbook has layout {step.version} or later.", *step.revised.values()]
    return Change("The formulas", "", " ".join(words))


def _blocks_using(layout: Layout, constant: Placed) -> str:
    def uses(placed: Placed) -> bool:
        found = references(Formula(placed.formula, placed.row, placed.column), placed.sheet)
        return any(reference[:3] == constant.address for reference in found)

    keys = {placed.block for placed in layout.cells if placed.formula and uses(placed)} or {constant.block}
    return "; ".join(block.name for block in layout.blocks if block.key in keys)


def _rule_words(constant: Placed, was: object, now: object) -> Iterator[str]:
    if constant.parameter in _SWITCHES:
        yield _SWITCHES[constant.parameter][bool(now)]
    elif isinstance(was, tuple) and isinstance(now, tuple):
        which = constant.parameter.partition("_")[0]
        for route in (route for route in ROUTES[constant.parameter] if (route in was) != (route in now)):
            yield f"The {which} route '{route.replace('_', ' ')}' is {'now' if route in now else 'no longer'} allowed."
    else:
        yield f"{constant.label}: changed from {in_words(was)} to {in_words(now)} {constant.unit}".strip() + "."


def _table_words(old: Revision, new: Revision) -> Iterator[str]:
    for limit in new.limits:
        if earlier := old.limit(limit.parameter):
            yield from _row_words(earlier, limit)
        else:
            given = [column for column in fields(Limit) if column.name.endswith(("_value", "_target"))]
            cells = [f"{_label(c.name)} {_cell(limit, c.name)}" for c in given if getattr(limit, c.name) is not None]
            yield f"{limit.parameter} is added: {', '.join(cells) or 'no value or target'}."
    if gone := [limit.parameter for limit in old.limits if not new.limit(limit.parameter)]:
        yield f"No longer in the table: {'; '.join(gone)}."
    kept = [limit.parameter.lower() for limit in old.limits if new.limit(limit.parameter)]
    if kept != [limit.parameter.lower() for limit in new.limits if old.limit(limit.parameter)]:
        yield "The parameters are in another order."


def _row_words(old: Limit, new: Limit) -> Iterator[str]:
    for column in (column.name for column in fields(Limit)):
        was, now = _cell(old, column), _cell(new, column)
        value = column.replace("_level", "_value")
        follows_value = column != value and all(getattr(each, column) == getattr(each, value) for each in (old, new))
        if was != now and not follows_value:
            yield f"{new.parameter}, {_label(column)}: changed from {was} to {now}."


def _label(column: str) -> str:
    words = {"loq_of": "what the LoQ is held against", "lowest": "foot of the range", "highest": "top of the range"}
    regulation = column.replace("england_", "England ").replace("eu_", "EU ")
    return words.get(column, regulation.replace("level", "level of interest").replace("target", "target for U"))


def _cell(limit: Limit, column: str) -> str:
    value = getattr(limit, column)
    per_cent = column.endswith("_target") and limit.lowest is None
    return f"{in_words(value)} {'%' if per_cent else limit.unit}" if isinstance(value, float) else in_words(value)
