"""Rows of two to five replicates, as blocks C and N hold them."""

from uombb.model.definition import Input, Output
from uombb.model.phrases import BLANK, cases, has_text, if_numbers, quoted
from uombb.workbooks.rows import IS_EXCLUDED, NOT_A_NUMBER, PART_FILLED

REPLICATE_KEYS = ("x1", "x2", "x3", "x4", "x5")
ROW = "[@x1:x5]"


def replicate_inputs(unit: str) -> tuple[Input, ...]:
    prompt = "A result on the same sample in the same batch. Each row needs at least two."
    return tuple(
        Input(key, f"Result {place}", prompt=prompt, unit=unit, span=0.8) for place, key in enumerate(REPLICATE_KEYS, 1)
    )


def replicate_statistics(unit: str, *, excludable: bool) -> tuple[Output, ...]:
    size = cases(
        *([IS_EXCLUDED] if excludable else []),
        (f"COUNTBLANK({ROW})=5", BLANK),
        (has_text(ROW, 5), quoted(NOT_A_NUMBER)),
        (f"COUNT({ROW})=1", quoted(PART_FILLED)),
        otherwise=f"COUNT({ROW})",
    )
    squares = if_numbers("[@size]", then=f"IF(MAX({ROW})=MIN({ROW}),0,DEVSQ({ROW}))")
    return (
        Output("size", "Results", size, "exact", symbol="n"),
        Output("mean", "Mean", if_numbers("[@size]", then=f"AVERAGE({ROW})"), unit=unit),
        Output("squares", "Sum of squares within", squares),
    )


def grand_mean(table: str) -> str:
    return cases((f"SUM([{table}.size])>0", f"SUMPRODUCT([{table}.size],[{table}.mean])/SUM([{table}.size])"))


def df_within(table: str) -> str:
    return f"SUM([{table}.size])-COUNT([{table}.size])"
