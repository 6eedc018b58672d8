"""The rules that a spreadsheet applies as people type: validation, prompts and conditional formats."""

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from uombb.model.definition import Input
from uombb.model.entries import FIRST_DAY, LARGEST_NUMBER, LAST_DAY, expectation
from uombb.model.layout import Placed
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


def add_highlights(book: Any, page: Any, cells: Sequence[Placed]) -> None:
    """Colour verdicts and bad entries, and show very large or small numbers with an exponent."""

    def highlight(applies: Callable[[Placed], bool], condition: str, style: dict[str, str]) -> None:
        # Relative references are read from the top left of all the ranges, so each column has its own rule.
        chosen = [placed for placed in cells if applies(placed)]
        for column in sorted({placed.column for placed in chosen}):
            areas = sorted((placed.area for placed in chosen if placed.column == column), key=lambda a: a.top)
            first = replace(areas[0], bottom=areas[0].top).cells
            rule = {"type": "formula", "criteria": "=" + condition.replace("@", first)}
            ranges = " ".join(area.cells for area in areas)
            page.conditional_format(areas[0].cells, {**rule, "format": book.add_format(style), "multi_range": ranges})

    highlight(
        lambda placed: placed.input is not None and placed.input.type in ("number", "count", "date"),
        'AND(ISTEXT(@),@<>"")',
        theme.BAD,
    )
    highlight(
        lambda placed: bool(placed.formula) and placed.shows in ("amount", "percent"),
        f"AND(N(@)<>0,OR(ABS(N(@))<{theme.SMALLEST_PLAIN},ABS(N(@))>={theme.LARGEST_PLAIN}))",
        {"num_format": theme.EXTREME_FORMAT},
    )
    worded = [
        placed.area.cells
        for placed in cells
        if placed.formula and (placed.role == "reading" or placed.shows != "prose")
    ]
    for word, style in theme.WORD_STYLES.items() if worded else ():
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": book.add_format(style)}
        page.conditional_format(worded[0], {**rule, "multi_range": " ".join(worded)})
