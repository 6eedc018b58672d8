"""Placing the steps on the opening sheet: a link to each block that takes entries, with its state."""

from uombb.common.cells import column_letters
from uombb.model import guidance
from uombb.model.canvas import FORM_COLUMNS, ROWS_SHOWN_BY_A_LINK, Canvas
from uombb.model.definition import Book
from uombb.model.layout import Area, Greyed, PlacedBlock
from uombb.model.phrases import BLANK, cases, quoted
from uombb.model.place_lists import START

STEPS = "steps"
_NAME, _STATE, _NEEDS, _SHEET = 2, 5, 6, FORM_COLUMNS
_HEADERS = (
    ("Step", 1, 1),
    ("Go to", _NAME, 3),
    ("State", _STATE, 1),
    ("What it needs", _NEEDS, 5),
    ("Sheet", _SHEET, 1),
)


def place_steps(canvas: Canvas, book: Book, row: int) -> PlacedBlock:
    """Place the steps from `row`, in the order of the sheets and their blocks."""
    steps = [(sheet, block) for sheet in book.sheets for block in sheet.blocks if block.has_inputs]
    canvas.write(row, 1, "block", "The steps", width=FORM_COLUMNS, block=STEPS)
    for words, column, width in _HEADERS:
        canvas.write(row + 1, column, "header", words, width=width, block=STEPS)
    top, bottom = row + 2, row + 1 + len(steps)
    for number, (sheet, block) in enumerate(steps, 1):
        line, state = top + number - 1, f"[{block.key}.step_state]"
        needs = cases((f"{state}={quoted(guidance.NOT_NEEDED)}", BLANK), otherwise=f"[{block.key}.step_needs]")
        canvas.write(line, 1, "symbol", f"{number}.", block=STEPS)
        canvas.write(line, _NAME, "link", block.name, width=_STATE - _NAME, link=block.key, block=STEPS)
        canvas.put(line, _STATE, "state", formula=state, label=f"State of step {number}", block=STEPS)
        canvas.put(line, _NEEDS, "guidance", width=5, formula=needs, label=f"What step {number} needs", block=STEPS)
        canvas.write(line, _SHEET, "flag", sheet.name, block=STEPS)
    for name, column in (("names", _NAME), ("states", _STATE), ("needs", _NEEDS), ("sheets", _SHEET)):
        canvas.ranges[f"{STEPS}.{name}"] = Area(canvas.sheet, top, column, bottom, column)
    canvas.greyed.append(Greyed(Area(canvas.sheet, top, 1, bottom, FORM_COLUMNS), f"${column_letters(_STATE)}{top}"))
    canvas.anchors[START] = Area(canvas.sheet, row, 1, min(bottom, row + ROWS_SHOWN_BY_A_LINK), 1)
    label = "The step to take next"
    canvas.write(bottom + 1, _NAME, "label", label, width=_STATE - _NAME, block=STEPS)
    canvas.put(
        bottom + 1,
        _STATE,
        "state",
        formula=guidance.first_waiting_step(),
        key=f"{STEPS}.next",
        label=label,
        block=STEPS,
    )
    return PlacedBlock(STEPS, "The steps", canvas.sheet, "", Area(canvas.sheet, row, 1, bottom + 1, FORM_COLUMNS))
