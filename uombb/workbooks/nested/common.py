"""The source, and what is said of every series of per cent deviations."""

from uombb.model.definition import Output, Source
from uombb.model.phrases import cases
from uombb.workbooks.rows import EXCLUDED, count_of
from uombb.workbooks.status import NOT_USED

ENOUGH = 20
"""The results that the procedure asks for in each series."""

PRINTED_ROWS = 40
"""The rows of a list that fit on one page."""

CORRECT = ("[problems]>0", "Correct the entries that are marked.")
TOO_FEW = (
    ("[count]=0", NOT_USED),
    ("[count]<2", "Needs at least two results."),
    (f"[count]<{ENOUGH}", f"Enter more results: the procedure asks for {ENOUGH}."),
)


def sop(clause: str, equation: str = "") -> Source:
    return Source("Nested approach", clause, equation)


def counts(table: str) -> tuple[Output, Output]:
    return (
        Output("count", "Results used", f"COUNT([{table}.used])", "count", symbol="n", source=sop("5.6")),
        Output("exclusions", "Excluded with a reason", count_of(f"{table}.used", EXCLUDED), "count", source=sop("8.3")),
    )


def standard_uncertainty(formula: str, source: Source) -> Output:
    """A series' `s`, which is blank unless the whole series is sound."""
    shown = cases(("AND([problems]=0,[count]>1)", formula))
    return Output(
        "s", "Relative standard uncertainty", shown, "percent", symbol="u_r", unit="%", source=source, prominent=True
    )


def deviation_spread(table: str) -> Output:
    """Equation A.8. Deviations that differ only in a float's last digits have no spread."""
    column = f"[{table}.used]"
    return standard_uncertainty(f"IF(ROUND(MAX({column})-MIN({column}),9)=0,0,STDEV({column}))", sop("", "A.8"))
