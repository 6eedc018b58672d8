"""One workbook's data document, as it is put together."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from uombb.common.errors import UombbError
from uombb.model.entries import expectation, fault_in
from uombb.model.template import Template
from uombb.qc_import.blocks import Entry, leave
from uombb.qc_import.summary import BLOCK_WORDS, Filled


@dataclass
class Draft:
    """`latest` says that a block with too many rows keeps the newest. Unless `capped`, no block is full."""

    name: str
    template: Template
    latest: bool
    capped: bool
    entries: dict[str, list[Entry]] = field(default_factory=dict)
    blocks: dict[str, dict[str, Any]] = field(default_factory=dict)
    filled: list[Filled] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def fill(self, table: str, entries: Iterable[Entry]) -> list[Entry]:
        """Put rows into a table, oldest first and then those without a date. Returns those that it took."""
        kept = sorted((each for each in entries if self._fits(table, each)), key=_age)
        capacity = next(each.capacity for each in self.template.layout.tables if each.key == table)
        if self.capped and len(kept) > capacity:
            kept = self._newest(table, kept, capacity)
        if kept:
            self.put(table, kept)
        return kept

    def put(self, table: str, entries: list[Entry]) -> None:
        self.entries[table] = entries
        rows = [entry.row for entry in entries]
        block, key = table.split(".")
        self.blocks.setdefault(block, {})[key] = rows
        self.filled.append(Filled(table, len(rows), sum("excluded" in row for row in rows)))
        for entry in entries:
            for result in entry.results:
                result.placed = True

    def has_usable(self, table: str) -> bool:
        return any(each.table == table and each.rows > each.excluded for each in self.filled)

    def _fits(self, table: str, entry: Entry) -> bool:
        for key, value in entry.row.items():
            if isinstance(value, float):
                item = self.template.layout.inputs[f"{table}.{key}"].input
                if item and fault_in(item, self.template, value):
                    leave(entry.results, f"'{item.label}' must be {expectation(item)}")
                    return False
        return True

    def _newest(self, table: str, entries: list[Entry], capacity: int) -> list[Entry]:
        block = table.partition(".")[0]
        if not self.latest:
            raise UombbError(
                f"{self.name} has {len(entries):,} rows of {BLOCK_WORDS[table]}, and block {block} holds {capacity:,}. "
                f"Choose a shorter period with --from and --to, or add --latest to take the newest {capacity:,}."
            )
        # A row without a date is not known to be new.
        by_age = sorted(entries, key=lambda entry: entry.results[0].moment or datetime.min)
        for entry in by_age[:-capacity]:
            leave(entry.results, f"older than the newest {capacity:,}, which fill block {block}")
        return sorted(by_age[-capacity:], key=_age)


def _age(entry: Entry) -> datetime:
    return entry.results[0].moment or datetime.max
