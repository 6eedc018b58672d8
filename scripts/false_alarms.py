"""Measure how often the checks for repeated and copied results object to honest, seeded data, and find a repeat."""

import random
import sys
from collections.abc import Callable
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from uombb.catalogue.kinds import template_for
from uombb.common.cells import date_to_serial
from uombb.model.template import FieldValue
from uombb.plausibility import dates
from uombb.plausibility.copies import copied_results
from uombb.plausibility.repeats import repeats_in
from uombb.plausibility.results import result_lists
from uombb.verification.findings import Verification

KEY = "L.results.result"


def _series(
    mean: float, sd: float, decimals: int, drift: float = 0, factor: float = 1
) -> Callable[[random.Random], list[float]]:
    def results(chance: random.Random) -> list[float]:
        error, made = 0.0, []
        for _ in range(chance.choice((8, 12, 22, 60, 60, 100, 250, 1000))):
            error = drift * error + chance.gauss(0, sd * (1 - drift**2) ** 0.5)
            made.append(round(mean + error, decimals) * factor)
        return made

    return results


HONEST = {
    "three figures": _series(10, 0.3, 2),
    "two figures": _series(10, 0.3, 1),
    "pH to one decimal": _series(7, 0.06, 1),
    "pH to two decimals, drifting": _series(7, 0.03, 2, drift=0.9),
    "whole numbers": _series(250, 2, 0),
    "converted units": _series(11.3, 0.2, 1, factor=62.004 / 14.007),
}


def repeats_found(results: list[float]) -> bool:
    """Return whether a list of control results is said to repeat itself."""
    return any(map(repeats_in, result_lists(template_for("calculations"), {KEY: [*results]})))


def copies_found(series: list[list[float]]) -> int:
    """Return how many of these lists, each under a determinand of its own, are said to share results."""
    template = template_for("calculations")
    batch = []
    for number, results in enumerate(series):
        inputs: dict[str, FieldValue] = {KEY: [*results], "method.determinand": f"Determinand {number}"}
        batch.append(Verification("", None, (), stamp=template.stamp, standard=template.revision, inputs=inputs))
    return len(copied_results(batch))


def dates_doubted(chance: random.Random) -> bool:
    """Return whether a year of results that ended up to eleven months ago is said to be old or in the future."""
    last = date_to_serial(dates.today()) - chance.randint(0, 335)
    days = sorted(last - chance.randint(0, 364) for _ in range(59))
    inputs: dict[str, FieldValue] = {KEY: [10.0] * 60, "L.results.date": [*days, last + chance.random()]}
    return any(dates.doubtful_dates(template_for("calculations"), inputs))


def main(lists: int = 1000) -> None:
    print("| Results | Repeat reported | Copy reported | A list pasted twice is found |\n| --- | --- | --- | --- |")
    for name, make in HONEST.items():
        chance = random.Random(name)
        series = [make(chance) for _ in range(lists)]
        copies = sum(copies_found(series[start : start + 200]) for start in range(0, lists, 200))
        doubled = [results * 2 for results in series if 22 <= len(results) <= 250][:200]
        found = sum(map(repeats_found, doubled)) / len(doubled)
        print(f"| {name} | {sum(map(repeats_found, series))} | {copies} | {found:.0%} |", flush=True)
    chance = random.Random(1)
    print(f"Dates doubted: {sum(dates_doubted(chance) for _ in range(lists))}. Each count is of {lists:,} lists.")


if __name__ == "__main__":
    main()
