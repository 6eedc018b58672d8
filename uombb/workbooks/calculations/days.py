"""The days on which a block's data were gathered, for the rule on their period (Blue Book A4)."""

from uombb.model.definition import Output
from uombb.model.phrases import cases
from uombb.workbooks.sources import blue_book

_SOURCE = blue_book("A4")


def earliest(table: str) -> str:
    return cases((f"COUNT([{table}.day])>0", f"MIN([{table}.day])"))


def latest(table: str) -> str:
    return cases((f"COUNT([{table}.day])>0", f"MAX([{table}.day])"))


def without_day(table: str) -> str:
    """How many of the rows that the block's `count` holds have no date."""
    return f"[count]-COUNT([{table}.day])"


def period(first: str, last: str) -> tuple[Output, Output]:
    return (
        Output("first", "First day", first, "date", source=_SOURCE),
        Output("last", "Last day", last, "date", source=_SOURCE),
    )


def undated(formula: str, things: str = "Results") -> Output:
    return Output("undated", f"{things} with no date", formula, "count", source=_SOURCE)
