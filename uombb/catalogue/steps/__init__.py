"""What each layout version after the first did to the one before it, with a file of `STEPS` for each kind."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Literal, NamedTuple, TypeAlias

Grade: TypeAlias = Literal["corrected", "revised", "verdicts", "reworded"]
GRADES: tuple[Grade, ...] = ("corrected", "revised", "verdicts", "reworded")

READING = ":reading"
"""After an input's key, this names the formula that reads the entry."""

GUIDED = {"*:reading answer.next": "It names the next entry to make, and any that holds an error value."}
ERROR_VALUES = "An error value in an entry could turn the verdict into 'met'."
"""What layout 2 of every kind reworded, and what was wrong with every kind's overall verdict in layout 1."""


class Declaration(NamedTuple):
    """What a step says of some changed formulas: `pattern` names them, and `reason` says why they changed."""

    version: int
    grade: Grade
    pattern: str
    reason: str

    def covers(self, key: str) -> bool:
        return fnmatchcase(key, self.pattern) or fnmatchcase(key, f"{self.pattern}.*")


@dataclass(frozen=True)
class Step:
    """How one layout differs from the one before it.

    `renamed` maps an old key to its new one: that of a field, or of a whole table or block. A key is never used
    again for something else, and an input whose meaning changes gets a new key. The other parts go by new keys,
    except `dropped`, the inputs that have no successor. `options` maps a drop-down's old codes to its new ones.

    Every formula or table of constants that changes is declared under one of four grades. Formulas are compared over
    the names of fields, so a moved cell, a new label and a new field need nothing.

    `revised`    The standard changed. `rules` gives the rules, with their values, that the new formulas embody.
                 A revision that has other values keeps the earlier layout, and its arithmetic, for good.
    `corrected`  The old formula gave a wrong figure. Where that reaches a headline result, an old workbook fails.
    `verdicts`   The old formula gave a wrong verdict or sentence. An old workbook passes, with a warning.
    `reworded`   It means what it did, in other words or another form. An old workbook hears nothing of it.

    Each maps patterns, separated by spaces, to a sentence that says why. A pattern is the key of a field, a table
    or a block, and may hold `*`. `KEY:reading` is the formula that reads an input.
    The longest pattern that fits a key decides. A sentence of the workbook is quoted in a warning only if its whole
    key is given. A headline result that only counts verdicts is excused by giving its whole key under `verdicts`.
    """

    kind: str
    version: int
    summary: str
    renamed: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    dropped: tuple[str, ...] = ()
    corrected: Mapping[str, str] = field(default_factory=dict)
    verdicts: Mapping[str, str] = field(default_factory=dict)
    reworded: Mapping[str, str] = field(default_factory=dict)
    revised: Mapping[str, str] = field(default_factory=dict)
    rules: Mapping[str, object] = field(default_factory=dict)

    def new_key(self, key: str) -> str:
        parts = key.split(".")
        for length in range(len(parts), 0, -1):
            if new := self.renamed.get(".".join(parts[:length])):
                return ".".join([new, *parts[length:]])
        return key

    def declarations(self) -> Iterator[Declaration]:
        for grade in GRADES:
            for patterns, reason in getattr(self, grade).items():
                yield from (Declaration(self.version, grade, pattern, reason) for pattern in patterns.split())

    def declaration_of(self, key: str) -> Declaration | None:
        """Return what this step says of the field that it calls `key`, or None if it says nothing."""
        fitting = (each for each in self.declarations() if each.covers(key))
        return max(fitting, key=lambda each: (each.pattern == key, len(each.pattern)), default=None)
