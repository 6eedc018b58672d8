"""Finding, in a batch, the calculations workbook that each row of a register came from."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from uombb.reference.cells.entries import number
from uombb.register.opening import file_name
from uombb.register.table import Line, Register, folded
from uombb.verification.findings import Verification

_NEAR = 0.25


@dataclass(frozen=True)
class VerifiedRegister:
    """A workbook of the batch. That of a calculations workbook is a register of one line."""

    verification: Verification
    register: Register

    @cached_property
    def name(self) -> str:
        return file_name(self.verification.path)

    @cached_property
    def digests(self) -> set[str]:
        return {folded(line.text("sha256")) for line in self.register.lines}

    @cached_property
    def source_names(self) -> set[str]:
        return {_stem(line.text("source")) for line in self.register.lines}


def _closeness(table: VerifiedRegister, source: VerifiedRegister) -> tuple[bool, bool, int]:
    """Whether the table records the source, whether they name one laboratory, and how many folders they share."""
    folders = (re.split(r"[\\/]", each.verification.path)[:-1] for each in (table, source))
    same = [one == other for one, other in zip(*folders, strict=False)]
    laboratory = folded(table.register.laboratory)
    return (
        source.verification.sha256 in table.digests,
        bool(laboratory) and laboratory == folded(source.register.laboratory),
        [*same, False].index(False),
    )


def sources_of(
    table: VerifiedRegister, tables: Sequence[VerifiedRegister], sources: Sequence[VerifiedRegister]
) -> list[VerifiedRegister]:
    """Those sources that belong with no other table more than with this one, nor name another laboratory.

    Several laboratories will each have a lead.xlsx.
    """

    def belongs(source: VerifiedRegister) -> bool:
        mine = _closeness(table, source)
        if mine[0]:
            return True
        if table.register.laboratory and source.register.laboratory and not mine[1]:
            return False
        # A table that names the file has a claim to it, even where a newer table has its SHA-256.
        claim = _stem(source.name) in table.source_names
        rivals = (_closeness(other, source) for other in tables if not _same_laboratory(table, other))
        return all(rival <= mine or (claim and rival[1:] <= mine[1:]) for rival in rivals)

    return [source for source in sources if belongs(source)]


def _same_laboratory(table: VerifiedRegister, other: VerifiedRegister) -> bool:
    return bool(table.register.laboratory) and folded(table.register.laboratory) == folded(other.register.laboratory)


def candidates_for(line: Line, table: VerifiedRegister, sources: Sequence[VerifiedRegister]) -> list[VerifiedRegister]:
    """The sources that a row may have come from: by SHA-256, else by name, else by what it is an estimate of.

    A row that has ended is traced by SHA-256 alone, since a file of its name will have moved on.
    """
    digest, name = folded(line.text("sha256")), _stem(line.text("source"))
    if exact := [source for source in sources if source.verification.sha256 == digest]:
        return exact[:1]
    if not line.current:
        return []
    unclaimed = [source for source in sources if source.verification.sha256 not in table.digests]
    if name and (named := [source for source in unclaimed if _stem(source.name) == name]):
        return [source for source in named if _is_of(line, source.register.lines[0])] or named
    alike = [source for source in unclaimed if _is_of(line, source.register.lines[0])]
    if name or digest:
        return [source for source in alike if source.register.lines[0].identity == line.identity]
    return [source for source in alike if _is_for_range(line, source.register.lines[0], table)]


def _stem(name: str) -> str:
    return folded(file_name(name)).removesuffix(".xlsx")


def _is_of(line: Line, source: Line) -> bool:
    """Whether two rows have one determinand, matrix and basis, at some one time."""
    return bool(line.subject[0]) and line.subject == source.subject and line.overlaps(source)


def _is_for_range(line: Line, source: Line, table: VerifiedRegister) -> bool:
    """A range is free text. It may be worded otherwise, unless the levels or other rows show that it matters."""
    if line.identity == source.identity:
        return True
    ours, theirs = (number(each.row.entries.get("level")) for each in (line, source))
    if ours and theirs and line.units == source.units and not math.isclose(ours, theirs, rel_tol=_NEAR):
        return False
    return not any(other.current and other is not line and _is_of(line, other) for other in table.register.lines)
