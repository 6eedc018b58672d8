"""The kinds of damage, and every place in a workbook where each can be done."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from scripts.mutation.edits import Edit
from uombb.common.cells import Address, Formula, Value
from uombb.engine import Reference, canonical, rewrite_references, text_at
from uombb.engine.tokens import Token, scan
from uombb.model.layout import Placed, defined_name
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.values import value_at

_OPERATORS = {"+": "-", "-": "+", "*": "/", "/": "*", "^": "*", "<": "<=", "<=": "<", ">": ">=", ">=": ">"}
_OPERATORS |= {"=": "<>", "<>": "="}
_FUNCTIONS = {"STDEV": "STDEVP", "AVERAGE": "MEDIAN", "SUMSQ": "SUM", "SUM": "MAX", "COUNT": "COUNTA", "SQRT": "ABS"}
_FUNCTIONS |= {"MAX": "MIN", "MIN": "MAX", "AND": "OR", "OR": "AND", "ISNUMBER": "ISTEXT", "ROUND": "ROUNDUP"}

_Respell = Callable[[Token], str | None]


def _reference(change: Callable[[Reference], Reference | None], *, ranges: bool = False) -> _Respell:
    def respell(token: Token) -> str | None:
        wanted = token["reference"] and (not ranges or (token["to_row"] or token["row"]) != token["row"])
        return rewrite_references(token[0], change) if wanted else None

    return respell


_RESPELLINGS: dict[str, _Respell] = {
    "Operator changed": lambda token: _OPERATORS.get(token[0]),
    "Function swapped": lambda token: (name := _FUNCTIONS.get(token[0][:-1])) and name + "(",
    "Number in a formula changed": lambda token: token["number"] and f"{float(token[0]) + 1:g}",
    "Reference moved a row": _reference(lambda r: r._replace(first_row=r.first_row + 1, last_row=r.last_row + 1)),
    "Range cut short": _reference(lambda r: r._replace(last_row=max(r.first_row, r.last_row - 2)), ranges=True),
    "Reference turned to #REF!": _reference(lambda _: None),
}


def edits_of(matched: MatchedWorkbook, seed: int) -> Iterator[Edit]:
    """Each kind of damage, on each distinct formula, constant and filled input that it can be done to."""
    chance = random.Random(seed)
    hidden: set[tuple[str, str, int]] = set()
    for placed in matched.template.layout.cells:
        filled = [cell for cell in placed.addresses() if value_at(matched.saved, cell) not in (None, "")]
        # In a column, half the time a row that shows something.
        cell = chance.choice(filled if filled and chance.random() < 0.5 else list(placed.addresses()))
        if placed.formula:
            filled = [cell] if cell in filled else filled
            yield from _to_formula(matched, placed, cell, chance)
        elif placed.input:
            yield from _to_input(matched, placed, filled, chance)
        else:
            for constant in filled if placed.role != "row_number" else [cell]:
                yield from _to_constant(matched, placed, constant, chance)
        if placed.key and filled and isinstance(shown := value_at(matched.saved, filled[0]), float):
            if placed.formula and shown:
                yield Edit("Saved value edited by 1 in a million", filled[0], "saved", shown * (1 + 1e-6))
            yield Edit("Number format shows other figures", filled[0], "format", '"1.234"')
            line = ("row", placed.row) if placed.index is None else ("column", placed.column)
            if (placed.index is None or placed.input) and (placed.sheet, *line) not in hidden:
                hidden.add((placed.sheet, *line))
                yield Edit("Row or column hidden", filled[0], "row" if placed.index is None else "column")


def a_few_each(edits: Iterable[Edit], most: int, chance: random.Random) -> list[Edit]:
    """Every damaged cell, with no more than so many kinds of damage for each."""
    by_cell: dict[Address, list[Edit]] = defaultdict(list)
    for edit in edits:
        by_cell[edit.cell].append(edit)
    return [edit for some in by_cell.values() for edit in chance.sample(some, min(most, len(some)))]


def _to_formula(matched: MatchedWorkbook, placed: Placed, cell: Address, chance: random.Random) -> Iterator[Edit]:
    original = Formula(placed.formula, placed.row, placed.column)
    text, saved = text_at(original, cell.row, cell.column), value_at(matched.saved, cell)
    yield Edit("Formula replaced by its own value", cell, "value", saved)
    yield Edit("Formula cleared", cell, "value", None)
    if placed.shows in ("amount", "percent"):
        yield Edit("Factor of 0.9 added", cell, "formula", f'IFERROR(0.9*({text}),"")')
    tokens = list(scan(text))
    for damage, respell in _RESPELLINGS.items():
        if places := [(token, new) for token in tokens if (new := respell(token))]:
            token, new = chance.choice(places)
            edited = text[: token.start()] + new + text[token.end() :]
            if canonical(Formula(edited, cell.row, cell.column), cell.sheet) != canonical(original, cell.sheet):
                yield Edit(damage, cell, "formula", edited)


def _to_constant(matched: MatchedWorkbook, placed: Placed, cell: Address, chance: random.Random) -> Iterator[Edit]:
    value = value_at(matched.saved, cell)
    if placed.role == "stamp":
        stamp = matched.template.stamp
        for forged in (stamp._replace(revision="276"), stamp._replace(version=stamp.version + 1), None):
            yield Edit("Stamp forged or removed", cell, "value", forged and str(forged))
        return
    changed: Value = value * 1.001 + 0.001 if isinstance(value, float) else f"{value}s"
    damage = "Constant" if placed.role in ("constant", "row_number") else "Label or unit"
    yield Edit(f"{damage} changed or cleared", cell, "value", chance.choice((changed, changed, None)))


def _to_input(matched: MatchedWorkbook, placed: Placed, filled: list[Address], chance: random.Random) -> Iterator[Edit]:
    layout = matched.template.layout
    area = layout.names[defined_name(placed.key)]
    moved = str(replace(area, top=area.top + 1, bottom=area.bottom + 1))
    yield Edit("Defined name redirected", placed.address, "name", moved, defined_name(placed.key))
    if placed.input is None or placed.input.type != "number":
        return
    if placed.index is not None:
        yield Edit("Number typed below a list", Address(placed.sheet, area.bottom, placed.column), "value", 1.5)
    used = [
        cell
        for cell in filled[:20]
        if any(isinstance(value_at(matched.saved, at), float) for at in dependence_of(layout).readers([cell]))
    ]
    if used:
        cell = chance.choice(used)
        yield Edit("Input stored as text", cell, "value", str(value_at(matched.saved, cell)))
