"""Placing a block in a sheet's form: one line for each field, under the block's title."""

import math
from dataclasses import replace

from uombb.common.cells import column_letters
from uombb.model import guidance
from uombb.model.canvas import (
    COLUMN_WIDTH,
    FORM_COLUMNS,
    LINE_HEIGHT,
    ROW_HEIGHT,
    ROWS_SHOWN_BY_A_LINK,
    Canvas,
    describe,
    lines_needed,
    longest_result,
    role_of,
)
from uombb.model.definition import INCOMPLETE, Block, Chart, Check, Constant, Input, Item, Note, Output, Strip, Table
from uombb.model.layout import Area, Greyed, Placed, PlacedChart, PlacedCheck
from uombb.model.ordering import in_reading_order
from uombb.model.phrases import if_error, reading_of
from uombb.model.place_table import fault_cell, is_inline, place_inline

# The columns of a line. Text takes the room of the symbol, value and unit together.
_LABEL, _SYMBOL, _VALUE, _UNIT, _SOURCE, _READING = 1, 5, 6, 7, 9, 10
_TEXT_WIDTH = _SOURCE - _SYMBOL
_SOURCE_WIDTH = FORM_COLUMNS - _SOURCE + 1
_SUMMARY_TEXT = 3
_PROMINENT_HEIGHT, _SIGNATURE_HEIGHT = 19.0, 34.0


def place_block(canvas: Canvas, block: Block, row: int, *, summary: bool) -> Area:
    """Place a block from `row`, and return its area. In a `summary`, text has more room and no source is cited."""
    form = _Form(canvas, block, row, summary=summary)
    form.title()
    form.paragraph(block.guide)
    for item in in_reading_order(block):
        form.place(item)
    form.name_ranges()
    sources = "" if summary else f"Source: {'; '.join(map(str, block.sources))}."
    form.paragraph(f"{block.note} {sources}".strip(), foot=True)
    area = Area(canvas.sheet, row, 1, form.row - 1, FORM_COLUMNS)
    canvas.anchors[block.key] = replace(area, bottom=min(area.bottom, row + ROWS_SHOWN_BY_A_LINK), right=1)
    if block.has_inputs and guidance.can_be_unneeded(block):
        canvas.greyed.append(Greyed(area, f"${column_letters(_LABEL)}${row + 1}"))
    return area


class _Form:
    def __init__(self, canvas: Canvas, block: Block, row: int, *, summary: bool) -> None:
        self.canvas, self.block, self.row, self.summary = canvas, block, row, summary
        self.frame = {"block": block.key, "tint": block.tint}
        self.flags: list[Placed] = []
        self.verdicts: list[tuple[Check, Placed]] = []

    def title(self) -> None:
        self.canvas.write(self.row, 1, "block", self.block.name, width=FORM_COLUMNS, **self.frame)
        self.row += 1
        if self.block.has_inputs:
            state, needs = guidance.step_cells(self.block)
            self.canvas.put(self.row, 1, "state", **state)
            self.canvas.put(self.row, 2, "guidance", width=FORM_COLUMNS - 1, **needs)
            self.row += 1

    def name_ranges(self) -> None:
        """Name the columns of flags and of verdicts, and the words beside them, for formulas that search them."""
        ranges: dict[str, Area] = {}
        if self.flags:
            flags = self.canvas.column_of(self.flags)
            ranges |= {"entry_flags": flags, "entry_labels": replace(flags, left=_LABEL, right=_LABEL)}
        if self.verdicts:
            verdicts = self.canvas.column_of([placed for _, placed in self.verdicts])
            ranges |= {
                "verdicts": verdicts,
                "labels": replace(verdicts, left=_LABEL, right=_LABEL),
                "found": replace(verdicts, left=_VALUE, right=_VALUE),
            }
        if deciding := [placed for check, placed in self.verdicts if check.decides]:
            ranges["deciding"] = self.canvas.column_of(deciding)
            # With no reviews there must still be a range to search, and the deciding checks never read "to review".
            reviews = [placed for check, placed in self.verdicts if check.is_counted_to_review]
            ranges["reviews"] = self.canvas.column_of(reviews or deciding)
        self.canvas.ranges |= {f"{self.block.key}.{name}": area for name, area in ranges.items()}

    def paragraph(self, text: str, *, foot: bool = False) -> None:
        if text:
            height = self._rows_for(lines_needed(text, self.canvas.span_width(1, FORM_COLUMNS)))
            size = {"width": FORM_COLUMNS, "height": height}
            self.canvas.write(self.row, 1, "source" if foot else "note", text, **size, **self.frame)
            self.row += height

    def place(self, item: Item) -> None:
        match item:
            case Table() if is_inline(item):
                if item.has_inputs:
                    self._label(item.title)
                    self.canvas.put(self.row, _SOURCE, "flag", width=_SOURCE_WIDTH, **fault_cell(self.block, item))
                    self.row += 1
                self.row = place_inline(self.canvas, self.block, item, self.row)
            case Chart():
                area = Area(self.canvas.sheet, self.row, 1, self.row + item.rows - 1, FORM_COLUMNS)
                self.canvas.charts.append(PlacedChart(item, area))
                self.row += item.rows
            case Strip():
                self._strip(item)
            case _:
                self._line(item)
                self.row += 1

    def _line(self, item: Note | Table | Check | Input | Output | Constant) -> None:
        match item:
            case Note(style="key"):
                self._key()
            case Note(style="signature"):
                self._signature(item.text)
            case Note():
                self.canvas.write(self.row, 1, "subheading", item.text, width=FORM_COLUMNS, **self.frame)
            case Table():
                self._link(item)
            case Check():
                self._check(item)
            case Input():
                self._input(item)
            case _:
                self._locked(item)

    def _rows_for(self, lines: int) -> int:
        return math.ceil(lines * LINE_HEIGHT / ROW_HEIGHT)

    def _label(self, text: str, width: int = _SYMBOL - _LABEL) -> None:
        self.canvas.write_wrapped(self.row, _LABEL, "label", text, width, **self.frame)

    def _source(self, text: str, column: int = _SOURCE) -> None:
        if not self.summary:
            self.canvas.write_wrapped(self.row, column, "source", text, FORM_COLUMNS - column + 1, **self.frame)

    def _symbol_and_unit(self, item: Input | Output | Constant) -> None:
        self.canvas.write(self.row, _SYMBOL, "symbol", item.symbol, **self.frame)
        self.canvas.write(self.row, _UNIT, "unit", item.unit, width=_SOURCE - _UNIT, **self.frame)

    def _key(self) -> None:
        self.canvas.write(self.row, 1, "key_input", "White, boxed: type here", width=2, **self.frame)
        self.canvas.write(self.row, 3, "key_output", "Coloured: calculated and locked", width=4, **self.frame)
        self.canvas.write(
            self.row, 7, "source", "Blue, underlined: a link (in LibreOffice, Ctrl+click)", width=5, **self.frame
        )

    def _signature(self, text: str) -> None:
        self._label(text, _SUMMARY_TEXT - _LABEL)
        for column, width, words in ((3, 3, "Name"), (6, 4, "Signature"), (10, 2, "Date")):
            self.canvas.write(self.row, column, "signature", words, width=width, **self.frame)
        self.canvas.heights[self.row] = _SIGNATURE_HEIGHT

    def _link(self, table: Table) -> None:
        self._label(table.title)
        words = f"Go to this list of {table.capacity:,} rows →"
        link = f"{self.block.key}.{table.key}"
        self.canvas.write(self.row, _SYMBOL, "link", words, width=_TEXT_WIDTH, link=link, **self.frame)

    def _make_room_for(self, formula: str, column: int, width: int) -> None:
        sample = "word " * math.ceil(longest_result(formula) / 5)
        self.canvas.make_room(self.row, lines_needed(sample, self.canvas.span_width(column, width)))

    def _check(self, check: Check) -> None:
        """Place the rule, its verdict, what it found (or else its advice) and its source, all on one row."""
        key = f"{self.block.key}.{check.key}"
        self._label(check.label)
        details = describe(self.block, key, Output(check.key, check.label, "", "verdict", source=check.source))
        verdict = self.canvas.put(self.row, _SYMBOL, "output", formula=if_error(check.formula, INCOMPLETE), **details)
        self.verdicts.append((check, verdict))
        found = f"{key}_found" if check.found else ""
        sentence = if_error(check.found, guidance.WAITS) if check.found else guidance.advice_while_unmet(key, check)
        details |= {"key": found, "label": f"{check.label}: what was found", "shows": "prose"}
        self.canvas.put(self.row, _VALUE, "guidance", width=FORM_COLUMNS - _VALUE, formula=sentence, **details)
        self._make_room_for(sentence, _VALUE, FORM_COLUMNS - _VALUE + 1)  # Its type is a size smaller.
        self._source(str(check.source), FORM_COLUMNS)
        self.canvas.checks.append(PlacedCheck(key, check.advice, check.advisory, check.review, found))

    def _input(self, item: Input) -> None:
        key = f"{self.block.key}.{item.key}"
        details = describe(self.block, key, item)
        self._label(item.label)
        if item.type in ("text", "choice"):
            column, width = _SYMBOL, _TEXT_WIDTH
            self.canvas.make_room(self.row, item.lines)
        else:
            column, width = _VALUE, 1
            self._symbol_and_unit(item)
        self.canvas.put(self.row, column, "input", width=width, **details)
        self.canvas.guarded[key] = Area(self.canvas.sheet, self.row, column - 1, self.row, column + width)
        flag = {"formula": guidance.entry_flag(key, item), "label": f"{item.label}, state", **self.frame}
        self.flags.append(
            self.canvas.put(self.row, _SOURCE, "flag", width=_SOURCE_WIDTH if item.type == "text" else 1, **flag)
        )
        if item.type != "text":
            reading = {**details, "key": "", "input": None, "label": f"{item.label}, as read"}
            self.canvas.readings[key] = self.canvas.put(
                self.row, _READING, "reading", width=2, formula=reading_of(item, f"[!{key}]"), **reading
            )

    def _locked(self, item: Output | Constant) -> None:
        details = describe(self.block, f"{self.block.key}.{item.key}", item)
        if isinstance(item, Output):
            details["formula"] = item.formula
            self.canvas.make_room(self.row, item.lines)
            if item.prominent:
                self.canvas.heights.setdefault(self.row, _PROMINENT_HEIGHT)
        else:
            details |= {"values": item.values, "parameter": item.parameter}
        if item.shows == "prose":
            column = _SUMMARY_TEXT if self.summary else _SYMBOL
            self._label(item.label, column - _LABEL)
            self.canvas.put(self.row, column, role_of(item), width=FORM_COLUMNS - column + 1, **details)
            if isinstance(item, Output) and isinstance(item.formula, str) and item.lines == 1 and not self.summary:
                self._make_room_for(item.formula, column, FORM_COLUMNS - column + 1)
            return
        self._label(item.label)
        if item.shows in ("word", "verdict"):
            self.canvas.put(self.row, _SYMBOL, role_of(item), width=_TEXT_WIDTH, **details)
        else:
            self.canvas.put(self.row, _VALUE, role_of(item), **details)
            self._symbol_and_unit(item)
        self._source(details["source"])

    def _strip(self, strip: Strip) -> None:
        self.canvas.widths += [COLUMN_WIDTH] * (len(strip.outputs) - len(self.canvas.widths))
        for column, output in enumerate(strip.outputs, 1):
            details = describe(self.block, f"{self.block.key}.{output.key}", output)
            frame = {**self.frame, "tint": details["tint"]}
            header = f"{output.label} {output.symbol}".strip()
            self.canvas.write_wrapped(self.row, column, "header", header, 1, **frame)
            self.canvas.write(self.row + 1, column, "header_unit", output.unit, **frame)
            self.canvas.put(self.row + 2, column, "output", formula=output.formula, **details)
            self.canvas.make_room(self.row + 2, output.lines)
        self.row += 3
