"""From the sections of a sheet to its tables. Sections under the same headings are one table, and no row is lost."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import NamedTuple

from uombb.common.errors import UombbError
from uombb.tabular import limits
from uombb.tabular.heading import ROWS_SEARCHED, Known, Section, find_sections, heading_parts
from uombb.tabular.shapes import Row, Shape, is_date, is_figure, texts_of
from uombb.tabular.sheets import RawSheet
from uombb.tabular.text import Cell, as_text, fold, name_key

_ROWS_COMPARED = 20
_FEWEST_ROWS_ALONE = 5
"""A section with fewer rows than this, and none of the main table's headings, is part of the titles."""


class EmptyTableError(UombbError):
    """A sheet has no rows of data. Another sheet of its file may have some."""


class NumberedRow(NamedTuple):
    """A row, and its number in the file."""

    line: int
    cells: Row


class Stacking(NamedTuple):
    """Where the rows came from, in a table that was given a row for each result of a row in the file.

    The first `labels` cells of each are from that row, and the rest from the file's column in `columns`.
    """

    labels: int
    columns: Sequence[int]


@dataclass
class Body:
    """The rows of one table, each as wide as `parts`, and the rows about them."""

    parts: list[tuple[str, ...]]
    known: int
    repeats: int
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    headings: list[NumberedRow] = field(default_factory=list)
    titles: list[NumberedRow] = field(default_factory=list)
    strays: list[NumberedRow] = field(default_factory=list)
    stacking: Stacking | None = None


def bodies_of(sheet: RawSheet, known: Known, name: str, heading_rows: range | int | None, titled: str) -> list[Body]:
    """Return a sheet's tables, the main one first. `titled` heads the column of section titles, if one is wanted."""
    if not sheet.rows:
        raise EmptyTableError(f"{name} is empty. It needs a row that names the columns, and the data below that.")
    front, *sections = find_sections(sheet.rows, known, _places(sheet, heading_rows, name))
    sections = _with_repeated_titles(sheet, front, sections)
    groups: dict[tuple[tuple[str, ...], ...], list[Section]] = {}
    for section in sections:
        groups.setdefault(_key(sheet, section, known), []).append(section)
    filled = [group for group in groups.values() if any(section.data for section in group)]
    if sections and not filled:
        line = sheet.lines[sections[0].headings[0]]
        raise EmptyTableError(f"{name} has headings in row {line}, and no data. Export it again.")
    main = max(filled, key=lambda group: _standing(sheet, group), default=[])
    if heading_rows is not None and filled:
        main = filled[0]
    elif not main or (len(front.data) > sum(len(each.data) for each in main) and not main[0].known):
        return [_without_headings(sheet, name)]
    tables = [main, *(group for group in filled if group is not main and _stands_alone(sheet, group, main))]
    bodies = [_body(sheet, group, known, name, titled) for group in tables]
    taken = {id(section) for group in tables for section in group}
    rest = (each for each in (front, *sections) if id(each) not in taken)
    outside = sorted(at for each in rest for at in (*each.titles, *each.headings, *each.subtitles, *each.data))
    _share_out(sheet, outside, bodies[0], min(group[0].headings[0] for group in tables))
    return bodies


def _places(sheet: RawSheet, lines: range | int | None, name: str) -> range | int | None:
    """Rows by their numbers in the file, as places among the rows that are not empty."""
    if not lines:
        return None if lines is None else range(0)
    wanted = range(lines, lines + 1) if isinstance(lines, int) else lines
    places = range(bisect_left(sheet.lines, wanted.start), bisect_left(sheet.lines, wanted.stop))
    if not places:
        raise EmptyTableError(f"{name} has nothing in row {wanted.start}. Give another row with --heading-row.")
    return places.start if isinstance(lines, int) else places


def _with_repeated_titles(sheet: RawSheet, front: Section, sections: list[Section]) -> list[Section]:
    """Where a report starts again for each sample or run, the rows that begin as its first rows did are titles."""
    main = max(sections, key=lambda each: (each.known, len(each.data)), default=None)
    repeats = [each for each in sections if main and sheet.rows[each.headings[0]] == sheet.rows[main.headings[0]]]
    if len(repeats) < 2:
        return sections
    top = repeats[0].headings[0]
    labels = {texts_of(sheet.rows[place][:1]).get(0) for place in range(top)} - {None}
    labels -= {sheet.rows[place][0] for place in repeats[0].data[:1]}
    if top > ROWS_SEARCHED or not labels:
        return sections
    titles = {0: range(top)}
    for number, section in enumerate(repeats[1:], 1):
        above = takewhile(lambda place: sheet.rows[place][0] in labels, range(section.headings[0] - 1, top, -1))
        titles[number] = range(min((*above, *section.titles, section.headings[0])), section.headings[0])
    if not any(len(titles[number]) > len(repeats[number].titles) for number in range(1, len(repeats))):
        return sections
    moved = {place for places in titles.values() for place in places}
    for section in (front, *sections):
        for places in (section.titles, section.headings, section.data, section.subtitles):
            places[:] = [place for place in places if place not in moved]
    for number, section in enumerate(repeats):
        section.titles = [*titles[number]]
    return [each for each in sections if each.headings]


def _key(sheet: RawSheet, section: Section, known: Known) -> tuple[tuple[str, ...], ...]:
    parts = heading_parts([sheet.rows[place] for place in section.headings], known)
    while parts and not parts[-1]:
        parts.pop()
    return tuple(tuple(map(name_key, each)) for each in parts)


def _standing(sheet: RawSheet, group: Sequence[Section]) -> tuple[bool, int]:
    """The main table has a known heading, and the most cells."""
    width = max(len(texts_of(sheet.rows[place])) for place in group[0].headings)
    return group[0].known > 0, width * sum(len(section.data) for section in group)


def _stands_alone(sheet: RawSheet, group: Sequence[Section], main: Sequence[Section]) -> bool:
    """Whether other sections are a table too, and not the settings that an instrument lists above its results."""

    def words(section: Section) -> set[str]:
        return {fold(text) for place in section.headings for text in texts_of(sheet.rows[place]).values()}

    own, rows = words(group[0]), sum(len(section.data) for section in group)
    if group[0].headings[0] > main[0].headings[0]:
        return group[0].known > 1 or bool(own & words(main[0]))
    return group[0].known > 1 and (rows >= _FEWEST_ROWS_ALONE or 2 * len(own & words(main[0])) >= len(own))


def _numbered(sheet: RawSheet, places: Iterable[int]) -> list[NumberedRow]:
    return [NumberedRow(sheet.lines[place], sheet.rows[place]) for place in places]


def _share_out(sheet: RawSheet, outside: list[int], main: Body, top: int) -> None:
    """A row outside every table is a title, unless it is shaped like the data or has figures below the headings."""
    shape = Shape.of(main.rows[:_ROWS_COMPARED])
    for place, row in zip(outside, _numbered(sheet, outside), strict=True):
        is_data = any(map(is_figure, row.cells)) if place > top else Shape.of([row.cells]).is_like(shape)
        (main.strays if is_data else main.titles).append(row)
    main.titles.sort(key=lambda row: row.line)


def _without_headings(sheet: RawSheet, name: str) -> Body:
    """All that follows the first row of the usual shape is data."""
    middle = len(sheet.rows) // 2
    shape = Shape.of(sheet.rows[middle : middle + _ROWS_COMPARED])
    first = next((place for place, row in enumerate(sheet.rows[:middle]) if Shape.of([row]).is_like(shape)), 0)
    data = range(first, len(sheet.rows))
    body = Body([], 0, 0, titles=_numbered(sheet, range(first)))
    if sheet.delimiter:
        _refuse_long_rows(sheet, data, Counter(len(sheet.rows[place]) for place in data).most_common(1)[0][0], name)
    _fill(body, sheet, data, name)
    return body


def _body(sheet: RawSheet, group: Sequence[Section], known: Known, name: str, titled: str) -> Body:
    parts = heading_parts([sheet.rows[place] for place in group[0].headings], known)
    body = Body(parts, group[0].known, len(group) - 1)
    body.headings = _numbered(sheet, (place for section in group for place in section.headings))
    body.titles = _numbered(sheet, (place for section in group for place in (*section.titles, *section.subtitles)))
    data = [place for section in group for place in section.data]
    if sheet.delimiter:
        _refuse_long_rows(sheet, data, len(parts), name)
    _fill(body, sheet, data, name)
    for heading, titles in _section_titles(sheet, group, known, body, titled).items() if titled else ():
        if len({title for _, title in titles}) > 1:
            starts = [place for place, _ in titles]
            own = (titles[at - 1][1] if (at := bisect_left(starts, place)) else "" for place in data)
            body.rows = [(*row, title) for row, title in zip(body.rows, own, strict=True)]
            body.parts.append((heading,))
    return body


def _fill(body: Body, sheet: RawSheet, data: Sequence[int], name: str) -> None:
    width = max(len(body.parts), *(len(sheet.rows[place]) for place in data))
    limits.check_size(name, len(data), len(data) * width)
    body.parts += [()] * (width - len(body.parts))
    body.rows = [row if len(row := sheet.rows[at]) == width else (*row, *[""] * (width - len(row))) for at in data]
    body.lines = [sheet.lines[place] for place in data]


def _section_titles(
    sheet: RawSheet, group: Sequence[Section], known: Known, body: Body, titled: str
) -> dict[str, list[tuple[int, Cell]]]:
    """The titles that may tell sections apart, each with its place, under the heading of the column that they make.

    A title such as `Sample name: QC` goes under its own label, unless the table has such a column already. Of the
    other titles of a section, the last goes under `titled`.
    """

    def words(place: int) -> str:
        return " ".join(filter(None, map(as_text, sheet.rows[place])))

    taken = {name_key(part) for parts in body.parts for part in parts}
    is_dated = any(map(is_date, body.rows[0]))
    shared = set.intersection(*({*map(words, section.titles)} for section in group))
    found: dict[str, list[tuple[int, Cell]]] = {}
    for section in group:
        others = []
        for place in section.titles:
            cells = [cell for cell in sheet.rows[place] if cell != ""]
            label, *values = cells if len(cells) > 1 else map(str.strip, words(place).split(":", 1))
            if len(values) == 1 and isinstance(label, str) and known(label) and name_key(label) not in taken:
                if not (is_dated and is_date(values[0])):
                    found.setdefault(label.rstrip(": "), []).append((place, values[0]))
            elif words(place) not in shared:
                others.append(place)
        found.setdefault(titled, []).extend((place, words(place)) for place in (*others[-1:], *section.subtitles))
    return found


def _refuse_long_rows(sheet: RawSheet, data: Sequence[int], width: int, name: str) -> None:
    """A separator within a value, such as a decimal comma, moves the rest of its row to the wrong columns."""
    usual = Counter(len(sheet.rows[place]) for place in data).most_common(1)[0][0]
    for place in data:
        row = sheet.rows[place]
        if len(row) > width and (any(row[width:]) or (len(row) > usual and _has_split_number(row))):
            raise UombbError(
                f"{name}, row {sheet.lines[place]} has {len(row)} values under {width} headings. A value may hold "
                f"the separator {sheet.delimiter!r}, as a decimal comma does. Put that value in double quotes, or "
                "give every column a heading."
            )


def _has_split_number(row: Row) -> bool:
    return any(re.fullmatch(r"[<>-]?\d+,\d[\d.]*", f"{left},{right}") for left, right in pairwise(row))
