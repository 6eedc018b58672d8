"""Words that quote a figure of the revision, such as "up to [rules.absolute_up_to_loqs] × LoQ"."""

import re
from collections.abc import Mapping
from dataclasses import replace

from uombb.common.errors import DefinitionError
from uombb.model.layout import Layout, Placed
from uombb.standards.revision import Parameter

RULE = re.compile(r"\[rules\.(\w+)\]")


def worded(text: str, parameters: Mapping[str, Parameter]) -> str:
    """Return the text with the figure of each rule that it names."""

    def figure(match: re.Match[str]) -> str:
        if match[1] not in parameters:
            raise DefinitionError(f"There is no rule named {match[1]}, for the words '{text}'.")
        value = parameters[match[1]][0]
        return value if isinstance(value, str) else f"{value:.15g}"

    return RULE.sub(figure, text)


def with_rule_figures(layout: Layout, parameters: Mapping[str, Parameter]) -> Layout:
    """Return the layout with these figures in its words; or the same object, where it quotes none."""

    def cell(placed: Placed) -> Placed:
        item = placed.input
        if not RULE.search(f"{placed.label}{placed.values}{item.prompt if item else ''}"):
            return placed
        return replace(
            placed,
            label=worded(placed.label, parameters),
            values=tuple(worded(value, parameters) if isinstance(value, str) else value for value in placed.values),
            input=item and replace(item, label=worded(item.label, parameters), prompt=worded(item.prompt, parameters)),
        )

    cells = tuple(map(cell, layout.cells))
    checks = tuple(replace(check, advice=worded(check.advice, parameters)) for check in layout.checks)
    return layout if (cells, checks) == (layout.cells, layout.checks) else replace(layout, cells=cells, checks=checks)
