"""Holding every formula, fixed value and defined name of a file against its pattern."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import filterfalse
from typing import NamedTuple, TypeAlias

from uombb.common.cells import Address, Formula, Grid, Position, Value
from uombb.engine import canonical, rewrite_references, text_at
from uombb.generation.expected_values import agree
from uombb.verification.match.mapping import Alignment
from uombb.verification.match.pattern import FormulaRun, Pattern, addresses
from uombb.verification.match.search import align, match_sheets
from uombb.xlsx.read.returned import ReturnedWorkbook

Content: TypeAlias = Formula | Value

_MOST_PARSED = 300_000
"""Characters of changed formulas, no two alike, after which a column with one such formula is compared as text."""


class CellChange(NamedTuple):
    """A locked cell, by its address in the pattern, that does not hold what it should."""

    address: Address
    expected: Content
    found: Content


@dataclass(frozen=True)
class TemplateDiff:
    """How a file differs from a pattern. `grids` hold the file's cells by their places in the pattern.

    `strays` are filled cells that the pattern leaves empty, by their places in it. `names` are its defined names
    that point elsewhere, or are gone (None). `unadjusted` is whether cells were moved and the formulas not told.
    """

    pattern: Pattern
    alignment: Alignment
    grids: Mapping[str, Grid]
    changes: tuple[CellChange, ...]
    strays: tuple[Address, ...]
    names: Mapping[str, str | None]
    unadjusted: bool

    @property
    def structural_edits(self) -> int:
        """How many times sheets were renamed or deleted, and rows or columns inserted or deleted."""
        sheets = self.alignment.sheets
        axes = (axis for each in sheets.values() for axis in (each.rows, each.columns, *each.bands.values()))
        renamed = sum(name != each.name for name, each in sheets.items())
        return sum(len(axis.shifts) for axis in axes) + renamed + len(self.pattern.grids) - len(sheets)

    @property
    def distance(self) -> int:
        return len(self.changes) + len(self.names) + self.structural_edits

    def content(self, address: Address) -> Content:
        grid, position = self.grids[address.sheet], (address.row, address.column)
        return grid.formulas.get(position) or grid.values.get(position)


def compare_with(pattern: Pattern, workbook: ReturnedWorkbook, alignment: Alignment | None = None) -> TemplateDiff:
    """Unless the `alignment` is known, lines are taken to have moved only where that leaves less to explain."""
    if alignment:
        return _Comparer(pattern, workbook, alignment).result()
    sheets = match_sheets(pattern, workbook)
    unmoved = _Comparer(pattern, workbook, sheets).result()
    if len(unmoved.changes) + len(unmoved.names) <= 1:
        return unmoved
    alignment = align(pattern, workbook, sheets)
    if alignment == sheets:
        return unmoved
    return min(unmoved, _Comparer(pattern, workbook, alignment).result(), key=lambda diff: diff.distance)


def is_empty(content: Content) -> bool:
    return content is None or (isinstance(content, str) and not content.strip())


def same_constant(expected: Value, found: Value) -> bool:
    """Text may be spaced otherwise, as programs differ over line ends. Its case matters: mg is not Mg."""
    if isinstance(expected, str) and isinstance(found, str):
        return expected.split() == found.split()
    return agree(expected, found, floor=0)


class _Comparer:
    def __init__(self, pattern: Pattern, workbook: ReturnedWorkbook, alignment: Alignment) -> None:
        self.pattern, self.workbook, self.alignment = pattern, workbook, alignment
        self.grids: dict[str, Grid] = {}
        for name, each in alignment.sheets.items():
            grid = workbook.sheets[each.name].grid
            self.grids[name] = (
                grid if each.straight else Grid(dict(each.project(grid.values)), dict(each.project(grid.formulas)))
            )
        self.moved = len(alignment.sheets) < len(pattern.grids) or any(
            name != each.name or not each.straight for name, each in alignment.sheets.items()
        )
        self.unadjusted = False
        self.parsed = 0

    def result(self) -> TemplateDiff:
        changes = [change for run in self.pattern.runs if run.sheet in self.grids for change in self._formulas(run)]
        strays: list[Address] = []
        for name, grid in self.grids.items():
            changes += self._constants(name, grid)
            known = self.pattern.known[name]
            filled = {at for at in filterfalse(known.__contains__, grid.values) if not is_empty(grid.values[at])}
            strays += addresses(name, sorted(filled.union(filterfalse(known.__contains__, grid.formulas))))
        names = dict(self._names())
        return TemplateDiff(
            self.pattern, self.alignment, self.grids, tuple(changes), tuple(strays), names, self.unadjusted
        )

    def _constants(self, name: str, grid: Grid) -> Iterator[CellChange]:
        formulas, values = grid.formulas, grid.values
        for position, expected in self.pattern.grids[name].values.items():
            found = values.get(position)
            if position in formulas or not (
                (found == expected and found is not True) or same_constant(expected, found)
            ):
                address = Address(name, *position)
                if self.alignment.address(address):
                    yield CellChange(address, expected, formulas.get(position, found))

    def _formulas(self, run: FormulaRun) -> list[CellChange]:
        grid, name = self.grids[run.sheet], self.alignment.sheets[run.sheet].name
        spelling = list(map(grid.formulas.get, run.positions))
        if not self.moved and spelling == run.spelling:
            return []
        changes: list[CellChange] = []
        rejected: set[Hashable] = set()
        accepted: set[Hashable] = set() if self.moved else {run.meaning}
        for position, found in zip(run.positions, spelling, strict=True):
            as_text = bool(changes) and self.parsed > _MOST_PARSED
            if found and as_text and text_at(found, *position) == text_at(run.formula, *position):
                continue
            meaning = canonical(found, name) if found and not as_text else None
            if meaning in accepted:
                continue
            if (address := self.alignment.address(Address(run.sheet, *position))) is None:
                continue
            if (
                found
                and self.moved
                and not as_text
                and meaning not in rejected
                and self._follows(run, position, address, found)
            ):
                accepted.add(meaning)
                continue
            changes.append(CellChange(Address(run.sheet, *position), run.formula, found or grid.values.get(position)))
            if found and meaning not in rejected:
                rejected.add(meaning)
                self.parsed += len(found.text)
        if not (changes or self.moved):
            run.spelling = spelling
        return changes

    def _follows(self, run: FormulaRun, position: Position, address: Address, found: Formula) -> bool:
        """Whether a formula is what moving the cells left: adjusted as a spreadsheet does it, or untouched."""

        def means(text: str) -> bool:
            return canonical(Formula(text, address.row, address.column), address.sheet) == meaning

        meaning, original = canonical(found, address.sheet), text_at(run.formula, *position)
        adjusted = rewrite_references(original, self.alignment.reference, run.sheet)
        if ("#REF!" in adjusted and "#REF!" in found.text) or means(adjusted):
            return True
        untouched = means(original) or meaning == run.meaning
        self.unadjusted |= untouched
        return untouched

    def _names(self) -> Iterator[tuple[str, str | None]]:
        defined = {name.lower(): text for name, text in self.workbook.defined_names.items()}
        for each in self.alignment.sheets.values():
            local = self.workbook.sheet_names.get(each.name, {})
            defined |= {name.lower(): text for name, text in local.items() if name.lower() in defined}
        for name, expected in self.pattern.names.items():
            found = defined.get(name.lower())
            if found == expected:
                continue
            adjusted = rewrite_references(expected, self.alignment.reference)
            if "#REF!" in adjusted and (found is None or "#REF!" in found):
                continue
            if found is None or not (_same_name(found, adjusted) or _same_name(found, expected)):
                yield name, found


def _same_name(one: str, other: str) -> bool:
    return canonical(Formula(one, 1, 1), "") == canonical(Formula(other, 1, 1), "")
