"""Time `uombb verify` against programs that only recalculate, and print the tables of docs/figures.md.

It needs LibreOffice, and formualizer from the `benchmark` extra. Run it on a quiet machine:

    python -m scripts.benchmark_verify [--workbooks 200] [--peer-workbooks 10] [--rounds 3] [--no-scale] [--no-stock]
"""

import argparse
import contextlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter

from scripts.support.invented import year_of_controls
from scripts.support.measuring import UOMBB, Measured, machine, measure
from uombb.common import libreoffice
from uombb.common.pool import run_each

_REPEATS = 7
_SCALE = 10
_STOCK_SECONDS = 300
_STOCK = "import sys, formulas; formulas.ExcelModel().loads(sys.argv[1]).finish().calculate()"
_FORMUALIZER = "import sys, formualizer\nfor path in sys.argv[1:]: formualizer.load_workbook(path).evaluate_all()"

Timer = Callable[[Sequence[Path]], float]


def verified(paths: Sequence[Path]) -> Measured:
    return measure([*UOMBB, "verify", "--format", "json", *paths])


def libreoffice_timer(scratch: Path) -> Timer:
    """Loading, recalculating and saving, on a profile that has been used before."""

    def timer(paths: Sequence[Path]) -> float:
        start = perf_counter()
        with libreoffice.started(["--convert-to", "xlsx", "--outdir", "out", *map(str, paths)], scratch) as process:
            process.wait()
        return perf_counter() - start

    return timer


def against_peers(name: str, paths: Sequence[Path], peers: int, office: Timer, rounds: int) -> Iterator[str]:
    """Yield a table's rows. The programs take turns, since a shared machine's speed changes from minute to minute."""

    def ours(some: Sequence[Path]) -> float:
        return verified(some).seconds

    def formualizer(some: Sequence[Path]) -> float:
        return measure([sys.executable, "-c", _FORMUALIZER, *some]).seconds

    def further(timer: Timer, some: Sequence[Path]) -> float:
        return (timer(some) - timer(some[:1])) / (len(some) - 1)

    cold = [[timer([path]) for timer in (ours, office, formualizer)] for path in paths[:_REPEATS]]
    batches = ((ours, paths), (office, paths[:peers]), (formualizer, paths[:peers]))
    each = [[further(timer, some) for timer, some in batches] for _ in range(rounds)]
    for case, turns in (("one, cold", cold), ("each further", each)):
        mine, slow, fast = map(median, zip(*turns, strict=True))
        ratios = [turn[0] / turn[1] for turn in turns]
        ratio = f"**{median(ratios):.2f}**" + f" ({min(ratios):.2f} to {max(ratios):.2f})" * (len(ratios) > 1)
        yield f"| {name}: {case} | {mine:.2f} s | {slow:.2f} s | {ratio} | {fast:.2f} s |"


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    """Hold this process, and those that it starts, to one core. It needs Linux."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def against_stock(path: Path) -> str:
    ours, stock = verified([path]), measure([sys.executable, "-c", _STOCK, path], limit=_STOCK_SECONDS)
    outcome = "" if stock.finished else ", when it was stopped unfinished"
    return (
        f"| One workbook against stock `ExcelModel` | {ours.seconds:.1f} s and {ours.largest_process:.0f} MB, against "
        f"{stock.seconds:.0f} s and {stock.largest_process:.0f} MB{outcome}: **{stock.seconds / ours.seconds:.0f}** "
        f"times faster, in **{ours.largest_process / max(stock.largest_process, 1):.2f}** of the memory |"
    )


def at_scale(paths: Sequence[Path], folder: Path) -> str:
    for copy in range(_SCALE):
        (folder / str(copy)).mkdir(parents=True)
        for path in paths:
            (folder / str(copy) / path.name).write_bytes(path.read_bytes())
    few, many = verified([folder / "0"]), verified([folder])
    return (
        f"| {len(paths) * _SCALE:,} workbooks against {len(paths)} | {many.seconds:.0f} s against {few.seconds:.1f} s: "
        f"**{many.seconds / few.seconds:.1f}** times, with at most **{many.largest_process:.0f} MB** in a process |"
    )


def make_workbooks(count: int, folder: Path) -> list[Path]:
    paths = [folder / f"{seed}.xlsx" for seed in range(count)]
    with contextlib.closing(run_each(year_of_controls, range(count))) as contents:
        for path, content in zip(paths, contents, strict=True):
            assert isinstance(content, bytes)
            path.write_bytes(content)
    return paths


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--workbooks", type=int, default=200, help="how many distinct workbooks uombb verifies")
    parser.add_argument("--peer-workbooks", type=int, default=10, help="how many of them the other programs load")
    parser.add_argument("--rounds", type=int, default=3, help="how many times each batch is timed")
    parser.add_argument("--no-scale", action="store_true", help="leave out the batch of ten times as many")
    parser.add_argument("--no-stock", action="store_true", help="leave out stock ExcelModel")
    options = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        written = make_workbooks(options.workbooks, folder)
        saved = libreoffice.recalculate(written, folder / "saved")
        office = libreoffice_timer(folder)
        office(written[:1])
        verified(written[:1])
        print("| Workbooks | uombb verify | LibreOffice | Ratio | formualizer |\n|---|---|---|---|---|")
        for label, paths in (("As uombb writes them", written), ("As LibreOffice saves them", saved)):
            print(*against_peers(label, paths, options.peer_workbooks, office, options.rounds), sep="\n", flush=True)
        if hasattr(os, "sched_setaffinity"):
            with one_core():
                rows = against_peers("As uombb writes them, on one core", written, options.peer_workbooks, office, 1)
                print(*rows, sep="\n", flush=True)
        print("\n| Also | Measured |\n|---|---|")
        print(f"| `uombb --help` | **{median(measure([*UOMBB, '--help']).seconds for _ in range(_REPEATS)):.2f} s** |")
        if not options.no_stock:
            print(against_stock(written[0]), flush=True)
        if not options.no_scale:
            print(at_scale(written, folder / "many"))
    print(f"\n{machine()}.")


if __name__ == "__main__":
    main()
