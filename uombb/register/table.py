"""A register as the reference reads it, row by row."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import zip_longest
from typing import Self, TypeAlias

from uombb.catalogue.kinds import template_for
from uombb.catalogue.migration import migrate_inputs
from uombb.common.cells import Value
from uombb.document.extract import to_entries
from uombb.generation.expected_values import reference_values
from uombb.model.template import FieldValue, Inputs, Template
from uombb.reference.cells.determinands import rows_of
from uombb.reference.cells.determinands.row import CURRENT, Row
from uombb.standards.revision import Revision
from uombb.tabular.text import tidy

KIND = "determinands"
ROWS = "register.rows."
_LONGEST_NAME, _MOST_NAMED = 60, 5

Cells: TypeAlias = Mapping[str, Value]
"""The cells of one row that hold something, by column."""


def folded(text: object) -> str:
    """What two spellings of a name share."""
    return tidy(text).casefold() if isinstance(text, str) else ""


@dataclass(frozen=True)
class Line:
    """A row in use. `number` is that which it shows, and `sheet_row` that of the spreadsheet."""

    number: int
    sheet_row: int
    entered: Cells
    calculated: Cells
    row: Row

    def text(self, key: str) -> str:
        entry = self.row.entries.get(key)
        return tidy(entry) if isinstance(entry, str) else ""

    def day(self, key: str) -> date | None:
        entry = self.row.entries.get(key)
        return entry if isinstance(entry, date) else None

    @property
    def name(self) -> str:
        """What messages call it, after the word "row"."""
        return f"{self.sheet_row} (no. {self.number}, {self.text('determinand')[:_LONGEST_NAME] or 'unnamed'})"

    @property
    def current(self) -> bool:
        return self.row.period == CURRENT

    @property
    def units(self) -> str:
        return tidy(self.row.asked.units)

    @property
    def absolute(self) -> bool:
        return self.text("basis") == "absolute"

    @property
    def u_units(self) -> str:
        return self.units if self.absolute else "%"

    @property
    def target_words(self) -> str:
        """The target for U with its units, or nothing."""
        asked = self.row.asked
        units = "%" if asked.target_is == "relative" else self.units
        return f"{asked.target:g} {units}".strip() if asked.target else ""

    @property
    def verdict(self) -> str:
        """The verdict on the row as a whole, in the register's words."""
        return str(self.calculated["verdict"])

    @property
    def objections(self) -> str:
        """What its calculations workbook found not met, incomplete or to review, ready to follow a full stop."""
        # The first heading, such as "not met:", repeats what the sentence before it has said.
        words = re.sub(r"(?i)^(not met|incomplete|to review): ", "", self.text("objections")).rstrip(".")
        return f" {words[0].upper()}{words[1:]}." if words else ""

    @cached_property
    def subject(self) -> tuple[str, str, str]:
        """The determinand, matrix and basis. With the range, they say what an estimate is of."""
        return folded(self.text("determinand")), folded(self.text("matrix")), self.text("basis")

    @cached_property
    def identity(self) -> tuple[str, ...]:
        return (*self.subject, folded(self.text("range")))

    @property
    def span(self) -> tuple[date, date]:
        return self.day("applies_from") or date.min, self.day("applies_to") or date.max

    def overlaps(self, other: "Line") -> bool:
        return max(self.span[0], other.span[0]) <= min(self.span[1], other.span[1])


@dataclass(frozen=True)
class Register:
    """`issued` is the template of the file itself. `inputs`, the reference's `values` and the lines are in the
    terms of the newest layout of its revision, and so follow the corrected rules.
    """

    issued: Template
    inputs: Inputs
    values: Mapping[str, FieldValue]
    lines: Sequence[Line]

    @classmethod
    def of(cls, issued: Template, inputs: Inputs) -> Self:
        template, inputs = up_to_date(issued, inputs)
        values = reference_values(template, inputs)
        rows = rows_of(to_entries(template, inputs), template.revision)
        first = issued.layout.area_of(issued.layout.headline.results["U"]).top
        lines = [
            Line(place + 1, first + place, entered, calculated, row)
            for place, (row, entered, calculated) in enumerate(zip(rows, _rows(inputs), _rows(values), strict=False))
            if row.entries
        ]
        return cls(issued, inputs, values, lines)

    @classmethod
    def from_rows(cls, revision: Revision, rows: Iterable[Cells], heading: Inputs) -> Self:
        """A new register. `heading` holds the inputs of its opening sheet."""
        listed = list(rows)
        keys = dict.fromkeys(key for row in listed for key in row)
        columns = {ROWS + key: [row.get(key) for row in listed] for key in keys}
        return cls.of(template_for(KIND, revision), {**heading, **columns})

    @property
    def laboratory(self) -> str:
        return tidy(str(self.inputs.get("laboratory.name") or ""))

    @property
    def heading(self) -> Inputs:
        return {key: entry for key, entry in self.inputs.items() if not key.startswith(ROWS)}


def up_to_date(issued: Template, inputs: Inputs) -> tuple[Template, Inputs]:
    """The current layout under the same revision, and the inputs as it holds them."""
    template = template_for(issued.layout.kind, issued.revision)
    if template.layout.version == issued.layout.version:
        return template, inputs
    return template, migrate_inputs(issued, template, inputs, capped=False).inputs


def named_rows(lines: Sequence[Line]) -> str:
    """Return such words as "rows 7 (no. 1, Lead), 8 (no. 2, Iron)", naming only the first few."""
    more = f", and {len(lines) - _MOST_NAMED} more" if len(lines) > _MOST_NAMED else ""
    return f"row{'s' * (len(lines) > 1)} {', '.join(line.name for line in lines[:_MOST_NAMED])}{more}"


def _rows(fields: Mapping[str, FieldValue]) -> list[Cells]:
    columns = {key.removeprefix(ROWS): v for key, v in fields.items() if key.startswith(ROWS) and isinstance(v, list)}
    return [
        {key: value for key, value in zip(columns, row, strict=True) if value not in (None, "")}
        for row in zip_longest(*columns.values())
    ]
