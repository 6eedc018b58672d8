"""Finding headings by their shape: text that stands above columns of figures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby, takewhile
from typing import TypeAlias

from uombb.tabular.shapes import Row, Shape, bare_unit, is_date, is_figure, is_filler, texts_of
from uombb.tabular.text import as_text, fold

Known: TypeAlias = Callable[[str], bool]
"""Whether the caller knows a heading. It settles which of several rows of text is the main one."""

ROWS_SEARCHED = 100
"""How far down a file is searched for its separator, and for headings that include a figure."""

_ROWS_COMPARED = 20
_MOST_HEADING_ROWS = 6
_LONGEST_SPANNING = 24
# The row directly above the data scores as much as one and a half known headings.
_PER_KNOWN_HEADING, _FOR_LAST_ROW = 2, 3


@dataclass
class Section:
    """Titles, then headings, then data: each a list of places among a sheet's rows. Any may be empty."""

    titles: list[int] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)
    data: list[int] = field(default_factory=list)
    known: int = 0
    subtitles: list[int] = field(default_factory=list)
    """Lone names among the data, each of which heads the rows below it."""


def is_unit_row(row: Row, known: Known) -> bool:
    """Whether a row holds units for the headings above it."""
    units = [cell for cell in row if bare_unit(cell)]
    others = [cell for cell in row[1:] if not is_filler(cell) and cell not in units]
    if any(map(is_figure, row)) or any(isinstance(cell, str) and known(cell) for cell in others):
        return False
    return len(units) > len(others) and [str(cell).lower() for cell in units] != ["ph"]


def heading_parts(rows: Sequence[Row], known: Known) -> list[tuple[str, ...]]:
    """Return each column's heading from these rows, top first.

    A heading in an upper row also spans the columns to its right, until the headings below it start again.
    """
    width = max(map(len, rows), default=0)
    parts: list[tuple[str, ...]] = [()] * width
    for place in reversed(range(len(rows))):
        cells = [*map(as_text, rows[place]), *[""] * (width - len(rows[place]))]
        if place and is_unit_row(rows[place], known):
            cells = [bare_unit(cell) or ("" if column == 0 else cell) for column, cell in enumerate(cells)]
        span, spanned = "", set[tuple[str, ...]]()
        for column, cell in enumerate(cells):
            below = tuple(part for part in parts[column] if not bare_unit(part))
            if not is_filler(cell):
                span, spanned = "" if bare_unit(cell) else cell, set()
            elif not below or parts[column] in spanned:
                span = ""
            spanned.add(parts[column])
            if part := span if is_filler(cell) else cell:
                parts[column] = tuple(dict.fromkeys((part, *parts[column])))
    return parts


def find_sections(rows: Sequence[Row], known: Known, given: range | int | None = None) -> list[Section]:
    """Divide a sheet's rows, none of which is empty, at each set of headings.

    The first section has no headings, and holds whatever comes before any. `given` is the place of the main row of
    the first headings, or the places of all of them: an empty range says that there are none.
    """
    return _Finder(rows, cache(known)).sections(given)


class _Finder:
    def __init__(self, rows: Sequence[Row], known: Known) -> None:
        self._rows, self._known = rows, known
        figure = cache(is_figure)
        self._wordy = [not any(map(figure, row)) for row in rows]
        for place in range(min(len(rows) - 1, ROWS_SEARCHED)):
            self._wordy[place] = self._wordy[place] or self._is_heading_with_figures(place)

    def _is_heading_with_figures(self, place: int) -> bool:
        """Known headings may have a number among them, and some instruments put a row of zeros between theirs."""
        row, below = self._rows[place], self._rows[place + 1]
        if {*map(as_text, row)} == {"", "0"} and row[0] == "":
            return place > 0 and self._wordy[place - 1] and self._wordy[place + 1]
        texts = texts_of(row)
        if self._is_data_with_a_remark(place):
            return False
        named = [at for at, text in texts.items() if at < len(below) and is_figure(below[at]) and self._known(text)]
        return bool(named) and len(texts) > sum(map(is_figure, row)) and not self._wordy[place + 1]

    def _is_data_with_a_remark(self, place: int) -> bool:
        """A remark such as "invalid" is also a usual heading. Its row is dated, or is shaped like its neighbours."""
        row, below = self._rows[place], self._rows[place + 1]
        if any(is_date(cell) and is_date(lower) for cell, lower in zip(row, below, strict=False)):
            return True
        if place == 0 or self._wordy[place - 1] or row in self._rows[:place]:
            return False
        above, shape = Shape.of([self._rows[place - 1]]), Shape.of([below])
        remarks = shape.figures & texts_of(row).keys()
        return above == shape and len(remarks) <= len(shape.figures - remarks)

    def sections(self, given: range | int | None) -> list[Section]:
        if isinstance(given, range) and not given:
            return [Section(data=[*range(len(self._rows))])]
        sections, start = [Section()], 0
        if given is not None:
            band = given if isinstance(given, range) else self._band_around(given)
            sections[0].data += range(band.start)
            sections.append(Section([], [*band], [], self._count_known(band)))
            start = band.stop
        for wordy, places in groupby(range(start, len(self._rows)), self._wordy.__getitem__):
            run = [*places]
            band = self._band(run, sections[-1]) if wordy and (given is None or run[0] > start) else range(0)
            if band:
                above = [place for place in run if place < band.start]
                data = [*takewhile(self._continues, above)] if sections[-1].headings else []
                sections[-1].data += data
                sections.append(Section(above[len(data) :], [*band], [], self._count_known(band)))
                run = [place for place in run if place >= band.stop]
            for place in run:
                lone = wordy and sections[-1].headings and self._is_subtitle(place)
                (sections[-1].subtitles if lone else sections[-1].data).append(place)
        return sections if len(sections) > 1 or not all(self._wordy) else self._without_figures()

    def _without_figures(self) -> list[Section]:
        """Shape says nothing of a table that is all text, so its headings are the row that is best known."""
        places = range(min(len(self._rows), ROWS_SEARCHED))
        best = max(places, key=lambda at: (self._count_known([at]), len(texts_of(self._rows[at]))), default=None)
        if best is None:
            return [Section()]
        data = [*range(best + 1, len(self._rows))]
        return [Section(), Section([*range(best)], [best], data, self._count_known([best]))]

    def _count_known(self, places: Sequence[int]) -> int:
        return sum(self._known(text) for place in places for text in texts_of(self._rows[place]).values())

    def _data_from(self, place: int, step: int) -> list[Row]:
        """The rows with figures that follow one another from a place, going down or up."""
        stop = min(place + _ROWS_COMPARED, len(self._rows)) if step > 0 else max(place - _ROWS_COMPARED, -1)
        return [self._rows[at] for at in takewhile(lambda at: not self._wordy[at], range(place, stop, step))]

    def _continues(self, place: int) -> bool:
        """Whether a row without figures repeats a label of the row above it, and so is a row of data."""
        above = self._rows[place - 1]
        return any(above[at : at + 1] == self._rows[place][at : at + 1] for at in texts_of(self._rows[place]))

    def _is_subtitle(self, place: int) -> bool:
        texts = texts_of(self._rows[place])
        if [*texts] != [0] or not self._known(texts[0]):
            return False
        shape = Shape.of(self._data_from(place + 1, 1))
        return len(shape.filled) > 1 and 0 not in shape.filled - shape.figures

    def _band(self, run: list[int], current: Section) -> range:
        """The places of the headings, if there are any, in a run of rows without figures."""
        before = self._data_from(run[0] - 1, -1)
        below = self._data_from(run[-1] + 1, 1) or before
        shape = Shape.of(below)
        neighbours = [*below, *before] if current.headings else below
        candidates = [place for place in run if self._stands_above(place, shape, neighbours)]
        named = [place for place in candidates if not is_unit_row(self._rows[place], self._known)]
        named = [place for place in named if [*texts_of(self._rows[place])] != [0]] or named
        if not named:
            return range(0)
        main = max(
            reversed(named),
            key=lambda at: _PER_KNOWN_HEADING * self._count_known([at]) + _FOR_LAST_ROW * (at == named[-1]),
        )
        band = self._widened(main, run, candidates, shape)
        covered = {column for place in band for column in texts_of(self._rows[place])}
        if len(covered) < min(2, len(shape.filled)):
            return range(0)
        if before and current.headings and Shape.of(before).is_like(shape):
            return band if self._heads_more_data(main, shape, current) else range(0)
        return band if 2 * len(covered & shape.filled) >= len(shape.filled) or self._count_known(band) > 1 else range(0)

    def _band_around(self, main: int) -> range:
        """The headings whose main row is given, with any rows above and below that complete them."""
        first = last = main
        while first > 0 and self._wordy[first - 1]:
            first -= 1
        while last + 1 < len(self._rows) and self._wordy[last + 1]:
            last += 1
        below = self._data_from(last + 1, 1)
        shape, run = Shape.of(below), [*range(first, last + 1)]
        return self._widened(main, run, [place for place in run if self._stands_above(place, shape, below)], shape)

    def _stands_above(self, place: int, shape: Shape, data: Sequence[Row]) -> bool:
        """Whether a row has text above a column of figures, and is not a row of data with a remark for a result."""
        texts = texts_of(self._rows[place])
        over = [text for column, text in texts.items() if column in shape.figures]
        if not over:
            return is_unit_row(self._rows[place], self._known) and bool(shape.figures - {0} & texts.keys())
        labels = [(column, text) for column, text in texts.items() if column not in shape.figures]
        repeated = sum(any(column < len(row) and row[column] == text for row in data) for column, text in labels)
        return not repeated or (2 * repeated <= len(texts) and any(map(self._known, over)))

    def _heads_more_data(self, main: int, shape: Shape, current: Section) -> bool:
        """Between rows of one shape, text is a heading only if it is known, repeats one, or names every column."""
        texts = texts_of(self._rows[main])
        earlier = {(at, fold(text)) for place in current.headings for at, text in texts_of(self._rows[place]).items()}
        return (
            any(self._known(text) for column, text in texts.items() if column in shape.figures)
            or any((column, fold(text)) in earlier for column, text in texts.items())
            or (len(shape.figures) > 1 and shape.filled <= texts.keys() and len({*texts.values()}) == len(texts))
        )

    def _widened(self, main: int, run: list[int], candidates: list[int], shape: Shape) -> range:
        """The main row, the rows below it that add to it, and as few above it as give each column its own name."""
        stop = max([main, *self._lower_rows(main, candidates, shape)]) + 1
        best = range(main, stop)
        fewest = self._faults(best, shape)
        for start in range(main - 1, max(run[0], stop - _MOST_HEADING_ROWS) - 1, -1):
            if not fewest or [*texts_of(self._rows[start])] == [0]:
                break
            if (faults := self._faults(range(start, stop), shape)) < fewest:
                best, fewest = range(start, stop), faults
        while best.start > run[0] and len(best) < _MOST_HEADING_ROWS and self._spans_figures(best.start - 1, shape):
            best = range(best.start - 1, stop)
        return best

    def _spans_figures(self, place: int, shape: Shape) -> bool:
        """Whether a row above whole headings says more of the figures, such as their units or that they are areas."""
        texts = texts_of(self._rows[place])
        if not texts:
            return {*map(as_text, self._rows[place])} == {"", "0"}
        left = min(shape.filled, default=0)
        spanning = {column: text for column, text in texts.items() if column > left}
        # A title may be a label and its value, side by side. A heading over the first columns has a gap after it.
        if min(spanning, default=-1) not in shape.figures or (len(spanning) < len(texts) and left + 1 in texts):
            return False
        first = spanning[min(spanning)]
        is_known = bool(bare_unit(first)) or (len(first) <= _LONGEST_SPANNING and self._known(first))
        return is_known or (len(spanning) == len(texts) > 1 and shape.figures.issuperset(texts))

    def _lower_rows(self, main: int, candidates: list[int], shape: Shape) -> Iterator[int]:
        unfinished = self._faults(range(main, main + 1), shape) > 0
        for place in candidates:
            texts = texts_of(self._rows[place])
            if main < place < main + _MOST_HEADING_ROWS and [*texts] != [0]:
                names = any(self._known(text) or bare_unit(text) for at, text in texts.items() if at in shape.figures)
                if names or unfinished or 0 not in texts:
                    yield place

    def _faults(self, band: range, shape: Shape) -> int:
        """How many columns these rows leave without a name of their own. One gap in a row of known names is none."""
        parts = heading_parts([self._rows[place] for place in band], self._known)
        names = {at: parts[at] for at in shape.filled if at < len(parts) and not all(map(bare_unit, parts[at]))}
        figures = [names[column] for column in shape.figures if column in names]
        unnamed = shape.filled - names.keys()
        if len(unnamed) == 1 and unnamed.isdisjoint({0, *shape.figures}) and self._count_known(band) > 1:
            unnamed = frozenset()
        return len(unnamed) + len(figures) - len({*figures})
