"""What a workbook is made of, before anything has a place on a sheet.

Formulas are written over names in square brackets, never over cell addresses:

    [n]                 a field of this block        [A.n]         a field of block A
    [results.used]      a whole column of a table    [results.used#1]   its first row
    [@result]           this row of this table       [@result-1]   the row above (calculated columns)
    [@x1:x5]            several columns of this row  [@#]          this row's number
    [@M.materials.u]    the row of another table that has this row's number
    [basis=relative]    whether a choice is the option with that code; [@kind=mean] in a row
    [invalid]           how many single inputs of this block are invalid; [A.invalid] for block A

A single number, date or choice is reached through the locked cell beside it that shows how it was read: the
entry, its default or "" where blank, or "invalid". Text and table cells are read as they stand. A column of a
numbered table includes the guard row above it, so row n is its item n + 1.

Words can quote a figure of the revision: "up to [rules.absolute_up_to_loqs] × LoQ" in a label, a prompt, a guide,
a note or a check's advice.

Placement adds the rest. It orders each block as entries, answer and working; gives each long list a sheet; and
lists the blocks that take entries as steps, each with its state and a link, after the first block of the workbook.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, TypeAlias

Tint: TypeAlias = Literal["general", "precision", "bias", "result"]
SeriesStyle: TypeAlias = Literal["data", "curve", "centre", "warning", "action", "flagged"]
InputType: TypeAlias = Literal["number", "count", "date", "text", "choice"]
Shows: TypeAlias = Literal[
    "amount",  # a number of any size
    "percent",  # a number that is usually between 0.1 and 100
    "count",  # a whole number
    "exact",  # a number with the digits that it has, such as a copy of an input
    "date",
    "word",  # short text that the reference repeats exactly
    "verdict",  # met, not met, incomplete, not applicable or to review
    "prose",  # text for people to read, which the reference does not repeat
]

MET, NOT_MET, INCOMPLETE, NOT_APPLICABLE = "met", "not met", "incomplete", "not applicable"
TO_REVIEW = "to review"
INVALID, NOT_A_NUMBER, NOT_A_DATE, PART_FILLED = "invalid", "not a number", "not a date", "part-filled"
ROW_FAULTS = (NOT_A_NUMBER, NOT_A_DATE, PART_FILLED, INVALID, "no reason")
"""The words with which a calculated column marks a row that must be corrected."""

COMPLETE = "Complete."
"""How a block's `status` begins once it needs nothing more."""

NOT_USED = "Nothing entered."
"""The `status` of a block with no entries."""

ALWAYS = "TRUE"
"""The condition for a block or an input that is needed whatever else is entered."""


@dataclass(frozen=True)
class Source:
    """Where an equation or a rule comes from."""

    document: str
    clause: str = ""
    equation: str = ""

    def __str__(self) -> str:
        numbered = self.document[-1].isdigit() and self.clause[:1].isdigit()
        cited = f"{self.document} {'§' * numbered}{self.clause}".strip()
        return f"{cited}, eq. {self.equation}" if self.equation else cited


@dataclass(frozen=True)
class Option:
    """One item of a drop-down: `code` in a data document, `label` in the cell."""

    code: str | bool
    label: str


YES_NO = (Option(True, "yes"), Option(False, "no"))


@dataclass(frozen=True)
class Input:
    """A white cell, or a column of them. Its key is also its key in the data document.

    A unit that starts with `=` is a formula. `default` is a formula too, and applies to single inputs only.
    `options_from` names a column of text from which a text input must be chosen. `needed` is a formula for
    when a single input must not be left blank: the workbook then asks for it by name.
    """

    key: str
    label: str
    type: InputType = "number"
    _: KW_ONLY
    prompt: str
    symbol: str = ""
    unit: str = ""
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    options: tuple[Option, ...] = ()
    options_from: str = ""
    default: str = '""'
    lines: int = 1
    span: float = 1
    tint: Tint | None = None
    needed: str = ""

    @property
    def has_drop_down(self) -> bool:
        return bool(self.options or self.options_from)


@dataclass(frozen=True)
class Output:
    """A coloured, locked formula cell, or a column of them. A tuple gives each row its own formula."""

    key: str
    label: str
    formula: str | tuple[str, ...]
    shows: Shows = "amount"
    _: KW_ONLY
    symbol: str = ""
    unit: str = ""
    source: Source | None = None
    prominent: bool = False
    lines: int = 1
    span: float = 1
    tint: Tint | None = None


@dataclass(frozen=True)
class Check:
    """A rule with a live verdict. `advice` is what the verifier says when it is not met.

    A check decides compliance unless it is `advisory`, which makes it a note, or a `review`, which stands beside
    the verdict: it reads "to review" where an assessor should look, and is then a warning of the verifier.
    `found` is a formula for a sentence that says what the check found, in figures.
    """

    key: str
    label: str
    formula: str
    source: Source
    advice: str
    advisory: bool = False
    review: bool = False
    found: str = ""

    @property
    def decides(self) -> bool:
        return not (self.advisory or self.review)

    @property
    def is_counted_to_review(self) -> bool:
        """Whether it counts among the items to review. A review that is also advisory is only a note."""
        return self.review and not self.advisory


@dataclass(frozen=True)
class Constant:
    """A locked value or column of values: given here, or named by `parameter` and taken from the revision."""

    key: str
    label: str
    values: tuple[float | str | None, ...] = ()
    shows: Shows = "exact"
    _: KW_ONLY
    parameter: str = ""
    symbol: str = ""
    unit: str = ""
    source: Source | None = None
    span: float = 1
    tint: Tint | tuple[Tint, ...] | None = None


Column: TypeAlias = Input | Output | Constant


@dataclass(frozen=True)
class Table:
    """Rows of like things.

    A table has a sheet of its own with its header frozen, unless it is `inline`. Tables that name the same `sheet`
    stand side by side on it. A column's `span` is its width in form columns: whole numbers that total at most 11
    for an inline table. No cell of a table with inputs is merged, so inline only its first column is wide.
    A table with inputs, or one that is `numbered`, has guard rows and a row number, placed after `number_after`
    columns.

    In a data document a row is an object. `shorthand` names the column that a bare value fills, or the
    columns that a bare list fills; rows are extracted in that form unless they are `spelt_out`. Gaps close up
    when a table is extracted, unless it is `positional`.
    `exclusion` is the column that holds a reason for leaving the row out.

    A print area cannot grow as people type, so a table on its own sheet prints `printed_rows` rows, or as many as
    it was filled with. With 0 it is not printed.
    """

    key: str
    title: str
    capacity: int
    columns: tuple[Column, ...]
    _: KW_ONLY
    inline: bool = False
    numbered: bool = False
    number_after: int = 0
    shorthand: tuple[str, ...] = ()
    spelt_out: bool = False
    positional: bool = False
    exclusion: str = ""
    frozen_columns: int = 0
    printed_columns: int = 0
    printed_rows: int = 44
    sheet: str = ""

    @property
    def has_inputs(self) -> bool:
        return any(isinstance(column, Input) for column in self.columns)

    @property
    def guarded(self) -> bool:
        return self.numbered or self.has_inputs


@dataclass(frozen=True)
class Strip:
    """Outputs side by side under their labels, to be copied as one row."""

    outputs: tuple[Output, ...]


@dataclass(frozen=True)
class Note:
    """Fixed words within a block: a small heading, the key to the cell colours, or a line to sign on."""

    text: str
    style: Literal["subheading", "key", "signature"]


@dataclass(frozen=True)
class Series:
    """One plotted series. `x` and `y` are the full keys of table columns.

    A `flagged` series is drawn in red over the data: as diamonds on a scatter chart, and otherwise as bars.
    `end_label` is the full key of a column whose first cell is shown at the end of a line, in place of a legend.
    """

    name: str
    x: str
    y: str
    style: SeriesStyle = "data"
    end_label: str = ""


@dataclass(frozen=True)
class Chart:
    """A native chart. A column or bar chart draws a series that is neither `data` nor `flagged` as a line.

    In a workbook that uombb fills, a `fitted` chart ends at the last row that has a category. Points before
    `x_from` are not drawn.
    """

    title: str
    type: Literal["scatter", "column", "bar"]
    x_title: str
    y_title: str
    series: tuple[Series, ...]
    rows: int = 22
    fitted: bool = False
    x_from: float | None = None


Item: TypeAlias = Input | Output | Check | Constant | Table | Strip | Note | Chart


def is_entry(item: Item) -> bool:
    """Return whether the user types in this item."""
    return isinstance(item, Input) or (isinstance(item, Table) and item.has_inputs)


@dataclass(frozen=True)
class Block:
    """One calculation. `guide` stands under its title; `note` and the sources stand at its foot.

    A block that takes entries is a step. While the formula `needed` holds, it is "to do" until it has every needed
    input and its output `status`, if any, begins with COMPLETE. Otherwise it is "optional" while the formula
    `optional` holds, and else it is greyed as "not needed". With neither formula it is always optional.
    `status` is the full key of a field that stands for that output, in a block that has no room for one. `begin` is a
    formula for what to enter first, where that is not the block's first list or input.
    """

    key: str
    title: str
    sources: tuple[Source, ...]
    items: tuple[Item, ...]
    _: KW_ONLY
    letter: str = ""
    guide: str = ""
    note: str = ""
    tint: Tint = "general"
    needed: str = ""
    optional: str = ""
    status: str = ""
    begin: str = ""
    printed: bool = True

    @property
    def has_inputs(self) -> bool:
        return any(map(is_entry, self.items))

    @property
    def name(self) -> str:
        return f"{self.letter}. {self.title}" if self.letter else self.title


@dataclass(frozen=True)
class Sheet:
    """A form of blocks, one under another; or else a single long table.

    A `one_page` sheet is a summary to hand over: it cites no sources, and is shrunk to print on one page.
    """

    name: str
    title: str
    introduction: str
    blocks: tuple[Block, ...]
    landscape: bool = False
    printed: bool = True
    one_page: bool = False


@dataclass(frozen=True)
class Headline:
    """The full keys of the fields that a report opens with.

    `results` maps a name in the JSON to its field. `answer` is the name, among them, of the result by which
    damage is measured. `details` are fields to show beside it, such as the determinand and the route.
    `review` is the count of items to review, which stands beside `compliance`.
    """

    results: Mapping[str, str] = field(default_factory=dict)
    answer: str = ""
    compliance: str = ""
    details: tuple[str, ...] = ()
    review: str = ""


@dataclass(frozen=True)
class Book:
    """A kind of workbook. `heading` is a formula for what it is about, printed on every page."""

    kind: str
    title: str
    version: int
    heading: str
    sheets: tuple[Sheet, ...]
    headline: Headline
