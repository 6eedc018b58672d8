"""Formats and colours that hide or disguise what a cell holds, and locked cells that were unlocked."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from uombb.common.cells import Address, Position, Value
from uombb.model.layout import Placed
from uombb.model.template import Template
from uombb.verification.checks.formats import added_text, disguise, illegible, rounding, same_format
from uombb.verification.codes import finding
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.findings import Finding
from uombb.verification.match.pattern import positions_of
from uombb.verification.values import WorkbookValues, value_at
from uombb.verification.wording import around, citation, clipped, field_at, group_prefix, grouped, spelt, subject
from uombb.xlsx.read.returned import CellStyle, ReturnedSheet
from uombb.xlsx.write import theme

_MOST_ROUNDING_OF_A_RESULT, _MOST_ROUNDING_OF_AN_INPUT = 0.005, 0.05
_WORDS = ("prose", "word", "verdict")


class _Alike(NamedTuple):
    """The cells of a sheet that have the same role and format in the template."""

    typical: Placed
    positions: list[Position]


@lru_cache(maxsize=32)
def _alike(template: Template) -> list[_Alike]:
    found: dict[object, _Alike] = {}
    for placed in template.layout.cells:
        if placed.input or placed.formula or template.fixed_values(placed):
            kind = placed.sheet, placed.role, placed.shows, placed.input and placed.input.type
            found.setdefault(kind, _Alike(placed, [])).positions.extend(positions_of(placed))
    return list(found.values())


def style_findings(file_values: WorkbookValues, damaged: Collection[Address]) -> Iterator[Finding]:
    """A cell that is `damaged` already has its finding."""
    matched, layout = file_values.matched, file_values.template.layout
    faults: dict[str, dict[Address, str]] = defaultdict(dict)
    echoes = dependence_of(layout).downstream(damaged) if damaged else set()
    for placed, positions in _alike(file_values.template):
        if (aligned := matched.alignment.sheets.get(placed.sheet)) is None:
            continue
        sheet = matched.workbook.sheets[aligned.name]
        in_file = positions if aligned.straight else [aligned.to_file(at) or (0, 0) for at in positions]
        indices = list(map(sheet.cell_styles.get, in_file))
        suspect = {index for index in set(indices) if index is None or not _as_issued(placed, sheet, index)}
        for position, at, index in zip(positions, in_file, indices, strict=True) if suspect else ():
            cell = Address(placed.sheet, *position)
            if index in suspect and at != (0, 0) and cell not in damaged:
                value = value_at(file_values.expected.values, cell)
                if fault := _fault(placed, sheet.style_at(at), value, protected=sheet.protected, echo=cell in echoes):
                    faults[fault[0]][cell] = fault[1]
    for code, reasons in faults.items():
        for cells in grouped(reasons, field_at(layout)):
            in_order = [matched.alignment.address(cell) or cell for cell in cells]
            message = group_prefix(in_order) + reasons[cells[0]].replace("{}", subject(layout, cells[0]), 1)
            yield finding(
                code, message, **matched.alignment.place(around(cells))._asdict(), **citation(layout, cells[0])
            )


def _as_issued(placed: Placed, sheet: ReturnedSheet, index: int) -> bool:
    style = sheet.styles[index]
    return (
        style.number_format.replace("\\", "") == theme.number_format(placed)
        and not illegible(style.font_colour, style.fill_colour)
        and (style.locked or bool(placed.input))
    )


def _fault(placed: Placed, style: CellStyle, value: Value, *, protected: bool, echo: bool) -> tuple[str, str] | None:
    """A code, and a sentence with {} for the cell. `echo` is whether it depends on a damaged cell."""
    empty = value is None or value == ""
    if placed.input and empty:
        return None
    code, issued = style.number_format, theme.number_format(placed)
    about = f"The number format of {{}} is {clipped(code)}, which"
    holds = "" if empty else f" The cell holds {spelt(value)}."
    # LibreOffice gives a formula that has no format of its own the format of a cell that it reads.
    inherits = bool(placed.formula) and issued == "General"
    if inherits and (style.is_date or style.is_percent) and (empty or echo):
        return None
    # A formula that shows nothing today is judged by what it will show.
    sample = value if not empty else "text" if placed.shows in _WORDS else 1.0
    if how := disguise(code, sample, date=placed.shows == "date"):
        return "format-disguises", f"{about} {how}.{holds}"
    if illegible(style.font_colour, style.fill_colour):
        colours = f"#{style.font_colour or '000000'} on #{style.fill_colour or 'FFFFFF'}"
        return "colour-hides", f"The text of {{}} cannot be read: it is {colours}.{holds}"
    lost = rounding(code, value)
    if placed.input or (inherits and lost and code not in theme.NUMBER_FORMATS.values()):
        rounded = lost > _MOST_ROUNDING_OF_AN_INPUT
        return ("format-changed", f"{about} rounds it by {100 * lost:.0f} %.{holds}") if rounded else None
    if isinstance(sample, float) and placed.shows != "date" and not inherits and not same_format(code, issued):
        if lost > _MOST_ROUNDING_OF_A_RESULT + rounding(issued, value):
            return "format-disguises", f"{about} rounds it by {100 * lost:.1f} %.{holds}"
        if added_text(code) not in ("", added_text(issued)):
            return "format-disguises", f"{about} adds its own unit or words to the value.{holds}"
        return "format-changed", f"{about} is not the template's {issued}."
    if protected and not style.locked and (placed.formula or placed.key):
        return "cell-unlocked", "The cell of {} is unlocked, so it can be typed over."
    return None
