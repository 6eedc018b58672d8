"""How much of a file is read. Each limit is well above real use, and bounds time and memory."""

from uombb.common.errors import UnreadableError

MEGABYTE = 1_000_000

FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
ZIP_MEMBERS = 2_000
CELLS = 1_000_000
"""Cells that hold something or are formatted, over all sheets."""

XML_TAGS = 8_000_000
"""Start and end tags, over all parts."""

XML_NAMES = 10_000
"""Different names of elements and attributes in a long part. The parser remembers each."""

HELD_BYTES = 8 * MEGABYTE
HELD_TAGS = 1_000_000
"""XML that has to be in memory at once: one row, one string, or a part such as the styles."""


def too_large(name: str, excess: str) -> UnreadableError:
    return UnreadableError(
        "too_large",
        f"{name} is too large to read: {excess}. Ask the laboratory for a copy without added sheets "
        "and pictures, or with its data entered in a fresh template.",
    )


class Allowance:
    """What is left of one limit while one file is read. `excess` says what passing it means."""

    def __init__(self, name: str, limit: int, excess: str) -> None:
        self.left = limit
        self._name = name
        self._excess = excess

    def check(self, amount: int) -> None:
        if amount > self.left:
            raise too_large(self._name, self._excess)

    def spend(self, amount: int) -> None:
        self.check(amount)
        self.left -= amount
