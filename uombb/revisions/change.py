"""A list of what differs between two revisions or layouts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Change:
    """One difference, in a sentence. Where a formula changed, `was` and `now` give it over the names of fields."""

    block: str
    clause: str
    text: str
    was: str = ""
    now: str = ""


@dataclass(frozen=True)
class Changes:
    """`old` and `new` say what was compared. `notes` are what the two say of themselves."""

    old: str
    new: str
    items: tuple[Change, ...]
    notes: tuple[str, ...] = ()

    def lines(self) -> list[str]:
        """Plain text for a change record, by block and clause."""
        lines = [f"Changes from {self.old} to {self.new}"]
        for block in dict.fromkeys(item.block for item in self.items):
            lines += ["", block]
            for item in (item for item in self.items if item.block == block):
                lines.append(f"  - {item.clause}: {item.text}" if item.clause else f"  - {item.text}")
                lines += [f"      {when}: ={text}" for when, text in (("was", item.was), ("now", item.now)) if text]
        if not self.items:
            lines += ["", "Nothing differs."]
        return [*lines, "", *self.notes] if self.notes else lines


def in_words(value: object) -> str:
    if value is None or value == "":
        return "not given"
    return f"{value:.15g}" if isinstance(value, int | float) else f"'{value}'"
