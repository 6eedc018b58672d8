"""Formats, fonts, colours and sizes that hide or disguise what a cell holds, and locked cells that were unlocked."""

import math
from collections import defaultdict
from collections.abc import Collection, Container, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from uombb.common.cells import Address, Position, Value
from uombb.common.wording import clipped
from uombb.model.definition import NOT_MET
from uombb.model.layout import Placed
from uombb.verification.display.formats import added_text, disguise, faint, illegible, rounding, same_format
from uombb.verification.display.hidden import LEAST_HEIGHT, LEAST_WIDTH
from uombb.verification.display.issued import span_of
from uombb.verification.display.legibility import (
    POINTS_PER_CHARACTER,
    SMALLEST_FONT,
    Room,
    is_symbol_font,
    is_text_font,
    legible_share,
)
from uombb.verification.display.remarks import CELLS, Remark
from uombb.verification.display.view import SheetView, ShownCell
from uombb.verification.findings import Severity
from uombb.verification.wording import spelt
from uombb.xlsx.read.returned import CellStyle, Rectangle, ReturnedSheet
from uombb.xlsx.write import theme

_MOST_ROUNDING_OF_A_RESULT, _MOST_ROUNDING_OF_AN_INPUT = 0.005, 0.05
_WORDS = ("prose", "word", "verdict")
_ENOUGH, _LITTLE = 0.75, 0.25
"""Shares of what the template lets be read of a cell."""

_NARROWER, _LOWER = 0.9, 0.7
"""A column or a row below this share of its issued size has its cells examined."""

_MOST_INDENT = 3
_USUAL_FONT_SIZE = 11.0


class Fault(NamedTuple):
    """What is wrong with the look of a cell. The fields are those of a remark."""

    code: str
    kind: str
    words: str
    severity: Severity | None = None

    @property
    def rank(self) -> int:
        """0 for an error, 1 for a warning and 2 for a note."""
        return Remark(self.code, self.kind, self.words, severity=self.severity).rank


def is_unformatted(sheet: ReturnedSheet) -> bool:
    """Return whether the workbook has one font and no fill, as when a program keeps only the cells' contents."""
    first = sheet.styles[0]
    return all(
        (style.font_size, style.font_colour, style.fill_colour) == (first.font_size, first.font_colour, None)
        for style in sheet.styles
    )


def style_remarks(view: SheetView, damaged: Collection[Address], echoes: Container[Address]) -> Iterator[Remark]:
    """A cell that is `damaged` already has its finding. `echoes` are the cells that depend on those."""
    judge, sheet = StyleJudge(view), view.sheet
    faults: dict[tuple[str, str, Severity | None], list[tuple[Fault, ShownCell]]] = defaultdict(list)
    for cell in judge.suspects():
        if cell.address not in damaged:
            style = sheet.style_at(cell.at)
            styles = (style, *(style._replace(**run._asdict()) for run in sheet.text_runs.get(cell.at, ())))
            found = (judge.fault(cell, each, echo=cell.address in echoes) for each in styles)
            if fault := next(filter(None, found), None):
                faults[fault.code, fault.kind, fault.severity].append((fault, cell))
    for alike in faults.values():
        fault, first = alike[0]
        holds = "" if _is_empty(first.value) else f" {Address('', *first.at).cell} holds {spelt(first.value)}."
        yield view.remark(fault.code, fault.kind, fault.words + holds, (cell for _, cell in alike), fault.severity)
    if judge.unformatted:
        words = "The workbook has lost its fonts, colours and formats. Nothing shows which cells are inputs."
        yield Remark("formatting-lost", "styles", words)


def _is_empty(value: Value) -> bool:
    return value is None or value == ""


@lru_cache(maxsize=4096)
def _as_issued(issued: CellStyle, style: CellStyle) -> bool:
    """Whether a style differs from the issued one in nothing that could matter, whatever the cell holds."""
    plain = style._replace(
        font_colour=issued.font_colour,
        fill_colour=issued.fill_colour,
        font_name=issued.font_name,
        is_date=False,
        number_format=style.number_format.replace("\\", ""),
    )
    return (
        plain._replace(locked=style.locked and issued.locked) == issued
        and is_text_font(style.font_name)
        and not faint(style.font_colour, style.fill_colour)
    )


class StyleJudge:
    """Judges the look of the cells of one sheet."""

    def __init__(self, view: SheetView) -> None:
        self.view, self.sheet, self.issued = view, view.sheet, view.issued
        self.unformatted = is_unformatted(view.sheet)
        self._issued_styles: dict[int, CellStyle] = {}
        # The unit of width is a character of the workbook's first font.
        self._scale = min(1.0, self.sheet.styles[0].font_size / (_USUAL_FONT_SIZE - 1))

    def suspects(self) -> Iterator[ShownCell]:
        """Yield the cells whose style or room is not as issued. Each distinct style is looked at once."""
        view, sheet, aligned = self.view, self.sheet, self.view.aligned
        found: dict[Position, Position] = {}
        for issued, positions in self.issued.like_cells:
            in_file = positions if aligned.straight else [aligned.to_file(at) or (0, 0) for at in positions]
            indices = list(map(sheet.cell_styles.get, in_file))
            suspect = {index for index in set(indices) if index is None or not _as_issued(issued, sheet.styles[index])}
            for position, at, index in zip(positions, in_file, indices, strict=True) if suspect else ():
                # An input has no look while it is empty, and a list's unused rows share that of its used ones.
                if index in suspect and at != (0, 0) and (position in view.values or issued.locked):
                    found[at] = position
        if sheet.text_runs or self._cramped:
            cells = (*view.within(self._cramped), *filter(None, map(view.shown.get, sheet.text_runs)))
            found |= {cell.at: cell.address[1:] for cell in cells}
        # Of the empty cells of a run, one in each style stands for the rest.
        empty_seen = set()
        for at, position in found.items():
            address, value = Address(view.name, *position), view.values.get(position)
            placed = view.layout.at(address)
            sort = id(placed), sheet.cell_styles.get(at)
            if placed and not (_is_empty(value) and sort in empty_seen):
                empty_seen |= {sort} if _is_empty(value) else set()
                yield ShownCell(at, address, placed, value, bool(placed.key) or placed.role == "reading")

    @cached_property
    def _cramped(self) -> list[Rectangle]:
        """The areas in which a cell may have less room than it was issued with."""
        sheet, issued, (_, _, bottom, right) = self.sheet, self.issued, self.issued.body
        if not self.view.aligned.straight:
            return []
        widths = ((at, sheet.column_width(at) * self._scale / issued.column_width(at)) for at in range(1, right + 1))
        last_narrow = max((column for column, share in widths if share < _NARROWER), default=0)
        low_default = sheet.default_row_height < _LOWER * issued.row_height(0)
        rows = range(1, bottom + 1) if low_default else sheet.row_heights.keys() | issued.sheet.heights.keys()
        low = [row for row in rows if sheet.row_height(row) < _LOWER * issued.row_height(row)]
        return [
            *[Rectangle(1, 1, bottom, last_narrow)] * bool(last_narrow),
            *(Rectangle(row, 1, row, right) for row in low),
            *issued.merged.difference(sheet.merged),
        ]

    def fault(self, cell: ShownCell, style: CellStyle, *, echo: bool = False) -> Fault | None:
        """Return the gravest fault of a cell in this style. `echo` is whether it depends on a damaged cell."""
        placed, empty = cell.placed, _is_empty(cell.value)
        if placed.input and empty:
            return None
        issued = self._issued_styles.get(id(placed)) or self._issued_styles.setdefault(
            id(placed), self.issued.style(placed)
        )
        # A formula that shows nothing today is judged by what it will show.
        sample = cell.value if not empty else "not met" if placed.shows in _WORDS else 1.0
        # LibreOffice gives a formula that has no format of its own the format of a cell that it reads.
        inherited = placed.formula and issued.number_format == "General" and (style.is_date or style.is_percent)
        plain = self.unformatted and style.number_format == "General"
        faults = [
            None if plain or (inherited and (empty or echo)) else _format_fault(placed, style, cell.value, sample),
            _colour_fault(style),
            _font_fault(cell, style),
            self._room_fault(cell, sample, style, issued),
            _other_fault(placed, style, issued, protected=self.sheet.protected),
        ]
        return min(filter(None, faults), key=lambda each: each.rank, default=None)

    @cached_property
    def _merged_at(self) -> dict[Position, Rectangle]:
        return {area[:2]: area for area in self.sheet.merged}

    def _room(self, cell: ShownCell, style: CellStyle) -> Room | None:
        """None if the cell's row or column is hidden, which is reported as that."""
        sheet, issued_span = self.sheet, span_of(cell.placed, cell.at)
        span = self._merged_at.get(cell.at) or Rectangle(*cell.at, *cell.at)
        if sheet.row_height(cell.at[0]) < LEAST_HEIGHT or sheet.column_width(cell.at[1]) < LEAST_WIDTH:
            return None
        merged = cell.at in self._merged_at
        # Plain text runs on into the empty cells to its right.
        runs_on = isinstance(cell.value, str) and style.horizontal in ("general", "left") and not style.wrap
        right = issued_span.last_column if runs_on and not merged else min(span.last_column, cell.at[1] + 50)
        rows = range(cell.at[0], min(span.last_row, cell.at[0] + 50) + 1)
        grows = style.wrap and not merged and cell.at[0] not in sheet.row_heights
        return Room(
            POINTS_PER_CHARACTER * self._scale * sum(map(sheet.column_width, range(cell.at[1], right + 1))),
            math.inf if grows else sum(map(sheet.row_height, rows)),
        )

    def _room_fault(self, cell: ShownCell, sample: Value, style: CellStyle, issued: CellStyle) -> Fault | None:
        placed = cell.placed
        tiny = style.font_size < _ENOUGH * SMALLEST_FONT
        pushed = (
            style.indent > issued.indent + _MOST_INDENT
            or style.rotation != issued.rotation
            or style.horizontal == "fill"
        )
        # A script that moves cells leaves their widths behind, and a workbook without formats has lost them.
        resized = self.view.aligned.straight and not (self.unformatted and cell.value != NOT_MET)
        if not (tiny or pushed or resized) or (room := self._room(cell, style)) is None:
            return None
        top, left, bottom, right = span_of(placed, cell.address[1:])
        issued_room = Room(
            POINTS_PER_CHARACTER * sum(map(self.issued.column_width, range(left, right + 1))),
            sum(map(self.issued.row_height, range(top, bottom + 1))),
        )
        share = legible_share(sample, style, room) / (legible_share(sample, issued, issued_room) or math.inf)
        deliberate, prose = tiny or pushed, placed.shows == "prose"
        # Pasting takes away an input's shrinking or wrapping, and long text is then cut off as in any spreadsheet.
        if share >= _ENOUGH or (placed.input and prose and not deliberate):
            words = f"The text of {CELLS} is turned or pushed aside, and may be cut off."
            return Fault("text-obscured", "pushed", words, "warning") if pushed else None
        if _is_empty(cell.value) or not (cell.is_data or deliberate):
            grave = False
        else:
            grave = deliberate or not (placed.input or (prose and share > _LITTLE))
        how = (
            f"its font is {style.font_size:g} points"
            if tiny
            else "its alignment pushes it out of its cell"
            if pushed
            else "its cell is too small for it"
        )
        return Fault("text-obscured", how[:8], f"The text of {CELLS} cannot be read in full: {how}.", _graded(grave))


def _graded(grave: bool) -> Severity:
    return "error" if grave else "warning"


def _format_fault(placed: Placed, style: CellStyle, value: Value, sample: Value) -> Fault | None:
    code, issued = style.number_format, theme.number_format(placed)

    def fault(name: str, what: str) -> Fault:
        return Fault(name, "", f"The number format of {CELLS} is {clipped(code)}, which {what}.")

    if how := disguise(code, sample, date=placed.shows == "date"):
        return fault("format-disguises", how)
    lost, inherits = rounding(code, value), bool(placed.formula) and issued == "General"
    if placed.input or (inherits and lost and code not in theme.NUMBER_FORMATS.values()):
        return (
            fault("format-changed", f"rounds it by {100 * lost:.0f} %") if lost > _MOST_ROUNDING_OF_AN_INPUT else None
        )
    if not isinstance(sample, float) or placed.shows == "date" or inherits or same_format(code, issued):
        return None
    if lost > _MOST_ROUNDING_OF_A_RESULT + rounding(issued, value):
        return fault("format-disguises", f"rounds it by {100 * lost:.1f} %")
    if added_text(code) not in ("", added_text(issued)):
        return fault("format-disguises", "adds its own unit or words to the value")
    return fault("format-changed", f"is not the template's {issued}")


def _colour_fault(style: CellStyle) -> Fault | None:
    font = style.font_colour
    dense = style.pattern.startswith(("dark", "medium", "gradient"))
    for fill in (style.fill_colour, *(style.pattern_colours if dense else ())):
        colours = f"#{font or '000000'} on #{fill or 'FFFFFF'}"
        if illegible(font, fill):
            return Fault("colour-hides", "", f"The text of {CELLS} cannot be read: it is {colours}.")
        if faint(font, fill):
            return Fault("colour-hides", "", f"The text of {CELLS} is hard to read: it is {colours}.", "warning")
    if style.pattern not in ("", "gradient") and any(illegible(font, each) for each in style.pattern_colours):
        return Fault("colour-hides", "", f"A pattern in its own colour lies behind the text of {CELLS}.", "warning")
    return None


def _font_fault(cell: ShownCell, style: CellStyle) -> Fault | None:
    shows, font = not _is_empty(cell.value), f"The font of {CELLS} is {clipped(style.font_name)}"
    if is_symbol_font(style.font_name):
        return Fault("text-obscured", "font", f"{font}, which draws other signs for its characters.", _graded(shows))
    if style.struck:
        words = f"The text of {CELLS} is struck through, as if it did not count. It still does."
        return Fault("text-obscured", "struck", words, _graded(shows and cell.is_data and not cell.placed.input))
    if style.extended:
        words = f"The format of {CELLS} has an extension, such as a tick box, which may be drawn in place of the value."
        return Fault("text-obscured", "extension", words, "warning")
    if not (is_text_font(style.font_name) or cell.placed.input):
        return Fault("text-obscured", "unknown font", f"{font}, which uombb does not know. Look at it.", "note")
    return None


def _other_fault(placed: Placed, style: CellStyle, issued: CellStyle, *, protected: bool) -> Fault | None:
    if protected and issued.locked and not style.locked and (placed.formula or placed.key):
        return Fault("cell-unlocked", "", f"The cell of {CELLS} is unlocked, so it can be typed over.")
    if protected and style.formula_hidden and placed.formula:
        words = f"The formula of {CELLS} is set not to be shown, so an assessor cannot read it."
        return Fault("formatting-lost", "formula", words)
    return None
