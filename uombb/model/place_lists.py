"""Placing long tables on sheets of their own, under a heading that stays in view and links back."""

from collections.abc import Sequence

from uombb.common.cells import column_letters
from uombb.model import guidance
from uombb.model.canvas import COLUMN_WIDTH, Canvas
from uombb.model.definition import Block, Book, Sheet, Table
from uombb.model.layout import Area, Greyed, PlacedSheet
from uombb.model.place_table import LIST_HEADER_ROW, fault_cell, is_inline, place_list

STAMP_PARAMETER = "stamp"
START = "start of the workbook"
"""The name of the anchor to which every sheet links back."""

TITLE_ROW, STAMP_ROW, LINK_ROW, STATE_ROW = 1, 2, 3, 4
TITLE_HEIGHT = 24.0
_GAP_WIDTH, _LEAST_WIDTH = 2.0, 100.0
_PRINTING = "To print all rows, use Print Selection."

Listed = tuple[Block, Table]


def long_tables(sheet: Sheet) -> list[Listed]:
    return [
        (block, item)
        for block in sheet.blocks
        for item in block.items
        if isinstance(item, Table) and not is_inline(item)
    ]


def has_form(sheet: Sheet) -> bool:
    return len(long_tables(sheet)) < sum(len(block.items) for block in sheet.blocks)


def list_sheet_name(block: Block, table: Table) -> str:
    """Return the name of a long table's sheet: "list N" for a block's first, and "list N low batches" for another."""
    if table.sheet:
        return table.sheet
    letter = block.key if block.letter.startswith(block.key) else block.letter or block.key
    first = next(item for item in block.items if isinstance(item, Table) and not is_inline(item))
    return f"list {letter} {'' if table is first else table.key}".replace("_", " ").strip()


def place_lists(canvas: Canvas, book: Book, lists: Sequence[Listed], home: Sheet) -> PlacedSheet:
    """Place tables side by side. `home` is the sheet of their blocks, which may be this one."""
    areas = []
    for block, table in lists:
        if canvas.widths:
            canvas.widths.append(_GAP_WIDTH)
        left = len(canvas.widths) + 1
        bottom = place_list(canvas, block, table)
        while canvas.span_width(left, len(canvas.widths)) < _LEAST_WIDTH:
            canvas.widths.append(COLUMN_WIDTH)
        right = left + table.printed_columns - 1 if table.printed_columns else len(canvas.widths)
        _Heading(canvas, block, table, left, right).place(book, home)
        canvas.anchors.setdefault(f"{block.key}.{table.key}", Area(canvas.sheet, TITLE_ROW, left, TITLE_ROW, left))
        if table.has_inputs and guidance.can_be_unneeded(block):
            whole = Area(canvas.sheet, STATE_ROW, left, bottom, len(canvas.widths))
            canvas.greyed.append(Greyed(whole, f"${column_letters(left)}${STATE_ROW}"))
        if table.printed_rows and home.printed:
            unprinted = table.capacity - table.printed_rows + 1 if table.printed_rows < table.capacity else 0
            areas.append(Area(canvas.sheet, 1, left, bottom - unprinted, right))
    canvas.heights[TITLE_ROW] = TITLE_HEIGHT
    own_sheet = canvas.sheet == home.name
    return PlacedSheet(
        name=canvas.sheet,
        widths=tuple(canvas.widths),
        heights=dict(sorted(canvas.heights.items())),
        frozen_rows=LIST_HEADER_ROW + 1,
        frozen_columns=lists[0][1].frozen_columns,
        print_areas=tuple(areas),
        landscape=own_sheet and home.landscape,
        greyed=tuple(canvas.greyed),
        tab=lists[0][0].tint,
    )


class _Heading:
    """The four rows above a list: its title, the stamp, the links back, and the state of its block."""

    def __init__(self, canvas: Canvas, block: Block, table: Table, left: int, right: int) -> None:
        self.canvas, self.block, self.table, self.left, self.right = canvas, block, table, left, right

    def place(self, book: Book, home: Sheet) -> None:
        canvas, block, table = self.canvas, self.block, self.table
        own_sheet = canvas.sheet == home.name
        title = f"{block.letter}. {table.title}" if block.letter else table.title
        width = self.right - self.left + 1
        canvas.write(TITLE_ROW, self.left, "title", home.title if own_sheet and self.left == 1 else title, width=width)
        stamp, heading = self._share(42)
        if self.left == 1:
            canvas.put(STAMP_ROW, role="stamp", parameter=STAMP_PARAMETER, label="Template stamp", **stamp)
        canvas.put(STAMP_ROW, role="heading", formula=book.heading, **heading)
        start, back, fault, printing = self._share(11, 16, 20)
        canvas.write(LINK_ROW, role="link", text=f"← {book.sheets[0].name}", link=START, **start)
        if own_sheet:
            canvas.anchors.setdefault(block.key, canvas.anchors.get(f"{block.key}.{table.key}", self._corner()))
        else:
            words = f"← block {block.letter}" if block.letter else f"← {home.name}"
            canvas.write(LINK_ROW, role="link", text=words, link=block.key, **back)
        if 0 < table.printed_rows < table.capacity:
            canvas.write(LINK_ROW, role="source", text=_PRINTING, **printing)
        if table.has_inputs:
            canvas.put(LINK_ROW, role="flag", **fault, **fault_cell(block, table))
            self._state(original=own_sheet and table is block.items[0])

    def _corner(self) -> Area:
        return Area(self.canvas.sheet, TITLE_ROW, self.left, TITLE_ROW, self.left)

    def _state(self, *, original: bool) -> None:
        """Place the block's state here, or repeat it where the block's form holds the original."""
        cells = guidance.step_cells(self.block)
        state, needs = cells if original else ({**cell, "key": "", "formula": f"[{cell['key']}]"} for cell in cells)
        first, rest = self._share(9)
        self.canvas.put(STATE_ROW, role="state", **first, **state)
        self.canvas.put(STATE_ROW, role="guidance", **rest, **needs)

    def _share(self, *least_widths: float) -> list[dict[str, int]]:
        """Share the columns among cells of at least these widths, and one more that takes the rest."""
        cells, column = [], self.left
        for place, least in enumerate(least_widths):
            width, spare = 1, self.right - column - (len(least_widths) - place)
            while self.canvas.span_width(column, width) < least and width <= spare:
                width += 1
            cells.append({"column": column, "width": width})
            column += width
        return [*cells, {"column": column, "width": self.right - column + 1}]
