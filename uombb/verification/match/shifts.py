"""Rows or columns that were inserted or deleted, and how they are found from lines that can be recognised."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

Matches: TypeAlias = Mapping[tuple[int, int], float]
"""The evidence that a line of the pattern is a line of the file. One matching label weighs 1."""

COST_OF_A_SHIFT = 0.75
"""One label is enough to show a shift, and not enough to show a shift there and back."""


class Shift(NamedTuple):
    """`lines` were inserted before the pattern's line `at`; or, if it is negative, deleted from that line on."""

    at: int
    lines: int


@dataclass(frozen=True)
class Axis:
    """Where each row, or each column, of the pattern stands in the file."""

    shifts: tuple[Shift, ...] = ()
    _back: dict[int, int | None] = field(default_factory=dict, compare=False, repr=False)

    def forward(self, line: int) -> int | None:
        """The file's line, or None if it was deleted."""
        moved = line
        for at, lines in self.shifts:
            if line < at:
                break
            if line < at - lines:
                return None
            moved += lines
        return moved

    def backward(self, line: int) -> int | None:
        """The pattern's line, or None if this one was inserted."""
        if line not in self._back:
            self._back[line] = self._find_back(line)
        return self._back[line]

    def _find_back(self, line: int) -> int | None:
        for at, lines in self.shifts:
            if line < at:
                break
            if line < at + lines:
                return None
            line -= lines
        return line

    def span(self, first: int, last: int) -> tuple[int, int] | None:
        """A range as a spreadsheet adjusts it: it grows and shrinks, and is lost only with all its lines."""
        for at, lines in self.shifts:
            if at <= first < at - lines:
                first = at - lines
        for at, lines in reversed(self.shifts):
            if at <= last < at - lines:
                last = at - 1
        start, end = self.forward(first), self.forward(last)
        return (start, end) if start and end and first <= last else None

    def in_file(self) -> Iterator[tuple[Shift, int]]:
        """Each shift with the line of the file at which it happened."""
        offset = 0
        for shift in self.shifts:
            yield shift, shift.at + offset
            offset += shift.lines


def find_axis(matches: Matches, emptiness: Callable[[int], int], lost: Callable[[int], int]) -> Axis:
    """The shifts that explain most of the evidence.

    Between two recognised lines, an insertion is put where the file's lines have most `emptiness`, and a
    deletion where most of the pattern is `lost`.
    """
    shifts = []
    before, offset = 0, 0
    for line, in_file in _best_chain(matches):
        lines = in_file - line - offset
        if lines > 0:
            places = range(line, before, -1)
            scores = [emptiness(at + offset) + emptiness(at + offset + lines - 1) for at in places]
        elif lines < 0:
            places = range(before + 1, line + lines + 1)
            scores = [lost(at) + lost(at - lines - 1) for at in places]
        if lines:
            shifts.append(Shift(places[scores.index(max(scores))], lines))
        before, offset = line, in_file - line
    return Axis(tuple(shifts))


class _Chain(NamedTuple):
    score: float
    match: tuple[int, int]
    earlier: "_Chain | None"


def _best_chain(matches: Matches) -> list[tuple[int, int]]:
    """The heaviest sequence of matches that rises on both sides, less the cost of its shifts."""
    start = best = _Chain(0.0, (0, 0), None)
    ranks = {line: rank for rank, line in enumerate(sorted({in_file for _, in_file in matches}), 1)}
    # A Fenwick tree of the best chain that ends above each line of the file.
    tree = [start] * (len(ranks) + 1)
    by_offset = {0: start}
    for line, in_file in sorted(matches, key=lambda match: (match[0], -match[1])):
        earlier = by_offset.get(in_file - line)
        score = earlier.score if earlier else -1.0
        rank = ranks[in_file] - 1
        while True:
            if tree[rank].score - COST_OF_A_SHIFT > score:
                earlier, score = tree[rank], tree[rank].score - COST_OF_A_SHIFT
            if not rank:
                break
            rank &= rank - 1
        chain = by_offset[in_file - line] = _Chain(score + matches[line, in_file], (line, in_file), earlier)
        best = chain if chain.score > best.score else best
        rank = ranks[in_file]
        while rank < len(tree):
            tree[rank] = chain if chain.score > tree[rank].score else tree[rank]
            rank += rank & -rank
    found = []
    while best.earlier:
        found.append(best.match)
        best = best.earlier
    return found[::-1]
