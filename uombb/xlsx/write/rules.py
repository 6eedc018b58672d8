"""The rules that a spreadsheet applies as people type: validation, prompts and conditional formats."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

from uombb.model.definition import TO_REVIEW, Input
from uombb.model.entries import FIRST_DAY, LARGEST_NUMBER, LAST_DAY, expectation
from uombb.model.guidance import NEEDED, NOT_NEEDED
from uombb.model.layout import Area, Placed
from uombb.model.template import Template
from uombb.xlsx.write import theme

_LONGEST_TITLE = 32


def add_validation(page: Any, placed: Placed, item: Input, template: Template) -> None:
    area = placed.area
    messages = {
        "input_title": textwrap.shorten(item.label, _LONGEST_TITLE, placeholder="…"),
        "input_message": item.prompt,
        "error_title": "This entry does not fit",
        "error_message": f"It must be {expectation(item)}.",
    }
    rule = {**_accepts(item, template), **messages}
    page.data_validation(area.top - 1, area.left - 1, area.bottom - 1, area.right - 1, rule)


def _accepts(item: Input, template: Template) -> dict[str, Any]:
    if item.options:
        return {"validate": "list", "source": [option.label for option in item.options]}
    if item.options_from:
        names = template.layout.area_of(item.options_from)
        used = max(1, len(template.listed(item.options_from)))
        return {"validate": "list", "source": f"={replace(names, bottom=names.top + used - 1)}"}
    if item.type == "text":
        return {"validate": "any"}
    if item.type == "date":
        return {"validate": "date", "criteria": "between", "minimum": FIRST_DAY, "maximum": LAST_DAY}
    kind = "integer" if item.type == "count" else "decimal"
    if item.above is not None and item.maximum is None:
        return {"validate": kind, "criteria": ">", "value": item.above}
    least = next(limit for limit in (item.minimum, item.above, -LARGEST_NUMBER) if limit is not None)
    most = LARGEST_NUMBER if item.maximum is None else item.maximum
    return {"validate": kind, "criteria": "between", "minimum": least, "maximum": most}


def add_highlights(book: Any, page: Any, template: Template, sheet: str) -> None:
    """Colour verdicts, states and bad entries, grey what is not needed, and show extreme numbers with an exponent."""

    @cache
    def format_for(*properties: tuple[str, str]) -> Any:
        return book.add_format(dict(properties))

    for first, rule, style in _highlights(template, sheet):
        page.conditional_format(first, {**rule, "format": format_for(*style.items())})


@lru_cache(maxsize=100)
def _highlights(template: Template, name: str) -> Sequence[tuple[str, dict[str, str], dict[str, str]]]:
    """Return each conditional format of a sheet: its first range, its rule and its style."""
    layout, found = template.layout, []
    sheet = next(each for each in layout.sheets if each.name == name)
    cells, guided = layout.by_sheet[name], layout.guided

    def add_rule(areas: Sequence[Area], rule: dict[str, str], style: dict[str, str]) -> None:
        if areas:
            found.append((areas[0].cells, {**rule, "multi_range": " ".join(area.cells for area in areas)}, style))

    def highlight(applies: Callable[[Placed], bool], condition: str, style: dict[str, str]) -> None:
        # Relative references are read from the top left of all the ranges, so each column has its own rule.
        chosen = [placed for placed in cells if applies(placed)]
        for column in sorted({placed.column for placed in chosen}):
            areas = sorted((placed.area for placed in chosen if placed.column == column), key=lambda a: a.top)
            first = replace(areas[0], bottom=areas[0].top).cells
            add_rule(areas, {"type": "formula", "criteria": "=" + condition.replace("@", first)}, style)

    def colour_words(applies: Callable[[Placed], bool], styles: Mapping[str, dict[str, str]]) -> None:
        areas = [placed.area for placed in cells if placed.formula and applies(placed)]
        for word, style in styles.items():
            add_rule(areas, {"type": "cell", "criteria": "==", "value": f'"{word}"'}, style)

    for greyed in sheet.greyed:
        add_rule([greyed.area], {"type": "formula", "criteria": f'={greyed.state}="{NOT_NEEDED}"'}, theme.GREYED)
    highlight(
        lambda placed: placed.input is not None and placed.input.type in ("number", "count", "date"),
        'IF(ISERROR(@),TRUE,AND(ISTEXT(@),@<>""))' if guided else 'AND(ISTEXT(@),@<>"")',
        theme.BAD,
    )
    highlight(
        lambda placed: bool(placed.formula) and placed.shows in ("amount", "percent"),
        f"AND(N(@)<>0,OR(ABS(N(@))<{theme.SMALLEST_PLAIN},ABS(N(@))>={theme.LARGEST_PLAIN}))",
        {"num_format": theme.EXTREME_FORMAT},
    )
    colour_words(lambda placed: placed.role == "reading" or placed.shows != "prose", theme.WORD_STYLES)
    if guided:
        colour_words(lambda placed: placed.shows == "verdict", {TO_REVIEW: theme.PENDING})
        colour_words(lambda placed: placed.role == "state", theme.STATE_STYLES)
        colour_words(lambda placed: placed.role == "flag", {NEEDED: theme.PENDING})
        highlight(lambda placed: placed.role == "flag" and bool(placed.formula), f'AND(@<>"",@<>"{NEEDED}")', theme.BAD)
    return found
