"""Placing a block in a sheet's form: one line for each field, under the block's title."""

import math
from collections.abc import Mapping

from uombb.common.cells import Address
from uombb.common.errors import DefinitionError
from uombb.model.canvas import (
    COLUMN_WIDTH,
    FORM_COLUMNS,
    LINE_HEIGHT,
    ROW_HEIGHT,
    Canvas,
    describe,
    lines_needed,
    role_of,
)
from uombb.model.definition import Block, Chart, Check, Constant, Input, Item, Note, Output, Strip, Table
from uombb.model.layout import Area, PlacedChart, PlacedCheck
from uombb.model.phrases import reading_of
from uombb.model.place_table import PANEL_TITLE_ROW, place_inline

# The columns of a line. Text takes the room of the symbol, value and unit together.
_LABEL, _SYMBOL, _VALUE, _UNIT, _SOURCE, _READING = 1, 5, 6, 7, 9, 10
_TEXT_WIDTH = _SOURCE - _SYMBOL
_SOURCE_WIDTH = FORM_COLUMNS - _SOURCE + 1
_PROMINENT_HEIGHT = 19.0


def place_block(canvas: Canvas, block: Block, row: int, panels: Mapping[str, Area]) -> int:
    """Place a block from `row`, and return the next free row. `panels` are the tables beside the form."""
    form = _Form(canvas, block, row, panels)
    form.title()
    form.paragraph(block.guide)
    for item in block.items:
        form.place(item)
    sources = "; ".join(map(str, block.sources))
    form.paragraph(f"{block.note} Source: {sources}.".strip(), foot=True)
    return form.row + 1


class _Form:
    def __init__(self, canvas: Canvas, block: Block, row: int, panels: Mapping[str, Area]) -> None:
        self.canvas, self.block, self.row, self.panels = canvas, block, row, panels
        self.frame = {"block": block.key, "tint": block.tint}

    def title(self) -> None:
        self.canvas.write(self.row, 1, "block", self.block.name, width=FORM_COLUMNS, **self.frame)
        self.row += 1

    def paragraph(self, text: str, *, foot: bool = False) -> None:
        if text:
            height = self._rows_for(lines_needed(text, FORM_COLUMNS * COLUMN_WIDTH))
            size = {"width": FORM_COLUMNS, "height": height}
            self.canvas.write(self.row, 1, "source" if foot else "note", text, **size, **self.frame)
            self.row += height

    def place(self, item: Item) -> None:
        match item:
            case Table(inline=True):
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

    def _source(self, text: str) -> None:
        self.canvas.write_wrapped(self.row, _SOURCE, "source", text, _SOURCE_WIDTH, **self.frame)

    def _symbol_and_unit(self, item: Input | Output | Constant) -> None:
        self.canvas.write(self.row, _SYMBOL, "symbol", item.symbol, **self.frame)
        self.canvas.write(self.row, _UNIT, "unit", item.unit, width=_SOURCE - _UNIT, **self.frame)

    def _key(self) -> None:
        self.canvas.write(self.row, 1, "key_input", "White, boxed: type here", width=3, **self.frame)
        self.canvas.write(self.row, 4, "key_output", "Coloured: calculated and locked", width=4, **self.frame)
        self.canvas.write(self.row, 8, "source", "Small, at the right: how an entry was read", width=4, **self.frame)

    def _link(self, table: Table) -> None:
        panel = self.panels[f"{self.block.key}.{table.key}"]
        self._label(table.title)
        self.canvas.write(
            self.row,
            _SYMBOL,
            "link",
            f"Go to this list of {table.capacity:,} rows, on the right →",
            width=_TEXT_WIDTH,
            link=str(Address(self.canvas.sheet, PANEL_TITLE_ROW, panel.left)),
            **self.frame,
        )

    def _check(self, check: Check) -> None:
        key = f"{self.block.key}.{check.key}"
        label = f"{check.label} (advisory)" if check.advisory else check.label
        self._label(label, _UNIT - _LABEL)
        details = describe(self.block, key, Output(check.key, check.label, "", "verdict", source=check.source))
        self.canvas.put(self.row, _UNIT, "output", width=_SOURCE - _UNIT, formula=check.formula, **details)
        self._source(str(check.source))
        if check.found:
            self.row += 1
            self._locked(Output(f"{check.key}_found", "Found", check.found, "prose", source=check.source, lines=2))
        found = f"{key}_found" if check.found else ""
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
        self._label(item.label)
        if item.shows == "prose":
            self.canvas.put(self.row, _SYMBOL, role_of(item), width=FORM_COLUMNS - _SYMBOL + 1, **details)
            return
        if item.shows in ("word", "verdict"):
            self.canvas.put(self.row, _SYMBOL, role_of(item), width=_TEXT_WIDTH, **details)
        else:
            self.canvas.put(self.row, _VALUE, role_of(item), **details)
            self._symbol_and_unit(item)
        self._source(details["source"])

    def _strip(self, strip: Strip) -> None:
        if len(strip.outputs) > FORM_COLUMNS:
            raise DefinitionError(f"A strip in block {self.block.key} has over {FORM_COLUMNS} outputs.")
        for column, output in enumerate(strip.outputs, 1):
            details = describe(self.block, f"{self.block.key}.{output.key}", output)
            frame = {**self.frame, "tint": details["tint"]}
            header = f"{output.label} {output.symbol}".strip()
            self.canvas.write_wrapped(self.row, column, "header", header, 1, **frame)
            self.canvas.write(self.row + 1, column, "header_unit", output.unit, **frame)
            self.canvas.put(self.row + 2, column, "output", formula=output.formula, **details)
            self.canvas.make_room(self.row + 2, output.lines)
        self.row += 3
