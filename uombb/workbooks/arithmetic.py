"""Formulas for the statistics that several kinds of workbook use."""

from uombb.model.phrases import cases

MOST_DF = 1_000_000
"""What stands for infinitely many degrees of freedom, where a distribution needs a number."""


def mean(column: str) -> str:
    """A column's mean, in a block whose `count` is of its numbers."""
    return cases(("[count]>0", f"AVERAGE([{column}])"))


def spread(column: str) -> str:
    """A column's standard deviation: exactly 0 for equal values, which some programs miss."""
    return f"IF(MAX([{column}])=MIN([{column}]),0,STDEV([{column}]))"


def per_cent(value: str, of: str) -> str:
    """One locked cell as a percentage of the size of another, or blank where that cannot be said."""
    return cases((f"AND(ISNUMBER({value}),N({of})<>0)", f"100*{value}/ABS({of})"))


def from_per_cent(value: str, of: str) -> str:
    return cases((f"AND(ISNUMBER({value}),N({of})<>0)", f"{value}*ABS({of})/100"))


def root_sum_of_squares(*names: str) -> str:
    return f"SQRT(SUMSQ({','.join(names)}))"


def root_mean_square(column: str) -> str:
    return f"SQRT(SUMSQ([{column}])/COUNT([{column}]))"


def confidence_pct(k: str, whole_df: str) -> str:
    """The confidence level that is quoted with a coverage factor: 95 for 2, and otherwise from Student's t."""
    return f"IF({k}=2,95,MIN(99.9,ROUND(100*(1-TDIST({k},{whole_df},2)),1)))"
