"""The validation, prompts and links that guide a user. No result depends on them: every entry is checked regardless."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from uombb.common.cells import Address
from uombb.common.wording import clipped
from uombb.model.template import Template
from uombb.verification.display.claims import READS_AS_A_RESULT, is_beside_the_answer, reads_as_a_result
from uombb.verification.display.issued import issued_sheets
from uombb.verification.display.remarks import CELLS, Remark
from uombb.verification.display.styles import is_unformatted
from uombb.verification.display.view import MOST_EXAMINED, SheetView
from uombb.verification.findings import Severity
from uombb.xlsx.read.returned import Rectangle, Validation

_MOST_RULES = 2_000


def guide_remarks(view: SheetView) -> Iterator[Remark]:
    yield from _prompts(view)
    if view.unmoved:
        yield from _links(view)
        if view.sheet.validations or not is_unformatted(view.sheet):
            yield from _validations(view)


def _plain(reference: str) -> str:
    """A reference or a list without the marks in which programs differ."""
    return "".join(reference.lower().translate(dict.fromkeys(map(ord, "$'"))).split())


def _same_limit(one: str, other: str) -> bool:
    try:
        return math.isclose(float(one), float(other), rel_tol=1e-9)
    except ValueError:
        return _plain(one) == _plain(other)


def _accepts_the_same(issued: Validation, found: Validation) -> bool:
    if issued.kind != found.kind or issued.kind == "none":
        return issued.kind == found.kind
    return (
        found.enforced
        and (issued.kind == "list" or issued.operator == found.operator)
        and len(found.formulas) >= len(issued.formulas)
        and all(map(_same_limit, issued.formulas, found.formulas))
    )


def _validations(view: SheetView) -> Iterator[Remark]:
    """Pasting into some cells of a list takes away their validation, which is harmless."""
    placed_rules = [(area, rule) for rule in view.sheet.validations for area in rule.areas]
    by_area: dict[Rectangle, Validation] = dict(placed_rules)
    changed: dict[tuple[Severity, str], list[Address]] = defaultdict(list)
    for issued in view.issued.validations:
        area = issued.areas[0]
        over = [by_area[area]] if area in by_area else [r for at, r in placed_rules[:_MOST_RULES] if at.overlaps(area)]
        if any(_accepts_the_same(issued, rule) for rule in over):
            continue
        # A list that was pasted from another workbook links to it, which has a finding of its own.
        if any(rule.kind == "list" and "[" not in "".join(rule.formulas) for rule in over):
            changed["warning", f"The drop-down list of {CELLS} offers other choices than the template's."].append(
                Address(view.name, *area[:2])
            )
        elif not any(rule.kind == "list" for rule in over):
            words = (
                f"The validation of {CELLS} is gone or changed, as after pasting. Every entry was checked regardless."
            )
            changed["note", words].append(Address(view.name, *area[:2]))
    for (severity, words), cells in changed.items():
        yield Remark("validation-changed", "", words, view.sheet.name, cells, severity)


@lru_cache(maxsize=32)
def _prompts_of(template: Template) -> frozenset[str]:
    """Those of every sheet, since copying a cell takes its prompt along."""
    return frozenset(_plain(rule.prompt) for sheet in issued_sheets(template).values() for rule in sheet.validations)


def _prompts(view: SheetView) -> Iterator[Remark]:
    ours = _prompts_of(view.file_values.template)
    added = [rule for rule in view.sheet.validations if rule.prompt and rule.areas and _plain(rule.prompt) not in ours]
    for rule in added[:_MOST_RULES]:
        words = f'The prompt at {rule.areas[0]} reads "{clipped(rule.prompt, 200)}".'
        beside = is_beside_the_answer(view.layout, Address(view.name, *rule.areas[0][:2]))
        if reads_as_a_result(rule.prompt, beside_the_answer=beside):
            yield view.remark("rival-result", "prompt", f"{words} {READS_AS_A_RESULT}", where=rule.areas[0])
        else:
            yield view.remark("validation-changed", "prompt", f"{words} It is not the template's.", where=rule.areas[0])


def _links(view: SheetView) -> Iterator[Remark]:
    """Excel makes a link of an address that is typed into an input."""
    ours = {(placed.row, placed.column): _plain(placed.link) for placed in view.issued.cells if placed.link}
    for link in view.sheet.hyperlinks[: len(ours) + MOST_EXAMINED]:
        at = link.area[:2]
        placed = view.layout.at(Address(view.name, *at))
        if ours.get(at) != _plain(link.target.replace(".", "!") if "!" not in link.target else link.target) and not (
            placed and placed.input
        ):
            words = f'The link at {link.area} leads to "{clipped(link.target, 200)}", which the template\'s does not.'
            yield view.remark("link-changed", "", words, (), None if placed or at in ours else "note", link.area)
