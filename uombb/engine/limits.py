"""What a formula may cost, and how the engine refuses one."""

from contextvars import ContextVar
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

MAX_FORMULA_LENGTH = 8_192
"""Characters in one formula. Excel has the same limit."""

MAX_NESTING = 128
"""Levels of functions and operators in one formula, those of its defined names included."""

MAX_TOKENS = 250_000
"""References, literals, operators and brackets in all the distinct formulas of a workbook."""

MAX_RANGE_CELLS = 2_000_000
"""Cells in one range or array, after it has been clipped to the used area of its sheet."""

MAX_TEXT_LENGTH = 32_767
"""Characters in a calculated text. A longer one is #VALUE!, as in Excel."""

MAX_WORK = 30_000_000
"""Steps in one recalculation. A step is about one cell read, one operator or one character of long text."""

Reason: TypeAlias = Literal["syntax", "unknown_function", "circular", "external", "limit"]


class Failure(NamedTuple):
    """Why a cell could not be recomputed."""

    reason: Reason
    detail: str


class Refusal(Exception):
    """Abandons the formula in hand. IFERROR cannot hide it."""

    def __init__(self, reason: Reason, detail: str) -> None:
        super().__init__(reason, detail)
        self.failure = Failure(reason, detail)


class Exhausted(Exception):
    """Abandons a recalculation that has used all its steps."""


class Meter:
    """The steps left to one recalculation."""

    __slots__ = ("left",)

    def __init__(self) -> None:
        self.left = MAX_WORK


METER: ContextVar[Meter] = ContextVar("meter")


def spend(steps: int) -> None:
    """Charge the running recalculation, before the work is done."""
    meter = METER.get()
    meter.left -= steps
    if meter.left < 0:
        raise Exhausted


def spend_on_cells(count: int, steps_each: int = 1) -> None:
    if count > MAX_RANGE_CELLS:
        raise Refusal("limit", f"a range holds more than {MAX_RANGE_CELLS:,} cells")
    spend(count * steps_each)


K = TypeVar("K")
V = TypeVar("V")


class TextCache(Generic[K, V]):
    """A cache bounded by the length of the texts behind its entries, which their number would not bound."""

    _CAPACITY = 500_000

    def __init__(self) -> None:
        self._entries: dict[K, V] = {}
        self._length = 0
        self.get = self._entries.get

    def put(self, key: K, value: V, length: int) -> V:
        if self._length > self._CAPACITY:
            self._entries.clear()
            self._length = 0
        self._entries[key] = value
        self._length += length + 10
        return value
