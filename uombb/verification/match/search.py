"""Finding a template's sheets, rows and columns in a returned file."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias

from uombb.common.cells import Formula, Position
from uombb.engine import Reference, references, text_at
from uombb.verification.match.mapping import Alignment, SheetAlignment
from uombb.verification.match.pattern import Pattern, words_in
from uombb.verification.match.shifts import Axis, Shift, find_axis
from uombb.xlsx.read.returned import ReturnedSheet, ReturnedWorkbook

_SAME_NAME, _ALIKE = 0.4, 0.6
"""What having its name adds to the share of a sheet's words that are found, and the share needed without it."""

_COMMONEST = 30
"""A value that stands in more places than this says nothing about any of them."""

_WEIGHT_OF_REFERENCES = 0.9
"""Enough to place a shift where there is no label, and never enough to overrule one."""

_Weights: TypeAlias = dict[tuple[int, int], float]
_Moves: TypeAlias = list[tuple[Reference, Reference]]


def match_sheets(pattern: Pattern, workbook: ReturnedWorkbook) -> Alignment:
    """Each of the pattern's sheets by its name and its words, with its rows and columns taken as unmoved."""
    if list(workbook.sheets) == list(pattern.grids) and all(
        _in_place(pattern.anchors[name], sheet) for name, sheet in workbook.sheets.items()
    ):
        return Alignment({name: SheetAlignment(name) for name in pattern.grids})
    scores = []
    for found, sheet in workbook.sheets.items():
        words = words_in(sheet.grid.values.values())
        for name, wanted in pattern.words.items():
            share = len(wanted & words) / max(1, len(wanted))
            if (named := name.lower() == found.lower()) or share >= _ALIKE:
                scores.append((share + _SAME_NAME * named, name, found))
    matched: dict[str, str] = {}
    for _, name, found in sorted(scores, key=lambda score: -score[0]):
        if name not in matched and found not in matched.values():
            matched[name] = found
    return Alignment({name: SheetAlignment(matched[name]) for name in pattern.grids if name in matched})


def _in_place(anchors: Mapping[Position, object], sheet: ReturnedSheet) -> bool:
    return 10 * _misplaced(anchors.items(), sheet.grid.values) <= len(anchors)


def _misplaced(anchors: Iterable[tuple[Position | None, object]], values: Mapping[Position, object]) -> int:
    return sum(position is None or values.get(position) != value for position, value in anchors)


def align(pattern: Pattern, workbook: ReturnedWorkbook, sheets: Alignment) -> Alignment:
    """First by labels and row numbers, and then more finely by how the references were adjusted."""

    def attempt(moves: _Moves) -> Alignment:
        return Alignment(
            {
                name: _Aligner(pattern, name, workbook.sheets[each.name], moves).result()
                for name, each in sheets.sheets.items()
            }
        )

    rough = attempt([])
    moves = list(_moves(pattern, workbook, rough))
    return attempt(moves) if any(old[1:5] != new[1:5] for old, new in moves) else rough


def _moves(pattern: Pattern, workbook: ReturnedWorkbook, rough: Alignment) -> Iterator[tuple[Reference, Reference]]:
    """References of the pattern, each with the one that stands in its place in the file."""
    names = {name.lower(): text for name, text in workbook.defined_names.items()}
    texts = [(text, names.get(name.lower(), ""), "") for name, text in pattern.names.items()]
    for run in pattern.runs:
        sheet = rough.sheets.get(run.sheet)
        position = sheet and sheet.to_file(run.positions[0])
        if sheet and position and (found := workbook.sheets[sheet.name].grid.formulas.get(position)):
            texts.append((text_at(run.formula, *run.positions[0]), text_at(found, *position), run.sheet))
    for old_text, new_text, own_sheet in texts:
        old, new = (references(Formula(text, 1, 1), own_sheet) for text in (old_text, new_text))
        if len(old) == len(new):
            yield from zip(old, new, strict=True)


def _votes(pairs: Iterable[tuple[int, int]]) -> _Weights:
    """Where most references put each line. None count unless some moved: a script moves cells without them."""
    counts = Counter(pairs)
    likeliest = {line: (moved, count) for (line, moved), count in reversed(counts.most_common())}
    agreed = [(line, moved) for line, (moved, count) in likeliest.items() if count > 1]
    return dict.fromkeys(agreed, _WEIGHT_OF_REFERENCES) if any(line != moved for line, moved in agreed) else {}


class _Aligner:
    def __init__(self, pattern: Pattern, name: str, sheet: ReturnedSheet, moves: _Moves) -> None:
        self.anchors, self.bands, self.known = pattern.anchors[name], pattern.bands[name], pattern.known[name]
        self.sheet, self.furniture = sheet, pattern.furniture.get(name, ())
        self.moves = [(old, new) for old, new in moves if old.sheet == name]
        self.places: dict[object, list[Position]] = defaultdict(list)
        for position, value in sheet.grid.values.items():
            if position not in sheet.grid.formulas:
                self.places[value].append(position)
        self.columns = self._columns()

    def result(self) -> SheetAlignment:
        whole = SheetAlignment(self.sheet.name, self._rows(None), self.columns)
        apart = {}
        for band in self.bands:
            if (misplaced := self._misplaced(whole, band)) > 3:
                rows = self._rows(band)
                if rows != whole.rows and 2 * self._misplaced(replace(whole, rows=rows), band) < misplaced:
                    apart[band] = rows
        return replace(whole, bands=apart)

    def _misplaced(self, alignment: SheetAlignment, band: range) -> int:
        anchors = ((alignment.to_file(place), value) for place, value in self.anchors.items() if place[1] in band)
        return _misplaced(anchors, self.sheet.grid.values)

    def _columns(self) -> Axis:
        ends = (pair for old, new in self.moves for pair in zip(old[2:5:2], new[2:5:2], strict=True))
        weights = defaultdict(float, _votes(ends))
        for column, word in {(column, value) for (_, column), value in self.anchors.items() if isinstance(value, str)}:
            columns = {found for _, found in self.places.get(word, ())}
            for found in columns if len(columns) <= _COMMONEST else ():
                weights[column, found] += 1
        return self._axis(weights, 1, None)

    def _rows(self, band: range | None) -> Axis:
        moves = ((old, new) for old, new in self.moves if band is None or old.first_column in band)
        ends = (pair for old, new in moves for pair in zip(old[1:4:2], new[1:4:2], strict=True))
        weights = defaultdict(float, _votes(ends))
        for (row, column), value in self.anchors.items():
            places = self.places.get(value, ())
            if (band is None or column in band) and len(places) <= _COMMONEST**2:
                moved = self.columns.forward(column)
                rows = [found for found, at in places if at == moved]
                for found in rows if len(rows) <= _COMMONEST else ():
                    weights[row, found] += 1
        return self._axis(weights, 0, band)

    def _axis(self, weights: _Weights, way: int, band: range | None) -> Axis:
        """`way` is 0 for rows and 1 for columns."""
        grid = self.sheet.grid
        listed = {position[way] for position in self.sheet.cell_styles}
        filled = {position[way] for position in (*grid.values, *grid.formulas)}
        used = Counter(position[way] for position in self.known if band is None or position[1] in band)
        axis = find_axis(weights, lambda line: (line not in listed) + (line not in filled), used.__getitem__)
        # Nothing follows the last lines to show that they were deleted, but for their formats going with them.
        last, end = max(used, default=0), max(filled, default=0)
        kept = axis.backward(end)
        if kept and kept < last and axis.forward(last) and max(listed, default=0) <= end + 1:
            # A blank line between two lists shows nothing either way, and is taken to have stayed.
            lines = {*used, *(position[way] for position in self.furniture)}
            first = min(line for line in lines if line > kept)
            guard_kept = max(listed, default=0) > end
            earlier = (shift for shift in axis.shifts if shift.at <= kept)
            return Axis((*earlier, Shift(first, first - 1 - (last if guard_kept else max(lines)))))
        return axis
