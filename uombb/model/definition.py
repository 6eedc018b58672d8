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
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, TypeAlias

Tint: TypeAlias = Literal["general", "precision", "bias", "result"]
SeriesStyle: TypeAlias = Literal["data", "curve", "centre", "warning", "action"]
InputType: TypeAlias = Literal["number", "count", "date", "text", "choice"]
Shows: TypeAlias = Literal[
    "amount",  # a number of any size
    "percent",  # a number that is usually between 0.1 and 100
    "count",  # a whole number
    "exact",  # a number with the digits that it has, such as a copy of an input
    "date",
    "word",  # short text that the reference repeats exactly
    "verdict",  # met, not met, incomplete, not applicable or to review
    "prose",  # text for people to read, of which the reference gives no account
]

MET, NOT_MET, INCOMPLETE, NOT_APPLICABLE = "met", "not met", "incomplete", "not applicable"
TO_REVIEW = "to review"
INVALID = "invalid"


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
    `options_from` names a column of text from which a text input must be chosen.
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

    A table stands beside the sheet's form with its header frozen, unless it is `inline`. A column's `span` is
    its width in form columns: whole numbers that total at most 11 for an inline table. A table with inputs,
    or one that is `numbered`, has guard rows and a row number, placed after `number_after` columns.

    In a data document a row is an object. `shorthand` names the column that a bare value fills, or the
    columns that a bare list fills; rows are extracted in that form unless they are `spelt_out`. Gaps close up
    when a table is extracted, unless it is `positional`.
    `exclusion` is the column that holds a reason for leaving the row out.

    A print area cannot grow as people type, so a table beside the form prints `printed_rows` rows, or as many as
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
    printed_rows: int = 36

    @property
    def guarded(self) -> bool:
        return self.numbered or any(isinstance(column, Input) for column in self.columns)


@dataclass(frozen=True)
class Strip:
    """Outputs side by side under their labels, to be copied as one row."""

    outputs: tuple[Output, ...]


@dataclass(frozen=True)
class Note:
    """Fixed words within a block: a small heading, or the key to the cell colours."""

    text: str
    style: Literal["subheading", "key"]


@dataclass(frozen=True)
class Series:
    """One plotted series. `x` and `y` are the full keys of table columns."""

    name: str
    x: str
    y: str
    style: SeriesStyle = "data"


@dataclass(frozen=True)
class Chart:
    """A native chart. A column or bar chart draws a series that is not `data` as a line."""

    title: str
    type: Literal["scatter", "column", "bar"]
    x_title: str
    y_title: str
    series: tuple[Series, ...]
    rows: int = 22


Item: TypeAlias = Input | Output | Check | Constant | Table | Strip | Note | Chart


@dataclass(frozen=True)
class Block:
    """One calculation. `guide` stands under its title; `note` and the sources stand at its foot."""

    key: str
    title: str
    sources: tuple[Source, ...]
    items: tuple[Item, ...]
    _: KW_ONLY
    letter: str = ""
    guide: str = ""
    note: str = ""
    tint: Tint = "general"

    @property
    def name(self) -> str:
        return f"{self.letter}. {self.title}" if self.letter else self.title


@dataclass(frozen=True)
class Sheet:
    """A form of blocks, one under another, with their long tables to its right."""

    name: str
    title: str
    introduction: str
    blocks: tuple[Block, ...]
    landscape: bool = False


@dataclass(frozen=True)
class Headline:
    """The full keys of the fields that a report opens with.

    `results` maps a name in the JSON to its field. `answer` is the name, among them, of the result by which
    damage is measured. `details` are fields to show beside it, such as the determinand and the route.
    """

    results: Mapping[str, str] = field(default_factory=dict)
    answer: str = ""
    compliance: str = ""
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class Book:
    """A kind of workbook. `heading` is a formula for what it is about, printed on every page."""

    kind: str
    title: str
    version: int
    heading: str
    sheets: tuple[Sheet, ...]
    headline: Headline
