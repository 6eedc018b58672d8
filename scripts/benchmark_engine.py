"""Time the functions that uombb calculates itself for speed, against those of `formulas`, down 1,000 rows."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from scripts.engine_page import SLOW
from uombb.common.cells import Formula, Grid
from uombb.engine import library, recalculate

ROWS = 1_000


def with_the_library(name: str) -> None:
    import numpy as np

    numbers = [float(row) for row in range(ROWS)]
    for row in range(1, ROWS + 1):
        if name in ("ROW", "COLUMN"):
            library.entry("look", name)(None, library.load("ranges").Ranges().push(f"B{row}"))
        else:
            column = np.array(numbers, object).reshape(-1, 1)
            arguments = (column,) if name == "COUNTBLANK" else (float(row), column, column)
            library.entry("stat" if name == "COUNTBLANK" else "look", name)(*arguments)


def with_the_engine(name: str) -> None:
    rows, formula = range(1, ROWS + 1), Formula(SLOW[name], 1, 3)
    recalculate({"S": Grid({(row, 2): float(row) for row in rows}, {(row, 3): formula for row in rows})})


def seconds(work: Callable[[str], None], name: str) -> float:
    work(name)  # Once to import and parse.
    start = time.process_time()
    work(name)
    return time.process_time() - start


if __name__ == "__main__":
    for function in SLOW:
        ratio = seconds(with_the_library, function) / seconds(with_the_engine, function)
        print(f"{function}: formulas takes {ratio:.0f} times as long")
