"""What blocks C, D and E share: rows of two numbers, whose differences are pooled as a root mean square."""

from uombb.model.definition import INVALID, Output, Source
from uombb.model.phrases import text_cases
from uombb.workbooks.arithmetic import root_mean_square
from uombb.workbooks.opening import UNITS
from uombb.workbooks.ospar.common import (
    FOR_D,
    FOR_V,
    NEEDS_LOD,
    is_high,
    is_low,
    only,
    purpose_of,
    use,
    when_sound,
)
from uombb.workbooks.rows import count_of
from uombb.workbooks.status import COMPLETE, NOT_USED, status

NEITHER = "neither"


def use_by_level(level: str) -> Output:
    """The column that assigns a row to v above 3 × LoD, to d under 2 × LoD, and otherwise to neither."""
    return use(purpose_of((is_high(level), FOR_V), (is_low(level), FOR_D), otherwise=NEITHER))


def miss(unused: str, difference: str) -> Output:
    """The column that shows how far out a row is, where it is too low to be used (§22).

    The checks compare it with U. Were that done here, LibreOffice would take the list for a circular reference.
    """
    return Output("miss", "If not used: out by", only(unused, f"ABS({difference})"), unit=UNITS)


def relative_difference(formula: str) -> Output:
    return Output("relative", "Relative difference", only(FOR_V, formula), "percent", unit="%")


def difference(formula: str) -> Output:
    return Output("difference", "Difference", only(FOR_D, formula), unit=UNITS)


def pooled_v(table: str, name: str, source: Source, scale: str = "") -> tuple[Output, Output]:
    v = when_sound("[n_v]>0", root_mean_square(f"{table}.relative") + scale)
    return (
        Output("n_v", "Rows above 3 × LoD", f"COUNT([{table}.relative])", "count", symbol=f"n_{name}", source=source),
        Output(
            "v", "Coefficient of variation", v, "percent", symbol=f"v_{name}", unit="%", source=source, prominent=True
        ),
    )


def pooled_d(table: str, name: str, source: Source, scale: str = "") -> tuple[Output, Output]:
    d = when_sound("[n_d]>0", root_mean_square(f"{table}.difference") + scale)
    return (
        Output("n_d", "Rows under 2 × LoD", f"COUNT([{table}.difference])", "count", symbol=f"n_{name}", source=source),
        Output("d", "Constant error", d, symbol=f"d_{name}", unit=UNITS, source=source, prominent=True),
    )


def list_status(table: str, impossible: str = "") -> Output:
    """What the list still needs. `impossible` explains a row that is marked invalid."""
    refused = [(f"{count_of(f'{table}.read', INVALID)}>0", impossible)] if impossible else []
    return status(
        text_cases(
            *refused,
            ("[problems]>0", "Correct the rows that are marked."),
            (f"COUNT([{table}.read])=0", NOT_USED),
            NEEDS_LOD,
            (f"[unused]=COUNT([{table}.read])", "Not used: no row is in the range that counts."),
            otherwise=COMPLETE,
        )
    )
