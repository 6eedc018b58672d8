"""Time `uombb import` on invented exports, and print the table of docs/import.md.

python -m scripts.benchmark_import            200,000 rows over 200 determinands, and a tenth of that
python -m scripts.benchmark_import --tenth    only the tenth
"""

import argparse
import csv
import random
import sys
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from scripts.support.measuring import UOMBB, machine, measure
from uombb.tabular import limits

RESULTS_EACH = 1_000
DETERMINANDS = 200
_HEADINGS = ("Date", "Determinand", "Result", "Units", "QC type", "Batch", "Analyst", "Instrument")


def invented_rows(determinands: int, results: int) -> Iterator[tuple[str, ...]]:
    """A year of controls, with one result in a hundred below its limit and one in twenty in other units."""
    chance = random.Random(282)
    for run in range(results):
        day = (date(2026, 1, 1) + timedelta(days=run * 365 // results)).strftime("%d/%m/%Y")
        for number in range(1, determinands + 1):
            value, luck = chance.gauss(10 * number, 0.3 * number), chance.random()
            result = "<0.05" if luck < 0.01 else f"{value / 1000:.6f}" if luck > 0.95 else f"{value:.3f}"
            units = "mg/l" if luck > 0.95 else "µg/l"
            yield day, f"Invented {number}", result, units, "Control", f"B{run}", f"Analyst {run % 7}", f"ICP {run % 3}"


def write_export(path: Path, determinands: int, results: int) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_HEADINGS)
        writer.writerows(invented_rows(determinands, results))


def measured(export: Path, *options: str, status: int = 0) -> str:
    """The time and the peak memory of one import, as cells of the table."""
    run = measure([*UOMBB, "import", export, *options], status=status)
    return f"{run.seconds:.1f} s | {f'{run.all_processes:.0f} MB' if run.all_processes else 'not measured'}"


def table_rows(folder: Path, sizes: list[int]) -> Iterator[str]:
    export = folder / "export.csv"
    for size in sizes:
        write_export(export, size, RESULTS_EACH)
        out, what = folder / f"out-{size}", f"{size * RESULTS_EACH:,} rows, {size} determinands"
        yield f"| {what} | {measured(export, '--out', str(out))} |"
        if len(list(out.glob("*.xlsx"))) != size:
            sys.exit(f"{size} workbooks were expected in {out}.")
        yield f"| The same with `--dry-run` | {measured(export, '--dry-run')} |"
    too_many = limits.ROWS + RESULTS_EACH
    write_export(export, too_many // RESULTS_EACH, RESULTS_EACH)
    yield f"| {too_many:,} rows, refused | {measured(export, '--dry-run', status=2)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--tenth", action="store_true", help="run only the small size")
    sizes = [DETERMINANDS // 10] if parser.parse_args().tenth else [DETERMINANDS // 10, DETERMINANDS]
    with tempfile.TemporaryDirectory() as folder:
        rows = list(table_rows(Path(folder), sizes))
    print("| Export | Time | Peak memory, all processes |", "|---|---|---|", *rows, sep="\n")
    print(f"\n{machine()}.")


if __name__ == "__main__":
    main()
