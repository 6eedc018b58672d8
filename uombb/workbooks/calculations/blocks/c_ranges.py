"""Block C: repeatability from ranges."""

from uombb.model.definition import INVALID, Block, Input, Item, Output, Source, Table
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, quoted, text_cases
from uombb.workbooks.arithmetic import per_cent
from uombb.workbooks.calculations.common import BASIS_UNITS, CORRECT, UNITS, on_basis, restored
from uombb.workbooks.calculations.days import earliest, latest, period, undated, without_day
from uombb.workbooks.calculations.replicates import (
    REPLICATE_KEYS,
    ROW,
    df_within,
    grand_mean,
    replicate_inputs,
    replicate_statistics,
)
from uombb.workbooks.calculations.series import WORKING_DAYS
from uombb.workbooks.rows import (
    DATE,
    EXCLUDED,
    NOT_A_DATE,
    NOT_A_NUMBER,
    PART_FILLED,
    REASON,
    count_of,
    day_used,
    faults_in,
)
from uombb.workbooks.sources import blue_book, iso
from uombb.workbooks.status import COMPLETE, NOT_USED, problems, status

_SOURCES = (iso("Annex A", "A.1"), blue_book("A7.2b, c"))
_POOLING = Source("Nordtest TR 537", "ed. 4")
_D2 = "INDEX([Q.factors.d2],[@size]-1)"


def _replicates(capacity: int, unit: str, *further: Output) -> Table:
    return Table(
        "replicates",
        "Replicate results on real samples",
        capacity,
        (
            DATE,
            *replicate_inputs(unit),
            REASON,
            *replicate_statistics(unit, excludable=True),
            Output("s", "Range ÷ d2", if_numbers("[@size]", then=f"(MAX({ROW})-MIN({ROW}))/{_D2}"), unit=unit),
            Output("s_pct", "Range ÷ d2", per_cent("[@s]", "[@mean]"), "percent", unit="% of mean"),
            Output("squares_pct", "Relative squares", if_numbers("[@s_pct]", then="[@squares]*(100/[@mean])^2")),
            day_used("size"),
            *further,
        ),
        shorthand=REPLICATE_KEYS,
        exclusion="excluded",
    )


def _ready_ranges(capacity: int) -> Table:
    both = "[@range_pct:n]"
    size = cases(
        (f"COUNTBLANK({both})=2", BLANK),
        (has_text(both, 2), quoted(NOT_A_NUMBER)),
        (f"COUNT({both})=1", quoted(PART_FILLED)),
        ("AND([@range_pct]>=0,COUNTIF([Q.factors.size],[@n])=1)", "[@n]"),
        otherwise=quoted(INVALID),
    )
    return Table(
        "ranges",
        "Ranges already worked out",
        capacity,
        (
            Input("range_pct", "Range", unit="% of mean", minimum=0, prompt="100 × (highest − lowest) ÷ mean."),
            Input("n", "Results in it", "count", minimum=2, maximum=5, prompt="From 2 to 5."),
            Output("size", "Results", size, "exact", symbol="n"),
            Output("s_pct", "Range ÷ d2", if_numbers("[@size]", then=f"[@range_pct]/{_D2}"), "percent", unit="%"),
        ),
    )


def range_items(capacity: int, unit: str, level: str, *further: Output) -> tuple[Item, ...]:
    """`level` turns the ranges that are given only in per cent into the method's units. `further` are columns."""
    sound = "[problems]=0,[count]>0"
    ready = "COUNT([ranges.size])"
    relative = "SUM([replicates.s_pct],[ranges.s_pct])/[count]"
    absolute = f"(SUM([replicates.s])+SUM([ranges.s_pct])*ABS(N({level}))/100)/[count]"
    pooled_df = f"({df_within('replicates')})"
    return (
        _replicates(capacity, unit, *further),
        _ready_ranges(capacity),
        Output("count", "Ranges used", f"COUNT([replicates.size])+{ready}", "count"),
        Output("values", "Results behind them", "SUM([replicates.size],[ranges.size])", "count"),
        Output("df", "Degrees of freedom", "[values]-[count]", "count", symbol="ν", source=blue_book("A10")),
        Output("average", "Mean of the replicate results", grand_mean("replicates"), unit=unit),
        Output("exclusions", "Rows excluded", count_of("replicates.size", EXCLUDED), "count"),
        *period(earliest("replicates"), latest("replicates")),
        undated(without_day("replicates"), "Ranges"),
        problems(faults_in("replicates.size"), count_of("replicates.day", NOT_A_DATE), faults_in("ranges.size")),
        Output(
            "u_pct",
            "Repeatability from ranges, relative",
            cases((f"AND({sound},COUNT([replicates.s_pct],[ranges.s_pct])=[count])", relative)),
            "percent",
            symbol="u_r,range",
            unit="%",
            prominent=True,
        ),
        Output(
            "u_absolute",
            "Repeatability from ranges, absolute",
            cases((f"AND({sound},OR({ready}=0,N({level})<>0))", absolute)),
            symbol="u_r,range",
            unit=unit,
            prominent=True,
        ),
        Output(
            "pooled_pct",
            "For comparison: pooled SD, relative",
            cases(
                (
                    "AND(ISNUMBER([u_pct]),ISNUMBER([average]))",
                    f"SQRT(SUM([replicates.squares_pct])/{pooled_df})",
                )
            ),
            "percent",
            symbol="s_r",
            unit="%",
            source=_POOLING,
        ),
        Output(
            "pooled",
            "For comparison: pooled SD, absolute",
            cases(("AND([problems]=0,ISNUMBER([average]))", f"SQRT(SUM([replicates.squares])/{pooled_df})")),
            symbol="s_r",
            unit=unit,
            source=_POOLING,
        ),
        status(
            text_cases(
                ("[problems]>0", CORRECT),
                ("[count]=0", NOT_USED),
                ('[u_pct]=""', "Absolute only: a row has a mean of 0."),
                ('[u_absolute]=""', "Relative only: ranges in per cent need a level."),
                otherwise=COMPLETE,
            )
        ),
    )


_TO_BASIS = on_basis(f"100/ABS(AVERAGE({ROW}))", "1")
_RESTORED = cases(
    (f'[@size]<>"{EXCLUDED}"', BLANK),
    (
        f"COUNT({ROW})>1",
        f'IFERROR((MAX({ROW})-MIN({ROW}))/INDEX([Q.factors.d2],COUNT({ROW})-1)*{_TO_BASIS},"")',
    ),
)

C = Block(
    "C",
    "Repeatability from ranges",
    _SOURCES,
    range_items(WORKING_DAYS, UNITS, "[precision.level]", restored(_RESTORED, BASIS_UNITS)),
    letter="C",
    tint="precision",
    guide="Real samples analysed two to five times in one batch. Give the results, or ranges already worked out.",
    note="u_r,range is the mean of range ÷ d2, with d2 from block Q.",
)
