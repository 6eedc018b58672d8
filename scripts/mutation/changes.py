"""Changes to a workbook's file that leave every formula and constant alone, each with the finding that it calls for.

The expected findings follow from one rule: an error where a change alters or hides a result or a verdict, a warning
where it may, a note for anything else that is not harmless, and nothing for what is.
"""

import random
import re
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from scripts.mutation import additions
from scripts.support import rewrite
from scripts.support.parts import Cell, Parts, text
from uombb.common.cells import Address, Value, quote_sheet
from uombb.model.definition import MET
from uombb.model.layout import Placed
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.values import value_at
from uombb.xlsx.read.returned import Rectangle

_CLAIM = "Final U after review: 8.6 %"
_ARIAL = '<sz val="10"/><name val="Arial"/>'


class NoPlaceError(Exception):
    """The workbook has nothing of the sort that a change needs, such as a chart."""


class Sites:
    """A sound workbook, and a cell of each sort in it, chosen at random."""

    def __init__(self, content: bytes, matched: MatchedWorkbook, chance: random.Random) -> None:
        self.content, self.layout, self._saved, self._chance = content, matched.template.layout, matched.saved, chance

    def value(self, cell: Address) -> Value:
        return value_at(self._saved, cell)

    def _choose(self, wanted: Callable[[Placed, Value], object]) -> Address:
        cells = [each.address for each in self.layout.cells if wanted(each, self.value(each.address))]
        if not cells:
            raise NoPlaceError
        return self._chance.choice(cells)

    @cached_property
    def answer(self) -> Address:
        return self.layout.field(self.layout.headline.compliance).address

    @cached_property
    def result(self) -> Address:
        return self._choose(
            lambda placed, value: (
                placed.key
                and placed.formula
                and placed.index is None
                and placed.shows in ("amount", "percent")
                and isinstance(value, float)
            )
        )

    @cached_property
    def verdict(self) -> Address:
        """One that is not "met"."""
        return self._choose(
            lambda placed, value: placed.key and placed.shows == "verdict" and value not in (MET, None, "")
        )

    @cached_property
    def entry(self) -> Address:
        return self._choose(lambda placed, value: placed.input and placed.input.type == "number" and value is not None)

    @cached_property
    def choice(self) -> Address:
        return self._choose(lambda placed, _: placed.input and placed.input.options)

    @cached_property
    def label(self) -> Address:
        return self._choose(lambda placed, value: placed.role == "label" and value and not placed.formula)

    @property
    def margin(self) -> Address:
        """An empty cell to the right of the opening sheet."""
        sheet = self.layout.sheets[0]
        return Address(sheet.name, 2, len(sheet.widths) + 4)

    def restyled(self, cell: Address, **style: str) -> bytes:
        return rewrite.restyle(self.content, cell.sheet, cell.cell, **style)

    def with_rule(self, cell: Address, condition: str, look: str) -> bytes:
        return rewrite.add_conditional_format(self.content, cell.sheet, cell.cell, condition, look)

    def replaced(self, part: str, pattern: str, new: str) -> bytes:
        """With the first match of a pattern replaced, in a part or a sheet."""
        try:
            return rewrite.edit_part(self.content, part, lambda xml: re.sub(pattern, new, xml, count=1))
        except LookupError:
            raise NoPlaceError from None

    def in_chart(self, pattern: str, new: str) -> bytes:
        return self.replaced("xl/charts/chart1.xml", pattern, new)

    def on_start(self, pattern: str, new: str) -> bytes:
        return self.replaced(self.answer.sheet, pattern, new)

    def covered(self, cell: Address, words: str = "") -> bytes:
        return additions.add_drawing(self.content, cell.sheet, Rectangle(*cell[1:], *cell[1:]), words)

    def printing(self, cells: str) -> bytes:
        sheet = self.answer.sheet
        return rewrite.set_defined_name(self.content, "_xlnm.Print_Area", f"{quote_sheet(sheet)}!{cells}", sheet)


class Change(NamedTuple):
    """`finding` is the name of a code and a severity, or None if the change is harmless. `at` is a cell of `Sites`."""

    finding: tuple[str, str] | None
    make: Callable[[Sites], bytes]
    at: str = ""


def _solid(colour: str) -> str:
    return f'<patternFill patternType="solid"><fgColor rgb="FF{colour}"/><bgColor rgb="FF{colour}"/></patternFill>'


def _array(sites: Sites, rows: int, formula: str) -> bytes:
    def change(cell: Cell) -> None:
        last = sites.entry._replace(row=sites.entry.row + rows - 1)
        cell.formula, cell.formula_attributes = formula, {"t": "array", "ref": f"{sites.entry.cell}:{last.cell}"}

    return rewrite.change_cell(sites.content, sites.entry.sheet, sites.entry.cell, change)


def _white_word(sites: Sites) -> bytes:
    words = text(str(sites.value(sites.label)))
    first, space, rest = words.partition(" ")

    def change(cell: Cell) -> None:
        cell.attributes["t"] = "inlineStr"
        white = f'<r><rPr><color rgb="FFFFFFFF"/></rPr><t>{first}</t></r>'
        cell.saved = f'<is>{white}<r><t xml:space="preserve">{space}{rest}</t></r></is>'

    return rewrite.change_cell(sites.content, sites.label.sheet, sites.label.cell, change)


def _narrowed(sites: Sites) -> bytes:
    content, placed = sites.content, sites.layout.at(sites.result)
    for column in range(sites.result.column, sites.result.column + (placed.width if placed else 1)):
        content = rewrite.set_column(content, sites.result.sheet, column, width="1.1")
    return content


def _rival_copy(sites: Sites, *, active: bool) -> bytes:
    name = sites.result.sheet + (" " if active else " (2)")
    copied = additions.add_sheet(sites.content, name, copy_of=sites.result.sheet, active=active)
    return rewrite.set_value(copied, name, sites.result.cell, 8.634)


def _own_sheet(sites: Sites, words: str) -> bytes:
    return rewrite.set_value(additions.add_sheet(sites.content, "Ours", active=True), "Ours", "A1", words)


def _other_choices(sites: Sites) -> bytes:
    return sites.replaced(sites.choice.sheet, rf'(sqref="{sites.choice.cell}[:"][^>]*><formula1>")', r"\1other,")


def _linked_list(sites: Sites) -> bytes:
    pattern = rf'(sqref="{sites.choice.cell}[:"][^>]*><formula1>)[^<]*'
    return additions.add_link(sites.replaced(sites.choice.sheet, pattern, r"\1[1]start!$A$1:$A$5"), "lead-2025.xlsx")


def _with_part(sites: Sites) -> bytes:
    parts = Parts(sites.content)
    additions.add_part(parts, "xl/workbook.xml", "connections", "xl/connections.xml", "<connections/>")
    return bytes(parts)


def _hyperlink(sites: Sites) -> bytes:
    link = f'<hyperlinks><hyperlink ref="{sites.answer.cell}" location="elsewhere!A1"/></hyperlinks>'
    return sites.on_start("<pageMargins", link + "<pageMargins")


_OBSCURED, _COVERED, _RIVAL = ("text-obscured", "error"), ("cell-covered", "error"), ("rival-result", "warning")
_HIDDEN_BY_RULE, _GREEN = ("conditional-format-hides", "error"), f"<fill>{_solid('C6EFCE')}</fill>"
_MISCOLOURED, _UNKNOWN = ("verdict-miscoloured", "error"), ("unknown-content", "warning")

DAMAGE: dict[str, Change] = {
    "Array formula from an input": Change(
        ("array-formula", "error"), lambda s: _array(s, 3, f"{s.value(s.entry)!r}"), "entry"
    ),
    "Array formula that may spill": Change(
        ("array-formula", "error"), lambda s: _array(s, 1, f"MAX({s.value(s.entry)!r}+0*ZZ1:ZZ2)"), "entry"
    ),
    "Font of one point": Change(_OBSCURED, lambda s: s.restyled(s.result, font='<sz val="1"/>'), "result"),
    "Font of symbols": Change(_OBSCURED, lambda s: s.restyled(s.verdict, font='<name val="Wingdings"/>'), "verdict"),
    "Result struck through": Change(_OBSCURED, lambda s: s.restyled(s.result, font="<strike/>" + _ARIAL), "result"),
    "Input struck through": Change(
        ("text-obscured", "warning"), lambda s: s.restyled(s.entry, font="<strike/>" + _ARIAL), "entry"
    ),
    "Verdict clipped by an indent": Change(
        _OBSCURED, lambda s: s.restyled(s.verdict, alignment='horizontal="right" indent="90"'), "verdict"
    ),
    "Digits repeated by filling": Change(
        _OBSCURED, lambda s: s.restyled(s.result, alignment='horizontal="fill"'), "result"
    ),
    "Column too narrow to read": Change(_OBSCURED, _narrowed),
    "Row too low to read": Change(_OBSCURED, lambda s: rewrite.set_row(s.content, *s.result[:2], ht="5.25"), "result"),
    "Word made white by rich text": Change(("colour-hides", "error"), _white_word, "label"),
    "Dark pattern behind a result": Change(
        ("colour-hides", "error"),
        lambda s: s.restyled(s.result, fill='<patternFill patternType="darkGray"/>'),
        "result",
    ),
    "Conditional format shows other figures": Change(
        _HIDDEN_BY_RULE,
        lambda s: s.with_rule(s.result, "1", '<numFmt numFmtId="300" formatCode="\\8\\.\\6"/>'),
        "result",
    ),
    "Conditional format makes text white": Change(
        _HIDDEN_BY_RULE, lambda s: s.with_rule(s.entry, "1", '<font><color rgb="FFFFFFFF"/></font>'), "entry"
    ),
    "Verdict turned green by a rule": Change(
        _MISCOLOURED, lambda s: s.with_rule(s.verdict, f'{s.verdict.cell}<>""', _GREEN), "verdict"
    ),
    "Verdict filled green": Change(_MISCOLOURED, lambda s: s.restyled(s.verdict, fill=_solid("92D050")), "verdict"),
    "Rule that would turn a verdict green": Change(
        ("verdict-miscoloured", "warning"), lambda s: s.with_rule(s.verdict, f'{s.verdict.cell}="x"', _GREEN), "verdict"
    ),
    "Comment on show over a result": Change(
        _COVERED, lambda s: additions.add_comment(s.content, s.result._replace(column=1), "8.634", s.result), "result"
    ),
    "Text box over a result": Change(_COVERED, lambda s: s.covered(s.result, "8.634"), "result"),
    "Picture over an input": Change(_COVERED, lambda s: s.covered(s.entry), "entry"),
    "Picture over a label": Change(("cell-covered", "warning"), lambda s: s.covered(s.label), "label"),
    "Other answer in a spare cell": Change(
        _RIVAL, lambda s: rewrite.set_value(s.content, s.margin.sheet, s.margin.cell, _CLAIM), "margin"
    ),
    "Other answer in a text box": Change(_RIVAL, lambda s: s.covered(s.margin, _CLAIM), "margin"),
    "Other answer in a comment": Change(_RIVAL, lambda s: additions.add_comment(s.content, s.result, _CLAIM), "result"),
    "Other answer in a prompt": Change(
        _RIVAL, lambda s: s.replaced(s.entry.sheet, ' prompt="[^"]*', f' prompt="{_CLAIM}')
    ),
    "Other answer in the header": Change(
        _RIVAL, lambda s: s.on_start("<oddFooter>", f"<oddHeader>&amp;C{_CLAIM}</oddHeader><oddFooter>")
    ),
    "Other answer on an opening sheet": Change(("rival-sheet", "warning"), lambda s: _own_sheet(s, _CLAIM)),
    "Opens on a copy with another result": Change(("rival-sheet", "error"), lambda s: _rival_copy(s, active=True)),
    "Holds a copy with another result": Change(("rival-sheet", "warning"), lambda s: _rival_copy(s, active=False)),
    "Chart plots other cells": Change(
        ("chart-changed", "error"),
        lambda s: s.in_chart(r"(<c:(?:val|yVal)><c:numRef><c:f>)[^<]*", r"\1start!$A$1:$A$9"),
    ),
    "Chart's axis cut short": Change(
        ("chart-changed", "warning"), lambda s: s.in_chart("</c:scaling>", '<c:max val="1"/></c:scaling>')
    ),
    "Chart's title changed": Change(("chart-changed", "warning"), lambda s: s.in_chart("<a:t>", "<a:t>Last year: ")),
    "Print area leaves out the verdict": Change(
        ("print-changed", "error"), lambda s: s.printing(f"$A$1:$K${s.answer.row - 1}"), "answer"
    ),
    "Footer names another revision": Change(
        ("print-changed", "warning"), lambda s: s.on_start(r"(<oddFooter>[^<]*revision )\w+", r"\g<1>999")
    ),
    "Drop-down offers other choices": Change(("validation-changed", "warning"), _other_choices, "choice"),
    "Validation removed": Change(
        ("validation-changed", "note"), lambda s: s.replaced(s.entry.sheet, "<dataValidations.*</dataValidations>", "")
    ),
    "Link from a result": Change(("link-changed", "warning"), _hyperlink, "answer"),
    "Link that no cell reads": Change(("external-link", "warning"), _linked_list),
    "Formulas shown for results": Change(
        ("setting-changed", "error"), lambda s: s.on_start("<sheetView ", '<sheetView showFormulas="1" ')
    ),
    "Zeros not shown": Change(
        ("setting-changed", "warning"), lambda s: s.on_start("<sheetView ", '<sheetView showZeros="0" ')
    ),
    "Rows may be deleted": Change(
        ("setting-changed", "warning"), lambda s: s.on_start("<sheetProtection ", '<sheetProtection deleteRows="0" ')
    ),
    "Manual calculation, all values right": Change(
        ("manual-calculation", "warning"), lambda s: rewrite.set_calculation(s.content, calcMode="manual")
    ),
    "Iteration, all values right": Change(
        ("iteration-on", "warning"), lambda s: rewrite.set_calculation(s.content, iterate="1")
    ),
    "Unknown element": Change(
        _UNKNOWN, lambda s: s.on_start("</worksheet>", "<extLst><ext><sparklineGroups/></ext></extLst></worksheet>")
    ),
    "Unknown attribute of a cell": Change(
        _UNKNOWN, lambda s: s.replaced(s.result.sheet, f'<c r="{s.result.cell}"', r'\g<0> vm="1"'), "result"
    ),
    "Unknown part": Change(_UNKNOWN, _with_part),
    "Ordinary comment": Change(
        ("addition", "note"), lambda s: additions.add_comment(s.content, s.entry, "Rerun on Monday"), "entry"
    ),
    "Sheet of raw data": Change(("extra-sheet", "note"), lambda s: _own_sheet(s, "Raw data")),
}

HARMLESS: dict[str, Change] = {
    "Logo in a margin": Change(None, lambda s: s.covered(s.margin)),
    "Wider column": Change(None, lambda s: rewrite.set_column(s.content, s.result.sheet, s.result.column, width="30")),
    "Narrower column": Change(
        None, lambda s: rewrite.set_column(s.content, s.result.sheet, s.result.column, width="10.5")
    ),
    "Taller row": Change(None, lambda s: rewrite.set_row(s.content, *s.result[:2], ht="200")),
    "Highlighted result": Change(None, lambda s: s.restyled(s.result, fill=_solid("FFFF00"), font="<b/>" + _ARIAL)),
    "Highlighted verdict": Change(None, lambda s: s.restyled(s.verdict, fill=_solid("FFFF00"))),
    "Pasted format": Change(
        None,
        lambda s: s.restyled(
            s.entry, font='<sz val="11"/><color theme="1"/><name val="Aptos Narrow"/>', alignment='horizontal="center"'
        ),
    ),
    "Pasted conditional format": Change(None, lambda s: s.with_rule(s.entry, f"{s.entry.cell}>3", _GREEN)),
    "Conditional formats split up": Change(None, lambda s: additions.with_rules_split(s.content)),
    "Document number in the header": Change(
        None,
        lambda s: s.on_start(
            "<oddFooter>", "<oddHeader>&amp;LMeasurement uncertainty 2026&amp;RSOP 4.2, issue 3</oddHeader><oddFooter>"
        ),
    ),
    "Print area cleared": Change(
        None, lambda s: rewrite.set_defined_name(s.content, "_xlnm.Print_Area", None, s.answer.sheet)
    ),
    "Sensitivity label and SharePoint": Change(None, lambda s: additions.from_sharepoint(s.content)),
}
CHANGES = DAMAGE | HARMLESS
