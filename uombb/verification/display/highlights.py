"""Conditional formats that hide a value or were lost, and colours that say the opposite of a verdict."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache

from uombb.common.cells import Address, CellError, Formula, Position
from uombb.common.wording import clipped
from uombb.engine import Program, canonical, text_at
from uombb.model.definition import MET, NOT_MET
from uombb.verification.display.formats import faint, hue_of, rounding
from uombb.verification.display.issued import IssuedSheet
from uombb.verification.display.legibility import SMALLEST_FONT, is_text_font
from uombb.verification.display.remarks import CELLS, Remark
from uombb.verification.display.styles import StyleJudge, is_unformatted
from uombb.verification.display.view import MOST_EXAMINED, SheetView, ShownCell
from uombb.verification.findings import Severity
from uombb.verification.wording import spelt
from uombb.xlsx.markup import LAST_COLUMN
from uombb.xlsx.read.returned import CellStyle, ConditionalFormat, Rectangle
from uombb.xlsx.write import theme

_COMPARISONS = {"equal": "=", "notEqual": "<>", "greaterThan": ">", "lessThan": "<"}
_COMPARISONS |= {"greaterThanOrEqual": ">=", "lessThanOrEqual": "<="}
_OVERLAID = ("number_format", "font_colour", "fill_colour", "struck", "font_name", "font_size")
_LARGEST_FONT = 12.0
_MOST_ROUNDING = 0.05
_MOST_CELLS_JUDGED = 20_000
_MOST_PARSED = 100_000
"""Characters of a sheet's conditions. Past this they are not compared with the template's."""


def highlight_remarks(view: SheetView) -> Iterator[Remark]:
    yield from _hiding(view)
    yield from _misleading_colours(view)
    if view.unmoved and not is_unformatted(view.sheet):
        yield from _lost(view)


def _may_hide(rule: ConditionalFormat) -> bool:
    """A rule that sets nothing but both colours, and legibly, cannot."""
    if rule.hides_value or rule.struck or rule.number_format not in (None, theme.EXTREME_FORMAT):
        return True
    if not is_text_font(rule.font_name or theme.FONT) or not SMALLEST_FONT <= (rule.font_size or 10) <= _LARGEST_FONT:
        return True
    both = rule.font_colour and rule.fill_colour
    return faint(rule.font_colour, rule.fill_colour) if both else bool(rule.font_colour or rule.fill_colour)


def _overlaid(style: CellStyle, rule: ConditionalFormat) -> CellStyle:
    changes = {name: value for name in _OVERLAID if (value := getattr(rule, name))}
    return style._replace(**changes)


def _hiding(view: SheetView) -> Iterator[Remark]:
    """A rule is judged by what it does when it applies, whether or not it applies today."""
    # A rule that was split over many ranges counts once.
    looks: dict[ConditionalFormat, list[Rectangle]] = defaultdict(list)
    for rule in filter(_may_hide, view.sheet.conditional_formats):
        looks[rule._replace(areas=(), kind="", operator=None, formulas=())] += rule.areas
    judge, left = StyleJudge(view), _MOST_CELLS_JUDGED
    so_far: dict[Position, CellStyle] = {}
    for look, areas in list(looks.items())[:MOST_EXAMINED]:
        hidden: dict[Severity, list[ShownCell]] = defaultdict(list)
        cells = view.within(areas)
        if (left := left - len(cells)) < 0:
            words = "Conditional formats that can hide a value cover too many cells to examine."
            yield view.remark("conditional-format-hides", "too many", words)
            return
        for cell in cells:
            # One rule may colour the text, and another the background to match.
            own = view.sheet.style_at(cell.at)
            so_far[cell.at] = together = _overlaid(so_far.get(cell.at, own), look)
            faults = set(filter(None, (judge.fault(cell, style) for style in (_overlaid(own, look), together))))
            added = faults - {judge.fault(cell, own)} if faults else faults
            if look.hides_value or any(fault.rank == 0 for fault in added):
                hidden["error"].append(cell)
            elif any(fault.rank == 1 and fault.code != "format-changed" for fault in added):
                hidden["warning"].append(cell)
        with_format = f" Its number format is {clipped(look.number_format)}." if look.number_format else ""
        for severity, some in hidden.items():
            words = f"A conditional format can hide or disguise {CELLS}.{with_format}"
            yield view.remark("conditional-format-hides", "", words, some, severity)
    yield from view.too_many("conditional-format-hides", list(looks), "sorts of conditional format")


def _misleads(cell: ShownCell, look: CellStyle | ConditionalFormat) -> bool:
    hue = hue_of(look.fill_colour) or hue_of(look.font_colour)
    return hue == ("red" if cell.value == MET else "green")


def _misleading_colours(view: SheetView) -> Iterator[Remark]:
    """Green on a verdict that is not "met" is an error. Red on "met" misleads nobody into passing a method."""
    sheet = view.sheet
    cells = [cell for cell in view.verdicts if cell.value]
    coloured = [rule for rule in sheet.conditional_formats if hue_of(rule.fill_colour) or hue_of(rule.font_colour)]
    # A rule for one word applies to that word alone, so nearly all need no evaluating.
    words = {str(cell.value).lower(): cell for cell in cells}
    rules = [
        rule
        for rule in coloured
        if (word := _word_of(rule)) is None or (word in words and _misleads(words[word], rule))
    ]
    rules = [rule for rule in rules if _over(rule, cells)]
    pairs = [(rule, cell) for rule in rules[:MOST_EXAMINED] for cell in _over(rule, cells) if _misleads(cell, rule)]
    applying = _applies(view, pairs[: _MOST_CELLS_JUDGED // 10]) if pairs else []
    wrong = [cell for (_, cell), applies in zip(pairs, [*applying, *[True] * len(pairs)], strict=False) if applies]
    # Red is a usual colour in which to mark a cell for attention.
    wrong += [cell for cell in cells if cell.value != MET and _misleads(cell, sheet.style_at(cell.at))]
    if failing := [cell for cell in dict.fromkeys(wrong) if cell.value != MET]:
        message = f"The verdict {spelt(failing[0].value)} is coloured green, as if it were met: {CELLS}."
        yield view.remark("verdict-miscoloured", "", message, failing)
    elif wrong:
        yield view.remark("verdict-miscoloured", "", f'The verdict "{MET}" is coloured red: {CELLS}.', wrong, "warning")
    green = (rule for rule in coloured if "green" in map(hue_of, (rule.fill_colour, rule.font_colour)))
    later = [rule for rule in green if _word_of(rule) in (None, NOT_MET)][:MOST_EXAMINED]
    if not wrong and (some := [cell for rule in later for cell in _over(rule, view.verdicts)]):
        message = f"A conditional format can colour {CELLS} green when it is not met."
        yield view.remark("verdict-miscoloured", "", message, some, "warning")
    yield from view.too_many("verdict-miscoloured", rules, "conditional formats over its verdicts")


def _over(rule: ConditionalFormat, cells: Sequence[ShownCell]) -> list[ShownCell]:
    columns = {cell.at[1] for cell in cells}
    areas = [area for area in rule.areas if area.first_column in columns or area.first_column < area.last_column]
    if len(areas) * len(cells) > 10 * _MOST_CELLS_JUDGED:
        return list(cells)
    return [cell for cell in cells if any(area.covers(cell.at) for area in areas)] if areas else []


def _word_of(rule: ConditionalFormat) -> str | None:
    """The word, in lower case, if the rule applies just where a cell equals it."""
    text = rule.formulas[0].strip() if (rule.kind, rule.operator, len(rule.formulas)) == ("cellIs", "equal", 1) else ""
    return text[1:-1].lower() if text[:1] == text[-1:] == '"' and text.count('"') == 2 else None


def _origin(rule: ConditionalFormat) -> Position:
    """The cell in which a rule's formulas read as they are written."""
    return min((area[0] for area in rule.areas), default=1), min((area[1] for area in rule.areas), default=1)


def _applies(view: SheetView, pairs: Sequence[tuple[ConditionalFormat, ShownCell]]) -> list[bool]:
    """Whether each rule applies to its cell today. One that cannot be evaluated is taken to apply."""
    formulas = {}
    for row, (rule, cell) in enumerate(pairs, 1):
        condition = text_at(Formula(rule.formulas[0], *_origin(rule)), *cell.at) if rule.formulas else "TRUE"
        if rule.kind == "cellIs":
            sign = _COMPARISONS.get(rule.operator or "")
            condition = f"{Address('', *cell.at).cell}{sign}({condition})" if sign else "TRUE"
        formulas[row, LAST_COLUMN] = Formula(condition, row, LAST_COLUMN)
    results = Program({view.name: formulas}).run(view.file_values.expected.values).values[view.name]
    return [isinstance(results[at], CellError) or bool(results[at]) for at in formulas]


@lru_cache(maxsize=4096)
def _meaning(rule: ConditionalFormat, sheet: str) -> Hashable:
    formulas = tuple(canonical(Formula(text, *_origin(rule)), sheet) for text in rule.formulas)
    return rule.kind, rule.operator, formulas, rule.number_format, rule.font_colour, rule.fill_colour


@lru_cache(maxsize=128)
def _lost_rules(issued: IssuedSheet, found: tuple[ConditionalFormat, ...]) -> list[ConditionalFormat]:
    """The template's rules that now cover fewer cells. Pasting takes them off inputs, so those are passed over."""
    name, layout = issued.sheet.name, issued.template.layout
    if set(found).issuperset(issued.conditional_formats):
        return []
    if sum(len(text) for rule in found for text in rule.formulas) > _MOST_PARSED:
        found = tuple(rule for rule in found if _word_of(rule))

    def cells_in(rule: ConditionalFormat) -> int:
        return sum((bottom - top + 1) * (right - left + 1) for top, left, bottom, right in rule.areas)

    def on_locked_cells(rule: ConditionalFormat) -> bool:
        firsts = (layout.at(Address(name, *area[:2])) for area in rule.areas)
        return rule.font_colour != theme.GREYED["font_color"][1:] and not any(each and each.input for each in firsts)

    wanted = list(filter(on_locked_cells, issued.conditional_formats))
    shortfall: Counter[Hashable] = Counter()
    for rules, sign in ((wanted, 1), (found, -1)):
        for rule in rules:
            shortfall[_meaning(rule, name)] += sign * cells_in(rule)
    return [rule for rule in wanted if shortfall[_meaning(rule, name)] > 0]


def _lost(view: SheetView) -> Iterator[Remark]:
    lost = _lost_rules(view.issued, tuple(view.sheet.conditional_formats))
    if not lost:
        return
    kept = view.sheet.conditional_formats
    failed = [cell for cell in view.verdicts if cell.value == NOT_MET]
    red = {cell for rule in kept if _word_of(rule) == NOT_MET and rule.fill_colour for cell in _over(rule, failed)}
    exponent = {cell for rule in kept[:2000] if rule.number_format for cell in _over(rule, view.headline)}
    rounded = [
        cell
        for cell in view.headline
        if cell not in exponent and rounding(view.sheet.style_at(cell.at).number_format, cell.value) > _MOST_ROUNDING
    ]
    if rounded:
        words = f"The conditional format that shows small numbers in full is gone, so {CELLS} is rounded on show."
        yield view.remark("format-changed", "", words, rounded)
    elif plain := [cell for cell in failed if cell not in red]:
        words = f'The conditional format that marks "{NOT_MET}" in red is gone from {CELLS}.'
        yield view.remark("formatting-lost", "rules", words, plain, "warning")
    else:
        words = "Some of the template's conditional formats are gone or changed. No verdict depends on its colour."
        yield view.remark("formatting-lost", "rules", words)
